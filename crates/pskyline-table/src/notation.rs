use pskyline_algebra::Decimal;

use crate::cell::{self, Spelling};
use crate::error::quote;
use crate::{ErrorKind, Kind, Sum, TableError};

/// How a column spells its values. It reads a value that a person typed to compare with them.
#[derive(Clone, Debug)]
pub struct Notation(pub(crate) Spelling);

impl Notation {
    /// For a column that came with its type: decimal points, no unit, and dates that can be read
    /// in one way only.
    pub fn plain(kind: Kind) -> Self {
        Self(Spelling::plain(kind))
    }

    /// For plain numbers whose unit stands somewhere else.
    #[doc(hidden)]
    pub fn in_unit(unit: &str) -> Self {
        Self(Spelling::in_unit(unit))
    }

    /// In the unit that ends the column's `name`, as in `build_ms`, if its numbers have none.
    #[doc(hidden)]
    #[must_use]
    pub fn or_named(self, name: &str) -> Self {
        Self(self.0.or_named(name))
    }

    /// That of a sum of such values: plain numbers in the same unit.
    #[doc(hidden)]
    #[must_use]
    pub fn of_results(&self) -> Self {
        Self(self.0.of_results())
    }

    /// Whether its unit was taken from a name or a longer text, and so is no ground to refuse a sum.
    #[doc(hidden)]
    pub fn is_guessed(&self) -> bool {
        matches!(&self.0, Spelling::Amount(style) if style.is_guessed)
    }

    /// Whether a bare number beside it may well be meant in another unit than it counts in, as 80
    /// may beside `1:30`, beside `72 Lac`, and beside both `500 g` and `2 kg`.
    #[doc(hidden)]
    pub fn has_unobvious_unit(&self) -> bool {
        self.0.has_unobvious_unit()
    }

    /// Whether both have units, and those are not the same.
    #[doc(hidden)]
    pub fn differs_from(&self, other: &Self) -> bool {
        self.0.differs_from(&other.0)
    }

    /// A `value` of its unit in that of `other`, unless they have no rate. No unit goes with any.
    #[doc(hidden)]
    pub fn converted(&self, value: f64, other: &Self) -> Option<f64> {
        match self.sum_with(other) {
            Sum::Converted([own, others]) => Some(value * own / others),
            _ => (!self.differs_from(other)).then_some(value),
        }
    }

    /// The currency or unit that the numbers share.
    pub fn unit(&self) -> Option<&str> {
        self.0.unit()
    }

    /// Whether its numbers were picked from longer texts in a way that may be wrong.
    #[doc(hidden)]
    pub fn is_doubtful(&self) -> bool {
        matches!(&self.0, Spelling::Amount(style) if style.is_doubtful)
    }

    /// Whether a cell says `Free`, so that 0 is a true price.
    #[doc(hidden)]
    pub fn has_free(&self) -> bool {
        matches!(&self.0, Spelling::Amount(style) if style.has_free)
    }

    /// How values in this notation go with those in `other`. Dates count days, and times seconds.
    pub fn sum_with(&self, other: &Self) -> Sum {
        self.0.sum_with(&other.0)
    }

    /// `value`, spelled like the cells or plainly, as the column stores it. Dates count
    /// nanoseconds from 1970, times count them from midnight, and yes is 1.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::BadOption`] if it is not a value of this kind and unit.
    pub fn read(&self, value: &str) -> Result<Decimal, TableError> {
        self.0.read_value(value).and_then(|text| cell::exact(&text)).ok_or_else(|| {
            let unit = self.0.unit().map_or(String::new(), |unit| format!(" in {}", quote(unit)));
            let example = match self.0.kind() {
                Kind::Time => ", as 40 min and 9:30 are",
                Kind::Number if unit.is_empty() && cell::is_amount(value.trim()) => {
                    "; the column has no unit to convert it to, so write a number alone"
                }
                _ => "",
            };
            let message =
                format!("{} is not clearly a {}{unit}{example}", quote(value), self.0.kind());
            TableError::new(ErrorKind::BadOption, message)
        })
    }
}
