//! The skyline of constraint bitmaps.
//!
//! Constraints are taken strongest first, in blocks. A block is indexed by each few bits of the
//! bitmap, so that a handful of lookups tells whether any of its members implies a constraint.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};
use pskyline_algebra::{Attribute, AttributeSet};
use rayon::prelude::*;

use crate::NegativeConstraint;

/// How many non-redundant constraints a reduction of bounded effort looks for.
pub(crate) const THOROUGH_UP_TO: usize = 1 << 15;

const WORDS: usize = 8;
const BLOCK: usize = WORDS * 64;
/// Attributes that share a lookup table.
const DIGIT: usize = 5;
/// Constraints that one thread filters at a time.
const SHARE: usize = 1 << 14;

/// Reduces constraints as they arrive.
pub(crate) struct Reducer {
    attributes: AttributeSet,
    effort: usize,
    kept: Vec<NegativeConstraint>,
    /// Of the strongest of `kept`.
    indexes: Vec<Index>,
    pending: Vec<NegativeConstraint>,
}

impl Reducer {
    /// A size of batch that stays in the cache.
    pub(crate) const BATCH: usize = 1 << 13;

    pub(crate) fn new(attributes: AttributeSet, effort: usize) -> Self {
        Self { attributes, effort, kept: Vec::new(), indexes: Vec::new(), pending: Vec::new() }
    }

    pub(crate) fn add(&mut self, mut batch: Vec<NegativeConstraint>) {
        // Waiting until the kept ones are outnumbered keeps the total cost near one reduction.
        if self.pending.len() > 2 * self.kept.len() + BLOCK {
            self.absorb_pending();
            let strongest = self.kept.chunks(BLOCK).take(THOROUGH_UP_TO / BLOCK);
            self.indexes = strongest.map(|block| Index::new(self.attributes, block)).collect();
        }
        self.indexes.iter().for_each(|index| index.drop_implied(&mut batch));
        self.pending.append(&mut batch);
    }

    pub(crate) fn finish(mut self) -> Vec<NegativeConstraint> {
        self.absorb_pending();
        self.kept
    }

    fn absorb_pending(&mut self) {
        self.pending.append(&mut self.kept);
        self.kept = reduce(self.attributes, std::mem::take(&mut self.pending), self.effort);
    }
}

/// Drops constraints that others imply, until `effort` non-redundant ones are found. Those that
/// are left unexamined follow them.
fn reduce(
    attributes: AttributeSet,
    mut constraints: Vec<NegativeConstraint>,
    effort: usize,
) -> Vec<NegativeConstraint> {
    if constraints.iter().any(|constraint| constraint.never_holds()) {
        return vec![NegativeConstraint::new(attributes, AttributeSet::EMPTY)];
    }
    constraints.retain(|constraint| !constraint.always_holds());
    let mut waiting: Vec<Vec<_>> =
        strongest_first(&constraints).chunks(SHARE).map(Vec::from).collect();
    let mut kept = Vec::new();
    while kept.len() < effort && !waiting.is_empty() {
        let mut block = Vec::with_capacity(BLOCK);
        for share in &mut waiting {
            block.extend(share.drain(..share.len().min(BLOCK - block.len())));
        }
        let index = Index::new(attributes, &block);
        kept.extend(index.unimplied_members(&block));
        waiting.par_iter_mut().for_each(|share| index.drop_implied(share));
        waiting.retain(|share| !share.is_empty());
    }
    kept.sort_unstable_by_key(|&constraint| (weakness(constraint), constraint));
    kept.extend(waiting.concat());
    kept
}

/// Smaller for a constraint than for any other that it implies.
fn weakness(constraint: NegativeConstraint) -> usize {
    Attribute::LIMIT + constraint.right().len() - constraint.left().len()
}

