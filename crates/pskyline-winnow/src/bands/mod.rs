//! Near values that tie.

mod exact;
mod lattice;
mod multiples;

use std::cmp::Ordering;

use num_bigint::BigUint;
use pskyline_algebra::{Decimal, Width};
use rayon::prelude::*;

use self::exact::Exact;
use self::lattice::Lattice;
use crate::column::dense_ranks;
use crate::dataset::check_lengths;
use crate::sort::{classes, sort_by_keys};
use crate::{Column, Values, WinnowError};

/// Rows whose floats stay in the cache.
const BATCH: usize = 4096;
const MISSING: u32 = u32::MAX;
const INFINITELY_FAR: u32 = MISSING - 1;

/// Builds a [`Column`] in which near values tie. It needs the feature `bands`.
///
/// With d the distance from the best value and t the width, a row's band is max(1, ⌈d / t⌉), in
/// exact decimals. It takes O(n), and O(n log n) with groups.
///
/// ```
/// use pskyline_algebra::Width;
/// use pskyline_winnow::{Bands, Column, Dataset, winnow};
///
/// let (accuracy, latency) = ([0.95, 0.94, 0.93], [900, 90, 9]);
/// let near = Bands::new(Width::new("0.01".parse()?)?);
/// let models = Dataset::new(vec![near.high(&accuracy)?, Column::low(&latency)])?;
/// assert_eq!(winnow(&models, &"A1 & A2".parse()?)?.ones().collect::<Vec<_>>(), [1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Bands<'a> {
    width: Width,
    groups: &'a [Column<'a>],
    in_floats: bool,
}

/// The bands of one group.
struct Ruler {
    best: f64,
    width: f64,
    /// Absent if the best value is infinite, or floats decide.
    marks: Option<Lattice>,
}

impl<'a> Bands<'a> {
    /// Bands of this width, over all rows.
    pub fn new(width: Width) -> Self {
        Self { width, groups: &[], in_floats: false }
    }

    /// Gives the rows that tie in all these columns a best value of their own.
    pub fn group_by(self, columns: &'a [Column<'a>]) -> Self {
        Self { groups: columns, ..self }
    }

    /// Works out ⌈d / t⌉ in 64-bit floats, as suits values that were computed in them.
    pub fn in_floats(self, in_floats: bool) -> Self {
        Self { in_floats, ..self }
    }

    /// Smaller values are better, and the best is the least that is not missing.
    ///
    /// # Errors
    ///
    /// [`WinnowError::NoWidth`] for a percentage of 0 or of infinity, and
    /// [`WinnowError::UnequalLengths`] if the groups are of another table.
    pub fn low<'v>(self, values: impl Into<Values<'v>>) -> Result<Column<'static>, WinnowError> {
        self.past_extreme(&values.into(), Ordering::Less)
    }

    /// Like [`Bands::low`], with larger values being better.
    ///
    /// # Errors
    ///
    /// As for [`Bands::low`].
    pub fn high<'v>(self, values: impl Into<Values<'v>>) -> Result<Column<'static>, WinnowError> {
        self.past_extreme(&values.into(), Ordering::Greater)
    }

    /// Like [`Bands::low`], with `target` as the best value in every group.
    ///
    /// # Errors
    ///
    /// As for [`Bands::low`].
    pub fn around<'v>(
        self,
        values: impl Into<Values<'v>>,
        target: Decimal,
    ) -> Result<Column<'static>, WinnowError> {
        let values = values.into();
        let ruler = self.ruler(&values, target.to_f64(), Some(target))?;
        Ok(column(&values, |_| &ruler))
    }

    fn past_extreme(
        self,
        values: &Values<'_>,
        better: Ordering,
    ) -> Result<Column<'static>, WinnowError> {
        check_lengths(self.groups, values.len())?;
        let ruler = |best: Option<(usize, f64)>| match best {
            Some((row, rough)) => self.ruler(values, rough, values.decimal(row)),
            None => Ok(Ruler { best: f64::NAN, width: f64::NAN, marks: None }),
        };
        if self.groups.is_empty() {
            let ruler = ruler(extremes(values, better, 1, |_| 0)[0])?;
            return Ok(column(values, |_| &ruler));
        }
        let key = |column: usize, row: u32| self.groups[column].key(row as usize);
        let entries = sort_by_keys(0..values.len() as u32, self.groups.len(), key);
        let (mut group_of, mut count) = (vec![0; values.len()], 0);
        for class in classes(&entries) {
            class.iter().for_each(|entry| group_of[entry.item() as usize] = count);
            count += 1;
        }
        let extremes = extremes(values, better, count, |row| group_of[row]);
        let rulers: Vec<_> = extremes.into_iter().map(ruler).collect::<Result<_, _>>()?;
        Ok(column(values, |row| &rulers[group_of[row]]))
    }

    fn ruler(
        self,
        values: &Values<'_>,
        best: f64,
        exact_best: Option<Decimal>,
    ) -> Result<Ruler, WinnowError> {
        let (amount, is_percentage) = (self.width.amount(), self.width.is_percentage());
        if is_percentage && (best == 0.0 || best.is_infinite()) {
            return Err(WinnowError::NoWidth);
        }
        let (width, unit) = match is_percentage {
            true => (best.abs() * amount.to_f64() / 100.0, None),
            false => (amount.to_f64() * values.unit.get() as f64, Some(values.unit.get())),
        };
        let marks = exact_best.filter(|_| best.is_finite() && !self.in_floats).map(|best| {
            let best = Exact::from(best);
            let one_percent = || best.magnitude().times(&Exact::new(1, -2));
            let unit = unit.map_or_else(one_percent, |unit| Exact::new(unit, 0));
            Lattice::new(best, unit.times(&amount.into()), values)
        });
        Ok(Ruler { best, width, marks })
    }
}

