//! Marks sorted into the two forms that each kind of person explains.

use std::collections::HashSet;

use pskyline_elicit::Mark;
use pskyline_winnow::WinnowError;

use crate::error::ChoiceError;
use crate::prior::Anyone;

/// An answer about two rows: the first is better, or neither is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Comparison {
    pub(crate) rows: (usize, usize),
    pub(crate) is_even: bool,
}

/// Likes and dislikes, each once and in ascending order, since their order says nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ratings {
    pub(crate) liked: Vec<usize>,
    pub(crate) disliked: Vec<usize>,
}

/// The chances of the answers "first", "second" and "neither".
pub(crate) type Answers = [f32; 3];

impl Comparison {
    pub(crate) fn mark(self) -> Mark {
        let (first, second) = self.rows;
        if self.is_even { Mark::TradeOff(first, second) } else { Mark::Prefer(first, second) }
    }

    /// Which of [`Answers`] was given.
    pub(crate) fn answer(self) -> usize {
        if self.is_even { 2 } else { 0 }
    }
}

/// All that a person has said so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    pub(crate) ratings: Ratings,
    pub(crate) comparisons: Vec<Comparison>,
}

impl Ratings {
    pub(crate) fn is_empty(&self) -> bool {
        self.liked.is_empty() && self.disliked.is_empty()
    }

    /// The liked rows, then the disliked ones.
    pub(crate) fn rows(&self) -> impl Iterator<Item = usize> {
        self.liked.iter().chain(&self.disliked).copied()
    }
}

impl Marks {
    pub(crate) fn new(marks: &[Mark], rows: usize) -> Result<Self, ChoiceError> {
        if let Some(row) = marks.iter().flat_map(|mark| mark.rows()).find(|&row| row >= rows) {
            return Err(WinnowError::NoSuchRow(row).into());
        }
        let mut sorted = Self::default();
        let Self { ratings, comparisons } = &mut sorted;
        for &mark in marks {
            match mark {
                Mark::Like(row) => ratings.liked.push(row),
                Mark::Dislike(row) => ratings.disliked.push(row),
                Mark::Prefer(a, b) => comparisons.push(Comparison { rows: (a, b), is_even: false }),
                Mark::TradeOff(a, b) => {
                    comparisons.push(Comparison { rows: (a, b), is_even: true })
                }
                _ => {}
            }
        }
        for rows in [&mut ratings.liked, &mut ratings.disliked] {
            rows.sort_unstable();
            rows.dedup();
        }
        Ok(sorted)
    }

    /// The ratings, and the first `count` comparisons.
    pub(crate) fn up_to(&self, count: usize) -> Self {
        Self { ratings: self.ratings.clone(), comparisons: self.comparisons[..count].to_vec() }
    }

    /// The likes, the dislikes, and then the comparisons.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Mark> {
        let likes = self.ratings.liked.iter().copied().map(Mark::Like);
        let dislikes = self.ratings.disliked.iter().copied().map(Mark::Dislike);
        likes.chain(dislikes).chain(self.comparisons.iter().map(|each| each.mark()))
    }

    /// How many marks speak against `row`.
    pub(crate) fn losses(&self, row: usize) -> usize {
        let lost = self.comparisons.iter().filter(|each| !each.is_even && each.rows.1 == row);
        lost.count() + usize::from(self.ratings.disliked.contains(&row))
    }

    /// Each row that a mark names, once, in the order of the marks.
    pub(crate) fn rows(&self) -> Vec<usize> {
        let mut seen = HashSet::new();
        self.iter().flat_map(Mark::rows).filter(|&row| seen.insert(row)).collect()
    }
}

/// What someone says who answers at random.
pub(crate) fn at_random(prior: &Anyone, says_neither: bool) -> Answers {
    let neither = prior.neither_by_slip[usize::from(says_neither)];
    [(1.0 - neither) / 2.0, (1.0 - neither) / 2.0, neither]
}

/// The chances that a mark was made and meant, and that it was made by a slip.
#[derive(Clone, Copy)]
pub(crate) struct Chances {
    pub(crate) meant: f32,
    pub(crate) slipped: f32,
}

impl Chances {
    /// For someone who would mean it by the chance `meant`, and make it at random by `at_random`.
    #[inline(always)]
    pub(crate) fn new(meant: f32, at_random: f32, slips: f32) -> Self {
        Self { meant: (1.0 - slips) * meant, slipped: slips * at_random }
    }

    #[inline(always)]
    pub(crate) fn total(self) -> f32 {
        self.meant + self.slipped
    }
}
