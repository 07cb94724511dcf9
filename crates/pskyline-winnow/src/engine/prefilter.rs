//! Drops most rows with a few strong ones, in one pass over the raw columns.
//!
//! A sample decides only which rows are tried as dominators. Every drop is an exact dominance.

use fearless_simd::dispatch;
use pskyline_algebra::AttributeSet;
use pskyline_graph::PGraph;
use rayon::prelude::*;

use super::Engine;
use super::net::{self, Net};
use super::part::{Extract, Part, keys_of};
use super::points::Points;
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
/// The net costs about as much as screening against so many strong rows.
const NET_COST: usize = 8;
/// With fewer rows than this, it costs more to make than it saves.
const NET_FROM: usize = 1 << 14;

type Keys = Vec<u64>;

/// What is tried on each row.
enum Filter {
    Screen(Vec<Keys>),
    Net(Net),
}

/// Some rows of `part` that include all its best, unless filtering would not pay.
pub(super) fn survivors(engine: &Engine<'_>, part: Part<'_>) -> Option<Extract> {
    let filter = filter_for(engine, part)?;
    let screen = |batch| {
        let kept = unbeaten(engine, Part { rows: part.rows.chunk(batch, BATCH), ..part }, &filter);
        let keys = keys_of(part.columns, engine.graph.nodes(), &kept);
        (kept, keys)
    };
    let batches = (0..part.rows.len().div_ceil(BATCH)).into_par_iter().with_min_len(2);
    let (rows, keys): (Vec<_>, Vec<_>) = batches.map(screen).unzip();
    let rows = rows.concat();
    let column = |index: usize| {
        Column::from_keys(keys.iter().map(|batch| &batch[index][..]).collect::<Vec<_>>().concat())
    };
    let columns =
        (0..part.columns.len()).into_par_iter().with_min_len(columns_per_task(rows.len()));
    let kept = Extract { columns: columns.map(column).collect(), rows };
    drop(keys);

    // A sample of the survivors holds stronger rows than the first one did.
    let worth_repeating = 2 * kept.rows.len() < part.rows.len();
    let Some(mut fewer) = worth_repeating.then(|| survivors(engine, kept.part())).flatten() else {
        return Some(kept);
    };
    fewer.rows.iter_mut().for_each(|row| *row = kept.rows[*row as usize]);
    Some(fewer)
}

fn columns_per_task(rows: usize) -> usize {
    if rows < BATCH { usize::MAX } else { 1 }
}

fn unbeaten(engine: &Engine<'_>, part: Part<'_>, filter: &Filter) -> Vec<u32> {
    let masks = spared(engine, part, filter);
    let mut kept = Vec::with_capacity(count(&masks));
    for (tile, mask) in masks.into_iter().enumerate() {
        ones(mask).for_each(|bit| kept.push(part.rows.get(tile * TILE + bit)));
    }
    kept
}

fn spared(engine: &Engine<'_>, part: Part<'_>, filter: &Filter) -> Vec<u64> {
    match filter {
        Filter::Screen(strong) => {
            dispatch!(engine.simd, simd => engine.screen.spared(simd, part, strong, false))
        }
        Filter::Net(net) => dispatch!(engine.simd, simd => net.spared(simd, part)),
    }
}

fn count(masks: &[u64]) -> usize {
    masks.iter().map(|mask| mask.count_ones() as usize).sum()
}

/// The filter that leaves least work, as judged on a sample.
fn filter_for(engine: &Engine<'_>, part: Part<'_>) -> Option<Filter> {
    if part.rows.len() < FEWEST_ROWS {
        return None;
    }
    let size = (part.rows.len() / SCOUTED).clamp(JURY.0, JURY.1) / TILE * TILE;
    let jury = sample(engine, part, size);
    let scouted = (part.rows.len() / SCOUTED > 2 * size).then(|| {
        let scouted = sample(engine, part, part.rows.len() / SCOUTED);
        survivors(engine, scouted.part()).unwrap_or(scouted)
    });
    let pool = scouted.as_ref().unwrap_or(&jury).part();
    let strongest = strongest(engine, pool);

    let candidates = strongest.iter().take(size / JURORS_PER_CANDIDATE);
    let candidates: Vec<_> = candidates.map(|&at| engine.screen.keys(pool, at)).collect();
    let (strong, mut left) = most_useful(engine, jury.part(), &candidates);
    let work = |left: usize, tries: usize| left + tries * size / BREAK_EVEN;
    let tries = strong.len();
    let mut filter = Filter::Screen(strong);
    if part.rows.len() >= NET_FROM && work(left, tries) > work(0, NET_COST) {
        let net = Filter::Net(Net::new(roots(&engine.graph), pool, &strongest));
        let slipped = count(&spared(engine, jury.part(), &net));
        if work(slipped, NET_COST) < work(left, tries) {
            (filter, left) = (net, slipped);
        }
    }
    // Copying nearly all the rows would cost more than the few that are dropped.
    (8 * left <= 7 * size).then_some(filter)
}

pub(super) fn roots(graph: &PGraph) -> AttributeSet {
    graph.nodes().iter().filter(|&each| graph.parents(each).is_empty()).collect()
}

/// A few `candidates` that together dominate much of the `jury`, the most useful first, and the
/// number of jurors that they leave.
fn most_useful(engine: &Engine<'_>, jury: Part<'_>, candidates: &[Keys]) -> (Vec<Keys>, usize) {
    let masks = dispatch!(engine.simd, simd => engine.screen.spared(simd, jury, candidates, true));
    let (mut strong, mut alive) = (Vec::new(), vec![u64::MAX; jury.rows.len() / TILE]);
    let spared_by = |candidate: usize| masks[candidate..].iter().step_by(candidates.len());
    loop {
        let dropped = |candidate| {
            alive.iter().zip(spared_by(candidate)).map(|(a, s)| (a & !s).count_ones()).sum::<u32>()
        };
        let best = (0..candidates.len()).map(|candidate| (dropped(candidate), candidate)).max();
        let Some((_, best)) =
            best.filter(|each| each.0 as usize > (jury.rows.len() / BREAK_EVEN).max(1))
        else {
            return (strong, count(&alive));
        };
        alive.iter_mut().zip(spared_by(best)).for_each(|(alive, spared)| *alive &= spared);
        strong.push(candidates[best].clone());
    }
}

/// The positions of the distinct rows with the best sums of ranks, as many as a net holds.
fn strongest(engine: &Engine<'_>, part: Part<'_>) -> Vec<usize> {
    let points = Points::new(&engine.dimensions, part);
    let positions = points.members().filter_map(|mut equal_rows| equal_rows.next());
    let weakness = |point: &[u32]| point.iter().map(|&rank| u64::from(rank)).sum::<u64>();
    let mut by_strength: Vec<_> = points.iter().map(weakness).zip(positions).collect();
    if by_strength.len() > net::MOST_ROWS {
        by_strength.select_nth_unstable(net::MOST_ROWS);
        by_strength.truncate(net::MOST_ROWS);
    }
    by_strength.sort_unstable();
    by_strength.into_iter().map(|(_, position)| position).collect()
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
    let column = |(index, column): (usize, &Column<'_>)| {
        let is_used = engine.graph.nodes().iter().any(|each| each.index() == index);
        Column::from_keys(if is_used { column.keys(&rows) } else { Vec::new() })
    };
    let columns = columns.par_iter().enumerate().with_min_len(columns_per_task(rows.len()));
    Extract { columns: columns.map(column).collect(), rows }
}
