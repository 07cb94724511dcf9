//! Rewrites a p-expression as a Pareto order on lexicographic keys.
//!
//! One row is at least as good as another exactly when it is so on every key. `P * Q` has the
//! keys of both. `P & Q` continues each key of `P` with one of `Q`; for that, the keys of `P` must
//! be complete: they tie only between rows that are equal on all of `P`. The number of keys is the
//! width of the p-graph, so priorities only ever lower the dimension.

use crate::{Attribute, Expression, Node};

impl Expression {
    /// Lists of attributes such that one row is at least as good as another exactly when it is
    /// so, lexicographically, on every list. There are as many as the p-graph is wide.
    pub fn dimensions(&self) -> Vec<Vec<Attribute>> {
        keys(self, false)
    }

    /// The attributes from left to right, which puts each after all that outrank it.
    pub fn leaves(&self) -> Vec<Attribute> {
        match self.node() {
            Node::Leaf(attribute) => vec![attribute],
            _ => self.children().iter().flat_map(Self::leaves).collect(),
        }
    }
}

fn keys(expression: &Expression, complete: bool) -> Vec<Vec<Attribute>> {
    match expression.node() {
        Node::Leaf(attribute) => vec![vec![attribute]],
        Node::Pareto(operands) => {
            let mut all = Vec::new();
            for operand in operands {
                let others = operands.iter().filter(|other| complete && *other != operand);
                let rest: Vec<_> = others.flat_map(Expression::leaves).collect();
                all.extend(keys(operand, complete).iter().map(|key| [key, &rest[..]].concat()));
            }
            all
        }
        Node::Prioritized(operands) => {
            let is_last = |index: usize| index + 1 == operands.len();
            let parts: Vec<_> = (operands.iter().enumerate())
                .map(|(index, operand)| keys(operand, complete || !is_last(index)))
                .collect();
            let width = parts.iter().map(Vec::len).max().unwrap_or(0);
            let key =
                |i: usize| parts.iter().flat_map(|keys| &keys[i % keys.len()]).copied().collect();
            (0..width).map(key).collect()
        }
    }
}
