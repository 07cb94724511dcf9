//! The rows to draw, and an axis for each attribute.

use pskyline_algebra::{Attribute, AttributeOrder};
use pskyline_table::Kind;
use pskyline_winnow::FixedBitSet;
use serde::Serialize;

use super::Explanation;
use super::duel::rounded;

/// The most rows of each standing that are drawn, as it is declared.
const MOST: [usize; 3] = [700, 700, 400];
const TICKS: f64 = 5.0;
/// The share of an axis that is left free at each end.
const MARGIN: f64 = 0.04;

/// Where a row stands, from the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Beaten,
    Front,
    List,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Plot {
    pub(super) axes: Vec<Axis>,
    /// Those to be drawn on top come last.
    pub(super) points: Vec<Point>,
    pub(super) is_sample: bool,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Axis {
    pub(super) name: String,
    pub(super) range: [f64; 2],
    pub(super) ticks: Vec<(f64, String)>,
    pub(super) is_low_better: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Point {
    row: usize,
    pub(super) name: String,
    pub(super) standing: Standing,
    pub(super) values: Vec<Option<f64>>,
}

impl Standing {
    pub(crate) fn of(row: usize, list: &FixedBitSet, front: &FixedBitSet) -> Self {
        match (list.contains(row), front.contains(row)) {
            (true, _) => Self::List,
            (_, true) => Self::Front,
            _ => Self::Beaten,
        }
    }
}

impl Plot {
    /// With one attribute, the rows' numbers are a second axis.
    pub fn new(case: Explanation<'_>, list: &FixedBitSet, front: &FixedBitSet) -> Self {
        let mut by_standing = [const { Vec::new() }; 3];
        case.problem
            .rows()
            .for_each(|row| by_standing[Standing::of(row, list, front) as usize].push(row));
        let samples = by_standing
            .iter()
            .zip(MOST)
            .map(|(rows, most)| rows.iter().step_by(rows.len().div_ceil(most).max(1)));
        let rows: Vec<usize> = samples.flatten().copied().collect();

        let attributes = case.problem.dataset().attributes();
        let point = |&row: &usize| {
            let values = attributes
                .iter()
                .map(|each| case.problem.value(each, row).filter(|value| value.is_finite()));
            let number = (attributes.len() == 1).then_some(Some(row as f64 + 1.0));
            let (name, standing) = (case.names.row(row), Standing::of(row, list, front));
            Point { row, name, standing, values: number.into_iter().chain(values).collect() }
        };
        let numbers = (attributes.len() == 1)
            .then(|| Axis::spanning("row", rows.iter().map(|&row| row as f64 + 1.0)));
        let axes =
            numbers.into_iter().chain(attributes.iter().map(|each| Axis::of(case, each, &rows)));
        Self {
            axes: axes.collect(),
            points: rows.iter().map(point).collect(),
            is_sample: rows.len() < case.problem.row_count(),
        }
    }

    /// Makes low the better end of each attribute that was found to be so.
    pub(crate) fn turned(mut self, are_low: impl DoubleEndedIterator<Item = bool>) -> Self {
        self.axes
            .iter_mut()
            .rev()
            .zip(are_low.rev())
            .for_each(|(axis, is_low)| axis.is_low_better |= is_low);
        self
    }
}

impl Axis {
    fn of(case: Explanation<'_>, attribute: Attribute, rows: &[usize]) -> Self {
        let bound = &case.problem.attributes[attribute.index()];
        let valued = rows.iter().filter_map(|&row| {
            Some((bound.values.float(row).filter(|value| value.is_finite())?, row))
        });
        let mut valued: Vec<_> = valued.collect();
        valued.sort_by(|a, b| a.0.total_cmp(&b.0));
        valued.dedup_by_key(|each| each.0);
        let mut axis = Self::spanning(
            case.problem.preference().name(attribute),
            valued.iter().map(|each| each.0),
        );
        axis.is_low_better =
            matches!(bound.criterion.order(), AttributeOrder::Low | AttributeOrder::Listed(_));
        // What is no number is labelled with cells: all if they are few, or else the ends.
        if bound.kind != Kind::Number {
            let step = if bound.kind == Kind::Category && valued.len() <= 8 {
                1
            } else {
                valued.len().max(2) - 1
            };
            let label =
                |&(value, row): &(f64, usize)| (value, case.values_in([row], attribute).concat());
            axis.ticks = valued.iter().step_by(step).map(label).collect();
        }
        axis
    }

    fn spanning(name: &str, values: impl Iterator<Item = f64>) -> Self {
        let ends = values.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let [least, most] = ends.unwrap_or_default();
        let span = if most > least { most - least } else { least.abs().max(1.0) };
        let range = [least - MARGIN * span, most + MARGIN * span];
        let power = libm::exp10(libm::log10(span / TICKS).floor());
        let step = power
            * [1.0, 2.0, 5.0]
                .into_iter()
                .find(|each| span / (each * power) <= TICKS + 1.0)
                .unwrap_or(10.0);
        let ticks = (0..10).map(|count| ((range[0] / step).ceil() + f64::from(count)) * step + 0.0);
        let ticks = ticks.filter(|&tick| tick <= range[1]).map(|tick| (tick, rounded(tick, 12)));
        Self { name: name.to_owned(), range, ticks: ticks.collect(), is_low_better: false }
    }
}
