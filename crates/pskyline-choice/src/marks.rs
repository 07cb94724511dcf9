//! The observations: marks sorted into the two forms that each kind of person explains.

use std::collections::HashSet;
use std::sync::Arc;

use pskyline_elicit::{Mark, Question};
use pskyline_winnow::WinnowError;

use crate::error::ChoiceError;
use crate::prior::Anyone;

/// Answers are numbered: the place of the row that is taken, and then these two.
pub(crate) const TOSS_UP: usize = Question::MOST_CHOICES;
pub(crate) const NONE: usize = TOSS_UP + 1;
pub(crate) const ANSWERS: usize = NONE + 1;

/// All that a person has said so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    pub(crate) ratings: Ratings,
    pub(crate) choices: Vec<Choice>,
    /// The marked rows that break a limit which the person has stated.
    pub(crate) ruled_out: Arc<[usize]>,
}

/// Likes and dislikes, each once and in ascending order, since their order says nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ratings {
    pub(crate) liked: Vec<usize>,
    pub(crate) disliked: Vec<usize>,
}

/// One answer about a choice set. A row that was taken comes first in `shown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub(crate) shown: Question,
    /// 0, [`TOSS_UP`] or [`NONE`].
    pub(crate) answer: usize,
    pub(crate) mark: Mark,
}

impl Marks {
    pub(crate) fn new(marks: &[Mark], rows: usize) -> Result<Self, ChoiceError> {
        if let Some(row) = marks.iter().flat_map(|mark| mark.rows()).find(|&row| row >= rows) {
            return Err(WinnowError::NoSuchRow(row).into());
        }
        let sorted = |rated: fn(Mark) -> Option<usize>| {
            let mut rows: Vec<usize> = marks.iter().copied().filter_map(rated).collect();
            rows.sort_unstable();
            rows.dedup();
            rows
        };
        Ok(Self {
            ratings: Ratings { liked: sorted(Mark::liked), disliked: sorted(Mark::disliked) },
            choices: marks.iter().copied().filter_map(Choice::new).collect(),
            ruled_out: Arc::default(),
        })
    }

    /// The ratings, and the first `count` choices.
    pub(crate) fn up_to(&self, count: usize) -> Self {
        Self { choices: self.choices[..count].to_vec(), ..self.clone() }
    }

    /// The likes, the dislikes, and then the choices.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Mark> {
        let likes = self.ratings.liked.iter().copied().map(Mark::Like);
        let dislikes = self.ratings.disliked.iter().copied().map(Mark::Dislike);
        likes.chain(dislikes).chain(self.choices.iter().map(|each| each.mark))
    }

    /// Each row that a mark names, once, in the order of the marks.
    pub(crate) fn rows(&self) -> Vec<usize> {
        let mut seen = HashSet::new();
        self.iter().flat_map(Mark::rows).filter(|&row| seen.insert(row)).collect()
    }

    /// The rows that were liked or taken, once for each time.
    pub(crate) fn taken(&self) -> impl Iterator<Item = usize> {
        let chosen = self.choices.iter().filter(|each| each.answer == 0);
        self.ratings.liked.iter().copied().chain(chosen.map(|each| each.shown.rows().0))
    }

    /// The rows that were disliked or passed over, once for each time.
    pub(crate) fn passed_over(&self) -> impl Iterator<Item = usize> {
        self.ratings.disliked.iter().chain(self.choices.iter().flat_map(Choice::losers)).copied()
    }

    /// The most that the choices can have told: a bit for a pair, and two for four rows.
    pub(crate) fn bits(&self) -> f64 {
        self.choices.iter().map(|each| libm::log2(each.shown.choices().len() as f64)).sum()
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
}

impl Choice {
    pub(crate) fn new(mark: Mark) -> Option<Self> {
        let (shown, answer) = match mark {
            Mark::Prefer(winner, loser) => (Question::new(winner, loser), 0),
            Mark::TradeOff(first, second) => (Question::new(first, second), TOSS_UP),
            Mark::Choose(shown) => (shown, 0),
            Mark::TossUp(shown) => (shown, TOSS_UP),
            Mark::Reject(shown) => (shown, NONE),
            _ => return None,
        };
        Some(Self { shown, answer, mark })
    }

    fn losers(&self) -> &[usize] {
        match self.answer {
            TOSS_UP => &[],
            NONE => self.shown.choices(),
            _ => &self.shown.choices()[1..],
        }
    }
}

/// How someone answers at random: the odds of "toss-up" and of "none" against any one row.
#[derive(Clone, Copy)]
pub(crate) struct Guessing {
    pub(crate) toss_up: f32,
    pub(crate) none: f32,
}

impl Guessing {
    /// People seldom slip into an answer that they never mean.
    pub(crate) fn new(prior: &Anyone, says_toss_up: bool, says_none: bool) -> Self {
        Self {
            toss_up: prior.toss_up_by_lapse[usize::from(says_toss_up)],
            none: prior.none_by_lapse[usize::from(says_none)],
        }
    }

    /// The chance of `answer` to a question about `size` rows.
    pub(crate) fn chance(self, answer: usize, size: usize) -> f32 {
        let odds = match answer {
            TOSS_UP => self.toss_up,
            NONE => self.none,
            place => f32::from(place < size),
        };
        odds / (size as f32 + self.toss_up + self.none)
    }
}

/// The chances that a mark was made and meant, and that it was made by a lapse.
#[derive(Clone, Copy)]
pub(crate) struct Chances {
    pub(crate) meant: f32,
    pub(crate) lapsed: f32,
}

impl Chances {
    /// For someone who would mean it by the chance `meant`, and make it at random by `at_random`.
    #[inline(always)]
    pub(crate) fn new(meant: f32, at_random: f32, lapse_rate: f32) -> Self {
        Self { meant: (1.0 - lapse_rate) * meant, lapsed: lapse_rate * at_random }
    }

    #[inline(always)]
    pub(crate) fn total(self) -> f32 {
        self.meant + self.lapsed
    }
}
