//! The row-comparison kernel: one row against 64 others at a time, with vector instructions.
//!
//! Callers enter through `dispatch!`, which compiles their loop once for each instruction set.
//! Everything below that point must be inlined into it, or it falls back to the baseline.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};
use pskyline_algebra::{AttributeSet, Comparison};

use crate::Column;
use crate::rows::Rows;

/// Rows in a tile: as many as a mask has bits.
pub(crate) const TILE: usize = 64;
const LANES: usize = 8;

/// The keys of one column for one tile of rows.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Tile(pub(crate) [u64; TILE]);

impl Tile {
    pub(crate) const EMPTY: Self = Self([0; TILE]);

    /// The masks of the rows whose keys are better than `key`, and worse.
    #[inline(always)]
    pub(crate) fn compare<S: Simd>(&self, simd: S, key: u64) -> (u64, u64) {
        let key = u64x8::splat(simd, key);
        let none = u64x8::splat(simd, 0);
        let (mut better, mut worse) = (none, none);
        let mut bits = u64x8::load_array(simd, std::array::from_fn(|lane| 1 << lane));
        for keys in self.0.as_chunks::<LANES>().0 {
            let keys = u64x8::load_array_ref(simd, keys);
            better |= keys.simd_lt(key).select(bits, none);
            worse |= keys.simd_gt(key).select(bits, none);
            bits <<= LANES as u32;
        }
        (better.reduce_sum(), worse.reduce_sum())
    }
}

/// The best instruction set that this processor has.
pub(crate) fn level() -> Level {
    Level::new()
}

/// The positions of the set bits of `mask`.
#[inline(always)]
pub(crate) fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}

pub(crate) fn compare_with_row(
    level: Level,
    columns: &[Column<'_>],
    rows: Rows<'_>,
    against: usize,
) -> Vec<Comparison> {
    dispatch!(level, simd => compare_tiles(simd, columns, rows, against))
}

#[inline(always)]
fn compare_tiles<S: Simd>(
    _: S,
    columns: &[Column<'_>],
    rows: Rows<'_>,
    against: usize,
) -> Vec<Comparison> {
    let keys: Vec<u64> = columns.iter().map(|column| column.key(against)).collect();
    let mut comparisons = Vec::with_capacity(rows.len());
    let mut tile = Tile::EMPTY;
    for index in 0..rows.len().div_ceil(TILE) {
        let rows = rows.chunk(index, TILE);
        let (mut better, mut worse) = ([0; TILE], [0; TILE]);
        for (attribute, (column, &key)) in columns.iter().zip(&keys).enumerate() {
            column.load(rows, &mut tile.0);
            let bit = 1 << attribute;
            for lane in 0..TILE {
                better[lane] |= if tile.0[lane] < key { bit } else { 0 };
                worse[lane] |= if tile.0[lane] > key { bit } else { 0 };
            }
        }
        comparisons.extend(better.iter().zip(&worse).take(rows.len()).map(|(&better, &worse)| {
            Comparison::new(AttributeSet::from_bits(better), AttributeSet::from_bits(worse))
        }));
    }
    comparisons
}
