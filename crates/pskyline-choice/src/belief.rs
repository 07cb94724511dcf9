//! Who the person may be, after some of the marks. This is the one place that lists the kinds.

use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::Mark;
use rayon::prelude::*;

use crate::error::ChoiceError;
use crate::field::Field;
use crate::kind::{Kind, Leaning, People, Posterior};
use crate::marks::Marks;
use crate::math::random_for;
use crate::ranker::Rankers;
use crate::sampler::Run;
use crate::space::Space;
use crate::weigher::Weighers;

/// Each kind with the table prepared for it, and no marks.
pub(crate) struct Kinds {
    pub(crate) space: Arc<Space>,
    rankers: Rankers,
    weighers: Weighers,
    /// Weighers who are like some other people, and how many those are.
    followers: Option<(Weighers, usize)>,
}

pub(crate) struct Belief {
    pub(crate) marks: Marks,
    pub(crate) field: Field,
    pub(crate) rankers: Posterior<Rankers>,
    weighers: Posterior<Weighers>,
    followers: Option<(Posterior<Weighers>, usize)>,
}

impl Kinds {
    pub(crate) fn new(space: Space) -> Self {
        let space = Arc::new(space);
        Self {
            rankers: Rankers::new(&space),
            weighers: Weighers::new(&space),
            followers: None,
            space,
        }
    }

    /// With one more kind, if there are `others`.
    pub(crate) fn with_others(
        &self,
        others: &[Marks],
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let followers = (!others.is_empty()).then(|| self.weighers.like(others, seed, budget));
        Ok(Self {
            space: Arc::clone(&self.space),
            rankers: self.rankers.with(&Marks::default()),
            weighers: self.weighers.with(&Marks::default()),
            followers: followers.transpose()?.map(|kind| (kind, others.len())),
        })
    }
}

impl Belief {
    /// After the ratings of `marks`, and before any comparison.
    pub(crate) fn new(
        kinds: &Kinds,
        marks: &Marks,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let (marks, random) = (marks.up_to(0), &mut random_for(seed, [1]));
        let strong =
            if marks.ratings.is_empty() { Vec::new() } else { kinds.weighers.strong_rows(random) };
        let run = |seed| Run { effort: &kinds.space.prior.effort, seed, budget };
        Ok(Self {
            rankers: Posterior::new(kinds.rankers.rating(&marks, &strong, random), run(seed))?,
            weighers: Posterior::new(kinds.weighers.rating(&marks, &strong, random), run(!seed))?,
            followers: match &kinds.followers {
                Some((kind, count)) => Some((
                    Posterior::new(kind.rating(&marks, &strong, random), run(seed ^ 1))?,
                    *count,
                )),
                None => None,
            },
            field: Field::new(&kinds.space, &marks),
            marks,
        })
    }

    /// After the next comparison of `marks`.
    pub(crate) fn after(
        &self,
        marks: &Marks,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let (marks, effort) =
            (marks.up_to(self.marks.comparisons.len() + 1), &self.space().prior.effort);
        let chances = self.chances();
        let run = |seed| Run { effort, seed, budget };
        Ok(Self {
            rankers: self.rankers.after(&marks, chances[0], run(seed))?,
            weighers: self.weighers.after(&marks, chances[1], run(!seed))?,
            followers: match &self.followers {
                Some((kind, count)) => {
                    Some((kind.after(&marks, chances[2], run(seed ^ 1))?, *count))
                }
                None => None,
            },
            field: Field::new(&self.field.space, &marks),
            marks,
        })
    }

