//! From a posterior to one preference and a short list.

use rayon::prelude::*;

use crate::contenders::List;
use crate::draws::Draws;
use crate::kind::{Marginals, PointEstimate};
use crate::posterior::Posterior;
use crate::prior::Dialogue;

pub(crate) struct Summary {
    /// The draws that chose the list, and their chances, the likeliest first.
    pub(crate) selection: Draws,
    pub(crate) likeliest: Vec<(u32, f64)>,
    /// The draws whose chances are told. They had no say in the list, so they do not flatter it.
    pub(crate) validation: Draws,
    pub(crate) point_estimate: PointEstimate,
    pub(crate) list: List,
}

impl Summary {
    pub(crate) fn new(posterior: &Posterior, [selection, validation]: [Draws; 2]) -> Self {
        let (space, contenders) = (posterior.space(), &posterior.contenders);
        let kinds = posterior.kinds().into_iter().zip(&selection.by_kind);
        let ((kind, _), drawn) =
            kinds.max_by(|a, b| a.0.1.total_cmp(&b.0.1)).expect("there are kinds");
        let lists = drawn.lists.iter().map(|&list| &selection.lists[list].0);
        let point_estimate = kind.point_estimate(&Marginals {
            leanings: (0..space.axes.len())
                .into_par_iter()
                .map(|axis| posterior.leanings(axis))
                .collect(),
            draws: drawn.who.iter().copied().zip(lists).collect(),
        });
        let likeliest = selection.chances(contenders.len());
        let dialogue = &space.prior.dialogue;
        // A ranker wants all their best rows. A weigher's summary may well miss their favourite.
        let is_likely =
            |at: &u32| likeliest.iter().any(|own| own.0 == *at && own.1 >= dialogue.worth_a_row);
        let spurned = point_estimate.stand_outs.iter().filter(|own| own.1 < 0.0);
        let spurned = Vec::from_iter(spurned.filter_map(|own| contenders.position(own.0)));
        let mut best = point_estimate.best.clone();
        best.retain(|at| {
            point_estimate.priorities.is_some() || (is_likely(at) && !spurned.contains(at))
        });
        let most =
            dialogue.added_rows + point_estimate.priorities.as_ref().map_or(1, |_| best.len());
        let list = covering(&selection, best, &spurned, most, contenders.len(), dialogue);
        Self { selection, likeliest, validation, point_estimate, list }
    }

    /// How content the person is expected to be with the list, from 0 to 1. They want all their
    /// best rows, or if those are few, one of them among the first few.
    pub(crate) fn contentment(&self, few: usize) -> f64 {
        let first = List::new(self.likeliest.iter().take(few).map(|each| each.0).collect());
        self.validation.mean(|own| match self.point_estimate.priorities {
            Some(_) if own.positions.len() > 1 => own.f_measure(&self.list).into(),
            _ => f64::from(u8::from(own.common(&first) > 0)),
        })
    }
}

/// Adds to `rows`, one at a time, the row that serves most of those whom they do not serve yet.
/// It passes over the `spurned`.
fn covering(
    draws: &Draws,
    mut rows: Vec<u32>,
    spurned: &[u32],
    most: usize,
    contenders: usize,
    dialogue: &Dialogue,
) -> List {
    while rows.len() < most {
        let (list, mut gains, mut uncovered) =
            (List::new(rows.clone()), vec![0.0; contenders], 0.0);
        for (own, share) in draws.lists.iter().filter(|(own, _)| own.common(&list) == 0) {
            own.positions.iter().for_each(|&position| gains[position as usize] += share);
            uncovered += share;
        }
        spurned.iter().for_each(|&position| gains[position as usize] = 0.0);
        let best = gains.into_iter().enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1));
        let is_worth_it = |&(_, gain): &(usize, f64)| {
            rows.is_empty() || (gain >= dialogue.worth_a_row && uncovered > 1.0 - dialogue.covered)
        };
        let Some((position, _)) = best.filter(is_worth_it) else { break };
        rows.push(position as u32);
    }
    List::new(rows)
}
