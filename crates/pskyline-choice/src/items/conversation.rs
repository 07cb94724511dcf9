use std::borrow::Borrow;
use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::{Answer, Mark, Response};
use pskyline_winnow::Prefer;

use super::{Explanation, Said, Shown, features};
use crate::{ChoiceError, Estimate, Learner, Score};

/// Finds out which of some items a person likes best, from their likes and their answers. It does no I/O.
///
/// Its wish says what counts, with all keys joined by `*`, and what the limits are. Items go by their
/// positions, from 0. The same wish, items and answers give the same result on any machine.
///
/// Each change learns at once, and one that fails leaves all as it was. To undo, keep a clone.
///
/// ```
/// use pskyline_choice::{Conversation, high, low};
///
/// type Car = (u32, u16); // price, year
/// let cars = [(30, 2007), (45, 2008), (20, 2007), (40, 2008), (50, 2006)];
/// let wish = low(|c: &Car| c.0) * high(|c: &Car| c.1);
/// let mut talk = Conversation::new(&wish, &cars)?;
/// talk.like([3])?;
/// assert_eq!(talk.best()[0], &(40, 2008));
///
/// // A limit is obeyed, and all that was said still counts.
/// talk.restate(&wish.only(|c| c.0 <= 35))?;
/// assert_eq!(talk.best(), [&(20, 2007)]);
/// # Ok::<(), pskyline_choice::ChoiceError>(())
/// ```
pub struct Conversation<'a, T> {
    wish: Prefer<'a, T>,
    items: Arc<[&'a T]>,
    said: Vec<Said>,
    choices: usize,
    /// The items outside the limits of which something was said, in ascending order.
    withdrawn: Vec<usize>,
    learner: Learner,
    estimate: Estimate,
}

impl<'a, T> Conversation<'a, T> {
    /// One in which nothing has been said.
    ///
    /// # Errors
    ///
    /// If `wish` has priorities or was built wrongly, or no item within its limits has a value.
    pub fn new(
        wish: &Prefer<'a, T>,
        items: impl IntoIterator<Item = &'a T>,
    ) -> Result<Self, ChoiceError> {
        Self::start(wish, items.into_iter().collect(), Vec::new(), 2)
    }

    /// Shows so many items in a question, from two to five. It is otherwise two.
    #[must_use]
    pub fn choices(mut self, count: usize) -> Self {
        (self.choices, self.learner) = (count, self.learner.choices(count));
        self.estimate = learn(&mut self.learner, &self.said).expect("it has learned this before");
        self
    }

