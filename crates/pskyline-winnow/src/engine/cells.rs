//! Space, halved along one dimension after another until each cell holds few points.
//!
//! In this Z-order no point dominates an earlier one, and each cell is a run of points.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::points::{Points, nowhere_worse};

pub(super) const MOST_POINTS: usize = 512;
/// How often each dimension is halved, at most.
const HALVINGS: usize = 8;

/// Interleaves the leading bits of a point's ranks.
pub(super) struct ZOrder {
    scale: u64,
    /// For each leading byte, its bits in the places of the first dimension.
    spread: [u64; 1 << HALVINGS],
}

impl ZOrder {
    /// For ranks below `limit`.
    pub(super) fn new(width: usize, limit: usize) -> Self {
        let spread = |byte: usize| {
            let bits = (0..HALVINGS.min(64 / width))
                .map(|place| ((byte >> (HALVINGS - 1 - place)) as u64 & 1) << (63 - place * width));
            bits.sum()
        };
        Self {
            scale: (1 << (32 + HALVINGS)) / limit.max(1) as u64,
            spread: std::array::from_fn(spread),
        }
    }

    #[inline(always)]
    pub(super) fn key(&self, point: &[u32]) -> u64 {
        let leading = |rank: u32| usize::from(((u64::from(rank) * self.scale) >> 32) as u8);
        point.iter().rfold(0, |key, &rank| key >> 1 | self.spread[leading(rank)])
    }
}

pub(super) struct Cell {
    pub(super) points: Range<usize>,
    /// The best and the worst rank of its points in each dimension.
    pub(super) least: SmallVec<[u32; 8]>,
    pub(super) most: SmallVec<[u32; 8]>,
}

impl Cell {
    #[inline(always)]
    pub(super) fn may_dominate(&self, other: &Self) -> bool {
        nowhere_worse(&self.least, &other.most)
    }
}

/// The cells in order. Points that are not in Z-order get poorer cells, but valid ones.
pub(super) fn divide(points: &Points) -> Vec<Cell> {
    let mut runs = Vec::new();
    halve(points, &ZOrder::new(points.width(), points.rank_limit()), 0..points.len(), &mut runs);
    let bounded = |run: Range<usize>| {
        let mut least = SmallVec::<[u32; 8]>::from(points.get(run.start));
        let mut most = least.clone();
        for point in run.clone() {
            for ((least, most), &rank) in least.iter_mut().zip(&mut most).zip(points.get(point)) {
                (*least, *most) = (rank.min(*least), rank.max(*most));
            }
        }
        Cell { points: run, least, most }
    };
    runs.into_par_iter().with_min_len(8).filter(|run| !run.is_empty()).map(bounded).collect()
}

fn halve(points: &Points, order: &ZOrder, run: Range<usize>, runs: &mut Vec<Range<usize>>) {
    if run.len() <= MOST_POINTS {
        // A cell costs the same however empty it is.
        match runs.last_mut().filter(|last| last.len() + run.len() <= MOST_POINTS / 2) {
            Some(last) => last.end = run.end,
            None => runs.push(run),
        }
        return;
    }
    let key = |point: usize| order.key(points.get(point));
    let middle = match (key(run.start) ^ key(run.end - 1)).checked_ilog2() {
        None => run.start + run.len() / 2,
        Some(bit) => {
            let (mut low, mut high) = (run.start + 1, run.end - 1);
            while low < high {
                let middle = low.midpoint(high);
                if (key(middle) ^ key(run.start)) >> bit == 0 {
                    low = middle + 1
                } else {
                    high = middle
                }
            }
            low
        }
    };
    halve(points, order, run.start..middle, runs);
    halve(points, order, middle..run.end, runs);
}

/// The cells' indices in groups. None can dominate another of its own group or of an earlier one.
pub(super) fn waves(cells: &[Cell]) -> Vec<Vec<usize>> {
    let mut waves: Vec<Vec<usize>> = Vec::new();
    for (at, cell) in cells.iter().enumerate() {
        let is_above =
            |wave: &Vec<usize>| wave.iter().rev().any(|&other| cells[other].may_dominate(cell));
        let own = waves.iter().rposition(is_above).map_or(0, |last| last + 1);
        waves.resize(waves.len().max(own + 1), Vec::new());
        waves[own].push(at);
    }
    waves
}
