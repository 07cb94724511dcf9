//! A block of constraints, indexed by each few bits of their bitmaps, so that a handful of lookups
//! tells which of them imply a constraint.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};
use pskyline_algebra::AttributeSet;

use crate::NegativeConstraint;

const WORDS: usize = 8;
pub(crate) const BLOCK: usize = WORDS * 64;
/// Attributes that share a lookup table.
const DIGIT: usize = 5;

/// A set of a block's members.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Members([u64; WORDS]);

/// For each value of one digit of a constraint, the members that imply it as far as that digit goes.
type Table = [Members; 1 << DIGIT];

pub(crate) struct Index {
    /// For each digit, the tables of `L` and of the complement of `R`.
    tables: Vec<[Table; 2]>,
    members: Members,
}

impl Index {
    pub(crate) fn new(attributes: AttributeSet, block: &[NegativeConstraint]) -> Self {
        let width = attributes.iter().last().map_or(0, |last| last.index() + 1);
        let mut tables = vec![[[Members::default(); 1 << DIGIT]; 2]; width.div_ceil(DIGIT)];
        let mut members = Members::default();
        for (position, &member) in block.iter().enumerate() {
            let (word, bit) = (position / 64, 1 << (position % 64));
            members.0[word] |= bit;
            let mut halves = halves(member);
            for tables in &mut tables {
                for (table, half) in tables.iter_mut().zip(&mut halves) {
                    table[next_digit(half)].0[word] |= bit;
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
        let [mut left, mut right] = halves(constraint);
        for [left_table, right_table] in &self.tables {
            found &= u64x8::load_array_ref(simd, &left_table[next_digit(&mut left)].0);
            found &= u64x8::load_array_ref(simd, &right_table[next_digit(&mut right)].0);
        }
        found
    }

    pub(crate) fn drop_implied(&self, constraints: &mut Vec<NegativeConstraint>) {
        let mut count = 0;
        dispatch!(Level::new(), simd => for start in (0..constraints.len()).step_by(64) {
            // Lookups first and moves after, so that no lookup waits for a move.
            let mut unimplied = 0_u64;
            for (bit, &constraint) in constraints[start..].iter().take(64).enumerate() {
                unimplied |= u64::from(self.implying(simd, constraint).simd_eq(0).all_true()) << bit;
            }
            while unimplied != 0 {
                constraints[count] = constraints[start + unimplied.trailing_zeros() as usize];
                (count, unimplied) = (count + 1, unimplied & (unimplied - 1));
            }
        });
        constraints.truncate(count);
    }

    /// The members of the indexed `block` that no earlier one implies.
    pub(crate) fn unimplied_members(
        &self,
        block: &[NegativeConstraint],
    ) -> Vec<NegativeConstraint> {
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

/// The two halves of a constraint's bitmap.
#[inline(always)]
fn halves(constraint: NegativeConstraint) -> [u64; 2] {
    [constraint.left().to_bits(), !constraint.right().to_bits()]
}

#[inline(always)]
fn next_digit(bits: &mut u64) -> usize {
    std::mem::replace(bits, *bits >> DIGIT) as usize % (1 << DIGIT)
}