    /// The items to show next, until it is [time to stop](Estimate::stop).
    pub fn question(&self) -> Option<Shown<'a, T>> {
        self.further_question().filter(|_| !self.estimate.is_settled())
    }

    /// The same for someone who wants to go on after that, until no new question is left.
    pub fn further_question(&self) -> Option<Shown<'a, T>> {
        let question = self.estimate.question()?;
        Some(Shown {
            question,
            items: question.choices().iter().map(|&row| self.items[row]).collect(),
        })
    }

    /// Says that the best of the items `shown` is that at `place` among them, counting from 0.
    ///
    /// # Errors
    ///
    /// If there is no such place.
    pub fn choose(&mut self, shown: &Shown<'_, T>, place: usize) -> Result<(), ChoiceError> {
        self.answer(shown, Answer::taking(place).ok_or(ChoiceError::NotShown(place))?)
    }

    /// Gives any answer, such as [`Answer::NoneOfThese`] or [`Answer::Skip`].
    ///
    /// # Errors
    ///
    /// If it takes a place that was not shown.
    pub fn answer(&mut self, shown: &Shown<'_, T>, answer: Answer) -> Result<(), ChoiceError> {
        self.say([Response::new(shown.question, answer)])
    }

    /// Says that the items at these positions are among the person's best.
    ///
    /// # Errors
    ///
    /// As for [`Conversation::say`].
    pub fn like(&mut self, positions: impl IntoIterator<Item = usize>) -> Result<(), ChoiceError> {
        self.say(positions.into_iter().map(Mark::Like))
    }

    /// Says that they are not.
    ///
    /// # Errors
    ///
    /// As for [`Conversation::say`].
    pub fn dislike(
        &mut self,
        positions: impl IntoIterator<Item = usize>,
    ) -> Result<(), ChoiceError> {
        self.say(positions.into_iter().map(Mark::Dislike))
    }

    /// Adds any marks or responses, or what was [said](Conversation::said) in an earlier conversation.
    /// They may contradict each other.
    ///
    /// # Errors
    ///
    /// If a position is past the end, or an answer takes a place that its question lacks.
    pub fn say(
        &mut self,
        more: impl IntoIterator<Item = impl Into<Said>>,
    ) -> Result<(), ChoiceError> {
        let said =
            Vec::from_iter(self.said.iter().copied().chain(more.into_iter().map(Into::into)));
        if outside(&self.wish, &self.items, &said)? == self.withdrawn {
            self.estimate = learn(&mut self.learner, &said)?;
            self.said = said;
        } else {
            *self = Self::start(&self.wish, self.items.clone(), said, self.choices)?;
        }
        Ok(())
    }

    /// Goes on with another wish: with a new limit, say, or without some key. All that was said still counts.
    /// So the items that it was about keep their part in the scales, and in where bands start.
    ///
    /// # Errors
    ///
    /// As for [`Conversation::new`].
    pub fn restate(&mut self, wish: &Prefer<'a, T>) -> Result<(), ChoiceError> {
        *self = Self::start(wish, self.items.clone(), self.said.clone(), self.choices)?;
        Ok(())
    }

    /// All that has been said, in order.
    pub fn said(&self) -> &[Said] {
        &self.said
    }

    /// The short list, the likeliest first. [`Conversation::covers`] says how sure it is.
    pub fn best(&self) -> Vec<&'a T> {
        self.positions().into_iter().map(|row| self.items[row]).collect()
    }

    /// The positions of [`Conversation::best`]: the [estimate's list](Estimate::rows), and the liked items
    /// within the limits, unless the like was very likely a slip.
    pub fn positions(&self) -> Vec<usize> {
        let marks = self.said.iter().filter_map(Said::mark);
        let liked =
            marks.filter(|mark| !self.estimate.doubted().contains(mark)).filter_map(Mark::liked);
        let liked = liked.filter(|row| !self.withdrawn.contains(row));
        let mut rows = Vec::from_iter(BTreeSet::from_iter(liked.chain(self.estimate.rows())));
        rows.sort_by(|&a, &b| self.chance(b).total_cmp(&self.chance(a)));
        rows
    }

    /// The chance that the item at `position` is among the person's best.
    pub fn chance(&self, position: usize) -> f64 {
        self.estimate.chance(position)
    }

    /// The chance that the short list holds one of the person's best.
    pub fn covers(&self) -> f64 {
        self.estimate.covers(&self.positions())
    }

    /// What seems to matter to the person, by the names of the keys.
    pub fn explanation(&self) -> Explanation {
        Explanation::new(&self.wish, &self.estimate)
    }

    /// How `item`, which need not be one of the items, would fare beside those within the limits. If it
    /// is outside them itself, its score is 0.
    ///
    /// A word that none of them has counts as any of theirs might. Nothing was learned beyond the range
    /// of their values, so one past the best may count for no more than that. To judge such an item in
    /// full, start again with it as the last item, and [say](Conversation::say) all once more.
    ///
    /// It takes a few hundred passes over the items, which [`Conversation::scores`] shares among many.
    pub fn score(&self, item: &T) -> Score {
        self.scores([item])[0]
    }

    /// The [score](Conversation::score) of each of `others`, as if it were the only new one.
    pub fn scores(&self, others: impl IntoIterator<Item = impl Borrow<T>>) -> Vec<Score> {
        let others = Vec::from_iter(others);
        let mut items = in_use(&self.wish, &self.items, &self.withdrawn);
        let known = items.len();
        let is_rival = |row: &usize| items[*row].is_some() && !self.withdrawn.contains(row);
        let rivals = Vec::from_iter((0..known).filter(is_rival));
        items.extend(
            others.iter().map(|own| Some(own.borrow()).filter(|own| self.wish.allows(own))),
        );

        let features =
            features::of(&self.wish, &items, known).expect("these keys were read before");
        let scores = self.estimate.scores(&features, &Vec::from_iter(known..items.len()), &rivals);
        let scores = scores.expect("the features hold these rows").into_iter().zip(&items[known..]);
        scores.map(|(score, item)| item.map_or_else(Score::default, |_| score)).collect()
    }

    /// All else that is believed. Its rows are the items' positions, and its attributes the keys from the left.
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    fn start(
        wish: &Prefer<'a, T>,
        items: Arc<[&'a T]>,
        said: Vec<Said>,
        choices: usize,
    ) -> Result<Self, ChoiceError> {
        let withdrawn = outside(wish, &items, &said)?;
        let features = features::of(wish, &in_use(wish, &items, &withdrawn), items.len())?;
        if !items.is_empty() && !items.iter().any(|item| wish.allows(item)) {
            return Err(ChoiceError::NoneWithinLimits);
        }
        let learner = Learner::with_withdrawn(&features, 0, &withdrawn)?;
        let mut learner = learner.ruling_out(&withdrawn).choices(choices);
        let estimate = learn(&mut learner, &said)?;
        Ok(Self { wish: wish.clone(), items, said, choices, withdrawn, learner, estimate })
    }
}

fn learn(learner: &mut Learner, said: &[Said]) -> Result<Estimate, ChoiceError> {
    let marks = Vec::from_iter(said.iter().filter_map(Said::mark));
    let skipped = Vec::from_iter(said.iter().filter_map(Said::skipped));
    learner.estimate(&marks, &skipped, &Budget::unlimited())
}

/// The marked items that fail a limit, in ascending order.
fn outside<T>(
    wish: &Prefer<'_, T>,
    items: &[&T],
    said: &[Said],
) -> Result<Vec<usize>, ChoiceError> {
    said.iter().try_for_each(|own| own.check(items.len()))?;
    let marked: BTreeSet<usize> = said.iter().filter_map(Said::mark).flat_map(Mark::rows).collect();
    Ok(marked.into_iter().filter(|&row| !wish.allows(items[row])).collect())
}

/// Each item that is within the limits or `withdrawn`, in its place.
fn in_use<'i, T>(wish: &Prefer<'_, T>, items: &[&'i T], withdrawn: &[usize]) -> Vec<Option<&'i T>> {
    let mut all = Vec::from_iter(items.iter().map(|&item| wish.allows(item).then_some(item)));
    withdrawn.iter().for_each(|&row| all[row] = Some(items[row]));
    all
}

impl<T> Clone for Conversation<'_, T> {
    fn clone(&self) -> Self {
        Self {
            wish: self.wish.clone(),
            items: self.items.clone(),
            said: self.said.clone(),
            choices: self.choices,
            withdrawn: self.withdrawn.clone(),
            learner: self.learner.clone(),
            estimate: self.estimate.clone(),
        }
    }
}

impl<T> fmt::Debug for Conversation<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Conversation")
            .field("wish", &self.wish)
            .field("items", &self.items.len())
            .field("said", &self.said)
            .field("best", &self.positions())
            .finish_non_exhaustive()
    }
}
