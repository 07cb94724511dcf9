//! [`Values`] as numbers to compute with.

use std::cmp::Ordering;
use std::num::NonZeroU64;

use pskyline_algebra::Decimal;
use rayon::prelude::*;

use crate::Values;
use crate::values::{Keyed, Storage, with_cells};

impl Values<'_> {
    /// Says that this many of the stored counts make one unit, as 86,400 seconds make a day.
    /// Floats, widths and steps are then in units.
    #[must_use]
    pub fn with_unit(self, counts: NonZeroU64) -> Self {
        Self { unit: counts, ..self }
    }

    /// The value of `row` as the nearest float, unless it is missing or past the end.
    pub fn float(&self, row: usize) -> Option<f64> {
        let mut value = [0.0];
        self.fill_floats(row, &mut value);
        Some(value[0]).filter(|value| !value.is_nan())
    }

    /// Writes the values from row `start` on to `floats`, with NaN for one that is missing or
    /// past the end.
    pub fn fill_floats(&self, start: usize, floats: &mut [f64]) {
        self.fill_counts(start, floats);
        if self.unit != NonZeroU64::MIN {
            floats.iter_mut().for_each(|value| *value /= self.unit.get() as f64);
        }
    }

    /// How each stored value compares with `bound`, or `None` where it is missing. A float counts
    /// as the shortest decimal that spells it.
    pub fn compare_with(&self, bound: Decimal) -> Vec<Option<Ordering>> {
        let rough = bound.to_f64();
        let doubt = (self.precision() * rough.abs().min(f64::MAX)).max(f32::MIN_POSITIVE.into());
        let is_spelled = self.is_faithful_in_floats()
            && rough.abs() < 1e15
            && Decimal::from_f64(rough) == Some(bound);
        let compare = |row: usize| {
            let mut value = [0.0];
            self.fill_counts(row, &mut value);
            let ordering = value[0].partial_cmp(&rough)?;
            let is_clear = is_spelled || (value[0] - rough).abs() > doubt;
            let exact = (!is_clear).then(|| self.decimal(row)).flatten();
            Some(exact.map_or(ordering, |exact| exact.cmp(&bound)))
        };
        (0..self.len()).into_par_iter().with_min_len(1 << 12).map(compare).collect()
    }

    /// Like `fill_floats`, whatever the unit.
    #[inline]
    pub(crate) fn fill_counts(&self, start: usize, floats: &mut [f64]) {
        let len = self.len();
        let start = start.min(len);
        let (floats, past_end) = floats.split_at_mut(floats.len().min(len - start));
        past_end.fill(f64::NAN);
        let rows = start..start + floats.len();
        match &self.storage {
            Storage::Machine(cells) => with_cells!(cells, cells => match cells.stride {
                1 => floats.iter_mut().zip(&cells.values[rows.clone()]).for_each(|(to, from)| *to = from.to_f64()),
                _ => floats.iter_mut().zip(rows.clone()).for_each(|(to, row)| *to = cells.get(row).to_f64()),
            }),
            Storage::Decimals(decimals) => {
                floats
                    .iter_mut()
                    .zip(&decimals[rows.clone()])
                    .for_each(|(to, from)| *to = from.to_f64());
            }
        }
        for row in (rows.start..rows.end.min(self.missing.len())).filter(|&row| self.missing[row]) {
            floats[row - start] = f64::NAN;
        }
    }

    /// What is stored for `row`, exactly, unless it is an infinite float or NaN.
    pub(crate) fn decimal(&self, row: usize) -> Option<Decimal> {
        match &self.storage {
            Storage::Machine(cells) => with_cells!(cells, cells => cells.get(row).to_decimal()),
            Storage::Decimals(decimals) => Some(decimals[row]),
        }
    }

    /// How what is stored for two rows compares, exactly.
    #[cfg(feature = "bands")]
    pub(crate) fn order(&self, a: usize, b: usize) -> Ordering {
        match &self.storage {
            Storage::Machine(cells) => {
                with_cells!(cells, cells => cells.get(a).key(0).cmp(&cells.get(b).key(0)))
            }
            Storage::Decimals(decimals) => decimals[a].cmp(&decimals[b]),
        }
    }

    /// A bound on the relative gap between a value's float and its decimal.
    pub(crate) fn precision(&self) -> f64 {
        if self.is_single_precision() { f32::EPSILON.into() } else { f64::EPSILON }
    }

    /// Whether a value of up to 15 digits is the only one with its float, and the nearest to it.
    pub(crate) fn is_faithful_in_floats(&self) -> bool {
        matches!(self.storage, Storage::Machine(_)) && !self.is_single_precision()
    }

    fn is_single_precision(&self) -> bool {
        matches!(self.storage, Storage::Machine(crate::values::Cells::F32(_)))
    }
}
