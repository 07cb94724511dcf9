use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A method of learning. It is written as the command line has it, such as `robust`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Approach {
    /// For someone who ranks or weighs, and may slip. No mark is impossible.
    #[default]
    Robust,
    /// The likeliest priorities of someone who ranks strictly, and never errs.
    Likely,
    /// The paper's: the strictest priorities that fit such a person.
    Maximal,
}

impl fmt::Display for Approach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Robust => "robust",
            Self::Likely => "likely",
            Self::Maximal => "maximal",
        })
    }
}

impl FromStr for Approach {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let all = [Self::Robust, Self::Likely, Self::Maximal];
        all.into_iter().find(|each| each.to_string() == text).ok_or_else(|| {
            Error::Argument(format!("method is 'maximal', 'likely' or 'robust', not {text:?}"))
        })
    }
}
