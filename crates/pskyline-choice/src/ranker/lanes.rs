//! Pairs of rows side by side, one in each bit, so that a ranker judges a word of them at once.

use pskyline_algebra::Operator;

use super::person::{Item, Ranker};
use crate::space::{Axis, Seen};

/// The lanes in which the first row is better, and worse. For a part of an expression: those
/// with a gain in it, and those with a loss that no gain in it outranks.
type Sides<const WORDS: usize> = [[u64; WORDS]; 2];

pub(super) struct Lanes<const WORDS: usize> {
    /// Group after group of `WORDS` words; in each, every way and level of every axis. A column of
    /// words has, for each of those and for a blank, the lanes whose first and second rows have it.
    sides: Vec<Sides<WORDS>>,
    /// For each axis, its first place in a group and what follows that.
    places: Vec<(usize, Layout)>,
    views: usize,
}

#[derive(Clone, Copy)]
enum Layout {
    Levels(usize),
    Words(usize),
}

/// A stack that the caller keeps, so that it is not cleared each time.
#[derive(Default)]
pub(crate) struct Stack<const WORDS: usize>(Vec<Sides<WORDS>>);

impl<const WORDS: usize> Lanes<WORDS> {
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
        let mut sides = vec![[[0; WORDS]; 2]; views * pairs.len().div_ceil(64 * WORDS)];
        for (lane, pair) in pairs.iter().enumerate() {
            let group = &mut sides[lane / (64 * WORDS) * views..];
            let mut set = |view: usize, side: usize| {
                group[view][side][lane / 64 % WORDS] |= 1 << (lane % 64);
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

    /// Sets `won` to the words of the lanes whose first row beats the second.
    pub(super) fn judge(&self, ranker: &Ranker, stack: &mut Stack<WORDS>, won: &mut Vec<u64>) {
        won.clear();
        won.extend(
            (0..self.sides.len() / self.views).flat_map(|group| self.group(ranker, group, stack)),
        );
    }

    #[inline]
    pub(super) fn group(
        &self,
        ranker: &Ranker,
        group: usize,
        stack: &mut Stack<WORDS>,
    ) -> [u64; WORDS] {
        let sides = &self.sides[group * self.views..][..self.views];
        let view = |axis: usize, level: u8| match (ranker.views[axis].way, self.places[axis]) {
            (None, _) => [[0; WORDS]; 2],
            (Some(way), (start, Layout::Levels(levels))) => {
                sides[start + usize::from(way) * levels + usize::from(level)]
            }
            (Some(_), (start, Layout::Words(count))) => {
                in_order(&sides[start..=start + count], ranker.listed(axis))
            }
        };
        stack.0.resize(ranker.views.len() + 1, [[0; WORDS]; 2]);
        let (mut top, mut height) = ([[0; WORDS]; 2], 0);
        for &item in ranker.items.iter() {
            match item {
                Item::Leaf(axis) => {
                    stack.0[height] = top;
                    height += 1;
                    top = view(axis.into(), ranker.views[usize::from(axis)].level);
                }
                Item::Join(operator) => {
                    height -= 1;
                    top = joined(operator, stack.0[height], top);
                }
            }
        }
        // Exact values break the ties that bands leave, which keeps every best row on the skyline.
        let banded = (0..ranker.views.len()).filter(|&axis| ranker.views[axis].level > 0);
        let exact = banded.map(|axis| view(axis, 0)).reduce(|a, b| joined(Operator::Pareto, a, b));
        let [gain, loss] = exact.map_or(top, |exact| joined(Operator::Prioritized, top, exact));
        std::array::from_fn(|word| gain[word] & !loss[word])
    }
}

/// The `listed` words win in their order, then the others tie, and a blank comes last.
#[cold]
fn in_order<const WORDS: usize>(has_word: &[Sides<WORDS>], listed: &[u8]) -> Sides<WORDS> {
    let [mut wins, mut placed] = [[[0; WORDS]; 2]; 2];
    let not_blank = has_word[has_word.len() - 1].map(|side| side.map(|word| !word));
    for has in listed.iter().map(|&word| &has_word[usize::from(word)]).chain([&not_blank]) {
        for word in 0..WORDS {
            (0..2).for_each(|side| placed[side][word] |= has[side][word]);
            (0..2)
                .for_each(|side| wins[side][word] |= placed[side][word] & !placed[1 - side][word]);
        }
    }
    wins
}

#[inline(always)]
fn joined<const WORDS: usize>(
    operator: Operator,
    left: Sides<WORDS>,
    right: Sides<WORDS>,
) -> Sides<WORDS> {
    let outranks = if operator == Operator::Prioritized { u64::MAX } else { 0 };
    [
        std::array::from_fn(|word| left[0][word] | right[0][word]),
        std::array::from_fn(|word| left[1][word] | right[1][word] & !(left[0][word] & outranks)),
    ]
}
