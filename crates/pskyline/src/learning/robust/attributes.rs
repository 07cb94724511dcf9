use std::fmt;
use std::str::FromStr;

use pskyline_algebra::{Attribute, AttributeSet, Criterion, Preference, Term, parse_open_criteria};
use pskyline_table::find_column;

use super::names::is_identifier;
use super::proposal::is_usable;
use crate::{Error, Problem, Source};

/// What to learn about, such as `low(price), high(year), size`.
///
/// A bare name is *open*: it may matter in either direction, or not at all, and it may be a
/// column of words. Only the robust method can find that out.
#[derive(Clone, Debug)]
pub struct Attributes {
    preference: Preference,
    open: AttributeSet,
}

impl Attributes {
    /// The columns of `source` that have an order and tell rows apart, all open. Identifiers are
    /// left out, and so are columns that are mostly missing. A [`Proposal`](crate::Proposal) makes
    /// a better start.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if there is no such column.
    pub fn usable(source: &dyn Source) -> Result<Self, Error> {
        let names = source.column_names();
        let columns: Vec<usize> = (0..names.len()).collect();
        let usable =
            names.iter().zip(source.measured_each(&columns, None)).filter(|(name, measured)| {
                find_column(names, name).is_ok()
                    && !is_identifier(name)
                    && measured.as_ref().is_ok_and(|each| is_usable(source, each))
            });
        let criteria = usable.map(|(name, _)| Criterion::bare(Term::column(name)));
        Self::of(criteria.take(Attribute::LIMIT).collect::<Result<_, _>>()?)
    }

    /// The bare ones are open.
    pub(super) fn of(criteria: Vec<Criterion>) -> Result<Self, Error> {
        if criteria.is_empty() {
            let advice = "no column holds numbers or dates to choose by; name the attributes, such \
                          as order(grade, good, fair)";
            return Err(Error::Argument(advice.into()));
        }
        let preference = Preference::skyline(criteria)?;
        let is_bare = |each: &Attribute| preference.criteria()[each.index()].is_bare();
        let open = preference.expression().attributes().iter().filter(is_bare).collect();
        Ok(Self { preference, open })
    }

    /// The attributes as equally important, for [`Problem::new`](crate::Problem::new). An open
    /// one stands there as `high`, and in the problem a column of words as an `order`.
    pub fn preference(&self) -> &Preference {
        &self.preference
    }

    /// Those that were given as bare names.
    pub fn open(&self) -> AttributeSet {
        self.open
    }
}

impl Problem<'_> {
    /// Those that were given as bare names.
    pub(crate) fn open(&self) -> AttributeSet {
        let all = self.dataset.attributes().iter();
        all.filter(|each| self.attributes[each.index()].is_open()).collect()
    }
}

/// The text of each attribute of `preference`, with the `open` ones as bare names.
pub(crate) fn spelled(preference: &Preference, open: AttributeSet) -> Vec<String> {
    let each = preference.expression().attributes().iter().zip(preference.criteria());
    each.map(|(attribute, criterion)| match open.contains(attribute) {
        true => criterion.term().to_string(),
        false => criterion.to_string(),
    })
    .collect()
}

impl FromStr for Attributes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::of(parse_open_criteria(text)?.0)
    }
}

impl fmt::Display for Attributes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&spelled(&self.preference, self.open).join(", "))
    }
}
