//! One state of an exploration, and what can be asked of it without changing it.

use std::sync::Arc;

use pskyline_algebra::AttributeSet;
use pskyline_table::{Table, fold};
use pskyline_winnow::FixedBitSet;
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::choice::Choice;
use super::finding::Finding;
use super::loaded::Loaded;
use super::outline;
use crate::report::{Explanation, RowNames, Standing, capital, chance, header_of, not_a_formula};
use crate::{Error, Problem, Scope};

const MOST_ROWS: usize = 200;
/// Of a cell's characters, the page gets no more.
const MOST_CHARACTERS: usize = 200;

#[derive(Default)]
pub struct View {
    pub(super) loaded: Option<Arc<Loaded>>,
    pub(super) choice: Choice,
    pub(super) found: Option<Found>,
}

pub(super) struct Found {
    pub(super) finding: Finding,
    /// `None` for all rows.
    pub(super) in_scope: Option<FixedBitSet>,
    pub(super) name_column: Option<usize>,
    pub(super) json: Value,
}

/// Which rows of the table to show.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Page {
    /// `list`, `front`, or else all.
    show: String,
    sort: Option<usize>,
    descending: bool,
    offset: usize,
    count: usize,
    search: String,
}

impl View {
    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    /// The list and the expression, once some column counts.
    pub fn result(&self) -> Option<(Vec<usize>, String)> {
        self.found.as_ref().map(|found| {
            (found.finding.list.ones().collect(), found.finding.preference.to_string())
        })
    }

    pub fn to_json(&self) -> Value {
        let (source, result) = (
            self.loaded.as_ref().map(|each| &each.json),
            self.found.as_ref().map(|each| &each.json),
        );
        json!({ "source": source, "choice": self.choice, "result": result })
    }

    pub fn rows(&self, page: &Page) -> Result<Value, Error> {
        let (loaded, table, found) = self.parts()?;
        let least = [("list", Standing::List), ("front", Standing::Front)]
            .into_iter()
            .find(|each| each.0 == page.show);
        let (wanted, columns) = (fold(&page.search), 0..table.names().len());
        let is_shown = |&row: &usize| {
            found.in_scope.as_ref().is_none_or(|rows| rows.contains(row))
                && least.is_none_or(|(_, least)| found.standing(row) >= least)
                && (wanted.is_empty()
                    || columns.clone().any(|at| contains(table.cell(row, at), &wanted)))
        };
        let mut rows: Vec<usize> =
            (0..table.row_count()).into_par_iter().filter(is_shown).collect();
        let reversed =
            |order: std::cmp::Ordering| if page.descending { order.reverse() } else { order };
        match page.sort.and_then(|at| Some((at, loaded.ordered.get(at)?))) {
            None => rows.par_sort_by_key(|&row| std::cmp::Reverse(found.standing(row))),
            Some((at, None)) => {
                rows.par_sort_by(|&a, &b| reversed(table.cell(a, at).cmp(table.cell(b, at))))
            }
            Some((_, Some(ordered))) => {
                rows.par_sort_by(|&a, &b| match [a, b].map(|row| ordered.values.float(row)) {
                    [Some(a), Some(b)] => reversed(a.total_cmp(&b)),
                    [a, b] => b.is_some().cmp(&a.is_some()),
                })
            }
        }
        let line = |&row: &usize| {
            let cells = columns
                .clone()
                .map(|at| table.cell(row, at).chars().take(MOST_CHARACTERS).collect::<String>());
            let bars = loaded
                .ordered
                .iter()
                .map(|each| each.as_ref().map(|each| each.share(row).unwrap_or(0.0)));
            json!({ "row": row, "standing": found.standing(row), "cells": cells.collect::<Value>(), "bars": bars.collect::<Value>() })
        };
        let shown: Value =
            rows.iter().skip(page.offset).take(page.count.min(MOST_ROWS)).map(line).collect();
        Ok(json!({ "total": rows.len(), "rows": shown }))
    }

