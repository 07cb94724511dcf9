//! What a row's values are worth to a weigher. This is the one place where that is worked out.

use super::consideration::Consideration;
use super::design::{Cells, WORDS};
use crate::feature::Direction;
use crate::math::{LANES, Lanes, each};
use crate::short::Short;
use crate::space::Axis;

/// However good an absurd value is, it counts as this place at most.
const BEST_PLACE: f32 = 2.0;
/// The greatest shortfall counts so many times, to be about as large as all of them together.
pub(super) const SHORTFALL: f32 = 2.0;

/// A sum of gains, less something for the greatest shortfall among them, and for each broken limit.
#[derive(Clone)]
pub(super) struct Utility {
    pub(super) gains: Short<Gain, 12>,
    /// For each column of words, the worth of each as a share of the weight, less the best one's.
    pub(super) worths: Short<[f32; WORDS], 3>,
    /// What the weights are multiplied by.
    pub(super) unit: f32,
    /// The share of the utility that hangs on the greatest shortfall.
    pub(super) balance: f32,
    pub(super) consideration: Consideration,
}

/// What one attribute adds. It is 0 for the best value.
#[derive(Clone, Copy)]
pub(super) struct Gain {
    pub(super) weight: f32,
    pub(super) form: Form,
}

#[derive(Clone, Copy)]
pub(super) enum Form {
    Curve(Curve),
    /// An index of the worths.
    Words(usize),
}

/// How a gain runs with a number.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) direction: Direction,
    /// From 0 to 1: how far it follows ratios, and how far it tapers off as a square root does.
    pub(super) ratios: f32,
    pub(super) taper: f32,
    /// The value past which it falls as it rose.
    pub(super) ideal: Option<f64>,
}

/// A shape, ready for use.
#[derive(Clone, Copy)]
pub(super) struct Curve {
    pub(super) shape: Shape,
    /// The place of the ideal, and the height of the curve at its best and at a blank.
    pub(super) knee: f32,
    top: f32,
    blank: f32,
}

impl Utility {
    #[inline(always)]
    pub(super) fn of(&self, block: &[Cells]) -> Lanes {
        self.sum(
            [block; 2],
            #[inline(always)]
            |at| self.gain(at, &block[at]),
        )
    }

    /// No row between the `least` cells and the `most` has a greater utility.
    #[inline(always)]
    pub(super) fn bound(&self, ends @ [least, most]: [&[Cells]; 2]) -> Lanes {
        /// Rounding may make a curve dip by its last digit.
        const SLACK: f32 = 1e-5;
        let bounds = self.sum(
            ends,
            #[inline(always)]
            |at| match &self.gains[at].form {
                Form::Curve(curve) => {
                    curve.bound([&least[at], &most[at]], self.unit * self.gains[at].weight)
                }
                Form::Words(_) => self.gain(at, &least[at]),
            },
        );
        each(|lane| bounds[lane] + SLACK)
    }

    #[inline(always)]
    fn sum(&self, ends: [&[Cells]; 2], gain: impl Fn(usize) -> Lanes) -> Lanes {
        let [mut sum, mut worst] = [[0.0_f32; LANES]; 2];
        for at in (0..self.gains.len()).filter(|&at| self.gains[at].weight > 0.0) {
            let gains = gain(at);
            for lane in 0..LANES {
                sum[lane] += gains[lane];
                worst[lane] = if gains[lane] < worst[lane] { gains[lane] } else { worst[lane] };
            }
        }
        let (summed, feared) = (1.0 - self.balance, SHORTFALL * self.balance);
        let penalties = self.consideration.penalties(ends);
        each(|lane| summed * sum[lane] + feared * worst[lane] - penalties[lane])
    }

    #[inline(always)]
    pub(super) fn gain(&self, at: usize, cells: &Cells) -> Lanes {
        let weight = self.unit * self.gains[at].weight;
        match &self.gains[at].form {
            Form::Curve(curve) => curve.of(cells, weight),
            Form::Words(table) => {
                let worths = &self.worths[*table];
                each(|lane| weight * worths[cells[0][lane].to_bits() as usize % WORDS])
            }
        }
    }
}

