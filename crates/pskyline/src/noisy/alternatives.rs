//! What a problem says of its repeats.

use crate::{Error, Problem, Repeats};

impl Problem<'_> {
    /// If its rows are repeats, which.
    pub fn repeats(&self) -> Option<&Repeats> {
        self.noise.as_ref()?.repeats.as_ref()
    }

    /// The row that stands for `row`: with repeats the first of its alternative, and otherwise itself.
    pub fn alternative(&self, row: usize) -> usize {
        let first = |repeats: &Repeats| Some(repeats.firsts[*repeats.alternative_of.get(row)?]);
        self.repeats().and_then(first).unwrap_or(row)
    }

    /// Whether the first row of each alternative shows what all its repeats have in `column`.
    ///
    /// # Errors
    ///
    /// If the source cannot give that column's labels.
    pub fn is_same_in_repeats(&self, column: usize) -> Result<bool, Error> {
        let difference = self.repeats().map(|own| own.difference_in_text(self.source, column));
        Ok(difference.transpose()?.flatten().is_none())
    }
}
