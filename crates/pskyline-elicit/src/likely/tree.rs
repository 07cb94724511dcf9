//! The sampler's state: a binary syntax tree, its prior, and the moves between trees.
//!
//! The prior shuffles the attributes, splits the list at a uniform position, recurses, and joins
//! the halves with `&` with a probability that is itself uniform on 0 to 1. It is simple for
//! binary trees and not for normalised ones, so the sampler works on the former. Many of them
//! spell one relation, whose probability is their sum.

use pskyline_algebra::{Attribute, AttributeSet, Expression, Node, Operator};
use rand::prelude::*;

const MOST_NODES: usize = 2 * Attribute::LIMIT - 1;

/// In postfix order, so that each subtree is a run of items that ends in its root.
#[derive(Clone, Copy)]
pub(crate) struct Tree {
    items: [Item; MOST_NODES],
    length: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Leaf(Attribute),
    Join(Operator),
}

/// What a tree means and how probable it is before any mark. It is overwritten for each step.
#[derive(Default)]
pub(super) struct Meaning {
    /// The children of each attribute in the p-graph.
    pub(super) graph: Vec<AttributeSet>,
    pub(super) log_prior: f64,
    stack: Vec<(AttributeSet, usize)>,
}

/// The logarithms that the prior needs.
pub(super) struct Logs {
    of_integer: Vec<f64>,
    of_factorial: Vec<f64>,
}

impl Logs {
    pub(super) fn new() -> Self {
        let table = |f: fn(f64) -> f64| (0..=Attribute::LIMIT).map(|n| f(n as f64)).collect();
        Self { of_integer: table(libm::log), of_factorial: table(|n| libm::lgamma(n + 1.0)) }
    }
}

impl Tree {
    pub(super) fn new(expression: &Expression) -> Self {
        let mut tree = Self { items: [Item::Join(Operator::Pareto); MOST_NODES], length: 0 };
        tree.append_expression(expression);
        tree
    }

    fn append_expression(&mut self, expression: &Expression) {
        let (operator, operands) = match expression.node() {
            Node::Leaf(attribute) => return self.append(&[Item::Leaf(attribute)]),
            Node::Pareto(operands) => (Operator::Pareto, operands),
            Node::Prioritized(operands) => (Operator::Prioritized, operands),
        };
        self.append_expression(&operands[0]);
        for operand in &operands[1..] {
            self.append_expression(operand);
            self.append(&[Item::Join(operator)]);
        }
    }

    fn append(&mut self, items: &[Item]) {
        self.items[self.length..][..items.len()].copy_from_slice(items);
        self.length += items.len();
    }

    pub(crate) fn items(&self) -> &[Item] {
        &self.items[..self.length]
    }

    pub(super) fn to_expression(self) -> Expression {
        let mut stack: Vec<Expression> = Vec::new();
        for &item in self.items() {
            let subtree = match item {
                Item::Leaf(attribute) => attribute.into(),
                Item::Join(operator) => Expression::join(operator, stack.drain(stack.len() - 2..))
                    .expect("each attribute occurs once"),
            };
            stack.push(subtree);
        }
        stack.remove(0)
    }

    pub(super) fn describe(&self, logs: &Logs, meaning: &mut Meaning) {
        let (factorial, joins) = (&logs.of_factorial, self.length / 2);
        let Meaning { graph, stack, .. } = meaning;
        graph.clear();
        graph.resize(joins + 1, AttributeSet::EMPTY);
        stack.resize(joins + 1, Default::default());
        let (mut height, mut priorities, mut log_prior) = (0, 0, 0.0);
        for &item in self.items() {
            let subtree = match item {
                Item::Leaf(attribute) => (attribute.into(), 1),
                Item::Join(operator) => {
                    height -= 2;
                    let ((left, a), (right, b)) = (stack[height], stack[height + 1]);
                    // One of a + b - 1 positions, and one of the ways to fill the left half.
                    log_prior += factorial[a] + factorial[b] - factorial[a + b];
                    log_prior -= logs.of_integer[a + b - 1];
                    if operator == Operator::Prioritized {
                        priorities += 1;
                        left.iter().for_each(|parent| graph[parent.index()] |= right);
                    }
                    (left | right, a + b)
                }
            };
            stack[height] = subtree;
            height += 1;
        }
        // The probability of `&`, integrated out.
        log_prior += factorial[priorities] + factorial[joins - priorities] - factorial[joins + 1];
        meaning.log_prior = log_prior;
    }