impl Curve {
    pub(super) fn new(shape: Shape, axis: &Axis, blank_cost: f32) -> Self {
        let knee = shape.ideal.map_or(1.0, |value| shape.place(axis, value));
        let (top, bottom) = (knee, (2.0 * knee - 1.0).min(0.0));
        Self { shape, knee, top, blank: bottom - blank_cost }
    }

    /// Which values are better, or `None` if the best are between the ends.
    pub(super) fn direction(&self) -> Option<Direction> {
        match (self.shape.ideal.is_some(), self.shape.direction) {
            (true, Direction::Low) if self.knee <= 0.0 => Some(Direction::High),
            (true, Direction::High) if self.knee <= 0.0 => Some(Direction::Low),
            (true, _) if self.knee < 1.0 => None,
            (_, direction) => Some(direction),
        }
    }

    /// How far a blank is below the top.
    pub(super) fn blank_loss(&self) -> f32 {
        self.top - self.blank
    }

    /// For each unit around `value`, apart from any ideal.
    pub(super) fn slope(&self, axis: &Axis, value: f64) -> f64 {
        let [least, most] = axis.scales[0].ends;
        // A root is endlessly steep at its foot, so its slope is taken over a stretch.
        let step = (most - least) * if self.shape.taper > 0.0 { 0.1 } else { 0.002 };
        let ends = [-step, step].map(|step| (value.clamp(least, most) + step).clamp(least, most));
        let [from, to] = ends.map(|end| self.shape.place(axis, end));
        f64::from((to - from).abs()) / (ends[1] - ends[0])
    }

    #[inline(always)]
    pub(super) fn of(&self, cells: &Cells, weight: f32) -> Lanes {
        let Self { shape, knee, top, blank } = *self;
        let places = shape.places(cells);
        // Only the NaN of a blank fails this test. Unlike `is_nan`, it is vectorised.
        let gain = |height: f32| weight * (if height > f32::MIN { height } else { blank } - top);
        match shape.ideal {
            None => each(|lane| gain(places[lane])),
            Some(_) => each(|lane| gain(knee - (knee - places[lane]).abs())),
        }
    }

    /// The greatest gain between the `least` cells and the `most`, or of a blank.
    #[inline(always)]
    fn bound(&self, [least, most]: [&Cells; 2], weight: f32) -> Lanes {
        let Self { shape, knee, top, blank } = *self;
        let [worse, better] =
            if shape.direction == Direction::Low { [most, least] } else { [least, most] };
        let mut heights = shape.places(better);
        if shape.ideal.is_some() {
            let lowest = shape.places(worse);
            heights =
                each(|lane| knee - positive(knee - heights[lane]) - positive(lowest[lane] - knee));
        }
        each(|lane| weight * (if heights[lane] > blank { heights[lane] } else { blank } - top))
    }
}

impl Shape {
    pub(super) fn plain(direction: Direction) -> Self {
        Self { direction, ratios: 0.0, taper: 0.0, ideal: None }
    }

    fn place(&self, axis: &Axis, value: f64) -> f32 {
        self.places(&axis.scales.map(|scale| [scale.place(value); LANES]))[0]
    }

    /// From 0 for the worst value to 1 for the best, before any ideal. NaN for a blank.
    #[inline(always)]
    fn places(&self, [by_differences, by_ratios]: &Cells) -> Lanes {
        let (start, sign) = if self.direction == Direction::Low { (1.0, -1.0) } else { (0.0, 1.0) };
        let (differences, ratios) = (sign * (1.0 - self.ratios), sign * self.ratios);
        let places = each(|lane| {
            let place = start + differences * by_differences[lane] + ratios * by_ratios[lane];
            if place > BEST_PLACE { BEST_PLACE } else { place }
        });
        if self.taper == 0.0 {
            return places;
        }
        each(|lane| {
            let rise = positive(places[lane]);
            places[lane] + self.taper * (rise.sqrt() - rise)
        })
    }
}

#[inline(always)]
fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}
