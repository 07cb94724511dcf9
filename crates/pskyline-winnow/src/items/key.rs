//! The types that a closure may return.

use std::any::Any;
use std::cmp::Ordering;

use crate::column::MISSING;
use crate::values::Keyed;

/// What [`low`](crate::low) and [`high`](crate::high) can rank by: any owned `Ord` type, a float,
/// or an optional float. `M` only keeps these cases apart, and is always inferred.
///
/// NaN is missing, and so is `None` in place of a number: the worst, in either direction. Any other
/// `Option` follows its `Ord`, in which `None` is least.
#[expect(private_bounds, reason = "the supertrait seals this trait")]
pub trait Key<M>: Ranked<M> {}

pub(super) trait Ranked<M>: 'static {
    fn is_number() -> bool;
    /// As [`Keyed::key`], if this is a number.
    fn number(&self, flip: u64) -> u64;
    /// The better one is less.
    fn compare(&self, other: &Self, is_high: bool) -> Ordering;
}

#[derive(Debug)]
pub enum Total {}

#[derive(Debug)]
pub enum Float {}

/// Without specialisation, `Any` is the way to tell the integers among `Ord` types. These tests
/// are decided at compile time.
macro_rules! integers {
    ($($type:ty as $wide:ty),*) => {
        impl<K: Ord + 'static> Ranked<Total> for K {
            fn is_number() -> bool {
                $(std::any::TypeId::of::<K>() == std::any::TypeId::of::<$type>())||*
            }

            #[inline(always)]
            fn number(&self, flip: u64) -> u64 {
                $(if let Some(&value) = (self as &dyn Any).downcast_ref::<$type>() {
                    return Keyed::key(value as $wide, flip);
                })*
                MISSING
            }

            fn compare(&self, other: &Self, is_high: bool) -> Ordering {
                let is_missing = |key: &dyn Any| $(key.downcast_ref() == Some(&None::<$type>))||*
                    || key.downcast_ref() == Some(&None::<i128>)
                    || key.downcast_ref() == Some(&None::<u128>);
                let by_value = if is_high { other.cmp(self) } else { self.cmp(other) };
                is_missing(self).cmp(&is_missing(other)).then(by_value)
            }
        }
    };
}

integers!(
    i8 as i64,
    i16 as i64,
    i32 as i64,
    i64 as i64,
    isize as i64,
    u8 as u64,
    u16 as u64,
    u32 as u64,
    u64 as u64,
    usize as u64,
    bool as u64
);

impl<K: Ord + 'static> Key<Total> for K {}

macro_rules! floats {
    ($($type:ty => $to_float:expr),*) => {$(
        impl Key<Float> for $type {}

        impl Ranked<Float> for $type {
            fn is_number() -> bool {
                true
            }

            #[inline(always)]
            fn number(&self, flip: u64) -> u64 {
                Keyed::key($to_float(*self), flip)
            }

            fn compare(&self, other: &Self, is_high: bool) -> Ordering {
                let number = |key| <Self as Ranked<Float>>::number(key, flip(is_high));
                number(self).cmp(&number(other))
            }
        }
    )*};
}

floats!(
    f32 => std::convert::identity,
    f64 => std::convert::identity,
    Option<f32> => |value: Option<f32>| value.unwrap_or(f32::NAN),
    Option<f64> => |value: Option<f64>| value.unwrap_or(f64::NAN)
);

pub(super) fn flip(is_high: bool) -> u64 {
    if is_high { u64::MAX } else { 0 }
}
