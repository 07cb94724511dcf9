//! Each kind's fast search for best rows, against its own answers about all pairs.

use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::Mark;
use rand::prelude::*;

use crate::contenders::Contenders;
use crate::feature::Feature;
use crate::kind::Kind;
use crate::marks::{ANSWERS, Choice, Marks};
use crate::math::{LANES, random_for};
use crate::prior::Prior;
use crate::ranker::Rankers;
use crate::sampler::Model;
use crate::space::{Seen, Space};
use crate::weigher::Weighers;

/// With ties, twins, blanks and rare words.
pub(crate) fn awkward(rows: usize) -> Arc<Space> {
    let random = &mut random_for(5, []);
    let mut column = || {
        let cell = |_| Some(f64::from(random.random_range(0..9))).filter(|&own| own > 0.0);
        (0..rows).map(cell).collect::<Vec<_>>()
    };
    let floats = |cells: Vec<Option<f64>>| {
        Vec::from_iter(cells.into_iter().map(|own| own.unwrap_or(f64::NAN)))
    };
    let word = |(row, own): (usize, Option<f64>)| {
        own.map(|own| if own == 8.0 { format!("r{row}") } else { own.to_string() })
    };
    let words = Feature::words(column().into_iter().enumerate().map(word));
    let features = [
        Feature::low(floats(column())),
        Feature::high(floats(column())),
        Feature::open(floats(column())),
        // Many different values, so that the tree of candidates is deep, and one that is absurd.
        Feature::open(Vec::from_iter(
            (0..rows).map(|row| if row == 3 { -1e9 } else { (row * 37 % 1009) as f64 }),
        )),
        words,
    ];
    Arc::new(Space::new(&features, &[], Prior::default()).unwrap())
}

#[test]
fn a_rankers_best_rows_are_those_that_they_say_no_row_beats() {
    let space = awkward(120);
    let (kind, rows) = (Rankers::new(&space), space.row_count());
    let pairs = space.candidates.iter().flat_map(|&row| {
        (0..rows).map(move |rival| [rival, row].map(Seen::listed).into_iter().collect())
    });
    let pairs: Vec<_> = pairs.collect();
    let mut guessers = 0;
    for seed in 0..60 {
        let person = kind.draw(&mut random_for(seed, []));
        let predict = kind.predict(&[&person], &pairs);
        let beats = |pair: usize| {
            let mut says = [[[0.0; LANES]; ANSWERS]];
            predict(pair, &mut says);
            says[0][0][0] > says[0][1][0]
        };
        // One who answers wholly at random shows nothing of their order.
        if !(0..pairs.len()).any(beats) {
            guessers += 1;
            continue;
        }
        let unbeaten =
            (0..space.candidates.len()).filter(|at| !(at * rows..(at + 1) * rows).any(beats));
        let best = kind.best_rows(&[&person], &Budget::unlimited()).unwrap().remove(0);
        assert!(best.into_iter().map(|at| at as usize).eq(unbeaten), "{seed}");
    }
    assert!(guessers < 4);
}

#[test]
fn a_weighers_best_rows_are_those_of_the_greatest_utility() {
    for rows in [14, 1500, 20_000] {
        let space = awkward(rows);
        let choices = (0..6).filter_map(|row| Choice::new(Mark::Prefer(row, row + 6)));
        let marks = Marks { choices: choices.collect(), ..Marks::default() };
        let (kind, contenders) =
            (Weighers::new(&space).with(&marks), Contenders::new(&space, &marks));
        let all: Vec<usize> = (0..contenders.len() as u32).map(|at| contenders.row(at)).collect();
        for seed in 0..200 {
            let person = kind.draw(&mut random_for(seed, []));
            let best = kind.best_rows(&[&person], &Budget::unlimited()).unwrap().remove(0);
            assert_eq!(best, kind.plain_favourites(&person, &all), "{rows} {seed}");
        }
    }
}
