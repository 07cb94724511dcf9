//! Tries hundreds of strong rows on a row at once, for a lookup in each attribute.
//!
//! It only finds rows that one strong row beats in all of the most important attributes. That is a
//! dominance under any expression, and is most of them where values seldom tie.

use fearless_simd::prelude::*;
use fearless_simd::u64x8;
use pskyline_algebra::{Attribute, AttributeSet};

use super::part::Part;
use super::sieve::Members;
use crate::kernel::{TILE, Tile};

pub(super) const MOST_ROWS: usize = 512;
/// The range of the strong rows' keys is cut into so many equal steps.
const STEPS: usize = 1 << 12;
/// Strong rows enter the sets so many at a time, so that the sets fit in the cache.
const GRAIN: usize = 8;
const SETS: usize = MOST_ROWS / GRAIN + 1;

pub(super) struct Net(Vec<Strand>);

struct Strand {
    attribute: Attribute,
    least: u64,
    shift: u32,
    /// For each step, a set of strong rows whose keys are all in earlier steps.
    set_of_step: [u8; STEPS],
    sets: [Members; SETS],
}

impl Net {
    /// `strong` are positions in `part`. `roots` are the attributes that none outranks.
    pub(super) fn new(roots: AttributeSet, part: Part<'_>, strong: &[usize]) -> Self {
        let strand = |attribute: Attribute| {
            let key = |&at: &usize| part.columns[attribute.index()].key(part.rows.get(at) as usize);
            Strand::new(attribute, strong.iter().map(key).zip(0..MOST_ROWS).collect())
        };
        Self(roots.iter().map(strand).collect())
    }

    /// For each tile of `part`, the mask of the rows that slip through.
    #[inline(always)]
    pub(super) fn spared<S: Simd>(&self, simd: S, part: Part<'_>) -> Vec<u64> {
        const TOGETHER: usize = 8;
        let (mut tile, mut steps) = (Tile::EMPTY, vec![[0_u16; TILE]; self.0.len()]);
        let mut masks = Vec::with_capacity(part.rows.len().div_ceil(TILE));
        for index in 0..part.rows.len().div_ceil(TILE) {
            let rows = part.rows.chunk(index, TILE);
            for (strand, steps) in self.0.iter().zip(&mut steps) {
                part.columns[strand.attribute.index()].load(rows, &mut tile.0);
                steps
                    .iter_mut()
                    .zip(&tile.0)
                    .for_each(|(step, &key)| *step = strand.step(key) as u16);
            }
            let mut mask = 0;
            for group in 0..TILE / TOGETHER {
                let mut winners = [u64x8::splat(simd, u64::MAX); TOGETHER];
                for (strand, steps) in self.0.iter().zip(&steps) {
                    for (winners, &step) in
                        winners.iter_mut().zip(&steps.as_chunks::<TOGETHER>().0[group])
                    {
                        let set = strand.set_of_step[usize::from(step) % STEPS];
                        *winners &= u64x8::load_array_ref(simd, &strand.sets[usize::from(set)].0);
                    }
                }
                for (at, winners) in winners.into_iter().enumerate() {
                    mask |= u64::from(winners.simd_eq(0).all_true()) << (group * TOGETHER + at);
                }
            }
            masks.push(mask & u64::MAX >> (TILE - rows.len()));
        }
        masks
    }
}

impl Strand {
    /// `strong` holds the key and the number of each strong row.
    fn new(attribute: Attribute, mut strong: Vec<(u64, usize)>) -> Self {
        strong.sort_unstable();
        // A few extreme keys must not take up most of the steps.
        let [least, most] = [GRAIN - 1, strong.len().saturating_sub(GRAIN)]
            .map(|at| strong.get(at).map_or(0, |each| each.0));
        let shift =
            (u64::BITS - (most.saturating_sub(least) / (STEPS as u64 - 2)).leading_zeros()).min(63);
        let mut strand = Self {
            attribute,
            least,
            shift,
            set_of_step: [0; STEPS],
            sets: [Members::default(); SETS],
        };
        for (set, grain) in (1..).zip(strong.chunks(GRAIN)) {
            strand.sets[set] = strand.sets[set - 1];
            grain.iter().for_each(|&(_, row)| strand.sets[set].0[row / 64] |= 1 << (row % 64));
            let after = strand.step(grain[grain.len() - 1].0) + 1;
            strand.set_of_step[after..].fill(set as u8);
        }
        strand
    }

    #[inline(always)]
    fn step(&self, key: u64) -> usize {
        (key.saturating_sub(self.least) >> self.shift).min(STEPS as u64 - 1) as usize
    }
}
