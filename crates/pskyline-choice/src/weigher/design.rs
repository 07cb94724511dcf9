//! The design matrix: rows as the numbers that a weigher works with, in blocks of lanes.

use rayon::prelude::*;

use crate::math::{LANES, Lanes};
use crate::space::{Axis, Seen};

/// The size of a table of worths. Its last entry is that of a blank.
pub(super) const WORDS: usize = 32;
/// The entry before it stands for several words, and is worth as much as the best.
pub(super) const ANY_WORD: usize = WORDS - 2;

/// One attribute of a block of rows: their places by differences and by ratios, NaN if missing.
/// For words, the bits of the first are the index of each row's word.
pub(super) type Cells = [Lanes; 2];

/// The last block is filled up with copies of the last row.
pub(super) struct Design {
    /// Block after block; in each, every attribute.
    cells: Vec<Cells>,
    width: usize,
}

impl Design {
    pub(super) fn new(axes: &[Axis], rows: &[Seen]) -> Self {
        Self::of(axes, rows.len(), |at, position| axes[at].value(rows[position]))
    }

    /// Of `count` rows, whose `value` is given by an axis and a position.
    pub(super) fn of(
        axes: &[Axis],
        count: usize,
        value: impl Fn(usize, usize) -> f64 + Sync,
    ) -> Self {
        Self::from_blocks(axes.len(), count.div_ceil(LANES), |block, at| {
            let start = block * LANES;
            let axis = &axes[at];
            let values: [f64; LANES] =
                std::array::from_fn(|lane| value(at, (start + lane).min(count - 1)));
            match axis.words {
                Some(_) => {
                    [values.map(|word| f32::from_bits(word.min((WORDS - 1) as f64) as u32)); 2]
                }
                None => axis.scales.map(|scale| values.map(|value| scale.place(value))),
            }
        })
    }

    /// Of `count` blocks, whose `cells` are given by a block and an attribute.
    pub(super) fn from_blocks(
        width: usize,
        count: usize,
        cells: impl Fn(usize, usize) -> Cells + Sync,
    ) -> Self {
        let all = (0..count * width).into_par_iter().with_min_len(256);
        Self { cells: all.map(|index| cells(index / width, index % width)).collect(), width }
    }

    pub(super) fn block(&self, index: usize) -> &[Cells] {
        &self.cells[index * self.width..][..self.width]
    }

    pub(super) fn blocks(&self) -> std::slice::ChunksExact<'_, Cells> {
        self.cells.chunks_exact(self.width)
    }
}
