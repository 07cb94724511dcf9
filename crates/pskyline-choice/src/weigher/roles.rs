//! From many weighers to the one weighted sum that stands for them.

use super::person::{BALANCES, SHORTFALL, Weigher};
use crate::population::Population;
use crate::sheet::add;
use crate::space::Space;
use crate::{Limit, Role, Taper};

/// Gains are shown as tapering only if that is this likely.
const TAPERS: f64 = 0.75;
/// The same for a kink, and for a wish for balance.
const HAS_TRAIT: f64 = 0.6;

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
    (chance >= HAS_TRAIT).then_some(Agreed { value, cost, chance: chance.min(1.0) })
}

/// See [`Estimate::balance`](crate::Estimate::balance).
pub(crate) fn balance(weighers: &Population<Weigher>) -> f64 {
    let mut chances = [0.0; BALANCES.len()];
    weighers.iter().for_each(|(person, share)| chances[person.balance] += share);
    let usual = (1..BALANCES.len()).max_by(|&a, &b| chances[a].total_cmp(&chances[b]));
    let share = usual.filter(|_| 1.0 - chances[0] >= HAS_TRAIT).map_or(0.0, |at| BALANCES[at].0);
    f64::from(SHORTFALL * share / (1.0 - share)).round()
}

/// The positions of the candidates that are best under these roles and this balance.
pub(crate) fn best_under(space: &Space, roles: &[Role], balance: f64) -> Vec<u32> {
    let [mut utilities, mut shortfalls] = [(); 2].map(|()| vec![0.0_f32; space.sheet.len()]);
    for (at, (role, axis)) in roles.iter().zip(&space.axes).enumerate() {
        let way = axis.directions.iter().position(|&each| Some(each) == role.direction);
        let Some(way) = way.or(role.ideal.map(|_| 0)) else { continue };
        let gains = space.sheet.gains(at, way as u8, role.taper);
        let kinked = |gain_of: &dyn Fn(f32) -> f32| -> Vec<f32> {
            gains.iter().copied().map(gain_of).collect()
        };
        let gains = match (role.ideal, role.limit) {
            (Some(ideal), _) => &kinked(&|place| 1.0 - (place - axis.place_of(ideal, way)).abs()),
            (_, Some(Limit { value, share, .. })) => {
                let (least, share) = (role.taper.gain(axis.place_of(value, way)), share as f32);
                &kinked(&|gain| (1.0 - share) * gain + if gain < least { 0.0 } else { share })
            }
            _ => gains,
        };
        let weight = role.weight as f32;
        add(&mut utilities, weight, gains);
        let each = shortfalls.iter_mut().zip(gains);
        each.for_each(|(most, gain)| *most = most.max(weight * (1.0 - gain)));
    }
    add(&mut utilities, -balance as f32, &shortfalls);
    let top = utilities.iter().copied().fold(f32::MIN, f32::max);
    (0..).zip(utilities).filter(|&(_, utility)| utility == top).map(|(at, _)| at).collect()
}
