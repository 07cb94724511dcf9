//! The exact solver against brute force, and the paper's two reductions from SAT.

mod support;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use pskyline_constraints::*;
use pskyline_graph::{PGraph, all_relations};
use pskyline_winnow::{Column, Dataset};
use rand::prelude::*;
use support::*;

/// Clauses of literals. A literal is a variable and whether it is negated.
type Formula = Vec<Vec<(usize, bool)>>;

fn random_formulas() -> impl Iterator<Item = (usize, Formula, bool)> {
    (0..150).map(|seed| {
        let random = &mut Random::seed_from_u64(seed);
        let variables = random.random_range(2..7);
        let mut clause = |length| {
            (0..length).map(|_| (random.random_range(0..variables), random.random())).collect()
        };
        let formula: Formula = (0..3 * variables).map(|index| clause(2 + index % 2)).collect();
        let satisfiable = (0..1 << variables).any(|bits| holds(&formula, |x| bits >> x & 1 == 1));
        (variables, formula, satisfiable)
    })
}

fn holds(formula: &Formula, value: impl Fn(usize) -> bool) -> bool {
    formula.iter().all(|clause| clause.iter().any(|&(x, negated)| value(x) != negated))
}

/// The proof that DF-PSKYLINE is NP-hard: one liked row, then the disliked rows, then the others.
/// Attributes are `y`, `ȳ` and `y'` for each variable, and `c`.
fn marks_for(variables: usize, formula: &Formula) -> (NegativeSystem, PositiveSystem) {
    let c = 3 * variables;
    let row = |worse: &[usize], better: usize| -> Vec<i8> {
        (0..=c).map(|a| i8::from(a == better) - i8::from(worse.contains(&a))).collect()
    };
    let ys = || (0..variables).map(|x| 3 * x);
    let mut rows = vec![vec![0; c + 1]];
    rows.extend(ys().map(|y| row(&[y + 1], y + 2)));
    rows.extend(ys().map(|y| row(&[y, y + 1], c)));
    for clause in formula {
        rows.push(row(
            &clause.iter().map(|&(x, negated)| 3 * x + usize::from(negated)).collect::<Vec<_>>(),
            c,
        ));
    }
    let disliked: Vec<_> = (1..rows.len()).collect();
    rows.extend(ys().flat_map(|y| [row(&[y], y + 1), row(&[y + 2], y), row(&[c], y + 2)]));
    let column = |a| Column::high(rows.iter().map(|row| row[a]).collect::<Vec<_>>());
    let dataset = Dataset::new((0..=c).map(column).collect()).unwrap();
    (
        NegativeSystem::favoring(&dataset, &[0]).unwrap(),
        PositiveSystem::disfavoring(&dataset, &disliked, &[0]).unwrap(),
    )
}

fn solve((negative, positive): &(NegativeSystem, PositiveSystem), budget: &Budget) -> Verdict {
    let mut solver = Solver::new(negative.attributes());
    let demand = solver.add(negative, positive);
    solver.solve(&[demand], budget)
}

