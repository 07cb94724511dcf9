use std::fmt;

use pskyline_algebra::Operator::{Pareto, Prioritized};
use pskyline_algebra::{Attribute, AttributeSet, Expression, Node, Operator};

use crate::PGraph;

/// The paper's transformation rules. Each rewrites two operands of one `*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// `(N1 & … & Nm) * C` becomes `N1 & ((N2 & … & Nm) * C)`.
    One,
    /// `(N1 & … & Nm) * C` becomes `((N1 & … & Nm-1) * C) & Nm`.
    Two,
    /// For two attributes, `A * B` becomes `A & B`.
    Three,
    /// Two chains of `&` are each cut in two, and both upper parts come to outrank both lower
    /// parts.
    Four {
        /// How many operands of the first chain are above the cut.
        s: usize,
        /// How many operands of the second chain are above the cut.
        t: usize,
    },
}

/// One application of a [`Rule`]. Its new edges can be inspected before the tree is built.
#[derive(Clone, Copy, Debug)]
pub struct Extension<'a> {
    tree: &'a Expression,
    rule: Rule,
    /// Every rule cuts both operands, as chains of `&`, into an upper and a lower part.
    upper: [&'a [Expression]; 2],
    lower: [&'a [Expression]; 2],
}

/// All minimal extensions of a relation, each once. There are O(n⁴) for n attributes.
///
/// ```
/// let sharper = |text: &str| text.parse().map(|tree| pskyline_graph::minimal_extensions(&tree).count());
/// assert_eq!((sharper("A3 & (A1 * A2)")?, sharper("A3 & A1 & A2")?), (2, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn minimal_extensions(tree: &Expression) -> impl Iterator<Item = Extension<'_>> {
    let mut pending = vec![tree];
    let nodes = std::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(node.children().iter().rev());
        Some(node)
    });
    let pairs = nodes.map(|node| node.operands(Pareto)).flat_map(|operands| {
        operands.iter().flat_map(move |first| operands.iter().map(move |second| (first, second)))
    });
    pairs.filter(|(first, second)| first.attributes() != second.attributes()).flat_map(
        move |(first, second)| {
            let length = |operand: &Expression| operand.operands(Prioritized).len();
            // Rule 4 is symmetric, so it is taken for one order of the pair only.
            let cuts = if first.attributes() < second.attributes() { length(first) } else { 0 };
            let fourth =
                (1..cuts).flat_map(move |s| (1..length(second)).map(move |t| Rule::Four { s, t }));
            let rules = [Rule::One, Rule::Two, Rule::Three].into_iter().chain(fourth);
            rules.filter_map(move |rule| Extension::of_siblings(tree, rule, first, second))
        },
    )
}

impl PGraph {
    /// The graphs of all [`minimal_extensions`], each once.
    ///
    /// ```
    /// use pskyline_graph::{Expression, PGraph};
    ///
    /// let names = ["make", "price", "year"];
    /// let graph = PGraph::from(&"A3 & (A1 * A2)".parse::<Expression>()?);
    /// let sharper = graph.minimal_extensions();
    /// assert_eq!(sharper[0].display_with(&|each| names[each.index()]), "year & make & price");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn minimal_extensions(&self) -> Vec<Self> {
        minimal_extensions(&self.to_expression()).map(|each| Self::from(&each.apply())).collect()
    }
}

impl<'a> Extension<'a> {
    /// The paper's `Rule(T, Cᵢ, Cᵢ₊₁)`, with the two nodes named by their attributes. Returns
    /// `None` unless they are operands of one `*` and have the shape that the rule needs.
    pub fn new(
        tree: &'a Expression,
        rule: Rule,
        first: AttributeSet,
        second: AttributeSet,
    ) -> Option<Self> {
        let siblings = tree.parent_of(first).filter(|_| first != second)?.operands(Pareto);
        let find = |attributes| siblings.iter().find(|node| node.attributes() == attributes);
        Self::of_siblings(tree, rule, find(first)?, find(second)?)
    }

