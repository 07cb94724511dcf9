use std::sync::Arc;

use pskyline::{Chances, Depth, Error, Problem};

use super::{Basis, Extent, List, Outcome};

/// The best rows under the problem's preference.
pub fn best<'a>(
    problem: impl Into<Arc<Problem<'a>>>,
    extent: Extent,
) -> Result<Outcome<'a>, Error> {
    let problem = problem.into();
    let ranking = match (extent.top, extent.at_least) {
        (Some(rows), _) => problem.top(rows),
        (_, Some(rows)) => problem.at_least(rows),
        _ => problem.levels(extent.levels.unwrap_or(1)),
    }?;
    let depth = extent.top.map_or(Depth::Best, Depth::Top);
    let chances = if extent.as_measured { None } else { problem.chances(depth)? };
    let least = extent.min_chance.or(extent.top.is_none().then_some(Chances::WORTH_LISTING));
    let rows = match chances.as_ref().zip(least) {
        _ if extent.all => problem.rows().collect(),
        Some((_, 0.0)) => problem.rows().collect(),
        Some((chances, least)) => chances.beside(&ranking, least),
        None => ranking.rows().to_vec(),
    };
    let list = List {
        ranking: Some((ranking, extent)),
        chances: chances.as_ref().map(|all| all.rows().to_vec()),
        measure_next: chances.map_or(Vec::new(), |all| all.measure_next().to_vec()),
        ..List::new(Basis::Expression, problem.preference(), rows)
    };
    Ok(Outcome { problem, list, finding: None })
}

impl Outcome<'_> {
    /// On what a priority has left nothing to decide. This takes a few more queries.
    pub fn idle_note(&self) -> Option<String> {
        self.problem.idle_note(&self.list.ranking.as_ref()?.0)
    }
}
