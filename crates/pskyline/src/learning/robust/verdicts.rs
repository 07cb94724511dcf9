//! The robust method's chances where the values are noisy too.

use std::collections::BTreeMap;

use pskyline_choice::Estimate;
use pskyline_winnow::Values;

use crate::noisy::Draws;
use crate::{Error, Problem};

/// So many values are drawn in all, in this range of draws.
const WORK: usize = 4_000_000;
const DRAWS: [usize; 2] = [64, 1000];
/// So many rows may be added to a list, until it covers this share, if each adds so much.
const ADDED: usize = 4;
const COVERED: f64 = 0.95;
const WORTH_A_ROW: f64 = 0.02;

/// The best rows of people whom the marks allow, each under true values of their own.
#[derive(Clone, Debug)]
pub(super) struct Verdicts(Vec<Vec<usize>>);

impl Verdicts {
    /// `None` if the values are exact.
    pub(super) fn new(problem: &Problem<'_>, estimate: &Estimate) -> Result<Option<Self>, Error> {
        let Some(draws) = Draws::of(problem)? else { return Ok(None) };
        let (rows, truth) = (&draws.rows, draws.truth());
        let count = (WORK / (rows.len() * problem.attributes.len())).clamp(DRAWS[0], DRAWS[1]);
        let offered: Vec<usize> =
            (0..rows.len()).filter(|&at| problem.in_scope(rows[at])).collect();
        let of_offered = |values: Values<'_>| {
            offered.iter().map(|&at| values.float(at).unwrap_or(f64::NAN)).collect()
        };
        let values = |index| {
            let all = draws.values(truth.draw(index))?.into_iter();
            Ok::<_, Error>(all.map(|values| values.map(of_offered)).collect())
        };
        let rows: Vec<usize> = offered.iter().map(|&at| rows[at]).collect();
        Ok(Some(Self(estimate.best_under(&rows, count, values)?)))
    }

    /// In ascending order.
    pub(super) fn chances(&self) -> Vec<(usize, f64)> {
        shares(self.0.iter(), self.0.len()).into_iter().collect()
    }

    pub(super) fn covers(&self, rows: &[usize]) -> f64 {
        1.0 - self.unserved(rows).count() as f64 / self.0.len() as f64
    }

    pub(super) fn expected_f(&self, rows: &[usize]) -> f64 {
        let f_measure = |own: &Vec<usize>| {
            let common = own.iter().filter(|row| rows.binary_search(row).is_ok()).count();
            2.0 * common as f64 / (own.len() + rows.len()) as f64
        };
        self.0.iter().map(f_measure).sum::<f64>() / self.0.len() as f64
    }

    /// Adds, one at a time, the row that serves most of those whom `rows` do not serve yet.
    pub(super) fn extend(&self, rows: &mut Vec<usize>) {
        for _ in 0..ADDED {
            let gains = shares(self.unserved(rows), self.0.len()).into_iter().rev();
            match gains.max_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((row, gain)) if gain >= WORTH_A_ROW && self.covers(rows) < COVERED => {
                    rows.push(row)
                }
                _ => break,
            }
        }
    }

    fn unserved(&self, rows: &[usize]) -> impl Iterator<Item = &Vec<usize>> {
        self.0.iter().filter(|own| !rows.iter().any(|row| own.binary_search(row).is_ok()))
    }
}

fn shares<'a>(lists: impl Iterator<Item = &'a Vec<usize>>, total: usize) -> BTreeMap<usize, f64> {
    let mut counts = BTreeMap::new();
    lists.flatten().for_each(|&row| *counts.entry(row).or_insert(0.0) += 1.0);
    counts.values_mut().for_each(|count| *count /= total as f64);
    counts
}
