//! What the command, the page and Python need beside the public items. None of it is a promise.

use pskyline_algebra::Attribute;
use pskyline_table::Notation;

pub use crate::learning::answers::{
    SeenRow, answer_named, as_response, name_of_answer, response_to,
};
pub use crate::learning::marks::{marks_as_json, name_of_mark, renumbered};
pub use crate::learning::parts::{PartSummary, anchors, candidates, summarize};
pub use crate::learning::robust::Hint;
pub use crate::learning::together::{Contest, Voice};
pub use crate::noisy::groups_of;
pub use crate::query::problem::parse_attributes;
use crate::{Problem, Source};

impl<'a> Problem<'a> {
    /// The table that it is about.
    #[doc(hidden)]
    pub fn source(&self) -> &'a dyn Source {
        self.source
    }

    /// Whether rows compete only within groups.
    #[doc(hidden)]
    pub fn has_groups(&self) -> bool {
        !self.groups.is_empty()
    }
}

/// `value` without a unit, as a condition on a column in this `notation` takes it.
pub fn spelled_in(notation: &Notation, value: f64) -> Option<String> {
    let means_it = |text: &String| notation.read(text).is_ok_and(|own| own.to_f64() == value);
    [value.to_string(), value.to_string().replace('.', ",")].into_iter().find(means_it)
}

/// How the values of `attribute` are written.
pub fn notation<'p>(problem: &'p Problem<'_>, attribute: Attribute) -> &'p Notation {
    &problem.attributes[attribute.index()].notation
}
