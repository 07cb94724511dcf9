//! Some rows laid out for a person to put in order, perhaps with other values than the table's.

use pskyline_algebra::Expression;
use pskyline_graph::PGraph;
use pskyline_winnow::{Dataset, WinnowError, winnow};

use crate::feature::Feature;
use crate::space::{Axis, Space};

/// A ranker's places are estimated from a sample of the rivals past so many comparisons.
const COMPARISONS: usize = 1_500_000;
const FEWEST_RIVALS: usize = 32;

pub(crate) struct RowSet<'a> {
    /// One past the table's end is known by its values alone.
    pub(crate) rows: &'a [usize],
    /// For each attribute, as its axis has them.
    pub(crate) values: Vec<Vec<f64>>,
}

/// How one person orders a set of rows. Rows are its positions.
pub(crate) enum Order {
    /// Rows within the margin of the top are joint favourites.
    Utilities {
        all: Vec<f32>,
        margin: f32,
    },
    Relation(Dataset<'static>, Expression),
}

impl<'a> RowSet<'a> {
    /// `instead` has other values for some features.
    pub(crate) fn new(
        space: &Space,
        rows: &'a [usize],
        mut instead: Vec<Option<Vec<f64>>>,
    ) -> Self {
        instead.resize(space.axes.len(), None);
        let values = space.axes.iter().zip(instead).map(|(axis, instead)| match instead {
            Some(values) if axis.words.is_none() => axis.in_own_terms(values),
            _ => rows.iter().map(|&row| axis.values[row]).collect(),
        });
        Self { rows, values: values.collect() }
    }

    /// With all values from `features`, which are of the same table as the space's own.
    pub(crate) fn of_features(
        space: &Space,
        rows: &'a [usize],
        features: &[Feature<'_>],
    ) -> Result<Self, WinnowError> {
        let (expected, found) = (space.axes.len(), features.len());
        if expected != found {
            return Err(WinnowError::UnequalLengths { expected, found });
        }
        let column = |(axis, feature): (&Axis, &Feature<'_>)| {
            let value = |&row: &usize| {
                let is_there = row < feature.values.len();
                let value = is_there
                    .then(|| feature.values.float(row))
                    .ok_or(WinnowError::NoSuchRow(row))?;
                Ok(match (value, &axis.words, &feature.words) {
                    (Some(index), Some(known), Some(words)) => known.index(&words[index as usize]),
                    _ => value.unwrap_or(f64::NAN),
                })
            };
            Ok(axis.in_own_terms(rows.iter().map(value).collect::<Result<_, WinnowError>>()?))
        };
        let values =
            space.axes.iter().zip(features).map(column).collect::<Result<_, WinnowError>>()?;
        Ok(Self { rows, values })
    }

    /// The [key](Space::key) of the row at `position`.
    pub(crate) fn key(&self, space: &Space, position: usize) -> u64 {
        match self.rows[position] {
            row if row < space.row_count() => space.key(row),
            _ => space.key_of(self.values.iter().map(|own| own[position])),
        }
    }
}

impl Order {
    /// In ascending order.
    pub(crate) fn best(&self) -> Vec<usize> {
        match self {
            Self::Utilities { all, margin } => {
                let least = all.iter().copied().fold(f32::MIN, f32::max) - margin;
                (0..all.len()).filter(|&at| all[at] >= least).collect()
            }
            Self::Relation(table, expression) => {
                winnow(table, expression).expect("it has these attributes").ones().collect()
            }
        }
    }

    /// How many of the first `rivals` rows beat that at `position`, and whether it is a best row beside them.
    pub(crate) fn standing(&self, position: usize, rivals: usize) -> (usize, bool) {
        match self {
            Self::Utilities { all, margin } => {
                let above = |bar: f32| all[..rivals].iter().filter(|&&own| own > bar).count();
                (above(all[position]), above(all[position] + margin) == 0)
            }
            Self::Relation(table, expression) => {
                let graph = PGraph::from(expression);
                let all = table.compare_range(0..rivals, position).expect("these are its rows");
                let winners = all.into_iter().filter(|&own| graph.dominates(own)).count();
                (winners, winners == 0)
            }
        }
    }

    /// For each of `positions`, one more than the number of rows that beat it.
    pub(crate) fn places(&self, positions: &[usize]) -> Vec<u32> {
        match self {
            Self::Utilities { all, .. } => {
                let mut sorted = all.clone();
                sorted.sort_unstable_by(|a, b| b.total_cmp(a));
                let place = |&at: &usize| 1 + sorted.partition_point(|&own| own > all[at]) as u32;
                positions.iter().map(place).collect()
            }
            Self::Relation(table, expression) => places_under(table, expression, positions),
        }
    }
}

/// For each of `rows` of `table`, one more than the number that beat it under `expression`. Among
/// millions of pairs, that is estimated from a sample.
#[doc(hidden)]
pub fn places_under(table: &Dataset<'_>, expression: &Expression, rows: &[usize]) -> Vec<u32> {
    let affordable = (COMPARISONS / rows.len().max(1)).max(FEWEST_RIVALS);
    let step = table.row_count().div_ceil(affordable).max(1);
    let rivals = (0..table.row_count()).step_by(step);
    let (count, graph) = (rivals.len(), PGraph::from(expression));
    let both = table.select(rivals.chain(rows.iter().copied())).expect("these are its rows");
    let place = |at: usize| {
        let all = both.compare_range(0..count, count + at).expect("these are its rows");
        1 + (step * all.into_iter().filter(|&own| graph.dominates(own)).count()) as u32
    };
    (0..rows.len()).map(place).collect()
}
