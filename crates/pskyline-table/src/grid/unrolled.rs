//! Records that share most of their cells. A copy in each would take memory out of all proportion
//! to the file.

use super::{Cell, Grid};

/// Each record is an item, with the cells of its parent where it has none.
#[derive(Debug)]
pub(crate) struct Unrolled {
    pub(crate) parents: Grid,
    pub(crate) items: Grid,
    /// For each item.
    pub(crate) parent_of: Vec<u32>,
    /// For each column, where the items have it.
    pub(crate) in_items: Vec<Option<usize>>,
}

impl Unrolled {
    #[inline(never)]
    pub(super) fn cell(&self, index: usize, column: usize) -> Cell<'_> {
        let own = self.in_items[column].map(|at| self.items.record(index).cell(at));
        let inherited = || self.parents.record(self.parent_of[index] as usize).cell(column);
        own.filter(|cell| !cell.text.is_empty()).unwrap_or_else(inherited)
    }
}
