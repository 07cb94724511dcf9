//! An attribute as an axis: its scale, its ticks and its title.

use pskyline::algebra::{Attribute, AttributeOrder, Criterion};
use pskyline::internal::notation;
use pskyline::table::{Kind, fold, unit_in_name};
use serde::Serialize;

use super::text::wrapped;
use crate::Explanation;
use crate::words::rounded;

const TICKS: f64 = 5.0;
/// The share of an axis that is left free at each end.
const MARGIN: f64 = 0.04;
/// An axis is logarithmic if its values are positive and span this factor, and three in four of
/// them would be squeezed into this share of an even one.
const LOGARITHMIC: (f64, f64) = (10.0, 0.3);
/// The share by which an axis grows for a place at which values are missing.
const GAP: f64 = 0.14;

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Axis {
    pub(super) name: String,
    /// Unless the name has it.
    pub(super) unit: Option<String>,
    /// Which values are better, in words, if that is known.
    pub(super) aim: Option<String>,
    /// Whether those are at one end.
    pub(super) is_directed: bool,
    pub(super) is_low_better: bool,
    /// Of a logarithmic axis, the range, the ticks and the points are at their values' logarithms.
    pub(super) is_logarithmic: bool,
    pub(super) range: [f64; 2],
    pub(super) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// For these `rows`. `directed` is the attribute as it was given or learned.
    pub(super) fn of(
        case: Explanation<'_>,
        attribute: Attribute,
        directed: Option<&Criterion>,
        rows: &[usize],
    ) -> Self {
        let Explanation { problem, .. } = case;
        let (name, kind) = (case.label(attribute), problem.kind(attribute));
        let valued = rows.iter().filter_map(|&row| {
            Some((problem.value(attribute, row).filter(|&value| is_drawable(value))?, row))
        });
        let mut valued: Vec<_> = valued.collect();
        valued.sort_by(|a, b| a.0.total_cmp(&b.0));
        let sorted: Vec<f64> = valued.iter().map(|each| each.0).collect();
        let logarithmic = Self::logarithmic(name, &sorted).filter(|_| kind == Some(Kind::Number));
        let mut axis = logarithmic.unwrap_or_else(|| Self::spanning(name, sorted.into_iter()));

        let criterion = &problem.preference().criteria()[attribute.index()];
        if kind == Some(Kind::Number) {
            let unit = notation(problem, attribute).unit();
            let is_named =
                |unit: &&str| unit_in_name(criterion.column()).is_some_and(|(_, own)| own == *unit);
            axis.unit = unit.filter(|unit| !is_named(unit)).map(|unit| unit.replace('"', "inches"));
        } else {
            // What is no number is labelled with its cells. Words that are not listed share a place.
            let label = |same: &[(f64, usize)]| {
                let cell = |own: &(f64, usize)| case.values_in(&[own.1], attribute).concat();
                let first = cell(&same[0]);
                let are_mixed = kind == Some(Kind::Category)
                    && same.iter().any(|own| fold(&cell(own)) != fold(&first));
                (same[0].0, if are_mixed { "others".into() } else { first })
            };
            axis.ticks = valued.chunk_by(|a, b| a.0 == b.0).map(label).collect();
        }
        let order = directed.map(Criterion::order);
        axis.aim = order.and_then(|order| aim(order, kind));
        axis.is_low_better = order == Some(&AttributeOrder::Low)
            || matches!(criterion.order(), AttributeOrder::Listed(_));
        axis.is_directed = matches!(order, Some(AttributeOrder::Low | AttributeOrder::High));
        axis
    }

    /// `price ($, log scale)`
    pub(super) fn title(&self) -> String {
        let scale = self.is_logarithmic.then_some("log scale");
        match Vec::from_iter(self.unit.as_deref().into_iter().chain(scale)).join(", ") {
            about if about.is_empty() => self.name.clone(),
            about => format!("{} ({about})", self.name),
        }
    }

    /// Where `value` is, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }

    /// The ticks that do not run into each other, the ends first, each as lines that fit in `room`. For a
    /// share of the axis and such lines, `extent` gives their middle and their length along it.
    pub(super) fn labels(
        &self,
        room: f64,
        extent: impl Fn(f64, &[String]) -> [f64; 2],
    ) -> Vec<(f64, Vec<String>)> {
        let (mut kept, mut taken) = (Vec::new(), Vec::<[f64; 2]>::new());
        let (last, others) = self.ticks.split_last().unzip();
        for (value, label) in last.into_iter().chain(others.unwrap_or_default()) {
            let lines = wrapped(label, room);
            let [middle, length] = extent(self.share(*value), &lines);
            if taken.iter().all(|own| (own[0] - middle).abs() >= (own[1] + length) / 2.0) {
                taken.push([middle, length]);
                kept.push((*value, lines));
            }
        }
        kept
    }

    /// Adds a place with this `label` beyond one end.
    pub(super) fn add_place(&mut self, is_above: bool, label: &str) -> f64 {
        let span = self.range[1] - self.range[0];
        let outwards = if is_above { span } else { -span };
        self.range[usize::from(is_above)] += GAP * outwards;
        let place = self.range[usize::from(is_above)] - MARGIN * outwards;
        self.ticks.insert(if is_above { self.ticks.len() } else { 0 }, (place, label.into()));
        place
    }

    /// Two standard errors each way, which hold the true value about 19 times in 20.
    pub(super) fn bar(&self, value: f64, error: f64) -> Option<[f64; 2]> {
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

    pub(super) fn spanning(name: &str, values: impl Iterator<Item = f64>) -> Self {
        let ends = values.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let [least, most] = ends.unwrap_or_default();
        let span = if most > least { most - least } else { least.abs().max(1.0) };
        let range = [least - MARGIN * span, most + MARGIN * span];
        let power = libm::exp10(libm::log10(span / TICKS).floor());
        let step = power
            * [1.0, 2.0, 5.0]
                .into_iter()
                .find(|each| span / (each * power) <= TICKS + 3.0)
                .unwrap_or(10.0);
        let ticks = (0..10).map(|count| ((range[0] / step).ceil() + f64::from(count)) * step + 0.0);
        let ticks = ticks.filter(|&tick| tick <= range[1]).map(|tick| (tick, rounded(tick, 12)));
        let (name, ticks) = (name.to_owned(), ticks.collect());
        Self { name, range, ticks, ..Self::default() }
    }
}

/// Anything larger is as good as infinite: the margins around it would overflow.
pub(super) fn is_drawable(value: f64) -> bool {
    value.abs() < 1e300
}

fn aim(order: &AttributeOrder, kind: Option<Kind>) -> Option<String> {
    let [low, high] = match kind {
        Some(Kind::Date) => ["earlier", "later"],
        Some(Kind::Boolean) => ["no", "yes"],
        _ => ["lower", "higher"],
    };
    Some(match order {
        AttributeOrder::Low => format!("{low} is better"),
        AttributeOrder::High => format!("{high} is better"),
        AttributeOrder::Around(target) => format!("best at {target}"),
        AttributeOrder::Between(range) => format!("best from {} to {}", range.low(), range.high()),
        AttributeOrder::Listed(words) => format!("{} is best", words.first()?),
        _ => return None,
    })
}

#[test]
fn one_dear_row_makes_an_axis_logarithmic() {
    let axis = Axis::logarithmic("price", &[80.0, 150.0, 250.0, 400.0, 9333.0]).unwrap();
    let labels: Vec<_> = axis.ticks.iter().map(|tick| &*tick.1).collect();
    assert_eq!(labels, ["100", "200", "500", "1000", "2000", "5000", "10000"]);
    assert!(Axis::logarithmic("even", &[1.0, 25.0, 50.0, 75.0, 100.0]).is_none());
    assert!(Axis::logarithmic("free", &[0.0, 1.0, 2.0, 3.0, 9333.0]).is_none());
}
