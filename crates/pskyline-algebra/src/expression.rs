use std::fmt;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::{Attribute, AttributeSet, Comparison, ExpressionError};

/// A p-expression as a normalised syntax tree.
///
/// Each attribute occurs once, no node has its parent's operator, and the operands of `*` are
/// sorted by their first attribute. Two expressions are therefore equal exactly when they induce
/// the same relation. Subtrees are shared, so cloning is cheap.
///
/// ```
/// use pskyline_algebra::{Comparison, Expression};
///
/// // The make (A1), the price (A2) and the year (A3), with greater values being better.
/// let (ford, newer_ford) = ([1, -30, 2007], [1, -40, 2008]);
/// let comparison = Comparison::of(&newer_ford, &ford)?;
/// assert!("A3 & (A1 * A2)".parse::<Expression>()?.dominates(comparison));
/// assert!(!"A1 * A2 * A3".parse::<Expression>()?.dominates(comparison));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Expression {
    attributes: AttributeSet,
    tree: Tree,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Tree {
    Leaf(Attribute),
    Branch(Operator, Arc<[Expression]>),
}

/// The two ways to accumulate preferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `P * Q`: equally important.
    Pareto,
    /// `P & Q`: `Q` decides only between rows that are equal on all of `P`'s attributes.
    Prioritized,
}

/// A view of the root of an [`Expression`]. An operator has at least two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node<'a> {
    /// A single attribute.
    Leaf(Attribute),
    /// Equally important operands.
    Pareto(&'a [Expression]),
    /// Operands from the most important to the least.
    Prioritized(&'a [Expression]),
}

impl Expression {
    /// Joins `operands` with `operator` and normalises the result. One operand is returned as it
    /// is.
    ///
    /// # Errors
    ///
    /// If there is no operand, or two share an attribute.
    pub fn join(
        operator: Operator,
        operands: impl IntoIterator<Item = impl Into<Expression>>,
    ) -> Result<Self, ExpressionError> {
        let mut attributes = AttributeSet::EMPTY;
        let mut children = SmallVec::<[Self; 8]>::new();
        for operand in operands {
            let operand = operand.into();
            if let Some(shared) = (attributes & operand.attributes).first() {
                return Err(ExpressionError::RepeatedAttribute(shared));
            }
            attributes |= operand.attributes;
            children.extend(operand.operands(operator).iter().cloned());
        }
        if children.len() < 2 {
            return children.pop().ok_or(ExpressionError::Empty);
        }
        if operator == Operator::Pareto {
            children.sort_unstable_by_key(|child| child.attributes.first());
        }
        Ok(Self { attributes, tree: Tree::Branch(operator, children.into_iter().collect()) })
    }

    /// The skyline relation, in which all `attributes` are equally important.
    ///
    /// # Errors
    ///
    /// If there is no attribute.
    pub fn skyline(attributes: AttributeSet) -> Result<Self, ExpressionError> {
        Self::join(Operator::Pareto, attributes)
    }

    /// This expression without `attributes`, unless none would be left.
    pub fn without(&self, attributes: AttributeSet) -> Option<Self> {
        match &self.tree {
            Tree::Leaf(attribute) => (!attributes.contains(*attribute)).then(|| self.clone()),
            Tree::Branch(operator, children) => {
                Self::join(*operator, children.iter().filter_map(|each| each.without(attributes)))
                    .ok()
            }
        }
    }

    /// The attributes in this expression: the paper's `Var`.
    #[inline]
    pub fn attributes(&self) -> AttributeSet {
        self.attributes
    }

    /// The root of the tree.
    #[inline]
    pub fn node(&self) -> Node<'_> {
        match &self.tree {
            Tree::Leaf(attribute) => Node::Leaf(*attribute),
            Tree::Branch(Operator::Pareto, children) => Node::Pareto(children),
            Tree::Branch(Operator::Prioritized, children) => Node::Prioritized(children),
        }
    }

    /// The children of the root; none for a leaf.
    pub fn children(&self) -> &[Expression] {
        match &self.tree {
            Tree::Leaf(_) => &[],
            Tree::Branch(_, children) => children,
        }
    }

    /// What `operator` joins to make this expression: the children if it is the root's
    /// operator, and otherwise the expression alone.
    pub fn operands(&self, operator: Operator) -> &[Expression] {
        match &self.tree {
            Tree::Branch(own, children) if *own == operator => children,
            _ => std::slice::from_ref(self),
        }
    }

    /// The node whose child has exactly these attributes. The root has no parent.
    pub fn parent_of(&self, child: AttributeSet) -> Option<&Expression> {
        let next = self.children().iter().find(|next| child.is_subset(next.attributes))?;
        if next.attributes == child { Some(self) } else { next.parent_of(child) }
    }

    /// The most important operand of `&`, or a leaf itself. Undefined for `*`.
    pub fn top_component(&self) -> Option<&Expression> {
        self.components().first()
    }

    /// The least important operand of `&`, or a leaf itself. Undefined for `*`.
    pub fn bottom_component(&self) -> Option<&Expression> {
        self.components().last()
    }

    fn components(&self) -> &[Expression] {
        match self.node() {
            Node::Pareto(_) => &[],
            _ => self.operands(Operator::Prioritized),
        }
    }

    /// Whether the first row of `comparison` is preferred to the second.
    ///
    /// This is the paper's definition and nothing cleverer: the oracle for all faster paths.
    pub fn dominates(&self, comparison: Comparison) -> bool {
        let equal_on = |operand: &Self| !comparison.differing().intersects(operand.attributes);
        match self.node() {
            Node::Leaf(attribute) => comparison.better_in().contains(attribute),
            Node::Prioritized(operands) => operands
                .iter()
                .find(|operand| !equal_on(operand))
                .is_some_and(|operand| operand.dominates(comparison)),
            Node::Pareto(operands) => {
                !equal_on(self)
                    && operands.iter().all(|each| equal_on(each) || each.dominates(comparison))
            }
        }
    }

    /// The expression as text, with `name` spelling each attribute.
    pub fn display_with<T: fmt::Display>(&self, name: &impl Fn(Attribute) -> T) -> String {
        self.spell(name, &|attribute| attribute)
    }

    /// Like `display_with`, with the operands of `*` sorted by their least `key`.
    pub(crate) fn spell<T: fmt::Display, K: Ord>(
        &self,
        name: &impl Fn(Attribute) -> T,
        key: &impl Fn(Attribute) -> K,
    ) -> String {
        let mut operands: Vec<&Self> = self.children().iter().collect();
        let separator = match self.node() {
            Node::Leaf(attribute) => return name(attribute).to_string(),
            Node::Prioritized(_) => " & ",
            Node::Pareto(_) => {
                operands.sort_by_cached_key(|operand| operand.attributes.iter().map(key).min());
                " * "
            }
        };
        let enclosed = |operand: &Self| match operand.node() {
            Node::Leaf(_) => operand.spell(name, key),
            _ => format!("({})", operand.spell(name, key)),
        };
        operands.into_iter().map(enclosed).collect::<Vec<_>>().join(separator)
    }
}

impl From<Attribute> for Expression {
    fn from(attribute: Attribute) -> Self {
        Self { attributes: attribute.into(), tree: Tree::Leaf(attribute) }
    }
}

impl From<&Expression> for Expression {
    fn from(expression: &Expression) -> Self {
        expression.clone()
    }
}

/// Prints as `A1 & (A2 * A3)`, which [`str::parse`] reads back.
impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.display_with(&|attribute| attribute))
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
