//! Many comparisons side by side, one in each bit, so that a tree judges 512 at a time.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};
use pskyline_algebra::{AttributeSet, Comparison, Operator};

use super::tree::{Item, Tree};

const WORDS: usize = 8;
const GROUP: usize = WORDS * 64;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Bits([u64; WORDS]);

/// The lanes in which the first row is better, and worse, for one attribute or subtree.
type Sides = [Bits; 2];

pub(crate) struct Lanes {
    width: usize,
    /// Group after group, attribute after attribute.
    sides: Vec<Sides>,
}

/// Space that judging needs, kept by the caller so that it is not cleared each time.
pub(crate) struct Scratch(Vec<Sides>);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(vec![Sides::default(); pskyline_algebra::Attribute::LIMIT])
    }
}

impl Lanes {
    /// A lane of equal rows, or of `None`, is never won.
    pub(crate) fn new(
        attributes: AttributeSet,
        comparisons: impl IntoIterator<Item = Option<Comparison>>,
    ) -> Self {
        let width = attributes.len();
        let all_lost = [Bits::default(), Bits([u64::MAX; WORDS])];
        let mut sides = Vec::new();
        for (lane, comparison) in comparisons.into_iter().enumerate() {
            sides.resize((lane / GROUP + 1) * width, all_lost);
            let Some(comparison) = comparison.filter(|each| !each.differing().is_empty()) else {
                continue;
            };
            let (word, bit) = (lane % GROUP / 64, lane % 64);
            for (attribute, [better, worse]) in
                attributes.iter().zip(&mut sides[lane / GROUP * width..])
            {
                better.0[word] |= u64::from(comparison.better_in().contains(attribute)) << bit;
                worse.0[word] ^= u64::from(!comparison.worse_in().contains(attribute)) << bit;
            }
        }
        Self { width, sides }
    }

    /// The cost of judging all lanes, in vector operations.
    pub(super) fn cost(&self) -> usize {
        2 * self.sides.len()
    }

    /// Calls `visit` with the index and the won lanes of each word, until it returns false.
    /// Returns whether it never did.
    #[inline(always)]
    pub(crate) fn all_words(
        &self,
        tree: &Tree,
        scratch: &mut Scratch,
        mut visit: impl FnMut(usize, u64) -> bool,
    ) -> bool {
        dispatch!(Level::new(), simd => {
            for (group, sides) in self.sides.chunks_exact(self.width).enumerate() {
                let won = judge(simd, tree, sides, &mut scratch.0);
                for (word, won) in won.into_iter().enumerate() {
                    if !visit(group * WORDS + word, won) {
                        return false;
                    }
                }
            }
            true
        })
    }
}

/// Works up the tree with, for each subtree, whether there is a gain in it and whether there is
/// a loss that no gain in it outranks. The top of the stack stays in registers.
#[inline(always)]
fn judge<S: Simd>(simd: S, tree: &Tree, sides: &[Sides], stack: &mut [Sides]) -> [u64; WORDS] {
    let (mut gain, mut loss) = (u64x8::splat(simd, 0), u64x8::splat(simd, 0));
    let mut height = 0;
    for &item in tree.items() {
        match item {
            Item::Leaf(attribute) => {
                stack[height] = [Bits(gain.to_array()), Bits(loss.to_array())];
                height += 1;
                gain = u64x8::load_array_ref(simd, &sides[attribute.index()][0].0);
                loss = u64x8::load_array_ref(simd, &sides[attribute.index()][1].0);
            }
            Item::Join(operator) => {
                height -= 1;
                let left_gain = u64x8::load_array_ref(simd, &stack[height][0].0);
                if operator == Operator::Prioritized {
                    loss &= !left_gain;
                }
                loss |= u64x8::load_array_ref(simd, &stack[height][1].0);
                gain |= left_gain;
            }
        }
    }
    (!loss).to_array()
}
