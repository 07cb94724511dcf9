//! Sequential Monte Carlo: many possible people of one kind, weighed by each mark in turn.
//!
//! Once a few of them have most of the weight they are drawn anew, and Metropolis steps under all
//! the marks so far spread the copies out. The mean weight along the way is the evidence for the
//! kind, by which rankers and weighers are compared.

use std::ops::Range;
use std::sync::Arc;

use pskyline_constraints::Budget;
use rand::prelude::*;
use rayon::prelude::*;

use crate::ChoiceError;
use crate::math::{Random, random_for, systematic};

/// People are drawn anew once their effective number is below this share.
const EFFECTIVE_SHARE: f64 = 0.75;
/// Likes come in by degrees, each of which may leave this share.
const SHARE_PER_DEGREE: f64 = 0.4;
const MOST_DEGREES: usize = 24;

/// A kind of person, with the marks to be explained.
pub(crate) trait Kind: Sync {
    type Person: Clone + Send + Sync;
    type Scratch: Default;

    /// How many people stand for the kind, and how many steps each takes at a time.
    fn effort(&self) -> (usize, usize);
    fn draw(&self, random: &mut Random) -> Self::Person;
    /// Changes `person` a little, and returns the logarithm of what the prior and the proposal
    /// add to the Metropolis ratio.
    fn vary(&self, person: &mut Self::Person, peers: &[Self::Person], random: &mut Random) -> f64;
    /// The log likelihood of some of the comparisons.
    fn explain(
        &self,
        person: &Self::Person,
        which: Range<usize>,
        scratch: &mut Self::Scratch,
    ) -> f64;
    /// The log likelihood of the likes and dislikes.
    fn explain_ratings(&self, person: &Self::Person, scratch: &mut Self::Scratch) -> f64;
}

#[derive(Clone)]
pub(crate) struct Population<P> {
    pub(crate) people: Arc<Vec<P>>,
    /// They add up to 1.
    pub(crate) shares: Vec<f64>,
    pub(crate) log_evidence: f64,
}

/// What a walk is to agree with.
#[derive(Clone, Copy)]
struct Target {
    comparisons: usize,
    ratings_power: f64,
    steps: usize,
}

impl<P: Clone + Send + Sync> Population<P> {
    /// After the likes and dislikes, and before any comparison.
    pub(crate) fn new<K: Kind<Person = P>>(
        kind: &K,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let (count, steps) = kind.effort();
        let random = &mut random_for(seed, []);
        let people = Arc::new((0..count).map(|_| kind.draw(random)).collect());
        let mut all = Self { people, shares: vec![1.0 / count as f64; count], log_evidence: 0.0 };
        let mut power = 0.0;
        for degree in 1..=MOST_DEGREES {
            let fits = all.each(|person, scratch| kind.explain_ratings(person, scratch));
            if fits.iter().all(|&fit| fit == 0.0) {
                break;
            }
            let mut rise = 1.0 - power;
            while degree < MOST_DEGREES
                && all.weighed(&fits, rise).effective_share() < SHARE_PER_DEGREE
            {
                rise *= 0.8;
            }
            let is_last = rise == 1.0 - power;
            power = if is_last { 1.0 } else { power + rise };
            let target = Target { comparisons: 0, ratings_power: power, steps: steps / 2 };
            all = all.weighed(&fits, rise).renewed(kind, target, random, budget)?;
            if is_last {
                break;
            }
        }
        Ok(all)
    }

    /// After one more comparison. A kind that is `unlikely` gets less effort.
    pub(crate) fn after<K: Kind<Person = P>>(
        &self,
        kind: &K,
        comparison: usize,
        unlikely: bool,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let fits =
            self.each(|person, scratch| kind.explain(person, comparison..comparison + 1, scratch));
        let next = self.weighed(&fits, 1.0);
        if next.effective_share() >= EFFECTIVE_SHARE {
            return Ok(next);
        }
        let steps = kind.effort().1 / if unlikely { 4 } else { 1 };
        let target = Target { comparisons: comparison + 1, ratings_power: 1.0, steps };
        next.renewed(kind, target, &mut random_for(seed, [comparison]), budget)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&P, f64)> {
        self.people.iter().zip(self.shares.iter().copied())
    }

    pub(crate) fn sample(&self, count: usize, random: &mut Random) -> Vec<&P> {
        systematic(&self.shares, count, random).into_iter().map(|at| &self.people[at]).collect()
    }

    fn each<S: Default>(&self, judge: impl Fn(&P, &mut S) -> f64) -> Vec<f64> {
        let mut scratch = S::default();
        self.people.iter().map(|person| judge(person, &mut scratch)).collect()
    }

    fn weighed(&self, log_fits: &[f64], power: f64) -> Self {
        let best = log_fits.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let weight = |(share, fit): (&f64, &f64)| share * libm::exp(power * (fit - best));
        let mut shares: Vec<f64> = self.shares.iter().zip(log_fits).map(weight).collect();
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
        let log_evidence = self.log_evidence + power * best + libm::log(total);
        Self { people: Arc::clone(&self.people), shares, log_evidence }
    }

    fn effective_share(&self) -> f64 {
        1.0 / self.shares.iter().map(|share| share * share).sum::<f64>() / self.shares.len() as f64
    }

    fn renewed<K: Kind<Person = P>>(
        &self,
        kind: &K,
        target: Target,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let count = self.people.len();
        let peers: Vec<P> = self.sample(count, random).into_iter().cloned().collect();
        let seed = random.random();
        let walk = |scratch: &mut K::Scratch, (index, person): (usize, &P)| {
            let random = &mut random_for(seed, [index]);
            (!budget.is_spent())
                .then(|| walk(kind, person.clone(), &peers, target, scratch, random))
        };
        let people =
            peers.par_iter().enumerate().with_min_len(16).map_init(K::Scratch::default, walk);
        Ok(Self {
            people: Arc::new(people.collect::<Option<_>>().ok_or(ChoiceError::OutOfTime)?),
            shares: vec![1.0 / count as f64; count],
            log_evidence: self.log_evidence,
        })
    }
}

/// Metropolis steps with two tests each, so that the costly likes are asked last.
fn walk<K: Kind>(
    kind: &K,
    mut person: K::Person,
    peers: &[K::Person],
    Target { comparisons, ratings_power, steps }: Target,
    scratch: &mut K::Scratch,
    random: &mut Random,
) -> K::Person {
    let accepts = |gain: f64, random: &mut Random| {
        gain >= 0.0 || random.random::<f32>() < crate::math::exp(gain as f32)
    };
    let mut fit = kind.explain(&person, 0..comparisons, scratch);
    let mut ratings_fit = kind.explain_ratings(&person, scratch);
    for _ in 0..steps {
        let mut next = person.clone();
        let prior_gain = kind.vary(&mut next, peers, random);
        if prior_gain == f64::NEG_INFINITY {
            continue;
        }
        let next_fit = kind.explain(&next, 0..comparisons, scratch);
        if !accepts(prior_gain + next_fit - fit, random) {
            continue;
        }
        let next_ratings_fit = kind.explain_ratings(&next, scratch);
        if accepts(ratings_power * (next_ratings_fit - ratings_fit), random) {
            (person, fit, ratings_fit) = (next, next_fit, next_ratings_fit);
        }
    }
    person
}
