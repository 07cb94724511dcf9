use std::num::{NonZeroU64, NonZeroUsize};
use std::ops::Deref;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use pskyline_algebra::Decimal;

/// The values of one column, borrowed or owned, before it is said which are better.
///
/// Convert into it from a slice, an array or a vector of any [`Value`], or from a vector of
/// [`Decimal`]s. A clone shares them.
///
/// ```
/// use pskyline_winnow::{Column, Dataset, Values};
///
/// let prices = Values::from(&[30, 45, 20, 40, 50]).with_missing([2]);
/// assert_eq!(Dataset::new(vec![Column::low(prices)])?.skyline().ones().collect::<Vec<_>>(), [0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Values<'a> {
    pub(crate) storage: Storage<'a>,
    pub(crate) missing: FixedBitSet,
    pub(crate) unit: NonZeroU64,
}

#[derive(Clone, Debug)]
pub(crate) enum Storage<'a> {
    Machine(Cells<'a>),
    Decimals(Arc<Vec<Decimal>>),
}

impl<'a> Values<'a> {
    /// Every `stride`th of `values`, from the first: one column of a row-major matrix.
    pub fn strided<T: Value>(values: &'a [T], stride: NonZeroUsize) -> Self {
        Self::of(Shared::Borrowed(values), stride.get())
    }

    fn of<T: Value>(values: Shared<'a, T>, stride: usize) -> Self {
        Self::stored(Storage::Machine(T::wrap(Strided { values, stride })))
    }

    fn stored(storage: Storage<'a>) -> Self {
        Self { storage, missing: FixedBitSet::new(), unit: NonZeroU64::MIN }
    }

    /// Marks these rows as missing, whatever they hold. Rows past the end are ignored.
    #[must_use]
    pub fn with_missing(mut self, rows: impl IntoIterator<Item = usize>) -> Self {
        let length = self.len();
        self.missing.extend(rows.into_iter().filter(|&row| row < length));
        self
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        match &self.storage {
            Storage::Machine(cells) => cells.len(),
            Storage::Decimals(decimals) => decimals.len(),
        }
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The rows that are marked as missing or hold NaN.
    pub fn missing_rows(&self) -> FixedBitSet {
        let mut rows = self.missing.clone();
        rows.grow(self.len());
        if let Storage::Machine(cells) = &self.storage {
            with_cells!(cells, cells => {
                // Most columns have none, which a pass without branches shows quickly.
                let has_nan = |part: &[_]| part.iter().fold(false, |any, x| any | Keyed::is_nan(*x));
                if cells.stride > 1 || cells.values.chunks(1024).any(has_nan) {
                    rows.extend((0..cells.len()).filter(|&row| cells.get(row).is_nan()));
                }
            });
        }
        rows
    }

    /// Whether one quick pass shows that no value is missing, 0 or negative.
    #[doc(hidden)]
    pub fn are_plainly_positive(&self) -> bool {
        let Storage::Machine(cells) = &self.storage else { return false };
        with_cells!(cells, cells => {
            let are_positive = |part: &[_]| part.iter().fold(true, |all, x| all & (Keyed::to_f64(*x) > 0.0));
            self.missing.is_clear() && cells.stride == 1 && cells.values.chunks(1024).all(are_positive)
        })
    }
}

impl<'a, T: Value> From<&'a [T]> for Values<'a> {
    fn from(values: &'a [T]) -> Self {
        Self::of(Shared::Borrowed(values), 1)
    }
}

impl<'a, T: Value, const N: usize> From<&'a [T; N]> for Values<'a> {
    fn from(values: &'a [T; N]) -> Self {
        values.as_slice().into()
    }
}

impl<'a, T: Value> From<&'a Vec<T>> for Values<'a> {
    fn from(values: &'a Vec<T>) -> Self {
        values.as_slice().into()
    }
}

impl<T: Value> From<Vec<T>> for Values<'_> {
    fn from(values: Vec<T>) -> Self {
        Self::of(Shared::Owned(values.into()), 1)
    }
}

impl From<Vec<Decimal>> for Values<'_> {
    fn from(values: Vec<Decimal>) -> Self {
        Self::stored(Storage::Decimals(values.into()))
    }
}

/// A type that a column can hold: `f32`, `f64`, the integers of 8 to 64 bits, and `bool`.
#[expect(private_bounds, reason = "the supertrait seals this trait")]
pub trait Value: Keyed {}

