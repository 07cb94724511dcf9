//! Who the person may be, after some of the marks. This is the one place that lists the kinds.

use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::{Mark, Question};
use rayon::prelude::*;

use crate::contenders::Contenders;
use crate::error::ChoiceError;
use crate::hint::Hint;
use crate::kind::{AnyStratum, Kind, Leaning, Stratum};
use crate::marks::{ANSWERS, Guessing, Marks};
use crate::math::{LANES, random_for};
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
    similar: Option<(Weighers, usize)>,
}

pub(crate) struct Posterior {
    pub(crate) marks: Marks,
    pub(crate) contenders: Contenders,
    pub(crate) rankers: Stratum<Rankers>,
    weighers: Stratum<Weighers>,
    similar: Option<(Stratum<Weighers>, usize)>,
}

impl Kinds {
    pub(crate) fn new(space: Space) -> Self {
        let space = Arc::new(space);
        Self {
            rankers: Rankers::new(&space),
            weighers: Weighers::new(&space),
            similar: None,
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
        let similar = (!others.is_empty()).then(|| self.weighers.like(others, seed, budget));
        let similar = similar.transpose()?;
        Ok(Self {
            space: Arc::clone(&self.space),
            rankers: self.rankers.with(&Marks::default()),
            weighers: similar
                .as_ref()
                .map_or_else(|| self.weighers.anyone(), Weighers::with_any_taste),
            similar: similar.map(|kind| (kind, others.len())),
        })
    }
}

impl Posterior {
    /// After the ratings of `marks`, and before any choice.
    pub(crate) fn new(
        kinds: &Kinds,
        marks: &Marks,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        // The rows that stand for the table are part of the likelihood, so no seed changes them.
        let (marks, random) = (marks.up_to(0), &mut random_for(0, [1]));
        let strong =
            if marks.ratings.is_empty() { Vec::new() } else { kinds.weighers.strong_rows(random) };
        let run = |seed| Run { effort: &kinds.space.prior.effort, seed, budget };
        Ok(Self {
            rankers: Stratum::new(
                kinds.rankers.rating(&marks, &strong, random, budget)?,
                run(seed),
            )?,
            weighers: Stratum::new(kinds.weighers.rating(&marks, &strong, random), run(!seed))?,
            similar: match &kinds.similar {
                Some((kind, count)) => Some((
                    Stratum::new(kind.rating(&marks, &strong, random), run(seed ^ 1))?,
                    *count,
                )),
                None => None,
            },
            contenders: Contenders::new(&kinds.space, &marks),
            marks,
        })
    }

    /// After the next choice of `marks`.
    pub(crate) fn after(
        &self,
        marks: &Marks,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let (marks, effort) =
            (marks.up_to(self.marks.choices.len() + 1), &self.space().prior.effort);
        let chances = self.chances();
        let run = |seed| Run { effort, seed, budget };
        Ok(Self {
            rankers: self.rankers.after(&marks, chances[0], run(seed))?,
            weighers: self.weighers.after(&marks, chances[1], run(!seed))?,
            similar: match &self.similar {
                Some((kind, count)) => {
                    Some((kind.after(&marks, chances[2], run(seed ^ 1))?, *count))
                }
                None => None,
            },
            contenders: Contenders::new(&self.contenders.space, &marks),
            marks,
        })
    }

    /// Each kind, and the chance that the person is of it.
    pub(crate) fn kinds(&self) -> Vec<(&dyn AnyStratum, f64)> {
        let (mut kinds, total) = (self.prior_kinds(), self.log_evidence());
        kinds.iter_mut().for_each(|(kind, own)| {
            *own = (*own * libm::exp(kind.log_evidence() - total)).min(1.0)
        });
        kinds
    }

    /// The same, with a chance of 0 for a kind that is not worth any work.
    pub(crate) fn notable_kinds(&self) -> Vec<(&dyn AnyStratum, f64)> {
        let (mut kinds, negligible) = (self.kinds(), self.space().prior.effort.negligible);
        kinds.iter_mut().filter(|own| own.1 < negligible).for_each(|own| own.1 = 0.0);
        let total: f64 = kinds.iter().map(|own| own.1).sum();
        kinds.iter_mut().for_each(|own| own.1 /= total);
        kinds
    }

    /// The logarithm of the chance of all the marks, under the whole prior.
    pub(crate) fn log_evidence(&self) -> f64 {
        let kinds = self.prior_kinds();
        let most = kinds.iter().map(|(kind, _)| kind.log_evidence()).fold(f64::MIN, f64::max);
        let parts = kinds.iter().map(|(kind, own)| own * libm::exp(kind.log_evidence() - most));
        most + libm::log(parts.sum())
    }

    fn prior_kinds(&self) -> Vec<(&dyn AnyStratum, f64)> {
        let prior = &self.space().prior;
        let (ranks, (strangers, most)) = (prior.anyone.ranks, prior.others.strangers);
        let count = self.similar.as_ref().map_or(0.0, |(_, count)| *count as f64);
        let follows = (count / (count + strangers)).min(most);
        let mut kinds: Vec<(&dyn AnyStratum, f64)> = vec![
            (&self.rankers, (1.0 - follows) * ranks),
            (&self.weighers, (1.0 - follows) * (1.0 - ranks)),
        ];
        kinds.extend(self.similar.iter().map(|(kind, _)| (kind as &dyn AnyStratum, follows)));
        kinds
    }

