//! The table, a page of rows at a time.

use pskyline::Error;
use pskyline::table::fold;
use pskyline_app::Standing;
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{View, cells};

const MOST_ROWS: usize = 200;

/// Which rows of the table to show.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Page {
    /// `list`, `front`, or else all.
    show: String,
    sort: Option<usize>,
    descending: bool,
    offset: usize,
    count: usize,
    search: String,
}

impl View {
    pub(crate) fn rows(&self, page: &Page) -> Result<Value, Error> {
        let (loaded, data, found) = self.parts()?;
        let table = data.table();
        let least = [("list", Standing::List), ("front", Standing::Front)]
            .into_iter()
            .find(|each| each.0 == page.show);
        let cell = |row, at| found.summed.cell(table, row, at);
        let number = |row, at: usize| {
            found.summed.number(row, at, || loaded.ordered[at].as_ref()?.values.float(row))
        };
        let (wanted, columns) = (fold(&page.search), 0..table.names().len());
        let is_shown = |&row: &usize| {
            found.in_scope.contains(row)
                && least.is_none_or(|(_, least)| found.standing(row) >= least)
                && (wanted.is_empty() || columns.clone().any(|at| contains(cell(row, at), &wanted)))
        };
        let mut rows: Vec<usize> =
            (0..table.row_count()).into_par_iter().filter(is_shown).collect();
        let reversed =
            |order: std::cmp::Ordering| if page.descending { order.reverse() } else { order };
        match page.sort.and_then(|at| Some((at, loaded.ordered.get(at)?))) {
            None => rows.par_sort_by_key(|&row| std::cmp::Reverse(found.standing(row))),
            Some((at, None)) => rows.par_sort_by(|&a, &b| reversed(cell(a, at).cmp(cell(b, at)))),
            Some((at, Some(_))) => {
                rows.par_sort_by(|&a, &b| match [a, b].map(|row| number(row, at)) {
                    [Some(a), Some(b)] => reversed(a.total_cmp(&b)),
                    [a, b] => b.is_some().cmp(&a.is_some()),
                })
            }
        }
        let line = |&row: &usize| {
            let cells = columns.clone().map(|at| cells::shown(cell(row, at)));
            let bars = loaded.ordered.iter().enumerate().map(|(at, each)| {
                each.as_ref().map(|each| number(row, at).map_or(0.0, |own| each.share(own)))
            });
            json!({ "row": row, "standing": found.standing(row), "cells": cells.collect::<Value>(), "bars": bars.collect::<Value>() })
        };
        let shown: Value =
            rows.iter().skip(page.offset).take(page.count.min(MOST_ROWS)).map(line).collect();
        Ok(json!({ "total": rows.len(), "rows": shown }))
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
