use std::fmt;

use pskyline_algebra::{Attribute, ExpressionError};

/// Why a dataset could not be built or queried.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WinnowError {
    /// There is no column, or there are too many.
    Attributes(ExpressionError),
    /// A column's length differs from the first one's.
    UnequalLengths {
        /// The length of the first column.
        expected: usize,
        /// The length of the other.
        found: usize,
    },
    /// There are 2³² rows or more.
    TooManyRows,
    /// The expression uses an attribute for which there is no column.
    NoSuchAttribute(Attribute),
    /// This row is past the end of the dataset.
    NoSuchRow(usize),
    /// A width is a percentage of a best value of 0 or infinity.
    NoWidth,
    /// A step is zero or negative.
    NoStep,
}

impl fmt::Display for WinnowError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attributes(error) => error.fmt(f),
            Self::UnequalLengths { expected, found } => {
                write!(f, "one column has {expected} values and another has {found}")
            }
            Self::TooManyRows => write!(f, "a dataset can have at most {} rows", u32::MAX),
            Self::NoSuchAttribute(attribute) => write!(f, "there is no column for {attribute}"),
            Self::NoSuchRow(row) => write!(f, "there is no row at position {row}"),
            Self::NoWidth => f.write_str(
                "the best value is 0 or infinite, so a percentage of it is no width; give one in \
                 the attribute's own unit",
            ),
            Self::NoStep => f.write_str("a step must be positive"),
        }
    }
}

impl std::error::Error for WinnowError {}
