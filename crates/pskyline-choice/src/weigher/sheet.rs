//! Rows as the numbers that a weigher works with, in blocks that vector instructions take whole.

use rayon::prelude::*;

use crate::space::{Axis, Seen};

pub(super) const LANES: usize = 16;
pub(super) type Lanes = [f32; LANES];
/// The size of a table of worths. Its last entry is that of a blank.
pub(super) const WORDS: usize = 32;

/// One attribute of a block of rows: their places by differences and by ratios, NaN if missing.
/// For words, the bits of the first are the index of each row's word.
pub(super) type Cells = [Lanes; 2];

/// The last block is filled up with copies of the last row.
pub(super) struct Sheet {
    /// Block after block; in each, every attribute.
    cells: Vec<Cells>,
    width: usize,
}

impl Sheet {
    pub(super) fn new(axes: &[Axis], rows: &[Seen]) -> Self {
        Self::of(axes, rows.len(), |at, position| axes[at].value(rows[position]))
    }

    /// Of `count` rows, whose `value` is given by an axis and a position.
    pub(super) fn of(
        axes: &[Axis],
        count: usize,
        value: impl Fn(usize, usize) -> f64 + Sync,
    ) -> Self {
        let cells = |index: usize| {
            let (at, start) = (index % axes.len(), index / axes.len() * LANES);
            let axis = &axes[at];
            let values: [f64; LANES] =
                std::array::from_fn(|lane| value(at, (start + lane).min(count - 1)));
            match axis.words {
                Some(_) => {
                    [values.map(|word| f32::from_bits(word.min((WORDS - 1) as f64) as u32)); 2]
                }
                None => axis.scales.map(|scale| values.map(|value| scale.place(value))),
            }
        };
        let all = (0..count.div_ceil(LANES) * axes.len()).into_par_iter().with_min_len(256);
        Self { cells: all.map(cells).collect(), width: axes.len() }
    }

    pub(super) fn blocks(&self) -> std::slice::ChunksExact<'_, Cells> {
        self.cells.chunks_exact(self.width)
    }
}
