//! The robust method by names and text: what to learn about, the learner's work, and the advice.

mod advice;
mod attributes;
mod dialogue;
mod expression;
mod features;
mod gain;
mod memory;
mod names;
mod proposal;
mod quantity;
mod rates;
mod recalled;
mod sum;
mod verdicts;
mod words;

pub use advice::Advice;
pub use attributes::Attributes;
pub(super) use attributes::spelled;
pub use dialogue::Dialogue;
pub(super) use memory::Evidence;
pub use memory::Memory;
pub use proposal::Proposal;
pub use sum::WeightedSum;
