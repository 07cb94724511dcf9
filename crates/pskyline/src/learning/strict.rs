//! The maximal and the likely method, for someone who ranks strictly.

use pskyline_algebra::{Expression, Preference};
use pskyline_elicit::{Learned, Mark};

use super::finding::{Found, Grounds};
use crate::{Error, Problem};

impl Problem<'_> {
    /// What was `learned`, in this problem's names and rows. With `top` the list has so many.
    pub(super) fn short_list(&self, learned: Learned, top: Option<usize>) -> Result<Found, Error> {
        let learned = self.restricted(learned);
        let rows = match top {
            Some(count) => self.top_under(learned.expression(), count)?,
            None => learned.best().ones().collect(),
        };
        let chances = learned.confidence().map(|own| match top {
            Some(_) => (own.rows().collect(), own.expected_f_of(&rows)),
            None => (own.rows().collect(), own.expected_f()),
        });
        Ok(Found {
            preference: self.named(learned.expression()),
            rows,
            chances,
            grounds: Grounds::Strict(learned.into()),
        })
    }

    pub(crate) fn restricted(&self, learned: Learned) -> Learned {
        self.rows.iter().fold(learned, Learned::restricted_to)
    }

    pub(crate) fn top_under(&self, order: &Expression, count: usize) -> Result<Vec<usize>, Error> {
        Ok(self.query(order).top(count).run(&self.dataset)?.rows().to_vec())
    }

    pub(crate) fn named(&self, expression: &Expression) -> Preference {
        Preference::new(self.preference.criteria().to_vec(), expression.clone())
            .expect("it was learned on this problem's attributes")
    }

    pub(crate) fn check_marks(&self, marks: impl Iterator<Item = Mark>) -> Result<(), Error> {
        self.check_ungrouped()?;
        marks.flat_map(Mark::rows).try_for_each(|row| self.check_row(row))
    }

    pub(super) fn check_ungrouped(&self) -> Result<(), Error> {
        match self.groups.is_empty() {
            true => Ok(()),
            false => Err(Error::Argument("a preference cannot be learned within groups".into())),
        }
    }
}
