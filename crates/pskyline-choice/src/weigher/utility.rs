//! What a row's values are worth to a weigher. This is the one place where that is worked out.

use fearless_simd::prelude::*;

use super::consideration::Consideration;
use super::design::{Cells, WORDS};
use crate::feature::Direction;
use crate::math::{LANES, Lanes, Vector, above, at_most, with_simd};
use crate::short::{Short, clone_in_place};
use crate::space::Axis;

/// However good an absurd value is, it counts as this place at most.
const BEST_PLACE: f32 = 2.0;
/// The greatest shortfall counts so many times, to be about as large as all of them together.
pub(super) const SHORTFALL: f32 = 2.0;

/// A sum of gains, less something for the greatest shortfall among them, and for each broken limit.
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

clone_in_place!(Utility: gains, worths, unit, balance, consideration);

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
    pub(super) fn of(&self, block: &[Cells]) -> Lanes {
        with_simd!(simd => self.sum(
            simd,
            [block; 2],
            #[inline(always)]
            |at| self.gain(simd, at, &block[at]),
        ).into())
    }

    /// No row between the `least` cells and the `most` has a greater utility.
    pub(super) fn bound(&self, ends @ [least, most]: [&[Cells]; 2]) -> Lanes {
        /// Rounding may make a curve dip by its last digit.
        const SLACK: f32 = 1e-5;
        let bounds = with_simd!(simd => self.sum(
            simd,
            ends,
            #[inline(always)]
            |at| match &self.gains[at].form {
                Form::Curve(curve) => curve.bound(simd, [&least[at], &most[at]]) * self.weight(at),
                Form::Words(_) => self.gain(simd, at, &least[at]),
            },
        ).to_array());
        bounds.map(|own| own + SLACK)
    }

    #[inline(always)]
    fn sum<S: Simd>(
        &self,
        simd: S,
        ends: [&[Cells]; 2],
        gain: impl Fn(usize) -> Vector<S>,
    ) -> Vector<S> {
        let [mut sum, mut worst] = [Vector::splat(simd, 0.0); 2];
        for at in (0..self.gains.len()).filter(|&at| self.gains[at].weight > 0.0) {
            let gains = gain(at);
            sum += gains;
            worst = at_most(worst, gains);
        }
        let penalties = self.consideration.penalties(simd, ends);
        sum * (1.0 - self.balance) + worst * (SHORTFALL * self.balance) - penalties
    }

    #[inline(always)]
    pub(super) fn gain<S: Simd>(&self, simd: S, at: usize, cells: &Cells) -> Vector<S> {
        let unweighted = match &self.gains[at].form {
            Form::Curve(curve) => curve.of(simd, cells),
            Form::Words(table) => {
                let worths = &self.worths[*table];
                Vector::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| worths[cells[0][lane].to_bits() as usize % WORDS],
                )
            }
        };
        unweighted * self.weight(at)
    }

    #[inline(always)]
    fn weight(&self, at: usize) -> f32 {
        self.unit * self.gains[at].weight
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

    /// The gain for a weight of 1.
    #[inline(always)]
    pub(super) fn of<S: Simd>(&self, simd: S, cells: &Cells) -> Vector<S> {
        let Self { shape, knee, top, blank } = *self;
        let mut heights = shape.places(simd, cells);
        if shape.ideal.is_some() {
            let knee = Vector::splat(simd, knee);
            heights = knee - (knee - heights).abs();
        }
        // Only the NaN of a blank fails this test.
        heights.simd_gt(f32::MIN).select(heights, Vector::splat(simd, blank)) - top
    }

    /// The greatest such gain between the `least` cells and the `most`, or of a blank.
    #[inline(always)]
    fn bound<S: Simd>(&self, simd: S, [least, most]: [&Cells; 2]) -> Vector<S> {
        let Self { shape, knee, top, blank } = *self;
        let [worse, better] =
            if shape.direction == Direction::Low { [most, least] } else { [least, most] };
        let mut heights = shape.places(simd, better);
        if shape.ideal.is_some() {
            let (knee, lowest) = (Vector::splat(simd, knee), shape.places(simd, worse));
            heights = knee - above(knee - heights, 0.0) - above(lowest - knee, 0.0);
        }
        above(heights, blank) - top
    }
}

impl Shape {
    pub(super) fn plain(direction: Direction) -> Self {
        Self { direction, ratios: 0.0, taper: 0.0, ideal: None }
    }

    fn place(&self, axis: &Axis, value: f64) -> f32 {
        let cells = axis.scales.map(|scale| [scale.place(value); LANES]);
        with_simd!(simd => self.places(simd, &cells)[0])
    }

    /// From 0 for the worst value to 1 for the best, before any ideal. NaN for a blank.
    #[inline(always)]
    fn places<S: Simd>(&self, simd: S, [by_differences, by_ratios]: &Cells) -> Vector<S> {
        let (start, sign) = if self.direction == Direction::Low { (1.0, -1.0) } else { (0.0, 1.0) };
        let differences = Vector::from_slice(simd, by_differences) * (sign * (1.0 - self.ratios));
        let ratios = Vector::from_slice(simd, by_ratios) * (sign * self.ratios);
        let places = at_most(differences + start + ratios, BEST_PLACE);
        if self.taper == 0.0 {
            return places;
        }
        let rise = above(places, 0.0);
        places + (rise.sqrt() - rise) * self.taper
    }
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    use fearless_simd::{Level, dispatch};

    use crate::sampler::Model;

    let kind = super::Weighers::new(&crate::checks::best_rows::awkward(120));
    for seed in 0..200 {
        let utility = kind.draw(&mut crate::math::random_for(seed, [])).utility;
        for block in kind.table.layout.sample.blocks() {
            let plain = dispatch!(Level::baseline(), simd => {
                utility.sum(simd, [block; 2], |at| utility.gain(simd, at, &block[at])).to_array()
            });
            assert_eq!(plain.map(f32::to_bits), utility.of(block).map(f32::to_bits), "{seed}");
        }
    }
}
