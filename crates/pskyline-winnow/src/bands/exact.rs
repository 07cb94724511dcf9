//! Decimal arithmetic that never rounds.

use num_bigint::BigInt;
use pskyline_algebra::Decimal;

#[derive(Clone, Debug)]
pub(super) struct Exact {
    digits: BigInt,
    exponent: i32,
}

impl Exact {
    pub(super) fn new(digits: impl Into<BigInt>, exponent: i32) -> Self {
        Self { digits: digits.into(), exponent }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        Self::new(&self.digits * &other.digits, self.exponent + other.exponent)
    }

    pub(super) fn magnitude(&self) -> Self {
        Self::new(self.digits.magnitude().clone(), self.exponent)
    }

    pub(super) fn exponent(&self) -> i32 {
        self.exponent
    }

    /// The number as a count of 10^`exponent`, which must be no coarser than its own.
    pub(super) fn count_of(&self, exponent: i32) -> BigInt {
        &self.digits * BigInt::from(10).pow(self.exponent.abs_diff(exponent))
    }

    pub(super) fn to_f64(&self) -> f64 {
        self.text().parse().expect("this is float syntax")
    }

    /// Unless it has too many digits.
    pub(super) fn to_decimal(&self) -> Option<Decimal> {
        self.text().parse().ok()
    }

    fn text(&self) -> String {
        format!("{}e{}", self.digits, self.exponent)
    }
}

impl From<Decimal> for Exact {
    fn from(value: Decimal) -> Self {
        let (digits, exponent) = value.to_parts();
        Self::new(digits, exponent)
    }
}
