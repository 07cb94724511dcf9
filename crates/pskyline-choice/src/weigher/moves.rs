//! The Metropolis proposals for a weigher. Most are autoregressive (preconditioned Crank–Nicolson)
//! steps of a few scores, which keep their prior and so add nothing to the acceptance ratio.

use rand::prelude::*;

use super::Weighers;
use super::gaussian::Gaussian;
use super::person::Weigher;
use super::response::ResponseStyle;
use super::scores::{Habit, Layout};
use crate::math::Random;
use crate::space::Space;

/// The log ratio of a proposal that is outside the prior, or that there is nothing to make of.
const REJECTED: f64 = f64::NEG_INFINITY;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    /// Differential evolution: adds a multiple of the gap between two other particles to all weights
    /// and worths. That gap is as long and as slanted as the marks allow.
    Leap,
    Weight,
    /// The worths of some words of a column.
    Worths,
    /// One attribute's curve, its ideal and where that is, or just where.
    Curve,
    Ideal,
    Knee,
    /// Draws one slot's limit anew, which may be its birth or its death.
    Limit,
    /// Where one of their limits is, or how hard.
    Cutoff,
    /// Gives up one limit for a new one in another slot.
    SwapLimit,
    Habit,
    Style,
    Appeal,
    /// Makes one marked row stand out, or no longer.
    Whim,
}

impl Move {
    /// `liked_share` is that of the marked rows which are liked.
    pub(super) fn frequencies(layout: &Layout, liked_share: f32) -> Vec<(Self, f32)> {
        let numbers = layout.numbers.len() as f32 / layout.words.len() as f32;
        let open = layout.open_numbers as f32 / layout.words.len() as f32;
        vec![
            (Self::Leap, 4.0),
            (Self::Weight, 5.0),
            (Self::Worths, 16.0 * (1.0 - numbers)),
            (Self::Curve, 1.5 * numbers),
            (Self::Ideal, 3.0 * open.sqrt()),
            (Self::Knee, 2.0 * open.sqrt()),
            (Self::Limit, 8.0),
            (Self::Cutoff, 4.0),
            (Self::SwapLimit, 3.0),
            (Self::Habit, 3.5),
            (Self::Style, 3.0),
            (Self::Appeal, 2.0),
            (Self::Whim, 1.0 + 24.0 * liked_share),
        ]
    }
}

/// One proposal in the making.
pub(super) struct Proposal<'a> {
    space: &'a Space,
    layout: &'a Layout,
    prior: &'a Gaussian,
    person: &'a mut Weigher,
    stride: f32,
    random: &'a mut Random,
}

impl<'a> Proposal<'a> {
    /// See [`Model::propose`](crate::sampler::Model::propose).
    pub(super) fn make(
        kind: &'a Weighers,
        step: Move,
        person: &'a mut Weigher,
        peers: &[Weigher],
        random: &'a mut Random,
    ) -> f64 {
        let (space, layout) = (kind.space(), &kind.table.layout);
        let stride = *space.prior.effort.strides.choose(random).expect("there are strides");
        let prior = &kind.mixture[person.component];
        let mut own = Self { space, layout, prior, person, stride, random };
        let log_ratio = match step {
            Move::Leap => own.leap(peers),
            Move::Weight => own.weight(),
            Move::Worths => own.worths(),
            Move::Curve => own.shape(0..1, stride.sqrt()),
            Move::Ideal => own.shape(1..3, stride.sqrt()),
            Move::Knee => own.shape(2..3, stride),
            Move::Limit => own.limit(),
            Move::Cutoff => own.cutoff(),
            Move::SwapLimit => own.swap_limit(),
            Move::Habit => own.habit(),
            Move::Style => own.style(),
            Move::Whim => own.person.appeal.propose_whim(space, &kind.marked, own.random),
            Move::Appeal => {
                own.person.appeal.propose(space, &kind.marked, stride.sqrt(), own.random);
                Some(0.0)
            }
        };
        log_ratio.unwrap_or(REJECTED)
    }

    fn leap(&mut self, peers: &[Weigher]) -> Option<f64> {
        let (a, b) = (peers.choose(self.random)?, peers.choose(self.random)?);
        let weights = &mut self.person.scores.weights;
        let length = 2.0 * self.stride / (weights.len() as f32).sqrt();
        let gaps = a.scores.weights.iter().zip(b.scores.weights.iter()).map(|(a, b)| a - b);
        let mut log_ratio = 0.0;
        for (index, (own, gap)) in weights.iter_mut().zip(gaps).enumerate() {
            let next = *own + length * gap;
            log_ratio += self.prior.at(index).log_ratio(*own, next);
            *own = next;
        }
        self.decode_gains(0..self.space.axes.len(), false)?;
        self.decode_word_limits()?;
        Some(log_ratio)
    }

    fn weight(&mut self) -> Option<f64> {
        let at = self.random.random_range(0..self.space.axes.len());
        self.prior.at(at).drift(&mut self.person.scores.weights[at], self.stride, self.random);
        self.decode_gains(at..at + 1, false)
    }

