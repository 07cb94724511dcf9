//! One key of a preference: a measure, and which of its values are better.

use std::cmp::Ordering;
use std::sync::Arc;

use pskyline_algebra::{AttributeOrder, Criterion, Interval};

use super::measure::Measure;
use crate::column::MISSING;
use crate::{Column, Values, WinnowError};

/// A closure with its criterion, whose column is the key's name.
pub struct Facet<'a, T> {
    pub(super) measure: Arc<dyn Measure<T> + 'a>,
    pub(super) criterion: Criterion,
    /// If not, its name is that of its attribute.
    pub(super) is_named: bool,
}

/// What a learner takes of some items under one key.
#[derive(Debug)]
pub enum KeyValues<'i> {
    /// In the key's own unit, or for a list of words their places in it.
    Amounts(Values<'static>),
    /// For a key that has only an order: how many different values are less.
    Ranks(Values<'static>),
    /// `None` is missing.
    Words(Vec<Option<&'i str>>),
}

impl<T> Facet<'_, T> {
    /// Its name, order and bands.
    pub fn criterion(&self) -> &Criterion {
        &self.criterion
    }

    /// Its values for `items`.
    ///
    /// # Errors
    ///
    /// If it needs to be an amount, and is none.
    pub fn values<'i>(&self, items: &[&'i T]) -> Result<KeyValues<'i>, WinnowError> {
        if let Some(words) = self.measure.words(items) {
            return Ok(KeyValues::Words(words));
        }
        if self.has_distances() || self.measure.amounts(&[]).is_some() {
            return self.amounts(items).map(KeyValues::Amounts);
        }
        let ranks = self.measure.ranks(items, false);
        let missing = Vec::from_iter((0..items.len()).filter(|&row| ranks[row] == MISSING));
        Ok(KeyValues::Ranks(Values::from(ranks).with_missing(missing)))
    }

    pub(super) fn name(&self) -> &str {
        self.criterion.column()
    }

    pub(super) fn rename(&mut self, name: &str) {
        let Ok(renamed) = self.criterion.resolve::<std::convert::Infallible>(&|_| Ok(name.into()));
        self.criterion = renamed;
    }

    /// Whether it is an integer that [`Facet::extend`] gives for each item alone.
    pub(super) fn is_number(&self) -> bool {
        self.measure.is_number() && !self.has_distances() && !self.criterion.is_bare()
    }

    pub(super) fn extend(&self, items: &[T], integers: &mut Vec<u64>) {
        self.measure.extend(items, self.is_high(), integers);
    }

    pub(super) fn column(&self, items: &[&T]) -> Result<Column<'static>, WinnowError> {
        if self.criterion.is_bare() {
            return Err(WinnowError::NoDirection(self.name().into()));
        }
        #[cfg(feature = "bands")]
        if let Some(bands) = self.criterion.width().map(crate::Bands::new) {
            return match self.criterion.order() {
                AttributeOrder::Around(target) => bands.around(self.amounts(items)?, *target),
                AttributeOrder::High => bands.high(self.amounts(items)?),
                _ => bands.low(self.amounts(items)?),
            };
        }
        Ok(match self.target() {
            Some(range) => Column::between(self.amounts(items)?, range),
            None => Column::from_keys(self.measure.ranks(items, self.is_high())),
        })
    }

    /// The better one is less. It must have a [column](Facet::column), and no bands.
    pub(super) fn compare(&self, a: &T, b: &T) -> Ordering {
        if self.target().is_none() {
            return self.measure.compare(a, b, self.is_high());
        }
        self.column(&[a, b]).map_or(Ordering::Equal, |both| both.key(0).cmp(&both.key(1)))
    }

    /// The range from which distances count, if nearer is better.
    pub fn target(&self) -> Option<Interval> {
        match self.criterion.order() {
            AttributeOrder::Around(target) => Some((*target).into()),
            AttributeOrder::Between(range) => Some(*range),
            _ => None,
        }
    }

    fn is_high(&self) -> bool {
        *self.criterion.order() == AttributeOrder::High
    }

    fn has_distances(&self) -> bool {
        self.target().is_some() || self.criterion.width().is_some()
    }

    fn amounts(&self, items: &[&T]) -> Result<Values<'static>, WinnowError> {
        self.measure.amounts(items).ok_or_else(|| WinnowError::NoAmount(self.name().into()))
    }
}

impl<T> Clone for Facet<'_, T> {
    fn clone(&self) -> Self {
        Self { measure: self.measure.clone(), criterion: self.criterion.clone(), ..*self }
    }
}

/// As an expression has it. An open key is its bare name.
impl<T> std::fmt::Display for Facet<'_, T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.criterion.is_bare() { self.criterion.term().fmt(f) } else { self.criterion.fmt(f) }
    }
}

impl<T> std::fmt::Debug for Facet<'_, T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
