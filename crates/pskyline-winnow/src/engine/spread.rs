//! Picks a few rows of one level that show someone what there is to choose from.
//!
//! It looks only at ranks within the level, so units make no difference. The order of the picks
//! does not depend on how many are wanted.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Engine;
use super::ranks::Ranker;
use crate::rows::Rows;

/// So many picks cost a pass over the level each. The rest cost one sort together.
const MOST_PASSES: usize = 64;
const BATCH: usize = 4096;

/// The pick that a row is most like.
#[derive(Clone, Copy)]
struct Nearest {
    distance: u64,
    pick: u32,
}

/// `count` of `rows`, which are ascending: an all-rounder, then each time the row that is
/// farthest from those taken.
pub(super) fn pick(engine: &Engine<'_>, rows: &[u32], count: usize) -> Vec<u32> {
    let ranker = Ranker::new(engine.part(Rows::Listed(rows)));
    let ranks: Vec<Vec<u32>> =
        engine.dimensions.par_iter().map(|each| ranker.ranks(each)).collect();
    let weakness = |&position: &usize| {
        let own = || ranks.iter().map(|ranks| u64::from(ranks[position]));
        (own().max(), own().sum::<u64>(), position)
    };
    let all_rounder = (0..rows.len()).into_par_iter().with_min_len(BATCH).min_by_key(weakness);

    let mut nearest = vec![Nearest { distance: u64::MAX, pick: 0 }; rows.len()];
    let mut picks = Vec::from_iter(all_rounder);
    while picks.len() < count {
        match add_last(&ranks, &picks, &mut nearest).filter(|_| picks.len() < MOST_PASSES) {
            Some(farthest) => picks.push(farthest),
            None => picks.extend(in_turns(&nearest, &picks).take(count - picks.len())),
        }
    }
    picks.into_iter().map(|position| rows[position]).collect()
}

/// Brings `nearest` up to date, and returns the farthest row unless each has an equal pick.
fn add_last(ranks: &[Vec<u32>], picks: &[usize], nearest: &mut [Nearest]) -> Option<usize> {
    let (last, pick) = (*picks.last()?, picks.len() as u32 - 1);
    let update = |(batch, nearest): (usize, &mut [Nearest])| {
        let mut distances = vec![0; nearest.len()];
        for ranks in ranks {
            for (distance, rank) in distances.iter_mut().zip(&ranks[batch * BATCH..]) {
                *distance += u64::from(rank.abs_diff(ranks[last]));
            }
        }
        let mut farthest = (0, Reverse(0));
        for ((position, own), distance) in (batch * BATCH..).zip(nearest).zip(distances) {
            if distance < own.distance {
                *own = Nearest { distance, pick };
            }
            if own.distance > farthest.0 {
                farthest = (own.distance, Reverse(position));
            }
        }
        farthest
    };
    let (distance, Reverse(position)) =
        nearest.par_chunks_mut(BATCH).enumerate().map(update).max()?;
    (distance > 0).then_some(position)
}

/// The other rows, from the surroundings of each pick in turn. Equals of a pick come last.
fn in_turns(nearest: &[Nearest], picks: &[usize]) -> impl Iterator<Item = usize> + use<> {
    let mut others: Vec<usize> = (0..nearest.len()).filter(|at| !picks.contains(at)).collect();
    others.sort_by_key(|&position| Reverse(nearest[position].distance));
    let mut turns = vec![0; picks.len()];
    let mut with_turn = |position: usize| {
        let Nearest { distance, pick } = nearest[position];
        turns[pick as usize] += 1;
        (distance == 0, turns[pick as usize], pick, position)
    };
    let mut order: Vec<_> = others.into_iter().map(&mut with_turn).collect();
    order.sort_unstable();
    order.into_iter().map(|(.., position)| position)
}
