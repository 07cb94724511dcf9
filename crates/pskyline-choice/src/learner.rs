use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::{Mark, Question};

use crate::belief::{Belief, Evidence, Rated};
use crate::jury::Jury;
use crate::marks::{self, Comparison};
use crate::math::random_for;
use crate::ranker::Front;
use crate::space::Space;
use crate::summary::Summary;
use crate::{ChoiceError, Estimate, Feature, question};

/// The learner is sure once the person is expected to be this content with the list.
const SURE: f64 = 0.91;
/// It must have stayed so through this many answers, each to the hardest question it had.
const TESTS: usize = 2;
/// Fewer answers cannot tell the kinds apart, nor show how often the person slips.
const FEWEST_ANSWERS: usize = 8;
/// Past this many answers, or below this many nats, asking on is not worth the person's time.
const MOST_ANSWERS: usize = 40;
const WORTH_ASKING: f32 = 0.02;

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
pub struct Learner {
    space: Arc<Space>,
    front: Front,
    seed: u64,
    rated: Option<Arc<Rated>>,
    comparisons: Vec<Comparison>,
    /// After the ratings, and then after each comparison.
    stages: Vec<Stage>,
}

struct Stage {
    belief: Belief,
    is_sure: Option<bool>,
}

impl Learner {
    /// Copies the features and finds their skyline. A row with no value at all is left out.
    ///
    /// # Errors
    ///
    /// Unless there are 1 to 64 features of one length, and some row has a value.
    pub fn new(features: &[Feature<'_>], seed: u64) -> Result<Self, ChoiceError> {
        let space = Arc::new(Space::new(features, seed)?);
        let front = Front::new(&space);
        Ok(Self { space, front, seed, rated: None, comparisons: Vec::new(), stages: Vec::new() })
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
        let (ratings, comparisons) = marks::sorted(marks, self.space.row_count())?;
        let (space, seed) = (Arc::clone(&self.space), self.seed);
        let rated =
            self.rated.take().filter(|rated| rated.ratings == ratings).unwrap_or_else(|| {
                self.stages.clear();
                Arc::new(Rated::new(&space, ratings, seed))
            });
        self.rated = Some(Arc::clone(&rated));
        let shared = self.comparisons.iter().zip(&comparisons).take_while(|(a, b)| a == b).count();
        self.stages.truncate(shared + 1);
        self.comparisons.clone_from(&comparisons);

        let evidence = Evidence::new(&space, &rated, &comparisons);
        while self.stages.len() <= comparisons.len() {
            let belief = match self.stages.last() {
                Some(last) => last.belief.after(&evidence, self.stages.len() - 1, seed, budget)?,
                None => Belief::new(&evidence, seed, budget)?,
            };
            self.stages.push(Stage { belief, is_sure: None });
        }

        let answers = comparisons.len();
        let summary = self.summarise(answers, budget)?;
        let pairs =
            comparisons.iter().map(|each| each.rows).chain(skipped.iter().map(|q| q.rows()));
        let asked: HashSet<_> = pairs.map(|(a, b)| (a.min(b), a.max(b))).collect();
        let random = &mut random_for(seed, [3, answers, skipped.len()]);
        let next = question::choose(&space, &summary.jury, &summary.chances, &asked, random);
        let is_settled = match next {
            Some(_) if space.candidates.len() == 1 => true,
            Some(_) if answers < FEWEST_ANSWERS => false,
            Some((_, nats)) => {
                nats < WORTH_ASKING || answers >= MOST_ANSWERS || self.has_stayed_sure(budget)?
            }
            None => true,
        };

        let belief = self.stages[answers].belief.clone();
        let doubts = evidence.doubts(&belief).into_iter();
        let doubted = doubts.filter(|&(_, doubt)| doubt > 0.5).map(|(mark, _)| mark).collect();
        let (summary, question) = (Arc::new(summary), next.map(|(question, _)| question));
        Ok(Estimate { space: Arc::clone(&space), belief, summary, doubted, question, is_settled })
    }

    fn summarise(&mut self, stage: usize, budget: &Budget) -> Result<Summary, ChoiceError> {
        let Stage { belief, is_sure } = &mut self.stages[stage];
        let random = &mut random_for(self.seed, [2, stage]);
        let jury = Jury::new(&self.space, &self.front, belief, random, budget)?;
        let summary = Summary::new(&self.space, belief, jury);
        *is_sure = Some(summary.contentment() >= SURE);
        Ok(summary)
    }

    fn has_stayed_sure(&mut self, budget: &Budget) -> Result<bool, ChoiceError> {
        for stage in (0..self.stages.len()).rev().take(TESTS + 1) {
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
            .field("attributes", &self.space.axes.len())
            .field("candidates", &self.space.candidates.len())
            .finish_non_exhaustive()
    }
}
