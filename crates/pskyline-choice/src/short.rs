//! Cheap copies, since each Metropolis step makes one of a person.

use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

/// Implements `Clone` with a `clone_from` that overwrites each field in place. The derived one
/// builds a new value and then moves it, which takes several times as long.
macro_rules! clone_in_place {
    ($type:ty: $($field:ident),+) => {
        impl Clone for $type {
            fn clone(&self) -> Self {
                Self { $($field: Clone::clone(&self.$field)),+ }
            }

            #[inline]
            fn clone_from(&mut self, source: &Self) {
                $(Clone::clone_from(&mut self.$field, &source.$field);)+
            }
        }
    };
}
pub(crate) use clone_in_place;

/// A list that is inline up to `N` items. A `SmallVec` would clone them one by one.
pub(crate) struct Short<T, const N: usize>(SmallVec<[T; N]>);

impl<T: Copy, const N: usize> Clone for Short<T, N> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }

    #[inline(always)]
    fn clone_from(&mut self, source: &Self) {
        if self.len() == source.len() {
            self.copy_from_slice(source);
        } else {
            *self = source.clone();
        }
    }
}

impl<T, const N: usize> FromIterator<T> for Short<T, N> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<T, const N: usize> Extend<T> for Short<T, N> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.0.extend(items);
    }
}

impl<T, const N: usize> Deref for Short<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for Short<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
