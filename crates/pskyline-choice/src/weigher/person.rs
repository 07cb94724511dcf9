//! One weigher, and the prior over them.
//!
//! A weigher is a vector of *scores*, each standard normal and independent beforehand. The
//! functions here turn scores into a taste and a manner, so any change that keeps a standard normal
//! distribution is a valid move, and a prior learned from other people need only move and narrow
//! those distributions: it is a mixture of [camps](Camp).

use rand::prelude::*;

use super::appeal::{Appeal, Marked};
use super::camp::Camp;
use super::manner::Manner;
use super::sheet::WORDS;
use super::utility::{Curve, Form, Gain, Kink, Shape, Utility};
use crate::feature::Direction;
use crate::math::{Random, exp, ln, logistic, normal_share};
use crate::short::Short;
use crate::space::{Axis, Space};

#[derive(Clone)]
pub(crate) struct Weigher {
    pub(super) scores: Scores,
    /// The index of the camp that they were drawn from.
    pub(super) camp: usize,
    pub(super) appeal: Appeal,
    pub(super) utility: Utility,
    pub(super) manner: Manner,
    /// Each weight as its score gives it, and what its shape multiplies that by. The sum of the
    /// former is the unit of utility.
    drawn: Short<(f32, f32), 12>,
}

#[derive(Clone)]
pub(super) struct Scores {
    /// Of each attribute's weight, and then of the worth of every word.
    pub(super) weights: Short<f32, 40>,
    /// Of each number's curve, its kink, and where that is.
    pub(super) shapes: Short<[f32; 3], 12>,
    /// Of what the attributes share: their curves, their kinks, the yardstick, the balance,
    /// and how many open ones matter.
    pub(super) habits: [f32; 5],
    pub(super) manner: [f32; Manner::SCORES],
}

impl Scores {
    /// In the order in which a camp has them.
    pub(super) fn iter(&self) -> impl Iterator<Item = f32> {
        let parts = [&self.weights[..], self.shapes.as_flattened(), &self.habits, &self.manner];
        parts.into_iter().flatten().copied()
    }
}

/// All but the leap are autoregressive steps, which keep the distribution of a score.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    /// Adds a multiple of the gap between two peers to all weights and worths. That gap is as long
    /// and as slanted as the marks allow.
    Leap,
    Weight,
    /// The worths of some words of a column.
    Worths,
    /// One attribute's curve, its kink and where that is, or just where.
    Curve,
    Kink,
    Knee,
    Habit,
    Manner,
    Appeal,
}

/// What the prior needs to know of the table, beyond each attribute.
pub(super) struct Layout {
    /// For each attribute, how many columns of words, and how many scores, come before its words.
    words: Vec<(usize, usize)>,
    numbers: Vec<usize>,
    open_numbers: usize,
    scores: usize,
}

impl Layout {
    pub(super) fn new(axes: &[Axis]) -> Self {
        let (mut words, mut tables, mut scores) = (Vec::new(), 0, axes.len());
        for axis in axes {
            words.push((tables, scores));
            tables += usize::from(axis.words.is_some());
            scores += axis.words.as_ref().map_or(0, |own| own.len());
        }
        let numbers: Vec<usize> = (0..axes.len()).filter(|&at| axes[at].words.is_none()).collect();
        let open_numbers = numbers.iter().filter(|&&at| axes[at].is_open).count();
        Self { words, numbers, open_numbers, scores }
    }

    /// How many numbers come before this attribute.
    fn number(&self, at: usize) -> usize {
        at - self.words[at].0
    }

    pub(super) fn moves(&self) -> Vec<(Move, f32)> {
        let numbers = self.numbers.len() as f32 / self.words.len() as f32;
        vec![
            (Move::Leap, 5.0),
            (Move::Weight, 5.0),
            (Move::Worths, 12.0 * (1.0 - numbers)),
            (Move::Curve, 1.5 * numbers),
            (Move::Kink, 3.0 * numbers),
            (Move::Knee, 2.0 * numbers),
            (Move::Habit, 2.5),
            (Move::Manner, 3.0),
            (Move::Appeal, 2.0),
        ]
    }
}

