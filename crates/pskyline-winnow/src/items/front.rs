//! The best items so far, of a stream.

use std::slice;

use fixedbitset::FixedBitSet;
use pskyline_algebra::{AttributeSet, Comparison};
use pskyline_graph::PGraph;

use super::Prefer;
use crate::WinnowError;

/// The best of all the items that were inserted. Equal ones are all kept.
///
/// ```
/// use pskyline_winnow::{Front, Insertion, high, low};
///
/// type Car = (u32, u16); // price, year
/// let mut front = Front::new(low(|car: &Car| car.0) * high(|car: &Car| car.1))?;
/// front.insert((30, 2007));
/// front.insert((45, 2008));
/// assert_eq!(front.insert((20, 2007)), Insertion::Admitted { evicted: vec![(30, 2007)] });
///
/// let batch = front.insert_all([(40, 2008), (50, 2006)])?;
/// assert!(batch.admitted()[0] && !batch.admitted()[1]);
/// assert_eq!(batch.evicted(), [(45, 2008)]);
/// assert_eq!(front.members().len(), 2);
/// # Ok::<(), pskyline_winnow::WinnowError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Front<'a, T> {
    preference: Prefer<'a, T>,
    graph: PGraph,
    /// The attributes whose keys are not numbers, and so are compared on the items.
    others: AttributeSet,
    members: Vec<T>,
    /// Member after member, an integer for each key.
    numbers: Vec<u64>,
}

/// What became of an item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Insertion<T> {
    /// No member beats it, so it is one now.
    Admitted {
        /// The members that it beats, which have left.
        evicted: Vec<T>,
    },
    /// A member beats it, or it is outside a [limit](Prefer::only).
    Beaten(T),
}

/// What became of several items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Batch<T> {
    admitted: FixedBitSet,
    evicted: Vec<T>,
}

impl<'a, T> Front<'a, T> {
    /// An empty front.
    ///
    /// # Errors
    ///
    /// If the preference has bands, or as for [`Prefer::best`].
    pub fn new(preference: Prefer<'a, T>) -> Result<Self, WinnowError> {
        let graph = PGraph::from(preference.expression()?);
        preference.dataset(&[])?;
        if preference.keys.iter().any(|key| key.criterion.width().is_some()) {
            return Err(WinnowError::BandsInFront);
        }
        let others = graph.nodes().iter().filter(|each| !preference.keys[each.index()].is_number());
        Ok(Self {
            others: others.collect(),
            preference,
            graph,
            members: Vec::new(),
            numbers: Vec::new(),
        })
    }

    /// Offers one item.
    ///
    /// It is compared with each member at worst, and with a few if it is beaten as most items are.
    /// For a front of many thousands, [`Front::insert_all`] is faster.
    pub fn insert(&mut self, item: T) -> Insertion<T> {
        if !self.preference.allows(&item) {
            return Insertion::Beaten(item);
        }
        self.push(item);
        let new = self.members.len() - 1;
        let mut beaten = Vec::new();
        for member in 0..new {
            let comparison = self.compare(member, new);
            if self.graph.dominates(comparison) {
                // A member that beats one item is likely to beat the next.
                self.swap(member, member / 2);
                return Insertion::Beaten(self.swap_remove(new));
            }
            if self.graph.dominates(comparison.reversed()) {
                beaten.push(member);
            }
        }
        Insertion::Admitted {
            evicted: beaten.into_iter().rev().map(|at| self.swap_remove(at)).collect(),
        }
    }

    /// Offers many items at once, in the time of [`Prefer::best`] on them and the members. An item
    /// that another of the batch beats is not admitted.
    ///
    /// # Errors
    ///
    /// If they are 2³² or more with the members. The front is then as it was.
    pub fn insert_all(
        &mut self,
        items: impl IntoIterator<Item = T>,
    ) -> Result<Batch<T>, WinnowError> {
        let before = self.members.len();
        self.members.extend(items);
        let best = self.preference.best_in(&self.members);
        let best = best.inspect_err(|_| self.members.truncate(before))?;
        let all = std::mem::take(&mut self.members);
        let mut batch =
            Batch { admitted: FixedBitSet::with_capacity(all.len() - before), evicted: Vec::new() };
        batch.admitted.extend(best.ones().filter_map(|at| at.checked_sub(before)));
        self.numbers.clear();
        for (at, item) in all.into_iter().enumerate() {
            if best[at] {
                self.push(item);
            } else if at < before {
                batch.evicted.push(item);
            }
        }
        Ok(batch)
    }

    /// The best items so far, in no particular order.
    pub fn members(&self) -> &[T] {
        &self.members
    }

    /// The best items, in no particular order.
    pub fn into_members(self) -> Vec<T> {
        self.members
    }

    fn width(&self) -> usize {
        self.preference.keys.len()
    }

    #[inline]
    fn compare(&self, a: usize, b: usize) -> Comparison {
        let numbers = |member: usize| &self.numbers[member * self.width()..][..self.width()];
        let (mut better, mut worse) = (0, 0);
        for (at, (first, second)) in numbers(a).iter().zip(numbers(b)).enumerate() {
            better |= u64::from(first < second) << at;
            worse |= u64::from(first > second) << at;
        }
        for at in self.others.iter().map(|each| each.index()) {
            let order = self.preference.keys[at].compare(&self.members[a], &self.members[b]);
            better |= u64::from(order.is_lt()) << at;
            worse |= u64::from(order.is_gt()) << at;
        }
        let in_use = |bits| AttributeSet::from_bits(bits) & self.graph.nodes();
        Comparison::new(in_use(better), in_use(worse))
    }

    fn push(&mut self, item: T) {
        for key in &self.preference.keys {
            if key.is_number() {
                key.extend(slice::from_ref(&item), &mut self.numbers);
            } else {
                self.numbers.push(0);
            }
        }
        self.members.push(item);
    }

    fn swap(&mut self, a: usize, b: usize) {
        let width = self.width();
        self.members.swap(a, b);
        (0..width).for_each(|at| self.numbers.swap(a * width + at, b * width + at));
    }

    fn swap_remove(&mut self, member: usize) -> T {
        let (width, last) = (self.width(), self.members.len() - 1);
        if member < last {
            self.numbers.copy_within(last * width.., member * width);
        }
        self.numbers.truncate(last * width);
        self.members.swap_remove(member)
    }
}

impl<T> Batch<T> {
    /// The positions in the batch of the items that are members now.
    pub fn admitted(&self) -> &FixedBitSet {
        &self.admitted
    }

    /// The earlier members that have left.
    pub fn evicted(&self) -> &[T] {
        &self.evicted
    }

    /// The earlier members that have left.
    pub fn into_evicted(self) -> Vec<T> {
        self.evicted
    }
}
