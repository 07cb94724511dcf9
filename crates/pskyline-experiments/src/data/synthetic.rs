//! Tables like the paper's synthetic ones, which it does not describe.

use std::f64::consts::{SQRT_2, TAU};

use rand::prelude::*;

use crate::{Random, as_dataset};

/// The paper's three kinds of synthetic data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distribution {
    /// Good in one attribute tends to be bad in the others.
    AntiCorrelated,
    /// Independent attributes.
    Uniform,
    /// Good in one attribute tends to be good in the others.
    Correlated,
}

impl Distribution {
    /// In the order of the paper's legends.
    pub const ALL: [Self; 3] = [Self::AntiCorrelated, Self::Uniform, Self::Correlated];

    /// The values in a column, and the correlation of two columns before they are cut into those.
    ///
    /// These are calibrated, so that 50,000 rows by 20 have about the paper's skyline. Many values
    /// give the correlated data the paper's small number of non-redundant constraints.
    pub fn parameters(self) -> (u8, f64) {
        match self {
            Self::AntiCorrelated => (5, -0.012),
            Self::Uniform => (5, 0.0),
            Self::Correlated => (100, 0.063),
        }
    }

    /// The size of the paper's skyline at 50,000 rows by 20 attributes.
    pub fn published_skyline(self) -> usize {
        [41_716, 37_019, 33_888][self as usize]
    }

    /// How the figures call it.
    pub fn name(self) -> &'static str {
        ["anti-correlated", "uniform", "correlated"][self as usize]
    }
}

/// A generated table, in which smaller is better.
pub struct Synthetic {
    /// Column after column.
    pub columns: Vec<Vec<u8>>,
    /// Its skyline rows.
    pub skyline: Vec<usize>,
}

impl Synthetic {
    /// Draws equally correlated normal values, and cuts each column into equally likely ones.
    pub fn new(distribution: Distribution, rows: usize, width: usize, random: &mut Random) -> Self {
        let (values, correlation) = distribution.parameters();
        let own = libm::sqrt(1.0 - correlation);
        let shared = libm::sqrt(1.0 + (width - 1) as f64 * correlation) - own;
        let mut columns = vec![Vec::with_capacity(rows); width];
        for _ in 0..rows {
            let normals: Vec<f64> = (0..width).map(|_| normal(random)).collect();
            let mean = normals.iter().sum::<f64>() / width as f64;
            for (column, normal) in columns.iter_mut().zip(normals) {
                let quantile = libm::erfc(-(own * normal + shared * mean) / SQRT_2) / 2.0;
                column.push(((quantile * f64::from(values)) as u8).min(values - 1));
            }
        }
        let skyline = as_dataset(&columns).skyline().ones().collect();
        Self { columns, skyline }
    }

    /// The `count` skyline rows nearest to a random one by Euclidean distance, nearest first.
    pub fn similar_rows(&self, count: usize, random: &mut Random) -> Vec<usize> {
        let Some(&centre) = self.skyline.choose(random) else { return Vec::new() };
        let squared =
            |row: usize, column: &Vec<u8>| u32::from(column[row].abs_diff(column[centre])).pow(2);
        let mut rows = self.skyline.clone();
        rows.sort_by_cached_key(|&row| {
            self.columns.iter().map(|column| squared(row, column)).sum::<u32>()
        });
        rows.truncate(count);
        rows
    }

    /// Up to `count` random skyline rows that have the best value in `shared` random attributes.
    pub fn rows_best_in(&self, shared: usize, count: usize, random: &mut Random) -> Vec<usize> {
        let columns: Vec<_> = self.columns.sample(random, shared).collect();
        let mut rows = self.skyline.clone();
        rows.retain(|&row| columns.iter().all(|column| column[row] == 0));
        rows.shuffle(random);
        rows.truncate(count);
        rows
    }
}

/// By the Box-Muller transform, with libm so that every platform draws the same.
fn normal(random: &mut Random) -> f64 {
    libm::sqrt(-2.0 * libm::log(1.0 - random.random::<f64>()))
        * libm::cos(TAU * random.random::<f64>())
}
