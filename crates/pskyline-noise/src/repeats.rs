use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::NoiseError;

/// Which alternative each repeat is of, and in which block it was measured.
///
/// Alternatives and blocks are numbered from 0, without large gaps: the largest number says how
/// many there are.
#[derive(Clone, Debug)]
pub struct Repeats {
    /// The repeats by alternative, and then by block.
    order: Vec<usize>,
    /// A *cell* is an alternative's repeats in one block, or without blocks each repeat. These are
    /// where each starts in `order`, and where the last one ends.
    cells: Vec<usize>,
    /// The same for each alternative's cells.
    pub(crate) starts: Arc<[usize]>,
    /// That of each cell, unless there are fewer than two.
    pub(crate) blocks: Option<Vec<usize>>,
}

impl Repeats {
    /// Repeat `i` is of `alternatives[i]`, and has nothing in common with any other.
    pub fn new(alternatives: &[usize]) -> Self {
        Self::sorted(alternatives, None)
    }

    /// The same, where repeats in one *block* were measured alike: on one seed, fold or data set.
    /// The true values are then those over endless blocks like these.
    ///
    /// # Errors
    ///
    /// If the lengths differ.
    pub fn across(alternatives: &[usize], blocks: &[usize]) -> Result<Self, NoiseError> {
        if alternatives.len() != blocks.len() {
            return Err(NoiseError::UnequalLengths);
        }
        let are_several = blocks.iter().any(|&block| block != blocks[0]);
        Ok(Self::sorted(alternatives, are_several.then_some(blocks)))
    }

    fn sorted(alternatives: &[usize], blocks: Option<&[usize]>) -> Self {
        let key = |repeat: usize| (alternatives[repeat], blocks.map_or(repeat, |all| all[repeat]));
        let mut order: Vec<usize> = (0..alternatives.len()).collect();
        order.par_sort_unstable_by_key(|&repeat| key(repeat));
        let is_first = |&at: &usize| at == 0 || key(order[at - 1]) != key(order[at]);
        let mut cells: Vec<usize> = (0..order.len()).filter(is_first).collect();
        let mut starts = Vec::new();
        for (cell, &at) in cells.iter().enumerate() {
            starts.resize(alternatives[order[at]] + 1, cell);
        }
        starts.push(cells.len());
        let blocks = blocks.map(|all| cells.iter().map(|&at| all[order[at]]).collect());
        cells.push(order.len());
        Self { order, cells, starts: starts.into(), blocks }
    }

    /// The number of alternatives.
    pub fn alternatives(&self) -> usize {
        self.starts.len() - 1
    }

    /// The repeats of `alternative`, in no given order. There are none past the last.
    pub fn of(&self, alternative: usize) -> &[usize] {
        if alternative >= self.alternatives() {
            return &[];
        }
        let cells = self.cells_of(alternative);
        &self.order[self.cells[cells.start]..self.cells[cells.end]]
    }

    pub(crate) fn len(&self) -> usize {
        self.order.len()
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.cells.len() - 1
    }

    pub(crate) fn cells_of(&self, alternative: usize) -> Range<usize> {
        self.starts[alternative]..self.starts[alternative + 1]
    }

    pub(crate) fn in_cell(&self, cell: usize) -> &[usize] {
        &self.order[self.cells[cell]..self.cells[cell + 1]]
    }
}
