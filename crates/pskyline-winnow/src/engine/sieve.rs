//! Many dimensions: divide the points into small cells, and sift each through the points of the
//! few cells that can dominate it.
//!
//! For each dimension and quantile, a cell's index holds the set of its points that are at most
//! that good. The intersection of an outsider's sets holds all that it dominates and few others,
//! which an exact test then tells apart. Each thread has one index, which fits in the cache.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};
use rayon::prelude::*;

use super::cells::{self, Cell, MOST_POINTS};
use super::points::{Points, nowhere_worse};
use crate::kernel::ones;

const WORDS: usize = MOST_POINTS / 64;
const QUANTILES: usize = 64;

/// A cell whose levels are known, without its points that are too deep to matter.
#[derive(Default)]
struct Settled {
    /// The deepest come first.
    points: Vec<u32>,
    levels: Vec<u32>,
    /// Dimension after dimension.
    ranks: Vec<u32>,
}

/// Each point's level, where any above `limit` means "deeper".
pub(super) fn levels(simd: Level, points: &Points, limit: u32) -> Vec<u32> {
    let cells = cells::divide(points);
    let mut settled: Vec<_> = cells.iter().map(|_| Settled::default()).collect();
    for wave in cells::waves(&cells) {
        let settle = |sieve: &mut Sieve<'_>, &at: &usize| {
            let above = cells[..at].iter().zip(&settled);
            let above: Vec<_> = above
                .filter(|(other, own)| !own.points.is_empty() && other.may_dominate(&cells[at]))
                .collect();
            dispatch!(simd, simd => sieve.settle(simd, &cells[at], &above, limit))
        };
        let done: Vec<_> = wave.par_iter().map_init(|| Sieve::new(points), settle).collect();
        wave.into_iter().zip(done).for_each(|(at, cell)| settled[at] = cell);
    }
    let mut levels = vec![u32::MAX; points.len()];
    for cell in &settled {
        cell.points
            .iter()
            .zip(&cell.levels)
            .for_each(|(&point, &level)| levels[point as usize] = level);
    }
    levels
}

/// A set of a cell's points, which is one vector.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Members(pub(super) [u64; WORDS]);

/// The index of one cell, and the levels of its points so far.
struct Sieve<'a> {
    points: &'a Points,
    /// The cell's first point.
    start: usize,
    scales: Vec<Scale>,
    at_most_as_good: Vec<[Members; QUANTILES]>,
    /// Of the outsiders at hand, in each dimension that tells.
    quantiles: Vec<(usize, [u8; MOST_POINTS])>,
    /// The points for which no dominator has been found.
    open: Members,
    levels: Vec<u32>,
}

/// Spreads a cell's ranks over the quantiles. The last quantile is for ranks beyond them all.
#[derive(Clone, Copy)]
struct Scale {
    least: u32,
    span: u32,
    factor: f32,
}

impl Scale {
    fn new(least: u32, most: u32) -> Self {
        Self {
            least,
            span: most - least,
            factor: (QUANTILES - 2) as f32 / (most - least).max(1) as f32,
        }
    }

    /// Rounding keeps the order of ranks, which is all that matters.
    #[inline(always)]
    fn quantile(self, rank: u32) -> u8 {
        /// Adding this leaves a small float's nearest whole number in its lowest bits.
        const SHIFTER: f32 = (1 << 23) as f32;
        let above = rank.saturating_sub(self.least);
        let within = (above as f32 * self.factor + SHIFTER).to_bits() as u8;
        if above > self.span { QUANTILES as u8 - 1 } else { within }
    }
}

impl<'a> Sieve<'a> {
    fn new(points: &'a Points) -> Self {
        Self {
            points,
            start: 0,
            scales: Vec::new(),
            at_most_as_good: vec![[Members::default(); QUANTILES]; points.width()],
            quantiles: vec![(0, [0; MOST_POINTS]); points.width()],
            open: Members::default(),
            levels: Vec::new(),
        }
    }

    #[inline(always)]
    fn settle<S: Simd>(
        &mut self,
        simd: S,
        cell: &Cell,
        above: &[(&Cell, &Settled)],
        limit: u32,
    ) -> Settled {
        self.index(cell);
        // With the deepest outsiders first, a point's first dominator gives its level. Of equally
        // deep ones the nearest cells come first, since those dominate most.
        let mut queue: BinaryHeap<_> =
            above.iter().enumerate().map(|(at, (_, own))| (own.levels[0], at, 0)).collect();
        while self.open.0 != [0; WORDS]
            && let Some((level, at, from)) = queue.pop()
        {
            let (other, outsiders) = above[at];
            let to = from + outsiders.levels[from..].partition_point(|&own| own == level);
            self.sift(simd, other, outsiders, from..to);
            queue.extend(outsiders.levels.get(to).map(|&next| (next, at, to)));
        }
        self.settle_within(simd, limit);
        self.settled(limit)
    }