    fn worths(&mut self) -> Option<f64> {
        let columns = self.space.axes.iter().enumerate();
        let columns = columns.filter_map(|(at, axis)| Some((at, axis.words.as_ref()?.len())));
        let (at, count) = columns.choose(self.random)?;
        for _ in 0..self.random.random_range(1..=count.div_ceil(2)) {
            let index = self.layout.words[at].1 + self.random.random_range(0..count);
            let score = &mut self.person.scores.weights[index];
            self.prior.at(index).drift(score, self.stride, self.random);
        }
        self.decode_gains(at..at + 1, false)?;
        self.decode_word_limits()
    }

    fn shape(&mut self, parts: std::ops::Range<usize>, stride: f32) -> Option<f64> {
        // Only an open number may have an ideal. Another's scores for one go along with its curve.
        let may_change = |&&at: &&usize| parts.start == 0 || self.space.axes[at].is_open;
        let &at = self.layout.numbers.iter().filter(may_change).choose(self.random)?;
        let number = self.layout.number(at);
        for part in if self.space.axes[at].is_open { parts } else { 0..3 } {
            let prior = self.prior.at(self.layout.shape_index(number) + part);
            prior.drift(&mut self.person.scores.shapes[number][part], stride, self.random);
        }
        self.decode_gains(at..at + 1, true)
    }

    /// An independence proposal that leans towards having the limit, since most slots have none.
    fn limit(&mut self) -> Option<f64> {
        let slot = self.random.random_range(0..self.layout.slots.len());
        let prior = self.prior.at(self.layout.limit_index(slot));
        let leaning = prior.shifted(self.space.prior.effort.birth_tilt);
        let presence = &mut self.person.scores.limits[slot][0];
        let old = std::mem::replace(presence, leaning.draw(self.random));
        let log_ratio = prior.log_ratio(old, *presence) - leaning.log_ratio(old, *presence);
        self.drift_limit(slot, 1..3, 1.0);
        self.decode_limits([slot].into_iter())?;
        Some(log_ratio)
    }

    /// The limit is picked among those that they have, so the move must keep their number.
    fn cutoff(&mut self) -> Option<f64> {
        let count = self.person.utility.consideration.limits.len();
        let slot = self.person.utility.consideration.limits.choose(self.random)?.slot;
        match self.random.random_ratio(1, 5) {
            true => self.drift_limit(slot, 2..3, 1.0),
            false => self.drift_limit(slot, 1..2, self.stride),
        }
        self.decode_limits([slot].into_iter())?;
        (self.person.utility.consideration.limits.len() == count).then_some(0.0)
    }

    /// The reverse move picks the new limit among as many, and the old slot among as many.
    fn swap_limit(&mut self) -> Option<f64> {
        let has = |person: &Weigher, slot| {
            person.utility.consideration.limits.iter().any(|own| own.slot == slot)
        };
        let old = self.person.utility.consideration.limits.choose(self.random)?.slot;
        let new = self.random.random_range(0..self.layout.slots.len());
        if has(self.person, new) {
            return None;
        }
        let mut log_ratio = 0.0;
        let presences = [old, new].map(|slot| self.person.scores.limits[slot][0]);
        for (slot, from, to) in
            [(old, presences[0], presences[1]), (new, presences[1], presences[0])]
        {
            log_ratio += self.prior.at(self.layout.limit_index(slot)).log_ratio(from, to);
            self.person.scores.limits[slot][0] = to;
            self.drift_limit(slot, 1..3, 1.0);
        }
        self.decode_limits([old, new].into_iter())?;
        (has(self.person, new) && !has(self.person, old)).then_some(log_ratio)
    }

    fn habit(&mut self) -> Option<f64> {
        let habit = self.random.random_range(0..Habit::COUNT);
        let prior = self.prior.at(self.layout.habit_index(habit));
        prior.drift(&mut self.person.scores.habits[habit], self.stride.sqrt(), self.random);
        match habit < Habit::Strictness as usize {
            true => self.decode_gains(0..self.space.axes.len(), true),
            false => self.decode_limits(0..self.layout.slots.len()),
        }
    }

    fn style(&mut self) -> Option<f64> {
        let scores = &mut self.person.scores.style;
        for (index, score) in (self.layout.habit_index(Habit::COUNT)..).zip(scores.iter_mut()) {
            if self.random.random() {
                self.prior.at(index).drift(score, self.stride.sqrt(), self.random);
            }
        }
        self.person.style = ResponseStyle::new(scores, self.space);
        Some(0.0)
    }

    fn drift_limit(&mut self, slot: usize, parts: std::ops::Range<usize>, stride: f32) {
        for part in parts {
            let prior = self.prior.at(self.layout.limit_index(slot) + part);
            prior.drift(&mut self.person.scores.limits[slot][part], stride, self.random);
        }
    }

    fn decode_gains(&mut self, changed: std::ops::Range<usize>, reshapes: bool) -> Option<f64> {
        self.person.decode_gains(changed, reshapes, self.space, self.layout).then_some(0.0)
    }

    fn decode_limits(&mut self, slots: impl Iterator<Item = usize>) -> Option<f64> {
        let has_changed = self.person.decode_limits(slots, self.space, self.layout);
        (!has_changed || self.person.considers_some_row(self.layout)).then_some(0.0)
    }

    /// The words that fail a limit are those of least worth.
    fn decode_word_limits(&mut self) -> Option<f64> {
        let slots = &self.layout.slots;
        self.decode_limits((0..slots.len()).filter(|&slot| slots[slot].side.is_none()))
    }
}
