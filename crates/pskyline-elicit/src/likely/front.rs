//! The skyline rows, prepared for finding the best of them under many relations.

use std::cmp::Reverse;

use pskyline_algebra::Comparison;
use pskyline_constraints::{NegativeConstraint, NegativeSystem};
use pskyline_winnow::{Dataset, FixedBitSet, winnow};

use super::lanes::{Lanes, Scratch};
use super::tree::Tree;
use crate::Evidence;

/// Past these, preparing each row's constraints takes longer than it saves.
const MOST_PREPARED_ROWS: usize = 12_000;
const MOST_CONSTRAINTS: usize = 1_500_000;
/// Rows whose constraints are counted to estimate the total.
const PROBES: usize = 16;

pub(crate) struct Front {
    /// The row of the whole dataset at each position.
    pub(crate) rows: Vec<usize>,
    pub(crate) dataset: Dataset<'static>,
    pub(super) table_size: usize,
    threats: Option<Threats>,
}

/// Each row's own non-redundant constraints. It is among the best unless one is violated.
struct Threats {
    /// A word holds one constraint for each of 64 consecutive rows.
    lanes: Lanes,
    /// For each word, which 64.
    owners: Vec<usize>,
}

impl Front {
    pub(crate) fn new(whole: &Dataset<'_>, evidence: &Evidence) -> Self {
        let select = |rows: &[usize]| whole.select(rows.iter().copied()).expect("the rows exist");
        let mut rows: Vec<usize> = whole.skyline().ones().collect();
        let dataset = select(&rows);
        let systems_of = |positions: Vec<usize>| {
            NegativeSystem::favoring_each(&dataset, &positions).expect("the rows exist")
        };
        // Only likes make the sampler count best rows at each step.
        let worthwhile = evidence.marks().any(|mark| mark.liked().is_some())
            && rows.len() <= MOST_PREPARED_ROWS
            && {
                let probes =
                    systems_of((0..PROBES).map(|probe| probe * rows.len() / PROBES).collect());
                let probed: usize = probes.iter().map(NegativeSystem::len).sum();
                probed * rows.len() / PROBES <= MOST_CONSTRAINTS
            };
        if !worthwhile {
            return Self { rows, dataset, table_size: whole.row_count(), threats: None };
        }

        // Rows with like numbers of constraints share words, which wastes few lanes.
        let batches = (0..rows.len())
            .step_by(64)
            .map(|start| systems_of((start..rows.len()).take(64).collect()));
        let mut systems: Vec<_> = rows.iter().copied().zip(batches.flatten()).collect();
        systems.sort_by_key(|(_, system)| Reverse(system.len()));
        rows = systems.iter().map(|&(row, _)| row).collect();
        let words = systems
            .chunks(64)
            .enumerate()
            .flat_map(|(owner, tile)| (0..tile[0].1.len()).map(move |layer| (owner, tile, layer)));
        let lanes = words.clone().flat_map(|(_, tile, layer)| {
            (0..64).map(move |lane| tile.get(lane)?.1.constraints().get(layer).map(threat))
        });
        let threats = Threats {
            lanes: Lanes::new(whole.attributes(), lanes),
            owners: words.map(|(owner, ..)| owner).collect(),
        };
        Self { dataset: select(&rows), rows, table_size: whole.row_count(), threats: Some(threats) }
    }

    /// The positions of the best rows under `tree`.
    pub(super) fn best(&self, tree: &Tree, scratch: &mut Scratch) -> FixedBitSet {
        let Some(threats) = &self.threats else {
            return winnow(&self.dataset, &tree.to_expression()).expect("the attributes exist");
        };
        let beaten = threats.beaten(tree, scratch, self.rows.len());
        (0..self.rows.len()).filter(|at| beaten[at / 64] >> (at % 64) & 1 == 0).collect()
    }

    /// The number of best rows under `tree`.
    pub(super) fn count_best(&self, tree: &Tree, scratch: &mut Scratch) -> usize {
        let Some(threats) = &self.threats else { return self.best(tree, scratch).count_ones(..) };
        let beaten = threats.beaten(tree, scratch, self.rows.len());
        self.rows.len() - beaten.iter().map(|word| word.count_ones() as usize).sum::<usize>()
    }

    /// Roughly what finding `best` rows costs, in vector operations.
    pub(super) fn cost(&self, best: usize) -> usize {
        let per_attribute = self.rows.len() + 100 * best;
        let direct = 2 * per_attribute * self.dataset.attributes().len();
        self.threats.as_ref().map_or(direct, |threats| threats.lanes.cost())
    }

    pub(super) fn is_prepared(&self) -> bool {
        self.threats.is_some()
    }
}

impl Threats {
    fn beaten(&self, tree: &Tree, scratch: &mut Scratch, rows: usize) -> Vec<u64> {
        let mut beaten = vec![0; rows.div_ceil(64)];
        self.lanes.all_words(tree, scratch, |word, won| {
            self.owners.get(word).map(|&owner| beaten[owner] |= won).is_some()
        });
        beaten
    }
}

/// The comparison that `constraint` forbids to be won.
pub(super) fn threat(constraint: &NegativeConstraint) -> Comparison {
    Comparison::new(constraint.left(), constraint.right())
}
