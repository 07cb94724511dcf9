//! A problem's attributes as the learner takes them.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use pskyline_algebra::{Attribute, AttributeOrder, AttributeSet};
use pskyline_choice::{Feature, telling_rows};
use pskyline_table::Kind;
use pskyline_winnow::FixedBitSet;
use rayon::prelude::*;

use crate::bind::{Bound, unsupported};
use crate::{Error, Problem};

#[derive(Clone, Copy)]
pub(crate) struct Features<'p, 'a> {
    pub(super) attributes: &'p [Bound<'a>],
    /// The others are blank.
    pub(super) rows: Option<&'p FixedBitSet>,
}

impl<'p, 'a> Features<'p, 'a> {
    pub(crate) fn of(problem: &'p Problem<'a>) -> Self {
        Self { attributes: &problem.attributes, rows: problem.rows.as_ref() }
    }

    pub(crate) fn each(self, open: AttributeSet) -> Result<Vec<Feature<'a>>, Error> {
        let feature = |(at, bound)| self.feature(bound, open.contains(Attribute::new(at)?));
        self.attributes.iter().enumerate().map(feature).collect()
    }

    /// A hash of all that the learner is given, to tell whether its work is about these rows.
    pub(crate) fn digest(self) -> u64 {
        let of_attribute = |bound: &Bound<'_>| {
            let mut hasher = DefaultHasher::new();
            (bound.criterion.to_string(), bound.values.len()).hash(&mut hasher);
            let mut numbers = 0_u64;
            for (row, value) in bound.floats_in(self.rows) {
                if let Some(words) = &bound.words {
                    words.cell(row).hash(&mut hasher);
                }
                let bits = value.map_or(u64::MAX, f64::to_bits);
                numbers = (numbers ^ bits).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
                numbers = numbers.wrapping_add(row as u64);
            }
            hasher.finish() ^ numbers
        };
        let mut hasher = DefaultHasher::new();
        self.attributes.par_iter().map(of_attribute).collect::<Vec<_>>().hash(&mut hasher);
        hasher.finish()
    }

    fn has(self, row: usize) -> bool {
        self.rows.is_none_or(|rows| rows[row])
    }

    fn feature(self, bound: &Bound<'a>, is_open: bool) -> Result<Feature<'a>, Error> {
        let Bound { criterion, kind, words, values, .. } = bound;
        if let Some(words) = words {
            let cell = |row| words.cell(row).filter(|_| self.has(row));
            return Ok(Feature::words((0..values.len()).map(cell)));
        }
        let values =
            values.clone().with_missing(self.rows.into_iter().flat_map(FixedBitSet::zeroes));
        let feature = match criterion.order() {
            AttributeOrder::High if is_open => Feature::open(values),
            AttributeOrder::High => Feature::high(values),
            AttributeOrder::Low | AttributeOrder::Listed(_) => Feature::low(values),
            AttributeOrder::Around(target) => Feature::near(values, (*target).into()),
            AttributeOrder::Between(range) => Feature::near(values, *range),
            _ => return Err(unsupported(criterion)),
        };
        let is_given =
            criterion.width().is_some() || matches!(kind, Kind::Category | Kind::Boolean);
        Ok(if is_given { feature.within(criterion.width()) } else { feature })
    }
}

impl Problem<'_> {
    /// Rows among which the robust method gives the advice that it would among all, if no
    /// attribute is open and the marked rows and the best ones are there too.
    pub(crate) fn telling_rows(&self) -> Result<Vec<usize>, Error> {
        let mut rows = telling_rows(&Features::of(self).each(AttributeSet::EMPTY)?)?;
        // A weighted sum is written to suit the categories, and any missing or infinite value.
        for Bound { values, kind, .. } in &self.attributes {
            let mut seen = HashSet::new();
            rows.extend((0..values.len()).filter(|&row| {
                let value = values.float(row);
                (*kind == Kind::Category || value.is_none_or(f64::is_infinite))
                    && seen.insert((value.map(f64::to_bits), self.in_scope(row)))
            }));
        }
        Ok(rows)
    }
}
