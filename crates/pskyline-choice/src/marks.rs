//! Marks sorted into the two forms that the models explain.

use pskyline_elicit::Mark;
use pskyline_winnow::WinnowError;

use crate::ChoiceError;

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

impl Ratings {
    pub(crate) fn is_empty(&self) -> bool {
        self.liked.is_empty() && self.disliked.is_empty()
    }

    /// The liked rows, then the disliked ones.
    pub(crate) fn rows(&self) -> impl Iterator<Item = usize> {
        self.liked.iter().chain(&self.disliked).copied()
    }

    pub(crate) fn marks(&self) -> impl Iterator<Item = Mark> {
        let likes = self.liked.iter().copied().map(Mark::Like);
        likes.chain(self.disliked.iter().copied().map(Mark::Dislike))
    }
}

pub(crate) fn sorted(
    marks: &[Mark],
    rows: usize,
) -> Result<(Ratings, Vec<Comparison>), ChoiceError> {
    let checked = |row: usize| if row < rows { Ok(row) } else { Err(WinnowError::NoSuchRow(row)) };
    let (mut ratings, mut comparisons) = (Ratings::default(), Vec::new());
    for &mark in marks {
        match mark {
            Mark::Like(row) => ratings.liked.push(checked(row)?),
            Mark::Dislike(row) => ratings.disliked.push(checked(row)?),
            Mark::Prefer(a, b) | Mark::TradeOff(a, b) => {
                let is_even = matches!(mark, Mark::TradeOff(..));
                comparisons.push(Comparison { rows: (checked(a)?, checked(b)?), is_even });
            }
            _ => {}
        }
    }
    for rows in [&mut ratings.liked, &mut ratings.disliked] {
        rows.sort_unstable();
        rows.dedup();
    }
    Ok((ratings, comparisons))
}

/// What someone says who means `meant`, and answers at random at the rate `slips`.
#[inline(always)]
pub(crate) fn with_slips(meant: Answers, slips: f32, says_neither: bool) -> Answers {
    let neither = if says_neither { 1.0 / 3.0 } else { 0.02 };
    let at_random = [(1.0 - neither) / 2.0, (1.0 - neither) / 2.0, neither];
    [0, 1, 2].map(|answer| (1.0 - slips) * meant[answer] + slips * at_random[answer])
}
