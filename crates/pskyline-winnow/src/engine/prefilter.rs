//! Drops most rows with a few strong ones, in one pass over the raw columns.
//!
//! A sample decides only which rows are tried as dominators. Every drop is an exact dominance.

use fearless_simd::{Simd, dispatch};
use pskyline_algebra::{Attribute, AttributeSet, Expression};
use pskyline_graph::PGraph;
use rayon::prelude::*;

use super::Engine;
use super::dimensions::in_tree_order;
use super::points::{Points, strength};
use crate::Column;
use crate::kernel::{TILE, Tile, ones};
use crate::rows::Rows;

const FEWEST_ROWS: usize = 1024;
const SAMPLE_SIZES: (usize, usize) = (128, 2048);
const ROWS_PER_SAMPLED_ROW: usize = 128;
const SAMPLED_ROWS_PER_CANDIDATE: usize = 16;
/// Ranking a row costs about as much as screening it against this many strong rows, so each
/// must drop at least that share.
const BREAK_EVEN: usize = 256;
/// Rows that one thread screens at a time.
const BATCH: usize = 128 * TILE;

/// A subset of `rows` that holds all their best, unless screening would not pay.
pub(super) fn survivors(engine: &Engine<'_>, rows: Rows<'_>) -> Option<Vec<u32>> {
    let strong = strong_rows(engine, rows)?;
    let screen = |batch| {
        let rows = rows.chunk(batch, BATCH);
        let masks = dispatch!(engine.simd, simd => unbeaten(simd, engine, &strong, rows));
        let positions = masks.into_iter().enumerate();
        positions
            .flat_map(move |(tile, mask)| ones(mask).map(move |bit| rows.get(tile * TILE + bit)))
    };
    let batches = (0..rows.len().div_ceil(BATCH)).into_par_iter();
    let kept = batches.map(|batch| screen(batch).collect()).collect::<Vec<Vec<u32>>>().concat();
    // A sample of the survivors holds stronger rows than the first one did.
    let again = (kept.len() * 4 < rows.len() * 3).then(|| survivors(engine, Rows::Listed(&kept)));
    Some(again.flatten().unwrap_or(kept))
}

/// The keys of a few rows that together dominate much of a sample, the most useful first.
fn strong_rows(engine: &Engine<'_>, rows: Rows<'_>) -> Option<Vec<Vec<u64>>> {
    if rows.len() < FEWEST_ROWS {
        return None;
    }
    let sample = sample(rows);
    let points = Points::new(engine, Rows::Listed(&sample));
    let mut candidates: Vec<_> = points
        .iter()
        .map(strength)
        .zip(points.members().filter_map(|mut all| all.next()))
        .collect();
    candidates.sort_unstable();
    candidates.truncate(sample.len() / SAMPLED_ROWS_PER_CANDIDATE);

    let columns = engine.dataset.columns();
    let sampled = engine.screen.load(columns, Rows::Listed(&sample));
    let mut candidates: Vec<(Vec<u64>, Vec<u64>)> = (candidates.into_iter())
        .map(|(_, position)| {
            let keys = engine.screen.keys(columns, sample[position] as usize);
            let spared = dispatch!(engine.simd, simd => spared_by(simd, engine, &keys, &sampled));
            (keys, spared)
        })
        .collect();

    let mut alive = vec![u64::MAX; sample.len() / TILE];
    let mut strong = Vec::new();
    loop {
        let dropped = |spared: &[u64]| -> usize {
            alive
                .iter()
                .zip(spared)
                .map(|(alive, spared)| (alive & !spared).count_ones() as usize)
                .sum()
        };
        let gains = candidates.iter().map(|(_, spared)| dropped(spared)).enumerate();
        match gains.rev().max_by_key(|&(_, gain)| gain) {
            Some((best, gain)) if gain > (sample.len() / BREAK_EVEN).max(1) => {
                let (keys, spared) = candidates.remove(best);
                alive.iter_mut().zip(spared).for_each(|(alive, spared)| *alive &= spared);
                strong.push(keys);
            }
            _ => return Some(strong).filter(|strong| !strong.is_empty()),
        }
    }
}

