//! People who have a p-expression, and how well they explain the marks.

mod front;
mod lanes;
mod person;
mod rated;

use std::collections::HashMap;
use std::sync::Arc;

use pskyline_constraints::Budget;
use rayon::prelude::*;

use self::front::Front;
use self::lanes::{Lanes, Stack, verdict};
use self::person::Move;
pub(crate) use self::person::Ranker;
use self::rated::Rated;
use crate::field::List;
use crate::kind::{Kind, Leaning, Orders, Poll, Portrait, Sitter};
use crate::marks::{Answers, Chances, Comparison, Marks, at_random};
use crate::math::{Random, ln, random_for};
use crate::prior::Prior;
use crate::role::Role;
use crate::sampler::{Model, Population};
use crate::shelf::Shelf;
use crate::space::{Seen, Space};

/// The first of each two lanes.
const FORWARD: u64 = u64::MAX / 3;

pub(crate) struct Rankers {
    space: Arc<Space>,
    front: Arc<Front>,
    rated: Arc<Rated>,
    comparisons: Vec<Comparison>,
    lanes: Lanes<1>,
    /// The forward lanes of the comparisons whose answer was "neither".
    even: Vec<u64>,
    /// By habit, slip rate, verdict and answer.
    log_chances: Vec<Vec<[[f64; 3]; 3]>>,
}

#[derive(Default)]
pub(crate) struct Scratch {
    narrow: Stack<1>,
    wide: Stack<{ rated::GROUP }>,
    won: Vec<u64>,
}

impl Rankers {
    pub(crate) fn new(space: &Arc<Space>) -> Self {
        let (marks, random) = (Marks::default(), &mut random_for(0, []));
        let rated = Rated::new(space, &marks.ratings, &[], random);
        Self::of(space, &Front::new(space).into(), rated.into(), &marks)
    }

    /// For the ratings of `marks`. `strong` rows are likely to beat others.
    pub(crate) fn rating(&self, marks: &Marks, strong: &[usize], random: &mut Random) -> Self {
        let rated = Rated::new(&self.space, &marks.ratings, strong, random);
        Self::of(&self.space, &self.front, rated.into(), marks)
    }

    fn of(space: &Arc<Space>, front: &Arc<Front>, rated: Arc<Rated>, marks: &Marks) -> Self {
        let Marks { comparisons, .. } = marks;
        let word = |run: &[Comparison]| {
            run.iter().rfold(0, |word, comparison| word << 2 | u64::from(comparison.is_even))
        };
        let logs = |habit, rate| {
            manner(&space.prior, habit, rate)
                .map(|all| all.map(|own| libm::log(own.total().into())))
        };
        let of_habit =
            |habit| (0..space.prior.anyone.slips.len()).map(|rate| logs(habit, rate)).collect();
        let pairs: Vec<_> = comparisons.iter().map(|each| space.side_by_side(each.rows)).collect();
        Self {
            space: Arc::clone(space),
            front: Arc::clone(front),
            rated,
            comparisons: comparisons.clone(),
            lanes: Lanes::both_ways(&space.axes, &pairs),
            even: comparisons.chunks(32).map(word).collect(),
            log_chances: (0..space.prior.ranker.habits.len()).map(of_habit).collect(),
        }
    }
}

/// By [`verdict`], the chances of each answer.
fn manner(prior: &Prior, habit: usize, slip_rate: usize) -> [[Chances; 3]; 3] {
    let (neither, slips) = (prior.ranker.habits[habit].0, prior.anyone.slips[slip_rate].0);
    let open = [(1.0 - neither) / 2.0, (1.0 - neither) / 2.0, neither];
    let at_random = at_random(&prior.anyone, neither > 0.0);
    let says = |meant: Answers| [0, 1, 2].map(|at| Chances::new(meant[at], at_random[at], slips));
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], open].map(says)
}

impl Model for Rankers {
    type Person = Ranker;
    type Move = Move;
    type Scratch = Scratch;

    fn effort(&self) -> (usize, usize) {
        let (effort, width) = (&self.space.prior.effort, self.space.axes.len());
        let [some, more, most] = effort.ranker_steps;
        let steps = (some + more * width * (width + 2)).min(most);
        // Ratings make each step about three times as dear.
        (effort.rankers, if self.rated.is_empty() { steps } else { steps / 3 })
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
        let (logs, mut total) = (&self.log_chances[person.habit][person.slip_rate], 0.0);
        for word in from / 32..self.even.len() {
            let since =
                |pair: usize| FORWARD.unbounded_shl(2 * pair.saturating_sub(32 * word) as u32);
            let wanted = since(from) & !since(self.comparisons.len());
            let [won] = self.lanes.group(person, word, &mut scratch.narrow);
            for (verdict, logs) in [won, won >> 1, !(won | won >> 1)].into_iter().zip(logs) {
                let count = |answered: u64| f64::from((verdict & wanted & answered).count_ones());
                total += count(!self.even[word]) * logs[0] + count(self.even[word]) * logs[2];
            }
        }
        total
    }

