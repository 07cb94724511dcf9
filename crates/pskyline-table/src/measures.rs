use std::cmp::Ordering;

use fixedbitset::FixedBitSet;
use pskyline_winnow::Values;

use crate::cell::{Numbers, Spelling};
use crate::{Kind, Notation, TableError};

/// A column whose cells have an order of their own, read exactly.
#[derive(Clone, Debug)]
pub struct Measures {
    held: Held,
    missing: FixedBitSet,
    spelling: Spelling,
    note: Option<String>,
    unlike_units: Option<TableError>,
}

/// What a column of units says of the bare numbers beside it.
#[doc(hidden)]
#[derive(Debug)]
pub enum UnitsBeside {
    Alike(Notation),
    Converted(Measures),
    /// They cannot be converted. Groups may yet keep them apart.
    Unlike(TableError),
    /// They differ, and may not be this column's. This note says so.
    Doubtful(String),
}

#[derive(Clone, Debug)]
enum Held {
    Owned(Numbers),
    /// A clone of `values` is no copy. They do not tell their type or their exact order.
    Shared {
        values: Box<Values<'static>>,
        are_floats: bool,
        extremes: Option<(usize, usize)>,
    },
}

impl Measures {
    pub(crate) fn new(
        (numbers, missing): (Numbers, FixedBitSet),
        spelling: Spelling,
        note: Option<String>,
    ) -> Self {
        Self { held: Held::Owned(numbers), missing, spelling, note, unlike_units: None }
    }

    /// The same, with values that its clones share.
    pub(crate) fn shared(self) -> Self {
        let (are_floats, extremes) = (self.are_floats(), self.extremes());
        let values = self.held.into_values(&self.missing).into();
        Self { held: Held::Shared { values, are_floats, extremes }, ..self }
    }

    fn are_floats(&self) -> bool {
        matches!(self.held, Held::Owned(Numbers::Floats(_)) | Held::Shared { are_floats: true, .. })
    }

    pub(crate) fn in_units(self, units: UnitsBeside) -> Self {
        match units {
            UnitsBeside::Alike(Notation(unit)) => {
                Self { spelling: self.spelling.in_unit_of(&unit), ..self }
            }
            UnitsBeside::Converted(converted) => converted,
            UnitsBeside::Unlike(error) => Self { unlike_units: Some(error), ..self },
            UnitsBeside::Doubtful(note) => Self { note: Some(note), ..self },
        }
    }

    /// Why the values cannot all be compared, if another column gives them unlike units.
    #[doc(hidden)]
    pub fn unlike_units(&self) -> Option<&TableError> {
        self.unlike_units.as_ref()
    }

    #[cfg(feature = "arrow")]
    pub(crate) fn of_categories(places: &Values<'_>) -> Self {
        let numbers = (0..places.len()).map(|row| places.float(row).unwrap_or(f64::NAN)).collect();
        Self::new((Numbers::Floats(numbers), places.missing_rows()), Spelling::Category, None)
    }

    /// How the column spells its values.
    pub fn notation(&self) -> Notation {
        Notation(self.spelling.clone())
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
        self.note.as_deref()
    }

    /// The rows that have no value.
    pub fn missing(&self) -> &FixedBitSet {
        &self.missing
    }

    /// The rows of the least and of the greatest value, if any has one.
    pub fn extremes(&self) -> Option<(usize, usize)> {
        let numbers = match &self.held {
            Held::Owned(numbers) => numbers,
            Held::Shared { extremes, .. } => return *extremes,
        };
        let order = |a: &usize, b: &usize| match numbers {
            Numbers::Integers(all) => all[*a].cmp(&all[*b]),
            Numbers::Floats(all) => all[*a].total_cmp(&all[*b]),
            Numbers::Decimals(all) => all[*a].cmp(&all[*b]),
        };
        self.missing.zeroes().min_by(order).zip(self.missing.zeroes().max_by(order))
    }

    /// How each row's value compares with `value`, or `None` where it is missing. The value is
    /// spelled like the cells, or plainly: `1500.5`, `2024-01-31`.
    ///
    /// # Errors
    ///
    /// If `value` is not of the column's kind.
    pub fn compare_with(&self, value: &str) -> Result<Vec<Option<Ordering>>, TableError> {
        let bound = self.notation().read(value)?;
        // A cell may have had more digits than its float, so the bound is rounded as it was.
        let rough = bound.to_f64();
        Ok(match &self.held {
            Held::Owned(Numbers::Floats(all)) => {
                all.iter().map(|own| own.partial_cmp(&rough)).collect()
            }
            Held::Shared { values, are_floats: true, .. } => {
                (0..values.len()).map(|row| values.float(row)?.partial_cmp(&rough)).collect()
            }
            held => held.clone().into_values(&self.missing).compare_with(bound),
        })
    }
}

impl Held {
    fn into_values(self, missing: &FixedBitSet) -> Values<'static> {
        match self {
            // Missing floats are NaN already.
            Self::Owned(Numbers::Floats(all)) => all.into(),
            Self::Owned(Numbers::Integers(all)) => Values::from(all).with_missing(missing.ones()),
            Self::Owned(Numbers::Decimals(all)) => Values::from(all).with_missing(missing.ones()),
            Self::Shared { values, .. } => *values,
        }
    }
}

/// Dates and times become counts of nanoseconds, and booleans 0 and 1.
impl From<Measures> for Values<'_> {
    fn from(measures: Measures) -> Self {
        measures.held.into_values(&measures.missing)
    }
}
