//! Many dimensions: settle a block of the strongest points, index it, and sift all the others
//! through it. Only one index exists at a time, and it fits in the cache.
//!
//! For each dimension and quantile the index holds the set of the block's points that are at
//! least that good. The intersection of a point's sets holds all its dominators and few others,
//! which an exact test then tells apart.

use std::cmp::Reverse;
use std::collections::VecDeque;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};
use rayon::prelude::*;

use super::points::{Points, nowhere_worse};
use crate::kernel::ones;

const WORDS: usize = 8;
const BLOCK: usize = WORDS * 64;
const QUANTILES: usize = 256;
/// Candidates that one thread sifts at a time.
const BATCH: usize = 2048;

#[derive(Clone, Copy)]
struct Candidate {
    point: u32,
    /// One more than the deepest dominator seen so far.
    level: u32,
}

/// Each point's level, where any above `limit` means "deeper".
pub(super) fn levels(simd: Level, points: &Points, limit: u32) -> Vec<u32> {
    let mut index = Index::new(points);
    let mut levels = vec![u32::MAX; points.len()];
    let count = points.len() as u32;
    let batch = |start: u32| (start..count).take(BATCH).map(|point| Candidate { point, level: 1 });
    let mut waiting: VecDeque<Vec<Candidate>> =
        (0..count).step_by(BATCH).map(|start| batch(start).collect()).collect();

    while !waiting.is_empty() {
        let mut block = next_block(&mut waiting);
        index.fill(&block);
        dispatch!(simd, simd => index.settle(simd, &mut block));
        block.retain(|member| member.level <= limit);
        block.iter().for_each(|member| levels[member.point as usize] = member.level);

        block.sort_by_key(|member| Reverse(member.level));
        index.fill(&block);
        waiting.par_iter_mut().with_min_len(2).for_each(|batch| {
            dispatch!(simd, simd => index.sift(simd, &block, batch, limit));
        });
        waiting.retain(|batch| !batch.is_empty());
    }
    levels
}

fn next_block(waiting: &mut VecDeque<Vec<Candidate>>) -> Vec<Candidate> {
    let mut block = Vec::with_capacity(BLOCK);
    while block.len() < BLOCK
        && let Some(batch) = waiting.front_mut()
    {
        block.extend(batch.drain(..batch.len().min(BLOCK - block.len())));
        if batch.is_empty() {
            waiting.pop_front();
        }
    }
    block
}

/// A set of a block's members.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Members([u64; WORDS]);

struct Index<'a> {
    points: &'a Points,
    /// The quantile of each rank of each point.
    quantiles: Vec<u8>,
    at_least_as_good: Vec<[Members; QUANTILES]>,
}

impl<'a> Index<'a> {
    fn new(points: &'a Points) -> Self {
        let scale = ((QUANTILES as u64) << 32) / points.rank_limit().max(1) as u64;
        let quantile = |&rank: &u32| ((u64::from(rank) * scale) >> 32) as u8;
        let mut quantiles = Vec::with_capacity(points.len() * points.width());
        points.iter().for_each(|point| quantiles.extend(point.iter().map(quantile)));
        let at_least_as_good = vec![[Members::default(); QUANTILES]; points.width()];
        Self { points, quantiles, at_least_as_good }
    }

    fn fill(&mut self, block: &[Candidate]) {
        let width = self.points.width();
        for (dimension, sets) in self.at_least_as_good.iter_mut().enumerate() {
            sets.fill(Members::default());
            for (position, member) in block.iter().enumerate() {
                let quantile = self.quantiles[member.point as usize * width + dimension];
                sets[usize::from(quantile)].0[position / 64] |= 1 << (position % 64);
            }
            let mut so_far = Members::default();
            for set in sets {
                so_far.0.iter_mut().zip(set.0).for_each(|(all, new)| *all |= new);
                *set = so_far;
            }
        }
    }

    /// The members that may dominate `point`, unless there is none.
    #[inline(always)]
    fn suspects<S: Simd>(&self, simd: S, point: u32) -> Option<[u64; WORDS]> {
        let width = self.at_least_as_good.len();
        let quantiles = &self.quantiles[point as usize * width..][..width];
        let mut suspects = u64x8::splat(simd, u64::MAX);
        for (sets, &quantile) in self.at_least_as_good.iter().zip(quantiles) {
            suspects &= u64x8::load_array_ref(simd, &sets[usize::from(quantile)].0);
        }
        (suspects.simd_eq(0).to_bitmask() != 0xff).then(|| suspects.to_array())
    }

    #[inline(always)]
    fn dominates(&self, member: Candidate, other: Candidate) -> bool {
        nowhere_worse(self.points.get(member.point as usize), self.points.get(other.point as usize))
    }

    /// Gives the members of the indexed block their final levels.
    #[inline(always)]
    fn settle<S: Simd>(&self, simd: S, block: &mut [Candidate]) {
        for own in 0..block.len() {
            let suspects = self.suspects(simd, block[own].point).unwrap_or_default();
            for other in positions(suspects).take_while(|&other| other < own) {
                if block[other].level >= block[own].level
                    && self.dominates(block[other], block[own])
                {
                    block[own].level = block[other].level + 1;
                }
            }
        }
    }

    /// Pushes each candidate below its deepest dominator in the indexed block, whose deepest
    /// members come first, and drops those that pass `limit`.
    #[inline(always)]
    fn sift<S: Simd>(&self, simd: S, block: &[Candidate], batch: &mut Vec<Candidate>, limit: u32) {
        let mut dropped = false;
        for candidate in batch.iter_mut() {
            let Some(suspects) = self.suspects(simd, candidate.point) else { continue };
            for position in positions(suspects) {
                let member = block[position];
                if member.level < candidate.level {
                    break;
                }
                if self.dominates(member, *candidate) {
                    candidate.level = member.level + 1;
                    dropped |= candidate.level > limit;
                    break;
                }
            }
        }
        if dropped {
            batch.retain(|candidate| candidate.level <= limit);
        }
    }
}

#[inline(always)]
fn positions(words: [u64; WORDS]) -> impl Iterator<Item = usize> {
    let occupied = (0..WORDS).fold(0, |mask, word| mask | u64::from(words[word] != 0) << word);
    ones(occupied).flat_map(move |word| ones(words[word]).map(move |bit| word * 64 + bit))
}
