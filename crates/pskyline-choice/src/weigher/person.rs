//! One weigher, and the prior over them.

use rand::prelude::*;

use super::kink::Kinks;
use crate::Taper;
use crate::marks::{Answers, with_slips};
use crate::math::{Random, exp, logistic, normal, pick};
use crate::sheet::WAVES;
use crate::short::Short;
use crate::space::{Axis, SLIPS};

/// The prior of gains that are all straight, and of those that all taper alike. In the rest,
/// each attribute has a taper of its own.
const ALL_STRAIGHT: f64 = 0.45;
const ALL_ALIKE: f64 = 0.25;
/// How much of a person's utility weights cannot say, and the prior of each size.
const QUIRKS: [(f32, f32); 3] = [(0.0, 0.95), (0.02, 0.025), (0.07, 0.025)];
/// How much of a row's utility hangs on its greatest shortfall in any one attribute, as it does for
/// those who want an all-rounder, and the prior of each share.
pub(super) const BALANCES: [(f32, f32); 3] = [(0.0, 0.9), (0.5, 0.05), (0.95, 0.05)];
/// The greatest shortfall counts so many times, to be about as large as all of them together.
pub(super) const SHORTFALL: f32 = 2.0;
/// The prior of people who tell even a narrow gap, and how many times as sharply they choose.
const DECISIVE: (f64, f32) = (0.3, 30.0);
const SAYS_NEITHER: f64 = 0.35;
/// The mean and deviation of the logarithm of each of [`Weigher::scales`].
const SCALES: [(f32, f32); 3] = [(4.1, 1.5), (-3.3, 0.9), (3.4, 0.7)];

#[derive(Clone, Copy, Default)]
pub(crate) struct Part {
    /// The parts' weights add up to 1, whether they matter or not.
    weight: f32,
    pub(crate) way: Option<u8>,
    pub(crate) taper: Taper,
}

#[derive(Clone)]
pub(crate) struct Weigher {
    pub(crate) parts: Short<Part, 12>,
    pub(super) kinks: Kinks,
    /// An index of `BALANCES`.
    pub(super) balance: usize,
    pub(super) quirk: f32,
    pub(super) waves: [f32; WAVES],
    /// Standard normal scores of how sharply they choose, how wide a gap they call even, and how
    /// near their top their likes are.
    scales: [f32; 3],
    is_decisive: bool,
    says_neither: bool,
    pub(crate) slips: f32,
}

impl Weigher {
    pub(crate) fn draw(axes: &[Axis], random: &mut Random) -> Self {
        let part = |axis: &Axis| Part {
            weight: -libm::logf(random.random_range(f32::MIN_POSITIVE..1.0)),
            way: axis.draw_way(random),
            taper: Taper::Straight,
        };
        let mut parts: Short<Part, 12> = axes.iter().map(part).collect();
        if parts.iter().all(|part| part.way.is_none()) {
            return Self::draw(axes, random);
        }
        let total: f32 = parts.iter().map(|part| part.weight).sum();
        parts.iter_mut().for_each(|part| part.weight /= total);
        draw_tapers(&mut parts, random);
        Self {
            parts,
            kinks: Kinks::draw(axes, random),
            balance: pick(BALANCES.map(|each| each.1), random),
            quirk: QUIRKS[pick(QUIRKS.map(|each| each.1), random)].0,
            waves: [(); WAVES].map(|()| normal(random)),
            scales: [(); 3].map(|()| normal(random)),
            is_decisive: random.random_bool(DECISIVE.0),
            says_neither: random.random_bool(SAYS_NEITHER),
            slips: SLIPS[pick(SLIPS.map(|each| each.1), random)].0,
        }
    }

