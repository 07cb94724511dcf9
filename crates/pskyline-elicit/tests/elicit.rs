//! The paper's algorithm.

mod support;

use pskyline_constraints::NegativeSystem;
use pskyline_elicit::{Elicit, ElicitError};
use pskyline_graph::minimal_extensions;
use pskyline_winnow::{Column, Dataset, winnow};
use rand::prelude::*;
use support::*;

fn cars() -> Dataset<'static> {
    Dataset::new(vec![
        Column::ordered(["ford", "bmw", "kia", "ford", "bmw"].map(Some), &["bmw", "ford", "kia"]),
        Column::low(&[30, 45, 20, 40, 50]),
        Column::high(&[2007, 2008, 2007, 2008, 2006]),
    ])
    .unwrap()
}

#[test]
fn paper_five_cars_with_the_third_liked() {
    let system = NegativeSystem::favoring(&cars(), &[2]).unwrap();
    let (relation, trace) = Elicit::new(&system).run_traced().unwrap();
    assert_eq!(
        relation.display_with(&|a| ["make", "price", "year"][a.index()]),
        "price & make & year"
    );
    assert!(winnow(&cars(), &relation).unwrap().ones().eq([2]));
    insta::assert_snapshot!(trace.iter().map(|step| format!("{step}\n")).collect::<String>(), @r"
    Rule 3: {A2} → {A1} gives (A2 & A1) * A3
    Rule 1: {A2} → {A3} gives A2 & (A1 * A3)
    Rule 3: {A1} → {A3} gives A2 & A1 & A3
    ");
}

#[test]
fn a_beaten_like_or_a_bad_order_is_an_error() {
    let beaten = NegativeSystem::favoring(&cars(), &[4]).unwrap();
    assert_eq!(Elicit::new(&beaten).run(), Err(ElicitError::Unsatisfiable));
    let system = NegativeSystem::favoring(&cars(), &[2]).unwrap();
    let two = system.attributes().iter().take(2);
    assert_eq!(Elicit::new(&system).order(two.clone()).run(), Err(ElicitError::BadOrder));
    assert_eq!(Elicit::new(&system).order(two.cycle().take(3)).run(), Err(ElicitError::BadOrder));
}

#[test]
fn the_result_keeps_the_likes_is_maximal_and_ignores_reductions() {
    for seed in 0..1500 {
        let random = &mut Random::seed_from_u64(seed);
        let dataset = random_table(random, 40, 1 + seed as usize % 10, 2 + seed as u8 % 4);
        let skyline: Vec<_> = dataset.skyline().ones().collect();
        let liked: Vec<_> = skyline.sample(random, 1 + seed as usize % 7).copied().collect();
        let keeps_likes = |relation: &pskyline_algebra::Expression| {
            let beats = |a, b| relation.dominates(dataset.compare(a, b).unwrap());
            liked.iter().all(|&row| (0..dataset.row_count()).all(|other| !beats(other, row)))
        };

        let system = NegativeSystem::favoring(&dataset, &liked).unwrap();
        let relation = Elicit::new(&system).shuffled(seed).run().unwrap();
        assert!(keeps_likes(&relation));
        assert!(minimal_extensions(&relation).all(|step| !keeps_likes(&step.apply())), "{seed}");
        for reduced in [
            NegativeSystem::favoring_in_skyline(&dataset, &liked).unwrap(),
            NegativeSystem::favoring_reduced(&dataset, &liked).unwrap(),
            system.without_redundant(),
        ] {
            assert_eq!(Elicit::new(&reduced).shuffled(seed).run().unwrap(), relation);
        }
    }
}
