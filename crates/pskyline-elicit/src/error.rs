use std::fmt;

use pskyline_winnow::WinnowError;

/// Why elicitation could not start.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ElicitError {
    /// A mark names a row that the dataset lacks.
    Dataset(WinnowError),
    /// No relation satisfies the system: a liked row is not in the skyline. A system knows no rows,
    /// so start from [`Elicit::favoring`](crate::Elicit::favoring) to be told which.
    Unsatisfiable,
    /// The order does not hold each attribute exactly once, or there is no attribute.
    BadOrder,
    /// A disliked row must lose to a liked row, and there is none.
    DislikesWithoutLikes,
    /// This row is both liked and disliked.
    MarkedBothWays(usize),
    /// A mark is a choice among more than two rows, or rejects all that were shown.
    NotStrict,
    /// No relation can favor a liked row, since another is better in some attribute and worse in none.
    #[non_exhaustive]
    Beaten {
        /// The first liked row that is not in the skyline.
        liked: usize,
        /// A row of the skyline that dominates it.
        by: usize,
    },
    /// This liked item fails a limit of the preference.
    OutsideLimits(usize),
}

impl From<WinnowError> for ElicitError {
    fn from(error: WinnowError) -> Self {
        Self::Dataset(error)
    }
}

impl fmt::Display for ElicitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dataset(error) => error.fmt(f),
            Self::Unsatisfiable => f.write_str("a liked row is beaten under every preference"),
            Self::Beaten { liked, by } => write!(
                f,
                "the liked row at position {liked} is beaten under every preference: the row at \
                 position {by} is better in something, and worse in nothing"
            ),
            Self::OutsideLimits(row) => {
                write!(f, "the liked item at position {row} is outside the limits")
            }
            Self::BadOrder => f.write_str("the order must hold each attribute exactly once"),
            Self::DislikesWithoutLikes => {
                f.write_str("a disliked row must lose to a liked one, so like at least one row")
            }
            Self::NotStrict => f.write_str(
                "only the robust method can learn from a choice among more than two rows, or from \
                 none of them",
            ),
            Self::MarkedBothWays(row) => {
                write!(f, "the row at position {row} is both liked and disliked")
            }
        }
    }
}

impl std::error::Error for ElicitError {}
