//! The first reading of a column: every cell as a float, and what that may have lost.

use std::ops::Range;

use rayon::prelude::*;

use super::short::{SAFE_DIGITS, short_decimal};
use super::word::value_in;
use crate::grid::Grid;

/// Rows that one thread reads at a time.
const BATCH: usize = 8192;

pub(crate) struct Floats {
    /// NaN where a cell is missing.
    pub(super) values: Vec<f64>,
    pub(super) seen: Seen,
}

/// What some cell of a column is.
#[derive(Clone, Copy, Default)]
pub(super) struct Seen {
    text: bool,
    pub(super) missing: bool,
    /// Not spelled as an integer.
    pub(super) fraction: bool,
    /// So long that another number could have the same float.
    pub(super) long: bool,
    /// An integer that a float may not hold.
    pub(super) huge_integer: bool,
}

impl Floats {
    /// Fails with the first row that is neither a plain number nor missing.
    pub(crate) fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Result<Self, usize> {
        let mut seen = Seen::default();
        let values = cells.enumerate().map(|(row, cell)| seen.read(cell).ok_or(row));
        Ok(Self { values: values.collect::<Result<_, _>>()?, seen })
    }

    /// Those of `columns` that hold only plain numbers. They are read together, since a pass for
    /// each would fetch the whole text from memory again.
    pub(crate) fn of_each(grid: &Grid, rows: Range<usize>, columns: &[usize]) -> Vec<Option<Self>> {
        let mut values: Vec<_> = columns.iter().map(|_| vec![0.0; rows.len()]).collect();
        let mut chunks: Vec<_> = values.iter_mut().map(|all| all.chunks_mut(BATCH)).collect();
        let batches: Vec<(usize, Vec<&mut [f64]>)> = (rows.clone().step_by(BATCH))
            .map(|start| (start, chunks.iter_mut().flat_map(Iterator::next).collect()))
            .collect();

        let unseen = || vec![Seen::default(); columns.len()];
        let read = |mut seen: Vec<Seen>, (start, mut values): (usize, Vec<&mut [f64]>)| {
            grid.records(start..rows.end.min(start + BATCH)).enumerate().for_each(
                |(at, record)| {
                    for ((&column, seen), values) in columns.iter().zip(&mut seen).zip(&mut values)
                    {
                        if !seen.text {
                            match seen.read(record.cell(column).text) {
                                Some(value) => values[at] = value,
                                None => seen.text = true,
                            }
                        }
                    }
                },
            );
            seen
        };
        let merge = |a: Vec<Seen>, b| a.into_iter().zip(b).map(|(a, b)| a.or(b)).collect();
        let seen = batches.into_par_iter().fold(unseen, read).reduce(unseen, merge);
        let columns = values.into_iter().zip(seen);
        columns.map(|(values, seen)| (!seen.text).then_some(Self { values, seen })).collect()
    }
}

impl Seen {
    #[inline(always)]
    fn read(&mut self, cell: &str) -> Option<f64> {
        if let Some((value, has_point)) = short_decimal(cell) {
            self.fraction |= has_point;
            return Some(value);
        }
        let Some(text) = value_in(cell) else {
            self.missing = true;
            return Some(f64::NAN);
        };
        let value = fast_float2::parse::<f64, _>(text).ok().filter(|value| !value.is_nan())?;
        let is_integer = || text.trim_start_matches(['-', '+']).bytes().all(|b| b.is_ascii_digit());
        self.fraction = self.fraction || !is_integer();
        self.huge_integer |= value.abs() >= (1_u64 << f64::MANTISSA_DIGITS) as f64 && is_integer();
        self.long |=
            text.len() > SAFE_DIGITS + 1 || (!value.is_normal() && text.contains(['e', 'E']));
        Some(value)
    }

    fn or(self, other: Self) -> Self {
        Self {
            text: self.text | other.text,
            missing: self.missing | other.missing,
            fraction: self.fraction | other.fraction,
            long: self.long | other.long,
            huge_integer: self.huge_integer | other.huge_integer,
        }
    }
}
