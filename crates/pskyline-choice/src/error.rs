use std::fmt;

use pskyline_winnow::WinnowError;

/// Why nothing could be learned. What the marks say is never the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChoiceError {
    /// The features do not form a table, or a mark names a row that it lacks.
    Dataset(WinnowError),
    /// No row has a value.
    NoRows,
    /// The budget ran out.
    OutOfTime,
    /// No item of a conversation is within its limits.
    NoneWithinLimits,
    /// An answer takes the item at this place, and its question has fewer.
    NotShown(usize),
}

impl From<WinnowError> for ChoiceError {
    fn from(error: WinnowError) -> Self {
        Self::Dataset(error)
    }
}

impl fmt::Display for ChoiceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dataset(error) => error.fmt(f),
            Self::NoRows => f.write_str("there is no row with a value to learn about"),
            Self::NoneWithinLimits => f.write_str("no item is within the limits"),
            Self::NotShown(place) => {
                write!(f, "no item was shown at place {place}; places count from 0")
            }
            Self::OutOfTime => f.write_str("the time limit was reached"),
        }
    }
}

impl std::error::Error for ChoiceError {}
