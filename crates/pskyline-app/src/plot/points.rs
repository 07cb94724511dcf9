//! The rows to draw, and their values on each axis.

use std::collections::HashMap;

use pskyline::algebra::Attribute;
use pskyline::{Error, FixedBitSet, Mark, Problem, StandardErrors};
use serde::Serialize;

use super::axis::{Axis, is_drawable};
use super::wording::{grounds, names, titles};
use crate::{Explanation, List, SURE, Spec, chance};

/// The most rows of each standing that are drawn, as it is declared.
const MOST: [usize; 3] = [700, 700, 400];
/// So many rows of the list are named.
const MOST_NAMED: usize = 30;

/// Where a row stands, from the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Beaten,
    Front,
    List,
}

/// How a row is drawn. An entry of the legend has one too.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Look {
    pub(super) standing: Standing,
    /// Whether it is on the list, and may well not be truly among the best.
    pub(super) is_doubtful: bool,
    pub(super) is_liked: bool,
    pub(super) is_disliked: bool,
    /// Lines that cross need colours of their own. The first is that of the list.
    pub(super) hue: usize,
}

#[derive(Clone, Debug)]
pub struct Plot {
    pub(super) axes: Vec<Axis>,
    /// Those to be drawn on top come last.
    pub(super) points: Vec<Point>,
    /// The places among them of the listed rows that are named, each with a name that no other has.
    pub(super) named: Vec<(usize, String)>,
    pub(super) list_size: usize,
    pub(super) is_sample: bool,
    pub(super) is_noisy: bool,
    pub(super) titles: [&'static str; 2],
    pub(super) grounds: Vec<String>,
    /// If not, no row is known to be beaten.
    pub(super) has_front: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Point {
    pub(super) row: usize,
    pub(super) name: String,
    pub(super) look: Look,
    pub(super) values: Vec<Option<f64>>,
    /// The ends of each value's error bar.
    pub(super) bars: Vec<Option<[f64; 2]>>,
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

impl Look {
    pub(super) fn of(standing: Standing) -> Self {
        Self { standing, is_doubtful: false, is_liked: false, is_disliked: false, hue: 0 }
    }

    /// Whether it is listed or marked, and so must be seen.
    pub(super) fn stands_out(self) -> bool {
        self.standing == Standing::List || self.is_liked || self.is_disliked
    }
}

impl Plot {
    /// With the Pareto front of the attributes, in the directions that were given or learned.
    pub fn of(case: Explanation<'_>, list: &List, spec: &Spec) -> Result<Self, Error> {
        let problem = case.problem;
        let front = match &list.heard.skyline {
            Some(skyline) => {
                Some(Problem::new(problem.source(), skyline, &problem.scope())?.best()?)
            }
            None if list.heard.directed.is_empty() => Some(problem.pareto_front()?),
            None => None,
        };
        let front = front.map(|own| own.rows().iter().copied().collect());
        Ok(Self::new(case, list, spec, front.as_ref()))
    }

    /// `front` is `None` while some direction is unknown. With one attribute, the rows' numbers are a
    /// second axis.
    pub fn new(
        case: Explanation<'_>,
        list: &List,
        spec: &Spec,
        front: Option<&FixedBitSet>,
    ) -> Self {
        let (problem, marks, in_order) = (case.problem, list.heard.counted.marks(), listed(list));
        let (listed, unknown) = (in_order.iter().copied().collect(), FixedBitSet::new());
        let attributes = problem.dataset().attributes();
        let is_noisy = attributes.iter().any(|each| problem.is_noisy(each));
        let standing = |row| Standing::of(row, &listed, front.unwrap_or(&unknown));
        let look = |row| Look {
            is_doubtful: is_noisy
                && listed.contains(row)
                && list.chance(row).is_some_and(|own| own < SURE),
            is_liked: marks.contains(&Mark::Like(row)),
            is_disliked: marks.contains(&Mark::Dislike(row)),
            ..Look::of(standing(row))
        };
        // Without chances no listed row comes before another, and the named ones are spread over them all.
        let count = in_order.len().min(MOST_NAMED);
        let reach = if list.chances.is_some() { count } else { in_order.len() };
        let first = &Vec::from_iter((0..count).map(|at| in_order[at * reach / count]));
        let rated = marks.iter().filter_map(|mark| mark.liked().or(mark.disliked()));
        let mut rows = sample(problem, standing);
        rows.extend(rated.filter(|&row| problem.in_scope(row)).chain(first.iter().copied()));
        rows.sort_by_cached_key(|&row| (look(row).stands_out(), standing(row), row));
        rows.dedup();

        let point = |&row: &usize| {
            let (name, look) = (case.names.row(row), look(row));
            Point { row, name, look, values: Vec::new(), bars: Vec::new() }
        };
        let placed = |(row, name)| Some((rows.iter().position(|drawn| drawn == row)?, name));
        let mut plot = Self {
            axes: Vec::new(),
            points: rows.iter().map(point).collect(),
            named: first.iter().zip(names(case, spec, first)).filter_map(placed).collect(),
            list_size: in_order.len(),
            is_sample: rows.len() < problem.row_count(),
            is_noisy,
            titles: titles(list, is_noisy),
            grounds: grounds(problem, list, spec),
            has_front: front.is_some(),
        };
        for (at, name) in plot.named.iter_mut().filter(|own| plot.points[own.0].look.is_doubtful) {
            name.extend(list.chance(rows[*at]).map(|own| format!(", {}", chance(own))));
        }
        if attributes.len() == 1 {
            let (name, numbers) = case.names.numbering(&rows);
            for (point, &number) in plot.points.iter_mut().zip(&numbers) {
                (point.values, point.bars) = (vec![Some(number as f64)], vec![None]);
            }
            let mut axis = Axis::spanning(name, numbers.into_iter().map(|own| own as f64));
            axis.ticks.retain(|tick| tick.0.fract() == 0.0);
            plot.axes.push(axis);
        }
        let errors = problem.standard_errors().unwrap_or_default();
        for attribute in attributes {
            let directed = match &list.heard.directed[..] {
                [] => problem.preference().criteria().get(attribute.index()),
                learned => learned[attribute.index()].as_ref(),
            };
            plot.add(Axis::of(case, attribute, directed, &rows), problem, attribute, &errors);
        }
        plot
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The names of the axes.
    pub fn names(&self) -> Vec<&str> {
        self.axes.iter().map(|axis| &*axis.name).collect()
    }

    /// The axes that a scatter shows unless others are chosen: those with a direction, and then those
    /// with most values.
    pub fn most_telling(&self) -> [usize; 2] {
        let variety = |at: usize| {
            let values = self.points.iter().filter_map(|own| own.values[at]).map(f64::to_bits);
            values.collect::<std::collections::HashSet<_>>().len()
        };
        let mut all = Vec::from_iter(0..self.axes.len());
        if all.len() > 2 {
            all.sort_by_cached_key(|&at| {
                std::cmp::Reverse((self.axes[at].is_directed, variety(at)))
            });
        }
        [all[0], all[1]]
    }

    fn add(
        &mut self,
        mut axis: Axis,
        problem: &Problem<'_>,
        attribute: Attribute,
        errors: &StandardErrors,
    ) {
        let value = |point: &Point| problem.value(attribute, point.row);
        let bar = |point: &Point| axis.bar(value(point)?, errors.of(attribute, point.row));
        let bars = Vec::from_iter(self.points.iter().map(bar));

        // The axis grows by up to a quarter at each end for the bars of listed rows, and all bars end there.
        let [least, most] = axis.range;
        let listed =
            self.points.iter().zip(&bars).filter(|own| own.0.look.standing == Standing::List);
        for [low, high] in listed.filter_map(|own| *own.1) {
            axis.range[0] = axis.range[0].min(low.max(least - (most - least) / 4.0));
            axis.range[1] = axis.range[1].max(high.min(most + (most - least) / 4.0));
        }
        let [least, most] = axis.range;

        // A row that stands out has a place even without a finite value.
        let mut beyond = HashMap::new();
        for (point, bar) in self.points.iter_mut().zip(bars) {
            let place = match value(point) {
                Some(own) if is_drawable(own) && axis.is_logarithmic => Some(libm::log10(own)),
                Some(own) if is_drawable(own) => Some(own),
                _ if !point.look.stands_out() => None,
                other => {
                    let (is_above, label) = match other {
                        Some(own) => (own > 0.0, if own > 0.0 { "∞" } else { "−∞" }),
                        None => (axis.is_low_better, "missing"),
                    };
                    Some(*beyond.entry(label).or_insert_with(|| axis.add_place(is_above, label)))
                }
            };
            point.values.push(place);
            point.bars.push(bar.map(|ends| ends.map(|end| end.max(least).min(most))));
        }
        self.axes.push(axis);
    }
}

/// In the order in which they are told.
fn listed(list: &List) -> Vec<usize> {
    let has_all = list.ranking.as_ref().is_some_and(|own| own.1.all);
    let levels = Vec::from_iter(list.levels());
    let order = list.order().into_iter().filter(|&at| !has_all || levels[at].is_some());
    order.map(|at| list.rows[at]).collect()
}

fn sample(problem: &Problem<'_>, standing: impl Fn(usize) -> Standing) -> Vec<usize> {
    let mut by_standing = [const { Vec::new() }; 3];
    problem.rows().for_each(|row| by_standing[standing(row) as usize].push(row));
    let spaced = by_standing.iter().zip(MOST);
    spaced
        .flat_map(|(rows, most)| rows.iter().step_by(rows.len().div_ceil(most).max(1)))
        .copied()
        .collect()
}
