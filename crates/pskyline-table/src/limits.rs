//! Bounds that keep a small file from taking all the memory. Each is far above real use.

use crate::{ErrorKind, TableError};

#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub(crate) most: u64,
    what: &'static str,
}

pub(crate) const CELL_BYTES: Limit = Limit { most: 1 << 20, what: "bytes in one cell" };
pub(crate) const COLUMNS: Limit = Limit { most: 16_384, what: "columns" };
pub(crate) const NESTING: Limit = Limit { most: 128, what: "levels of nesting" };
/// Blank cells cost memory but no bytes of a sparse file.
pub(crate) const IMPLIED_BLANKS: Limit =
    Limit { most: 30_000_000, what: "blank cells between its values" };
#[cfg(feature = "workbook")]
pub(crate) const UNPACKED_BYTES: Limit = Limit { most: 1 << 30, what: "bytes once unpacked" };
#[cfg(feature = "workbook")]
pub(crate) const SHEET_ROWS: Limit = Limit { most: 1 << 20, what: "rows in a sheet" };
#[cfg(feature = "workbook")]
pub(crate) const SHEET_CELLS: Limit = Limit { most: 30_000_000, what: "cells in its sheets" };
#[cfg(feature = "parquet")]
pub(crate) const PARQUET_CELLS: Limit = Limit { most: 500_000_000, what: "cells" };
#[cfg(feature = "parquet")]
pub(crate) const PARQUET_BYTES: Limit = Limit { most: 8 << 30, what: "bytes once unpacked" };
#[cfg(feature = "parquet")]
/// The parquet crate counts the depth of a schema in 16 bits.
pub(crate) const SCHEMA_NODES: Limit = Limit { most: 32_000, what: "fields in its schema" };

pub(crate) const SPOOLED_BYTES: Limit = Limit { most: 1 << 40, what: "bytes once unpacked" };

/// Whether so many bytes are less than the machine's memory, as far as it says.
pub(crate) fn fits_in_memory(bytes: u64) -> bool {
    let memory = || {
        let report = std::fs::read_to_string("/proc/meminfo").ok()?;
        let line = report.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
        line.trim_end_matches("kB").trim().parse::<u64>().ok()
    };
    bytes < 1 << 28 || memory().is_none_or(|kilobytes| bytes / 1024 < kilobytes)
}

pub(crate) fn too_large_for_memory(bytes: u64) -> TableError {
    let message = format!(
        "this needs the whole table in memory, and its {} MB do not fit",
        bytes / 1_000_000
    );
    TableError::new(ErrorKind::TooLarge, message)
}

impl Limit {
    pub(crate) fn lowered_to(self, most: u64) -> Self {
        Self { most: most.min(self.most), ..self }
    }

    #[inline]
    pub(crate) fn check(&self, amount: impl TryInto<u64>) -> Result<(), TableError> {
        if amount.try_into().is_ok_and(|amount| amount <= self.most) {
            return Ok(());
        }
        let message = format!("the file is past the limit of {} {}", self.most, self.what);
        Err(TableError::new(ErrorKind::TooLarge, message))
    }
}
