//! The two ways to let different values tie.

use std::cmp::Ordering;
use std::fmt;

use crate::decimal::sign_of_sum;
use crate::{Decimal, ExpressionError};

/// The `t` of `within=t`: how wide the bands are in which near values tie.
///
/// With d the distance from the best value, a row's band is max(1, ⌈d / t⌉).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width {
    amount: Decimal,
    is_percentage: bool,
}

impl Width {
    /// A width in the attribute's own unit.
    ///
    /// # Errors
    ///
    /// Unless it is positive.
    pub fn new(amount: Decimal) -> Result<Self, ExpressionError> {
        let width = Self { amount, is_percentage: false };
        (amount > Decimal::default()).then_some(width).ok_or(ExpressionError::NotPositive)
    }

    /// A percentage of the best value's magnitude.
    ///
    /// # Errors
    ///
    /// Unless it is positive.
    pub fn percent(amount: Decimal) -> Result<Self, ExpressionError> {
        Ok(Self { is_percentage: true, ..Self::new(amount)? })
    }

    /// The number, as it is written.
    pub fn amount(self) -> Decimal {
        self.amount
    }

    /// Whether the number is a percentage.
    pub fn is_percentage(self) -> bool {
        self.is_percentage
    }
}

impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.amount, if self.is_percentage { "%" } else { "" })
    }
}

/// A closed range of numbers, as in `between(x, lo, hi)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    low: Decimal,
    high: Decimal,
}

impl Interval {
    /// From `low` to `high`, both included.
    ///
    /// # Errors
    ///
    /// If `low` is above `high`.
    pub fn new(low: Decimal, high: Decimal) -> Result<Self, ExpressionError> {
        (low <= high).then_some(Self { low, high }).ok_or(ExpressionError::EmptyInterval)
    }

    /// The lower end.
    pub fn low(self) -> Decimal {
        self.low
    }

    /// The upper end.
    pub fn high(self) -> Decimal {
        self.high
    }

    /// Compares the distances of `first` and `second` from the range, exactly.
    pub fn compare_distances(self, first: Decimal, second: Decimal) -> Ordering {
        let distance = |value: Decimal, weight: i32| {
            let nearest = value.clamp(self.low, self.high);
            let sign = if value < nearest { -weight } else { weight };
            [(sign, value), (-sign, nearest)]
        };
        sign_of_sum([distance(first, 1), distance(second, -1)].as_flattened())
    }
}

impl From<Decimal> for Interval {
    fn from(point: Decimal) -> Self {
        Self { low: point, high: point }
    }
}
