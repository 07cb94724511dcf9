//! The most likely preference.
//!
//! The model: a person's relation is drawn from the prior of `tree`, and their likes are drawn
//! evenly from its best rows. Every other mark simply has to hold.

mod anneal;
mod confidence;
mod front;
mod lanes;
mod posterior;
mod target;
mod tree;

pub use confidence::Confidence;
pub(crate) use front::Front;
pub(crate) use lanes::Lanes;
pub(crate) use posterior::Posterior;
