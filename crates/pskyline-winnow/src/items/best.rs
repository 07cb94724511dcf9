//! From items to columns, and to the best of them.

use std::borrow::Borrow;
use std::slice;

use fixedbitset::FixedBitSet;

use super::Prefer;
use crate::column::MISSING;
use crate::{Column, Dataset, Query, Ranking, WinnowError, winnow};

/// Items whose keys are all taken while they are in the cache.
const CHUNK: usize = 512;

/// The items that are within the limits.
pub(super) struct Allowed {
    /// For each row of the dataset, its item's position.
    pub(super) positions: Vec<usize>,
    pub(super) dataset: Dataset<'static>,
}

impl<T> Prefer<'_, T> {
    /// The items that no item beats, in their order. Equal ones are all kept.
    ///
    /// It takes the time of [`winnow`] and of [`Prefer::dataset`].
    ///
    /// # Errors
    ///
    /// If there are more than 64 keys, or 2³² items or more; if a key is [open](crate::open); or if
    /// one was built wrongly.
    pub fn best<'i>(&self, items: &'i [T]) -> Result<Vec<&'i T>, WinnowError> {
        Ok(self.best_in(items)?.ones().map(|row| &items[row]).collect())
    }

    /// [`Prefer::best`] of any iterator. Items and references to them come back as they went in.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    ///
    /// let prices = BTreeMap::from([("ford", 30), ("kia", 20)]);
    /// assert_eq!(pskyline_winnow::low(|&price: &u32| price).best_of(prices.values())?, [&20]);
    /// assert_eq!(pskyline_winnow::low(|car: &(&str, u32)| car.1).best_of(prices)?, [("kia", 20)]);
    /// # Ok::<(), pskyline_winnow::WinnowError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Prefer::best`].
    pub fn best_of<I: Borrow<T>>(
        &self,
        items: impl IntoIterator<Item = I>,
    ) -> Result<Vec<I>, WinnowError> {
        let mut items = Vec::from_iter(items);
        self.retain(&mut items).map(|()| items)
    }

    /// Keeps only the best of `items`, in their order.
    ///
    /// # Errors
    ///
    /// As for [`Prefer::best`]. The items are then as they were.
    pub fn retain(&self, items: &mut Vec<impl Borrow<T>>) -> Result<(), WinnowError> {
        let best = FixedBitSet::from_iter(self.positions(items.iter().map(Borrow::borrow))?);
        let mut positions = 0..;
        items.retain(|_| positions.next().is_some_and(|position| best.contains(position)));
        Ok(())
    }

    /// The positions of the best items, from 0 and in ascending order.
    ///
    /// # Errors
    ///
    /// As for [`Prefer::best`].
    pub fn positions(
        &self,
        items: impl IntoIterator<Item = impl Borrow<T>>,
    ) -> Result<Vec<usize>, WinnowError> {
        Ok(self.levels(items, 1)?.rows().to_vec())
    }

    /// The positions of the items in the first `count` levels: the best, the best of the rest, and
    /// so on. Pass `usize::MAX` for all.
    ///
    /// # Errors
    ///
    /// As for [`Prefer::best`].
    pub fn levels(
        &self,
        items: impl IntoIterator<Item = impl Borrow<T>>,
        count: usize,
    ) -> Result<Ranking, WinnowError> {
        self.run(Query::new(self.expression()?).levels(count), items)
    }

    /// The positions of exactly `count` items, or of all if they are fewer, by the rule of [`Query::top`].
    ///
    /// # Errors
    ///
    /// As for [`Prefer::best`].
    pub fn top(
        &self,
        items: impl IntoIterator<Item = impl Borrow<T>>,
        count: usize,
    ) -> Result<Ranking, WinnowError> {
        self.run(Query::new(self.expression()?).top(count), items)
    }

    /// A column for each key, from left to right, for a [`Query`] or for learning. An item outside
    /// the limits has only missing values; [`Query::within`] leaves it out.
    ///
    /// Numbers take one pass together, except an `Option` of a 64-bit integer. Any other key takes a sort.
    ///
    /// ```
    /// use pskyline_winnow::{Query, high, low};
    ///
    /// let cars = [(30, 2007), (45, 2008), (20, 2007), (40, 2008), (50, 2006)];
    /// let both = low(|c: &(u32, u16)| c.0) * high(|c: &(u32, u16)| c.1);
    /// let ranking = Query::new(both.expression()?).all_levels().run(&both.dataset(&cars)?)?;
    /// assert_eq!(ranking.levels(), [2, 2, 1, 1, 3]);
    /// # Ok::<(), pskyline_winnow::WinnowError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Prefer::best`].
    pub fn dataset(&self, items: &[T]) -> Result<Dataset<'static>, WinnowError> {
        if self.limits.is_empty() {
            return self.columns(items.chunks(CHUNK), items.len());
        }
        self.dataset_of(&Vec::from_iter(items))
    }

    /// The same for references.
    #[doc(hidden)]
    pub fn dataset_of(&self, items: &[&T]) -> Result<Dataset<'static>, WinnowError> {
        let Allowed { positions, dataset } = self.allowed(items.iter().copied())?;
        let spread = |column: &Column<'_>| {
            let mut keys = vec![MISSING; items.len()];
            positions.iter().enumerate().for_each(|(row, &at)| keys[at] = column.key(row));
            Column::from_keys(keys)
        };
        Dataset::new(dataset.columns().iter().map(spread).collect())
    }

    pub(super) fn best_in(&self, items: &[T]) -> Result<FixedBitSet, WinnowError> {
        if self.limits.is_empty() {
            return winnow(&self.dataset(items)?, self.expression()?);
        }
        Ok(self.positions(items)?.into_iter().collect())
    }

    /// No key is asked about an item outside the limits.
    pub(super) fn allowed<'i>(
        &self,
        items: impl Iterator<Item = &'i T>,
    ) -> Result<Allowed, WinnowError>
    where
        T: 'i,
    {
        let (positions, items): (Vec<usize>, Vec<&T>) =
            items.enumerate().filter(|(_, item)| self.allows(item)).unzip();
        let chunks = items.iter().map(|&item| slice::from_ref(item));
        Ok(Allowed { dataset: self.columns(chunks, items.len())?, positions })
    }

    fn run(
        &self,
        query: Query<'_>,
        items: impl IntoIterator<Item = impl Borrow<T>>,
    ) -> Result<Ranking, WinnowError> {
        let items = Vec::from_iter(items);
        let Allowed { positions, dataset } = self.allowed(items.iter().map(Borrow::borrow))?;
        Ok(query.run(&dataset)?.renumbered(&positions))
    }

    /// Of `count` items in all.
    fn columns<'i>(
        &self,
        chunks: impl Iterator<Item = &'i [T]> + Clone,
        count: usize,
    ) -> Result<Dataset<'static>, WinnowError>
    where
        T: 'i,
    {
        self.expression()?;
        let (numbers, others): (Vec<_>, Vec<_>) = self.keys.iter().partition(|key| key.is_number());
        let mut integers = Vec::from_iter(numbers.iter().map(|_| Vec::with_capacity(count)));
        for chunk in chunks.clone() {
            numbers.iter().zip(&mut integers).for_each(|(key, own)| key.extend(chunk, own));
        }
        let mut items = Vec::new();
        if !others.is_empty() {
            items.reserve_exact(count);
            chunks.for_each(|chunk| items.extend(chunk));
        }
        let mut integers = integers.into_iter();
        let columns = self.keys.iter().map(|key| match key.is_number() {
            true => Ok(Column::from_keys(integers.next().unwrap_or_default())),
            false => key.column(&items),
        });
        Dataset::new(columns.collect::<Result<_, _>>()?)
    }
}
