//! The paper's examples of constraints, and the reductions against their definitions.

mod support;

use std::collections::BTreeSet;

use pskyline_algebra::{AttributeSet, Comparison, Expression};
use pskyline_constraints::*;
use pskyline_graph::{PGraph, all_relations};
use pskyline_winnow::{Column, Dataset};
use rand::prelude::*;
use support::*;

/// Make, price and year.
fn cars() -> Dataset<'static> {
    let columns = [[1, 2, 0, 1, 2], [-30, -45, -20, -40, -50], [2007, 2008, 2007, 2008, 2006]];
    Dataset::new(columns.map(|values| Column::high(values.to_vec())).into()).unwrap()
}

fn tree(text: &str) -> Expression {
    text.parse().unwrap()
}

fn m_favoring_example() -> NegativeSystem {
    let columns = [[0, 1, -1, 1], [0, 0, 1, 0], [0, -1, -1, 1], [0, 0, 0, -1]];
    NegativeSystem::favoring(
        &Dataset::new(columns.iter().map(Column::high).collect()).unwrap(),
        &[0],
    )
    .unwrap()
}

#[test]
fn paper_negative_constraints() {
    let system = NegativeSystem::favoring(&cars(), &[2]).unwrap();
    let strongest = constraint(&[1, 3], &[2]);
    assert_eq!(
        system.constraints(),
        [constraint(&[1], &[2]), strongest, strongest, constraint(&[1], &[2, 3])]
    );
    assert_eq!(NegativeSystem::favoring_in_skyline(&cars(), &[2]).unwrap().len(), 3);
    assert_eq!(system.clone().without_duplicates().len(), 3);
    assert_eq!(system.without_redundant().constraints(), [strongest]);
}

#[test]
fn paper_positive_constraint_equals_its_weaker_side() {
    let system = PositiveSystem::disfavoring(&cars(), &[3], &[0, 2]).unwrap();
    let [weaker, stronger] =
        [&[3][..], &[1, 3]].map(|losses| Comparison::new(set(&[2]), set(losses)));
    assert!(system.constraints().eq([&[weaker, stronger]]));
    assert!(system.without_redundant().constraints().eq([&[weaker]]));
}

#[test]
fn paper_existence_and_maximal() {
    let negative = NegativeSystem::favoring(&cars(), &[3]).unwrap();
    let positive = PositiveSystem::disfavoring(&cars(), &[2], &[3]).unwrap();
    let (fitting, maximal) = (tree("A3 & (A2 * A1)"), tree("A3 & A2 & A1"));
    for graph in [&fitting, &maximal].map(PGraph::from) {
        assert!(negative.is_satisfied_by(&graph) && positive.is_satisfied_by(&graph));
    }
    assert!(!negative.is_maximal(&fitting) && negative.is_maximal(&maximal));
    assert_eq!(negative.extend_to_maximal(&fitting, 0), Some(maximal));
    assert_eq!(negative.extend_to_maximal(&tree("A1 & (A2 * A3)"), 0), None);
}

#[test]
fn paper_m_favoring() {
    let system = m_favoring_example();
    assert_eq!(
        system.constraints(),
        [constraint(&[1], &[3]), constraint(&[2], &[1, 3]), constraint(&[1, 3], &[4])]
    );
    let relation = tree("A1 * (A2 & A3) * A4");
    assert!(system.is_maximal_within(&relation, set(&[1, 2, 3])));
    assert!(!system.is_maximal(&relation));

    assert!(system.is_maximal(&tree("A1 * (A2 & A4 & A3)")));
    // The paper calls this one maximal too, but the next extends it and fits.
    assert!(!system.is_maximal(&tree("(A4 & A1) * (A2 & A3)")));
    assert!(system.is_satisfied_by(&(&tree("A4 & (A1 * (A2 & A3))")).into()));
}

#[test]
fn paper_minimal_constraints() {
    let minimal = m_favoring_example().minimized(&(&tree("A1 * (A2 & A3) * A4")).into());
    assert_eq!(
        minimal.constraints(),
        [constraint(&[1], &[3]), constraint(&[2], &[1]), constraint(&[1, 3], &[4])]
    );
    let allows = |text| minimal.is_satisfied_by(&(&tree(text)).into());
    assert!(!allows("(A1 & A4) * (A2 & A3)") && !allows("A1 * (A2 & A3 & A4)"));
    assert!(allows("A1 * (A2 & (A3 * A4))"));
}

#[test]
fn paper_bitmaps() {
    let (stronger, weaker) = (constraint(&[1, 3, 5], &[2]), constraint(&[1, 5], &[2, 4]));
    let spelled = |each: NegativeConstraint| -> String {
        each.bitmap(first(5)).map(|bit| if bit { '1' } else { '0' }).collect()
    };
    assert_eq!([spelled(stronger), spelled(weaker)], ["1010110111", "1000110101"]);
    assert!(stronger.implies(weaker) && !weaker.implies(stronger));
}

#[test]
fn implication_of_single_constraints_is_exact() {
    let graphs: Vec<PGraph> = all_relations(first(4)).map(|each| (&each).into()).collect();
    let sides = (0..256).map(|bits| [bits / 16, bits % 16].map(AttributeSet::from_bits));
    let all: Vec<_> = sides
        .filter(|[l, r]| !l.intersects(*r))
        .map(|[l, r]| NegativeConstraint::new(l, r))
        .collect();
    for a in &all {
        for b in &all {
            let holds =
                graphs.iter().all(|graph| !a.is_satisfied_by(graph) || b.is_satisfied_by(graph));
            assert_eq!(a.implies(*b), holds, "{a} and {b}");
        }
    }
}

