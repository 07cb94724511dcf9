//! What a kind of person must supply: a [`Model`], its predictions, and its best rows.

use pskyline_algebra::Expression;
use pskyline_constraints::Budget;

use crate::error::ChoiceError;
use crate::feature::Direction;
use crate::field::List;
use crate::marks::{Chances, Marks};
use crate::role::Role;
use crate::sampler::{Model, Population, Run};
use crate::shelf::{Order, Shelf};
use crate::space::Seen;

/// One kind of person, with the marks that it is to explain.
pub(crate) trait Kind: Model + Sized + Send {
    /// The same kind for `marks`, which have the same ratings.
    fn with(&self, marks: &Marks) -> Self;
    /// The cells that a jury may look at, and the fewest and most jurors.
    fn jury(&self) -> [usize; 3];
    /// For each of `people`, the positions of their best rows, unless time runs out.
    fn best_rows(&self, people: &[&Self::Person], budget: &Budget) -> Option<Vec<Vec<u32>>>;
    fn poll<'a>(&'a self, people: &[&'a Self::Person], pairs: &[[Seen; 2]]) -> Poll<'a>;
    /// Given the index of one of `people`, how they order the shelf.
    fn orders<'a>(&'a self, people: Vec<&'a Self::Person>, shelf: &'a Shelf<'_>) -> Orders<'a>;
    /// For each mark, in the order of [`Marks::iter`].
    fn chances(&self, person: &Self::Person) -> Vec<Chances>;
    fn leaning(&self, person: &Self::Person, axis: usize) -> Leaning;
    fn portrait(&self, population: &Population<Self::Person>, sitter: &Sitter<'_>) -> Portrait;
}

/// Given the index of a pair, writes each person's chances of saying "first", and "second".
pub(crate) type Poll<'a> = Box<dyn Fn(usize, &mut [f32], &mut [f32]) + Sync + 'a>;

pub(crate) type Orders<'a> = Box<dyn Fn(usize) -> Order + Sync + 'a>;

/// What someone wants of one attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaning {
    Ignores,
    Towards(Direction),
    /// Some value in between, or some words.
    Picks,
}

/// What is known when a kind is asked for its portrait.
pub(crate) struct Sitter<'a> {
    /// For each attribute, each leaning and its chance under all kinds.
    pub(crate) leanings: Vec<[(Leaning, f64); 4]>,
    /// This kind's jurors, by their indices in its population, each with their best rows.
    pub(crate) jurors: Vec<(usize, &'a List)>,
}

/// The one preference that stands for a population.
pub(crate) struct Portrait {
    pub(crate) priorities: Option<Expression>,
    pub(crate) roles: Vec<Role>,
    pub(crate) balance: f64,
    /// The rows that are worth much more, or less, than their values say; and by how much.
    pub(crate) stand_outs: Vec<(usize, f64)>,
    /// The positions of its best rows.
    pub(crate) best: Vec<u32>,
}

/// The people of one kind who fit the marks. This is [`Kind`] with people named by their indices,
/// so that code which serves all kinds need not know them.
pub(crate) trait People: Send + Sync {
    fn shares(&self) -> &[f64];
    fn log_evidence(&self) -> f64;
    fn jury(&self) -> [usize; 3];
    fn best_rows(&self, who: &[usize], budget: &Budget) -> Option<Vec<Vec<u32>>>;
    fn poll(&self, who: &[usize], pairs: &[[Seen; 2]]) -> Poll<'_>;
    fn orders<'a>(&'a self, who: &[usize], shelf: &'a Shelf<'_>) -> Orders<'a>;
    fn chances(&self, who: usize) -> Vec<Chances>;
    fn leaning(&self, who: usize, axis: usize) -> Leaning;
    fn portrait(&self, sitter: &Sitter<'_>) -> Portrait;
}

pub(crate) struct Posterior<K: Kind> {
    pub(crate) kind: K,
    pub(crate) population: Population<K::Person>,
}

impl<K: Kind> Posterior<K> {
    /// `kind` has ratings alone.
    pub(crate) fn new(kind: K, run: Run<'_>) -> Result<Self, ChoiceError> {
        Ok(Self { population: Population::new(&kind, run)?, kind })
    }

    /// `marks` have one more comparison.
    pub(crate) fn after(
        &self,
        marks: &Marks,
        chance: f64,
        run: Run<'_>,
    ) -> Result<Self, ChoiceError> {
        let (kind, last) = (self.kind.with(marks), marks.comparisons.len() - 1);
        Ok(Self { population: self.population.after(&kind, last, chance, run)?, kind })
    }

    fn people(&self, who: &[usize]) -> Vec<&K::Person> {
        who.iter().map(|&at| &self.population.people[at]).collect()
    }
}

impl<K: Kind> People for Posterior<K> {
    fn shares(&self) -> &[f64] {
        &self.population.shares
    }

    fn log_evidence(&self) -> f64 {
        self.population.log_evidence
    }

    fn jury(&self) -> [usize; 3] {
        self.kind.jury()
    }

    fn best_rows(&self, who: &[usize], budget: &Budget) -> Option<Vec<Vec<u32>>> {
        self.kind.best_rows(&self.people(who), budget)
    }

    fn poll(&self, who: &[usize], pairs: &[[Seen; 2]]) -> Poll<'_> {
        self.kind.poll(&self.people(who), pairs)
    }

    fn orders<'a>(&'a self, who: &[usize], shelf: &'a Shelf<'_>) -> Orders<'a> {
        self.kind.orders(self.people(who), shelf)
    }

    fn chances(&self, who: usize) -> Vec<Chances> {
        self.kind.chances(&self.population.people[who])
    }

    fn leaning(&self, who: usize, axis: usize) -> Leaning {
        self.kind.leaning(&self.population.people[who], axis)
    }

    fn portrait(&self, sitter: &Sitter<'_>) -> Portrait {
        self.kind.portrait(&self.population, sitter)
    }
}

impl Leaning {
    pub(crate) const ALL: [Self; 4] =
        [Self::Ignores, Self::Picks, Self::Towards(Direction::Low), Self::Towards(Direction::High)];
}

impl Sitter<'_> {
    pub(crate) fn chance(&self, axis: usize, leaning: Leaning) -> f64 {
        let found = self.leanings[axis].iter().find(|each| each.0 == leaning);
        found.map_or(0.0, |each| each.1.min(1.0))
    }
}
