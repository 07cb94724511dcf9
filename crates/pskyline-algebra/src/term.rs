use std::fmt;
use std::num::NonZeroU32;

use crate::text::Word;
use crate::{Condition, Decimal, Summary};

/// What an attribute measures: a column, or a number computed from columns, such as
/// `price / carat`.
///
/// Build one with [`Term::column`] or from its text. This crate holds only its form; the
/// `pskyline` crate evaluates it.
///
/// ```
/// use pskyline_algebra::Term;
///
/// let term: Term = "(price/1000) / max(year - 2000, 1)".parse()?;
/// assert_eq!(term.to_string(), "price / 1000 / max(year - 2000, 1)");
/// assert_eq!(term.columns(), ["price", "year"]);
/// # Ok::<(), pskyline_algebra::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(Box<TermNode>);

/// The root of a [`Term`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TermNode {
    /// The value in this column.
    Column(String),
    /// A constant.
    Constant(Decimal),
    /// `a + b`, `a - b`, `a * b` or `a / b`.
    Arithmetic(Arithmetic, Term, Term),
    /// A function, with as many arguments as it takes.
    Call(Function, Vec<Term>),
    /// `round(x, step)` or `floor(x, step)`. The step is positive.
    Multiple(Rounding, Term, Decimal),
    /// `position(column, values...)`: the cell's place in the list, from 1.
    Position(String, Vec<String>),
    /// `number(column, n)`: the n-th number in a text cell.
    NumberIn(String, NonZeroU32),
    /// `true(condition)`: 1 where it is met, and 0 elsewhere.
    Holds(Condition),
    /// `mean(x)` and the like: one value for all the repeats of an alternative.
    Summary(Summary, Term),
}

/// The four operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
}

/// A function of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// `abs(x)`
    Abs,
    /// `log(x)`, the natural logarithm.
    Log,
    /// `sqrt(x)`
    Sqrt,
    /// `min(x, y, ...)`
    Min,
    /// `max(x, y, ...)`
    Max,
    /// `coalesce(x, y, ...)`: the first that is not missing.
    Coalesce,
}

/// Which multiple of a step a number goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// `round`: the nearest, with halves going away from zero.
    Nearest,
    /// `floor`: the nearest that is not larger.
    Down,
}

impl Term {
    /// How deep a term may be. Each operator of a chain such as `a + b + c` is one level.
    pub const DEEPEST: usize = 200;

    /// The column called `name`.
    pub fn column(name: impl Into<String>) -> Self {
        Self::new(TermNode::Column(name.into()))
    }

    pub(crate) fn new(node: TermNode) -> Self {
        Self(Box::new(node))
    }

    /// The root of the tree.
    pub fn node(&self) -> &TermNode {
        &self.0
    }

    /// The name of the column, if the term is nothing more.
    pub fn as_column(&self) -> Option<&str> {
        if let TermNode::Column(name) = self.node() { Some(name) } else { None }
    }

