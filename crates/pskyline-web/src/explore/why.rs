//! All that the page says of one row.

use pskyline::{Duel, Error, Mark, Problem};
use pskyline_app::{Explanation, chance, list};
use serde_json::{Value, json};

use super::leeway::{self, Leeway};
use super::view::{Found, View};
use super::{cells, outline};

/// A listed row is set against so many of the others.
const RIVALS: usize = 6;

impl View {
    pub(crate) fn why(&self, row: usize) -> Result<Value, Error> {
        let (loaded, data, found) = self.parts()?;
        let (source, table, list, open) =
            (data.source(), data.table(), &found.list, self.spec.open());
        if !found.in_scope.contains(row) {
            return Err(Error::OutOfScope(row.min(table.row_count())));
        }
        let bound = self.spec.bind(source)?;
        let (ungrouped, names) = (bound.scope(), loaded.case(&bound)?.names);
        let cell = |(at, name)| json!([name, cells::shown(found.summed.cell(table, row, at))]);
        let mut json = json!({
            "row": outline::named(names, loaded.pictures, row),
            "cells": table.names().iter().enumerate().map(cell).collect::<Value>(),
            "words": "No row is out until it is known which way each column is better.",
            "pair": null,
            "rivals": [],
            "leeway": null,
        });
        if list.rows.is_empty() {
            return Ok(json);
        }

        let scope = ungrouped.clone().by(&self.spec.by);
        let wishes = Problem::new(source, &self.spec.skyline()?, &scope)?;
        let (case, ranked) = (
            Explanation { problem: &wishes, names },
            Problem::new(source, &list.preference, &scope)?,
        );
        let outright = if open.is_empty() { wishes.why(row)? } else { None };
        let is_outright = outright.is_some();
        // A learned sum is only a summary. What keeps a row off the list is a likelier favourite.
        let is_learned_sum = list.sum.is_some() && list.ranking.is_none();
        let likeliest = list
            .order()
            .first()
            .map(|&at| list.rows[at])
            .filter(|&own| is_learned_sum && own != row);
        let why = pskyline_app::why(
            &ranked,
            row,
            outright.as_ref().map(|duel| duel.rows().0).or(likeliest),
        )?;
        let is_first = is_learned_sum && likeliest.is_none();
        let duel = outright.map(|duel| duel.reversed()).or(why.duel.clone().filter(|_| !is_first));
        let mut lines = vec![self.standing(found, row, duel.is_some(), is_outright)];
        lines.extend(duel.as_ref().map(|duel| match (is_outright, &list.sum) {
            (true, _) => case.of_duel(duel),
            _ if is_learned_sum => {
                let rival = duel.rows().1;
                let [own, other] = [row, rival].map(|row| chance(list.chance(row).unwrap_or(0.0)));
                format!(
                    "By your answers, {} is likelier to be your favourite: {other}, against {own}.",
                    names.row(rival)
                )
            }
            (_, Some(_)) => {
                format!("With your weights, {} comes out ahead.", names.row(duel.rows().1))
            }
            _ => Explanation { problem: &ranked, names }.of_duel(duel),
        }));
        lines.extend(case.by_true_values(&why).filter(|_| list.ranking.is_some()));
        json["words"] = lines.join("\n").into();

        if found.listed.contains(row) {
            let directed = Problem::new(
                source,
                list.heard.skyline.as_ref().unwrap_or(&list.preference),
                &ungrouped,
            )?;
            let others =
                list.order().into_iter().map(|at| list.rows[at]).filter(|&other| other != row);
            let rival = |other| {
                Ok(against(
                    Explanation { problem: &directed, names },
                    &directed.compare(row, other)?,
                ))
            };
            json["rivals"] = others.take(RIVALS).map(rival).collect::<Result<_, Error>>()?;
        } else if let Some(duel) = duel {
            let rows = <[usize; 2]>::from(duel.rows());
            json["pair"] = outline::side_by_side(case, &rows, open, loaded.pictures)?;
        }
        let sum = list.sum.as_ref().filter(|sum| sum.balance() == 0.0 && sum.parts().count() > 1);
        if let Some(sum) = sum.filter(|_| self.spec.by.is_empty() && !is_outright) {
            let line = |Leeway { attribute, now, ends }| {
                let (name, shares) = (case.label(attribute), ends.map(|end| end.0));
                let rivals = ends.map(|(_, rival)| rival.map(|row| names.row(row)));
                json!({ "name": name, "now": now, "shares": shares, "rivals": rivals })
            };
            json["leeway"] =
                leeway::of(source, &ungrouped, sum, row)?.into_iter().map(line).collect();
        }
        Ok(json)
    }

    fn standing(
        &self,
        Found { list, listed, .. }: &Found,
        row: usize,
        is_beaten: bool,
        is_outright: bool,
    ) -> String {
        let likelihood =
            list.chance(row).map_or(String::new(), |own| format!(" ({})", chance(own)));
        match (listed.contains(row), is_beaten) {
            (true, false) if list.sum.is_some() && list.ranking.is_none() => {
                format!("It is on your list as your likeliest favourite{likelihood}.")
            }
            (true, false) if list.sum.is_some() => {
                "It is on your list: with your weights it comes first.".into()
            }
            (true, false) => "It is on your list: no row beats it.".into(),
            (true, _) if self.spec.said.marks().contains(&Mark::Like(row)) => {
                "It is on your list because you like it.".into()
            }
            (true, _) => {
                format!("It is on your list because it may still be your favourite{likelihood}.")
            }
            _ if is_outright => "It is out, whatever matters most to you.".into(),
            _ => "It is not on your list.".into(),
        }
    }
}

/// What the duel's first row gains against its second, and gives up.
fn against(case: Explanation<'_>, duel: &Duel) -> Value {
    let sides = [duel.comparison().better_in(), duel.comparison().worse_in()];
    let [gains, losses] =
        sides.map(|side| list(side.iter().map(|each| case.with_values(duel, each))));
    json!({ "name": case.names.title(duel.rows().1), "gains": gains, "losses": losses })
}