    fn of_siblings(
        tree: &'a Expression,
        rule: Rule,
        first: &'a Expression,
        second: &'a Expression,
    ) -> Option<Self> {
        let (first, second) = (first.operands(Prioritized), second.operands(Prioritized));
        let (m, n) = (first.len(), second.len());
        let (s, t) = match rule {
            Rule::One if m > 1 => (1, 0),
            Rule::Two if m > 1 => (m - 1, n),
            Rule::Three if m == 1 && n == 1 => (1, 0),
            Rule::Four { s, t } if (1..m).contains(&s) && (1..n).contains(&t) => (s, t),
            _ => return None,
        };
        Some(Self {
            tree,
            rule,
            upper: [&first[..s], &second[..t]],
            lower: [&first[s..], &second[t..]],
        })
    }

    /// The rule that is applied.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The edges that the p-graph gains, as pairs of sets: from each of the first set to each of
    /// the second. Rule 4 has two such pairs, and the others one.
    pub fn new_edges(&self) -> impl Iterator<Item = (AttributeSet, AttributeSet)> + use<> {
        let [upper, lower] = [self.upper, self.lower].map(|parts| parts.map(attributes));
        let crossing = [(upper[0], lower[1]), (upper[1], lower[0])];
        crossing.into_iter().filter(|(from, to)| !from.is_empty() && !to.is_empty())
    }

    /// The normalised tree of the extended relation. Takes O(n) steps.
    pub fn apply(&self) -> Expression {
        let side_by_side = |chains: [&[Expression]; 2]| {
            let present = chains.into_iter().filter(|chain| !chain.is_empty());
            join(Pareto, present.map(|chain| join(Prioritized, chain.iter().cloned())))
        };
        let merged = join(Prioritized, [self.upper, self.lower].map(side_by_side));
        replace(self.tree, &merged)
    }

    /// As `Rule 3: make → price gives year & make & price`, with `name` spelling each attribute.
    pub fn display_with<T: fmt::Display>(&self, name: &impl Fn(Attribute) -> T) -> String {
        let names = |set: AttributeSet| {
            Vec::from_iter(set.iter().map(|each| name(each).to_string())).join(", ")
        };
        let edges = self.new_edges().map(|(from, to)| format!("{} → {}", names(from), names(to)));
        let edges = Vec::from_iter(edges).join(" and ");
        format!("{}: {edges} gives {}", self.rule, self.apply().display_with(name))
    }
}

/// `tree` with `merged` in place of the two operands that have its attributes.
fn replace(tree: &Expression, merged: &Expression) -> Expression {
    let target = merged.attributes();
    let (operator, children) = match tree.node() {
        Node::Prioritized(children) => (Prioritized, children),
        _ => (Pareto, tree.children()),
    };
    let holds_target = |child: &Expression| target.is_subset(child.attributes());
    if children.iter().any(holds_target) {
        let rewrite =
            |child| if holds_target(child) { replace(child, merged) } else { child.clone() };
        join(operator, children.iter().map(rewrite))
    } else {
        let others = children.iter().filter(|child| !child.attributes().intersects(target));
        join(Pareto, others.chain([merged]).cloned())
    }
}

fn attributes(chain: &[Expression]) -> AttributeSet {
    chain.iter().map(Expression::attributes).collect()
}

/// Joins operands that are known to exist and to be disjoint.
pub(crate) fn join(
    operator: Operator,
    operands: impl IntoIterator<Item = Expression>,
) -> Expression {
    Expression::join(operator, operands).expect("the operands partition a non-empty set")
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One => f.write_str("Rule 1"),
            Self::Two => f.write_str("Rule 2"),
            Self::Three => f.write_str("Rule 3"),
            Self::Four { s, t } => write!(f, "Rule 4 (s = {s}, t = {t})"),
        }
    }
}
