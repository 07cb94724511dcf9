//! Which of a table's rows are data.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Table;
use crate::reading::{Audit, Standing};
use crate::store::Store;

impl Table {
    /// With its summary rows known, unless the options say to keep those.
    pub(super) fn audited(mut self) -> Self {
        if self.options.keep_total {
            return self;
        }
        let rows = Audit::of(&self.store, self.names.len()).finish(self.is_text());
        self.rows_below = rows.end.map_or(0, |end| self.row_count() - end);
        let stores = Arc::get_mut(&mut self.store).into_iter().chain(&mut self.stored);
        for store in stores {
            if let (Store::Text(_, records), Some(end)) = (store, rows.end) {
                records.end = records.start + end;
            }
        }
        let notes = [&self.notes[..], &rows.notes].concat();
        self.with_rows(rows).with_notes(notes)
    }

    /// The rows that sum up others, such as subtotals, or hold weights, if there are any. They keep
    /// their numbers, so that the rows below them do too, but should not be ranked.
    pub fn summary_rows(&self) -> Option<FixedBitSet> {
        let mut left_out = self.reading.rows.left_out().peekable();
        left_out.peek()?;
        let mut rows = FixedBitSet::with_capacity(self.row_count());
        rows.extend(left_out);
        Some(rows)
    }

    /// The rows that are labelled as summaries are, though their numbers do not prove it, each with
    /// that label. They count as data. If one is among the best, a person should be told.
    #[doc(hidden)]
    pub fn doubtful_rows(&self) -> impl Iterator<Item = (usize, &str)> {
        self.reading.rows.standings.iter().filter_map(|&(row, standing)| match standing {
            Standing::Doubtful { column } => Some((row, self.cell(row, column).trim())),
            Standing::LeftOut => None,
        })
    }

    /// A column's cells in the closing totals, which earlier releases may have taken for rows.
    #[doc(hidden)]
    pub fn cells_below(&self, column: usize) -> Vec<&str> {
        match self.stored.as_ref().unwrap_or(&self.store) {
            Store::Text(grid, rows) => {
                let below = grid.records(rows.end..rows.end + self.rows_below);
                below.map(|record| record.cell(column).text).collect()
            }
            #[cfg(feature = "arrow")]
            Store::Typed(..) => Vec::new(),
        }
    }

    /// The rows of each label that could call them summaries, whatever their numbers say. Those
    /// that are left out are a group apart.
    #[doc(hidden)]
    pub fn labelled_rows(&self) -> Vec<Vec<usize>> {
        let mut by_label: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        let left_out = self.summary_rows().unwrap_or_default();
        for (row, label) in self.store.labelled_rows(self.names.len()) {
            by_label.entry((label, left_out.contains(row))).or_default().push(row);
        }
        by_label.into_values().collect()
    }
}
