use std::fmt;

use pskyline_winnow::WinnowError;

/// Bad input. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoiseError {
    /// Slices that belong together differ in length.
    UnequalLengths,
    /// The value at this position is not positive, so there is no geometric mean.
    NotPositive(usize),
    /// The standard error at this position is negative or infinite.
    BadError(usize),
    /// Every standard error is missing.
    NoErrors,
    /// The level of a quantile is not between 0 and 1.
    BadLevel,
    /// The measures do not fit the expression.
    Winnow(WinnowError),
}

impl fmt::Display for NoiseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnequalLengths => f.write_str("slices that belong together differ in length"),
            Self::NotPositive(at) => {
                write!(f, "the value at {at} is not positive, so there is no geometric mean")
            }
            Self::BadError(at) => write!(f, "the standard error at {at} is negative or infinite"),
            Self::NoErrors => f.write_str("every standard error is missing"),
            Self::BadLevel => f.write_str("the level of a quantile must be between 0 and 1"),
            Self::Winnow(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for NoiseError {}

impl From<WinnowError> for NoiseError {
    fn from(error: WinnowError) -> Self {
        Self::Winnow(error)
    }
}
