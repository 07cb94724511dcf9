//! From a belief to one preference and a short list.

use rayon::prelude::*;

use crate::belief::Belief;
use crate::field::List;
use crate::jury::Jury;
use crate::kind::{Portrait, Sitter};
use crate::prior::Dialogue;

pub(crate) struct Summary {
    /// The jury that chose the list, and its chances, the likeliest first.
    pub(crate) choosers: Jury,
    pub(crate) likeliest: Vec<(u32, f64)>,
    /// The jury whose chances are told. It had no say in the list, so it does not flatter it.
    pub(crate) judges: Jury,
    pub(crate) portrait: Portrait,
    pub(crate) list: List,
}

impl Summary {
    pub(crate) fn new(belief: &Belief, [choosers, judges]: [Jury; 2]) -> Self {
        let (space, field) = (belief.space(), &belief.field);
        let kinds = belief.kinds().into_iter().zip(&choosers.benches);
        let ((kind, _), bench) =
            kinds.max_by(|a, b| a.0.1.total_cmp(&b.0.1)).expect("there are kinds");
        let lists = bench.lists.iter().map(|&list| &choosers.lists[list].0);
        let portrait = kind.portrait(&Sitter {
            leanings: (0..space.axes.len())
                .into_par_iter()
                .map(|axis| belief.leanings(axis))
                .collect(),
            jurors: bench.who.iter().copied().zip(lists).collect(),
        });
        let likeliest = choosers.chances(field.len());
        let is_spurned = |&at: &u32| {
            portrait.stand_outs.iter().any(|&(row, by)| by < 0.0 && row == field.row(at))
        };
        let best: Vec<u32> = portrait.best.iter().copied().filter(|at| !is_spurned(at)).collect();
        // A ranker wants many rows anyway, but a weigher's ties count as rows that were added.
        let most = space.prior.dialogue.added_rows
            + portrait.priorities.as_ref().map_or(1, |_| best.len());
        let list = covering(&choosers, best, most, field.len(), &space.prior.dialogue);
        Self { choosers, likeliest, judges, portrait, list }
    }

    /// How content the person is expected to be with the list, from 0 to 1. They want all their
    /// best rows, or if those are few, one of them among the first few.
    pub(crate) fn contentment(&self, few: usize) -> f64 {
        let first = List::new(self.likeliest.iter().take(few).map(|each| each.0).collect());
        self.judges.mean(|own| match self.portrait.priorities {
            Some(_) if own.positions.len() > 1 => own.f_measure(&self.list).into(),
            _ => f64::from(u8::from(own.common(&first) > 0)),
        })
    }
}

/// Adds to `rows`, one at a time, the row that serves most of those whom they do not serve yet.
fn covering(
    jury: &Jury,
    mut rows: Vec<u32>,
    most: usize,
    field: usize,
    dialogue: &Dialogue,
) -> List {
    while rows.len() < most {
        let (list, mut gains, mut uncovered) = (List::new(rows.clone()), vec![0.0; field], 0.0);
        for (own, share) in jury.lists.iter().filter(|(own, _)| own.common(&list) == 0) {
            own.positions.iter().for_each(|&position| gains[position as usize] += share);
            uncovered += share;
        }
        let best = gains.into_iter().enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1));
        let is_worth_it = |&(_, gain): &(usize, f64)| {
            rows.is_empty() || (gain >= dialogue.worth_a_row && uncovered > 1.0 - dialogue.covered)
        };
        let Some((position, _)) = best.filter(is_worth_it) else { break };
        rows.push(position as u32);
    }
    List::new(rows)
}
