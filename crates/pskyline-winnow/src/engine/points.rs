//! Rows as distinct points of ranks, sorted so that no point dominates an earlier one.

use pskyline_algebra::Attribute;
use rayon::prelude::*;

use super::{Engine, sweep};
use crate::rows::Rows;
use crate::sort::{Entry, classes, sort_by_keys};

/// With fewer ranks than this in all, threads cost more than they save.
const PARALLEL_FROM: usize = 1 << 13;

pub(super) struct Points {
    width: usize,
    /// Point after point. A rank is the number of rows that are better in that dimension.
    ranks: Vec<u32>,
    /// The position of each row, with a class for each point.
    order: Vec<Entry>,
}

impl Points {
    /// Points are in lexicographic order if they are narrow enough to sweep, and otherwise by the
    /// sum of their ranks, which puts those that dominate most first.
    pub(super) fn new(engine: &Engine<'_>, rows: Rows<'_>) -> Self {
        let width = engine.dimensions.len();
        let by_row = rank_rows(engine, rows);
        let point = |position: u32| &by_row[position as usize * width..][..width];
        let by_sum = usize::from(width > sweep::WIDEST_SORTED);
        let key = |level: usize, position: u32| match level.checked_sub(by_sum) {
            Some(dimension) => u64::from(point(position)[dimension]),
            None => strength(point(position)),
        };
        let order = sort_by_keys(0..rows.len() as u32, width + by_sum, key);
        let mut ranks = Vec::with_capacity(by_row.len());
        classes(&order).for_each(|class| ranks.extend_from_slice(point(class[0].item())));
        Self { width, ranks, order }
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn len(&self) -> usize {
        self.ranks.len() / self.width
    }

    /// Every rank is below this.
    pub(super) fn rank_limit(&self) -> usize {
        self.order.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, point: usize) -> &[u32] {
        &self.ranks[point * self.width..][..self.width]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.ranks.chunks_exact(self.width)
    }

    /// For each point, the positions of the rows that it stands for.
    pub(super) fn members(&self) -> impl Iterator<Item = impl Iterator<Item = usize>> {
        classes(&self.order).map(|class| class.iter().map(|entry| entry.item() as usize))
    }
}

/// Smaller for a point than for any that it dominates.
pub(super) fn strength(point: &[u32]) -> u64 {
    point.iter().map(|&rank| u64::from(rank)).sum()
}

/// For distinct points, dominance.
#[inline(always)]
pub(super) fn nowhere_worse(first: &[u32], second: &[u32]) -> bool {
    first.iter().zip(second).fold(true, |so_far, (a, b)| so_far & (a <= b))
}

/// The ranks of each row in each dimension, row after row.
fn rank_rows(engine: &Engine<'_>, rows: Rows<'_>) -> Vec<u32> {
    let columns = engine.dataset.columns();
    let rank = |attributes: &Vec<Attribute>| {
        let key = |level: usize, position: u32| {
            columns[attributes[level].index()].key(rows.get(position as usize) as usize)
        };
        let mut ranks = vec![0; rows.len()];
        for entry in sort_by_keys(0..rows.len() as u32, attributes.len(), key) {
            ranks[entry.item() as usize] = entry.rank();
        }
        ranks
    };
    let width = engine.dimensions.len();
    let by_dimension: Vec<Vec<u32>> = if rows.len() * width < PARALLEL_FROM {
        engine.dimensions.iter().map(rank).collect()
    } else {
        engine.dimensions.par_iter().map(rank).collect()
    };
    let mut by_row = vec![0; rows.len() * width];
    for (position, point) in by_row.chunks_exact_mut(width).enumerate() {
        point.iter_mut().zip(&by_dimension).for_each(|(rank, ranks)| *rank = ranks[position]);
    }
    by_row
}