    /// The terms just below the root. A condition's are its left sides.
    pub fn operands(&self) -> Vec<&Self> {
        match self.node() {
            TermNode::Arithmetic(_, left, right) => vec![left, right],
            TermNode::Call(_, arguments) => arguments.iter().collect(),
            TermNode::Multiple(_, term, _) | TermNode::Summary(_, term) => vec![term],
            TermNode::Holds(condition) => {
                condition.alternatives().iter().map(Condition::subject).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The columns that the term reads, each once, from left to right.
    pub fn columns(&self) -> Vec<&str> {
        use TermNode::{Column, NumberIn, Position};
        if let Column(name) | Position(name, _) | NumberIn(name, _) = self.node() {
            return vec![name];
        }
        let mut names = Vec::new();
        for name in self.operands().into_iter().flat_map(Self::columns) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The same term with each column called what `find` calls it.
    ///
    /// # Errors
    ///
    /// The first error of `find`.
    pub fn resolve<E>(&self, find: &impl Fn(&str) -> Result<String, E>) -> Result<Self, E> {
        Ok(Self::new(match self.node() {
            TermNode::Column(name) => TermNode::Column(find(name)?),
            TermNode::Position(name, values) => TermNode::Position(find(name)?, values.clone()),
            TermNode::NumberIn(name, place) => TermNode::NumberIn(find(name)?, *place),
            TermNode::Holds(condition) => TermNode::Holds(condition.resolve(find)?),
            _ => return self.with_operands(|operand| operand.resolve(find)),
        }))
    }

    /// The same root over what `change` makes of each operand.
    pub(crate) fn with_operands<E>(
        &self,
        change: impl Fn(&Self) -> Result<Self, E>,
    ) -> Result<Self, E> {
        Ok(Self::new(match self.node() {
            TermNode::Arithmetic(operation, left, right) => {
                TermNode::Arithmetic(*operation, change(left)?, change(right)?)
            }
            TermNode::Call(function, arguments) => {
                TermNode::Call(*function, arguments.iter().map(change).collect::<Result<_, _>>()?)
            }
            TermNode::Multiple(rounding, term, step) => {
                TermNode::Multiple(*rounding, change(term)?, *step)
            }
            TermNode::Holds(condition) => TermNode::Holds(condition.about(&change)?),
            TermNode::Summary(summary, term) => TermNode::Summary(*summary, change(term)?),
            leaf => leaf.clone(),
        }))
    }

    pub(crate) fn depth(&self) -> usize {
        self.operands().into_iter().map(|operand| 1 + operand.depth()).max().unwrap_or(0)
    }

    /// How tightly the root holds its operands.
    fn binding(&self) -> u8 {
        if let TermNode::Arithmetic(operation, ..) = self.node() { operation.binding() } else { 2 }
    }
}

impl From<Condition> for Term {
    /// `true(condition)`
    fn from(condition: Condition) -> Self {
        Self::new(TermNode::Holds(condition))
    }
}

impl Arithmetic {
    pub(crate) fn binding(self) -> u8 {
        u8::from(matches!(self, Self::Multiply | Self::Divide))
    }
}

impl Function {
    pub(crate) const ALL: [Self; 6] =
        [Self::Abs, Self::Log, Self::Sqrt, Self::Min, Self::Max, Self::Coalesce];

    pub(crate) fn takes_one(self) -> bool {
        matches!(self, Self::Abs | Self::Log | Self::Sqrt)
    }
}

impl fmt::Display for Arithmetic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["+", "-", "*", "/"][*self as usize])
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["abs", "log", "sqrt", "min", "max", "coalesce"][*self as usize])
    }
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["round", "floor"][*self as usize])
    }
}

/// The canonical text, which [`str::parse`] reads back. With `{:#}` it can also stand inside a
/// longer term, where a column called `1` needs quotes.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.node() {
            TermNode::Column(name) if f.alternate() && name.parse::<Decimal>().is_ok() => {
                write!(f, "\"{name}\"")
            }
            TermNode::Column(name) => Word(name).fmt(f),
            TermNode::Constant(value) if f.alternate() => value.fmt(f),
            TermNode::Constant(value) => write!(f, "({value})"),
            TermNode::Arithmetic(operation, left, right) => {
                // Floats are not associative, so `a + (b + c)` keeps its parentheses.
                let side = |term: &Self, is_loose: bool| {
                    if is_loose { format!("({term:#})") } else { format!("{term:#}") }
                };
                let left = side(left, left.binding() < operation.binding());
                let right = side(right, right.binding() <= operation.binding());
                write!(f, "{left} {operation} {right}")
            }
            TermNode::Call(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|each| format!("{each:#}")).collect();
                write!(f, "{function}({})", arguments.join(", "))
            }
            TermNode::Multiple(rounding, term, step) => write!(f, "{rounding}({term:#}, {step})"),
            TermNode::Position(name, values) => {
                write!(f, "position({}", Word(name))?;
                values.iter().try_for_each(|value| write!(f, ", {}", Word(value)))?;
                f.write_str(")")
            }
            TermNode::NumberIn(name, NonZeroU32::MIN) => write!(f, "number({})", Word(name)),
            TermNode::NumberIn(name, place) => write!(f, "number({}, {place})", Word(name)),
            TermNode::Holds(condition) => write!(f, "true({})", condition.spelled()),
            TermNode::Summary(summary @ Summary::Quantile(level), term) => {
                write!(f, "{summary}({term:#}, {level})")
            }
            TermNode::Summary(summary, term) => write!(f, "{summary}({term:#})"),
        }
    }
}
