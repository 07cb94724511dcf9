#![doc = include_str!("../README.md")]

mod elicit;
mod error;
mod likes;

pub use elicit::{Elicit, Step};
pub use error::ElicitError;
pub use likes::from_likes;

#[cfg(feature = "sat")]
mod evidence;
#[cfg(feature = "sat")]
mod interview;
#[cfg(feature = "sat")]
mod learn;
#[cfg(feature = "sat")]
mod likely;
#[cfg(feature = "sat")]
mod mark;
#[cfg(feature = "sat")]
mod options;
#[cfg(feature = "sat")]
mod outcome;
#[cfg(feature = "sat")]
mod question;
#[cfg(feature = "sat")]
mod response;
#[cfg(feature = "sat")]
mod shown;

#[cfg(feature = "sat")]
pub use crate::{
    evidence::Evidence,
    interview::Interview,
    learn::learn,
    likely::Confidence,
    mark::Mark,
    options::{Method, Options},
    outcome::{Candidates, Conflict, Learned, Outcome},
    response::{Answer, Response},
    shown::Question,
};

// The types in this crate's signatures, so that it is the only dependency needed.
#[doc(no_inline)]
pub use {
    pskyline_algebra::{Attribute, AttributeSet, Decimal, Expression},
    pskyline_constraints::{Budget, NegativeSystem},
    pskyline_graph::{PGraph, Rule},
    pskyline_winnow::{
        Column, Dataset, Defeat, FixedBitSet, Prefer, Ranking, Why, WinnowError, around, between,
        high, low, order, ordered_by,
    },
};
