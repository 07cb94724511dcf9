//! From a belief to one preference and a short list.

use std::sync::OnceLock;

use pskyline_algebra::Expression;
use pskyline_graph::PGraph;

use crate::belief::Belief;
use crate::jury::{Jury, List};
use crate::space::Space;
use crate::weigher::{balance, best_under, weigh};
use crate::{Role, Taper};

/// Rows are added to the list until it covers this share, while each adds at least so much.
const COVERED: f64 = 0.94;
const WORTH_A_ROW: f64 = 0.025;
const MOST_ADDED: usize = 9;
/// A weigher is content with a list if their favourite is among so many of its likeliest rows.
const FEW: usize = 4;

pub(crate) struct Summary {
    pub(crate) jury: Jury,
    pub(crate) chances: Vec<(u32, f64)>,
    pub(crate) priorities: Option<Expression>,
    pub(crate) roles: Vec<Role>,
    pub(crate) list: List,
    pub(crate) graphs: OnceLock<Vec<(PGraph, f64)>>,
}

impl Summary {
    pub(crate) fn new(space: &Space, belief: &Belief, jury: Jury) -> Self {
        let chances = jury.chances(space.candidates.len());
        let mut roles = directions(space, belief);
        let (priorities, best) = match jury.central_ranker().filter(|_| belief.ranks() > 0.5) {
            Some(juror) => {
                for (at, (role, view)) in
                    roles.iter_mut().zip(juror.person.views.iter()).enumerate()
                {
                    let axis = &space.axes[at];
                    role.direction = view.way.map(|way| axis.directions[usize::from(way)]);
                    role.certainty = way_chances(space, belief, at)[slot(view.way)];
                    role.width = view.way.and(axis.widths[usize::from(view.level)]);
                }
                (Some(juror.person.expression()), jury.lists[juror.list].positions.clone())
            }
            None => {
                weigh(space, &belief.weighers, &mut roles);
                (None, best_under(space, &roles, balance(&belief.weighers)))
            }
        };
        let list = covering(&jury, List::new(best), space.candidates.len());
        Self { jury, chances, priorities, roles, list, graphs: OnceLock::new() }
    }

    pub(crate) fn likeliest(&self, space: &Space) -> usize {
        space.candidates[self.by_chance()[0] as usize]
    }

    /// How content the person is expected to be with the list, from 0 to 1. A ranker wants all
    /// their best rows, and a weigher their favourite among the first few.
    pub(crate) fn contentment(&self) -> f64 {
        let first = List::new(self.by_chance().into_iter().take(FEW).collect());
        let Jury { rankers, weighers, lists, .. } = &self.jury;
        let rankers = rankers
            .iter()
            .map(|each| each.share * f64::from(lists[each.list].f_measure(&self.list)));
        let weighers = weighers.iter().filter(|each| lists[each.list].common(&first) > 0);
        rankers.chain(weighers.map(|each| each.share)).sum()
    }

    fn by_chance(&self) -> Vec<u32> {
        let mut sorted = self.chances.clone();
        sorted.sort_by(|a, b| b.1.total_cmp(&a.1));
        sorted.into_iter().map(|(position, _)| position).collect()
    }
}

fn slot(way: Option<u8>) -> usize {
    way.map_or(2, usize::from)
}

/// The chances of the axis's two ways, and that it does not matter.
fn way_chances(space: &Space, belief: &Belief, axis: usize) -> [f64; 3] {
    if !space.axes[axis].is_open() {
        return [1.0, 0.0, 0.0];
    }
    let rankers = belief.each_ranker().map(|(person, share)| (person.views[axis].way, share));
    let weighers = belief.each_weigher().map(|(person, share)| (person.parts[axis].way, share));
    let mut chances = [0.0; 3];
    rankers.chain(weighers).for_each(|(way, share)| chances[slot(way)] += share);
    chances
}

/// Roles with the likeliest direction of each attribute. At least one matters.
fn directions(space: &Space, belief: &Belief) -> Vec<Role> {
    let chances: Vec<_> = (0..space.axes.len()).map(|at| way_chances(space, belief, at)).collect();
    let lead = |chances: &[f64; 3]| chances[0].max(chances[1]);
    let needed = chances.iter().map(lead).fold(0.0, f64::max).min(0.5);
    let role = |(axis, chances): (&crate::space::Axis, &[f64; 3])| {
        let way = (lead(chances) >= needed).then_some(u8::from(chances[1] > chances[0]));
        Role {
            direction: way.map(|way| axis.directions[usize::from(way)]),
            certainty: chances[slot(way)],
            width: None,
            weight: 0.0,
            taper: Taper::Straight,
            limit: None,
            ideal: None,
            range: axis.range,
        }
    };
    space.axes.iter().zip(&chances).map(role).collect()
}

/// Adds to `list`, one at a time, the row that serves most of those whom it does not serve yet.
fn covering(jury: &Jury, mut list: List, candidates: usize) -> List {
    for _ in 0..MOST_ADDED {
        let mut gains = vec![0.0; candidates];
        let mut uncovered = 0.0;
        for own in jury.lists.iter().filter(|own| own.common(&list) == 0) {
            own.positions.iter().for_each(|&position| gains[position as usize] += own.share);
            uncovered += own.share;
        }
        let best = gains.into_iter().enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1));
        match best.filter(|&(_, gain)| gain >= WORTH_A_ROW && uncovered > 1.0 - COVERED) {
            Some((position, _)) => {
                list = List::new([list.positions, vec![position as u32]].concat())
            }
            None => break,
        }
    }
    list
}
