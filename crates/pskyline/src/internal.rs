//! What the command, the page and Python need beside the public items. None of it is a promise.

pub use crate::learning::answers::{SeenRow, answer_named, name_of_answer};
pub use crate::learning::marks::{marks_as_json, renumbered};
pub use crate::learning::parts::{PartSummary, anchors, candidates, summarize};
pub use crate::query::problem::parse_attributes;
use crate::{Problem, Source};

impl<'a> Problem<'a> {
    /// The table that it is about.
    #[doc(hidden)]
    pub fn source(&self) -> &'a dyn Source {
        self.source
    }
}

/// The units of the problem's attributes, of those that have one.
pub fn units<'p>(problem: &'p Problem<'_>) -> impl Iterator<Item = &'p str> {
    problem.attributes.iter().filter_map(|own| own.notation.unit())
}
