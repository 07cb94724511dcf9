//! The learner for a program's own type, in the closures of [`Prefer`](pskyline_winnow::Prefer).

mod conversation;
mod explanation;
mod features;
mod said;
mod shown;

pub use conversation::Conversation;
pub use explanation::{Explanation, Factor, Want};
pub use said::Said;
pub use shown::Shown;
