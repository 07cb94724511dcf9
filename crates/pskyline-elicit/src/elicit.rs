//! The paper's algorithms `elicit`, `push`, `checkConstr` and `minimize`.

use std::borrow::Cow;
use std::fmt;

use pskyline_algebra::{Attribute, AttributeSet, Expression, Node, Operator};
use pskyline_constraints::{Budget, NegativeConstraint, NegativeSystem};
use pskyline_graph::{Extension, Rule};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::ElicitError;

/// Finds a maximal relation that satisfies a negative system, in O(|N|·|A|³): the paper's
/// OPT-FDF⁺-PSKYLINE.
///
/// Which maximal relation it finds depends on the order in which it takes up the attributes, and
/// is the same for equivalent systems.
///
/// ```
/// use pskyline_elicit::{Column, Dataset, Elicit, NegativeSystem};
///
/// let (prices, years) = ([30, 45, 20, 40, 50], [2007, 2008, 2007, 2008, 2006]);
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// let likes_the_kia = NegativeSystem::favoring(&cars, &[2])?;
/// assert_eq!(Elicit::new(&likes_the_kia).run()?.to_string(), "A1 & A2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Elicit<'a> {
    system: Cow<'a, NegativeSystem>,
    order: Vec<Attribute>,
}

/// One rule application in a run of [`Elicit`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    rule: Rule,
    new_edges: (AttributeSet, AttributeSet),
    result: Expression,
}

impl<'a> Elicit<'a> {
    /// Takes up the attributes in ascending order.
    pub fn new(system: &'a NegativeSystem) -> Self {
        Self::of(Cow::Borrowed(system))
    }

    pub(crate) fn of(system: Cow<'a, NegativeSystem>) -> Self {
        Self { order: system.attributes().iter().collect(), system }
    }

    /// Takes up the attributes in this order.
    pub fn order(self, order: impl IntoIterator<Item = Attribute>) -> Self {
        Self { order: order.into_iter().collect(), ..self }
    }

    /// Takes up the attributes in an order that `seed` picks.
    pub fn shuffled(mut self, seed: u64) -> Self {
        self.order.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        self
    }

    /// The maximal relation.
    ///
    /// # Errors
    ///
    /// If no relation satisfies the system, or the order does not hold each attribute once.
    pub fn run(&self) -> Result<Expression, ElicitError> {
        self.run_traced().map(|(relation, _)| relation)
    }

    /// The maximal relation, and the rule applications that lead to it from the skyline.
    ///
    /// # Errors
    ///
    /// As for [`Elicit::run`].
    pub fn run_traced(&self) -> Result<(Expression, Vec<Step>), ElicitError> {
        Ok(self.run_within(&Budget::unlimited())?.expect("it has no deadline"))
    }

    pub(crate) fn run_within(
        &self,
        budget: &Budget,
    ) -> Result<Option<(Expression, Vec<Step>)>, ElicitError> {
        let attributes = self.system.attributes();
        let tree = Expression::skyline(attributes).map_err(|_| ElicitError::BadOrder)?;
        if self.order.len() != attributes.len()
            || attributes != self.order.iter().copied().collect()
        {
            return Err(ElicitError::BadOrder);
        }
        if !self.system.is_satisfiable() {
            return Err(ElicitError::Unsatisfiable);
        }
        Ok(elicit(tree, &self.order, self.system.constraints().to_vec(), budget))
    }
}

/// Grows the set `settled`, the paper's `M`, one attribute at a time. After each round the tree
/// is a maximal M-favoring relation.
fn elicit(
    mut tree: Expression,
    order: &[Attribute],
    mut constraints: Vec<NegativeConstraint>,
    budget: &Budget,
) -> Option<(Expression, Vec<Step>)> {
    let mut trace = Vec::new();
    for (count, &attribute) in order.iter().enumerate() {
        while let Some(step) = push(&tree, &order[..count], attribute, &mut constraints) {
            tree = step.result.clone();
            trace.push(step);
            budget.check()?;
        }
        budget.check()?;
    }
    Some((tree, trace))
}

