//! The numbers in a limit or an attribute whose meaning depends on how a column is written.

use std::collections::BTreeMap;
use std::fmt;

use pskyline::algebra::{Condition, Criterion, Term, TermNode, Test};

use super::Wish;

/// By the text of a limit or an attribute, and then of a [`Number`] in it, the amount that this
/// meant when it was typed, such as `600 GB`. A plain number with no unit needs no entry.
pub(crate) type Units = BTreeMap<String, BTreeMap<String, String>>;

/// A value as it was typed, and the column or `number(...)` that it goes with.
pub(super) struct Number {
    pub(super) quantity: Term,
    pub(super) typed: String,
}

impl Number {
    pub(super) fn in_attribute(attribute: &Criterion) -> Vec<Self> {
        Self::in_term(attribute.term(), Wish::from(attribute).has_amounts())
    }

    pub(super) fn in_condition(condition: &Condition) -> Vec<Self> {
        let in_side = |side: &Condition| {
            let values = match side.test() {
                Test::Compare(_, value) => std::slice::from_ref(value),
                Test::In(values) | Test::NotIn(values) => values,
                _ => &[],
            };
            let subject = side.subject();
            if !is_quantity(subject) {
                return Self::in_term(subject, values.iter().any(|own| own.parse::<f64>().is_ok()));
            }
            let numbers = values.iter().filter(|own| own.contains(|c: char| c.is_ascii_digit()));
            numbers.map(|own| Self { quantity: subject.clone(), typed: own.clone() }).collect()
        };
        condition.alternatives().iter().flat_map(in_side).collect()
    }

    /// Constants, targets and widths are plain in every table, so a 1 of each quantity stands for them.
    fn in_term(term: &Term, mut has_constant: bool) -> Vec<Self> {
        let (mut ones, mut in_conditions, mut parts) = (Vec::new(), Vec::new(), vec![term]);
        while let Some(part) = parts.pop() {
            has_constant |= matches!(part.node(), TermNode::Constant(_) | TermNode::Multiple(..));
            match part.node() {
                TermNode::Holds(condition) => in_conditions.extend(Self::in_condition(condition)),
                _ if is_quantity(part) => {
                    ones.push(Self { quantity: part.clone(), typed: "1".into() })
                }
                _ => parts.extend(part.operands()),
            }
        }
        ones.into_iter().filter(|_| has_constant).chain(in_conditions).collect()
    }
}

/// Saved answers name it so.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.quantity, self.typed)
    }
}

pub(super) fn is_quantity(term: &Term) -> bool {
    matches!(term.node(), TermNode::Column(_) | TermNode::NumberIn(..))
}
