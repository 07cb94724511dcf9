//! Who the person may be, after some of the marks.

use pskyline_constraints::Budget;

use crate::marks::{Comparison, Ratings};
use crate::math::random_for;
use crate::population::Population;
use crate::ranker::{self, Ranker, Rankers};
use crate::space::Space;
use crate::weigher::{self, Weigher, Weighers, favourites};
use crate::{ChoiceError, Mark};

const RANKER_PRIOR: f64 = 0.3;
/// A kind with less of a chance than this gets less effort.
const UNLIKELY: f64 = 0.002;
/// The favourites of this many weighers from the prior count as strong rows.
const SCOUTS: usize = 192;

#[derive(Clone)]
pub(crate) struct Belief {
    pub(crate) rankers: Population<Ranker>,
    pub(crate) weighers: Population<Weigher>,
}

/// The likes and dislikes, prepared for each kind.
pub(crate) struct Rated {
    pub(crate) ratings: Ratings,
    rankers: ranker::Rated,
    weighers: weigher::Rated,
}

/// All the marks, prepared for each kind.
pub(crate) struct Evidence<'a> {
    marks: Vec<Mark>,
    rankers: Rankers<'a>,
    weighers: Weighers<'a>,
}

impl Rated {
    pub(crate) fn new(space: &Space, ratings: Ratings, seed: u64) -> Self {
        let random = &mut random_for(seed, [1]);
        let count = if ratings.is_empty() { 0 } else { SCOUTS };
        let scouts: Vec<_> = (0..count).map(|_| Weigher::draw(&space.axes, random)).collect();
        let mut strong = Vec::new();
        for list in favourites(space, &scouts.iter().collect::<Vec<_>>()) {
            let rows = list.first().map(|&position| space.candidates[position as usize]);
            strong.extend(rows.filter(|row| !strong.contains(row)));
        }
        Self {
            rankers: ranker::Rated::new(space, &ratings, &strong, random),
            weighers: weigher::Rated::new(space, &ratings, &strong, random),
            ratings,
        }
    }
}

impl<'a> Evidence<'a> {
    pub(crate) fn new(space: &'a Space, rated: &'a Rated, comparisons: &'a [Comparison]) -> Self {
        Self {
            marks: rated
                .ratings
                .marks()
                .chain(comparisons.iter().map(|each| each.mark()))
                .collect(),
            rankers: Rankers::new(space, &rated.rankers, comparisons),
            weighers: Weighers::new(space, &rated.weighers, comparisons),
        }
    }

    /// Each mark, and the chance that it was a slip.
    pub(crate) fn doubts(&self, belief: &Belief) -> Vec<(Mark, f64)> {
        let mut doubts: Vec<_> = self.marks.iter().map(|&mark| (mark, 0.0)).collect();
        let mut add = |own: Vec<f32>, share: f64| {
            doubts
                .iter_mut()
                .zip(own)
                .for_each(|((_, sum), doubt)| *sum += share * f64::from(doubt));
        };
        belief.each_ranker().for_each(|(person, share)| add(self.rankers.doubts(person), share));
        belief.each_weigher().for_each(|(person, share)| add(self.weighers.doubts(person), share));
        doubts
    }
}

impl Belief {
    /// After the likes and dislikes.
    pub(crate) fn new(
        evidence: &Evidence<'_>,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        Ok(Self {
            rankers: Population::new(&evidence.rankers, seed, budget)?,
            weighers: Population::new(&evidence.weighers, !seed, budget)?,
        })
    }

    /// After the next comparison, which has this index.
    pub(crate) fn after(
        &self,
        evidence: &Evidence<'_>,
        comparison: usize,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let [few_rank, few_weigh] =
            [self.ranks(), 1.0 - self.ranks()].map(|chance| chance < UNLIKELY);
        Ok(Self {
            rankers: self.rankers.after(&evidence.rankers, comparison, few_rank, seed, budget)?,
            weighers: self.weighers.after(
                &evidence.weighers,
                comparison,
                few_weigh,
                !seed,
                budget,
            )?,
        })
    }

    /// The chance that the person is a ranker.
    pub(crate) fn ranks(&self) -> f64 {
        let odds_against = libm::exp(self.weighers.log_evidence - self.rankers.log_evidence);
        1.0 / (1.0 + odds_against * (1.0 - RANKER_PRIOR) / RANKER_PRIOR)
    }

    /// With their shares of the whole belief.
    pub(crate) fn each_ranker(&self) -> impl Iterator<Item = (&Ranker, f64)> {
        let kind = self.ranks();
        self.rankers.iter().map(move |(person, share)| (person, kind * share))
    }

    pub(crate) fn each_weigher(&self) -> impl Iterator<Item = (&Weigher, f64)> {
        let kind = 1.0 - self.ranks();
        self.weighers.iter().map(move |(person, share)| (person, kind * share))
    }
}
