use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use crate::Interval;

const MOST_DIGITS: usize = 38;
const LARGEST_EXPONENT: i64 = 9999;

/// An exact decimal number of up to 38 significant digits.
///
/// It is the target of `around`: 15.5 and 15.7 are equally far from 15.6, which binary floating
/// point cannot tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Never a multiple of ten, except that zero is `0e0`.
    mantissa: i128,
    exponent: i32,
}

/// The text is not a finite decimal number within the limits of [`Decimal`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseDecimalError;

impl Decimal {
    /// The shortest decimal that reads back as `value`; none for NaN and the infinities.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.try_into().ok()
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        format!("{}e{}", self.mantissa, self.exponent).parse().expect("this is float syntax")
    }

    /// Compares the distances of `first` and `second` from this number, exactly.
    pub fn compare_distances(self, first: Self, second: Self) -> Ordering {
        Interval::from(self).compare_distances(first, second)
    }

    /// The digits and the power of ten: 15.6 is `(156, -1)`.
    pub fn to_parts(self) -> (i128, i32) {
        (self.mantissa, self.exponent)
    }

    fn normalised(mut mantissa: i128, mut exponent: i32) -> Self {
        if mantissa == 0 {
            return Self::default();
        }
        while mantissa % 10 == 0 {
            mantissa /= 10;
            exponent += 1;
        }
        Self { mantissa, exponent }
    }

    fn digit_count(self) -> u32 {
        self.mantissa.unsigned_abs().checked_ilog10().map_or(0, |log| log + 1)
    }

    /// The position of the leading digit, and the digits padded to a common length.
    fn magnitude(self) -> (i32, u128) {
        let padding = 10u128.pow(MOST_DIGITS as u32 - self.digit_count());
        (self.exponent + self.digit_count() as i32, self.mantissa.unsigned_abs() * padding)
    }
}

/// The sign of a weighted sum, added digit by digit because the exponents may be far apart.
pub(crate) fn sign_of_sum(terms: &[(i32, Decimal)]) -> Ordering {
    let exponents = || terms.iter().map(|(_, term)| term.exponent);
    let (lowest, highest) = (exponents().min().unwrap_or(0), exponents().max().unwrap_or(0));
    let mut places = vec![0; (highest - lowest) as usize + MOST_DIGITS];
    for &(weight, Decimal { mut mantissa, exponent }) in terms {
        for place in &mut places[(exponent - lowest) as usize..] {
            if mantissa == 0 {
                break;
            }
            *place += weight * (mantissa % 10) as i32;
            mantissa /= 10;
        }
    }
    let (mut carry, mut any_digit) = (0, false);
    for place in places {
        any_digit |= (place + carry).rem_euclid(10) != 0;
        carry = (place + carry).div_euclid(10);
    }
    carry.cmp(&0).then(any_digit.cmp(&false))
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        self.mantissa.signum().cmp(&other.mantissa.signum()).then_with(|| {
            let by_magnitude = self.magnitude().cmp(&other.magnitude());
            if self.mantissa < 0 { by_magnitude.reverse() } else { by_magnitude }
        })
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! from_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Decimal {
            fn from(value: $type) -> Self {
                Self::normalised(value as i128, 0)
            }
        }
    )*};
}

from_integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

/// In seconds.
impl From<Duration> for Decimal {
    fn from(duration: Duration) -> Self {
        Self::normalised(duration.as_nanos() as i128, -9)
    }
}

macro_rules! from_floats {
    ($($type:ty),*) => {$(
        /// The shortest decimal that reads back as the value, unless that is NaN or infinite.
        impl TryFrom<$type> for Decimal {
            type Error = ParseDecimalError;

            fn try_from(value: $type) -> Result<Self, ParseDecimalError> {
                format!("{value:e}").parse()
            }
        }
    )*};
}

from_floats!(f32, f64);

impl FromStr for Decimal {
    type Err = ParseDecimalError;

    fn from_str(text: &str) -> Result<Self, ParseDecimalError> {
        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| ParseDecimalError)?;
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = [whole, fraction].concat();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseDecimalError);
        }
        let significant = digits.trim_matches('0');
        if significant.is_empty() {
            return Ok(Self::default());
        }
        let trailing_zeros = digits.len() - digits.trim_end_matches('0').len();
        let exponent = i64::from(exponent) + trailing_zeros as i64 - fraction.len() as i64;
        if significant.len() > MOST_DIGITS || exponent.abs() > LARGEST_EXPONENT {
            return Err(ParseDecimalError);
        }
        let mantissa: i128 = significant.parse().map_err(|_| ParseDecimalError)?;
        let sign = if number.starts_with('-') { -1 } else { 1 };
        Ok(Self { mantissa: sign * mantissa, exponent: exponent as i32 })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.mantissa < 0 { "-" } else { "" };
        let digits = self.mantissa.unsigned_abs().to_string();
        let places = self.exponent.unsigned_abs() as usize;
        match self.exponent {
            0..=20 => write!(f, "{sign}{digits}{}", "0".repeat(places)),
            -40..0 => {
                let padded = format!("{digits:0>width$}", width = places + 1);
                let (whole, fraction) = padded.split_at(padded.len() - places);
                write!(f, "{sign}{whole}.{fraction}")
            }
            exponent => write!(f, "{sign}{digits}e{exponent}"),
        }
    }
}

impl fmt::Display for ParseDecimalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected a finite number of at most {MOST_DIGITS} significant digits")
    }
}

impl std::error::Error for ParseDecimalError {}
