//! The rows that an engine works on.

use pskyline_algebra::{Attribute, AttributeSet};

use crate::Column;
use crate::rows::Rows;

/// Some rows of some columns.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) columns: &'a [Column<'a>],
    pub(super) rows: Rows<'a>,
}

/// A copy of scattered rows. Reading each of them from a large table costs a cache miss, so it
/// is done once.
pub(super) struct Extract {
    /// Where each row came from.
    pub(super) rows: Vec<u32>,
    /// Indexed by attribute, and empty for those that are not in use.
    pub(super) columns: Vec<Column<'static>>,
}

impl Extract {
    pub(super) fn part(&self) -> Part<'_> {
        Part { columns: &self.columns, rows: Rows::all(self.rows.len()) }
    }
}

/// The keys of `rows` in each of the columns that are `in_use`.
pub(super) fn keys_of(columns: &[Column<'_>], in_use: AttributeSet, rows: &[u32]) -> Vec<Vec<u64>> {
    let mut keys = vec![Vec::new(); columns.len()];
    for index in in_use.iter().map(Attribute::index) {
        keys[index] = columns[index].keys(rows);
    }
    keys
}
