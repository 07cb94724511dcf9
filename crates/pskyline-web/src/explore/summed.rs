//! The table's cells where a row stands for its repeats.

use std::collections::{BTreeMap, HashMap};

use pskyline::algebra::{Attribute, TermNode};
use pskyline::{Error, Table};
use pskyline_app::Explanation;

/// For each column that differs between repeats, the summary that some attribute takes of it, as a
/// number and as text.
#[derive(Debug, Default)]
pub(super) struct Summed(BTreeMap<usize, HashMap<usize, (f64, String)>>);

impl Summed {
    pub(super) fn new(case: Explanation<'_>) -> Result<Self, Error> {
        let (problem, mut columns) = (case.problem, BTreeMap::new());
        for (at, name) in case.names.table.names().iter().enumerate() {
            if problem.is_same_in_repeats(at)? {
                continue;
            }
            let sums_it_up = |each: &Attribute| {
                let term = problem.preference().criteria()[each.index()].term();
                matches!(term.node(), TermNode::Summary(_, inner) if inner.as_column() == Some(name))
            };
            let attribute = problem.dataset().attributes().iter().find(sums_it_up);
            let cell = |row| {
                let text = case.values_in(&[row], attribute?).concat();
                Some((row, (problem.value(attribute?, row)?, text)))
            };
            columns.insert(at, problem.rows().filter_map(cell).collect());
        }
        Ok(Self(columns))
    }

    /// Those that differ between repeats, in ascending order.
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.0.keys().copied()
    }

    pub(super) fn cell<'a>(&'a self, table: &'a Table, row: usize, column: usize) -> &'a str {
        match self.0.get(&column) {
            Some(cells) => cells.get(&row).map_or("(varies)", |cell| &cell.1),
            None => table.cell(row, column),
        }
    }

    /// Where the column does not vary, what `own` gives.
    pub(super) fn number(
        &self,
        row: usize,
        column: usize,
        own: impl Fn() -> Option<f64>,
    ) -> Option<f64> {
        self.0.get(&column).map_or_else(own, |cells| Some(cells.get(&row)?.0))
    }
}
