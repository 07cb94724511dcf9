//! One weigher, and the prior over them: the map from [scores](super::scores) to a utility.

use std::ops::Range;

use fearless_simd::prelude::*;
use rand::prelude::*;

use super::appeal::Appeal;
use super::consideration::{self, Consideration, Limit};
use super::design::{ANY_WORD, WORDS};
use super::gaussian::Gaussian;
use super::response::ResponseStyle;
use super::scores::{Habit, Layout, Scores};
use super::utility::{Curve, Form, Gain, Shape, Utility};
use crate::feature::Direction;
use crate::math::{Random, exp, ln, logistic, normal_share, with_simd};
use crate::short::{Short, clone_in_place};
use crate::space::{Axis, Space};

pub(crate) struct Weigher {
    pub(super) scores: Scores,
    /// The index of the prior's mixture component that they were drawn from.
    pub(super) component: usize,
    pub(super) appeal: Appeal,
    pub(super) utility: Utility,
    pub(super) style: ResponseStyle,
    /// What a row loses that breaks a limit which they have stated.
    pub(super) stated_cost: f32,
    /// Each weight as its score gives it, and what its shape multiplies that by. The sum of the
    /// former is the unit of utility.
    drawn: Short<(f32, f32), 12>,
}

clone_in_place!(Weigher: scores, component, appeal, utility, style, stated_cost, drawn);

impl Weigher {
    /// From the prior, given that something matters to them and some row is within their limits.
    pub(super) fn draw(
        space: &Space,
        layout: &Layout,
        mixture: &[Gaussian],
        random: &mut Random,
    ) -> Self {
        loop {
            let component = random.random_range(0..mixture.len());
            let mut indices = 0..;
            let scores = Scores::draw(layout, || {
                mixture[component].at(indices.next().unwrap_or(0)).draw(random)
            });
            let idle = Gain { weight: 0.0, form: Form::Words(0) };
            let utility = Utility {
                gains: space.axes.iter().map(|_| idle).collect(),
                worths: (layout.numbers.len()..space.axes.len()).map(|_| [0.0; WORDS]).collect(),
                unit: 0.0,
                balance: 0.0,
                consideration: Consideration { limits: [].into_iter().collect(), slope: 0.0 },
            };
            let mut weigher = Self {
                style: ResponseStyle::new(&scores.style, space),
                appeal: Appeal::draw(space, random),
                drawn: space.axes.iter().map(|_| (0.0, 1.0)).collect(),
                stated_cost: 0.0,
                scores,
                component,
                utility,
            };
            weigher.decode_limits(0..layout.slots.len(), space, layout);
            if weigher.decode_gains(0..space.axes.len(), true, space, layout)
                && weigher.considers_some_row(layout)
            {
                return weigher;
            }
        }
    }

    /// Brings the gains of the `changed` attributes up to date. Returns whether anything matters.
    pub(super) fn decode_gains(
        &mut self,
        changed: Range<usize>,
        reshapes: bool,
        space: &Space,
        layout: &Layout,
    ) -> bool {
        let (prior, Self { scores, utility, drawn, .. }) = (&space.prior.weigher, self);
        for at in changed {
            let (axis, (table, start)) = (&space.axes[at], layout.words[at]);
            let (Gain { weight, form }, (own, stretch)) = (&mut utility.gains[at], &mut drawn[at]);
            match (&axis.words, &*form) {
                (Some(words), _) => {
                    let worths = &scores.weights[start..][..words.len()];
                    utility.worths[table] = table_of(worths, prior.word_spread);
                    *form = Form::Words(table);
                }
                (_, Form::Curve(old))
                    if !reshapes && old.shape.direction == direction(scores, at, axis) => {}
                _ => (*form, *stretch) = curve(scores, at, space, layout),
            }
            *own = drawn_weight(scores, at, space);
            *weight = *own * *stretch;
        }
        utility.unit = 1.0 / drawn.iter().map(|(own, _)| own).sum::<f32>();
        // Who wants an all-rounder at all wants it in earnest: from 0.4 up to nearly all.
        let depth = depth_in_tail(scores.habit(Habit::Balance), prior.balance);
        utility.balance = depth.map_or(0.0, |depth| (0.4 + depth).min(0.95));
        utility.unit.is_finite()
    }

