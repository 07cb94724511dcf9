//! Where no row is within everyone's limits: whose limits clash, and which rows come closest.

use pskyline::algebra::Condition;
use pskyline::{Error, FixedBitSet, Problem};

use super::limits::{Demand, on_summary};
use crate::{Setting, Spec};

/// What it counts to miss a limit on words, or by a blank. One on a number counts by its share.
const WHOLE_MISS: f64 = 1.0;

pub(super) struct Clash {
    limits: Vec<(Demand, FixedBitSet)>,
    /// Each row with the sum of its misses, the closest first.
    rows: Vec<(usize, f64)>,
}

impl Clash {
    /// `problem` has the rows of the `shared` spec, which has none of the `demands`.
    pub(super) fn new(
        problem: &Problem<'_>,
        shared: &Spec,
        demands: &[Demand],
    ) -> Result<Self, Error> {
        let (source, mut limits) = (problem.source(), Vec::new());
        let mut misses = vec![0.0; source.row_count()];
        for (who, text) in demands {
            let picked =
                || shared.clone().with(&Setting::Limit(text.clone())).rows_in_scope(source);
            let within = on_summary(text, shared, source)?.map_or_else(picked, Ok)?;
            let within: FixedBitSet = within.ones().map(|row| problem.alternative(row)).collect();
            let mut own = vec![WHOLE_MISS; misses.len()];
            let limit = text.parse::<Condition>().ok();
            if let Some(by) = limit.and_then(|limit| shared.misses(&limit, source)) {
                // The range is for years and the like, whose zero means nothing.
                let sizes = [by.cutoff.abs(), by.range].into_iter().filter(|&own| own > 0.0);
                let size = sizes.reduce(f64::min).unwrap_or(1.0);
                by.rows.into_iter().for_each(|(row, amount)| own[row] = amount / size);
            }
            problem.rows().filter(|&row| !within[row]).for_each(|row| misses[row] += own[row]);
            limits.push(((*who, text.clone()), within));
        }
        let mut rows = Vec::from_iter(problem.rows().map(|row| (row, misses[row])));
        rows.sort_by(|a, b| a.1.total_cmp(&b.1));
        Ok(Self { limits, rows })
    }

    /// Limits that no row meets together, none of which can be spared from that. There are none if the
    /// rows meet them all, but in different runs.
    pub(super) fn demands(&self) -> Vec<Demand> {
        let can_be_met = |limits: &[&(Demand, FixedBitSet)]| {
            self.rows.iter().any(|&(row, _)| limits.iter().all(|own| own.1[row]))
        };
        let mut needed = Vec::from_iter(&self.limits);
        if can_be_met(&needed) {
            return Vec::new();
        }
        for at in (0..needed.len()).rev() {
            let spared = needed.remove(at);
            if can_be_met(&needed) {
                needed.insert(at, spared);
            }
        }
        needed.into_iter().map(|own| own.0.clone()).collect()
    }

    /// Sets of equally close rows, the closest first, each with how many of it make `count` in all.
    pub(super) fn closest(&self, mut count: usize) -> Vec<(Vec<usize>, usize)> {
        let take = |equal: &[(usize, f64)]| {
            let taken = equal.len().min(count);
            count -= taken;
            (taken > 0).then(|| (equal.iter().map(|own| own.0).collect(), taken))
        };
        self.rows.chunk_by(|a, b| a.1 == b.1).map_while(take).collect()
    }

    pub(super) fn broken_by(&self, row: usize) -> Vec<Demand> {
        self.limits.iter().filter(|own| !own.1[row]).map(|own| own.0.clone()).collect()
    }
}