/// The best row of each group that has a value, and that value roughly.
fn extremes(
    values: &Values<'_>,
    better: Ordering,
    groups: usize,
    group_of: impl Fn(usize) -> usize,
) -> Vec<Option<(usize, f64)>> {
    let sign = f64::from(better as i8);
    let (mut best, mut floats) = (vec![None; groups], [0.0; BATCH]);
    for start in (0..values.len()).step_by(BATCH) {
        let floats = &mut floats[..BATCH.min(values.len() - start)];
        values.fill_counts(start, floats);
        // Most batches hold no rival, which a loop without branches finds fastest.
        if let [Some((_, known))] = best[..]
            && !floats.iter().fold(false, |any, value| any | (sign * value >= sign * known))
        {
            continue;
        }
        for (row, &value) in (start..).zip(&*floats) {
            let slot: &mut Option<(usize, f64)> = &mut best[group_of(row)];
            let improves = slot.map_or(!value.is_nan(), |(rival, known)| {
                sign * value >= sign * known
                    && (value != known || values.order(row, rival) == better)
            });
            if improves {
                *slot = Some((row, value));
            }
        }
    }
    best
}

fn column<'a>(values: &Values<'_>, ruler: impl Fn(usize) -> &'a Ruler + Sync) -> Column<'static> {
    let mut keys = vec![0_u32; values.len()];
    let fill = |floats: &mut Vec<f64>, (batch, keys): (usize, &mut [u32])| {
        floats.resize(keys.len(), 0.0);
        values.fill_counts(batch * BATCH, floats);
        // Bands count from 1. The few that need exact arithmetic wait, to keep this loop tight.
        for ((row, key), &value) in (batch * BATCH..).zip(&mut *keys).zip(&*floats) {
            *key = ruler(row).quick_band(value).unwrap_or(0);
        }
        for (row, key) in (batch * BATCH..).zip(keys).filter(|(_, key)| **key == 0) {
            *key = ruler(row).band(values, row).key()?;
        }
        Some(())
    };
    if keys.par_chunks_mut(BATCH).enumerate().try_for_each_init(Vec::new, fill).is_some() {
        return Column::from_keys(keys);
    }
    let bands: Vec<Band> =
        (0..values.len()).into_par_iter().map(|row| ruler(row).band(values, row)).collect();
    Column::from_keys(dense_ranks(&bands.iter().collect::<Vec<_>>()))
}

/// From better to worse.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Band {
    Number(BigUint),
    InfinitelyFar,
    Missing,
}

impl Band {
    fn key(self) -> Option<u32> {
        match self {
            Self::Number(number) => number.try_into().ok().filter(|&key| key < INFINITELY_FAR),
            Self::InfinitelyFar => Some(INFINITELY_FAR),
            Self::Missing => Some(MISSING),
        }
    }
}

impl Ruler {
    /// The band of the usual value.
    #[inline(always)]
    fn quick_band(&self, value: f64) -> Option<u32> {
        let band = match &self.marks {
            _ if value.is_nan() => return Some(MISSING),
            Some(marks) => marks.quick_place(value)?.unsigned_abs().div_ceil(2),
            None => {
                let widths = (value - self.best).abs() / self.width;
                let whole = (widths < f64::from(INFINITELY_FAR)).then_some(widths as u32)?;
                u64::from(whole) + u64::from(f64::from(whole) < widths)
            }
        };
        (band < u64::from(INFINITELY_FAR)).then_some(band.max(1) as u32)
    }

    fn band(&self, values: &Values<'_>, row: usize) -> Band {
        let mut rough = [0.0];
        values.fill_counts(row, &mut rough);
        let number = match (rough[0], &self.marks, values.decimal(row)) {
            (value, ..) if value.is_nan() => return Band::Missing,
            (value, Some(marks), Some(exact)) if value.is_finite() => {
                (marks.place(&exact.into()).magnitude() + 1_u8) >> 1
            }
            (value, ..) if value == self.best => BigUint::ZERO,
            (value, ..) => {
                let whole = format!("{:.0}", ((value - self.best).abs() / self.width).ceil());
                let Ok(number) = whole.parse() else { return Band::InfinitelyFar };
                number
            }
        };
        Band::Number(number.max(1_u8.into()))
    }
}