    /// A nearby tree. Each move is as likely as the move that undoes it.
    pub(super) fn neighbour(&self, random: &mut impl Rng) -> Self {
        let mut tree = *self;
        if self.length == 1 {
            return tree;
        }
        let below_root = random.random_range(0..self.length - 1);
        match random.random_range(0..8) {
            0 => tree.swap_leaves(random),
            1 => tree.rotate(below_root),
            2 => tree.flip_operator(self.parent(below_root)),
            _ => tree = self.regrafted(below_root, random),
        }
        tree
    }

    /// Cuts out a subtree and joins it to any node of the rest, on either side by either operator.
    fn regrafted(&self, root: usize, random: &mut impl Rng) -> Self {
        let (start, parent) = (self.start(root), self.parent(root));
        let mut rest = Self { length: 0, ..*self };
        rest.append(&self.items[..start]);
        rest.append(&self.items[root + 1..parent]);
        rest.append(&self.items()[parent + 1..]);

        let host = random.random_range(0..rest.length);
        let at = if random.random() { rest.start(host) } else { host + 1 };
        let mut tree = Self { length: 0, ..rest };
        tree.append(&rest.items[..at]);
        tree.append(&self.items[start..=root]);
        tree.append(&rest.items[at..=host]);
        tree.append(&[Item::Join(if random.random() {
            Operator::Pareto
        } else {
            Operator::Prioritized
        })]);
        tree.append(&rest.items()[host + 1..]);
        tree
    }

    fn swap_leaves(&mut self, random: &mut impl Rng) {
        let leaves = self.length.div_ceil(2);
        let [first, second] = [(); 2].map(|()| {
            let mut all = (0..self.length).filter(|&at| matches!(self.items[at], Item::Leaf(_)));
            all.nth(random.random_range(0..leaves)).unwrap_or_default()
        });
        self.items.swap(first, second);
    }

    /// Turns `(P x Q) y R` into `P x (Q y R)` or back, given the inner operator's place.
    fn rotate(&mut self, inner: usize) {
        let Item::Join(_) = self.items[inner] else { return };
        let outer = self.parent(inner);
        if outer == inner + 1 {
            // P Q R y x becomes P Q x R y.
            let last_operand = self.start(inner - 1);
            self.items[last_operand..=outer].rotate_right(1);
        } else {
            self.items[inner..=outer].rotate_left(1);
        }
    }

    fn flip_operator(&mut self, at: usize) {
        let was_pareto = self.items[at] == Item::Join(Operator::Pareto);
        self.items[at] =
            Item::Join(if was_pareto { Operator::Prioritized } else { Operator::Pareto });
    }

    /// Where the subtree that ends at `root` starts.
    fn start(&self, root: usize) -> usize {
        let mut missing = 1;
        let complete = |item: &Item| {
            missing += if matches!(item, Item::Leaf(_)) { -1 } else { 1 };
            missing == 0
        };
        self.items[..=root].iter().rposition(complete).unwrap_or_default()
    }

    fn parent(&self, child: usize) -> usize {
        let mut above = 0;
        let consumes_child = |item: &Item| {
            above += if matches!(item, Item::Leaf(_)) { 1 } else { -1 };
            above <= 0
        };
        child + 1 + self.items()[child + 1..].iter().position(consumes_child).unwrap_or_default()
    }
}
