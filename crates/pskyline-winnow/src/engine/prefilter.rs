//! Drops most rows with a few strong ones, in one pass over the raw columns.
//!
//! A sample decides only which rows are tried as dominators. Every drop is an exact dominance.

use fearless_simd::dispatch;
use rayon::prelude::*;

use super::Engine;
use super::part::{Extract, Part, keys_of};
use super::points::{Points, strength};
use crate::Column;

use crate::kernel::{TILE, ones};

const FEWEST_ROWS: usize = 512;
/// Candidates come from a sample of one row in this many.
const SCOUTED: usize = 32;
/// They are judged on a sample of such a size.
const JURY: (usize, usize) = (2 * TILE, 2048);
const JURORS_PER_CANDIDATE: usize = 16;
/// Consecutive rows that are sampled together, since they share cache lines.
const RUN: usize = 16;
/// Ranking a row costs about as much as screening it against this many strong rows, so each
/// must drop at least that share.
const BREAK_EVEN: usize = 256;
/// Rows that are screened and then copied while they are still in the cache.
const BATCH: usize = 64 * TILE;

type Keys = Vec<u64>;

/// Some rows of `part` that include all its best, unless screening would not pay.
pub(super) fn survivors(engine: &Engine<'_>, part: Part<'_>) -> Option<Extract> {
    let strong = strong_rows(engine, part)?;
    let screen = |batch| {
        let kept = unbeaten(engine, Part { rows: part.rows.chunk(batch, BATCH), ..part }, &strong);
        let keys = keys_of(part.columns, engine.graph.nodes(), &kept);
        (kept, keys)
    };
    let batches = (0..part.rows.len().div_ceil(BATCH)).into_par_iter().with_min_len(2);
    let (rows, mut keys): (Vec<_>, Vec<_>) = batches.map(screen).unzip();
    let column = |index: usize| {
        Column::from_keys(
            keys.iter_mut()
                .map(|batch| std::mem::take(&mut batch[index]))
                .collect::<Vec<_>>()
                .concat(),
        )
    };
    let kept =
        Extract { rows: rows.concat(), columns: (0..part.columns.len()).map(column).collect() };

    // A sample of the survivors holds stronger rows than the first one did.
    let worth_repeating = 2 * kept.rows.len() < part.rows.len();
    let Some(mut fewer) = worth_repeating.then(|| survivors(engine, kept.part())).flatten() else {
        return Some(kept);
    };
    fewer.rows.iter_mut().for_each(|row| *row = kept.rows[*row as usize]);
    Some(fewer)
}

fn unbeaten(engine: &Engine<'_>, part: Part<'_>, strong: &[Keys]) -> Vec<u32> {
    let masks = spared(engine, part, strong, false);
    let mut kept = Vec::with_capacity(masks.iter().map(|mask| mask.count_ones() as usize).sum());
    for (tile, mask) in masks.into_iter().enumerate() {
        ones(mask).for_each(|bit| kept.push(part.rows.get(tile * TILE + bit)));
    }
    kept
}

fn spared(engine: &Engine<'_>, part: Part<'_>, strong: &[Keys], each_alone: bool) -> Vec<u64> {
    dispatch!(engine.simd, simd => engine.screen.spared(simd, part, strong, each_alone))
}

/// The keys of a few rows that together dominate much of a sample, the most useful first.
fn strong_rows(engine: &Engine<'_>, part: Part<'_>) -> Option<Vec<Keys>> {
    if part.rows.len() < FEWEST_ROWS {
        return None;
    }
    let size = (part.rows.len() / SCOUTED).clamp(JURY.0, JURY.1) / TILE * TILE;
    let jury = sample(engine, part, size);
    let candidates = if part.rows.len() / SCOUTED > 2 * size {
        let scouted = sample(engine, part, part.rows.len() / SCOUTED);
        strongest(
            engine,
            survivors(engine, scouted.part()).unwrap_or(scouted).part(),
            size / JURORS_PER_CANDIDATE,
        )
    } else {
        strongest(engine, jury.part(), size / JURORS_PER_CANDIDATE)
    };
    let masks = spared(engine, jury.part(), &candidates, true);

    let mut alive = vec![u64::MAX; size / TILE];
    let (mut strong, mut left) = (Vec::new(), size as u32);
    loop {
        let spared_by = |candidate: usize| masks[candidate..].iter().step_by(candidates.len());
        let dropped = |candidate| {
            alive.iter().zip(spared_by(candidate)).map(|(a, s)| (a & !s).count_ones()).sum::<u32>()
        };
        let (gain, best) =
            (0..candidates.len()).map(|candidate| (dropped(candidate), candidate)).max()?;
        if gain as usize <= (size / BREAK_EVEN).max(1) {
            // Copying nearly all the rows would cost more than the few that are dropped.
            return (8 * left as usize <= 7 * size).then_some(strong);
        }
        alive.iter_mut().zip(spared_by(best)).for_each(|(alive, spared)| *alive &= spared);
        strong.push(candidates[best].clone());
        left -= gain;
    }
}

/// The keys of the `count` rows with the best sums of ranks.
fn strongest(engine: &Engine<'_>, part: Part<'_>, count: usize) -> Vec<Keys> {
    let points = Points::new(&engine.dimensions, part);
    let positions = points.members().filter_map(|mut equal_rows| equal_rows.next());
    let mut by_strength: Vec<_> = points.iter().map(strength).zip(positions).collect();
    by_strength.sort_unstable();
    by_strength
        .iter()
        .take(count)
        .map(|&(_, position)| engine.screen.keys(part, position))
        .collect()
}

/// A run of rows from each of many equal stretches, at a scrambled offset so that periodic data
/// does not mislead.
fn sample(engine: &Engine<'_>, Part { columns, rows }: Part<'_>, size: usize) -> Extract {
    let stretch = rows.len() / (size / RUN);
    let scrambled =
        |index: usize| ((index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
    let starts = (0..size / RUN).map(|index| index * stretch + scrambled(index) % (stretch - RUN));
    let rows: Vec<u32> =
        starts.flat_map(|start| start..start + RUN).map(|position| rows.get(position)).collect();
    let columns =
        keys_of(columns, engine.graph.nodes(), &rows).into_iter().map(Column::from_keys).collect();
    Extract { rows, columns }
}
