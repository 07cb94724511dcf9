use pskyline_algebra::{Attribute, AttributeSet};
use pskyline_constraints::{NegativeConstraint, NegativeSystem};
use rand::prelude::*;

pub(crate) use rand::rngs::Xoshiro256PlusPlus as Random;

pub(crate) fn first(count: usize) -> AttributeSet {
    AttributeSet::first_n(count).unwrap()
}

/// Attributes count from 1, as in the paper.
pub(crate) fn set(numbers: &[usize]) -> AttributeSet {
    numbers.iter().map(|number| Attribute::new(number - 1).unwrap()).collect()
}

pub(crate) fn constraint(left: &[usize], right: &[usize]) -> NegativeConstraint {
    NegativeConstraint::new(set(left), set(right))
}

/// A satisfiable system with disjoint sides.
pub(crate) fn random_system(random: &mut Random, attributes: usize, size: usize) -> NegativeSystem {
    let all = first(attributes);
    let mut subset = || AttributeSet::from_bits(random.random()) & all;
    let constraints = std::iter::repeat_with(|| {
        let right = subset();
        NegativeConstraint::new((subset() | subset()) - right, right)
    });
    NegativeSystem::new(all, constraints.filter(|each| !each.right().is_empty()).take(size))
}
