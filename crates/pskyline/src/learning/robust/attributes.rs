use std::fmt;
use std::str::FromStr;

use pskyline_algebra::{Attribute, AttributeSet, Criterion, Preference, parse_open_criteria};

use crate::{Error, Problem};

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
