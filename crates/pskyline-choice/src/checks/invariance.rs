//! With no likelihood, moves must leave the prior as it is.

use pskyline_elicit::Mark;
use rayon::prelude::*;

use super::{Described, space};
use crate::kind::Kind;
use crate::marks::{Choice, Marks};
use crate::math::{Random, random_for};
use crate::prior::Prior;
use crate::ranker::Rankers;
use crate::sampler::{Model, Walk};
use crate::weigher::Weighers;

const PEOPLE: usize = 4000;
/// Among some thousands of statistics, chance alone passes this once in a hundred seeds.
const MOST_DEVIATIONS: f64 = 4.7;

type Change<'a, K> = &'a (dyn Fn(&K, &<K as Model>::Person) -> Option<<K as Model>::Move> + Sync);

/// A kind's prior and moves, with a flat likelihood. `swap` may put another move in place of each.
struct Flat<'a, K: Model> {
    kind: &'a K,
    swap: Change<'a, K>,
}

impl<K: Model> Model for Flat<'_, K> {
    type Person = K::Person;
    type Move = K::Move;
    type Scratch = ();

    fn effort(&self) -> (usize, usize) {
        self.kind.effort()
    }

    fn draw(&self, random: &mut Random) -> K::Person {
        self.kind.draw(random)
    }

    fn moves(&self) -> Vec<(K::Move, f32)> {
        self.kind.moves()
    }

    fn propose(
        &self,
        step: K::Move,
        person: &mut K::Person,
        peers: &[K::Person],
        random: &mut Random,
    ) -> f64 {
        self.kind.propose((self.swap)(self.kind, person).unwrap_or(step), person, peers, random)
    }

    fn log_likelihood(&self, _: &K::Person, _: usize, (): &mut ()) -> f64 {
        0.0
    }

    fn rating_count(&self) -> usize {
        0
    }

    fn log_likelihood_of_ratings(&self, _: &K::Person, _: f32, (): &mut ()) -> f64 {
        0.0
    }
}

/// The statistics whose mean or mean square the `moves` shift. It panics if they move nobody.
fn shifted<K: Described>(
    model: &Flat<'_, K>,
    moves: Vec<(K::Move, f32)>,
    steps: usize,
) -> Vec<String> {
    let people: Vec<_> = (0..PEOPLE).map(|at| model.draw(&mut random_for(2, [at]))).collect();
    let walk = Walk { model, moves, coldness: 1.0, steps };
    let changes = |(at, person): (usize, &K::Person)| {
        let after = walk.from(person, &people, &mut (), &mut random_for(3, [at]));
        let both = model.kind.statistics(person).into_iter().zip(model.kind.statistics(&after));
        both.flat_map(|((_, old), (_, new))| [new - old, new * new - old * old]).collect::<Vec<_>>()
    };
    let changes: Vec<_> = people.par_iter().enumerate().map(changes).collect();
    assert!(changes.iter().flatten().any(|&change| change != 0.0), "{:?} did nothing", walk.moves);

    let names = model.kind.statistics(&people[0]);
    let is_shifted = |&at: &usize| {
        let sum = |power| changes.iter().map(|all| all[at].powi(power)).sum::<f64>();
        sum(1).abs() > MOST_DEVIATIONS * sum(2).sqrt()
    };
    (0..2 * names.len()).filter(is_shifted).map(|at| names[at / 2].0.clone()).collect()
}

#[track_caller]
fn check(kind: &impl Described) {
    let model = Flat { kind, swap: &|_, _| None };
    for step in kind.moves() {
        assert_eq!(shifted(&model, vec![step], 24), [""; 0], "{step:?}");
    }
    assert_eq!(shifted(&model, kind.moves(), 200), [""; 0], "all moves together");
}

/// With two marked rows, so that those have appeals to move.
fn weighers() -> Weighers {
    let choices = Vec::from_iter(Choice::new(Mark::Prefer(0, 1)));
    Weighers::new(&space(Prior::default())).with(&Marks { choices, ..Marks::default() })
}

#[test]
fn each_move_of_a_ranker_keeps_the_prior() {
    check(&Rankers::new(&space(Prior::default())));
}

#[test]
fn each_move_of_a_weigher_keeps_the_prior() {
    check(&weighers());
}

/// Each move is right, but those who have a rare trait try to redraw it half as often as others.
#[test]
fn moves_that_are_tried_more_often_in_one_state_are_caught() {
    let kind = weighers();
    let named = |name: &str| kind.moves().into_iter().find(|each| format!("{:?}", each.0) == name);
    let [habit, style] = ["Habit", "Style"].map(|name| named(name).unwrap().0);
    let swap = |kind: &Weighers, person: &_| {
        let statistics = kind.statistics_of(person);
        let of = |name: &str| statistics.iter().find(|each| each.0 == name).unwrap().1;
        (of("wants balance") == 0.0).then_some(habit)
    };
    let shifted =
        shifted(&Flat { kind: &kind, swap: &swap }, vec![(habit, 1.0), (style, 1.0)], 200);
    assert!(shifted.contains(&"wants balance".to_owned()), "{shifted:?}");
}
