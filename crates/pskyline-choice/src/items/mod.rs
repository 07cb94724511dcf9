//! The learner for a program's own type, in the closures of [`Prefer`](pskyline_winnow::Prefer).

mod conversation;
mod explanation;
mod features;
mod said;

pub use conversation::Conversation;
pub use explanation::{Explanation, Factor, Want};
pub use said::Said;