    fn chances(&self) -> Vec<f64> {
        self.kinds().into_iter().map(|(_, chance)| chance).collect()
    }

    pub(crate) fn ranks(&self) -> f64 {
        self.chances()[0]
    }

    /// How many others there are, and the chance that the person is like them.
    pub(crate) fn follows(&self) -> Option<(usize, f64)> {
        Some((self.similar.as_ref()?.1, self.chances()[2]))
    }

    /// Of the likelier kind.
    pub(crate) fn weighers(&self) -> &Stratum<Weighers> {
        let chances = self.chances();
        self.similar
            .as_ref()
            .filter(|_| chances[2] > chances[1])
            .map_or(&self.weighers, |own| &own.0)
    }

    pub(crate) fn space(&self) -> &Space {
        &self.contenders.space
    }

    pub(crate) fn hints(&self) -> Vec<Hint> {
        let Stratum { kind, particles } = self.weighers();
        kind.hints(particles, 1.0 - self.ranks())
    }

    /// The chance that they answer wholly at random. The likelihood of that has a closed form.
    pub(crate) fn guesses(&self) -> f64 {
        let (space, Marks { ratings, choices, .. }) = (self.space(), &self.marks);
        let (anyone, weigher) = (&space.prior.anyone, &space.prior.weigher);
        let of_ratings = ratings.liked.len() as f64 * libm::log(space.candidates.len() as f64)
            + ratings.disliked.len() as f64 * std::f64::consts::LN_2;
        let either = |chance: f32| [(true, f64::from(chance)), (false, f64::from(1.0 - chance))];
        let ranks = self.prior_kinds()[0].1;
        let of_rankers = space
            .prior
            .ranker
            .habits
            .map(|(habit, chance)| (habit > 0.0, false, ranks * f64::from(chance)));
        let of_weighers =
            either(weigher.says_toss_up).into_iter().flat_map(|(says_toss_up, first)| {
                either(weigher.says_none).map(|(says_none, second)| {
                    (says_toss_up, says_none, (1.0 - ranks) * first * second)
                })
            });
        let mut total = 0.0;
        for (says_toss_up, says_none, chance) in of_weighers.chain(of_rankers) {
            let guessing = Guessing::new(anyone, says_toss_up, says_none);
            let each =
                choices.iter().map(|own| guessing.chance(own.answer, own.shown.choices().len()));
            let of_choices: f64 = each.map(|chance| libm::log(chance.into())).sum();
            total += chance * libm::exp(of_choices - of_ratings - self.log_evidence());
        }
        let wholly = anyone.lapses.iter().filter(|own| own.0 == 1.0).map(|own| own.1).sum::<f32>();
        (f64::from(wholly) * total).min(1.0)
    }

    /// The marks that were very likely lapses. Where all may be, none stands out.
    pub(crate) fn doubted(&self) -> Vec<Mark> {
        if self.guesses() > self.space().prior.dialogue.doubt[1] {
            return Vec::new();
        }
        let mut doubts: Vec<_> = self.marks.iter().map(|mark| (mark, 0.0)).collect();
        let everyone: Vec<_> = self.everyone().collect();
        let all = everyone
            .par_iter()
            .with_min_len(128)
            .map(|&(kind, who, share)| (kind.chances(who), share));
        for (own, share) in all.collect::<Vec<_>>() {
            for ((_, doubt), chances) in doubts.iter_mut().zip(own) {
                *doubt += share * f64::from(chances.lapsed / chances.total());
            }
        }
        let least = self.space().prior.dialogue.doubt[0];
        doubts.into_iter().filter(|&(_, doubt)| doubt > least).map(|(mark, _)| mark).collect()
    }

    pub(crate) fn leanings(&self, axis: usize) -> [(Leaning, f64); 4] {
        let mut chances = Leaning::ALL.map(|leaning| (leaning, 0.0));
        for (kind, who, share) in self.everyone() {
            let own = kind.leaning(who, axis);
            chances.iter_mut().filter(|each| each.0 == own).for_each(|each| each.1 += share);
        }
        chances
    }

    /// The chance that they take each row of `question`, if they must take one.
    pub(crate) fn takes(&self, question: Question) -> Vec<f64> {
        let (set, mut shares) =
            ([self.space().side_by_side(question)], vec![0.0; question.choices().len()]);
        for (kind, chance) in self.kinds() {
            let everyone: Vec<usize> = (0..kind.weights().len()).collect();
            let mut says = vec![[[0.0; LANES]; ANSWERS]; everyone.len().div_ceil(LANES)];
            kind.predict(&everyone, &set)(0, &mut says);
            for (who, weight) in kind.weights().iter().enumerate() {
                let own = says[who / LANES][..shares.len()]
                    .iter()
                    .map(|lanes| f64::from(lanes[who % LANES]));
                let total: f64 = own.clone().sum();
                shares
                    .iter_mut()
                    .zip(own)
                    .for_each(|(share, own)| *share += chance * weight * own / total);
            }
        }
        shares.into_iter().map(|share| share.min(1.0)).collect()
    }

    /// Each particle of each notable kind, with its share of the whole posterior.
    fn everyone(&self) -> impl Iterator<Item = (&dyn AnyStratum, usize, f64)> {
        self.notable_kinds().into_iter().filter(|own| own.1 > 0.0).flat_map(|(kind, chance)| {
            kind.weights().iter().enumerate().map(move |(who, share)| (kind, who, chance * share))
        })
    }
}
