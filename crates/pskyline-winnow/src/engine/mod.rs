//! The strategy: which engine answers a query.
//!
//! A p-skyline relation is a plain Pareto order on a few lexicographic keys, its dimensions. So
//! after `prefilter` has dropped most rows, the rest become `points` of ranks, and `sweep` and
//! `sieve` need to know nothing about priorities.

mod cells;
mod net;
mod pairwise;
mod part;
mod points;
mod prefilter;
mod ranks;
mod screen;
mod sieve;
mod spread;
mod sweep;
#[cfg(test)]
mod tests;

use fearless_simd::Level;
use fixedbitset::FixedBitSet;
use pskyline_algebra::{Attribute, Expression};
use pskyline_graph::PGraph;
use rayon::prelude::*;

use self::part::Part;
use self::points::Points;
use self::screen::Screen;
use crate::Dataset;
use crate::rows::Rows;

/// Up to this many levels are peeled off one by one, which lets the prefilter work on each.
const MOST_PEELED: u32 = 6;

/// When to stop adding levels.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Depth {
    Levels(usize),
    Rows(usize),
    /// Like `Rows`, with the last level thinned out.
    Exactly(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Placed {
    pub(crate) row: u32,
    pub(crate) level: u32,
}

pub(crate) struct Engine<'a> {
    dataset: &'a Dataset<'a>,
    graph: PGraph,
    dimensions: Vec<Vec<Attribute>>,
    screen: Screen,
    simd: Level,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(dataset: &'a Dataset<'a>, expression: &Expression, simd: Level) -> Self {
        let graph = PGraph::from(expression);
        let screen = Screen::new(expression, &graph);
        Self { dataset, graph, dimensions: expression.dimensions(), screen, simd }
    }

    /// Appends the rows of the wanted levels to `placed`, in no particular order.
    pub(crate) fn place(&self, rows: Rows<'_>, depth: Depth, placed: &mut Vec<Placed>) {
        let (levels, enough) = match depth {
            Depth::Levels(count) => (count, usize::MAX),
            Depth::Rows(count) | Depth::Exactly(count) => (count, count),
        };
        let levels = levels.min(rows.len()) as u32;
        let start = placed.len();
        if rows.len() <= pairwise::MOST_ROWS {
            pairwise::place(self, rows, levels, placed);
        } else if levels <= MOST_PEELED || enough <= rows.len().isqrt() {
            self.peel(rows, levels, enough, placed);
        } else {
            self.place_points(self.part(rows), rows, levels, 0, placed);
        }
        if placed.len() - start > enough {
            let own = &mut placed[start..];
            let last = own.select_nth_unstable_by_key(enough - 1, |each| each.level).1.level;
            placed.extract_if(start.., |each| each.level > last).for_each(drop);
            if matches!(depth, Depth::Exactly(_)) && placed.len() - start > enough {
                let boundary = placed.extract_if(start.., |each| each.level == last);
                let mut rows: Vec<u32> = boundary.map(|each| each.row).collect();
                rows.par_sort_unstable();
                let picks = spread::pick(self, &rows, enough - (placed.len() - start));
                placed.extend(picks.into_iter().map(|row| Placed { row, level: last }));
            }
        }
    }

    fn peel(&self, rows: Rows<'_>, levels: u32, enough: usize, placed: &mut Vec<Placed>) {
        let start = placed.len();
        let mut rest: Option<Vec<u32>> = None;
        for done in 0..levels {
            let rows = rest.as_deref().map_or(rows, Rows::Listed);
            if done == MOST_PEELED {
                return self.place_points(self.part(rows), rows, levels - done, done, placed);
            }
            let level_start = placed.len();
            match prefilter::survivors(self, self.part(rows)) {
                Some(kept) => {
                    self.place_points(kept.part(), Rows::Listed(&kept.rows), 1, done, placed)
                }
                None => self.place_points(self.part(rows), rows, 1, done, placed),
            }
            if done + 1 == levels || placed.len() - start >= enough {
                return;
            }
            rest = Some(without(rows, &placed[level_start..]));
        }
    }

    fn part<'b>(&'b self, rows: Rows<'b>) -> Part<'b> {
        Part { columns: self.dataset.columns(), rows }
    }

    /// Places `part`, which is these `rows` of the dataset, on up to `levels` levels below the
    /// first `above`.
    fn place_points(
        &self,
        part: Part<'_>,
        rows: Rows<'_>,
        levels: u32,
        above: u32,
        placed: &mut Vec<Placed>,
    ) {
        let points = Points::new(&self.dimensions, part);
        let point_levels = sweep::levels(&points, levels)
            .unwrap_or_else(|| sieve::levels(self.simd, &points, levels));
        for (members, level) in points.members().zip(point_levels) {
            if level <= levels {
                placed.extend(members.map(|at| Placed { row: rows.get(at), level: above + level }));
            }
        }
    }
}

fn without(rows: Rows<'_>, taken: &[Placed]) -> Vec<u32> {
    // A set of all the table's rows would be too large to build for each of many small groups.
    let mut taken: Vec<u32> = taken.iter().map(|each| each.row).collect();
    if rows.len() < 4096 {
        taken.sort_unstable();
        return rows.iter().filter(|row| taken.binary_search(row).is_err()).collect();
    }
    let taken: FixedBitSet = taken.into_iter().map(|row| row as usize).collect();
    rows.iter().filter(|&row| !taken.contains(row as usize)).collect()
}
