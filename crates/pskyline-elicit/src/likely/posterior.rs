//! The sampled relations and what they agree on.

use pskyline_constraints::Budget;
use pskyline_graph::PGraph;
use pskyline_winnow::FixedBitSet;
use rayon::prelude::*;

use super::lanes::{Lanes, Scratch};
use super::target::Target;
use super::tree::Tree;
use super::{Confidence, Front, anneal};
use crate::{Candidates, Evidence, Learned, Mark};

pub(crate) struct Posterior {
    trees: Vec<Tree>,
    /// For each sample, the positions of its best rows in the front.
    lists: Vec<FixedBitSet>,
    /// The F-measure between the lists of each two samples.
    pub(crate) agreement: Vec<Vec<f32>>,
}

impl Posterior {
    /// Returns `None` if the budget runs out.
    pub(crate) fn sample(
        front: &Front,
        evidence: &Evidence,
        fitting: &Candidates,
        seed: u64,
        budget: &Budget,
    ) -> Option<Self> {
        let trees = anneal::sample(
            &Target::new(front, evidence, budget)?,
            &fitting.relations,
            seed,
            budget,
        )?;
        let list =
            |scratch: &mut Scratch, tree| (!budget.is_spent()).then(|| front.best(tree, scratch));
        let lists: Vec<FixedBitSet> =
            trees.par_iter().map_init(Scratch::new, list).collect::<Option<_>>()?;
        let sizes: Vec<usize> = lists.iter().map(|list| list.count_ones(..)).collect();
        let f_measure = |a: usize, b: usize| match sizes[a] + sizes[b] {
            0 => 1.0,
            total => (2 * lists[a].intersection_count(&lists[b])) as f32 / total as f32,
        };
        let row = |a| budget.check().map(|()| (0..lists.len()).map(|b| f_measure(a, b)).collect());
        let agreement = (0..lists.len()).into_par_iter().map(row).collect::<Option<_>>()?;
        Some(Self { trees, lists, agreement })
    }

    /// For each of the first `count` samples, the words of the lanes that it wins.
    pub(crate) fn verdicts(&self, lanes: &Lanes, count: usize) -> Vec<Vec<u64>> {
        let verdict = |scratch: &mut Scratch, tree| {
            let mut words = Vec::new();
            lanes.all_words(tree, scratch, |_, won| {
                words.push(won);
                true
            });
            words
        };
        self.trees.par_iter().take(count).map_init(Scratch::new, verdict).collect()
    }

    /// For each position of the front, the share of samples in which it is among the best.
    pub(crate) fn chances(&self, front: &Front) -> Vec<f64> {
        let mut counts = vec![0_u32; front.rows.len()];
        self.lists.iter().flat_map(FixedBitSet::ones).for_each(|position| counts[position] += 1);
        counts.into_iter().map(|count| f64::from(count) / self.lists.len() as f64).collect()
    }

    /// The sample whose list agrees best with all the others.
    pub(crate) fn summary(&self, front: &Front, dropped: Vec<Mark>) -> Learned {
        let totals =
            self.agreement.iter().map(|row| row.iter().map(|&f| f64::from(f)).sum::<f64>());
        let chosen = totals.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        let (chosen, total) = chosen.expect("there is a sample");
        let mut best = FixedBitSet::with_capacity(front.table_size);
        best.extend(self.lists[chosen].ones().map(|position| front.rows[position]));

        let samples: Vec<_> = self.trees.iter().map(|tree| tree.to_expression()).collect();
        let mut chances: Vec<_> = front.rows.iter().copied().zip(self.chances(front)).collect();
        chances.retain(|&(_, chance)| chance > 0.0);
        chances.sort_unstable_by_key(|&(row, _)| row);
        let confidence = Confidence {
            graphs: samples.iter().map(PGraph::from).collect(),
            chances,
            expected_f: total / samples.len() as f64,
            front: front.rows.clone(),
            lists: self.lists.clone(),
        };
        let expression = samples[chosen].clone();
        Learned {
            expression,
            best,
            dropped,
            trace: Vec::new(),
            confidence: Some(confidence),
            is_cut_short: false,
        }
    }
}
