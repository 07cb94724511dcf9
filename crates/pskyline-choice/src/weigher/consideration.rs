//! The limits by which a weigher rules rows out before weighing the rest: a conjunctive
//! consideration set (Gilbride and Allenby 2004), with soft limits too.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use super::design::{Cells, WORDS};
use crate::kind::Leaning;
use crate::math::{Vector, exp, ln, normal_share};
use crate::prior::LimitPrior;
use crate::short::{Short, clone_in_place};
use crate::space::{Axis, Side};

/// What breaking a hard limit costs: far more than any gains can make up for.
const HARD: f32 = 32.0;

pub(super) struct Consideration {
    pub(super) limits: Short<Limit, 6>,
    /// What a row loses beyond a limit's cost, for each unit of place by which it misses.
    pub(super) slope: f32,
}

clone_in_place!(Consideration: limits, slope);

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Limit {
    /// The index of its [`Slot`], and that of its attribute.
    pub(super) slot: usize,
    pub(super) at: usize,
    pub(super) rule: Rule,
    pub(super) cost: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    /// The worst value that passes, and its place.
    Cutoff { side: Side, value: f64, place: f32 },
    /// A bit for each word that fails.
    Words(u32),
}

/// A limit that a person may have: on one side of a number, or on a column's words.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) at: usize,
    pub(super) side: Option<Side>,
    /// The prior chance that they have it.
    pub(super) chance: f32,
}

/// Whether a row with this utility breaks a hard limit.
#[inline(always)]
pub(super) fn is_ruled_out(utility: f32) -> bool {
    utility < -0.75 * HARD
}

impl Consideration {
    /// The least that a row between the `least` cells and the `most` can lose. A blank fails every limit
    /// on its column.
    #[inline(always)]
    pub(super) fn penalties<S: Simd>(&self, simd: S, [least, most]: [&[Cells]; 2]) -> Vector<S> {
        let [nothing, mut penalties] = [Vector::splat(simd, 0.0); 2];
        for &Limit { at, rule, cost, .. } in self.limits.iter() {
            penalties += match rule {
                Rule::Cutoff { side, place, .. } => {
                    let (sign, block) =
                        if side == Side::AtMost { (1.0, least) } else { (-1.0, most) };
                    let excess = (Vector::from_slice(simd, &block[at][0]) - place) * sign;
                    let missed_by = excess.simd_lt(1.0).select(excess, Vector::splat(simd, 1.0));
                    excess.simd_le(0.0).select(nothing, missed_by * self.slope + cost)
                }
                Rule::Words(failing) => {
                    let words: u32x16<S> = Vector::from_slice(simd, &least[at][0]).bitcast();
                    let passes = (u32x16::splat(simd, failing) >> words & 1).simd_eq(0);
                    passes.select(nothing, Vector::splat(simd, cost))
                }
            };
        }
        penalties
    }

    /// What the limits alone say of an attribute.
    pub(super) fn leaning(&self, at: usize) -> Leaning {
        let mut rules = self.limits.iter().filter(|own| own.at == at).map(|own| own.rule);
        match (rules.next(), rules.next()) {
            (None, _) => Leaning::Ignores,
            (Some(Rule::Cutoff { side, .. }), None) => Leaning::Towards(side.into()),
            _ => Leaning::Picks,
        }
    }

    /// Puts `limit` in its slot, or empties that. Returns whether anything changed.
    pub(super) fn set(&mut self, slot: usize, limit: Option<Limit>) -> bool {
        if self.limits.iter().find(|own| own.slot == slot) == limit.as_ref() {
            return false;
        }
        let before = self.limits.iter().copied().filter(|own| own.slot < slot);
        let after = self.limits.iter().copied().filter(|own| own.slot > slot);
        self.limits = before.chain(limit).chain(after).collect();
        true
    }
}

impl Slot {
    /// A number with a direction has a limit only on its worse side, so a beaten row is never best.
    pub(super) fn all(axes: &[Axis], prior: &LimitPrior) -> Vec<Self> {
        let mut slots = Vec::new();
        for (at, axis) in axes.iter().enumerate() {
            let [directed, open, words] = prior.odds;
            match (&axis.words, &axis.directions[..]) {
                (Some(_), _) => slots.push(Self { at, side: None, chance: words }),
                (None, &[only]) => {
                    slots.push(Self { at, side: Some(only.into()), chance: directed });
                }
                (None, _) => slots.extend([Side::AtLeast, Side::AtMost].map(|side| Self {
                    at,
                    side: Some(side),
                    chance: open,
                })),
            }
        }
        let total: f32 = slots.iter().map(|slot| slot.chance).sum();
        for slot in &mut slots {
            slot.chance *= (prior.expected / total).min(prior.likeliest);
        }
        slots
    }

    /// The rule that a score of its place gives. The words that fail are those whose `worths` are
    /// below it, if that is some and not all.
    pub(super) fn rule(self, score: f32, axis: &Axis, worths: &[f32]) -> Option<Rule> {
        let Some(side) = self.side else {
            let failing = worths.iter().rfold(0, |bits, &own| bits << 1 | u32::from(own < score));
            let some_fail = (1..worths.len()).contains(&(failing.count_ones() as usize));
            return some_fail.then_some(Rule::Words(failing | 1 << (WORDS - 1)));
        };
        let index = (normal_share(score) * axis.cutoffs.len() as f32) as usize;
        Some(Rule::cutoff(side, axis.cutoffs[index.min(axis.cutoffs.len() - 1)], axis))
    }
}

impl Rule {
    pub(super) fn value(self) -> Option<f64> {
        if let Self::Cutoff { value, .. } = self { Some(value) } else { None }
    }

    pub(super) fn fails(self, word: usize) -> bool {
        matches!(self, Self::Words(failing) if failing >> word & 1 == 1)
    }

    pub(super) fn cutoff(side: Side, value: f64, axis: &Axis) -> Self {
        Self::Cutoff { side, value, place: axis.scales[0].place(value) }
    }
}

/// That of a limit which is hard by the chance `hard`, given the share of limits that are softer.
pub(super) fn cost(softer: f32, hard: f32, prior: &LimitPrior) -> f32 {
    let [least, most] = prior.soft_costs;
    if softer < 1.0 - hard { least * exp(softer / (1.0 - hard) * ln(most / least)) } else { HARD }
}
