use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::{Mark, Question};

use crate::draws::Draws;
use crate::error::ChoiceError;
use crate::estimate::{Estimate, Stop};
use crate::feature::Feature;
use crate::information::Goal;
use crate::marks::Marks;
use crate::math::random_for;
use crate::posterior::{Kinds, Posterior};
use crate::prior::Prior;
use crate::question::{self, Brief};
use crate::space::Space;
use crate::summary::Summary;

/// Learns one person's preference among the rows of one table. It does no I/O.
///
/// An [`Estimate`] depends only on the features, the seed and the marks. The learner remembers
/// its work, so one more choice, or one fewer, costs a single step.
///
/// ```
/// use pskyline_choice::{Budget, Feature, Learner, Mark};
///
/// let prices = [30.0, 45.0, 20.0, 40.0, 50.0];
/// let years = [2007.0, 2008.0, 2007.0, 2008.0, 2006.0];
/// let mut learner = Learner::new(&[Feature::low(&prices), Feature::high(&years)], 0)?;
/// let estimate = learner.estimate(&[Mark::Prefer(3, 2)], &[], &Budget::unlimited())?;
/// assert!(estimate.chance(3) > estimate.chance(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Learner {
    kinds: Arc<Kinds>,
    seed: u64,
    choices: usize,
    ruled_out: Arc<[usize]>,
    /// After the ratings, and then after each choice.
    stages: Vec<Stage>,
}

#[derive(Clone)]
struct Stage {
    posterior: Arc<Posterior>,
    is_sure: Option<bool>,
}