fn strongest_first(constraints: &[NegativeConstraint]) -> Vec<NegativeConstraint> {
    let weaknesses: Vec<u8> = dispatch!(Level::new(), _ => {
        let mut weaknesses = vec![0; constraints.len()];
        for (slot, &constraint) in weaknesses.iter_mut().zip(constraints) {
            *slot = weakness(constraint) as u8;
        }
        weaknesses
    });
    let mut starts = [0; 2 * Attribute::LIMIT + 1];
    weaknesses.iter().for_each(|&weakness| starts[usize::from(weakness)] += 1);
    starts.iter_mut().fold(0, |total, start| total + std::mem::replace(start, total));
    let mut sorted = vec![NegativeConstraint::default(); constraints.len()];
    for (&constraint, weakness) in constraints.iter().zip(weaknesses) {
        let start = &mut starts[usize::from(weakness)];
        sorted[*start] = constraint;
        *start += 1;
    }
    sorted
}

/// A set of a block's members.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Members([u64; WORDS]);

/// For each value of one digit of a constraint, the members that imply it as far as that digit goes.
type Table = [Members; 1 << DIGIT];

struct Index {
    /// For each digit, the tables of `L` and of the complement of `R`.
    tables: Vec<[Table; 2]>,
    members: Members,
}

impl Index {
    fn new(attributes: AttributeSet, block: &[NegativeConstraint]) -> Self {
        let width = attributes.iter().last().map_or(0, |last| last.index() + 1);
        let mut tables = vec![[[Members::default(); 1 << DIGIT]; 2]; width.div_ceil(DIGIT)];
        let mut members = Members::default();
        for (position, &member) in block.iter().enumerate() {
            let (word, bit) = (position / 64, 1 << (position % 64));
            members.0[word] |= bit;
            for (digit, tables) in tables.iter_mut().enumerate() {
                for (table, value) in tables.iter_mut().zip(digits(member, digit)) {
                    table[value].0[word] |= bit;
                }
            }
        }
        // A member also covers each value whose bits are a subset of its own.
        for table in tables.as_flattened_mut() {
            for bit in (0..DIGIT).map(|place| 1 << place) {
                for value in (0..table.len()).filter(|value| value & bit == 0) {
                    let superset = table[value | bit].0;
                    table[value].0.iter_mut().zip(superset).for_each(|(own, more)| *own |= more);
                }
            }
        }
        Self { tables, members }
    }

    /// The members that imply `constraint`.
    #[inline(always)]
    fn implying<S: Simd>(&self, simd: S, constraint: NegativeConstraint) -> u64x8<S> {
        let mut found = u64x8::load_array_ref(simd, &self.members.0);
        for (digit, [left_table, right_table]) in self.tables.iter().enumerate() {
            let [left, right] = digits(constraint, digit);
            found &= u64x8::load_array_ref(simd, &left_table[left].0);
            found &= u64x8::load_array_ref(simd, &right_table[right].0);
        }
        found
    }

    fn drop_implied(&self, constraints: &mut Vec<NegativeConstraint>) {
        let count = dispatch!(Level::new(), simd => {
            let mut count = 0;
            for position in 0..constraints.len() {
                let constraint = constraints[position];
                constraints[count] = constraint;
                count += usize::from(self.implying(simd, constraint).simd_eq(0).to_bitmask() == 0xff);
            }
            count
        });
        constraints.truncate(count);
    }

    /// The members of the indexed `block` that no earlier one implies.
    fn unimplied_members(&self, block: &[NegativeConstraint]) -> Vec<NegativeConstraint> {
        let mut kept = Vec::new();
        dispatch!(Level::new(), simd => for (position, &member) in block.iter().enumerate() {
            let implying = self.implying(simd, member).to_array();
            let (earlier, own) = (&implying[..position / 64], implying[position / 64]);
            if earlier.iter().all(|&word| word == 0) && own.trailing_zeros() as usize == position % 64 {
                kept.push(member);
            }
        });
        kept
    }
}

/// One digit of each half of a constraint's bitmap.
#[inline(always)]
fn digits(constraint: NegativeConstraint, digit: usize) -> [usize; 2] {
    let of = |bits: u64| (bits >> (digit * DIGIT)) as usize % (1 << DIGIT);
    [of(constraint.left().to_bits()), of(!constraint.right().to_bits())]
}