    /// Brings the limits in these `slots` up to date. Returns whether any has changed.
    pub(super) fn decode_limits(
        &mut self,
        slots: impl Iterator<Item = usize>,
        space: &Space,
        layout: &Layout,
    ) -> bool {
        let (prior, scores) = (&space.prior.limits, &self.scores);
        let consideration = &mut self.utility.consideration;
        let slope = depth_in_tail(scores.habit(Habit::Slope), prior.slope.0);
        consideration.slope = prior.slope.1 * slope.unwrap_or(0.0);
        let stated = depth_in_tail(scores.habit(Habit::Stated), prior.stated);
        self.stated_cost = stated.map_or(0.0, |own| consideration::cost(own, prior.hard, prior));

        let mut has_changed = false;
        for index in slots {
            let (slot, [presence, place, hardness]) = (layout.slots[index], scores.limits[index]);
            let presence = scores.with_habit(presence, Habit::Strictness, prior.correlation);
            let limit = depth_in_tail(presence, slot.chance).and_then(|_| {
                let axis = &space.axes[slot.at];
                let words = axis.words.as_ref().map_or(0, |own| own.len());
                let worths = &scores.weights[layout.words[slot.at].1..][..words];
                let rule = slot.rule(place, axis, worths)?;
                let cost = consideration::cost(normal_share(hardness), prior.hard, prior);
                Some(Limit { slot: index, at: slot.at, rule, cost })
            });
            has_changed |= consideration.set(index, limit);
        }
        has_changed
    }

    /// Without this condition, limits that no row meets would explain every "none of these".
    pub(super) fn considers_some_row(&self, layout: &Layout) -> bool {
        let consideration = &self.utility.consideration;
        layout.sample.blocks().any(|block| {
            with_simd!(simd => consideration.penalties(simd, [block; 2]).simd_eq(0.0).any_true())
        })
    }
}

/// Exponential, so that the weights as shares of their sum are uniform. An open attribute may have
/// none, and the sign of an open number's score gives its direction.
fn drawn_weight(scores: &Scores, at: usize, space: &Space) -> f32 {
    let (axis, score) = (&space.axes[at], scores.weights[at]);
    if !axis.is_open {
        return (-ln(normal_share(-score))).max(1e-6);
    }
    let (deviation, against_words) = space.prior.weigher.choosiness;
    let (above, shift) = match axis.words {
        Some(_) => {
            (normal_share(-score), deviation * scores.habit(Habit::Choosiness) - against_words)
        }
        None => (2.0 * normal_share(-score.abs()), against_words),
    };
    let minds = logistic(ln(space.minds / (1.0 - space.minds)) + shift);
    if above < minds {
        exp(space.prior.weigher.minded * ln(-ln(above / minds).min(-1e-9)))
    } else {
        0.0
    }
}

fn direction(scores: &Scores, at: usize, axis: &Axis) -> Direction {
    axis.directions[usize::from(axis.directions.len() > 1 && scores.weights[at] < 0.0)]
}

/// With what it multiplies the weight by.
fn curve(scores: &Scores, at: usize, space: &Space, layout: &Layout) -> (Form, f32) {
    let (prior, axis) = (&space.prior.weigher, &space.axes[at]);
    let [curve, ideal, knee] = scores.shapes[layout.number(at)];
    let curve = scores.with_habit(curve, Habit::Curves, prior.alike[0]);
    // Which shortfall is the greatest says nothing of a curve, so an all-rounder's gains are straight.
    let may_curve = depth_in_tail(scores.habit(Habit::Balance), prior.balance).is_none();
    let how_far = |depth: Option<f32>| {
        depth.filter(|_| may_curve).map_or(0.0, |own| (own / prior.blends).min(1.0))
    };
    let ratios = how_far(depth_in_tail(curve, prior.ratios));
    let taper = how_far(depth_in_tail(-curve, prior.tapers));

    let ideal = scores.with_habit(ideal, Habit::Ideals, prior.alike[1]);
    let has_ideal =
        axis.is_open && depth_in_tail(ideal, prior.ideals / layout.open_numbers as f32).is_some();
    let landmark = (normal_share(knee) * axis.landmarks.len() as f32) as usize;
    let ideal = has_ideal.then(|| axis.landmarks[landmark.min(axis.landmarks.len() - 1)]);

    let shape = Shape { direction: direction(scores, at, axis), ratios, taper, ideal };
    let yardstick = prior.yardstick.0 + prior.yardstick.1 * scores.habit(Habit::Yardstick);
    let slack = (1.0 - ratios) * axis.scales[0].log_slack + ratios * axis.scales[1].log_slack;
    let minded = if has_ideal { prior.ideal_weight } else { 1.0 };
    let form = Form::Curve(Curve::new(shape, axis, prior.blank_cost));
    (form, minded * exp(yardstick.clamp(0.0, 1.0) * slack))
}

/// Worths less the best one. A blank is as bad as the worst.
pub(super) fn table_of(scores: &[f32], spread: f32) -> [f32; WORDS] {
    let [least, most] =
        [f32::min, f32::max].map(|pick| scores.iter().copied().fold(f32::NAN, pick));
    let mut table = [spread * (least - most); WORDS];
    table.iter_mut().zip(scores).for_each(|(worth, score)| *worth = spread * (score - most));
    table[ANY_WORD] = 0.0;
    table
}

/// If `score` is in the top `share` of its distribution, how deep in that: uniform from 0 to 1.
fn depth_in_tail(score: f32, share: f32) -> Option<f32> {
    let above = normal_share(-score);
    (above < share).then(|| 1.0 - above / share)
}
