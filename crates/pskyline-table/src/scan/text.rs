//! Delimited UTF-8 text, a stretch of whole records at a time.

use std::ops::Range;

use super::ends::{HEAD_ROWS, TAIL_ROWS};
use crate::format::{self, Dialect};
use crate::grid::Grid;
use crate::input::Input;
use crate::reading::LEADING;
use crate::store::Store;
use crate::{ReadOptions, Table, TableError, layout};

/// The start of a file that settles its delimiter, its header and its decimal mark.
const HEAD_BYTES: u64 = 1 << 20;
const TAIL_BYTES: u64 = 1 << 16;

pub(super) struct Text {
    input: Input,
    delimiter: u8,
    /// Where the first row starts.
    body: u64,
}

impl Text {
    /// The file and a table of its first rows, unless it must be read whole.
    pub(super) fn open(
        input: &Input,
        options: &ReadOptions,
    ) -> Result<Option<(Self, Table)>, TableError> {
        let mut length = HEAD_BYTES;
        loop {
            let mut bytes = input.start(length + 4096)?;
            let is_all = bytes.len() as u64 == input.len();
            let Some(Dialect { start, delimiter }) = format::dialect(&bytes, options) else {
                return Ok(None);
            };
            if !is_all {
                format::check_start(&bytes, options)?;
                bytes.truncate(start + format::whole_records(&bytes[start..], delimiter));
            }
            let given = options.clone().keep_total(true).delimiter(char::from(delimiter));
            let Ok(head) = Table::from_bytes(bytes.clone(), &given) else { return Ok(None) };
            if is_all || head.row_count() >= HEAD_ROWS {
                let body = start
                    + match head.records_above() {
                        0 => 0,
                        count => format::after_records(&bytes[start..], delimiter, count),
                    };
                return Ok(Some((
                    Self { input: input.clone(), delimiter, body: body as u64 },
                    head,
                )));
            }
            length *= 4;
        }
    }

    /// Runs of about `size` bytes of whole records, each with the place where it ends.
    pub(super) fn stretches(
        &self,
        size: u64,
    ) -> impl Iterator<Item = Result<(Vec<u8>, u64), TableError>> {
        let (mut start, end) = (self.body, self.input.len());
        std::iter::from_fn(move || {
            let mut size = size;
            while start < end {
                let range: Range<u64> = start..end.min(start.saturating_add(size));
                let whole = self.input.read(range.clone()).and_then(|mut bytes| {
                    if range.end < end {
                        let length = format::whole_records(&bytes, self.delimiter);
                        format::check_open_quote(&bytes, length, self.delimiter)?;
                        bytes.truncate(length);
                    }
                    Ok(bytes)
                });
                let bytes = match whole {
                    Ok(bytes) => bytes,
                    Err(error) => {
                        start = end;
                        return Some(Err(error));
                    }
                };
                if !bytes.is_empty() {
                    start += bytes.len() as u64;
                    return Some(Ok((bytes, start)));
                }
                size *= 2;
            }
            None
        })
    }

    /// The leading cells of the last lines, with no regard for quotes. They only hint at labels.
    pub(super) fn tail(&self) -> Result<Store, TableError> {
        let end = self.input.len();
        let bytes = self.input.read(end.saturating_sub(TAIL_BYTES).max(self.body)..end)?;
        let text = String::from_utf8_lossy(&bytes);
        let mut grid = Grid::default();
        for line in text.rsplit(['\r', '\n']).filter(|line| !line.is_empty()).take(TAIL_ROWS) {
            let mut cells = line.split(char::from(self.delimiter)).take(LEADING);
            cells.try_for_each(|cell| grid.push(cell, false))?;
            grid.end_record();
        }
        grid.close();
        let rows = 0..grid.len();
        Ok(Store::Text(grid, rows))
    }

    pub(super) fn parse(&self, bytes: Vec<u8>, width: usize) -> Result<Store, TableError> {
        let text = String::from_utf8(bytes)
            .map_err(|_| TableError::malformed("this part of the file is not UTF-8"))?;
        let grid = format::split_batch(text, self.delimiter)?;
        let rows = 0..grid.len();
        layout::check_lengths(&grid, &rows, width)?;
        Ok(Store::Text(grid, rows))
    }
}
