//! Simulated people who have a utility for each row. None is drawn from the learner's own model.

use std::collections::HashMap;

use rand::prelude::*;

use crate::Random;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Taste {
    /// A weighted sum of the scaled columns.
    Linear,
    /// The same with each raised to a power from 0.3 to 0.9.
    Tapering,
    /// Three columns matter, each in a direction of its own.
    Sparse,
    /// Linear, but a row below a threshold in either of two columns loses half of all utility.
    Thresholds,
    /// Linear, but in the first column nearer to some value is better.
    IdealPoint,
    /// Half linear, and half the product of two columns.
    Interaction,
    /// A row is as good as its worst column: the greatest weighted shortfall counts, and no other.
    WeakestLink,
    /// Counts the columns in which a row is above the mean. Linear among equal counts.
    Tally,
}

impl Taste {
    pub(super) fn name(self) -> &'static str {
        [
            "linear",
            "tapering",
            "3 of 7 bare columns",
            "thresholds",
            "ideal point",
            "interaction",
            "weakest link",
            "tally",
        ][self as usize]
    }

    /// Whether the learner is left to find the direction of this column.
    pub(super) fn leaves_open(self, column: usize) -> bool {
        self == Self::Sparse || (self == Self::IdealPoint && column == 0)
    }

    /// One person's utility for each row of `columns`, which run from 0 to 1.
    pub(super) fn draw(self, columns: &[Vec<f64>], random: &mut Random) -> Vec<f64> {
        let (width, rows) = (columns.len(), columns[0].len());
        let mut weights = dirichlet(width, random);
        let mut order: Vec<usize> = (0..width).collect();
        order.shuffle(random);
        let (a, b) = (order[0], order[1 % width]);
        let powers: Vec<f64> = (0..width).map(|_| random.random_range(0.3..0.9)).collect();
        let mut typical = |column: usize| columns[column][random.random_range(0..rows)];
        let (ideal, cuts) = (typical(0), [(a, typical(a)), (b, typical(b))]);
        if self == Self::Sparse {
            order.iter().skip(3).for_each(|&column| weights[column] = 0.0);
            weights
                .iter_mut()
                .for_each(|weight| *weight *= if random.random() { 1.0 } else { -1.0 });
        }
        let means: Vec<f64> =
            columns.iter().map(|all| all.iter().sum::<f64>() / rows as f64).collect();
        let utility = |row: usize| {
            let gain = |column: usize| match (self, columns[column][row]) {
                (Self::Tapering, value) => libm::pow(value, powers[column]),
                (Self::IdealPoint, value) if column == 0 => -2.0 * (value - ideal).abs(),
                (_, value) => value,
            };
            let sum: f64 = (0..width).map(|column| weights[column] * gain(column)).sum();
            let misses = cuts.iter().filter(|&&(column, cut)| columns[column][row] < cut);
            match self {
                Self::Thresholds => sum - 0.5 * misses.count() as f64,
                Self::Interaction => (sum + columns[a][row] * columns[b][row]) / 2.0,
                Self::WeakestLink => {
                    let shortfalls =
                        (0..width).map(|column| weights[column] * (gain(column) - 1.0));
                    shortfalls.fold(0.0, f64::min)
                }
                Self::Tally => {
                    let above = columns.iter().zip(&means).filter(|(all, mean)| all[row] > **mean);
                    above.count() as f64 + sum
                }
                _ => sum,
            }
        };
        (0..rows).map(utility).collect()
    }
}

/// Uniform over the weights that add up to 1.
pub(super) fn dirichlet(count: usize, random: &mut Random) -> Vec<f64> {
    let draws: Vec<f64> = (0..count).map(|_| -libm::log(1.0 - random.random::<f64>())).collect();
    draws.iter().map(|draw| draw / draws.iter().sum::<f64>()).collect()
}

/// For each cell, the worth of its word: uniform from 0 to 1, or NaN for a blank.
pub(super) fn worths(words: &[Option<String>], random: &mut Random) -> Vec<f64> {
    let mut known = HashMap::new();
    let mut worth = |word| *known.entry(word).or_insert_with(|| random.random::<f64>());
    words.iter().map(|word| word.as_ref().map_or(f64::NAN, &mut worth)).collect()
}