impl Weigher {
    pub(super) fn draw(
        space: &Space,
        layout: &Layout,
        camps: &[Camp],
        random: &mut Random,
    ) -> Self {
        let camp = if camps.len() > 1 { random.random_range(0..camps.len()) } else { 0 };
        let mut drawn = 0;
        let mut next = || {
            drawn += 1;
            camps[camp].at(drawn - 1).draw(random)
        };
        let scores = Scores {
            weights: (0..layout.scores).map(|_| next()).collect(),
            shapes: layout.numbers.iter().map(|_| [(); 3].map(|()| next())).collect(),
            habits: [(); _].map(|()| next()),
            manner: [(); _].map(|()| next()),
        };
        let idle = Gain { weight: 0.0, form: Form::Words(0) };
        let utility = Utility {
            gains: space.axes.iter().map(|_| idle).collect(),
            worths: (layout.numbers.len()..space.axes.len()).map(|_| [0.0; WORDS]).collect(),
            unit: 0.0,
            balance: 0.0,
        };
        let (manner, appeal) =
            (Manner::new(&scores.manner, &space.prior), Appeal::draw(space, random));
        let drawn = space.axes.iter().map(|_| (0.0, 1.0)).collect();
        let mut weigher = Self { scores, camp, appeal, utility, manner, drawn };
        match weigher.decode(0..space.axes.len(), true, space, layout) {
            true => weigher,
            false => Self::draw(space, layout, camps, random),
        }
    }

    /// See [`Model::propose`](crate::sampler::Model::propose).
    pub(super) fn propose(
        &mut self,
        step: Move,
        (space, layout, marked, camp): (&Space, &Layout, &Marked, &Camp),
        peers: &[Self],
        random: &mut Random,
    ) -> f64 {
        let (Scores { weights, shapes, habits, manner }, width) =
            (&mut self.scores, space.axes.len());
        let first_habit = weights.len() + 3 * shapes.len();
        let stride = *space.prior.effort.strides.choose(random).expect("there are strides");
        let any = random.random_range(0..width);
        let (mut changed, mut log_ratio) = (0..width, 0.0);
        match step {
            Move::Leap => {
                let [a, b] = [(); 2].map(|()| &peers[random.random_range(0..peers.len())].scores);
                let length = 2.0 * stride / (weights.len() as f32).sqrt();
                let gaps = a.weights.iter().zip(b.weights.iter()).map(|(a, b)| a - b);
                for (at, (own, gap)) in weights.iter_mut().zip(gaps).enumerate() {
                    let next = *own + length * gap;
                    log_ratio += camp.at(at).gain(*own, next);
                    *own = next;
                }
            }
            Move::Weight => {
                camp.at(any).drift(&mut weights[any], stride, random);
                changed = any..any + 1;
            }
            Move::Worths => {
                let columns = space.axes.iter().enumerate();
                let columns =
                    columns.filter_map(|(at, axis)| Some((at, axis.words.as_ref()?.len())));
                let Some((at, count)) = columns.choose(random) else { return 0.0 };
                for _ in 0..random.random_range(1..=count.div_ceil(2)) {
                    let word = layout.words[at].1 + random.random_range(0..count);
                    camp.at(word).drift(&mut weights[word], stride, random);
                }
                changed = at..at + 1;
            }
            Move::Curve | Move::Kink | Move::Knee => {
                let Some(&at) = layout.numbers.choose(random) else { return 0.0 };
                let (parts, stride) = match step {
                    Move::Curve => (0..1, stride.sqrt()),
                    Move::Kink => (1..3, stride.sqrt()),
                    _ => (2..3, stride),
                };
                let number = layout.number(at);
                for part in parts {
                    let from = camp.at(layout.scores + 3 * number + part);
                    from.drift(&mut shapes[number][part], stride, random);
                }
                changed = at..at + 1;
            }
            Move::Habit => {
                let at = *[0, 1, 2, 3, 4].choose(random).expect("there are habits");
                camp.at(first_habit + at).drift(&mut habits[at], stride.sqrt(), random);
            }
            Move::Manner => {
                for (at, own) in (first_habit + habits.len()..).zip(manner.iter_mut()) {
                    let stride = f32::from(random.random::<bool>()) * stride.sqrt();
                    camp.at(at).drift(own, stride, random);
                }
                self.manner = Manner::new(manner, &space.prior);
                return 0.0;
            }
            Move::Appeal => {
                self.appeal.propose(space, marked, stride.sqrt(), random);
                return 0.0;
            }
        }
        let reshapes = !matches!(step, Move::Leap | Move::Weight);
        if self.decode(changed, reshapes, space, layout) { log_ratio } else { f64::NEG_INFINITY }
    }