#[test]
fn paper_reduction_from_sat_to_marks() {
    let example =
        vec![vec![(0, false), (1, false), (2, true)], vec![(0, true), (1, false), (2, false)]];
    let mut counts = [0; 2];
    for (variables, formula, satisfiable) in random_formulas().chain([(3, example, true)]) {
        let marks = marks_for(variables, &formula);
        match solve(&marks, &Budget::unlimited()) {
            Verdict::Satisfiable(graph) => {
                assert!(marks.0.is_satisfied_by(&graph) && marks.1.is_satisfied_by(&graph));
                assert!(holds(&formula, |x| graph
                    .connects(set(&[3 * x + 1]), set(&[3 * variables + 1]))));
            }
            verdict => assert!(!satisfiable && matches!(verdict, Verdict::Unsatisfiable(_))),
        }
        counts[usize::from(satisfiable)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn paper_reduction_from_sat_to_implication() {
    for (variables, formula, satisfiable) in random_formulas() {
        let (t, f) = (2 * variables + 1, 2 * variables + 2);
        let literal = |&(x, negated): &(usize, bool)| 2 * x + 1 + usize::from(negated);
        let clauses =
            formula.iter().map(|c| constraint(&[f], &c.iter().map(literal).collect::<Vec<_>>()));
        let pairs = (0..variables)
            .flat_map(|x| [t, f].map(|side| constraint(&[side], &[2 * x + 1, 2 * x + 2])));
        let premise = NegativeSystem::new(first(f), clauses.chain(pairs));
        let conclusion =
            NegativeSystem::new(first(f), [NegativeConstraint::new(set(&[t, f]), first(t - 1))]);
        match premise.implies(&conclusion, &Budget::unlimited()) {
            Implication::Counterexample(graph) => {
                assert!(holds(&formula, |x| graph.connects(set(&[t]), set(&[2 * x + 1]))));
            }
            answer => assert!(!satisfiable && answer == Implication::Holds),
        }
    }
}

#[test]
fn implication_and_irreducible_subsets_equal_brute_force() {
    let random = &mut Random::seed_from_u64(1);
    let (mut beyond_pairs, unlimited) = (0, &Budget::unlimited());
    for attributes in 2..=5 {
        let graphs: Vec<PGraph> =
            all_relations(first(attributes)).map(|each| (&each).into()).collect();
        let implies = |a: &NegativeSystem, b: &NegativeSystem| {
            graphs.iter().all(|graph| !a.is_satisfied_by(graph) || b.is_satisfied_by(graph))
        };
        for round in 0..1500 {
            let a = random_system(random, attributes, round % 14);
            let b = random_system(random, attributes, 1 + round % 2);
            match a.implies(&b, unlimited) {
                Implication::Counterexample(g) => {
                    assert!(a.is_satisfied_by(&g) && !b.is_satisfied_by(&g))
                }
                answer => assert!(answer == Implication::Holds && implies(&a, &b)),
            }
            let equivalent = a.is_equivalent_to(&b, unlimited) == Implication::Holds;
            assert_eq!(equivalent, implies(&a, &b) && implies(&b, &a));

            let subset = a.irreducible_subset(unlimited).unwrap();
            assert!(implies(&subset, &a));
            for kept in subset.constraints() {
                assert!(a.constraints().contains(kept));
                let others = subset.constraints().iter().copied().filter(|other| other != kept);
                assert!(!implies(&NegativeSystem::new(a.attributes(), others), &a));
            }
            beyond_pairs += usize::from(subset.len() < a.without_redundant().len());
        }
    }
    assert!(beyond_pairs > 10, "{beyond_pairs}");
}

#[test]
fn a_spent_budget_is_unknown_and_never_impossible() {
    let contradiction = marks_for(1, &vec![vec![(0, false)], vec![(0, true)]]);
    let cancelled = Budget::unlimited().cancelled_by(Arc::new(AtomicBool::new(true)));
    assert_eq!(solve(&contradiction, &cancelled), Verdict::Unknown);
    assert_eq!(solve(&contradiction, &Budget::from_now(Duration::ZERO)), Verdict::Unknown);
    assert!(matches!(
        solve(&contradiction, &Budget::from_now(Duration::MAX)),
        Verdict::Unsatisfiable(_)
    ));
}

#[test]
fn a_conflict_shrinks_to_the_demands_that_clash() {
    let columns = [[0, 1, 0], [1, 0, 1], [0, 0, 1]].map(|values| Column::low(values.to_vec()));
    let dataset = Dataset::new(columns.into()).unwrap();
    let mut solver = Solver::new(dataset.attributes());
    let nothing = NegativeSystem::new(dataset.attributes(), []);
    let demands = [(0, 2), (0, 1), (1, 0)].map(|(winner, loser)| {
        solver.add(&nothing, &PositiveSystem::disfavoring(&dataset, &[loser], &[winner]).unwrap())
    });
    let budget = Budget::from_now(Duration::from_secs(30));
    assert_eq!(solver.minimize_conflict(&demands, &budget), (demands[1..].to_vec(), true));
}
