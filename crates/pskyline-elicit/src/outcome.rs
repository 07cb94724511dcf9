use pskyline_algebra::Expression;
use pskyline_winnow::FixedBitSet;

use crate::{Confidence, Mark, Step};

/// How a search ended.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub enum Outcome<T> {
    /// A preference fits the marks.
    Found(T),
    /// It is proved that none does.
    Impossible(Conflict),
    /// The budget ran out before the search ended.
    Unknown,
}

impl<T> Outcome<T> {
    /// What was found, if anything.
    pub fn found(self) -> Option<T> {
        match self {
            Self::Found(found) => Some(found),
            _ => None,
        }
    }

    /// Goes on with what was found.
    pub fn and_then<U>(self, next: impl FnOnce(T) -> Outcome<U>) -> Outcome<U> {
        match self {
            Self::Found(found) => next(found),
            Self::Impossible(conflict) => Outcome::Impossible(conflict),
            Self::Unknown => Outcome::Unknown,
        }
    }
}

impl<T> From<Option<T>> for Outcome<T> {
    /// `None` is [`Outcome::Unknown`].
    fn from(found: Option<T>) -> Self {
        found.map_or(Self::Unknown, Self::Found)
    }
}

/// Marks that cannot hold together.
///
/// A like stands here for the demand that its row is among the best. All liked rows, in the
/// conflict or not, remain available to dominate the disliked ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub(crate) marks: Vec<Mark>,
    pub(crate) is_minimal: bool,
}

impl Conflict {
    /// The marks, in the order in which they were given.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// Whether the others can hold without any one of them. This is false only if the budget ran
    /// out while the conflict was being narrowed.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }
}

/// Maximal relations that fit the marks, before they are judged by their best rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidates {
    pub(crate) relations: Vec<Expression>,
    pub(crate) traces: Vec<Vec<Step>>,
    pub(crate) dropped: Vec<Mark>,
    pub(crate) is_cut_short: bool,
}

impl Candidates {
    /// Whether the budget ran out before all the tries were made.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// The distinct results of the tries, in order. There is at least one.
    pub fn relations(&self) -> &[Expression] {
        &self.relations
    }

    /// The marks that leniency dropped.
    pub fn dropped(&self) -> &[Mark] {
        &self.dropped
    }
}

/// A preference that fits the marks, and its short list.
#[derive(Clone, Debug, PartialEq)]
pub struct Learned {
    pub(crate) expression: Expression,
    pub(crate) best: FixedBitSet,
    pub(crate) dropped: Vec<Mark>,
    pub(crate) trace: Vec<Step>,
    pub(crate) confidence: Option<Confidence>,
    pub(crate) is_cut_short: bool,
}

impl Learned {
    /// Whether the budget ran out before all the tries were made. The preference still fits and is
    /// maximal, but another try might have given a shorter list.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// The same, with no word of any row outside `rows`.
    #[must_use]
    pub fn restricted_to(mut self, rows: &FixedBitSet) -> Self {
        self.best.intersect_with(rows);
        self.confidence
            .iter_mut()
            .for_each(|each| each.chances.retain(|&(row, _)| rows.contains(row)));
        self
    }

    /// The preference.
    pub fn expression(&self) -> &Expression {
        &self.expression
    }

    /// The best rows under it.
    pub fn best(&self) -> &FixedBitSet {
        &self.best
    }

    /// The marks that leniency dropped.
    pub fn dropped(&self) -> &[Mark] {
        &self.dropped
    }

    /// The rule applications that built the preference, if [`Elicit`](crate::Elicit) did: with
    /// the maximal method, and no dislike or [`Mark::Prefer`].
    pub fn trace(&self) -> &[Step] {
        &self.trace
    }

    /// How sure each part of the result is, if the method samples.
    pub fn confidence(&self) -> Option<&Confidence> {
        self.confidence.as_ref()
    }
}
