use std::collections::HashMap;
use std::hash::Hash;

use pskyline_algebra::{Decimal, Interval};

use crate::around::distance_ranks;
use crate::rows::Rows;
use crate::values::{Cells, Keyed, Shared, Storage, Strided, with_cells};
use crate::{Value, Values};

/// The key of a missing value: worse than every other.
pub(crate) const MISSING: u64 = u64::MAX;

/// One attribute of every row, and which of its values are better.
///
/// [`Column::low`] and [`Column::high`] copy nothing unless rows are marked as missing.
///
/// ```
/// use pskyline_winnow::{Column, Dataset};
///
/// let makes = Column::ordered(["ford", "bmw", "kia", "ford", "bmw"].map(Some), &["bmw", "ford"]);
/// let prices = Column::around(&[30, 45, 20, 40, 50], "41".parse()?);
/// assert_eq!(Dataset::new(vec![makes, prices])?.skyline().ones().collect::<Vec<_>>(), [1, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Column<'a> {
    cells: Cells<'a>,
    flip: u64,
}

impl<'a> Column<'a> {
    /// Smaller values are better.
    pub fn low(values: impl Into<Values<'a>>) -> Self {
        Self::directed(values.into(), 0)
    }

    /// Larger values are better.
    pub fn high(values: impl Into<Values<'a>>) -> Self {
        Self::directed(values.into(), u64::MAX)
    }

    /// Values nearer to `target` are better. A float counts as the shortest decimal that spells
    /// it, so 15.5 and 15.7 tie around 15.6.
    pub fn around(values: impl Into<Values<'a>>, target: Decimal) -> Self {
        Self::between(values, target.into())
    }

    /// Values in `range` tie as best, and outside it nearer is better, as for [`Column::around`].
    pub fn between(values: impl Into<Values<'a>>, range: Interval) -> Self {
        Self::from_keys(distance_ranks(&values.into(), range))
    }

    /// The values in `best_first` are better in that order. Others tie after them, and `None`
    /// is missing.
    pub fn ordered<T: Hash + Eq>(
        values: impl IntoIterator<Item = Option<T>>,
        best_first: &[T],
    ) -> Self {
        let places: HashMap<&T, u64> = best_first
            .iter()
            .enumerate()
            .rev()
            .map(|(place, value)| (value, place as u64))
            .collect();
        let place = |value: T| places.get(&value).copied().unwrap_or(best_first.len() as u64);
        Self::from_keys(values.into_iter().map(|value| value.map_or(MISSING, place)).collect())
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    fn directed(values: Values<'a>, flip: u64) -> Self {
        if values.missing.is_clear()
            && let Storage::Machine(cells) = values.storage
        {
            return Self { cells, flip };
        }
        let missing = values.missing_rows();
        let mut keys: Vec<u64> = match values.storage {
            Storage::Machine(cells) => {
                with_cells!(cells, cells => (0..cells.len()).map(|row| cells.get(row).key(flip)).collect())
            }
            Storage::Decimals(decimals) => {
                dense_ranks(&decimals).into_iter().map(|rank| rank ^ flip).collect()
            }
        };
        // The worst integer has the key that missing values need.
        if missing.zeroes().any(|row| keys[row] == MISSING) {
            keys = dense_ranks(&keys);
        }
        missing.ones().for_each(|row| keys[row] = MISSING);
        Self::from_keys(keys)
    }

    pub(crate) fn from_keys<T: Value>(keys: Vec<T>) -> Self {
        Self { cells: T::wrap(Strided { values: Shared::Owned(keys.into()), stride: 1 }), flip: 0 }
    }

    /// An integer that is smaller for better values and equal for tied ones.
    #[inline(always)]
    pub(crate) fn key(&self, row: usize) -> u64 {
        with_cells!(&self.cells, cells => cells.get(row).key(self.flip))
    }

    pub(crate) fn keys(&self, rows: &[u32]) -> Vec<u64> {
        let mut keys = vec![0; rows.len()];
        self.load(Rows::Listed(rows), &mut keys);
        keys
    }

    /// Writes the keys of `rows` to the start of `keys`.
    #[inline(always)]
    pub(crate) fn load(&self, rows: Rows<'_>, keys: &mut [u64]) {
        with_cells!(&self.cells, cells => load(cells, self.flip, rows, keys));
    }
}

#[inline(always)]
fn load<T: Keyed>(cells: &Strided<'_, T>, flip: u64, rows: Rows<'_>, keys: &mut [u64]) {
    let (values, stride) = (&*cells.values, cells.stride);
    match rows {
        Rows::Span { start, end } if stride == 1 => {
            for (key, value) in keys.iter_mut().zip(&values[start..end]) {
                *key = value.key(flip);
            }
        }
        Rows::Span { start, end } => {
            for (key, row) in keys.iter_mut().zip(start..end) {
                *key = values[row * stride].key(flip);
            }
        }
        Rows::Listed(rows) => {
            for (key, &row) in keys.iter_mut().zip(rows) {
                *key = values[row as usize * stride].key(flip);
            }
        }
    }
}

/// For each value, the number of distinct smaller ones.
pub(crate) fn dense_ranks<T: Ord + Copy>(values: &[T]) -> Vec<u64> {
    let mut distinct = values.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    values.iter().map(|value| distinct.partition_point(|other| other < value) as u64).collect()
}
