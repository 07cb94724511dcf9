//! Pairs of rows side by side, one in each bit, so that a ranker judges many of them at once.

use fearless_simd::prelude::*;
use fearless_simd::u64x4;
use pskyline_algebra::Operator;

use super::person::{Item, Ranker};
use crate::math::with_simd;
use crate::space::{Axis, Seen};

/// So many words of lanes are judged at once.
pub(super) const GROUP: usize = 4;

/// The lanes in which the first row is better, and worse. For a part of an expression: those
/// with a gain in it, and those with a loss that no gain in it outranks.
type Sides = [[u64; GROUP]; 2];

pub(super) struct Lanes {
    /// Group after group of words; in each, every way and level of every axis. A column of
    /// words has, for each of those and for a blank, the lanes whose first and second rows have it.
    sides: Vec<Sides>,
    /// For each axis, its first place in a group and what follows that.
    places: Vec<(usize, Layout)>,
    views: usize,
}

#[derive(Clone, Copy)]
enum Layout {
    Levels(usize),
    Words(usize),
}

/// Room that the caller keeps from one ranker to the next.
#[derive(Default)]
pub(crate) struct Scratch {
    stack: Vec<Sides>,
    won: Vec<u64>,
}

impl Lanes {
    pub(super) fn new(axes: &[Axis], pairs: &[[Seen; 2]]) -> Self {
        let (mut places, mut views) = (Vec::new(), 0);
        for axis in axes {
            let (layout, count) = match &axis.words {
                Some(words) => (Layout::Words(words.len()), words.len() + 1),
                None => {
                    (Layout::Levels(axis.widths.len()), axis.directions.len() * axis.widths.len())
                }
            };
            places.push((views, layout));
            views += count;
        }
        let mut sides = vec![[[0; GROUP]; 2]; views * pairs.len().div_ceil(64 * GROUP)];
        for (lane, pair) in pairs.iter().enumerate() {
            let group = &mut sides[lane / (64 * GROUP) * views..];
            let mut set = |view: usize, side: usize| {
                group[view][side][lane / 64 % GROUP] |= 1 << (lane % 64);
            };
            for (axis, &(start, layout)) in axes.iter().zip(&places) {
                match layout {
                    Layout::Words(count) => (0..2).for_each(|side| {
                        set(start + axis.value(pair[side]).min(count as f64) as usize, side);
                    }),
                    Layout::Levels(levels) => {
                        for view in 0..axis.directions.len() * levels {
                            let [own, other] =
                                pair.map(|row| axis.cost(row, view / levels, view % levels));
                            if own != other {
                                set(start + view, usize::from(own > other));
                            }
                        }
                    }
                }
            }
        }
        Self { sides, places, views }
    }

    /// The words of the lanes whose first row beats the second.
    pub(super) fn judge<'a>(&self, ranker: &Ranker, scratch: &'a mut Scratch) -> &'a [u64] {
        let Scratch { stack, won } = scratch;
        won.clear();
        stack.resize(ranker.views.len() + 1, [[0; GROUP]; 2]);
        with_simd!(simd => for group in self.sides.chunks_exact(self.views) {
            won.extend_from_slice(self.won(simd, ranker, group, stack).as_slice());
        });
        won
    }

    #[inline(always)]
    fn won<S: Simd>(
        &self,
        simd: S,
        ranker: &Ranker,
        group: &[Sides],
        stack: &mut [Sides],
    ) -> u64x4<S> {
        let views = &ranker.views[..];
        let (mut top, mut height) = ([u64x4::splat(simd, 0); 2], 0);
        for &item in ranker.items.iter() {
            match item {
                Item::Leaf(axis) => {
                    stack[height] = [top[0].into(), top[1].into()];
                    height += 1;
                    top =
                        self.view(simd, ranker, group, axis.into(), views[usize::from(axis)].level);
                }
                Item::Join(operator) => {
                    height -= 1;
                    top = joined(operator, loaded(simd, &stack[height]), top);
                }
            }
        }
        // Exact values break the ties that bands leave, which keeps every best row on the skyline.
        let mut exact = [u64x4::splat(simd, 0); 2];
        for axis in (0..views.len()).filter(|&axis| views[axis].level > 0) {
            exact = joined(Operator::Pareto, exact, self.view(simd, ranker, group, axis, 0));
        }
        let [gain, loss] = joined(Operator::Prioritized, top, exact);
        gain & !loss
    }

    /// How the ranker sees one axis, in the bands of `level`.
    #[inline(always)]
    fn view<S: Simd>(
        &self,
        simd: S,
        ranker: &Ranker,
        group: &[Sides],
        axis: usize,
        level: u8,
    ) -> [u64x4<S>; 2] {
        match (ranker.views[axis].way, self.places[axis]) {
            (None, _) => [u64x4::splat(simd, 0); 2],
            (Some(way), (start, Layout::Levels(levels))) => {
                loaded(simd, &group[start + usize::from(way) * levels + usize::from(level)])
            }
            (Some(_), (start, Layout::Words(count))) => {
                in_order(simd, &group[start..=start + count], ranker.listed(axis))
            }
        }
    }
}

/// The `listed` words win in their order, then the others tie, and a blank comes last.
#[inline(always)]
fn in_order<S: Simd>(simd: S, has_word: &[Sides], listed: &[u8]) -> [u64x4<S>; 2] {
    let [mut wins, mut placed] = [[u64x4::splat(simd, 0); 2]; 2];
    for &word in listed {
        let has = loaded(simd, &has_word[usize::from(word)]);
        placed = [placed[0] | has[0], placed[1] | has[1]];
        wins = [wins[0] | placed[0] & !placed[1], wins[1] | placed[1] & !placed[0]];
    }
    let is_blank = loaded(simd, &has_word[has_word.len() - 1]);
    [wins[0] | is_blank[1] & !is_blank[0], wins[1] | is_blank[0] & !is_blank[1]]
}

#[inline(always)]
fn joined<S: Simd>(operator: Operator, left: [u64x4<S>; 2], right: [u64x4<S>; 2]) -> [u64x4<S>; 2] {
    let outranks = if operator == Operator::Prioritized { u64::MAX } else { 0 };
    [left[0] | right[0], left[1] | right[1] & !(left[0] & outranks)]
}

#[inline(always)]
fn loaded<S: Simd>(simd: S, [better, worse]: &Sides) -> [u64x4<S>; 2] {
    [u64x4::from_slice(simd, better), u64x4::from_slice(simd, worse)]
}
