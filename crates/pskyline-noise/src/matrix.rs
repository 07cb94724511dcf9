//! Small covariance matrices.

use std::ops::Index;

use crate::math::Few;

/// A square one.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    size: usize,
    cells: Few,
}

impl Matrix {
    pub(crate) fn symmetric(size: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zero(size);
        for i in 0..size {
            for j in 0..=i {
                let own = cell(i, j);
                (matrix.cells[i * size + j], matrix.cells[j * size + i]) = (own, own);
            }
        }
        matrix
    }

    pub(crate) fn of_rows(size: usize, row: impl Fn(usize) -> Few) -> Self {
        let mut cells = Few::new();
        (0..size).for_each(|i| cells.extend_from_slice(&row(i)));
        Self { size, cells }
    }

    /// Zero if there are none.
    pub(crate) fn mean(size: usize, all: impl ExactSizeIterator<Item = Self>) -> Self {
        let share = 1.0 / all.len() as f64;
        all.fold(Self::zero(size), |sum, own| sum.plus(share, &own))
    }

    fn zero(size: usize) -> Self {
        Self { size, cells: Few::from_elem(0.0, size * size) }
    }

    pub(crate) fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.size..][..self.size]
    }

    /// `self + factor * other`
    pub(crate) fn plus(&self, factor: f64, other: &Self) -> Self {
        Self::symmetric(self.size, |i, j| self[(i, j)] + factor * other[(i, j)])
    }

    /// The Cholesky factor. A direction without variance gets a column of zeros.
    pub(crate) fn root(&self) -> Self {
        let mut root = Self::zero(self.size);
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
    pub(crate) fn solve(&self, right: impl Iterator<Item = f64>) -> Few {
        let mut solved = Few::new();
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
