use std::fmt;

/// What an ordered column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Numbers, perhaps with a currency or a unit. `15%` is 15.
    Number,
    /// Dates, perhaps with times.
    Date,
    /// Times of day or durations.
    Time,
    /// No and yes, in that order.
    Boolean,
    /// Categories that a data frame or a typed file has put in order.
    Category,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "number",
            Self::Date => "date",
            Self::Time => "time",
            Self::Boolean => "yes/no value",
            Self::Category => "category",
        })
    }
}