pub(crate) trait Keyed: Copy + Send + Sync + 'static {
    /// An integer that is in the order of the values, or in their reverse order if `flip` is all
    /// ones. NaN is last either way.
    fn key(self, flip: u64) -> u64;
    fn is_nan(self) -> bool;
    fn to_decimal(self) -> Option<Decimal>;
    fn to_f64(self) -> f64;
    fn wrap(cells: Strided<'_, Self>) -> Cells<'_>;
}

#[derive(Clone, Debug)]
pub(crate) struct Strided<'a, T: Clone> {
    pub(crate) values: Shared<'a, T>,
    pub(crate) stride: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Shared<'a, T> {
    Borrowed(&'a [T]),
    Owned(Arc<Vec<T>>),
}

impl<T> Deref for Shared<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Borrowed(values) => values,
            Self::Owned(values) => values,
        }
    }
}

impl<T: Copy> Strided<'_, T> {
    pub(crate) fn len(&self) -> usize {
        self.values.len().div_ceil(self.stride)
    }

    #[inline(always)]
    pub(crate) fn get(&self, row: usize) -> T {
        self.values[row * self.stride]
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Cells<'a> {
    F64(Strided<'a, f64>),
    F32(Strided<'a, f32>),
    I64(Strided<'a, i64>),
    I32(Strided<'a, i32>),
    I16(Strided<'a, i16>),
    I8(Strided<'a, i8>),
    U64(Strided<'a, u64>),
    U32(Strided<'a, u32>),
    U16(Strided<'a, u16>),
    U8(Strided<'a, u8>),
    Bool(Strided<'a, bool>),
}

/// Evaluates `$body` with `$name` bound to the typed cells, so that loops in it are compiled once
/// for each type.
macro_rules! with_cells {
    ($cells:expr, $name:ident => $body:expr) => {
        with_cells!($cells, $name => $body; F64 F32 I64 I32 I16 I8 U64 U32 U16 U8 Bool)
    };
    ($cells:expr, $name:ident => $body:expr; $($variant:ident)*) => {
        match $cells {
            $($crate::values::Cells::$variant($name) => $body,)*
        }
    };
}
pub(crate) use with_cells;

impl Cells<'_> {
    pub(crate) fn len(&self) -> usize {
        with_cells!(self, cells => cells.len())
    }
}

const SIGN: u64 = 1 << 63;

#[inline(always)]
fn float_key(value: f64, flip: u64) -> u64 {
    // Adding zero turns -0.0 into 0.0.
    let bits = (value + 0.0).to_bits();
    let ascending = bits ^ (((bits as i64) >> 63) as u64 | SIGN);
    if value.is_nan() { u64::MAX } else { ascending ^ flip }
}

macro_rules! implement_value {
    ($($variant:ident $type:ty),* => $key:expr, $is_nan:expr, $to_decimal:expr, $to_f64:expr) => {$(
        impl Value for $type {}

        impl Keyed for $type {
            #[inline(always)]
            fn key(self, flip: u64) -> u64 {
                $key(self.into(), flip)
            }

            #[inline(always)]
            fn is_nan(self) -> bool {
                $is_nan(self.into())
            }

            fn to_decimal(self) -> Option<Decimal> {
                $to_decimal(self)
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                $to_f64(self.into())
            }

            fn wrap(cells: Strided<'_, Self>) -> Cells<'_> {
                Cells::$variant(cells)
            }
        }
    )*};
}

fn integer_decimal<Wide: Into<Decimal>>(value: impl Into<Wide>) -> Decimal {
    value.into().into()
}

implement_value!(F64 f64, F32 f32 =>
    float_key,
    f64::is_nan,
    // Printing in the value's own width keeps 15.6_f32 from becoming 15.600000381.
    |value| format!("{value:e}").parse().ok(),
    |value: f64| value
);
implement_value!(I64 i64, I32 i32, I16 i16, I8 i8 =>
    |value: i64, flip: u64| value as u64 ^ SIGN ^ flip,
    |_: i64| false,
    |value| Some(integer_decimal::<i64>(value)),
    |value: i64| value as f64
);
implement_value!(U64 u64, U32 u32, U16 u16, U8 u8, Bool bool =>
    |value: u64, flip: u64| value ^ flip,
    |_: u64| false,
    |value| Some(integer_decimal::<u64>(value)),
    |value: u64| value as f64
);
