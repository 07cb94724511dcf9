//! A closure that reads one attribute of an item, behind one interface whatever it returns.

use std::cmp::Ordering;
use std::marker::PhantomData;

use super::key::{Key, amounts, flip};
use crate::Values;
use crate::column::MISSING;

/// The defaults are those of a measure that can only be compared.
pub(super) trait Measure<T>: Send + Sync {
    /// The better one is less, and a missing one is greatest.
    fn compare(&self, a: &T, b: &T, is_high: bool) -> Ordering;

    /// For each item, how many different values are better, or [`MISSING`].
    fn ranks(&self, items: &[&T], is_high: bool) -> Vec<u64> {
        ranks(items.iter().map(Some), |a, b| self.compare(a, b, false), is_high)
    }

    /// Whether each item has an integer that is the same among any other items.
    fn is_number(&self) -> bool {
        false
    }

    /// Appends those integers, which are smaller for better items.
    fn extend(&self, _items: &[T], _is_high: bool, _integers: &mut Vec<u64>) {}

    fn amounts(&self, _items: &[&T]) -> Option<Values<'static>> {
        None
    }

    fn words<'i>(&self, _items: &[&'i T]) -> Option<Vec<Option<&'i str>>> {
        None
    }
}

pub(super) struct ByKey<F, M>(pub(super) F, pub(super) PhantomData<fn() -> M>);

pub(super) struct ByOrder<F>(pub(super) F);

pub(super) struct ByWord<F>(pub(super) F);

impl<T, K: Key<M>, M, F: Fn(&T) -> K + Send + Sync> Measure<T> for ByKey<F, M> {
    fn compare(&self, a: &T, b: &T, is_high: bool) -> Ordering {
        let [a, b] = [a, b].map(&self.0);
        a.is_missing().cmp(&b.is_missing()).then_with(|| directed(a.compare(&b), is_high))
    }

    fn ranks(&self, items: &[&T], is_high: bool) -> Vec<u64> {
        let keys = items.iter().map(|item| Some(self.0(item)).filter(|key| !key.is_missing()));
        ranks(keys, K::compare, is_high)
    }

    fn is_number(&self) -> bool {
        K::is_number()
    }

    fn extend(&self, items: &[T], is_high: bool, integers: &mut Vec<u64>) {
        let flip = flip(is_high);
        integers.extend(items.iter().map(|item| self.0(item).number(flip)));
    }

    fn amounts(&self, items: &[&T]) -> Option<Values<'static>> {
        amounts(&Vec::from_iter(items.iter().map(|item| self.0(item))))
    }
}

impl<T, F: Fn(&T, &T) -> Ordering + Send + Sync> Measure<T> for ByOrder<F> {
    fn compare(&self, a: &T, b: &T, is_high: bool) -> Ordering {
        directed(self.0(a, b), is_high)
    }
}

impl<T, F: Fn(&T) -> Option<&str> + Send + Sync> Measure<T> for ByWord<F> {
    /// No word is better until that has been learned.
    fn compare(&self, _: &T, _: &T, _: bool) -> Ordering {
        Ordering::Equal
    }

    fn words<'i>(&self, items: &[&'i T]) -> Option<Vec<Option<&'i str>>> {
        Some(items.iter().map(|item| self.0(item)).collect())
    }
}

fn directed(ascending: Ordering, is_high: bool) -> Ordering {
    if is_high { ascending.reverse() } else { ascending }
}

fn ranks<V>(
    values: impl ExactSizeIterator<Item = Option<V>>,
    ascending: impl Fn(&V, &V) -> Ordering,
    is_high: bool,
) -> Vec<u64> {
    let mut ranks = vec![MISSING; values.len()];
    let mut sorted: Vec<(usize, V)> = Vec::with_capacity(values.len());
    sorted.extend(values.enumerate().filter_map(|(at, value)| Some((at, value?))));
    sorted.sort_unstable_by(|a, b| ascending(&a.1, &b.1));
    if is_high {
        sorted.reverse();
    }
    for (rank, equal) in (0..).zip(sorted.chunk_by(|a, b| ascending(&a.1, &b.1).is_eq())) {
        equal.iter().for_each(|&(at, _)| ranks[at] = rank);
    }
    ranks
}
