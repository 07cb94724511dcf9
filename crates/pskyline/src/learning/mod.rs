//! From marks to a preference, by each method, and the file that keeps the marks.

mod marks;
mod parts;
pub(crate) mod robust;
pub(crate) mod saved;
mod strict;

pub use marks::{marks_as_json, marks_in_column, row_with_id};
pub use parts::PartSummary;
pub use robust::{Advice, Attributes, Dialogue, Proposal};
pub use saved::SavedAnswers;
pub use strict::ShortList;
