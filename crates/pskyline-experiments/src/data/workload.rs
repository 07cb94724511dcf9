//! The usual skyline benchmarks, after Börzsönyi, Kossmann and Stocker (2001).

use rand::prelude::*;

use crate::Random;

/// How the values of a row, each between 0 and 1, depend on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// Not at all.
    Independent,
    /// Rows lie near the diagonal.
    Correlated,
    /// Rows lie near a plane across the diagonal.
    AntiCorrelated,
}

impl Workload {
    /// `indep`, `corr` or `anti`.
    pub fn name(self) -> &'static str {
        ["indep", "corr", "anti"][self as usize]
    }

    /// Columns of values that have the precision of `f32`.
    pub fn generate(self, rows: usize, width: usize, random: &mut Random) -> Vec<Vec<f64>> {
        let mut columns = vec![Vec::with_capacity(rows); width];
        let mut row = vec![0.0; width];
        while columns[0].len() < rows {
            if self.draw(&mut row, random) {
                columns
                    .iter_mut()
                    .zip(&row)
                    .for_each(|(column, &value)| column.push(f64::from(value as f32)));
            }
        }
        columns
    }

    /// Starts from a point on the diagonal, and moves some of each value to its neighbour.
    /// Returns whether the row stayed in the unit cube.
    fn draw(self, row: &mut [f64], random: &mut Random) -> bool {
        let mut bell =
            |terms: usize| (0..terms).map(|_| random.random::<f64>()).sum::<f64>() / terms as f64;
        let (centre, terms) = match self {
            Self::Independent => {
                row.fill_with(|| bell(1));
                return true;
            }
            Self::Correlated => (bell(row.len()), 12),
            Self::AntiCorrelated => (0.25 + 0.5 * bell(12), 1),
        };
        row.fill(centre);
        for giver in 0..row.len() {
            let amount = (2.0 * bell(terms) - 1.0) * centre.min(1.0 - centre);
            row[giver] += amount;
            row[(giver + 1) % row.len()] -= amount;
        }
        row.iter().all(|value| (0.0..=1.0).contains(value))
    }
}
