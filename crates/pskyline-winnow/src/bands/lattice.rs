//! Where a value lies among the marks `origin + n · step`, exactly.
//!
//! A place counts half steps: it is 2n on mark n, and 2n + 1 between that mark and the next.

use num_bigint::{BigInt, Sign};

use super::exact::Exact;
use crate::Values;

/// No two decimals of fewer digits than this number has share an `f64`.
pub(super) const FAITHFUL: f64 = 1e15;
/// Adding and subtracting this rounds a small float to a whole number, without a call.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

pub(super) struct Lattice {
    origin: Exact,
    step: Exact,
    rough_origin: f64,
    /// NaN where floats cannot hold the step.
    marks_per_one: f64,
    precision: f64,
    /// The origin and the step as whole numbers, and the power of ten that makes them so.
    scaled: Option<[f64; 3]>,
}

impl Lattice {
    pub(super) fn new(origin: Exact, step: Exact, values: &Values<'_>) -> Self {
        let scaled = scaled(&origin, &step).filter(|_| values.is_faithful_in_floats());
        let marks_per_one = Some(1.0 / step.to_f64()).filter(|inverse| inverse.is_normal());
        Self {
            rough_origin: origin.to_f64(),
            marks_per_one: marks_per_one.unwrap_or(f64::NAN),
            precision: 8.0 * values.precision(),
            origin,
            step,
            scaled,
        }
    }

    /// The place of a finite value, if floats can prove it.
    #[inline(always)]
    pub(super) fn quick_place(&self, value: f64) -> Option<i64> {
        let steps = (value - self.rough_origin) * self.marks_per_one;
        let size = value.abs() + self.rough_origin.abs() + f64::from(f32::MIN_POSITIVE);
        let error = size * self.marks_per_one * self.precision;
        let mark = (steps + ROUNDER) - ROUNDER;
        let side = if (steps - mark).abs() > error {
            steps - mark
        } else {
            // One division of whole numbers gives the very float that spells the mark.
            let [origin, step, scale] = self.scaled?;
            let count = origin + mark * step;
            (count.abs() < FAITHFUL).then(|| value - count / scale)?
        };
        (error < 0.25).then(|| 2 * mark as i64 + i64::from(side > 0.0) - i64::from(side < 0.0))
    }

    pub(super) fn place(&self, value: &Exact) -> BigInt {
        let finest = value.exponent().min(self.origin.exponent()).min(self.step.exponent());
        let distance = value.count_of(finest) - self.origin.count_of(finest);
        let step = self.step.count_of(finest);
        let side = match (&distance % &step).sign() {
            Sign::Minus => -1,
            Sign::NoSign => 0,
            Sign::Plus => 1,
        };
        distance / step * 2 + side
    }
}

/// The two as whole numbers that floats hold, and the power of ten that makes them so.
pub(super) fn scaled(origin: &Exact, step: &Exact) -> Option<[f64; 3]> {
    const EXACT_POWERS: i32 = 22;
    let finest = Some(origin.exponent().min(step.exponent()).min(0));
    let finest = finest.filter(|&finest| finest >= -EXACT_POWERS)?;
    let whole = |number: &Exact| {
        let count = i64::try_from(number.count_of(finest)).ok()? as f64;
        (count.abs() < FAITHFUL).then_some(count)
    };
    Some([whole(origin)?, whole(step)?, 10_i128.pow(finest.unsigned_abs()) as f64])
}
