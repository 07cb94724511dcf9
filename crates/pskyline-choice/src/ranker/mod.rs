//! People who have a p-expression, and how well they explain the marks.

mod choices;
mod front;
mod lanes;
mod person;
mod rated;

use std::collections::HashMap;
use std::sync::Arc;

use pskyline_constraints::Budget;
use rayon::prelude::*;

use self::choices::Choices;
use self::front::Front;
use self::lanes::Scratch;
use self::person::Move;
pub(crate) use self::person::Ranker;
use self::rated::Rated;
use crate::contenders::List;
use crate::error::ChoiceError;
use crate::kind::{Kind, Leaning, Marginals, Orders, PointEstimate, Predictive};
use crate::marks::{Chances, Marks};
use crate::math::{Random, ln, random_for};
use crate::ordering::RowSet;
use crate::prior::DrawCount;
use crate::role::Role;
use crate::sampler::{Model, Particles};
use crate::space::{ChoiceSet, Space};

pub(crate) struct Rankers {
    space: Arc<Space>,
    front: Arc<Front>,
    rated: Arc<Rated>,
    choices: Choices,
}

impl Rankers {
    pub(crate) fn new(space: &Arc<Space>) -> Self {
        let (marks, random) = (Marks::default(), &mut random_for(0, []));
        let rated = Rated::new(space, &marks.ratings, &[], random, &Budget::unlimited());
        let rated = rated.expect("it has no deadline");
        Self::of(space, &Front::new(space).into(), rated.into(), &marks)
    }

    /// For the ratings of `marks`. `strong` rows are likely to beat others.
    pub(crate) fn rating(
        &self,
        marks: &Marks,
        strong: &[usize],
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let rated = Rated::new(&self.space, &marks.ratings, strong, random, budget);
        Ok(Self::of(&self.space, &self.front, rated.ok_or(ChoiceError::OutOfTime)?.into(), marks))
    }

    fn of(space: &Arc<Space>, front: &Arc<Front>, rated: Arc<Rated>, marks: &Marks) -> Self {
        let choices = Choices::new(space, &marks.choices);
        Self { space: Arc::clone(space), front: Arc::clone(front), rated, choices }
    }
}

impl Model for Rankers {
    type Person = Ranker;
    type Move = Move;
    type Scratch = Scratch;

    fn effort(&self) -> (usize, usize) {
        let (effort, width) = (&self.space.prior.effort, self.space.axes.len());
        let [some, more, most] = effort.ranker_steps;
        // Ratings make each step about three times as dear.
        let most = if self.rated.len() == 0 { most } else { most / 3 };
        (effort.rankers, (some + more * width * (width + 2)).min(most))
    }

    fn draw(&self, random: &mut Random) -> Ranker {
        Ranker::draw(&self.space, random)
    }

    fn moves(&self) -> Vec<(Move, f32)> {
        Ranker::moves(&self.space.axes)
    }

    fn propose(&self, step: Move, person: &mut Ranker, _: &[Ranker], random: &mut Random) -> f64 {
        person.propose(step, &self.space, random)
    }

    fn log_likelihood(&self, person: &Ranker, from: usize, scratch: &mut Scratch) -> f64 {
        self.choices.log_likelihood(person, from, scratch)
    }

    fn rating_count(&self) -> usize {
        self.rated.len()
    }

    fn log_likelihood_of_ratings(
        &self,
        person: &Ranker,
        coldness: f32,
        scratch: &mut Scratch,
    ) -> f64 {
        let mut total = 0.0;
        self.rated.each(person, &self.space.prior, scratch, |own| total += ln(own.total()));
        (coldness * total).into()
    }
}

impl Kind for Rankers {
    fn with(&self, marks: &Marks) -> Self {
        Self::of(&self.space, &self.front, Arc::clone(&self.rated), marks)
    }

    fn draw_count(&self) -> DrawCount {
        self.space.prior.effort.ranker_draws
    }

