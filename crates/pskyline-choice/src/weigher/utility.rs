//! What rows are worth to one weigher.

use super::person::{BALANCES, SHORTFALL, Weigher};
use crate::Taper;
use crate::sheet::{Sheet, WAVES, add};
use crate::space::Axis;

/// Rows whose shortfalls are held at a time.
const CHUNK: usize = 64;

impl Weigher {
    /// Writes the utilities of the rows of `sheet` from `start` on.
    pub(crate) fn utilities(&self, axes: &[Axis], sheet: &Sheet, start: usize, out: &mut [f32]) {
        self.sums(axes, sheet, start, out);
        self.add_losses(axes, sheet, start, -1.0, out);
    }

    /// The part of the utilities that is linear in the sheet, and so can be taken of a difference.
    pub(super) fn sums(&self, axes: &[Axis], sheet: &Sheet, start: usize, out: &mut [f32]) {
        out.fill(0.0);
        for (weight, gains) in self.weighted_gains(axes, sheet) {
            add(out, self.summed_share() * weight, &gains[start..]);
        }
        if self.quirk > 0.0 {
            let size = self.quirk * (2.0 / WAVES as f32).sqrt();
            for (amplitude, wave) in self.waves.iter().zip(sheet.waves()) {
                add(out, size * amplitude, &wave[start..]);
            }
        }
    }

    /// Adds `sign` times the rest: what rows lose by their greatest shortfall, and at the kinks.
    pub(super) fn add_losses(
        &self,
        axes: &[Axis],
        sheet: &Sheet,
        start: usize,
        sign: f32,
        out: &mut [f32],
    ) {
        if self.balance > 0 {
            for (start, out) in (start..).step_by(CHUNK).zip(out.chunks_mut(CHUNK)) {
                let mut greatest = [0.0_f32; CHUNK];
                for (weight, gains) in self.weighted_gains(axes, sheet) {
                    let each = greatest.iter_mut().zip(&gains[start..]);
                    each.for_each(|(most, gain)| *most = most.max(weight * (1.0 - gain)));
                }
                add(out, sign * SHORTFALL * BALANCES[self.balance].0, &greatest);
            }
        }
        for kink in self.kinks.iter() {
            let (at, part) = (kink.axis, self.parts[kink.axis]);
            let Some(way) = part.way else { continue };
            let place = axes[at].place_of(kink.value(axes), way.into());
            if kink.is_ideal {
                let weight = self.summed_share() * self.weights(axes).nth(at).unwrap_or(0.0);
                let (slope, top) = (sign * 2.0 * weight, part.taper.gain(place));
                let each = out.iter_mut().zip(&sheet.gains(at, way, part.taper)[start..]);
                each.for_each(|(sum, gain)| *sum += slope * (gain - top).max(0.0));
            } else {
                let each = out.iter_mut().zip(&sheet.gains(at, way, Taper::Straight)[start..]);
                each.for_each(|(sum, &own)| {
                    *sum += if own < place { sign * kink.cost } else { 0.0 }
                });
            }
        }
    }

    #[inline(always)]
    fn weighted_gains<'a>(
        &self,
        axes: &[Axis],
        sheet: &'a Sheet,
    ) -> impl Iterator<Item = (f32, &'a [f32])> {
        let each = self.parts.iter().zip(self.weights(axes)).enumerate();
        each.filter_map(|(at, (part, weight))| {
            Some((weight, sheet.gains(at, part.way?, part.taper)))
        })
    }

    fn summed_share(&self) -> f32 {
        1.0 - BALANCES[self.balance].0
    }
}
