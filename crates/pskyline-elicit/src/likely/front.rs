//! The skyline rows, prepared for finding the best of them under many relations.

use std::cmp::Reverse;

use pskyline_algebra::{AttributeSet, Comparison};
use pskyline_constraints::{Budget, NegativeConstraint, NegativeSystem};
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
    /// `None` if the budget runs out.
    pub(crate) fn new(whole: &Dataset<'_>, evidence: &Evidence, budget: &Budget) -> Option<Self> {
        budget.check()?;
        let plain = Self::of_rows(whole, whole.skyline().ones().collect(), None);
        // Only likes make the sampler count best rows at each step.
        let has_likes = evidence.marks().any(|mark| mark.liked().is_some());
        if !has_likes || !plain.is_worth_preparing(budget)? {
            return Some(plain);
        }
        let mut systems = Vec::new();
        for tile in Vec::from_iter(0..plain.rows.len()).chunks(64) {
            systems.extend(plain.systems_of(tile, budget)?);
        }
        // Rows with like numbers of constraints share words, which wastes few lanes.
        let mut by_length: Vec<_> = plain.rows.into_iter().zip(systems).collect();
        by_length.sort_by_key(|(_, system)| Reverse(system.len()));
        let (rows, systems): (Vec<_>, Vec<_>) = by_length.into_iter().unzip();
        Some(Self::of_rows(whole, rows, Some(Threats::new(whole.attributes(), &systems))))
    }

    fn of_rows(whole: &Dataset<'_>, rows: Vec<usize>, threats: Option<Threats>) -> Self {
        let dataset = whole.select(rows.iter().copied()).expect("the rows exist");
        Self { rows, dataset, table_size: whole.row_count(), threats }
    }

    /// Whether all rows' constraints are few enough, judging by those of some.
    fn is_worth_preparing(&self, budget: &Budget) -> Option<bool> {
        let count = self.rows.len();
        if count > MOST_PREPARED_ROWS {
            return Some(false);
        }
        let probes: Vec<usize> = (0..PROBES).map(|probe| probe * count / PROBES).collect();
        let probed: usize = self.systems_of(&probes, budget)?.iter().map(NegativeSystem::len).sum();
        Some(probed * count / PROBES <= MOST_CONSTRAINTS)
    }

    /// What keeps the row at each of `positions` among the best.
    fn systems_of(&self, positions: &[usize], budget: &Budget) -> Option<Vec<NegativeSystem>> {
        NegativeSystem::favoring_each_within(&self.dataset, positions, budget)
            .expect("the rows exist")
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
    /// From each row's system, the longest first. A tile of 64 rows gets a word for its rows' first
    /// constraints, one for their second, and so on.
    fn new(attributes: AttributeSet, systems: &[NegativeSystem]) -> Self {
        let tiles = systems.chunks(64).enumerate();
        let words = tiles
            .flat_map(|(owner, tile)| (0..tile[0].len()).map(move |layer| (owner, tile, layer)));
        let lanes = words.clone().flat_map(|(_, tile, layer)| {
            (0..64).map(move |lane| tile.get(lane)?.constraints().get(layer).map(threat))
        });
        Self {
            lanes: Lanes::new(attributes, lanes),
            owners: words.map(|(owner, ..)| owner).collect(),
        }
    }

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