    /// See `Kind::vary`. Most moves leave the prior as it is, and so add nothing.
    pub(crate) fn vary(&mut self, axes: &[Axis], peers: &[Self], random: &mut Random) -> f64 {
        let at = random.random_range(0..self.parts.len());
        let size = [0.1, 0.3, 0.9][random.random_range(0..3)];
        match random.random_range(0..24) {
            // These take their turns from moves that add or remove no kink, so each stays reversible.
            0 | 5 | 6 | 16 if !self.kinks.is_empty() => self.kinks.shift(size, random),
            0..5 => {
                // The gap between two peers is as long and as slanted as the marks allow.
                let [a, b] = [(); 2].map(|()| &peers[random.random_range(0..peers.len())].parts);
                let size = 2.5 * size / (self.parts.len() as f32).sqrt();
                for ((own, a), b) in self.parts.iter_mut().zip(a.iter()).zip(b.iter()) {
                    own.weight += size * (a.weight - b.weight);
                }
            }
            5..10 => {
                let other = random.random_range(0..self.parts.len());
                let pool = self.parts[at].weight + self.parts[other].weight;
                let amount = size * pool * random.random_range(-1.0..1.0);
                self.parts[at].weight += amount;
                self.parts[other].weight -= amount;
            }
            10..13 if axes[at].is_open() => self.parts[at].way = axes[at].draw_way(random),
            10 | 13 => {
                let before = tapers_prior(&self.parts);
                self.parts[at].taper = Taper::ALL[random.random_range(0..Taper::ALL.len())];
                return libm::log(tapers_prior(&self.parts) / before);
            }
            11 | 14 => draw_tapers(&mut self.parts, random),
            12 | 15 | 16 => drift(&mut self.scales, size, random),
            17 if self.quirk > 0.0 => drift(&mut self.waves, size.min(0.6), random),
            17 | 18 => {
                let quirk = QUIRKS[pick(QUIRKS.map(|each| each.1), random)].0;
                if self.quirk == 0.0 && quirk > 0.0 {
                    drift(&mut self.waves, 1.0, random);
                }
                self.quirk = quirk;
            }
            20 => self.balance = pick(BALANCES.map(|each| each.1), random),
            21.. => return self.kinks.vary(axes, random),
            _ => {
                self.is_decisive = random.random_bool(DECISIVE.0);
                self.says_neither = random.random_bool(SAYS_NEITHER);
                self.slips = SLIPS[pick(SLIPS.map(|each| each.1), random)].0;
            }
        }
        let is_valid = self.parts.iter().all(|part| part.weight > 0.0)
            && self.parts.iter().any(|part| part.way.is_some());
        if is_valid { 0.0 } else { f64::NEG_INFINITY }
    }

    /// What going from the worst value to the best is worth, for each axis.
    pub(crate) fn weights(&self, axes: &[Axis]) -> impl Iterator<Item = f32> {
        let counted = |part: &Part| if part.way.is_some() { part.weight } else { 0.0 };
        let total: f32 = self.parts.iter().map(counted).sum();
        self.parts.iter().zip(axes).map(move |(part, axis)| counted(part) * axis.stretch / total)
    }

    /// How they answer, given by how much the first row's utility is the greater.
    pub(crate) fn manner(&self) -> Manner {
        let sharpness = self.scale(0) * if self.is_decisive { DECISIVE.1 } else { 1.0 };
        let threshold = if self.says_neither { 0.3 + sharpness * self.scale(1) } else { 0.0 };
        Manner { sharpness, threshold, slips: self.slips, says_neither: self.says_neither }
    }

    /// How fast the chance of a like falls with a row's utility.
    pub(crate) fn pickiness(&self) -> f32 {
        self.scale(2)
    }

    fn scale(&self, which: usize) -> f32 {
        exp(SCALES[which].0 + SCALES[which].1 * self.scales[which])
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Manner {
    sharpness: f32,
    threshold: f32,
    slips: f32,
    says_neither: bool,
}

impl Manner {
    #[inline(always)]
    pub(crate) fn means(self, lead: f32) -> Answers {
        let [first, second] =
            [lead, -lead].map(|lead| logistic(self.sharpness * lead - self.threshold));
        [first, second, (1.0 - first - second).max(0.0)]
    }

    #[inline(always)]
    pub(crate) fn says(self, lead: f32) -> Answers {
        with_slips(self.means(lead), self.slips, self.says_neither)
    }

    /// The chance of "first", if "neither" is not allowed.
    pub(crate) fn chooses(self, lead: f32) -> f32 {
        (1.0 - self.slips) * logistic(self.sharpness * lead) + self.slips / 2.0
    }
}

/// A step that keeps standard normal values so.
fn drift(values: &mut [f32], size: f32, random: &mut Random) {
    let kept = (1.0 - size * size).sqrt();
    values.iter_mut().for_each(|value| *value = kept * *value + size * normal(random));
}

fn draw_tapers(parts: &mut [Part], random: &mut Random) {
    let form: f64 = random.random();
    let alike = Taper::ALL[random.random_range(1..Taper::ALL.len())];
    for part in parts {
        part.taper = match form {
            ..ALL_STRAIGHT => Taper::Straight,
            _ if form < ALL_STRAIGHT + ALL_ALIKE => alike,
            _ => Taper::ALL[random.random_range(0..Taper::ALL.len())],
        };
    }
}

fn tapers_prior(parts: &[Part]) -> f64 {
    let choices = Taper::ALL.len() as f64;
    let each_own = parts.iter().fold(1.0 - ALL_STRAIGHT - ALL_ALIKE, |chance, _| chance / choices);
    match parts[0].taper {
        first if parts.iter().any(|part| part.taper != first) => each_own,
        Taper::Straight => each_own + ALL_STRAIGHT,
        _ => each_own + ALL_ALIKE / (choices - 1.0),
    }
}
