//! The errors that several formats share.

use crate::{ErrorKind, TableError};

pub(super) fn bad_option(message: impl ToString) -> TableError {
    TableError::new(ErrorKind::BadOption, message)
}

#[cfg(any(feature = "parquet", feature = "workbook"))]
pub(super) fn encrypted(what: &str) -> TableError {
    TableError::malformed(format!(
        "this {what} is encrypted; save a copy without the password or key"
    ))
}

#[cfg(any(feature = "compression", feature = "parquet", feature = "workbook"))]
pub(crate) fn damaged(what: &str, cause: impl std::fmt::Display) -> TableError {
    TableError::malformed(format!("this {what} is damaged or cut short: {cause}"))
}

#[cfg(feature = "workbook")]
pub(super) fn broken(cause: impl std::fmt::Display) -> TableError {
    damaged("workbook", cause)
}

/// The libraries for binary formats panic on some damaged files.
#[cfg(any(feature = "parquet", feature = "workbook"))]
pub(super) fn guarded<T>(
    what: &str,
    read: impl FnOnce() -> Result<T, TableError>,
) -> Result<T, TableError> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged(what, "its contents are inconsistent")))
}
