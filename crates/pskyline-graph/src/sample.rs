use pskyline_algebra::{Attribute, AttributeSet, Expression, ExpressionError, Operator};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::count::Census;
use crate::extension::join;

/// One of the relations on `attributes`, all equally likely up to the rounding of `f64`. The same
/// seed gives the same relation.
///
/// # Errors
///
/// If there is no attribute.
pub fn sample_relation(attributes: AttributeSet, seed: u64) -> Result<Expression, ExpressionError> {
    let census = Census::new(attributes.len(), 0.0, |sum, [a, b, c]| sum + a * b * c, |n| n as f64);
    let census = census.filter(|_| !attributes.is_empty()).ok_or(ExpressionError::Empty)?;
    let mut attributes: Vec<_> = attributes.iter().collect();
    Ok(sample(&census, &mut attributes, None, &mut Xoshiro256PlusPlus::seed_from_u64(seed)))
}

fn sample(
    census: &Census<f64>,
    attributes: &mut [Attribute],
    barred: Option<Operator>,
    random: &mut impl Rng,
) -> Expression {
    let size = attributes.len();
    let roots = [Operator::Pareto, Operator::Prioritized].into_iter();
    let shapes: Vec<_> = roots
        .filter(|&root| Some(root) != barred)
        .flat_map(|root| (1..size).map(move |first| (root, first)))
        .collect();
    let weight = |&(root, first): &_| census.factors(root, size, first).iter().product::<f64>();
    let Ok(&(root, first)) = shapes.choose_weighted(random, weight) else {
        return attributes[0].into();
    };
    // Under `*` the leading operand is the one that holds a fixed attribute.
    attributes[usize::from(root == Operator::Pareto)..].shuffle(random);
    let (first, rest) = attributes.split_at_mut(first);
    join(root, [sample(census, first, Some(root), random), sample(census, rest, None, random)])
}
