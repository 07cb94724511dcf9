//! The robust method by names and text: what to learn about, the dialogue, and the advice.

mod advice;
mod attributes;
mod dialogue;
mod expression;
mod gain;
mod names;
mod proposal;
mod words;

pub use advice::Advice;
pub use attributes::Attributes;
pub(crate) use attributes::spelled;
pub use dialogue::Dialogue;
pub(crate) use expression::listed;
pub use proposal::Proposal;
