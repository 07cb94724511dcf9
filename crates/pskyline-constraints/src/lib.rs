#![doc = include_str!("../README.md")]

mod budget;
mod constraint;
mod favoring;
#[cfg(feature = "sat")]
mod implication;
mod index;
mod maximal;
mod negative;
mod positive;
mod redundancy;
#[cfg(feature = "sat")]
mod solver;

pub use budget::Budget;
pub use constraint::NegativeConstraint;
#[cfg(feature = "sat")]
pub use implication::Implication;
pub use negative::NegativeSystem;
pub use positive::PositiveSystem;
#[cfg(feature = "sat")]
pub use solver::{Demand, Solver, Verdict};

// The types in this crate's signatures, so that it is the only dependency needed.
#[doc(no_inline)]
pub use {
    pskyline_algebra::{Attribute, AttributeSet, Comparison, Expression},
    pskyline_graph::PGraph,
    pskyline_winnow::{Column, Dataset, WinnowError},
};
