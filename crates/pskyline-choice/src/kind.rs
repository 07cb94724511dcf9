//! What a kind of person must supply: a [`Model`], its predictions, and its best rows.

use pskyline_algebra::Expression;
use pskyline_constraints::Budget;

use crate::contenders::List;
use crate::error::ChoiceError;
use crate::feature::Direction;
use crate::marks::{ANSWERS, Chances, Marks};
use crate::math::Lanes;
use crate::ordering::{Order, RowSet};
use crate::prior::DrawCount;
use crate::role::Role;
use crate::sampler::{Model, Particles, Run};
use crate::space::ChoiceSet;

/// One kind of person, with the marks that it is to explain.
pub(crate) trait Kind: Model + Sized + Send {
    /// The same kind for `marks`, which have the same ratings.
    fn with(&self, marks: &Marks) -> Self;
    fn draw_count(&self) -> DrawCount;
    /// For each of `people`, the positions of their best rows, unless time runs out.
    fn best_rows(&self, people: &[&Self::Person], budget: &Budget) -> Option<Vec<Vec<u32>>>;
    fn predict<'a>(&'a self, people: &[&'a Self::Person], sets: &[ChoiceSet]) -> Predictive<'a>;
    /// Given the index of one of `people`, how they order the rows.
    fn orders<'a>(&'a self, people: Vec<&'a Self::Person>, row_set: &'a RowSet<'_>) -> Orders<'a>;
    /// For each mark, in the order of [`Marks::iter`].
    fn chances(&self, person: &Self::Person) -> Vec<Chances>;
    fn leaning(&self, person: &Self::Person, axis: usize) -> Leaning;
    fn point_estimate(
        &self,
        particles: &Particles<Self::Person>,
        marginals: &Marginals<'_>,
    ) -> PointEstimate;
}

/// Given the index of a choice set, writes the chance of each answer that it has, a lane for each person.
pub(crate) type Predictive<'a> = Box<dyn Fn(usize, &mut [[Lanes; ANSWERS]]) + Sync + 'a>;

pub(crate) type Orders<'a> = Box<dyn Fn(usize) -> Order + Sync + 'a>;

/// What someone wants of one attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaning {
    Ignores,
    Towards(Direction),
    /// Some value in between, or some words.
    Picks,
}

/// What is known when a kind is asked for its point estimate.
pub(crate) struct Marginals<'a> {
    /// For each attribute, each leaning and its chance under all kinds.
    pub(crate) leanings: Vec<[(Leaning, f64); 4]>,
    /// This kind's draws, by the indices of their particles, each with their best rows.
    pub(crate) draws: Vec<(usize, &'a List)>,
}

/// The one preference that stands for all the particles of a kind.
pub(crate) struct PointEstimate {
    pub(crate) priorities: Option<Expression>,
    pub(crate) roles: Vec<Role>,
    pub(crate) balance: f64,
    /// The rows that are worth much more, or less, than their values say; and by how much.
    pub(crate) stand_outs: Vec<(usize, f64)>,
    /// The positions of its best rows.
    pub(crate) best: Vec<u32>,
}

/// A [`Stratum`] of any kind, with particles named by their indices.
pub(crate) trait AnyStratum: Send + Sync {
    fn weights(&self) -> &[f64];
    fn log_evidence(&self) -> f64;
    fn draw_count(&self) -> DrawCount;
    fn best_rows(&self, who: &[usize], budget: &Budget) -> Option<Vec<Vec<u32>>>;
    fn predict(&self, who: &[usize], sets: &[ChoiceSet]) -> Predictive<'_>;
    fn orders<'a>(&'a self, who: &[usize], row_set: &'a RowSet<'_>) -> Orders<'a>;
    fn chances(&self, who: usize) -> Vec<Chances>;
    fn leaning(&self, who: usize, axis: usize) -> Leaning;
    fn point_estimate(&self, marginals: &Marginals<'_>) -> PointEstimate;
}

/// The posterior, given that the person is of one kind.
pub(crate) struct Stratum<K: Kind> {
    pub(crate) kind: K,
    pub(crate) particles: Particles<K::Person>,
}

impl<K: Kind> Stratum<K> {
    /// `kind` has ratings alone.
    pub(crate) fn new(kind: K, run: Run<'_>) -> Result<Self, ChoiceError> {
        Ok(Self { particles: Particles::new(&kind, run)?, kind })
    }

    /// `marks` have one more choice.
    pub(crate) fn after(
        &self,
        marks: &Marks,
        chance: f64,
        run: Run<'_>,
    ) -> Result<Self, ChoiceError> {
        let (kind, last) = (self.kind.with(marks), marks.choices.len() - 1);
        Ok(Self { particles: self.particles.after(&kind, last, chance, run)?, kind })
    }

    fn people(&self, who: &[usize]) -> Vec<&K::Person> {
        who.iter().map(|&at| &self.particles.states[at]).collect()
    }
}

impl<K: Kind> AnyStratum for Stratum<K> {
    fn weights(&self) -> &[f64] {
        &self.particles.weights
    }

    fn log_evidence(&self) -> f64 {
        self.particles.log_evidence
    }

    fn draw_count(&self) -> DrawCount {
        self.kind.draw_count()
    }

    fn best_rows(&self, who: &[usize], budget: &Budget) -> Option<Vec<Vec<u32>>> {
        self.kind.best_rows(&self.people(who), budget)
    }

    fn predict(&self, who: &[usize], sets: &[ChoiceSet]) -> Predictive<'_> {
        self.kind.predict(&self.people(who), sets)
    }

    fn orders<'a>(&'a self, who: &[usize], row_set: &'a RowSet<'_>) -> Orders<'a> {
        self.kind.orders(self.people(who), row_set)
    }

    fn chances(&self, who: usize) -> Vec<Chances> {
        self.kind.chances(&self.particles.states[who])
    }

    fn leaning(&self, who: usize, axis: usize) -> Leaning {
        self.kind.leaning(&self.particles.states[who], axis)
    }

    fn point_estimate(&self, marginals: &Marginals<'_>) -> PointEstimate {
        self.kind.point_estimate(&self.particles, marginals)
    }
}

impl Leaning {
    pub(crate) const ALL: [Self; 4] =
        [Self::Ignores, Self::Picks, Self::Towards(Direction::Low), Self::Towards(Direction::High)];
}

impl Marginals<'_> {
    pub(crate) fn chance(&self, axis: usize, leaning: Leaning) -> f64 {
        let found = self.leanings[axis].iter().find(|each| each.0 == leaning);
        found.map_or(0.0, |each| each.1.min(1.0))
    }
}