    /// Each kind, and the chance that the person is of it.
    pub(crate) fn kinds(&self) -> Vec<(&dyn People, f64)> {
        let prior = &self.space().prior;
        let (ranks, (strangers, most)) = (prior.anyone.ranks, prior.others.strangers);
        let count = self.followers.as_ref().map_or(0.0, |(_, count)| *count as f64);
        let follows = (count / (count + strangers)).min(most);
        let mut kinds: Vec<(&dyn People, f64)> = vec![
            (&self.rankers, (1.0 - follows) * ranks),
            (&self.weighers, (1.0 - follows) * (1.0 - ranks)),
        ];
        kinds.extend(self.followers.iter().map(|(kind, _)| (kind as &dyn People, follows)));

        let most = kinds.iter().map(|(kind, _)| kind.log_evidence()).fold(f64::MIN, f64::max);
        kinds.iter_mut().for_each(|(kind, odds)| *odds *= libm::exp(kind.log_evidence() - most));
        let total: f64 = kinds.iter().map(|(_, odds)| odds).sum();
        kinds.into_iter().map(|(kind, odds)| (kind, odds / total)).collect()
    }

    fn chances(&self) -> Vec<f64> {
        self.kinds().into_iter().map(|(_, chance)| chance).collect()
    }

    pub(crate) fn ranks(&self) -> f64 {
        self.chances()[0]
    }

    /// How many others there are, and the chance that the person is like them.
    pub(crate) fn follows(&self) -> Option<(usize, f64)> {
        Some((self.followers.as_ref()?.1, self.chances()[2]))
    }

    /// Of the likelier kind.
    pub(crate) fn weighers(&self) -> &Posterior<Weighers> {
        let chances = self.chances();
        self.followers
            .as_ref()
            .filter(|_| chances[2] > chances[1])
            .map_or(&self.weighers, |own| &own.0)
    }

    pub(crate) fn space(&self) -> &Space {
        &self.field.space
    }

    /// The marks that were likelier slips than not.
    pub(crate) fn doubted(&self) -> Vec<Mark> {
        let mut doubts: Vec<_> = self.marks.iter().map(|mark| (mark, 0.0)).collect();
        let everyone: Vec<_> = self.everyone().collect();
        let all = everyone
            .par_iter()
            .with_min_len(128)
            .map(|&(kind, who, share)| (kind.chances(who), share));
        for (own, share) in all.collect::<Vec<_>>() {
            for ((_, doubt), chances) in doubts.iter_mut().zip(own) {
                *doubt += share * f64::from(chances.slipped / chances.total());
            }
        }
        doubts.into_iter().filter(|&(_, doubt)| doubt > 0.5).map(|(mark, _)| mark).collect()
    }

    pub(crate) fn leanings(&self, axis: usize) -> [(Leaning, f64); 4] {
        let mut chances = Leaning::ALL.map(|leaning| (leaning, 0.0));
        for (kind, who, share) in self.everyone() {
            let own = kind.leaning(who, axis);
            chances.iter_mut().filter(|each| each.0 == own).for_each(|each| each.1 += share);
        }
        chances
    }

    /// The chance that they take the first of two rows, if they must take one.
    pub(crate) fn prefers(&self, rows: (usize, usize)) -> f64 {
        let pair = [self.space().side_by_side(rows)];
        let of_kind = |(kind, chance): (&dyn People, f64)| {
            let everyone: Vec<usize> = (0..kind.shares().len()).collect();
            let [mut firsts, mut seconds] = [(); 2].map(|()| vec![0.0; everyone.len()]);
            kind.poll(&everyone, &pair)(0, &mut firsts, &mut seconds);
            let each = kind.shares().iter().zip(firsts.into_iter().zip(seconds));
            chance * each.map(|(share, (a, b))| share * f64::from(a / (a + b))).sum::<f64>()
        };
        self.kinds().into_iter().map(of_kind).sum::<f64>().min(1.0)
    }

    /// Each particle of each kind, with its share of the whole belief.
    fn everyone(&self) -> impl Iterator<Item = (&dyn People, usize, f64)> {
        self.kinds().into_iter().flat_map(|(kind, chance)| {
            kind.shares().iter().enumerate().map(move |(who, share)| (kind, who, chance * share))
        })
    }
}
