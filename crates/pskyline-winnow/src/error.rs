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
    /// The key of this name is open or holds words, so which values are better is yet to be learned.
    NoDirection(String),
    /// The key of this name has a target or bands, and is no [amount](crate::Key).
    NoAmount(String),
    /// A target or a width is NaN or infinite.
    NotFinite,
    /// A name or a width was given to several keys at once.
    NotOneKey,
    /// Two keys have this name.
    RepeatedName(String),
    /// A [`Front`](crate::Front) cannot follow bands, which move with each better value.
    BandsInFront,
    /// A preference to learn about has priorities already, or leaves a key out.
    HasPriorities,
}

impl From<ExpressionError> for WinnowError {
    fn from(error: ExpressionError) -> Self {
        Self::Attributes(error)
    }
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
            Self::NoDirection(name) => write!(
                f,
                "nothing says which values of {name} are better; use low, high, around or order, or \
                 learn it in a Conversation of pskyline-choice"
            ),
            Self::NoAmount(name) => {
                write!(f, "{name} is no number or duration, so it can have no target or bands")
            }
            Self::NotFinite => f.write_str("a target or a width must be a finite number"),
            Self::NotOneKey => {
                f.write_str("a name or a width is for one key; give it before joining with * or &")
            }
            Self::RepeatedName(name) => write!(f, "two keys are named {name}"),
            Self::BandsInFront => f.write_str(
                "a front cannot keep bands, since they move with the best value; round the key instead",
            ),
            Self::HasPriorities => {
                f.write_str("priorities are what is learned, so join all the keys with *")
            }
        }
    }
}

impl std::error::Error for WinnowError {}
