//! What was decided about a table: which rows are data, and what each column holds. Each thing is
//! decided once, and a column only when it is first asked for.

mod audit;
mod evidence;
mod kept;
mod label;
mod numbers;
mod rows;

use std::sync::OnceLock;

pub(crate) use self::audit::Audit;
pub(crate) use self::kept::Kept;
pub(crate) use self::label::{LEADING, Label};
pub(crate) use self::rows::{RowReading, Standing};
use crate::cell::FileMark;
use crate::{Measures, TableError};

#[derive(Debug)]
pub(crate) struct Reading {
    pub(crate) rows: RowReading,
    /// For the columns that do not show their own decimal mark.
    pub(crate) file_mark: OnceLock<FileMark>,
    /// Each column's kind, notation, unit and values with the reasons, or why it has none. Plain
    /// numbers are here only beside `kept`, since most queries read them once.
    pub(crate) columns: Vec<OnceLock<Result<Measures, TableError>>>,
    pub(crate) kept: Option<Kept>,
}

impl Reading {
    pub(crate) fn new(rows: RowReading, width: usize) -> Self {
        let columns = std::iter::repeat_with(OnceLock::new).take(width).collect();
        Self { rows, file_mark: OnceLock::new(), columns, kept: None }
    }
}
