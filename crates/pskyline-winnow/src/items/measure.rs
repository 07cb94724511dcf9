//! One attribute of an item, behind one interface whatever its type.

use std::cmp::Ordering;
use std::marker::PhantomData;

use super::key::{Key, flip};

pub(super) trait Measure<T>: Send + Sync {
    /// Whether an item's integer is the same among any other items.
    fn is_number(&self) -> bool;
    /// Appends an integer for each item, which is smaller for a better one.
    fn extend(&self, items: &[T], integers: &mut Vec<u64>);
    /// The better one is less.
    fn compare(&self, a: &T, b: &T) -> Ordering;
}

pub(super) struct ByKey<F, M> {
    key: F,
    is_high: bool,
    marker: PhantomData<fn() -> M>,
}

pub(super) struct ByOrder<F>(pub(super) F);

impl<F, M> ByKey<F, M> {
    pub(super) fn new(key: F, is_high: bool) -> Self {
        Self { key, is_high, marker: PhantomData }
    }
}

impl<T, K: Key<M>, M, F: Fn(&T) -> K + Send + Sync> Measure<T> for ByKey<F, M> {
    fn is_number(&self) -> bool {
        K::is_number()
    }

    fn extend(&self, items: &[T], integers: &mut Vec<u64>) {
        let (keys, flip) = (items.iter().map(&self.key), flip(self.is_high));
        if K::is_number() {
            integers.extend(keys.map(|key| key.number(flip)));
        } else {
            integers.extend(ranks(keys, |a, b| a.compare(b, self.is_high)));
        }
    }

    fn compare(&self, a: &T, b: &T) -> Ordering {
        (self.key)(a).compare(&(self.key)(b), self.is_high)
    }
}

impl<T, F: Fn(&T, &T) -> Ordering + Send + Sync> Measure<T> for ByOrder<F> {
    fn is_number(&self) -> bool {
        false
    }

    fn extend(&self, items: &[T], integers: &mut Vec<u64>) {
        integers.extend(ranks(items.iter(), |a, b| self.0(a, b)));
    }

    fn compare(&self, a: &T, b: &T) -> Ordering {
        self.0(a, b)
    }
}

fn ranks<V>(values: impl Iterator<Item = V>, compare: impl Fn(&V, &V) -> Ordering) -> Vec<u64> {
    let mut sorted: Vec<(usize, V)> = values.enumerate().collect();
    sorted.sort_unstable_by(|a, b| compare(&a.1, &b.1));
    let mut ranks = vec![0; sorted.len()];
    for (rank, equal) in (0..).zip(sorted.chunk_by(|a, b| compare(&a.1, &b.1).is_eq())) {
        equal.iter().for_each(|&(at, _)| ranks[at] = rank);
    }
    ranks
}
