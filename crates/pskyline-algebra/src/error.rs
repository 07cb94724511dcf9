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
    /// Two criteria name this column.
    RepeatedColumn(String),
    /// An `order` lists this value twice.
    RepeatedValue(String),
    /// The `order` of this column lists no value.
    NoValues(String),
    /// The expression does not have exactly one attribute for each criterion.
    CriteriaMismatch,
    /// Two tuples differ in length.
    UnequalTuples,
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
                write!(f, "column {column:?} is used twice; a preference names each column once")
            }
            Self::RepeatedValue(value) => write!(f, "the value {value:?} is listed twice"),
            Self::NoValues(column) => {
                write!(f, "list the values of {column:?} after its name, best first")
            }
            Self::CriteriaMismatch => {
                f.write_str("the expression must use each of the criteria exactly once")
            }
            Self::UnequalTuples => f.write_str("the two tuples differ in length"),
        }
    }
}

impl std::error::Error for ExpressionError {}
