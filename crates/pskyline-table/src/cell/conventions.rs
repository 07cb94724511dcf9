//! What bears on a column from outside it.

use std::sync::atomic::AtomicBool;

use crate::DecimalMark;

/// What the rest of the file and the options say.
pub(crate) struct Conventions<'a> {
    pub(crate) name: &'a str,
    pub(crate) file_mark: &'a (dyn Fn() -> FileMark + Sync),
    /// If not, `file_mark` need not be asked whether points are decimal points.
    pub(crate) may_use_commas: bool,
    pub(crate) date_format: Option<&'a str>,
    /// Set unless the column is plain numbers, which read the same among any other such rows.
    pub(crate) needed_context: &'a AtomicBool,
}

/// The decimal mark of a file as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileMark {
    /// By an option.
    Given(DecimalMark),
    /// By other columns.
    Known(DecimalMark),
    /// Nothing settles it, and nothing suggests a comma.
    LikelyPoint,
    /// Nothing settles it, and semicolons suggest a comma.
    Open,
    /// One cell shows a comma, and nothing else suggests it.
    Doubtful,
    /// Columns disagree.
    Mixed,
}
