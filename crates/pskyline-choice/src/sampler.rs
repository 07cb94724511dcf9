//! Sequential Monte Carlo over the people of one kind. It knows nothing of what they are like.
//!
//! Particles are drawn from the prior and weighted by each mark in turn. Once a few have most of
//! the weight they are resampled, and Metropolis steps under all the marks so far spread the copies
//! out. The mean weight along the way is the evidence, by which the kinds are compared.

use std::fmt::Debug;
use std::sync::Arc;

use pskyline_constraints::Budget;
use rand::prelude::*;
use rayon::prelude::*;

use crate::error::ChoiceError;
use crate::math::{Random, exp, index_at, random_for, systematic};
use crate::prior::Effort;

/// A prior over people, and the likelihood of some marks.
pub(crate) trait Model: Sync {
    type Person: Clone + Send + Sync;
    type Move: Copy + Debug + Sync;
    type Scratch: Default;

    /// How many particles there are, and how many steps each takes after a resampling.
    fn effort(&self) -> (usize, usize);
    fn draw(&self, random: &mut Random) -> Self::Person;
    /// Each move, and how often it is tried. This cannot depend on the person, so if each move is
    /// right by itself, so is their mixture.
    fn moves(&self) -> Vec<(Self::Move, f32)>;
    /// Changes `person`, and returns the logarithm of what the prior and the proposal add to the
    /// Metropolis ratio. `peers` are the particles as they were resampled.
    fn propose(
        &self,
        step: Self::Move,
        person: &mut Self::Person,
        peers: &[Self::Person],
        random: &mut Random,
    ) -> f64;
    /// Whether `step` aims at what the ratings favour and the prior does not. Delayed acceptance would
    /// reject it before the ratings are asked.
    fn needs_one_test(_step: Self::Move) -> bool {
        false
    }
    /// Of the choices from the one with index `from` on.
    fn log_likelihood(
        &self,
        person: &Self::Person,
        from: usize,
        scratch: &mut Self::Scratch,
    ) -> f64;
    /// How many likes and dislikes there are.
    fn rating_count(&self) -> usize;
    /// Of those, tempered: a `coldness` of 1 gives the likelihood, and one near 0 a nearly flat function.
    fn log_likelihood_of_ratings(
        &self,
        person: &Self::Person,
        coldness: f32,
        scratch: &mut Self::Scratch,
    ) -> f64;
}

#[derive(Clone)]
pub(crate) struct Particles<P> {
    pub(crate) states: Arc<Vec<P>>,
    /// They add up to 1.
    pub(crate) weights: Vec<f64>,
    pub(crate) log_evidence: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub(crate) effort: &'a Effort,
    pub(crate) seed: u64,
    pub(crate) budget: &'a Budget,
}

/// Metropolis steps that keep the posterior, with the ratings' likelihood tempered.
pub(crate) struct Walk<'a, M: Model> {
    pub(crate) model: &'a M,
    pub(crate) moves: Vec<(M::Move, f32)>,
    pub(crate) coldness: f32,
    pub(crate) steps: usize,
}

impl<P: Clone + Send + Sync> Particles<P> {
    /// Under a model of ratings alone. One like says much, so they are tempered.
    pub(crate) fn new<M: Model<Person = P>>(model: &M, run: Run<'_>) -> Result<Self, ChoiceError> {
        let ((count, steps), [some, more, most]) = (model.effort(), run.effort.tempering);
        let (stages, count) = match model.rating_count() {
            0 => (0, count),
            ratings => (most.min(some + more * ratings), count * run.effort.surplus_for_ratings),
        };
        let random = &mut random_for(run.seed, []);
        let states = Arc::new((0..count).map(|_| model.draw(random)).collect());
        let mut all = Self { states, weights: vec![1.0 / count as f64; count], log_evidence: 0.0 };
        let coldness = |stage: usize| (stage as f32 / stages as f32).powi(2);
        for stage in 1..=stages {
            let rises = all.each(run.budget, |person, scratch| {
                let mut fit =
                    |stage| model.log_likelihood_of_ratings(person, coldness(stage), scratch);
                fit(stage) - if stage > 1 { fit(stage - 1) } else { 0.0 }
            })?;
            let walk =
                Walk { model, moves: model.moves(), coldness: coldness(stage), steps: steps / 3 };
            all = all.weighted(&rises).resample(count, &walk, random, run.budget)?;
        }
        Ok(all)
    }

