//! Elicitation as the paper describes it, with no cleverness: the baseline to beat.

use std::collections::HashSet;

use pskyline::algebra::{AttributeSet, Comparison, Expression};
use pskyline::constraints::{NegativeConstraint, NegativeSystem};
use pskyline::elicit::Elicit;

/// A nested-loop skyline, a hash set of constraints, the pairwise test, and `elicit`.
pub fn literal_pipeline(columns: &[Vec<u8>], liked: &[usize]) -> Expression {
    let attributes = AttributeSet::first_n(columns.len()).expect("there are few columns");
    let rows: Vec<Vec<u8>> = (0..columns[0].len())
        .map(|row| columns.iter().map(|column| column[row]).collect())
        .collect();
    let dominates = |a: &[u8], b: &[u8]| a.iter().zip(b).all(|(a, b)| a <= b) && a != b;
    let skyline = rows.iter().filter(|row| !rows.iter().any(|other| dominates(other, row)));

    let mut unique = HashSet::new();
    for rival in skyline {
        for &row in liked {
            let comparison =
                Comparison::from_fn(attributes, |a| rows[row][a.index()].cmp(&rival[a.index()]));
            unique.extend(NegativeConstraint::forbidding(comparison));
        }
    }
    let system = NegativeSystem::new(attributes, pairwise_reduction(unique));
    Elicit::new(&system).run().expect("skyline rows can be liked")
}

/// Tests each constraint against those kept so far. Sorting first means that none has to be
/// taken out again, and that most are dismissed early.
pub fn pairwise_reduction(
    constraints: impl IntoIterator<Item = NegativeConstraint>,
) -> Vec<NegativeConstraint> {
    let mut constraints: Vec<_> = constraints.into_iter().collect();
    constraints.sort_by_cached_key(|each| each.right().len() as isize - each.left().len() as isize);
    let mut kept: Vec<NegativeConstraint> = Vec::new();
    for constraint in constraints {
        let implies = |other: &NegativeConstraint| {
            constraint.left().is_subset(other.left()) && other.right().is_subset(constraint.right())
        };
        if !kept.iter().any(implies) {
            kept.push(constraint);
        }
    }
    kept
}
