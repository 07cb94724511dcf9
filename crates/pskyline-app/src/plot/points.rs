//! The rows to draw, and an axis for each attribute.

use pskyline::FixedBitSet;
use pskyline::algebra::{Attribute, AttributeOrder};
use pskyline::table::Kind;
use serde::Serialize;

use crate::Explanation;
use crate::words::rounded;

/// The most rows of each standing that are drawn, as it is declared.
const MOST: [usize; 3] = [700, 700, 400];
const TICKS: f64 = 5.0;
/// The share of an axis that is left free at each end.
const MARGIN: f64 = 0.04;
/// An axis is logarithmic if its values are positive and span this factor, and three in four of
/// them would be squeezed into this share of an even one.
const LOGARITHMIC: (f64, f64) = (10.0, 0.3);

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
    pub(super) is_noisy: bool,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Axis {
    pub(super) name: String,
    /// Of a logarithmic axis, the range, the ticks and the points are at their values' logarithms.
    pub(super) is_logarithmic: bool,
    pub(super) range: [f64; 2],
    pub(super) ticks: Vec<(f64, String)>,
    pub(super) is_low_better: bool,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Point {
    row: usize,
    pub(super) name: String,
    pub(super) standing: Standing,
    pub(super) values: Vec<Option<f64>>,
    /// The ends of each value's error bar, if any value is noisy.
    pub(super) bars: Vec<Option<[f64; 2]>>,
    /// Whether it is on the list, and may well not be truly among the best.
    pub(super) is_doubtful: bool,
}

impl Standing {
    pub fn of(row: usize, list: &FixedBitSet, front: &FixedBitSet) -> Self {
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
        let axes: Vec<_> = attributes.iter().map(|each| Axis::of(case, each, &rows)).collect();
        let errors = case.problem.standard_errors().unwrap_or_default();
        let is_noisy = attributes.iter().any(|each| case.problem.is_noisy(each));
        let point = |&row: &usize| {
            let values = attributes.iter().zip(&axes).map(|(each, axis)| {
                let value = case.problem.value(each, row).filter(|value| value.is_finite())?;
                Some(if axis.is_logarithmic { libm::log10(value) } else { value })
            });
            let number = (attributes.len() == 1).then_some(Some(row as f64 + 1.0));
            let (name, standing) = (case.names.row(row), Standing::of(row, list, front));
            let bars =
                attributes.iter().zip(&axes).filter(|_| is_noisy).map(|(each, axis)| {
                    axis.bar(case.problem.value(each, row)?, errors.of(each, row))
                });
            let bars = number.filter(|_| is_noisy).map(|_| None).into_iter().chain(bars).collect();
            let values = number.into_iter().chain(values).collect();
            Point { row, name, standing, values, bars, is_doubtful: false }
        };
        let points = rows.iter().map(point).collect();
        let numbers = (attributes.len() == 1)
            .then(|| Axis::spanning("row", rows.iter().map(|&row| row as f64 + 1.0)));
        let (axes, is_sample) =
            (numbers.into_iter().chain(axes), rows.len() < case.problem.row_count());
        Self { axes: axes.collect(), points, is_sample, is_noisy }.with_room_for_bars()
    }

    /// The axes grow by up to a quarter at each end for the listed rows, and all bars end there.
    fn with_room_for_bars(mut self) -> Self {
        for (at, axis) in self.axes.iter_mut().enumerate().filter(|_| self.is_noisy) {
            let ([least, most], range) = (axis.range, &mut axis.range);
            let listed = self.points.iter().filter(|point| point.standing == Standing::List);
            for [low, high] in listed.filter_map(|point| point.bars[at]) {
                range[0] = range[0].min(low.max(least - (most - least) / 4.0));
                range[1] = range[1].max(high.min(most + (most - least) / 4.0));
            }
            let ends = self.points.iter_mut().flat_map(|point| &mut point.bars[at]).flatten();
            ends.for_each(|end| *end = end.max(range[0]).min(range[1]));
        }
        self
    }

    /// Tells the sure rows of the list from the doubtful, if the values are noisy.
    #[must_use]
    pub fn doubting(mut self, chance: impl Fn(usize) -> Option<f64>) -> Self {
        for point in
            self.points.iter_mut().filter(|own| self.is_noisy && own.standing == Standing::List)
        {
            point.is_doubtful = chance(point.row).is_some_and(|own| own < crate::SURE);
        }
        self
    }

    /// Makes low the better end of each attribute that was found to be so.
    #[must_use]
    pub fn turned(mut self, are_low: impl DoubleEndedIterator<Item = bool>) -> Self {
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
        let Explanation { problem, .. } = case;
        let (name, kind) = (case.label(attribute), problem.kind(attribute));
        let valued = rows.iter().filter_map(|&row| {
            Some((problem.value(attribute, row).filter(|value| value.is_finite())?, row))
        });
        let mut valued: Vec<_> = valued.collect();
        valued.sort_by(|a, b| a.0.total_cmp(&b.0));
        let sorted: Vec<f64> = valued.iter().map(|each| each.0).collect();
        let logarithmic = Self::logarithmic(name, &sorted).filter(|_| kind == Some(Kind::Number));
        let mut axis = logarithmic.unwrap_or_else(|| Self::spanning(name, sorted.into_iter()));
        let order = problem.preference().criteria()[attribute.index()].order();
        axis.is_low_better = matches!(order, AttributeOrder::Low | AttributeOrder::Listed(_));
        // What is no number is labelled with cells: all if they are few, or else the ends.
        if kind != Some(Kind::Number) {
            valued.dedup_by_key(|each| each.0);
            let step = if kind == Some(Kind::Category) && valued.len() <= 8 {
                1
            } else {
                valued.len().max(2) - 1
            };
            let label =
                |&(value, row): &(f64, usize)| (value, case.values_in(&[row], attribute).concat());
            axis.ticks = valued.iter().step_by(step).map(label).collect();
        }
        axis
    }

    /// Two standard errors each way, which hold the true value about 19 times in 20.
    fn bar(&self, value: f64, error: f64) -> Option<[f64; 2]> {
        let (centre, reach) = match self.is_logarithmic {
            true => (libm::log10(value), 2.0 * error / value * std::f64::consts::LOG10_E),
            false => (value, 2.0 * error),
        };
        (centre.is_finite() && reach > 0.0).then_some([centre - reach, centre + reach])
    }

    /// If the `sorted` values call for it.
    fn logarithmic(name: &str, sorted: &[f64]) -> Option<Self> {
        let (&least, &most, (factor, share)) = (sorted.first()?, sorted.last()?, LOGARITHMIC);
        let are_squeezed = sorted[(sorted.len() - 1) * 3 / 4] - least < share * (most - least);
        if least <= 0.0 || most < factor * least || !are_squeezed {
            return None;
        }
        let even = Self::spanning(name, [least, most].map(libm::log10).into_iter());
        let [low, high] = even.range;
        let leads: &[f64] = match high - low {
            ..2.4 => &[1.0, 2.0, 5.0],
            ..3.6 => &[1.0, 3.0],
            _ => &[1.0],
        };
        let stride = ((high - low) / (TICKS + 2.0)).ceil() as usize;
        let powers = (low.floor() as i32..=high.floor() as i32).step_by(stride);
        let values =
            powers.flat_map(|power| leads.iter().map(move |lead| lead * libm::exp10(power.into())));
        let ticks = values.map(|value| (libm::log10(value), rounded(value, 12)));
        let ticks = ticks.filter(|(at, _)| (low..=high).contains(at)).collect();
        Some(Self { is_logarithmic: true, ticks, ..even })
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
        let (name, ticks) = (name.to_owned(), ticks.collect());
        Self { name, is_logarithmic: false, range, ticks, is_low_better: false }
    }
}

#[test]
fn one_dear_row_makes_an_axis_logarithmic() {
    let axis = Axis::logarithmic("price", &[80.0, 150.0, 250.0, 400.0, 9333.0]).unwrap();
    let labels: Vec<_> = axis.ticks.iter().map(|tick| &*tick.1).collect();
    assert_eq!(labels, ["100", "200", "500", "1000", "2000", "5000", "10000"]);
    assert!(Axis::logarithmic("even", &[1.0, 25.0, 50.0, 75.0, 100.0]).is_none());
    assert!(Axis::logarithmic("free", &[0.0, 1.0, 2.0, 3.0, 9333.0]).is_none());
}