/// Applies the first rule that adds edges between `attribute` and `settled` and breaks no
/// constraint. Rule 4 is never needed: its edges do not all touch one attribute.
fn push(
    tree: &Expression,
    settled: &[Attribute],
    attribute: Attribute,
    constraints: &mut [NegativeConstraint],
) -> Option<Step> {
    let own = AttributeSet::from(attribute);
    let parent = tree.parent_of(own)?;
    let mut applications = Vec::new();
    if let Node::Prioritized(chain) = parent.node() {
        let rule = match chain {
            // Rule 1: `(A & C) * S` becomes `A & (C * S)`.
            [first, ..] if first.attributes() == own => Rule::One,
            // Rule 2: `(C & A) * S` becomes `(C * S) & A`.
            [.., last] if last.attributes() == own => Rule::Two,
            // From the middle of a chain, no rule adds edges of the attribute alone.
            _ => return None,
        };
        for sibling in settled_operands(tree.parent_of(parent.attributes())?, settled) {
            applications.push((rule, parent.attributes(), sibling.attributes()));
        }
    } else {
        for sibling in settled_operands(parent, settled) {
            let other = sibling.attributes();
            applications.extend(match sibling.node() {
                // Rule 3: `B * A` becomes `B & A`, or `A & B`.
                Node::Leaf(_) => [(Rule::Three, other, own), (Rule::Three, own, other)],
                // Rules 1 and 2: `(B & C) * A` becomes `B & (C * A)`, or `(B * A) & C`.
                _ => [(Rule::One, other, own), (Rule::Two, other, own)],
            });
        }
    }

    applications.into_iter().find_map(|(rule, first, second)| {
        let extension = Extension::new(tree, rule, first, second)?;
        let (upper, lower) = extension.new_edges().next()?;
        check_constraints(constraints, attribute, upper - own, lower - own).then(|| {
            minimize(constraints, upper, lower);
            Step { rule, new_edges: (upper, lower), result: extension.apply() }
        })
    })
}

/// The operands of a `*` that lie within `settled`, by when their first attribute was settled.
fn settled_operands<'a>(node: &'a Expression, settled: &[Attribute]) -> Vec<&'a Expression> {
    let all: AttributeSet = settled.iter().copied().collect();
    let mut operands: Vec<_> = node.operands(Operator::Pareto).iter().collect();
    operands.retain(|operand| operand.attributes().is_subset(all));
    operands.sort_by_cached_key(|operand| {
        settled.iter().position(|&a| operand.attributes().contains(a))
    });
    operands
}

/// The paper's `checkConstr`: whether minimal constraints survive these new parents and children
/// of `attribute`.
fn check_constraints(
    constraints: &[NegativeConstraint],
    attribute: Attribute,
    parents: AttributeSet,
    children: AttributeSet,
) -> bool {
    !constraints.iter().any(|constraint| {
        let (left, right) = (constraint.left(), constraint.right());
        (right == attribute.into() && parents.intersects(left))
            || (right.is_subset(children) && left.contains(attribute))
    })
}

/// Keeps the constraints minimal after edges from all of `upper` to all of `lower` were added.
fn minimize(constraints: &mut [NegativeConstraint], upper: AttributeSet, lower: AttributeSet) {
    for constraint in constraints {
        let reached = if upper.intersects(constraint.left()) { lower } else { AttributeSet::EMPTY };
        *constraint = NegativeConstraint::new(constraint.left(), constraint.right() - reached);
    }
}

impl Step {
    /// The rule that was applied.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// Each attribute of the first set came to outrank each of the second.
    pub fn new_edges(&self) -> (AttributeSet, AttributeSet) {
        self.new_edges
    }

    /// The relation after this step.
    pub fn result(&self) -> &Expression {
        &self.result
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (upper, lower) = self.new_edges;
        write!(f, "{}: {upper:?} → {lower:?} gives {}", self.rule, self.result)
    }
}