    #[inline(always)]
    fn index(&mut self, cell: &Cell) {
        self.start = cell.points.start;
        self.scales.clear();
        self.scales.extend(
            cell.least.iter().zip(&cell.most).map(|(&least, &most)| Scale::new(least, most)),
        );
        self.at_most_as_good.as_flattened_mut().fill(Members::default());
        self.open = Members::default();
        for (member, point) in cell.points.clone().enumerate() {
            let (word, bit) = (member / 64 % WORDS, 1 << (member % 64));
            self.open.0[word] |= bit;
            for ((sets, scale), &rank) in
                self.at_most_as_good.iter_mut().zip(&self.scales).zip(self.points.get(point))
            {
                sets[usize::from(scale.quantile(rank)) % QUANTILES].0[word] |= bit;
            }
        }
        for sets in &mut self.at_most_as_good {
            let mut so_far = Members::default();
            for set in sets.iter_mut().rev() {
                so_far.0.iter_mut().zip(set.0).for_each(|(all, new)| *all |= new);
                *set = so_far;
            }
        }
        self.levels.clear();
        self.levels.resize(cell.points.len(), 1);
    }

    /// Puts each open point that one of these `outsiders` of `other` dominates just below it.
    #[inline(always)]
    fn sift<S: Simd>(&mut self, simd: S, other: &Cell, outsiders: &Settled, which: Range<usize>) {
        let mut telling = 0;
        for (dimension, ranks) in outsiders.ranks.chunks_exact(outsiders.points.len()).enumerate() {
            let scale = self.scales[dimension];
            if other.most[dimension] > scale.least {
                let (own, quantiles) = &mut self.quantiles[telling];
                quantiles
                    .iter_mut()
                    .zip(&ranks[which.clone()])
                    .for_each(|(quantile, &rank)| *quantile = scale.quantile(rank));
                (*own, telling) = (dimension, telling + 1);
            }
        }
        // Several outsiders at a time share the work of stepping through the dimensions.
        const TOGETHER: usize = 8;
        for first in (0..which.len()).step_by(TOGETHER) {
            let mut suspects = [u64x8::load_array_ref(simd, &self.open.0); TOGETHER];
            for (dimension, quantiles) in &self.quantiles[..telling] {
                let (sets, quantiles) = (
                    &self.at_most_as_good[*dimension],
                    &quantiles.as_chunks::<TOGETHER>().0[first / TOGETHER],
                );
                for (suspects, &quantile) in suspects.iter_mut().zip(quantiles) {
                    *suspects &=
                        u64x8::load_array_ref(simd, &sets[usize::from(quantile) % QUANTILES].0);
                }
            }
            if suspects.iter().fold(suspects[0], |all, &each| all | each).simd_eq(0).all_true() {
                continue;
            }
            for (outsider, suspects) in (which.start + first..which.end).zip(suspects) {
                let ranks = self.points.get(outsiders.points[outsider] as usize);
                for member in members(simd, suspects & u64x8::load_array_ref(simd, &self.open.0)) {
                    if nowhere_worse(ranks, self.points.get(self.start + member)) {
                        self.levels[member] = outsiders.levels[outsider] + 1;
                        self.open.0[member / 64] &= !(1 << (member % 64));
                    }
                }
            }
        }
    }

    /// No point dominates an earlier one, so each level is final once its turn comes.
    #[inline(always)]
    fn settle_within<S: Simd>(&mut self, simd: S, limit: u32) {
        let mut waiting = Members::default();
        for (member, &level) in self.levels.iter().enumerate() {
            waiting.0[member / 64] |= u64::from(level <= limit) << (member % 64);
        }
        for own in 0..self.levels.len() {
            let (level, ranks) = (self.levels[own], self.points.get(self.start + own));
            if level > limit {
                continue;
            }
            waiting.0[own / 64] &= !(1 << (own % 64));
            let mut suspects = u64x8::load_array_ref(simd, &waiting.0);
            for ((sets, scale), &rank) in self.at_most_as_good.iter().zip(&self.scales).zip(ranks) {
                suspects &= u64x8::load_array_ref(
                    simd,
                    &sets[usize::from(scale.quantile(rank)) % QUANTILES].0,
                );
            }
            for member in members(simd, suspects) {
                if self.levels[member] <= level
                    && nowhere_worse(ranks, self.points.get(self.start + member))
                {
                    self.levels[member] = level + 1;
                    waiting.0[member / 64] &= !(u64::from(level == limit) << (member % 64));
                }
            }
        }
    }

    fn settled(&self, limit: u32) -> Settled {
        let mut kept: Vec<_> = self
            .levels
            .iter()
            .copied()
            .zip(self.start as u32..)
            .filter(|each| each.0 <= limit)
            .collect();
        kept.sort_unstable_by_key(|&(level, _)| Reverse(level));
        let (levels, points): (Vec<u32>, Vec<u32>) = kept.into_iter().unzip();
        let mut ranks = Vec::with_capacity(points.len() * self.points.width());
        for dimension in 0..self.points.width() {
            ranks.extend(points.iter().map(|&point| self.points.get(point as usize)[dimension]));
        }
        Settled { points, levels, ranks }
    }
}

#[inline(always)]
fn members<S: Simd>(_: S, set: u64x8<S>) -> impl Iterator<Item = usize> {
    let (words, occupied) = (set.to_array(), !set.simd_eq(0).to_bitmask() & 0xff);
    ones(occupied).flat_map(move |word| ones(words[word % WORDS]).map(move |bit| word * 64 + bit))
}
