//! Pairs of rows side by side, one in each bit, so that a ranker judges a word of them at once.

use pskyline_algebra::Operator;

use super::person::{Item, Ranker};
use crate::space::Axis;

/// The lanes in which the first row is better, and worse. For a part of an expression: those
/// with a gain in it, and those with a loss that no gain in it outranks.
type Sides<const WORDS: usize> = [[u64; WORDS]; 2];

pub(crate) struct Lanes<const WORDS: usize> {
    /// Group after group of `WORDS` words; in each, every way and level of every axis.
    sides: Vec<Sides<WORDS>>,
    /// For each axis, its first place in a group and its number of levels.
    places: Vec<(usize, usize)>,
    views: usize,
}

/// A stack that the caller keeps, so that it is not cleared each time.
#[derive(Default)]
pub(crate) struct Stack<const WORDS: usize>(Vec<Sides<WORDS>>);

impl<const WORDS: usize> Lanes<WORDS> {
    pub(crate) fn new(axes: &[Axis], pairs: &[(usize, usize)]) -> Self {
        let (mut places, mut views) = (Vec::new(), Vec::new());
        for axis in axes {
            places.push((views.len(), axis.widths.len()));
            let ways = 0..axis.directions.len();
            views.extend(
                ways.flat_map(|way| (0..axis.widths.len()).map(move |level| (axis, way, level))),
            );
        }
        let mut sides = Vec::new();
        for group in pairs.chunks(64 * WORDS) {
            for &(axis, way, level) in &views {
                let [mut better, mut worse] = [[0; WORDS]; 2];
                for (lane, &(first, second)) in group.iter().enumerate() {
                    let [own, other] = [first, second].map(|row| axis.cost(row, way, level));
                    better[lane / 64] |= u64::from(own < other) << (lane % 64);
                    worse[lane / 64] |= u64::from(own > other) << (lane % 64);
                }
                sides.push([better, worse]);
            }
        }
        Self { sides, places, views: views.len() }
    }

    /// Each pair as it is, and in the next lane reversed.
    pub(crate) fn both_ways(axes: &[Axis], pairs: impl Iterator<Item = (usize, usize)>) -> Self {
        Self::new(axes, &pairs.flat_map(|(a, b)| [(a, b), (b, a)]).collect::<Vec<_>>())
    }

    /// Sets `won` to the words of the lanes whose first row beats the second.
    pub(crate) fn judge(&self, ranker: &Ranker, stack: &mut Stack<WORDS>, won: &mut Vec<u64>) {
        won.clear();
        won.extend(
            (0..self.sides.len() / self.views).flat_map(|group| self.group(ranker, group, stack)),
        );
    }

    #[inline]
    pub(crate) fn group(
        &self,
        ranker: &Ranker,
        group: usize,
        stack: &mut Stack<WORDS>,
    ) -> [u64; WORDS] {
        let sides = &self.sides[group * self.views..][..self.views];
        let view = |axis: usize, level: u8| {
            let (start, levels) = self.places[axis];
            let at = |way: u8| sides[start + usize::from(way) * levels + usize::from(level)];
            ranker.views[axis].way.map_or([[0; WORDS]; 2], at)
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

/// For lanes made `both_ways`: 0 if the first row of `pair` wins, 1 if the second, 2 if neither.
#[inline(always)]
pub(crate) fn verdict(won: &[u64], pair: usize) -> usize {
    [2, 0, 1, 2][(won[pair / 32] >> (pair % 32 * 2) & 3) as usize]
}