impl Learner {
    /// Copies the features and finds their skyline. A row with no value at all is left out.
    ///
    /// # Errors
    ///
    /// Unless there are 1 to 64 features of one length, and some row has a value.
    pub fn new(features: &[Feature<'_>], seed: u64) -> Result<Self, ChoiceError> {
        Self::with_prior(features, seed, Prior::default())
    }

    /// Like [`Learner::new`], for a person of whom something else is believed.
    ///
    /// # Errors
    ///
    /// As for [`Learner::new`].
    pub fn with_prior(
        features: &[Feature<'_>],
        seed: u64,
        prior: Prior,
    ) -> Result<Self, ChoiceError> {
        Ok(Self::on(Space::new(features, &[], prior)?, seed))
    }

    /// Like [`Learner::new`], with rows that are not on offer, such as those of last month's list.
    /// Marks that name them count as any others, but they are never listed or asked about.
    ///
    /// # Errors
    ///
    /// As for [`Learner::new`], or if there is no such row.
    pub fn with_withdrawn(
        features: &[Feature<'_>],
        seed: u64,
        withdrawn: &[usize],
    ) -> Result<Self, ChoiceError> {
        Ok(Self::on(Space::new(features, withdrawn, Prior::default())?, seed))
    }

    fn on(space: Space, seed: u64) -> Self {
        let kinds = Kinds::new(space).into();
        Self { kinds, seed, choices: 2, ruled_out: Arc::default(), stages: Vec::new() }
    }

    /// Asks about so many rows at a time, from two to five. Only the questions depend on it.
    #[must_use]
    pub fn choices(self, rows: usize) -> Self {
        Self { choices: rows.clamp(2, Question::MOST_CHOICES), ..self }
    }

    /// Says that these [withdrawn](Learner::with_withdrawn) rows break a limit which the person has
    /// stated. That they passed one over then needs no other explanation.
    #[must_use]
    pub fn ruling_out(self, rows: &[usize]) -> Self {
        Self { ruled_out: rows.into(), stages: Vec::new(), ..self }
    }

    /// A learner for a person who may be like some others, given the marks of each of those. Someone
    /// who is like none of them soon shows it, and is then learned about as before.
    ///
    /// It takes time in proportion to the others. A clone serves one more person, without that wait.
    ///
    /// # Errors
    ///
    /// If a mark names a row that does not exist, or the budget runs out.
    pub fn with_others(&self, others: &[Vec<Mark>], budget: &Budget) -> Result<Self, ChoiceError> {
        let others = others.iter().filter(|marks| !marks.is_empty());
        let others = others.map(|marks| Marks::new(marks, self.kinds.space.row_count()));
        let kinds =
            self.kinds.with_others(&others.collect::<Result<Vec<_>, _>>()?, self.seed, budget)?;
        Ok(Self { kinds: kinds.into(), stages: Vec::new(), ..self.clone() })
    }

    /// What `marks` say, however they contradict each other. The `skipped` questions are not
    /// asked again.
    ///
    /// Each new choice takes time in proportion to the marks before it, and the estimate in
    /// proportion to the skyline.
    ///
    /// # Errors
    ///
    /// If a mark names a row that does not exist, or the budget runs out. The work done so far is
    /// then kept for the next call.
    pub fn estimate(
        &mut self,
        marks: &[Mark],
        skipped: &[Question],
        budget: &Budget,
    ) -> Result<Estimate, ChoiceError> {
        let space = Arc::clone(&self.kinds.space);
        let ruled_out = Arc::clone(&self.ruled_out);
        let marks = Marks { ruled_out, ..Marks::new(marks, space.row_count())? };
        self.catch_up(&marks, budget)?;
        let (answers, dialogue) = (marks.choices.len(), &space.prior.dialogue);
        let summary = self.summarise(answers, budget)?;
        let posterior = Arc::clone(&self.stages[answers].posterior);

        let shown = marks.choices.iter().map(|each| &each.shown).chain(skipped);
        let sorted = |question: &Question| {
            let mut rows = question.choices().to_vec();
            rows.sort_unstable();
            rows
        };
        let asked: &HashSet<_> = &shown.map(sorted).collect();
        let [fewest, most] = dialogue.bits;
        let has_enough = marks.bits() >= fewest;
        let is_sure = has_enough && self.has_stayed_sure(budget)?;
        let guesses = posterior.guesses();
        // Questions that teach the most have answers that nobody can foretell, and so fit a coin too.
        let needs_a_check =
            (is_sure || marks.bits() >= most / 2.0) && guesses > dialogue.guesses[0];
        let goal = if needs_a_check { Goal::Check } else { Goal::Learn };
        let random = &mut random_for(self.seed, [3, answers, skipped.len()]);
        let next = question::choose(
            &posterior,
            &summary,
            &Brief { size: self.choices, goal, asked },
            random,
        );

        let stop = match next {
            _ if has_enough && guesses > dialogue.guesses[1] => Some(Stop::Erratic),
            _ if is_sure && !needs_a_check => Some(Stop::Sure),
            None => Some(Stop::NothingToAsk),
            Some(_) if posterior.contenders.len() == 1 => Some(Stop::NothingToAsk),
            Some((_, nats)) if has_enough && nats < dialogue.worth_asking => {
                Some(Stop::NothingToAsk)
            }
            Some(_) => (marks.bits() >= most).then_some(Stop::Patience),
        };
        Ok(Estimate::new(posterior, summary, next.map(|(question, _)| question), stop))
    }

    /// Keeps the stages that still hold under `marks`, and adds the rest.
    fn catch_up(&mut self, marks: &Marks, budget: &Budget) -> Result<(), ChoiceError> {
        let holds = |Stage { posterior, .. }: &Stage| {
            posterior.marks.ratings == marks.ratings
                && marks.choices.starts_with(&posterior.marks.choices)
        };
        self.stages.truncate(self.stages.partition_point(holds));
        while self.stages.len() <= marks.choices.len() {
            let posterior = match self.stages.last() {
                Some(last) => last.posterior.after(marks, self.seed, budget)?,
                None => Posterior::new(&self.kinds, marks, self.seed, budget)?,
            };
            self.stages.push(Stage { posterior: Arc::new(posterior), is_sure: None });
        }
        Ok(())
    }

    fn summarise(&mut self, stage: usize, budget: &Budget) -> Result<Summary, ChoiceError> {
        let (Stage { posterior, is_sure }, prior) =
            (&mut self.stages[stage], &self.kinds.space.prior);
        let draws = Draws::pair(posterior, &mut random_for(self.seed, [2, stage]), budget)?;
        let summary = Summary::new(posterior, draws);
        *is_sure = Some(summary.contentment(prior.dialogue.few) >= prior.dialogue.sure.0);
        Ok(summary)
    }

    fn has_stayed_sure(&mut self, budget: &Budget) -> Result<bool, ChoiceError> {
        for stage in (0..self.stages.len()).rev().take(self.kinds.space.prior.dialogue.sure.1 + 1) {
            if self.stages[stage].is_sure.is_none() {
                self.summarise(stage, budget)?;
            }
            if self.stages[stage].is_sure == Some(false) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl fmt::Debug for Learner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Learner")
            .field("attributes", &self.kinds.space.axes.len())
            .field("candidates", &self.kinds.space.candidates.len())
            .finish_non_exhaustive()
    }
}
