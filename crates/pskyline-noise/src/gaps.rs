//! An alternative that lacks some blocks is set against the others on those that it has.

use crate::blocks::Blocks;
use crate::math::{sorted, without_float_error};
use crate::{Measure, Repeats, Summary};

/// Moves the value of each alternative that lacks repeats by what the blocks' effects say of those
/// that it has, against as many in each block as any alternative has. None leaves the `range`.
pub(crate) fn fill(
    measure: &mut Measure,
    (repeats, blocks): (&Repeats, &Blocks<'_>),
    values: &[f64],
    summary: Summary,
    [least, most]: [f64; 2],
) {
    let scale = measure.scale.of_cells();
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

    for (alternative, value) in measure.values.iter_mut().enumerate() {
        let Some(island) = blocks.island_of(alternative) else { continue };
        let ((count, of_all), mut own) =
            (wanted[island], repeats.cells_of(alternative).map(counted));
        if own.clone().map(|cell| cell.1).sum::<usize>() < count {
            let shift = of_all - summed(&mut own);
            if shift.is_finite() && shift != 0.0 && value.is_finite() {
                *value =
                    without_float_error(scale.back(scale.of(*value) + shift)).clamp(least, most);
            }
            measure.adjusted.push(alternative);
        }
    }
}
