//! People state limits too tightly, so a much better row just outside one is shown beside the list.

use pskyline::algebra::Condition;
use pskyline::{Error, Finding};

use crate::Spec;

/// A row is just outside a limit if it misses by this share of the limit at most, and by this share of
/// the column's range. The second is for years and the like, whose zero means nothing.
const NEAR: [f64; 2] = [0.1, 0.25];
/// It is shown if it is this likely to be clearly better than every row on the list.
const LIKELY: f64 = 0.5;

#[derive(Clone, Debug, PartialEq)]
pub struct NearMiss {
    pub row: usize,
    /// The one limit that it breaks, and the column that this is on.
    pub limit: String,
    pub column: String,
    pub chance: f64,
}

/// The likeliest, and of those the nearest. A flag's condition is taken for exact.
pub(super) fn find(spec: &Spec, finding: &Finding<'_>) -> Result<Option<NearMiss>, Error> {
    let (problem, mut found) = (finding.problem(), Vec::new());
    for text in spec.limits.iter().filter(|_| finding.estimate().is_some()) {
        let (Ok(limit), wider) = (text.parse::<Condition>(), spec.without(text)) else { continue };
        let Some(misses) = wider.misses(&limit, problem.source()) else { continue };
        // A limit may be what makes a column readable.
        let Ok(wider) = wider.bind(problem.source()) else { continue };
        let reach = (NEAR[0] * misses.cutoff.abs()).min(NEAR[1] * misses.range);
        let mut near = misses.rows;
        near.retain(|&(row, by)| by <= reach && wider.in_scope(row) && !problem.in_scope(row));
        if near.is_empty() {
            continue;
        }
        near.sort_by(|a, b| b.1.total_cmp(&a.1));
        let rows = Vec::from_iter(near.into_iter().map(|own| own.0));
        let column = limit.subject().columns().first().map_or(String::new(), |&own| own.into());
        let best =
            rows.iter().zip(finding.outdone_by(&wider, &rows)?).max_by(|a, b| a.1.total_cmp(&b.1));
        found.extend(best.map(|(&row, chance)| NearMiss {
            row,
            limit: text.clone(),
            column,
            chance,
        }));
    }
    Ok(found
        .into_iter()
        .filter(|own| own.chance >= LIKELY)
        .max_by(|a, b| a.chance.total_cmp(&b.chance)))
}
