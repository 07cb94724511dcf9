use std::cmp::Ordering;
use std::fmt;

use fixedbitset::FixedBitSet;
use pskyline_algebra::Decimal;
use pskyline_winnow::Values;

use crate::cell::{self, Conventions, Floats, Numbers, Reading, Spelling, TextOf};
use crate::error::quote;
use crate::grid::Cell;
use crate::{ErrorKind, TableError};

/// What an ordered column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Numbers, perhaps with a currency or a unit. `15%` is 15.
    Number,
    /// Dates, perhaps with times.
    Date,
    /// Times of day or durations.
    Time,
    /// No and yes, in that order.
    Boolean,
    /// Categories that a data frame has put in order. No file has these.
    Category,
}

/// A column whose cells have an order of their own, read exactly.
#[derive(Clone, Debug)]
pub struct Measures {
    numbers: Numbers,
    missing: FixedBitSet,
    spelling: Spelling,
}

impl Measures {
    pub(crate) fn new<'a>(
        cells: impl Iterator<Item = Cell<'a>> + Clone,
        floats: Option<(Floats, TextOf<'_, '_>)>,
        conventions: &Conventions<'_>,
    ) -> Result<Self, TableError> {
        let Reading { numbers, missing, spelling } = cell::read_column(cells, floats, conventions)?;
        Ok(Self { numbers, missing, spelling })
    }

    /// What the column holds.
    pub fn kind(&self) -> Kind {
        self.spelling.kind()
    }

    /// The currency or unit that the numbers share.
    pub fn unit(&self) -> Option<&str> {
        self.spelling.unit()
    }

    /// What had to be assumed about this column. A person should be shown it.
    pub fn note(&self) -> Option<&str> {
        self.spelling.note()
    }

    /// The rows that have no value.
    pub fn missing(&self) -> &FixedBitSet {
        &self.missing
    }

    /// The rows of the least and of the greatest value, if any has one.
    pub fn extremes(&self) -> Option<(usize, usize)> {
        let order = |a: &usize, b: &usize| match &self.numbers {
            Numbers::Integers(all) => all[*a].cmp(&all[*b]),
            Numbers::Floats(all) => all[*a].total_cmp(&all[*b]),
            Numbers::Decimals(all) => all[*a].cmp(&all[*b]),
        };
        self.missing.zeroes().min_by(order).zip(self.missing.zeroes().max_by(order))
    }

    /// How each row's value compares with `value`, or `None` where it is missing. The value is
    /// spelled like the cells, or plainly: `1500.5`, `2024-01-31`.
    pub fn compare_with(&self, value: &str) -> Result<Vec<Option<Ordering>>, TableError> {
        let bound = self
            .spelling
            .read_value(value)
            .and_then(|text| Some((text.parse().ok()?, cell::exact(&text)?)));
        let (rough, exact): (f64, Decimal) = bound.ok_or_else(|| {
            let unit = self.unit().map_or(String::new(), |unit| format!(" in {}", quote(unit)));
            let message = format!("{} is not clearly a {}{unit}", quote(value), self.kind());
            TableError::new(ErrorKind::BadOption, message)
        })?;
        let compare = |row: usize| match &self.numbers {
            _ if self.missing.contains(row) => None,
            Numbers::Integers(all) => Some(Decimal::from(all[row]).cmp(&exact)),
            Numbers::Floats(all) => all[row].partial_cmp(&rough),
            Numbers::Decimals(all) => Some(all[row].cmp(&exact)),
        };
        Ok((0..self.missing.len()).map(compare).collect())
    }
}

/// Dates and times become counts of nanoseconds, and booleans 0 and 1.
impl From<Measures> for Values<'_> {
    fn from(measures: Measures) -> Self {
        match measures.numbers {
            // Missing floats are NaN already.
            Numbers::Floats(all) => all.into(),
            Numbers::Integers(all) => Values::from(all).with_missing(measures.missing.ones()),
            Numbers::Decimals(all) => Values::from(all).with_missing(measures.missing.ones()),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "number",
            Self::Date => "date",
            Self::Time => "time",
            Self::Boolean => "yes/no value",
            Self::Category => "category",
        })
    }
}
