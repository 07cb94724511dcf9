//! The skyline of constraint bitmaps.
//!
//! Constraints are taken strongest first, in blocks, and each block sifts all that follow it.

use fearless_simd::{Level, dispatch};
use pskyline_algebra::{Attribute, AttributeSet};
use rayon::prelude::*;

use crate::index::{BLOCK, Index};
use crate::{Budget, NegativeConstraint};

/// How many non-redundant constraints a reduction of bounded effort looks for.
pub(crate) const THOROUGH_UP_TO: usize = 1 << 15;

/// Constraints that one thread filters at a time.
const SHARE: usize = 1 << 12;

/// The strongest few blocks imply most constraints. Screening with them first leaves few to sort.
const SCREEN_BLOCKS: usize = 2;

/// Reduces constraints as they arrive, with bounded effort. Once the budget is spent, each step
/// gives `None`.
pub(crate) struct Reducer<'a> {
    budget: &'a Budget,
    attributes: AttributeSet,
    kept: Vec<NegativeConstraint>,
    screen: Vec<Index>,
    pending: Vec<NegativeConstraint>,
}

impl<'a> Reducer<'a> {
    pub(crate) fn new(attributes: AttributeSet, budget: &'a Budget) -> Self {
        Self { budget, attributes, kept: Vec::new(), screen: Vec::new(), pending: Vec::new() }
    }

    pub(crate) fn add(&mut self, mut batch: Vec<NegativeConstraint>) -> Option<()> {
        // Waiting until the kept ones are outnumbered keeps the total cost near one reduction.
        if self.pending.len() > 4 * self.kept.len() + BLOCK {
            self.absorb_pending()?;
            self.screen = screen(self.attributes, &self.kept);
        }
        self.screen.iter().for_each(|index| index.drop_implied(&mut batch));
        self.pending.append(&mut batch);
        self.budget.check()
    }

    pub(crate) fn finish(mut self) -> Option<Vec<NegativeConstraint>> {
        self.absorb_pending().map(|()| self.kept)
    }

    fn absorb_pending(&mut self) -> Option<()> {
        self.pending.append(&mut self.kept);
        self.kept = reduce(self.attributes, &self.pending, THOROUGH_UP_TO, self.budget)?;
        self.pending.clear();
        Some(())
    }
}

fn screen(attributes: AttributeSet, reduced: &[NegativeConstraint]) -> Vec<Index> {
    reduced.chunks(BLOCK).take(SCREEN_BLOCKS).map(|block| Index::new(attributes, block)).collect()
}

/// Drops constraints that others imply, until `effort` non-redundant ones are found. Those that
/// are left unexamined follow them.
pub(crate) fn reduce(
    attributes: AttributeSet,
    constraints: &[NegativeConstraint],
    effort: usize,
    budget: &Budget,
) -> Option<Vec<NegativeConstraint>> {
    budget.check()?;
    if constraints.len() < 8 * SHARE {
        return sift(attributes, constraints, effort, budget);
    }
    let mut probes: Vec<_> =
        constraints.iter().step_by(BLOCK / 2).map(|&each| weakness(each)).collect();
    // About the strongest eight blocks.
    let (_, &mut threshold, _) = probes.select_nth_unstable(16);
    let strongest = filtered(constraints, |share| {
        dispatch!(Level::new(), _ => share.retain(|&each| weakness(each) < threshold));
    });
    let mut strongest = sift(attributes, &strongest, effort, budget)?;
    let screen = screen(attributes, &strongest);
    strongest.extend(filtered(constraints, |share| {
        screen.iter().for_each(|index| index.drop_implied(share))
    }));
    budget.check()?;
    sift(attributes, &strongest, effort, budget)
}

/// What `filter` leaves of each share of `constraints`.
fn filtered(
    constraints: &[NegativeConstraint],
    filter: impl Fn(&mut Vec<NegativeConstraint>) + Sync,
) -> Vec<NegativeConstraint> {
    let shares = constraints.par_chunks(SHARE).map_init(Vec::new, |buffer, share| {
        share.clone_into(buffer);
        filter(buffer);
        buffer.clone()
    });
    shares.collect::<Vec<_>>().concat()
}

fn sift(
    attributes: AttributeSet,
    constraints: &[NegativeConstraint],
    effort: usize,
    budget: &Budget,
) -> Option<Vec<NegativeConstraint>> {
    if constraints.iter().any(|constraint| constraint.never_holds()) {
        return Some(vec![NegativeConstraint::new(attributes, AttributeSet::EMPTY)]);
    }
    let mut waiting: Vec<Vec<_>> =
        strongest_first(constraints).chunks(SHARE).map(Vec::from).collect();
    let mut kept = Vec::new();
    while kept.len() < effort && !waiting.is_empty() {
        budget.check()?;
        let mut block = Vec::with_capacity(BLOCK);
        for share in &mut waiting {
            block.extend(share.drain(..share.len().min(BLOCK - block.len())));
        }
        let index = Index::new(attributes, &block);
        kept.extend(
            index.unimplied_members(&block).into_iter().filter(|each| !each.always_holds()),
        );
        waiting.par_iter_mut().for_each(|share| index.drop_implied(share));
        waiting.retain(|share| !share.is_empty());
    }
    kept.sort_by_cached_key(|&constraint| (weakness(constraint), constraint));
    kept.extend(waiting.into_iter().flatten());
    Some(kept)
}

/// Smaller for a constraint than for any other that it implies.
#[inline(always)]
fn weakness(constraint: NegativeConstraint) -> usize {
    Attribute::LIMIT + constraint.right().len() - constraint.left().len()
}

fn strongest_first(constraints: &[NegativeConstraint]) -> Vec<NegativeConstraint> {
    let weaknesses: Vec<u8> = dispatch!(Level::new(), _ => {
        let mut weaknesses = vec![0; constraints.len()];
        for (slot, &constraint) in weaknesses.iter_mut().zip(constraints) {
            *slot = weakness(constraint) as u8;
        }
        weaknesses
    });
    let mut starts = [0_usize; 2 * Attribute::LIMIT + 1];
    weaknesses.iter().for_each(|&weakness| starts[usize::from(weakness)] += 1);
    pskyline_winnow::counts_to_starts(&mut starts);
    let mut sorted = vec![NegativeConstraint::default(); constraints.len()];
    for (&constraint, weakness) in constraints.iter().zip(weaknesses) {
        let start = &mut starts[usize::from(weakness)];
        sorted[*start] = constraint;
        *start += 1;
    }
    sorted
}
