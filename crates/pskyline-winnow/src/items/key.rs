//! The types that a closure may return.

use std::any::{Any, TypeId, type_name};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use std::time::Duration;

use pskyline_algebra::Decimal;

use crate::Values;
use crate::column::MISSING;
use crate::values::Keyed;

/// What [`low`](crate::low) and [`high`](crate::high) can rank by: any owned `Ord` type, a float,
/// or an optional float. `M` only keeps these cases apart, and is always inferred.
///
/// NaN and `None` are missing: the worst, in either direction.
///
/// Floats, integers of up to 64 bits, `bool`, [`Decimal`] and [`Duration`] are *amounts*, also in an
/// `Option`. A duration counts seconds. Only amounts have distances, and so targets and bands.
#[expect(private_bounds, reason = "the supertrait seals this trait")]
pub trait Key<M>: Ranked<M> {}

pub(super) trait Ranked<M>: 'static {
    fn is_number() -> bool;
    /// As [`Keyed::key`], if this is a number.
    fn number(&self, flip: u64) -> u64;
    fn is_missing(&self) -> bool;
    /// Of two that are not missing.
    fn compare(&self, other: &Self) -> Ordering;
}

#[derive(Debug)]
pub enum Total {}

#[derive(Debug)]
pub enum Float {}

/// Without specialisation, `Any` is the way to tell the integers among `Ord` types. These tests
/// are decided at compile time. Only the `narrow` types leave an integer free for `None`.
macro_rules! integers {
    ($($type:ty as $wide:ty),*; narrow: $($narrow:ty),*) => {
        impl<K: Ord + 'static> Ranked<Total> for K {
            fn is_number() -> bool {
                $(TypeId::of::<K>() == TypeId::of::<$type>())||*
                    || $(TypeId::of::<K>() == TypeId::of::<Option<$narrow>>())||*
            }

            #[inline(always)]
            fn number(&self, flip: u64) -> u64 {
                $(if let Some(&value) = (self as &dyn Any).downcast_ref::<$type>() {
                    return Keyed::key(value as $wide, flip);
                })*
                $(if let Some(&value) = (self as &dyn Any).downcast_ref::<Option<$narrow>>() {
                    return value.map_or(MISSING, |own| Keyed::key(i64::from(own), flip));
                })*
                MISSING
            }

            fn is_missing(&self) -> bool {
                is_none(self)
            }

            fn compare(&self, other: &Self) -> Ordering {
                self.cmp(other)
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
    bool as u64;
    narrow: i8, i16, i32, u8, u16, u32, bool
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

            fn is_missing(&self) -> bool {
                $to_float(*self).is_nan()
            }

            fn compare(&self, other: &Self) -> Ordering {
                let number = |key| <Self as Ranked<Float>>::number(key, 0);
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

/// Whether `key` is the `None` of an `Option` of anything. A second implementation for `Option`
/// would overlap with that for `Ord`, and `Any` finds only types that can be named here.
fn is_none<K>(key: &K) -> bool {
    let option = type_name::<Option<()>>().strip_suffix("()>");
    option.is_some_and(|own| type_name::<K>().starts_with(own))
        && variant(key) == variant(&None::<()>)
}

/// The number of an enum's variant. A discriminant shows it only to a hasher.
fn variant<E>(value: &E) -> u64 {
    struct Sum(u64);
    impl Hasher for Sum {
        fn write(&mut self, bytes: &[u8]) {
            self.0 += bytes.iter().map(|&byte| u64::from(byte)).sum::<u64>();
        }

        fn finish(&self) -> u64 {
            self.0
        }
    }
    let mut sum = Sum(0);
    discriminant(value).hash(&mut sum);
    sum.finish()
}

/// The values of `keys`, which is a vector, if they are amounts.
pub(super) fn amounts(keys: &dyn Any) -> Option<Values<'static>> {
    fn of<K: Copy + Default + 'static, V>(
        keys: &dyn Any,
        value: fn(K) -> V,
    ) -> Option<Values<'static>>
    where
        Vec<V>: Into<Values<'static>>,
    {
        if let Some(keys) = keys.downcast_ref::<Vec<K>>() {
            return Some(Vec::from_iter(keys.iter().map(|&key| value(key))).into());
        }
        let keys = keys.downcast_ref::<Vec<Option<K>>>()?;
        let values = Vec::from_iter(keys.iter().map(|key| value(key.unwrap_or_default())));
        Some(values.into().with_missing((0..keys.len()).filter(|&row| keys[row].is_none())))
    }
    macro_rules! first_of {
        ($($type:ty),*) => { None$(.or_else(|| of(keys, |key: $type| key)))* };
    }
    first_of!(f64, i64, i32, i16, i8, u64, u32, u16, u8, bool, Decimal)
        // By way of its text, 15.7 stays that and does not become 15.699999809.
        .or_else(|| of(keys, |key: f32| format!("{key:e}").parse().unwrap_or(f64::NAN)))
        .or_else(|| of(keys, |key: isize| key as i64))
        .or_else(|| of(keys, |key: usize| key as u64))
        .or_else(|| of(keys, |key: Duration| key.as_nanos() as f64 / 1e9))
}

/// What [`words`](crate::words) and [`order`](crate::order) can read: a `str`, a `String` or a
/// `Cow<str>`, or an `Option` of one, in which `None` is missing.
#[expect(private_bounds, reason = "the supertrait seals this trait")]
pub trait Text: Spelled {}

impl<S: Spelled + ?Sized> Text for S {}

pub(super) trait Spelled {
    fn text(&self) -> Option<&str>;
}

macro_rules! texts {
    ($($type:ty),*) => {$(
        impl Spelled for $type {
            fn text(&self) -> Option<&str> {
                Some(self)
            }
        }
    )*};
}

texts!(str, &str, String, Box<str>, std::sync::Arc<str>, std::borrow::Cow<'_, str>);

impl<S: Spelled> Spelled for Option<S> {
    fn text(&self) -> Option<&str> {
        self.as_ref()?.text()
    }
}
