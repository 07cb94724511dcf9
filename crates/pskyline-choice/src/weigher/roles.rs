//! From many weighers to the one weighted sum that stands for them.

use super::Weigher;
use crate::population::Population;
use crate::sheet::add;
use crate::space::Space;
use crate::{Limit, Role, Taper};

/// Gains are shown as tapering, or as having a kink, only if that is this likely.
const TAPERS: f64 = 0.75;
const HAS_KINK: f64 = 0.6;

/// The kink that the weighers agree on.
struct Agreed {
    value: f64,
    cost: f64,
    chance: f64,
}

/// Gives `roles`, which have their directions, the mean weights and the usual tapers and kinks.
pub(crate) fn weigh(space: &Space, weighers: &Population<Weigher>, roles: &mut [Role]) {
    for (at, (role, axis)) in roles.iter_mut().zip(&space.axes).enumerate() {
        // With an ideal, either direction says the same.
        let ideal = agreed(space, weighers, at, true, |way| way.is_some());
        if let Some(Agreed { value, chance, .. }) = ideal {
            (role.ideal, role.direction, role.certainty) = (Some(value), None, chance);
        }
        let (is_ideal, direction) = (role.ideal.is_some(), role.direction);
        let agrees = |way: Option<u8>| {
            way.is_some_and(|way| is_ideal || Some(axis.directions[usize::from(way)]) == direction)
        };
        if !is_ideal && direction.is_none() {
            continue;
        }
        let mut tapers = [0.0; Taper::ALL.len()];
        for (person, share) in weighers.iter() {
            tapers[person.parts[at].taper as usize] += share;
            let weight =
                person.weights(&space.axes).nth(at).filter(|_| agrees(person.parts[at].way));
            role.weight += share * f64::from(weight.unwrap_or(0.0));
        }
        role.weight = role.weight.max(1e-6);
        if is_ideal {
            continue;
        }
        let usual = Taper::ALL[1..]
            .iter()
            .max_by(|a, b| tapers[**a as usize].total_cmp(&tapers[**b as usize]));
        role.taper = usual.copied().filter(|_| 1.0 - tapers[0] >= TAPERS).unwrap_or_default();
        if let Some(Agreed { value, cost, chance }) = agreed(space, weighers, at, false, agrees) {
            role.weight += cost;
            role.limit = Some(Limit { value, share: cost / role.weight, chance });
        }
    }
    let total: f64 = roles.iter().map(|role| role.weight).sum();
    roles.iter_mut().for_each(|role| role.weight /= total);
}

fn agreed(
    space: &Space,
    weighers: &Population<Weigher>,
    axis: usize,
    is_ideal: bool,
    agrees: impl Fn(Option<u8>) -> bool,
) -> Option<Agreed> {
    let own = weighers.iter().filter(|(person, _)| agrees(person.parts[axis].way));
    let kinks = own.filter_map(|(person, share)| {
        let kink =
            person.kinks.iter().find(|kink| (kink.axis, kink.is_ideal) == (axis, is_ideal))?;
        Some((kink.value(&space.axes), f64::from(kink.cost), share))
    });
    let mut kinks: Vec<_> = kinks.filter(|each| each.0.is_finite()).collect();
    kinks.sort_by(|a, b| a.0.total_cmp(&b.0));
    let chance: f64 = kinks.iter().map(|each| each.2).sum();
    let cost = kinks.iter().map(|(_, cost, share)| cost * share).sum::<f64>() / chance;
    let mut below = 0.0;
    let &(value, ..) = kinks.iter().find(|(.., share)| {
        below += share;
        2.0 * below >= chance
    })?;
    (chance >= HAS_KINK).then_some(Agreed { value, cost, chance: chance.min(1.0) })
}

/// The positions of the candidates with the greatest sum.
pub(crate) fn best_under(space: &Space, roles: &[Role]) -> Vec<u32> {
    let mut utilities = vec![0.0; space.sheet.len()];
    for (at, (role, axis)) in roles.iter().zip(&space.axes).enumerate() {
        let way = axis.directions.iter().position(|&each| Some(each) == role.direction);
        let Some(way) = way.or(role.ideal.map(|_| 0)) else { continue };
        let gains = space.sheet.gains(at, way as u8, role.taper);
        let kinked = |gain_of: &dyn Fn(f32) -> f32| -> Vec<f32> {
            gains.iter().copied().map(gain_of).collect()
        };
        let gains = match (role.ideal, role.limit) {
            (Some(ideal), _) => &kinked(&|place| -(place - axis.place_of(ideal, way)).abs()),
            (_, Some(Limit { value, share, .. })) => {
                let (least, share) = (role.taper.gain(axis.place_of(value, way)), share as f32);
                &kinked(&|gain| (1.0 - share) * gain + if gain < least { 0.0 } else { share })
            }
            _ => gains,
        };
        add(&mut utilities, role.weight as f32, gains);
    }
    let top = utilities.iter().copied().fold(f32::MIN, f32::max);
    (0..).zip(utilities).filter(|&(_, utility)| utility == top).map(|(at, _)| at).collect()
}
