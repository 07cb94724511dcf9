use std::str::FromStr;

use pskyline_algebra::Condition;
use pskyline_table::Table;
use pskyline_winnow::FixedBitSet;

use crate::bind::rows_that_meet;
use crate::query::notes::{Notes, Tally};
use crate::query::source::spelling_of;
use crate::{Error, Source};

/// A condition on one column or term, such as `price <= 1500`, `"body style" != coupe`,
/// `make in (bmw, kia)`, `name contains wagon` or `price / area < 20`, or several joined by `or`.
///
/// Numbers, dates and booleans are compared by value. Text can be tested with `=`, `!=`, `in`,
/// `contains` and `not contains`, ignoring case. A missing cell passes no comparison with a value;
/// `= NA` and `!= NA` test for missing cells. Give it to [`Scope::filter`](crate::Scope::filter).
#[derive(Clone, Debug)]
pub struct Filter {
    pub(crate) condition: Condition,
    pub(crate) text: String,
}

impl FromStr for Filter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let condition =
            text.parse::<Condition>().map_err(|error| Error::Argument(error.to_string()))?;
        Ok(Self { condition, text: text.to_owned() })
    }
}

impl PartialEq for Filter {
    fn eq(&self, other: &Self) -> bool {
        self.condition == other.condition
    }
}

impl Eq for Filter {}

impl Filter {
    /// The rows of `table` that meet the condition.
    ///
    /// # Errors
    ///
    /// If a column is not in the table, or the value cannot be compared with its cells.
    pub fn rows(&self, table: &Table) -> Result<FixedBitSet, Error> {
        self.rows_of(table, None, &mut Notes::default())
    }

    fn rows_of(
        &self,
        source: &dyn Source,
        readable: Option<&FixedBitSet>,
        notes: &mut Notes,
    ) -> Result<FixedBitSet, Error> {
        let condition = self.condition.resolve(&spelling_of(source))?;
        let mut own = Notes::default();
        let rows = rows_that_meet(source, &condition, readable, &mut own)?;
        own.add(format!("{:?}", self.text), Tally::Unmet(rows.is_clear()));
        notes.append(own);
        Ok(rows)
    }
}

/// Narrows `rows` to those that meet all `filters`. A filter that cannot read some cell waits for
/// the others, which may leave that row out.
pub(crate) fn apply(
    filters: &[Filter],
    source: &dyn Source,
    rows: &mut Option<FixedBitSet>,
    notes: &mut Notes,
) -> Result<(), Error> {
    let (mut waiting, mut readable) = (Vec::from_iter(filters), rows.clone());
    while !waiting.is_empty() {
        let (before, mut failure) = (waiting.len(), None);
        waiting.retain(|filter| match filter.rows_of(source, readable.as_ref(), notes) {
            Ok(kept) => {
                *rows = Some(rows.as_ref().map(|rows| rows & &kept).unwrap_or(kept));
                false
            }
            Err(error) => {
                failure.get_or_insert(error);
                true
            }
        });
        failure.filter(|_| waiting.len() == before).map_or(Ok(()), Err)?;
        readable.clone_from(rows);
    }
    let is_empty = filters.len() > 1 && rows.as_ref().is_some_and(FixedBitSet::is_clear);
    notes.add("all the conditions together".into(), Tally::UnmetTogether(is_empty));
    Ok(())
}