    /// Brings the utility up to date with the scores of the `changed` attributes. Returns whether
    /// anything matters to them, which the prior is conditioned on.
    fn decode(
        &mut self,
        changed: std::ops::Range<usize>,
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
        let depth = depth_in_tail(scores.habits[3], prior.balance);
        utility.balance = depth.map_or(0.0, |depth| (0.4 + depth).min(0.95));
        utility.unit.is_finite()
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
        Some(_) => (normal_share(-score), deviation * scores.habits[4] - against_words),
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
    let (prior, axis, [curve, kink, knee]) =
        (&space.prior.weigher, &space.axes[at], scores.shapes[layout.number(at)]);
    let with_habit = |own: f32, which: usize| {
        prior.alike[which].sqrt() * scores.habits[which] + (1.0 - prior.alike[which]).sqrt() * own
    };
    let (curve, kink) = (with_habit(curve, 0), with_habit(kink, 1));
    // Which shortfall is the greatest says nothing of a curve, so an all-rounder's gains are straight.
    let may_curve = depth_in_tail(scores.habits[3], prior.balance).is_none();
    let how_far = |depth: Option<f32>| {
        depth.filter(|_| may_curve).map_or(0.0, |own| (own / prior.blends).min(1.0))
    };
    let ratios = how_far(depth_in_tail(curve, prior.ratios));
    let taper = how_far(depth_in_tail(-curve, prior.tapers));

    let numbers = layout.numbers.len() as f32;
    let limit = depth_in_tail(kink, prior.limits / numbers).map(|depth| {
        let [least, most] = prior.limit_costs;
        Kink::Limit(least * exp(depth * ln(most / least)))
    });
    let ideal =
        axis.is_open.then(|| depth_in_tail(-kink, prior.ideals / layout.open_numbers as f32));
    let kink = limit.or(ideal.flatten().map(|_| Kink::Ideal));
    let landmark = (normal_share(knee) * axis.landmarks.len() as f32) as usize;
    let kink = kink.map(|kink| (axis.landmarks[landmark.min(axis.landmarks.len() - 1)], kink));

    let shape = Shape { direction: direction(scores, at, axis), ratios, taper, kink };
    let yardstick = (prior.yardstick.0 + prior.yardstick.1 * scores.habits[2]).clamp(0.0, 1.0);
    let slack = (1.0 - ratios) * axis.scales[0].log_slack + ratios * axis.scales[1].log_slack;
    let minded = if shape.has_ideal() { prior.ideal_weight } else { 1.0 };
    let form = Form::Curve(Curve::new(shape, axis, prior.blank_cost));
    (form, minded * exp(yardstick * slack))
}

/// Worths less the best one. A blank is as bad as the worst.
pub(super) fn table_of(scores: &[f32], spread: f32) -> [f32; WORDS] {
    let [least, most] =
        [f32::min, f32::max].map(|pick| scores.iter().copied().fold(f32::NAN, pick));
    let mut table = [spread * (least - most); WORDS];
    table.iter_mut().zip(scores).for_each(|(worth, score)| *worth = spread * (score - most));
    table
}

/// If `score` is in the top `share` of its distribution, how deep in that: uniform from 0 to 1.
fn depth_in_tail(score: f32, share: f32) -> Option<f32> {
    let above = normal_share(-score);
    (above < share).then(|| 1.0 - above / share)
}