#[test]
fn redundancy_removal_equals_the_pairwise_test() {
    let random = &mut Random::seed_from_u64(1);
    for (attributes, size) in [(1, 3), (3, 20), (6, 700), (11, 20_000), (20, 9000), (64, 1500)] {
        let system = random_system(random, attributes, size);
        let unique: BTreeSet<_> = system.constraints().iter().copied().collect();
        let needed = |each: &&NegativeConstraint| {
            !each.left().is_empty()
                && !unique.iter().any(|other| other != *each && other.implies(**each))
        };
        let reduced = system.without_redundant().without_duplicates();
        assert!(reduced.constraints().iter().eq(unique.iter().filter(needed)), "{attributes}");
    }
}

#[test]
fn a_merge_of_bounded_effort_loses_no_constraint() {
    let system = random_system(&mut Random::seed_from_u64(2), 40, 60_000);
    let exact = system.clone().without_redundant();
    assert!(exact.len() > 40_000);
    assert_eq!(NegativeSystem::merge([&system]).without_redundant(), exact);
}

#[test]
fn all_ways_to_build_a_system_reduce_to_the_same() {
    let random = &mut Random::seed_from_u64(3);
    for (rows, width, values) in [(1, 2, 2), (50, 4, 2), (3000, 7, 4), (20_000, 12, 5)] {
        let column =
            |_| Column::low((0..rows).map(|_| random.random_range(0..values)).collect::<Vec<u8>>());
        let dataset = Dataset::new((0..width).map(column).collect()).unwrap();
        let mut liked: Vec<_> = dataset.skyline().ones().take(7).collect();
        for _ in 0..2 {
            let expected = NegativeSystem::favoring(&dataset, &liked).unwrap().without_redundant();
            assert_eq!(NegativeSystem::favoring_reduced(&dataset, &liked).unwrap(), expected);
            let each = NegativeSystem::favoring_each(&dataset, &liked).unwrap();
            let alone = |&row: &usize| NegativeSystem::favoring_reduced(&dataset, &[row]).unwrap();
            assert_eq!(each, liked.iter().map(alone).collect::<Vec<_>>());
            let in_skyline = NegativeSystem::favoring_in_skyline(&dataset, &liked).unwrap();
            assert_eq!(in_skyline.without_redundant(), expected);
            assert_eq!(expected.is_satisfiable(), liked.iter().all(|&row| dataset.skyline()[row]));
            liked.extend(dataset.skyline().zeroes().next());
        }
        assert!(NegativeSystem::favoring_reduced(&dataset, &[rows]).is_err());
        assert_eq!(
            NegativeSystem::favoring_reduced(&dataset, &[]).unwrap().attributes(),
            dataset.attributes()
        );
    }
}

#[test]
fn maximality_and_positive_reduction_equal_brute_force() {
    let random = &mut Random::seed_from_u64(4);
    let trees: Vec<_> = all_relations(first(4)).collect();
    let graphs: Vec<_> = trees.iter().map(PGraph::from).collect();
    for seed in 0..60 {
        let system = random_system(random, 4, seed as usize % 6);
        let within =
            AttributeSet::from_bits(random.random()) | AttributeSet::from_bits(random.random());
        let fits = |graph: &PGraph, within: AttributeSet| {
            let inside = graph.edges().all(|(a, b)| within.contains(a) && within.contains(b));
            inside && system.is_satisfied_by(graph)
        };
        let mut positive = PositiveSystem::default();
        for size in [1, 3, 2] {
            let sides = random_system(random, 4, size);
            positive.push(sides.constraints().iter().map(|c| Comparison::new(c.right(), c.left())));
        }
        let reduced = positive.without_redundant();
        for (tree, graph) in trees.iter().zip(&graphs) {
            let extends = |other: &PGraph| other != graph && graph.is_contained_in(other);
            let maximal =
                fits(graph, within) && !graphs.iter().any(|g| extends(g) && fits(g, within));
            assert_eq!(system.is_maximal_within(tree, within), maximal);
            let extended = system.extend_to_maximal(tree, seed);
            assert_eq!(extended.is_some(), system.is_satisfied_by(graph));
            assert!(
                extended
                    .is_none_or(|e| system.is_maximal(&e) && graph.is_contained_in(&(&e).into()))
            );
            assert_eq!(reduced.is_satisfied_by(graph), positive.is_satisfied_by(graph));
        }
    }
}

#[test]
fn a_reduction_of_bounded_effort_is_the_same_on_any_number_of_threads() {
    let random = &mut Random::seed_from_u64(4);
    let column = |_| Column::low((0..6000).map(|_| random.random_range(0..4)).collect::<Vec<u8>>());
    let dataset = Dataset::new((0..36).map(column).collect()).unwrap();
    let liked: Vec<_> = dataset.skyline().ones().take(40).collect();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| NegativeSystem::favoring_reduced(&dataset, &liked).unwrap())
    });
    assert!(one.len() > one.clone().without_redundant().len(), "the effort was not bounded");
    assert!(one == three);
}
