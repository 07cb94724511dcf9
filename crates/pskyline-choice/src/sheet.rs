//! Rows as the numbers that a weigher adds up.

use rand::prelude::*;
use rayon::prelude::*;

use crate::Taper;
use crate::math::{Random, normal};
use crate::space::Axis;

pub(crate) const WAVES: usize = 24;
/// How many radians a wave turns across the table, roughly.
const WAVE_NUMBER: f32 = 9.0;

/// Random waves over the table. A weighted sum of them is a smooth function of no particular
/// form, which stands for whatever a person feels that weights cannot say.
pub(crate) struct Waves(Vec<(Vec<f32>, f32)>);

/// Column after column: each way of each axis under each taper, then the waves.
#[derive(Clone)]
pub(crate) struct Sheet {
    columns: Vec<Vec<f32>>,
    /// The first column of each axis, and then that of the waves.
    starts: Vec<usize>,
}

impl Waves {
    pub(crate) fn new(axes: usize, random: &mut Random) -> Self {
        let scale = WAVE_NUMBER / (axes as f32).sqrt();
        let mut wave = |_| {
            let slopes = (0..axes).map(|_| scale * normal(random)).collect();
            (slopes, std::f32::consts::TAU * random.random::<f32>())
        };
        Self((0..WAVES).map(&mut wave).collect())
    }
}

impl Sheet {
    pub(crate) fn new(axes: &[Axis], waves: &Waves, rows: &[usize]) -> Self {
        // Threads pay only for long columns.
        let together = if rows.len() < 2000 { usize::MAX } else { 1 };
        let (mut kinds, mut starts) = (Vec::new(), vec![0]);
        for axis in axes {
            let ways = 0..axis.directions.len();
            kinds.extend(ways.flat_map(|way| Taper::ALL.map(|taper| (axis, way, taper))));
            starts.push(kinds.len());
        }
        let column = |&(axis, way, taper): &(&Axis, usize, Taper)| {
            rows.iter().map(|&row| taper.gain(axis.goodness(row, way))).collect()
        };
        let mut columns: Vec<Vec<f32>> =
            kinds.par_iter().with_min_len(together).map(column).collect();
        let wave = |(slopes, phase): &(Vec<f32>, f32)| {
            let mut angles = vec![*phase; rows.len()];
            slopes
                .iter()
                .zip(&starts)
                .for_each(|(&slope, &at)| add(&mut angles, slope, &columns[at]));
            angles.into_iter().map(libm::cosf).collect()
        };
        let waves: Vec<Vec<f32>> = waves.0.par_iter().with_min_len(together).map(wave).collect();
        columns.extend(waves);
        Self { columns, starts }
    }

    /// Row by row, this sheet less `other`.
    pub(crate) fn less(mut self, other: &Self) -> Self {
        self.columns.iter_mut().zip(&other.columns).for_each(|(own, other)| add(own, -1.0, other));
        self
    }

    pub(crate) fn len(&self) -> usize {
        self.columns[0].len()
    }

    #[inline(always)]
    pub(crate) fn gains(&self, axis: usize, way: u8, taper: Taper) -> &[f32] {
        &self.columns[self.starts[axis] + usize::from(way) * Taper::ALL.len() + taper as usize]
    }

    pub(crate) fn waves(&self) -> &[Vec<f32>] {
        &self.columns[self.columns.len() - WAVES..]
    }
}

#[inline(always)]
pub(crate) fn add(sums: &mut [f32], factor: f32, column: &[f32]) {
    sums.iter_mut().zip(column).for_each(|(sum, value)| *sum += factor * value);
}
