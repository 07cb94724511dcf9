//! From the bytes of a file to a grid of text.

#[cfg(feature = "workbook")]
mod archive;
mod delimited;
mod encoding;
mod json;
#[cfg(feature = "parquet")]
mod parquet;
#[cfg(feature = "parquet")]
mod parquet_column;
mod quotes;
#[cfg(any(feature = "parquet", feature = "workbook"))]
mod spell;
#[cfg(feature = "workbook")]
mod workbook;

use crate::grid::Grid;
use crate::{ErrorKind, ReadOptions, TableError};

pub(crate) struct Source {
    pub(crate) grid: Grid,
    pub(crate) shape: Shape,
    pub(crate) notes: Vec<String>,
    pub(crate) uses_semicolons: bool,
}

pub(crate) enum Shape {
    /// The header is among the records, and each row must have its length.
    Delimited,
    /// The header is among the records, which end at their last value.
    #[cfg_attr(not(feature = "workbook"), expect(dead_code))]
    Sparse,
    /// The format names the columns.
    Named(Vec<String>),
}

impl Source {
    fn new(mut grid: Grid, shape: Shape) -> Self {
        grid.close();
        Self { grid, shape, notes: Vec::new(), uses_semicolons: false }
    }
}

pub(crate) fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Source, TableError> {
    let is_workbook = bytes.starts_with(b"PK\x03\x04");
    if options.sheet.is_some() && !is_workbook {
        return Err(bad_option("--sheet is for xlsx and ods files, and this is neither"));
    }
    if options.header_row == Some(0) {
        return Err(bad_option("--header-row counts from 1"));
    }
    let refusal = match bytes[..] {
        #[cfg(feature = "workbook")]
        _ if is_workbook => return guarded("workbook", || workbook::read(bytes, options)),
        #[cfg(feature = "parquet")]
        [b'P', b'A', b'R', b'1', 0..=0x1f, ..] => {
            return guarded("Parquet file", || parquet::read(bytes));
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "this is an old or encrypted Office file; save it as xlsx or CSV"
        }
        [0x1f, 0x8b, ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            "this file is compressed; unpack it first"
        }
        _ => {
            let (mut text, note) = encoding::decode(bytes, options.encoding.as_deref())?;
            blank_out_fence(&mut text);
            let mut source = if json::starts(&text) {
                json::read(&text)?
            } else {
                delimited::read(text, options)?
            };
            source.notes.extend(note);
            return Ok(source);
        }
    };
    Err(TableError::malformed(refusal))
}

/// Removes the Markdown fence that comes along when a table is copied from a page.
fn blank_out_fence(text: &mut String) {
    const FENCE: &str = "```";
    if text.starts_with(FENCE)
        && let Some(inner) = text.trim_end().strip_suffix(FENCE)
        && let Some(first_break) = inner.find(['\r', '\n'])
    {
        *text = inner[first_break..].to_owned();
    }
}

fn bad_option(message: impl ToString) -> TableError {
    TableError::new(ErrorKind::BadOption, message)
}

#[cfg(any(feature = "parquet", feature = "workbook"))]
fn damaged(what: &str, cause: impl std::fmt::Display) -> TableError {
    TableError::malformed(format!("this {what} is damaged or cut short: {cause}"))
}

/// The libraries for binary formats panic on some damaged files.
#[cfg(any(feature = "parquet", feature = "workbook"))]
fn guarded(
    what: &str,
    read: impl FnOnce() -> Result<Source, TableError>,
) -> Result<Source, TableError> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged(what, "its contents are inconsistent")))
}
