//! Small covariance matrices.

use std::ops::Index;

/// Symmetric, or the lower triangle of a Cholesky factor.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    size: usize,
    cells: Vec<f64>,
}

impl Matrix {
    pub(crate) fn from_fn(size: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        Self { size, cells: (0..size * size).map(|at| cell(at / size, at % size)).collect() }
    }

    pub(crate) fn cells(&self) -> &[f64] {
        &self.cells
    }

    /// `self + factor * other`
    pub(crate) fn plus(&self, factor: f64, other: &Self) -> Self {
        Self::from_fn(self.size, |i, j| self[(i, j)] + factor * other[(i, j)])
    }

    /// The Cholesky factor. A direction without variance gets a column of zeros.
    pub(crate) fn root(&self) -> Self {
        let mut root = Self { size: self.size, cells: vec![0.0; self.cells.len()] };
        for i in 0..self.size {
            for j in 0..=i {
                let rest = self[(i, j)] - (0..j).map(|k| root[(i, k)] * root[(j, k)]).sum::<f64>();
                root.cells[i * self.size + j] = match i == j {
                    true if rest > 1e-12 * self[(i, i)] => rest.sqrt(),
                    false if root[(j, j)] > 0.0 => rest / root[(j, j)],
                    _ => 0.0,
                };
            }
        }
        root
    }

    pub(crate) fn is_positive_definite(&self) -> bool {
        let root = self.root();
        (0..self.size).all(|at| root[(at, at)] > 0.0)
    }

    /// For a [root](Self::root) L, the x with Lx = `right`.
    pub(crate) fn solve(&self, right: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut solved: Vec<f64> = Vec::with_capacity(self.size);
        for (i, value) in right.enumerate() {
            let rest = value - (0..i).map(|k| self[(i, k)] * solved[k]).sum::<f64>();
            solved.push(if self[(i, i)] > 0.0 { rest / self[(i, i)] } else { 0.0 });
        }
        solved
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.cells[row * self.size + column]
    }
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