/// One row from each of a whole number of tiles' worth of equal stretches, at a scrambled offset
/// so that periodic data does not mislead.
fn sample(rows: Rows<'_>) -> Vec<u32> {
    let size =
        (rows.len() / ROWS_PER_SAMPLED_ROW).clamp(SAMPLE_SIZES.0, SAMPLE_SIZES.1) / TILE * TILE;
    let stretch = rows.len() / size;
    let offset = |index: usize| ((index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
    (0..size).map(|index| rows.get(index * stretch + offset(index) % stretch)).collect()
}

/// For each tile of `rows`, the mask of those that no strong row dominates.
#[inline(always)]
fn unbeaten<S: Simd>(
    simd: S,
    engine: &Engine<'_>,
    strong: &[Vec<u64>],
    rows: Rows<'_>,
) -> Vec<u64> {
    let (columns, steps) = (engine.dataset.columns(), &engine.screen.steps);
    let mut tiles = vec![Tile::EMPTY; steps.len()];
    let mut outranked = [0; Attribute::LIMIT];
    let mut masks = vec![0; rows.len().div_ceil(TILE)];
    for (index, alive) in masks.iter_mut().enumerate() {
        let rows = rows.chunk(index, TILE);
        *alive = u64::MAX >> (TILE - rows.len());
        // A column is read only once some comparison needs it.
        let mut loaded = 0_u64;
        for keys in strong {
            *alive &= !engine.screen.dominated(
                *alive,
                &mut outranked,
                #[inline(always)]
                |step| {
                    if loaded >> step & 1 == 0 {
                        columns[steps[step].attribute.index()].load(rows, &mut tiles[step].0);
                        loaded |= 1 << step;
                    }
                    tiles[step].compare(simd, keys[step])
                },
            );
            if *alive == 0 {
                break;
            }
        }
    }
    masks
}

/// Like `unbeaten`, for one strong row and tiles that are already loaded.
#[inline(always)]
fn spared_by<S: Simd>(simd: S, engine: &Engine<'_>, keys: &[u64], tiles: &[Tile]) -> Vec<u64> {
    let mut outranked = [0; Attribute::LIMIT];
    let mut masks = Vec::new();
    for tiles in tiles.chunks(keys.len()) {
        masks.push(!engine.screen.dominated(
            u64::MAX,
            &mut outranked,
            #[inline(always)]
            |step| tiles[step].compare(simd, keys[step]),
        ));
    }
    masks
}

/// The dominance test for a tile of rows at once: the attributes in order of importance.
pub(super) struct Screen {
    steps: Vec<Step>,
}

struct Step {
    attribute: Attribute,
    immediate_parents: AttributeSet,
}

impl Screen {
    pub(super) fn new(expression: &Expression, graph: &PGraph) -> Self {
        let step =
            |attribute| Step { attribute, immediate_parents: graph.immediate_parents(attribute) };
        Self { steps: in_tree_order(expression).into_iter().map(step).collect() }
    }

    fn keys(&self, columns: &[Column<'_>], row: usize) -> Vec<u64> {
        self.steps.iter().map(|step| columns[step.attribute.index()].key(row)).collect()
    }

    /// For each tile of `rows`, the keys of each step.
    fn load(&self, columns: &[Column<'_>], rows: Rows<'_>) -> Vec<Tile> {
        let mut tiles = vec![Tile::EMPTY; rows.len() / TILE * self.steps.len()];
        for (index, tiles) in tiles.chunks_mut(self.steps.len()).enumerate() {
            for (step, tile) in self.steps.iter().zip(tiles) {
                columns[step.attribute.index()].load(rows.chunk(index, TILE), &mut tile.0);
            }
        }
        tiles
    }

    /// Which of the `suspects` a strong row dominates. `compare` gives the rows that are better
    /// than it, and worse, at a step. `outranked` is scratch space.
    #[inline(always)]
    fn dominated(
        &self,
        mut suspects: u64,
        outranked: &mut [u64; Attribute::LIMIT],
        mut compare: impl FnMut(usize) -> (u64, u64),
    ) -> u64 {
        let mut worse_somewhere = 0;
        for (index, step) in self.steps.iter().enumerate() {
            let mut settled = 0;
            for parent in step.immediate_parents {
                settled |= outranked[parent.index()];
            }
            if suspects & !settled != 0 {
                let (better, worse) = compare(index);
                suspects &= !better | settled;
                settled |= worse;
                worse_somewhere |= worse;
            }
            outranked[step.attribute.index()] = settled;
        }
        suspects & worse_somewhere
    }
}
