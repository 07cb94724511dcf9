//! The robust method by names and text: what to learn about, the learner's work, and the advice.

mod advice;
mod attributes;
mod expression;
mod features;
mod gain;
mod hints;
mod memory;
mod names;
mod proposal;
mod quantity;
mod rates;
mod recalled;
mod sum;
mod verdicts;
mod words;

pub use attributes::Attributes;
pub(super) use attributes::spelled;
pub(crate) use features::Features;
pub use hints::Hint;
pub use memory::Memory;
pub(crate) use memory::estimate;
pub use proposal::Proposal;
pub(crate) use proposal::usable;
pub use sum::WeightedSum;
