//! The candidates in a k-d tree, so that the search for a favourite can pass over whole boxes.

use rayon::prelude::*;

use super::design::{ANY_WORD, Cells, Design};
use crate::math::{LANES, each};
use crate::space::{Axis, Seen, Space};

/// The attribute to split by is judged on so many rows.
const SAMPLE: usize = 32;
/// A column of mixed words is split before a number whose places vary less than this.
const WORD_VARIANCE: f32 = 0.02;

/// Each block of rows is a box, each block of boxes a larger box, and so on up to a single block.
pub(super) struct Tree {
    /// The position among the candidates of each row.
    pub(super) positions: Vec<u32>,
    pub(super) rows: Design,
    /// From the smallest boxes up: the least cells in each, and the greatest. Blanks do not count.
    pub(super) boxes: Vec<[Design; 2]>,
}

impl Tree {
    pub(super) fn new(space: &Space) -> Self {
        let places = |axis: &Axis| -> Vec<f32> {
            let place = |&row: &usize| match (&axis.words, axis.values[row]) {
                (Some(_), word) => word as f32,
                (None, value) => axis.scales[0].place(value),
            };
            // Blanks go to one end.
            space.candidates.iter().map(place).map(|own| own.max(-1.0)).collect()
        };
        let columns: Vec<_> = space.axes.par_iter().map(|axis| (axis, places(axis))).collect();
        let mut positions = Vec::from_iter(0..space.candidates.len() as u32);
        split(&mut positions, &columns);

        let rows = positions.iter().map(|&at| Seen::listed(space.candidates[at as usize]));
        let rows = Design::new(&space.axes, &rows.collect::<Vec<_>>());
        let mut boxes: Vec<[Design; 2]> = Vec::new();
        loop {
            let [least, most] = boxes.last().map_or([&rows; 2], <[Design; 2]>::each_ref);
            if least.blocks().len() == 1 {
                return Self { positions, rows, boxes };
            }
            boxes.push([ends(least, &space.axes, f32::min), ends(most, &space.axes, f32::max)]);
        }
    }
}

/// Orders `positions` so that each run that will be one box is tight.
fn split(positions: &mut [u32], columns: &[(&Axis, Vec<f32>)]) {
    if positions.len() <= LANES {
        return;
    }
    let variance = |(axis, places): &(&Axis, Vec<f32>)| {
        let sample = positions.iter().step_by(positions.len().div_ceil(SAMPLE));
        let sample = sample.map(|&at| places[at as usize]);
        let mean = sample.clone().sum::<f32>() / sample.len() as f32;
        let variance =
            sample.clone().map(|own| (own - mean).powi(2)).sum::<f32>() / sample.len() as f32;
        if axis.words.is_some() && variance > 0.0 { WORD_VARIANCE } else { variance }
    };
    let widest =
        columns.iter().map(|own| (variance(own), &own.1)).max_by(|a, b| a.0.total_cmp(&b.0));
    let (_, places) = widest.expect("there is an attribute");
    let child = LANES.pow((positions.len() - 1).ilog(LANES));
    let middle = positions.len().div_ceil(child) / 2 * child;
    let by_place = |a: &u32, b: &u32| places[*a as usize].total_cmp(&places[*b as usize]);
    positions.select_nth_unstable_by(middle, by_place);
    let (lower, upper) = positions.split_at_mut(middle);
    rayon::join(|| split(lower, columns), || split(upper, columns));
}

/// A lane for each block of `design`, with the end of its cells that `pick` gives.
fn ends(design: &Design, axes: &[Axis], pick: fn(f32, f32) -> f32) -> Design {
    let count = design.blocks().len();
    Design::from_blocks(axes.len(), count.div_ceil(LANES), |block, at| -> Cells {
        let cells = |lane: usize| &design.block((block * LANES + lane).min(count - 1))[at];
        let word = |lane| match cells(lane)[0].map(f32::to_bits) {
            words if words == [words[0]; LANES] => f32::from_bits(words[0]),
            _ => f32::from_bits(ANY_WORD as u32),
        };
        let end = |scale: usize| each(|lane| cells(lane)[scale].into_iter().fold(f32::NAN, pick));
        if axes[at].words.is_some() { [each(word); 2] } else { [end(0), end(1)] }
    })
}
