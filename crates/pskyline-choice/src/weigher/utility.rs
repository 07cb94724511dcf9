//! What a row's values are worth to a weigher. This is the one place where that is worked out.

use super::sheet::{Cells, LANES, Lanes, WORDS};
use crate::feature::Direction;
use crate::short::Short;
use crate::space::Axis;

/// However good an absurd value is, it counts as this place at most.
const BEST_PLACE: f32 = 2.0;
/// The greatest shortfall counts so many times, to be about as large as all of them together.
pub(super) const SHORTFALL: f32 = 2.0;

/// A sum of gains, less something for the greatest shortfall among them.
#[derive(Clone)]
pub(super) struct Utility {
    pub(super) gains: Short<Gain, 12>,
    /// For each column of words, the worth of each as a share of the weight, less the best one's.
    pub(super) worths: Short<[f32; WORDS], 3>,
    /// What the weights are multiplied by.
    pub(super) unit: f32,
    /// The share of the utility that hangs on the greatest shortfall.
    pub(super) balance: f32,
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
    /// The value at which it has a kink.
    pub(super) kink: Option<(f64, Kink)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kink {
    /// A worse value loses this much of the utility.
    Limit(f32),
    /// Past it the gain falls as it rose.
    Ideal,
}

/// A shape, ready for use.
#[derive(Clone, Copy)]
pub(super) struct Curve {
    pub(super) shape: Shape,
    /// The place of the kink, and the height of the curve at its best and at a blank.
    pub(super) knee: f32,
    top: f32,
    blank: f32,
}

impl Utility {
    #[inline(always)]
    pub(super) fn of(&self, block: &[Cells]) -> Lanes {
        let [mut sum, mut worst] = [[0.0_f32; LANES]; 2];
        for (at, cells) in block.iter().enumerate().filter(|&(at, _)| self.gains[at].weight > 0.0) {
            let gains = self.gain(at, cells);
            for lane in 0..LANES {
                sum[lane] += gains[lane];
                worst[lane] = if gains[lane] < worst[lane] { gains[lane] } else { worst[lane] };
            }
        }
        let (summed, feared) = (1.0 - self.balance, SHORTFALL * self.balance);
        each(|lane| summed * sum[lane] + feared * worst[lane])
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
        let knee = shape.kink.map_or(1.0, |(value, _)| shape.place(axis, value));
        let (top, bottom) = match shape.kink {
            Some((_, Kink::Ideal)) => (knee, (2.0 * knee - 1.0).min(0.0)),
            _ => (1.0, 0.0),
        };
        Self { shape, knee, top, blank: bottom - blank_cost }
    }

    /// Which values are better, or `None` if the best are between the ends.
    pub(super) fn direction(&self) -> Option<Direction> {
        match (self.shape.has_ideal(), self.shape.direction) {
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

    /// For each unit around `value`, apart from any kink.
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
        match shape.kink {
            None => each(|lane| gain(places[lane])),
            Some((_, Kink::Ideal)) => each(|lane| gain(knee - (knee - places[lane]).abs())),
            Some((_, Kink::Limit(cost))) => {
                each(|lane| gain(places[lane]) - if places[lane] >= knee { 0.0 } else { cost })
            }
        }
    }
}

impl Shape {
    pub(super) fn plain(direction: Direction) -> Self {
        Self { direction, ratios: 0.0, taper: 0.0, kink: None }
    }

    pub(super) fn has_ideal(&self) -> bool {
        matches!(self.kink, Some((_, Kink::Ideal)))
    }

    fn place(&self, axis: &Axis, value: f64) -> f32 {
        self.places(&axis.scales.map(|scale| [scale.place(value); LANES]))[0]
    }

    /// From 0 for the worst value to 1 for the best, before any kink. NaN for a blank.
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

/// Unlike `array::from_fn`, this is always inlined, and so vectorised with its caller.
#[inline(always)]
pub(super) fn each(of_lane: impl Fn(usize) -> f32) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (lane, value) in lanes.iter_mut().enumerate() {
        *value = of_lane(lane);
    }
    lanes
}

#[inline(always)]
fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}
