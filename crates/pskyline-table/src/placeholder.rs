//! Numbers that stand for "none", and would win: a price of 0, or a -1 among counts.

use pskyline_winnow::{FixedBitSet, Values};

use crate::{Note, Remedy};

const USUAL: [f64; 5] = [-1.0, -9.0, -99.0, -999.0, -9999.0];

/// What the values of a column say of that. It adds up over the parts of a table.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Placeholder {
    negative: Option<f64>,
    has_zero_price: bool,
    has_positive: bool,
    /// Whether negative numbers are seen to be real ones.
    is_signed: bool,
}

impl Placeholder {
    /// Among `rows`. If all values are known to be above 0, `is_positive` saves a pass.
    pub fn find(
        values: &Values<'_>,
        is_price: bool,
        is_positive: bool,
        rows: Option<&FixedBitSet>,
    ) -> Self {
        let mut found = Self::default();
        if is_positive {
            found.has_positive = rows.map_or(!values.is_empty(), |rows| !rows.is_clear());
            return found;
        }
        let mut batch = [0.0; 1024];
        // The sign bit, which for a price is also set by taking 1 from the bits of 0.
        let signs =
            |all: u64, own: &f64| all | own.to_bits() | own.to_bits().wrapping_sub(is_price.into());
        for start in (0..values.len()).step_by(batch.len()) {
            let batch = &mut batch[..(values.len() - start).min(1024)];
            values.fill_floats(start, batch);
            if found.has_positive && batch.iter().fold(0, signs) >> 63 == 0 {
                continue;
            }
            let in_scope = |(row, _): &(usize, &f64)| rows.is_none_or(|rows| rows.contains(*row));
            for (_, &value) in (start..).zip(&*batch).filter(in_scope) {
                found.merge(Self {
                    negative: (value < 0.0).then_some(value),
                    has_zero_price: is_price && value == 0.0,
                    has_positive: value > 0.0,
                    is_signed: value < 0.0 && !USUAL.contains(&value),
                });
            }
            if found.is_signed {
                break;
            }
        }
        found
    }

    /// Adds what another part showed.
    pub fn merge(&mut self, other: Self) {
        self.is_signed |=
            other.is_signed || self.negative.zip(other.negative).is_some_and(|(a, b)| a != b);
        self.negative = self.negative.or(other.negative);
        self.has_zero_price |= other.has_zero_price;
        self.has_positive |= other.has_positive;
    }

    /// What a person should be told, if anything.
    pub fn remark(self) -> Option<Note> {
        let value = self.negative.or(self.has_zero_price.then_some(0.0))?;
        (self.has_positive && !self.is_signed).then(|| {
            Note::new(
                format!("{value} counts as its lowest value"),
                Remedy::Missing(value.to_string()),
            )
        })
    }
}
