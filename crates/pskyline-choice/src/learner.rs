use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::{Mark, Question};

use crate::belief::{Belief, Kinds};
use crate::error::ChoiceError;
use crate::estimate::Estimate;
use crate::feature::Feature;
use crate::jury::Jury;
use crate::marks::Marks;
use crate::math::random_for;
use crate::prior::Prior;
use crate::question;
use crate::space::Space;
use crate::summary::Summary;

/// Learns one person's preference among the rows of one table. It does no I/O.
///
/// An [`Estimate`] depends only on the features, the seed and the marks. The learner remembers
/// its work, so one more comparison, or one fewer, costs a single step.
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
    /// After the ratings, and then after each comparison.
    stages: Vec<Stage>,
}

#[derive(Clone)]
struct Stage {
    belief: Arc<Belief>,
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
        Self { kinds: Kinds::new(space).into(), seed, stages: Vec::new() }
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
        Ok(Self { kinds: kinds.into(), seed: self.seed, stages: Vec::new() })
    }

    /// What `marks` say, however they contradict each other. The `skipped` questions are not
    /// asked again.
    ///
    /// Each new comparison takes time in proportion to the marks before it, and the estimate in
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
        let marks = Marks::new(marks, space.row_count())?;
        self.catch_up(&marks, budget)?;
        let (answers, dialogue) = (marks.comparisons.len(), &space.prior.dialogue);
        let summary = self.summarise(answers, budget)?;
        let belief = Arc::clone(&self.stages[answers].belief);

        let compared = marks.comparisons.iter().map(|each| each.rows);
        let pairs = compared.chain(skipped.iter().map(|question| question.rows()));
        let asked: HashSet<_> = pairs.map(|(a, b)| (a.min(b), a.max(b))).collect();
        let random = &mut random_for(self.seed, [3, answers, skipped.len()]);
        let next = question::choose(&belief, &summary, &asked, random);
        let [fewest, most] = dialogue.answers;
        let is_settled = match next {
            Some(_) if belief.field.len() == 1 => true,
            Some(_) if answers < fewest => false,
            Some((_, nats)) => {
                nats < dialogue.worth_asking || answers >= most || self.has_stayed_sure(budget)?
            }
            None => true,
        };
        Ok(Estimate::new(belief, summary, next.map(|(question, _)| question), is_settled))
    }

    /// Keeps the stages that still hold under `marks`, and adds the rest.
    fn catch_up(&mut self, marks: &Marks, budget: &Budget) -> Result<(), ChoiceError> {
        let holds = |Stage { belief, .. }: &Stage| {
            belief.marks.ratings == marks.ratings
                && marks.comparisons.starts_with(&belief.marks.comparisons)
        };
        self.stages.truncate(self.stages.partition_point(holds));
        while self.stages.len() <= marks.comparisons.len() {
            let belief = match self.stages.last() {
                Some(last) => last.belief.after(marks, self.seed, budget)?,
                None => Belief::new(&self.kinds, marks, self.seed, budget)?,
            };
            self.stages.push(Stage { belief: Arc::new(belief), is_sure: None });
        }
        Ok(())
    }

    fn summarise(&mut self, stage: usize, budget: &Budget) -> Result<Summary, ChoiceError> {
        let (Stage { belief, is_sure }, prior) = (&mut self.stages[stage], &self.kinds.space.prior);
        let juries = Jury::pair(belief, &mut random_for(self.seed, [2, stage]), budget)?;
        let summary = Summary::new(belief, juries);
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
