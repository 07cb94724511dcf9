use pskyline_elicit::{Answer, Mark, Options, Outcome};

use crate::learning::{marks, robust};
use crate::{Attributes, Error, Preference, Problem, Scope, Source, Table, internal};

#[doc(hidden)]
#[deprecated(note = "parse the text as `Attributes`, and take their `preference`")]
pub fn parse_attributes(text: &str) -> Result<Preference, Error> {
    internal::parse_attributes(text)
}

#[doc(hidden)]
#[deprecated(note = "use `Problem::row_with_id`")]
pub fn row_with_id(table: &Table, name: &str, id: &str) -> Result<usize, Error> {
    marks::find_id(table, name, id, |row| row)
}

#[doc(hidden)]
#[deprecated(note = "map the rows before making the `Mark`")]
pub fn renumbered(mark: Mark, map: impl FnMut(usize) -> usize) -> Mark {
    internal::renumbered(mark, map)
}

#[doc(hidden)]
#[deprecated(note = "serialise the `Finding`, or with the feature `serde` the marks")]
pub fn marks_as_json(marks: &[Mark]) -> serde_json::Value {
    internal::marks_as_json(marks)
}

#[doc(hidden)]
#[deprecated(note = "with the feature `serde`, an `Answer` deserialises from this word")]
pub fn answer_named(word: &str) -> Result<Answer, Error> {
    internal::answer_named(word)
}

#[doc(hidden)]
#[deprecated(note = "with the feature `serde`, an `Answer` serialises to this word")]
pub fn name_of_answer(answer: Answer) -> &'static str {
    internal::name_of_answer(answer)
}

impl Attributes {
    #[doc(hidden)]
    #[deprecated(note = "use `Proposal::attributes`")]
    pub fn usable(source: &dyn Source) -> Result<Self, Error> {
        robust::usable(source)
    }
}

#[doc(hidden)]
#[deprecated(note = "use `Reading` for a large table, or `elicit::Evidence` for one in parts")]
pub type PartSummary = internal::PartSummary;

#[doc(hidden)]
#[deprecated(note = "use `Reading` for a large table, or `elicit::Evidence` for one in parts")]
impl Problem<'_> {
    pub fn anchors(
        source: &dyn Source,
        preference: &Preference,
        scope: &Scope,
    ) -> Result<Vec<usize>, Error> {
        internal::anchors(source, preference, scope)
    }

    pub fn summarize(&self, liked: &[usize]) -> Result<PartSummary, Error> {
        internal::summarize(self, liked)
    }

    pub fn candidates(
        &self,
        marks: &[Mark],
        summary: &PartSummary,
        options: &Options,
    ) -> Result<Outcome<Vec<Preference>>, Error> {
        internal::candidates(self, marks, summary, options)
    }
}
