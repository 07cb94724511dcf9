use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

/// A list that is inline up to `N` items. Each step of a sampler clones a few, and a `SmallVec`
/// would do that item by item.
pub(crate) struct Short<T, const N: usize>(SmallVec<[T; N]>);

impl<T: Copy, const N: usize> Clone for Short<T, N> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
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
