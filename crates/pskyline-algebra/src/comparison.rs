use std::cmp::Ordering;

use crate::{Attribute, AttributeSet, ExpressionError};

/// How one row stands against another on each attribute: all that dominance depends on.
///
/// ```
/// let (ford, newer_ford) = ([1, -30, 2007], [1, -40, 2008]);
/// let comparison = pskyline_algebra::Comparison::of(&newer_ford, &ford)?;
/// assert_eq!((comparison.better_in().to_bits(), comparison.worse_in().to_bits()), (0b100, 0b010));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Comparison {
    better_in: AttributeSet,
    worse_in: AttributeSet,
}

impl Comparison {
    /// A comparison from its two sides. An attribute on both sides counts as better.
    #[inline]
    pub fn new(better_in: AttributeSet, worse_in: AttributeSet) -> Self {
        Self { better_in, worse_in: worse_in - better_in }
    }

    /// Compares two tuples of equal length in which greater values are better.
    ///
    /// # Errors
    ///
    /// If the lengths differ, or are above [`Attribute::LIMIT`].
    pub fn of<T: Ord>(first: &[T], second: &[T]) -> Result<Self, ExpressionError> {
        if first.len() != second.len() {
            return Err(ExpressionError::UnequalTuples);
        }
        let attributes = AttributeSet::first_n(first.len())?;
        Ok(Self::from_fn(attributes, |a| first[a.index()].cmp(&second[a.index()])))
    }

    /// Asks `compare` about each attribute. [`Ordering::Greater`] means the first row is better.
    #[inline]
    pub fn from_fn(
        attributes: AttributeSet,
        mut compare: impl FnMut(Attribute) -> Ordering,
    ) -> Self {
        let (mut better, mut worse) = (0, 0);
        for attribute in attributes {
            let ordering = compare(attribute);
            better |= u64::from(ordering.is_gt()) << attribute.index();
            worse |= u64::from(ordering.is_lt()) << attribute.index();
        }
        Self::new(AttributeSet::from_bits(better), AttributeSet::from_bits(worse))
    }

    /// Where the first row is better: the paper's `BetIn(o, o')`.
    #[inline]
    pub fn better_in(self) -> AttributeSet {
        self.better_in
    }

    /// Where the second row is better: `BetIn(o', o)`.
    #[inline]
    pub fn worse_in(self) -> AttributeSet {
        self.worse_in
    }

    /// Where the rows differ: `Diff(o, o')`.
    #[inline]
    pub fn differing(self) -> AttributeSet {
        self.better_in | self.worse_in
    }

    /// The same comparison seen from the second row.
    #[inline]
    #[must_use]
    pub fn reversed(self) -> Self {
        Self { better_in: self.worse_in, worse_in: self.better_in }
    }
}
