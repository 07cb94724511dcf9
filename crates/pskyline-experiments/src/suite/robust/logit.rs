//! The baseline for learning from others: a hierarchical Bayes multinomial logit, as in K. Train,
//! *Discrete Choice Methods with Simulation*, chapter 12. Tastes are normal, with a full covariance.

use std::collections::BTreeSet;

use pskyline::Mark;
use pskyline::elicit::Question;
use rand::prelude::*;

use super::people::choices;
use crate::Random;
use crate::data::Respondent;
use crate::simulate::normal;

type Matrix = Vec<Vec<f64>>;

/// So many tastes are drawn from the population in each sweep that is kept.
const DRAWS_OF_A_SWEEP: usize = 10;

pub(super) struct Logit {
    /// For each row, its standardised numbers and a dummy for each word but one.
    rows: Matrix,
    /// Those of new people.
    tastes: Matrix,
}

impl Logit {
    /// Gibbs sampling, with a flat prior on the mean and an inverse Wishart one on the covariance.
    pub(super) fn fit(
        table: &Respondent,
        others: &[Vec<Mark>],
        sweeps: usize,
        random: &mut Random,
    ) -> Self {
        let mut logit = Self { rows: design(table), tastes: Vec::new() };
        let (size, count) = (logit.rows[0].len(), others.len() as f64);
        let (mut tastes, mut stride) = (vec![vec![0.0; size]; others.len()], 0.5);
        let mut fits: Vec<f64> = others.iter().map(|own| logit.fit_of(&tastes[0], own)).collect();
        let mut root = square(size, |i, j| f64::from(u8::from(i == j)));
        for sweep in 0..sweeps {
            let average = Vec::from_iter(
                (0..size).map(|at| tastes.iter().map(|own| own[at]).sum::<f64>() / count),
            );
            let mean = around(&average, &root, 1.0 / count.sqrt(), random);
            root = covariance_root(&tastes, &mean, random);

            let distance = |taste: &[f64]| {
                let scores = solve(&root, taste.iter().zip(&mean).map(|(own, mean)| own - mean));
                dot(&scores, &scores) / 2.0
            };
            let mut accepted = 0.0;
            for ((taste, fit), tasks) in tastes.iter_mut().zip(&mut fits).zip(others) {
                let next = around(taste, &root, stride, random);
                let next_fit = logit.fit_of(&next, tasks);
                if libm::log(random.random()) < next_fit - *fit + distance(taste) - distance(&next)
                {
                    (*taste, *fit, accepted) = (next, next_fit, accepted + 1.0);
                }
            }
            if sweep < sweeps / 2 {
                stride *= if accepted > 0.3 * count { 1.02 } else { 0.98 };
            } else {
                logit
                    .tastes
                    .extend((0..DRAWS_OF_A_SWEEP).map(|_| around(&mean, &root, 1.0, random)));
            }
        }
        logit
    }

    /// For a new person who did the `given` tasks, the chance of taking the first row of each question.
    pub(super) fn predict(&self, given: &[Mark], asked: &[Question]) -> Vec<f64> {
        let fits: Vec<f64> = self.tastes.iter().map(|taste| self.fit_of(taste, given)).collect();
        let best = fits.iter().copied().fold(f64::MIN, f64::max);
        let weights: Vec<f64> = fits.iter().map(|fit| libm::exp(fit - best)).collect();
        let chance = |question: &Question| {
            let each = self.tastes.iter().zip(&weights).filter(|own| *own.1 > 1e-6);
            let each = each.map(|(taste, weight)| weight * self.takes_first(taste, question));
            each.sum::<f64>() / weights.iter().sum::<f64>()
        };
        asked.iter().map(chance).collect()
    }

    /// The log-likelihood. A task in which nothing was chosen says nothing.
    fn fit_of(&self, taste: &[f64], tasks: &[Mark]) -> f64 {
        choices(tasks).iter().map(|own| libm::log(self.takes_first(taste, own))).sum()
    }

    fn takes_first(&self, taste: &[f64], question: &Question) -> f64 {
        let utility = |row: usize| dot(taste, &self.rows[row]);
        let first = utility(question.rows().0);
        1.0 / (1.0
            + question.choices()[1..]
                .iter()
                .map(|&row| libm::exp(utility(row) - first))
                .sum::<f64>())
    }
}

fn design(table: &Respondent) -> Matrix {
    let mut columns: Matrix = Vec::new();
    for own in &table.columns {
        let mean = own.iter().sum::<f64>() / own.len() as f64;
        let variance =
            own.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / own.len() as f64;
        columns.push(own.iter().map(|value| (value - mean) / variance.sqrt()).collect());
    }
    for cells in &table.words {
        for word in BTreeSet::from_iter(cells).into_iter().skip(1) {
            columns.push(cells.iter().map(|cell| f64::from(u8::from(cell == word))).collect());
        }
    }
    (0..columns[0].len()).map(|row| columns.iter().map(|column| column[row]).collect()).collect()
}

/// A Cholesky factor of a draw from the inverse Wishart distribution.
fn covariance_root(tastes: &Matrix, mean: &[f64], random: &mut Random) -> Matrix {
    let size = mean.len();
    let scatter = cholesky(&square(size, |i, j| {
        let products = tastes.iter().map(|own| (own[i] - mean[i]) * (own[j] - mean[j]));
        products.sum::<f64>() + if i == j { size as f64 } else { 0.0 }
    }));
    let draws: Matrix =
        (0..size).map(|_| (0..size + tastes.len()).map(|_| normal(random)).collect()).collect();
    let wishart = cholesky(&square(size, |i, j| dot(&draws[i], &draws[j])));
    let parts: Matrix = scatter.iter().map(|row| solve(&wishart, row.iter().copied())).collect();
    cholesky(&square(size, |i, j| dot(&parts[i], &parts[j])))
}

fn around(centre: &[f64], root: &Matrix, scale: f64, random: &mut Random) -> Vec<f64> {
    let scores: Vec<f64> = centre.iter().map(|_| normal(random)).collect();
    centre.iter().zip(root).map(|(centre, row)| centre + scale * dot(row, &scores)).collect()
}

fn square(size: usize, cell: impl Fn(usize, usize) -> f64) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| cell(i, j)).collect()).collect()
}

/// Each row is as long as the lower triangle is there.
fn cholesky(matrix: &Matrix) -> Matrix {
    let mut root = Matrix::new();
    for (at, row) in matrix.iter().enumerate() {
        let mut own = solve(&root, row.iter().copied());
        own.push((row[at] - dot(&own, &own)).sqrt());
        root.push(own);
    }
    root
}

fn solve(root: &Matrix, right: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut solved = Vec::new();
    for (row, value) in root.iter().zip(right) {
        solved.push((value - dot(row, &solved)) / row[solved.len()]);
    }
    solved
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
