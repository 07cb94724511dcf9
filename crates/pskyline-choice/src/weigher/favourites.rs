//! The rows with the greatest utility, exactly, by branch and bound.

use pskyline_winnow::FixedBitSet;

use super::appeal::{Appeal, Identity, Marked};
use super::design::Design;
use super::tree::Tree;
use super::utility::Utility;
use crate::contenders::Contenders;
use crate::math::LANES;
use crate::space::Seen;

/// The contenders, with the marked rows and their twins set apart from the rest.
pub(super) struct Search<'a> {
    keys: &'a [u64],
    candidates: &'a Tree,
    known: Vec<(u32, Identity)>,
    known_design: Design,
    is_known: FixedBitSet,
}

/// The rows so far that are within `margin` of the greatest utility.
struct Best {
    margin: f32,
    least: f32,
    rows: Vec<(u32, f32)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(contenders: &'a Contenders, candidates: &'a Tree, marked: &Marked) -> Self {
        let space = &contenders.space;
        let mut keys: Vec<u64> = marked.rows.iter().map(|&row| space.key(row)).collect();
        keys.sort_unstable();
        let twins = (0..).zip(&space.keys).filter(|(_, key)| keys.binary_search(key).is_ok());
        let outsiders = space.keys.len() as u32..contenders.len() as u32;
        let positions = twins.map(|(at, _)| at).chain(outsiders);
        let identity = |row: usize| marked.identity(row, space.key(row));
        let known: Vec<_> = positions.map(|at| (at, identity(contenders.row(at)))).collect();
        let rows: Vec<_> = known.iter().map(|&(at, _)| Seen::listed(contenders.row(at))).collect();
        let is_known = known.iter().map(|&(at, _)| at as usize).collect();
        let known_design = Design::new(&space.axes, &rows);
        Self { keys: &space.keys, candidates, known_design, known, is_known }
    }

    /// The positions of the favourites, in ascending order.
    pub(super) fn favourites(&self, utility: &Utility, appeal: Option<&Appeal>) -> Vec<u32> {
        let margin = appeal.map_or(0.0, Appeal::margin);
        let mut best = Best { margin, least: f32::MIN, rows: Vec::new() };
        self.among_known(utility, appeal, &mut best);
        self.among_unmarked(utility, appeal, &mut best);
        let mut positions: Vec<u32> = best.rows.into_iter().map(|own| own.0).collect();
        positions.sort_unstable();
        positions
    }

    /// Without any appeal, only a candidate can be best.
    fn among_known(&self, utility: &Utility, appeal: Option<&Appeal>, best: &mut Best) {
        for (block, known) in self.known_design.blocks().zip(self.known.chunks(LANES)) {
            for (&(position, identity), own) in known.iter().zip(utility.of(block)) {
                if appeal.is_some() || (position as usize) < self.keys.len() {
                    best.offer(position, own + appeal.map_or(0.0, |all| all.of(identity)));
                }
            }
        }
    }

    /// Depth first, into the most promising box of each block first.
    fn among_unmarked(&self, utility: &Utility, appeal: Option<&Appeal>, best: &mut Best) {
        let Tree { positions, rows, boxes } = self.candidates;
        let reach = appeal.map_or(0.0, Appeal::reach);
        let mut waiting = vec![(f32::MAX, boxes.len(), 0)];
        while let Some((bound, height, index)) = waiting.pop() {
            if bound + reach < best.least {
                continue;
            }
            let Some(level) = height.checked_sub(1) else {
                let utilities = utility.of(rows.block(index));
                for (&position, own) in positions[index * LANES..].iter().zip(utilities) {
                    if own + reach >= best.least && !self.is_known[position as usize] {
                        let identity = Identity { key: self.keys[position as usize], slot: None };
                        best.offer(position, own + appeal.map_or(0.0, |all| all.of(identity)));
                    }
                }
                continue;
            };
            let bounds = utility.bound(boxes[level].each_ref().map(|own| own.block(index)));
            let below = level.checked_sub(1).map_or(rows, |lower| &boxes[lower][0]).blocks().len();
            let children = (index * LANES..below).zip(bounds);
            let promising = children.filter(|own| own.1 + reach >= best.least);
            let start = waiting.len();
            waiting.extend(promising.map(|(child, bound)| (bound, level, child)));
            waiting[start..].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
}

impl Best {
    fn offer(&mut self, position: u32, utility: f32) {
        if utility - self.margin > self.least {
            self.least = utility - self.margin;
            self.rows.retain(|&(_, own)| own >= self.least);
        }
        if utility >= self.least {
            self.rows.push((position, utility));
        }
    }
}