    fn log_likelihood_of_ratings(&self, person: &Ranker, scratch: &mut Scratch) -> f64 {
        let (mut total, Scratch { wide, won, .. }) = (0.0, scratch);
        self.rated.each(person, &self.space.prior, (wide, won), |own| total += ln(own.total()));
        total.into()
    }
}

impl Kind for Rankers {
    fn with(&self, marks: &Marks) -> Self {
        Self::of(&self.space, &self.front, Arc::clone(&self.rated), marks)
    }

    fn jury(&self) -> [usize; 3] {
        self.space.prior.effort.ranker_jury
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

    fn poll<'a>(&'a self, people: &[&'a Ranker], pairs: &[[Seen; 2]]) -> Poll<'a> {
        let lanes = Lanes::<4>::both_ways(&self.space.axes, pairs);
        let judge = |stack: &mut Stack<4>, person: &&Ranker| {
            let mut won = Vec::new();
            lanes.judge(person, stack, &mut won);
            let manner = manner(&self.space.prior, person.habit, person.slip_rate);
            (won, manner.map(|all| all.map(Chances::total)))
        };
        let all: Vec<_> = people.par_iter().map_init(Stack::default, judge).collect();
        Box::new(move |pair, firsts, seconds| {
            for ((won, says), (first, second)) in all.iter().zip(firsts.iter_mut().zip(seconds)) {
                [*first, *second, _] = says[verdict(won, pair)];
            }
        })
    }

    fn orders<'a>(&'a self, people: Vec<&'a Ranker>, shelf: &'a Shelf<'_>) -> Orders<'a> {
        Box::new(move |who| {
            people[who].order(&self.space, |at, level| {
                people[who].column(
                    &self.space.axes[at],
                    at,
                    level,
                    shelf.values[at].iter().copied(),
                )
            })
        })
    }

    fn chances(&self, person: &Ranker) -> Vec<Chances> {
        let (mut all, Scratch { narrow, wide, won }) = (Vec::new(), &mut Scratch::default());
        self.rated.each(person, &self.space.prior, (wide, won), |own| all.push(own));
        self.lanes.judge(person, narrow, won);
        let manner = manner(&self.space.prior, person.habit, person.slip_rate);
        let comparisons = self.comparisons.iter().enumerate();
        all.extend(comparisons.map(|(pair, each)| manner[verdict(won, pair)][each.answer()]));
        all
    }

    fn leaning(&self, person: &Ranker, at: usize) -> Leaning {
        match (person.views[at].way, &self.space.axes[at]) {
            (None, _) => Leaning::Ignores,
            (_, axis) if axis.words.is_some() => Leaning::Picks,
            (Some(way), axis) => Leaning::Towards(axis.directions[usize::from(way)]),
        }
    }

    /// The juror whose list agrees best with the others'. Of those with one list, the one with the
    /// fewest bands and listed words is the easiest to read.
    fn portrait(&self, population: &Population<Ranker>, sitter: &Sitter<'_>) -> Portrait {
        let scored = sitter.jurors.par_iter().map(|&(who, list)| {
            let agreement: f32 = sitter.jurors.iter().map(|(_, other)| list.f_measure(other)).sum();
            let person = &population.people[who];
            let detail =
                |at: usize| usize::from(person.views[at].level > 0) + person.listed(at).len();
            (agreement, (0..person.views.len()).map(detail).sum::<usize>(), person, list)
        });
        let scored: Vec<(f32, usize, &Ranker, &List)> = scored.collect();
        let central = scored.into_iter().max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        let (.., person, list) = central.expect("the likelier kind has jurors");

        let role = |(at, axis): (usize, &crate::space::Axis)| {
            let leaning = self.leaning(person, at);
            let mut role = Role::idle(axis.range, sitter.chance(at, leaning));
            if let Leaning::Towards(direction) = leaning {
                role.direction = Some(direction);
                role.width = axis.widths[usize::from(person.views[at].level)];
            } else if let (Leaning::Picks, Some(words)) = (leaning, &axis.words) {
                let worths = (0..words.len()).map(|word| -(person.rank(at, word) as f64));
                role.words = words.valued(&worths.collect::<Vec<_>>()).0;
            }
            role
        };
        Portrait {
            priorities: Some(person.expression()),
            roles: self.space.axes.iter().enumerate().map(role).collect(),
            balance: 0.0,
            stand_outs: Vec::new(),
            best: list.positions.clone(),
        }
    }
}