    /// Why `row` is on the list or not, beside a row that beats it.
    pub fn why(&self, row: usize) -> Result<Value, Error> {
        let (_, table, found) = self.parts()?;
        let Finding { preference, list, front, chances, .. } = &found.finding;
        let scope = found
            .in_scope
            .iter()
            .cloned()
            .fold(Scope::new().uncounted().by(&self.choice.by), Scope::within);
        let (attributes, names) =
            (self.choice.attributes()?, RowNames { table, column: found.name_column });
        let (wishes, ranked) = (
            Problem::new(table, attributes.preference(), &scope)?,
            Problem::new(table, preference, &scope)?,
        );
        ranked.check_row(row)?;
        let (case, title) = (Explanation { problem: &wishes, names }, capital(&names.row(row)));
        if front.is_none() {
            return Ok(
                json!({ "title": title, "words": "No row is out until it is known which way each column is better.", "pair": null }),
            );
        }
        let outright = if attributes.open().is_empty() { wishes.why(row)? } else { None };
        let duel = outright
            .clone()
            .map_or_else(|| ranked.why(row), |duel| Ok(Some(duel)))?
            .map(|duel| duel.reversed());
        let likelihood = chances.as_ref().map(|all| chance(all.get(&row).copied().unwrap_or(0.0)));
        let mut lines = vec![match (list.contains(row), &duel, likelihood) {
            (true, None, _) => "It is on your list: no row beats it.".to_owned(),
            (true, _, _) if self.choice.like.contains(&row) => {
                "It is on your list because you like it.".into()
            }
            (true, _, likelihood) => format!(
                "It is on your list because it may still be your favourite ({}).",
                likelihood.unwrap_or_default()
            ),
            (false, ..) if outright.is_some() => "It is out, whatever matters most to you.".into(),
            (false, ..) => "It is not on your list.".into(),
        }];
        lines.extend(duel.as_ref().map(|duel| {
            match found.json["weights"].is_array() && outright.is_none() {
                true => format!("With your weights, {} comes out ahead.", names.row(duel.rows().1)),
                false => Explanation {
                    problem: if outright.is_some() { &wishes } else { &ranked },
                    names,
                }
                .of_duel(duel),
            }
        }));
        let open: AttributeSet = attributes.open();
        let pair = duel.map(|duel| outline::pair(case, duel.rows(), open)).transpose()?;
        Ok(json!({ "title": title, "words": lines.join("\n"), "pair": pair }))
    }

    /// The list with all its columns, as the command prints it.
    pub fn csv(&self) -> Result<String, Error> {
        let (_, table, Found { finding, .. }) = self.parts()?;
        let own = ["row"].into_iter().chain(finding.chances.as_ref().map(|_| "chance"));
        let header = header_of(own, &table.names().iter().map(String::as_str).collect::<Vec<_>>());
        let line = |row: usize| {
            let likelihood =
                finding.chances.as_ref().map(|all| chance(all.get(&row).copied().unwrap_or(0.0)));
            let cells = (0..table.names().len()).map(|at| table.cell(row, at).to_owned());
            [(row + 1).to_string()].into_iter().chain(likelihood).chain(cells).collect::<Vec<_>>()
        };
        let (mut writer, failed) =
            (csv::Writer::from_writer(Vec::new()), |error: &dyn ToString| {
                Error::Argument(error.to_string())
            });
        for cells in [header].into_iter().chain(finding.list.ones().map(line)) {
            writer
                .write_record(cells.iter().map(|cell| not_a_formula(cell).into_owned()))
                .map_err(|error| failed(&error))?;
        }
        Ok(String::from_utf8_lossy(&writer.into_inner().map_err(|error| failed(&error))?)
            .into_owned())
    }

    fn parts(&self) -> Result<(&Loaded, &Table, &Found), Error> {
        let both = self.loaded.as_ref().zip(self.found.as_ref());
        let (loaded, found) =
            both.ok_or_else(|| Error::Argument("say first which columns count".into()))?;
        Ok((loaded, loaded.table.as_ref().map_err(Clone::clone)?, found))
    }
}

impl Found {
    fn standing(&self, row: usize) -> Standing {
        self.finding
            .front
            .as_ref()
            .map_or(Standing::Front, |front| Standing::of(row, &self.finding.list, front))
    }
}

/// `wanted` is folded. Most cells are ASCII, and need no copy.
fn contains(cell: &str, wanted: &str) -> bool {
    match cell.is_ascii() {
        true => cell
            .as_bytes()
            .windows(wanted.len())
            .any(|part| part.eq_ignore_ascii_case(wanted.as_bytes())),
        false => fold(cell).contains(wanted),
    }
}

impl std::fmt::Debug for View {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("View").field("choice", &self.choice).finish_non_exhaustive()
    }
}
