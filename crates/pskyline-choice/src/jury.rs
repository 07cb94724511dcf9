//! A sample of the belief, each with their exact best rows.

use std::collections::HashMap;

use pskyline_algebra::Expression;
use pskyline_constraints::Budget;
use pskyline_winnow::FixedBitSet;
use rayon::prelude::*;

use crate::ChoiceError;
use crate::belief::Belief;
use crate::math::Random;
use crate::ranker::{Front, Ranker, View};
use crate::space::Space;
use crate::weigher::{Weigher, favourites};

/// For each kind: how many cells its jurors may look at in all, and the fewest and most jurors.
const WEIGHERS: (usize, usize, usize) = (400_000_000, 48, 768);
const RANKERS: (usize, usize, usize) = (2_500_000, 16, 320);
/// A kind with less of a chance has no jurors.
const NEGLIGIBLE: f64 = 0.002;

pub(crate) struct Jury {
    pub(crate) rankers: Vec<Juror<Ranker>>,
    pub(crate) weighers: Vec<Juror<Weigher>>,
    /// The distinct lists of best rows.
    pub(crate) lists: Vec<List>,
    /// The F-measure between each two lists.
    pub(crate) agreement: Vec<Vec<f32>>,
}

pub(crate) struct Juror<P> {
    pub(crate) person: P,
    /// The shares of all jurors add up to 1.
    pub(crate) share: f64,
    pub(crate) list: usize,
}

pub(crate) struct List {
    /// Positions among the candidates, in ascending order.
    pub(crate) positions: Vec<u32>,
    /// The same, if they are many.
    set: Option<FixedBitSet>,
    pub(crate) share: f64,
}

impl Jury {
    pub(crate) fn new(
        space: &Space,
        front: &Front,
        belief: &Belief,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let ranks = match belief.ranks() {
            ..NEGLIGIBLE => 0.0,
            chance if chance > 1.0 - NEGLIGIBLE => 1.0,
            chance => chance,
        };
        let count = |(work, fewest, most): (usize, usize, usize), chance: f64| {
            let affordable = (work / (space.candidates.len() * space.axes.len())).max(fewest);
            affordable.min((most as f64 * chance).ceil() as usize)
        };
        let rankers = belief.rankers.sample(count(RANKERS, ranks), random);
        let weighers = belief.weighers.sample(count(WEIGHERS, 1.0 - ranks), random);

        let mut tastes: Vec<(Expression, &[View])> = Vec::new();
        let taste_of: Vec<usize> = (rankers.iter())
            .map(|person| index_in(&mut tastes, (person.expression(), &person.views[..])))
            .collect();
        let best = |(expression, views): &(Expression, &[View])| {
            (!budget.is_spent()).then(|| front.best(space, expression, views))
        };
        let best: Option<Vec<_>> = tastes.par_iter().map(best).collect();
        let top = |people: &[&Weigher]| (!budget.is_spent()).then(|| favourites(space, people));
        let top: Option<Vec<_>> = weighers.par_chunks(48).map(top).collect();
        let (best, top) = best.zip(top).ok_or(ChoiceError::OutOfTime)?;

        let mut lists = Lists::default();
        let rankers = lists.seat(&rankers, taste_of.iter().map(|&at| &best[at]), ranks);
        let weighers = lists.seat(&weighers, top.iter().flatten(), 1.0 - ranks);
        let lists = lists.all;
        let row = |own: &List| lists.iter().map(|other| own.f_measure(other)).collect();
        Ok(Self { rankers, weighers, agreement: lists.par_iter().map(row).collect(), lists })
    }

    /// Each candidate that is among someone's best, in ascending order, with their share.
    pub(crate) fn chances(&self, candidates: usize) -> Vec<(u32, f64)> {
        let mut chances = vec![0.0; candidates];
        for List { positions, share, .. } in &self.lists {
            positions.iter().for_each(|&position| chances[position as usize] += share);
        }
        let possible = (0..).zip(chances).filter(|&(_, chance)| chance > 0.0);
        possible.map(|(position, chance): (u32, f64)| (position, chance.min(1.0))).collect()
    }

    /// The ranker whose list agrees best with those of the other rankers.
    pub(crate) fn central_ranker(&self) -> Option<&Juror<Ranker>> {
        let agreement = |own: &Juror<Ranker>| {
            let with_all = self.rankers.iter().map(|other| self.agreement[own.list][other.list]);
            // Of those with one list, the one with the fewest bands is the easiest to read.
            let bands = own.person.views.iter().filter(|view| view.level > 0).count();
            with_all.sum::<f32>() - 1e-3 * bands as f32
        };
        let scored = self.rankers.iter().map(|juror| (agreement(juror), juror));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, juror)| juror)
    }

    /// The share of the jurors who find one of their best rows in `list`.
    pub(crate) fn covered_by(&self, list: &List) -> f64 {
        let covered = self.lists.iter().filter(|own| own.common(list) > 0);
        covered.fold(0.0, |sum, own| sum + own.share).min(1.0)
    }

    pub(crate) fn expected_f(&self, list: &List) -> f64 {
        self.lists
            .iter()
            .map(|own| own.share * f64::from(own.f_measure(list)))
            .sum::<f64>()
            .min(1.0)
    }
}

#[derive(Default)]
struct Lists<'a> {
    all: Vec<List>,
    known: HashMap<&'a [u32], usize>,
}

impl<'a> Lists<'a> {
    fn seat<P: Clone>(
        &mut self,
        people: &[&P],
        lists: impl Iterator<Item = &'a Vec<u32>>,
        chance: f64,
    ) -> Vec<Juror<P>> {
        let share = chance / people.len() as f64;
        let seat = |(&person, positions): (&&P, &'a Vec<u32>)| {
            let list = *self.known.entry(positions).or_insert(self.all.len());
            if list == self.all.len() {
                self.all.push(List::new(positions.clone()));
            }
            self.all[list].share += share;
            Juror { person: person.clone(), share, list }
        };
        people.iter().zip(lists).map(seat).collect()
    }
}

impl List {
    pub(crate) fn new(mut positions: Vec<u32>) -> Self {
        positions.sort_unstable();
        positions.dedup();
        let set = (positions.len() > 8).then(|| positions.iter().map(|&at| at as usize).collect());
        Self { positions, set, share: 0.0 }
    }

    pub(crate) fn contains(&self, position: u32) -> bool {
        self.set
            .as_ref()
            .map_or_else(|| self.positions.contains(&position), |set| set[position as usize])
    }

    pub(crate) fn common(&self, other: &Self) -> usize {
        match (&self.set, &other.set) {
            (Some(own), Some(other)) => own.intersection_count(other),
            (Some(_), None) => other.common(self),
            _ => self.positions.iter().filter(|&&position| other.contains(position)).count(),
        }
    }

    pub(crate) fn f_measure(&self, other: &Self) -> f32 {
        (2 * self.common(other)) as f32 / (self.positions.len() + other.positions.len()) as f32
    }
}

fn index_in<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|each| *each == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}
