//! All that the page says of one row.

use pskyline::{Duel, Error, Problem};
use pskyline_app::{Explanation, RowNames, chance, list};
use serde_json::{Value, json};

use super::leeway::{self, Leeway};
use super::outcome::Outcome;
use super::view::View;
use super::{cells, outline};

/// A listed row is set against so many of the others.
const RIVALS: usize = 6;

impl View {
    pub(crate) fn why(&self, row: usize) -> Result<Value, Error> {
        let (loaded, table, found) = self.parts()?;
        if !found.in_scope.contains(row) {
            return Err(Error::OutOfScope(row.min(table.row_count())));
        }
        let (outcome, attributes) = (&found.outcome, self.choice.attributes()?);
        let (ungrouped, scope) = (&found.scope, found.scope.clone().by(&self.choice.by));
        let wishes = Problem::new(table, attributes.preference(), &scope)?;
        let names = RowNames::among(table, &wishes, loaded.naming.iter().copied());
        let cell = |(at, name)| json!([name, cells::shown(found.summed.cell(table, row, at))]);
        let mut json = json!({
            "row": outline::named(names, loaded.pictures, row),
            "cells": table.names().iter().enumerate().map(cell).collect::<Value>(),
            "words": "No row is out until it is known which way each column is better.",
            "pair": null,
            "rivals": [],
            "leeway": null,
        });
        let Some(skyline) = &outcome.skyline else { return Ok(json) };

        let case = Explanation { problem: &wishes, names };
        let ranked = Problem::new(table, &outcome.preference, &scope)?;
        let outright = if attributes.open().is_empty() { wishes.why(row)? } else { None };
        let is_outright = outright.is_some();
        let duel =
            if is_outright { outright } else { ranked.why(row)? }.map(|duel| duel.reversed());
        let mut lines = vec![self.standing(outcome, row, duel.is_some(), is_outright)];
        lines.extend(duel.as_ref().map(|duel| match (is_outright, &outcome.sum) {
            (true, _) => case.of_duel(duel),
            (_, Some(_)) => {
                format!("With your weights, {} comes out ahead.", names.row(duel.rows().1))
            }
            _ => Explanation { problem: &ranked, names }.of_duel(duel),
        }));
        if let Some(own) = outcome.chance(row).filter(|_| outcome.covers.is_none()) {
            let rival = duel.as_ref().map(|duel| duel.rows().1);
            let odds =
                rival.map(|rival| ranked.chances_of_beating(row, rival)).transpose()?.flatten();
            let is_noisy = ranked.dataset().attributes().iter().any(|each| ranked.is_noisy(each));
            lines.extend(is_noisy.then(|| case.by_true_values(own, rival.zip(odds))));
        }
        json["words"] = lines.join("\n").into();

        if outcome.list.contains(row) {
            let directed = Problem::new(table, skyline, ungrouped)?;
            let others =
                outline::likeliest_first(outcome).into_iter().filter(|&other| other != row);
            let rival = |other| {
                Ok(against(
                    Explanation { problem: &directed, names },
                    &directed.compare(row, other)?,
                ))
            };
            json["rivals"] = others.take(RIVALS).map(rival).collect::<Result<_, Error>>()?;
        } else if let Some(duel) = duel {
            json["pair"] = outline::pair(
                case,
                duel.rows(),
                attributes.open(),
                (loaded.pictures, &found.summed),
            )?;
        }
        let sum =
            outcome.sum.as_ref().filter(|sum| sum.balance() == 0.0 && sum.parts().count() > 1);
        if let Some(sum) = sum.filter(|_| self.choice.by.is_empty() && !is_outright) {
            let line = |Leeway { attribute, now, ends }| {
                let (name, shares) = (case.label(attribute), ends.map(|end| end.0));
                let rivals = ends.map(|(_, rival)| rival.map(|row| names.row(row)));
                json!({ "name": name, "now": now, "shares": shares, "rivals": rivals })
            };
            json["leeway"] =
                leeway::of(table, ungrouped, sum, row)?.into_iter().map(line).collect();
        }
        Ok(json)
    }

    fn standing(
        &self,
        outcome: &Outcome,
        row: usize,
        is_beaten: bool,
        is_outright: bool,
    ) -> String {
        let likelihood =
            outcome.chance(row).map_or(String::new(), |own| format!(" ({})", chance(own)));
        match (outcome.list.contains(row), is_beaten) {
            (true, false) if outcome.sum.is_some() => {
                "It is on your list: with your weights it comes first.".into()
            }
            (true, false) => "It is on your list: no row beats it.".into(),
            (true, _) if self.choice.like.contains(&row) => {
                "It is on your list because you like it.".into()
            }
            (true, _) => {
                format!("It is on your list because it may still be your favourite{likelihood}.")
            }
            _ if is_outright => "It is out, whatever matters most to you.".into(),
            (_, false) => "It is not on your list, because you keep passing it over.".into(),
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
