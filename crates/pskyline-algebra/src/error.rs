use std::fmt;

use crate::Attribute;

/// Why an expression, a preference or a comparison could not be built.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExpressionError {
    /// There is no attribute at all.
    Empty,
    /// There are more than [`Attribute::LIMIT`] attributes.
    TooManyAttributes,
    /// Two operands name this attribute.
    RepeatedAttribute(Attribute),
    /// Two criteria are the same order of this column or term.
    RepeatedColumn(String),
    /// An `order` lists this value twice.
    RepeatedValue(String),
    /// The `order` of this column lists no value.
    NoValues(String),
    /// The expression does not have exactly one attribute for each criterion.
    CriteriaMismatch,
    /// Two tuples differ in length.
    UnequalTuples,
    /// A term is made of constants alone.
    NoColumn,
    /// A list of values was given for a term that is more than a column.
    ListOfTerm,
    /// A width is zero or negative.
    NotPositive,
    /// A width was given for an order that has no distances from a best value.
    NoBands,
    /// A width is a percentage of a target of 0.
    PercentageOfZero,
    /// A range starts above its end.
    EmptyInterval,
    /// A standard error was given for an order that takes none.
    NoError,
}

impl fmt::Display for ExpressionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("a preference needs at least one attribute"),
            Self::TooManyAttributes => {
                write!(f, "a preference can have at most {} attributes", Attribute::LIMIT)
            }
            Self::RepeatedAttribute(attribute) => write!(f, "{attribute} is used twice"),
            Self::RepeatedColumn(column) => {
                write!(f, "{column:?} is used twice in the same way; give each attribute once")
            }
            Self::RepeatedValue(value) => write!(f, "the value {value:?} is listed twice"),
            Self::NoValues(column) => {
                write!(f, "list the values of {column:?} after its name, best first")
            }
            Self::CriteriaMismatch => {
                f.write_str("the expression must use each of the criteria exactly once")
            }
            Self::UnequalTuples => f.write_str("the two tuples differ in length"),
            Self::NoColumn => f.write_str(
                "this term reads no column; a column whose name is a number goes in double quotes",
            ),
            Self::ListOfTerm => f.write_str("order takes a column, not a term"),
            Self::NotPositive => f.write_str("a width must be positive"),
            Self::NoError => f.write_str("error goes with low, high and around"),
            Self::NoBands => f.write_str("within goes with low, high and around"),
            Self::PercentageOfZero => {
                f.write_str("a percentage of 0 is no width; give one in the column's own unit")
            }
            Self::EmptyInterval => f.write_str("the lower end of a range comes first"),
        }
    }
}

impl std::error::Error for ExpressionError {}