    /// Under a model with one more comparison, whose index is `last`. A kind with little `chance`
    /// gets fewer steps.
    pub(crate) fn after<M: Model<Person = P>>(
        &self,
        model: &M,
        last: usize,
        chance: f64,
        run: Run<'_>,
    ) -> Result<Self, ChoiceError> {
        let fits =
            self.each(run.budget, |person, scratch| model.log_likelihood(person, last, scratch))?;
        let next = self.weighted(&fits);
        let (count, steps) = model.effort();
        if next.states.len() == count && next.relative_ess() >= run.effort.resample_below {
            return Ok(next);
        }
        let (earnest, least) = run.effort.unlikely;
        let share = (chance / earnest).sqrt().clamp(least, 1.0);
        let steps = (steps as f64 * share) as usize;
        let walk = Walk { model, moves: model.moves(), coldness: 1.0, steps };
        next.resample(count, &walk, &mut random_for(run.seed, [last]), run.budget)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&P, f64)> + Clone {
        self.states.iter().zip(self.weights.iter().copied())
    }

    fn each<S: Default>(
        &self,
        budget: &Budget,
        judge: impl Fn(&P, &mut S) -> f64 + Sync,
    ) -> Result<Vec<f64>, ChoiceError> {
        let states = self.states.par_iter().with_min_len(128);
        let fit = |scratch: &mut S, person| budget.check().map(|()| judge(person, scratch));
        states.map_init(S::default, fit).collect::<Option<_>>().ok_or(ChoiceError::OutOfTime)
    }

    fn weighted(&self, log_fits: &[f64]) -> Self {
        let best = log_fits.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let weight = |(weight, fit): (&f64, &f64)| weight * libm::exp(fit - best);
        let mut weights: Vec<f64> = self.weights.iter().zip(log_fits).map(weight).collect();
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        let log_evidence = self.log_evidence + best + libm::log(total);
        Self { states: Arc::clone(&self.states), weights, log_evidence }
    }

    fn relative_ess(&self) -> f64 {
        1.0 / self.weights.iter().map(|weight| weight * weight).sum::<f64>()
            / self.weights.len() as f64
    }

    fn resample<M: Model<Person = P>>(
        &self,
        count: usize,
        walk: &Walk<'_, M>,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let picks = systematic(&self.weights, count, random);
        let peers: Vec<P> =
            picks.into_par_iter().with_min_len(128).map(|at| self.states[at].clone()).collect();
        let seed = random.random();
        let moved = |scratch: &mut M::Scratch, (index, person): (usize, &P)| {
            let random = &mut random_for(seed, [index]);
            (!budget.is_spent()).then(|| walk.from(person, &peers, scratch, random))
        };
        let states =
            peers.par_iter().enumerate().with_min_len(16).map_init(M::Scratch::default, moved);
        Ok(Self {
            states: Arc::new(states.collect::<Option<_>>().ok_or(ChoiceError::OutOfTime)?),
            weights: vec![1.0 / count as f64; count],
            log_evidence: self.log_evidence,
        })
    }
}

impl<M: Model> Walk<'_, M> {
    /// Each step has two tests (delayed acceptance), so that the costly ratings are asked last.
    pub(crate) fn from(
        &self,
        start: &M::Person,
        peers: &[M::Person],
        scratch: &mut M::Scratch,
        random: &mut Random,
    ) -> M::Person {
        let Self { model, moves, coldness, steps } = self;
        let accepts = |gain: f64, random: &mut Random| {
            gain >= 0.0 || random.random::<f32>() < exp(gain as f32)
        };
        let total: f32 = moves.iter().map(|(_, often)| often).sum();
        let (mut person, mut next) = (&mut start.clone(), &mut start.clone());
        let mut fit = model.log_likelihood(person, 0, scratch);
        let mut ratings_fit = model.log_likelihood_of_ratings(person, *coldness, scratch);
        for _ in 0..*steps {
            let step = index_at(moves.iter().map(|each| each.1), total * random.random::<f32>());
            next.clone_from(person);
            let prior_gain = model.propose(moves[step].0, next, peers, random);
            if prior_gain == f64::NEG_INFINITY {
                continue;
            }
            let next_fit = model.log_likelihood(next, 0, scratch);
            let gain = prior_gain + next_fit - fit;
            let put_off = if M::needs_one_test(moves[step].0) { gain } else { 0.0 };
            if !accepts(gain - put_off, random) {
                continue;
            }
            let next_ratings_fit = model.log_likelihood_of_ratings(next, *coldness, scratch);
            if accepts(put_off + next_ratings_fit - ratings_fit, random) {
                std::mem::swap(&mut person, &mut next);
                (fit, ratings_fit) = (next_fit, next_ratings_fit);
            }
        }
        person.clone()
    }
}
