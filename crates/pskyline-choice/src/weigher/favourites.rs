//! The rows with the greatest utility, exactly.

use pskyline_winnow::FixedBitSet;

use super::appeal::{Appeal, Identity, Marked};
use super::sheet::{LANES, Sheet};
use super::utility::Utility;
use crate::field::Field;
use crate::math::vectorised;
use crate::space::Seen;

/// So many blocks of rows serve everyone while they are in the cache.
const BATCH: usize = 32;

/// The field, with the marked rows and their twins set apart from the strangers.
pub(super) struct Search<'a> {
    keys: &'a [u64],
    candidates: &'a Sheet,
    known: Vec<(u32, Identity)>,
    known_sheet: Sheet,
    is_known: FixedBitSet,
}

/// The rows so far that are within `margin` of the greatest utility.
struct Best {
    margin: f32,
    least: f32,
    rows: Vec<(u32, f32)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(field: &'a Field, candidates: &'a Sheet, marked: &Marked) -> Self {
        let space = &field.space;
        let mut keys: Vec<u64> = marked.rows.iter().map(|&row| space.key(row)).collect();
        keys.sort_unstable();
        let twins = (0..).zip(&space.keys).filter(|(_, key)| keys.binary_search(key).is_ok());
        let positions = twins.map(|(at, _)| at).chain(space.keys.len() as u32..field.len() as u32);
        let identity = |row: usize| marked.identity(row, space.key(row));
        let known: Vec<_> = positions.map(|at| (at, identity(field.row(at)))).collect();
        let rows: Vec<_> = known.iter().map(|&(at, _)| Seen::listed(field.row(at))).collect();
        let is_known = known.iter().map(|&(at, _)| at as usize).collect();
        Self {
            keys: &space.keys,
            candidates,
            known_sheet: Sheet::new(&space.axes, &rows),
            known,
            is_known,
        }
    }

    /// For each of `people`, the positions of their favourites, in ascending order.
    pub(super) fn favourites(&self, people: &[(&Utility, Option<&Appeal>)]) -> Vec<Vec<u32>> {
        let mut found: Vec<Best> = people.iter().map(|&person| self.among_known(person)).collect();
        for start in (0..self.candidates.blocks().len()).step_by(BATCH) {
            for (&person, best) in people.iter().zip(&mut found) {
                vectorised(
                    #[inline(always)]
                    || self.among_strangers(person, start, best),
                );
            }
        }
        found.into_iter().map(Best::positions).collect()
    }

    /// Without any appeal, only a candidate can be best.
    fn among_known(&self, (utility, appeal): (&Utility, Option<&Appeal>)) -> Best {
        let margin = appeal.map_or(0.0, Appeal::margin);
        let mut best = Best { margin, least: f32::MIN, rows: Vec::new() };
        let utilities = self.known_sheet.blocks().flat_map(|block| utility.of(block));
        for (&(position, identity), utility) in self.known.iter().zip(utilities) {
            if appeal.is_some() || (position as usize) < self.keys.len() {
                best.offer(position, utility + appeal.map_or(0.0, |own| own.of(identity)));
            }
        }
        best
    }

    #[inline(always)]
    fn among_strangers(
        &self,
        (utility, appeal): (&Utility, Option<&Appeal>),
        start: usize,
        best: &mut Best,
    ) {
        let reach = appeal.map_or(0.0, Appeal::reach);
        for (index, block) in self.candidates.blocks().enumerate().skip(start).take(BATCH) {
            let utilities = utility.of(block);
            if !utilities.iter().fold(false, |any, own| any | (own + reach >= best.least)) {
                continue;
            }
            for (position, own) in (index * LANES..self.keys.len()).zip(utilities) {
                if own + reach >= best.least && !self.is_known[position] {
                    let stranger = Identity { key: self.keys[position], slot: None };
                    best.offer(position as u32, own + appeal.map_or(0.0, |all| all.of(stranger)));
                }
            }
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

    fn positions(self) -> Vec<u32> {
        let mut positions: Vec<u32> = self.rows.into_iter().map(|(position, _)| position).collect();
        positions.sort_unstable();
        positions
    }
}
