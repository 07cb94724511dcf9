//! `round` and `floor` in exact decimals.

use num_bigint::BigInt;
use pskyline_algebra::{Decimal, Rounding};
use rayon::prelude::*;

use super::BATCH;
use super::exact::Exact;
use super::lattice::{FAITHFUL, Lattice, scaled};
use crate::{Values, WinnowError};

impl Values<'_> {
    /// Each value taken to a multiple of `step`, in exact decimals: to a step of 0.1, 0.35 rounds
    /// to 0.4. It needs the feature `bands`.
    ///
    /// # Errors
    ///
    /// [`WinnowError::NoStep`] unless the step is positive.
    pub fn to_multiples(
        &self,
        rounding: Rounding,
        step: Decimal,
    ) -> Result<Values<'static>, WinnowError> {
        if step <= Decimal::default() {
            return Err(WinnowError::NoStep);
        }
        // Marks at every half step tell both roundings: a place is then a quarter of a step.
        let (zero, step) = (Exact::new(0, 0), Exact::from(step));
        let half = step.times(&Exact::new(5 * u128::from(self.unit.get()), -1));
        let marks = Lattice::new(zero.clone(), half, self);
        let count = |row: usize| {
            let place = marks.place(&self.decimal(row)?.into());
            Some(match rounding {
                Rounding::Down => place >> 2,
                _ => BigInt::from_biguint(place.sign(), (place.magnitude() + 2_u8) >> 2),
            })
        };
        let quick_count = |value: f64| {
            marks.quick_place(value).map(|place| match rounding {
                Rounding::Down => place >> 2,
                _ => place.signum() * ((place.abs() + 2) >> 2),
            })
        };

        let in_floats = scaled(&zero, &step).and_then(|[_, step, scale]| {
            let mut all = vec![0.0; self.len()];
            all.par_chunks_mut(BATCH).enumerate().try_for_each(|(batch, values)| {
                self.fill_counts(batch * BATCH, values);
                let rows = (batch * BATCH..).zip(values).filter(|(_, value)| value.is_finite());
                for (row, value) in rows {
                    let count = quick_count(*value).or_else(|| count(row)?.try_into().ok())?;
                    *value = Some(count as f64 * step).filter(|x| x.abs() < FAITHFUL)? / scale;
                }
                Some(())
            })?;
            Some(Values::from(all))
        });
        Ok(in_floats.unwrap_or_else(|| {
            // A multiple with more digits than a decimal holds is as good as the value itself.
            let multiple = |row: usize| {
                let finite = count(row).filter(|_| self.float(row).is_some_and(f64::is_finite));
                let multiple = finite.and_then(|n| Exact::new(n, 0).times(&step).to_decimal());
                multiple.or_else(|| self.decimal(row)).unwrap_or_else(|| infinity(self.float(row)))
            };
            let all: Vec<Decimal> = (0..self.len()).into_par_iter().map(multiple).collect();
            Values::from(all).with_missing(self.missing_rows().ones())
        }))
    }
}

/// Among decimals, the infinities are the largest ones.
fn infinity(sign: Option<f64>) -> Decimal {
    let sign = if sign.is_some_and(f64::is_sign_negative) { "-" } else { "" };
    format!("{sign}{}e9999", "9".repeat(38)).parse().expect("it is within the limits")
}
