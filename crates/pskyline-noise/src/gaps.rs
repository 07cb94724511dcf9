//! An alternative that lacks some blocks is set against the others on those that it has.

use rayon::prelude::*;

use crate::blocks::Blocks;
use crate::math::{present, sorted, without_float_error};
use crate::scale::Scale;
use crate::{Measure, Repeats, Summary};

/// An alternative that lacks repeats, and the summary of the blocks' effects: over the `count` repeats
/// that it has, and over as many in each block as any alternative has.
struct Gap {
    alternative: usize,
    count: usize,
    of_own: f64,
    of_all: f64,
}

/// Moves the value of each alternative that lacks repeats by how hard those were. None leaves the
/// `range` of the repeats.
pub(crate) fn fill(
    measure: &mut Measure,
    (repeats, blocks): (&Repeats, &Blocks<'_>),
    values: &[f64],
    summary: Summary,
    range: [f64; 2],
) {
    // The least of someone's votes is a vote that was given.
    if matches!(summary, Summary::Min | Summary::Max) {
        return;
    }
    let scale = measure.scale;
    let gaps = find((repeats, blocks), values, summary, scale.of_cells());
    let usual_level = if gaps.is_empty() { 0.0 } else { blocks.usual_level() };
    let extremes = [f64::min, f64::max]
        .map(|pick| present(&measure.values).filter(|own| own.is_finite()).fold(f64::NAN, pick));
    for Gap { alternative, count, of_own, of_all } in gaps {
        measure.adjusted.push(alternative);
        let (value, shift) = (&mut measure.values[alternative], of_all - of_own);
        if !(shift.is_finite() && value.is_finite()) || shift == 0.0 {
            continue;
        }
        if scale == Scale::Proportions {
            let (moved, stretch) =
                by_odds(*value, count, [of_own, of_all].map(|own| usual_level + own));
            (*value, measure.noise[alternative]) =
                (moved, measure.noise[alternative].times(stretch));
        } else {
            let moved = without_float_error(scale.back(scale.of(*value) + shift));
            *value = squashed(moved, extremes, range);
            measure.unsquashed.extend((*value != moved).then_some((alternative, moved)));
        }
    }
}

fn find(
    (repeats, blocks): (&Repeats, &Blocks<'_>),
    values: &[f64],
    summary: Summary,
    scale: Scale,
) -> Vec<Gap> {
    let present = |cell| repeats.in_cell(cell).iter().filter(|&&at| !values[at].is_nan()).count();
    let counted = |cell: usize| (blocks.of_cell[cell], present(cell));
    let mut full = vec![0; blocks.effects.len()];
    for (block, count) in (0..repeats.cell_count()).map(counted) {
        full[block] = count.max(full[block]);
    }
    let summed = |counts: &mut dyn Iterator<Item = (usize, usize)>| {
        let each = |(block, count)| std::iter::repeat_n(scale.back(blocks.effects[block]), count);
        scale.of(summary.of(&sorted(counts.flat_map(each))))
    };

    let mut by_island = vec![Vec::new(); full.len()];
    for (block, count) in full.into_iter().enumerate() {
        by_island[blocks.islands[block]].push((block, count));
    }
    let wanted = |all: &Vec<(usize, usize)>| {
        (all.iter().map(|own| own.1).sum::<usize>(), summed(&mut all.iter().copied()))
    };
    let wanted: Vec<(usize, f64)> = by_island.iter().map(wanted).collect();

    let gap = |alternative| {
        let (most, of_all) = wanted[blocks.island_of(alternative)?];
        let mut own = repeats.cells_of(alternative).map(counted);
        let count = own.clone().map(|cell| cell.1).sum();
        (count < most).then(|| Gap { alternative, count, of_own: summed(&mut own), of_all })
    };
    (0..repeats.alternatives()).into_par_iter().filter_map(gap).collect()
}

/// A `share` of `count` passes, with its odds changed as a usual alternative's are from the first of
/// these shares to the second; and what that multiplies its angle's variance by.
fn by_odds(share: f64, count: usize, usual: [f64; 2]) -> (f64, f64) {
    // Half a pass and half a failure keep the odds finite.
    let odds = |share: f64| {
        let passes = share.clamp(0.0, 1.0) * count as f64;
        (passes + 0.5) / (count as f64 - passes + 0.5)
    };
    let odds = [odds(share), odds(share) * odds(usual[1]) / odds(usual[0])];
    let [before, after] = odds.map(|own| own / (1.0 + own));
    let moved = if after > before { after.max(share) } else { after.min(share) };
    (moved, after * (1.0 - after) / (before * (1.0 - before)))
}

/// From halfway between the `extremes` of the summaries and the ends of the `range`, a value only nears
/// that end. So those that would pass it keep their order.
fn squashed(value: f64, extremes: [f64; 2], range: [f64; 2]) -> f64 {
    let knees = [0, 1].map(|side| f64::midpoint(extremes[side], range[side]));
    let Some(side) = [value < knees[0], value > knees[1]].into_iter().position(|is_past| is_past)
    else {
        return value;
    };
    let (excess, room) = (value - knees[side], range[side] - knees[side]);
    knees[side] + room / (1.0 + room / excess)
}
