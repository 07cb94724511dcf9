//! How much of a file is looked at before its batches, whatever its format.

/// The first rows of a file, which settle the decimal mark for all its batches.
pub(super) const HEAD_ROWS: usize = 2100;
/// The last rows of a file, where totals and statistics usually stand.
pub(super) const TAIL_ROWS: usize = 16;
