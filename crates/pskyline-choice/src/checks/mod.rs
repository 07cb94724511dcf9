//! Checks that the sampler samples the model that is stated.

pub(crate) mod best_rows;
mod calibration;
mod exact;
mod invariance;

use std::sync::Arc;

use rand::prelude::*;

use crate::feature::Feature;
use crate::kind::{Kind, Leaning};
use crate::math::random_for;
use crate::prior::Prior;
use crate::ranker::Rankers;
use crate::space::Space;
use crate::weigher::Weighers;

const ROWS: usize = 24;

/// Named numbers that describe a person, of which those that the kind names itself.
trait Described: Kind {
    fn own_statistics(&self, person: &Self::Person) -> Vec<(String, f64)>;

    fn statistics(&self, person: &Self::Person) -> Vec<(String, f64)> {
        let leanings = (2..4).flat_map(|axis| Leaning::ALL.map(|leaning| (axis, leaning)));
        let leanings = leanings.map(|(axis, leaning)| {
            (format!("{leaning:?} in {axis}"), f64::from(self.leaning(person, axis) == leaning))
        });
        leanings.chain(self.own_statistics(person)).collect()
    }
}

impl Described for Rankers {
    fn own_statistics(&self, person: &Self::Person) -> Vec<(String, f64)> {
        person.statistics()
    }
}

impl Described for Weighers {
    fn own_statistics(&self, person: &Self::Person) -> Vec<(String, f64)> {
        self.statistics_of(person)
    }
}

/// A table with a column of each sort: low, high, open, and words.
fn space(prior: Prior) -> Arc<Space> {
    let random = &mut random_for(1, []);
    let mut column = || (0..ROWS).map(|_| random.random_range(1.0..100.0)).collect::<Vec<f64>>();
    let words = Feature::words((0..ROWS).map(|row| Some(["a", "b", "c", "d"][row % 4])));
    let features =
        [Feature::low(column()), Feature::high(column()), Feature::open(column()), words];
    Arc::new(Space::new(&features, &[], prior).unwrap())
}