    fn best_rows(&self, people: &[&Ranker], budget: &Budget) -> Option<Vec<Vec<u32>>> {
        let (mut firsts, mut known) = (Vec::new(), HashMap::new());
        let mut first_alike = |person: &'_ Ranker| {
            let view = |at: usize| {
                (person.views[at].way, person.views[at].level, person.listed(at).to_vec())
            };
            let views: Vec<_> = (0..person.views.len()).map(view).collect();
            *known.entry((person.expression(), views)).or_insert_with(|| {
                firsts.push(person.clone());
                firsts.len() - 1
            })
        };
        let alike: Vec<usize> = people.iter().map(|person| first_alike(person)).collect();
        let best = |person| (!budget.is_spent()).then(|| self.front.best(&self.space, person));
        let best: Vec<_> = firsts.par_iter().map(best).collect::<Option<_>>()?;
        Some(alike.into_iter().map(|at| best[at].clone()).collect())
    }

    fn predict<'a>(&'a self, people: &[&'a Ranker], sets: &[ChoiceSet]) -> Predictive<'a> {
        choices::predict(&self.space, people, sets)
    }

    fn orders<'a>(&'a self, people: Vec<&'a Ranker>, row_set: &'a RowSet<'_>) -> Orders<'a> {
        Box::new(move |who| {
            people[who].order(&self.space, |at, level| {
                people[who].column(
                    &self.space.axes[at],
                    at,
                    level,
                    row_set.values[at].iter().copied(),
                )
            })
        })
    }

    fn chances(&self, person: &Ranker) -> Vec<Chances> {
        let (mut all, scratch) = (Vec::new(), &mut Scratch::default());
        self.rated.each(person, &self.space.prior, scratch, |own| all.push(own));
        self.choices.chances(person, &self.space.prior, scratch, &mut all);
        all
    }

    fn leaning(&self, person: &Ranker, at: usize) -> Leaning {
        match (person.views[at].way, &self.space.axes[at]) {
            (None, _) => Leaning::Ignores,
            (_, axis) if axis.words.is_some() => Leaning::Picks,
            (Some(way), axis) => Leaning::Towards(axis.directions[usize::from(way)]),
        }
    }

    /// The draw whose list agrees best with the others'. Of those with one list, the one with the
    /// fewest bands and listed words is the easiest to read.
    fn point_estimate(
        &self,
        particles: &Particles<Ranker>,
        marginals: &Marginals<'_>,
    ) -> PointEstimate {
        let scored = marginals.draws.par_iter().map(|&(who, list)| {
            let agreement: f32 =
                marginals.draws.iter().map(|(_, other)| list.f_measure(other)).sum();
            let person = &particles.states[who];
            let detail =
                |at: usize| usize::from(person.views[at].level > 0) + person.listed(at).len();
            (agreement, (0..person.views.len()).map(detail).sum::<usize>(), person, list)
        });
        let scored: Vec<(f32, usize, &Ranker, &List)> = scored.collect();
        let central = scored.into_iter().max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        let (.., person, list) = central.expect("the likelier kind has draws");

        let role = |(at, axis): (usize, &crate::space::Axis)| {
            let leaning = self.leaning(person, at);
            let mut role = Role::idle(axis.range, marginals.chance(at, leaning));
            if let Leaning::Towards(direction) = leaning {
                role.direction = Some(direction);
                role.width = axis.widths[usize::from(person.views[at].level)];
            } else if let (Leaning::Picks, Some(words)) = (leaning, &axis.words) {
                let worths = (0..words.len()).map(|word| -(person.rank(at, word) as f64));
                role.words = words.valued(&worths.collect::<Vec<_>>()).0;
            }
            role
        };
        PointEstimate {
            priorities: Some(person.expression()),
            roles: self.space.axes.iter().enumerate().map(role).collect(),
            balance: 0.0,
            stand_outs: Vec::new(),
            best: list.positions.clone(),
        }
    }
}
