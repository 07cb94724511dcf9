//! What each member's limits mean for a joint list.

use pskyline::algebra::{Condition, Relation, TermNode, Test};
use pskyline::{Error, FixedBitSet, Missing, Problem, Source};

use super::together::distinct;
use crate::spec::quoted;
use crate::{Member, Setting, Spec};

/// A person, by their place among the members, and the text of one of their limits.
pub type Demand = (usize, String);

/// Each that is in force. Dropping rows with a missing value is a limit too.
pub(super) fn demands(members: &[Member], shared: &Spec) -> Vec<Demand> {
    let mut all = Vec::new();
    for (who, Member { spec, .. }) in members.iter().enumerate() {
        let drops = spec.missing == Missing::Drop
            && shared.missing != Missing::Drop
            && shared.per.is_empty();
        let present =
            spec.attributes.iter().filter(|_| drops).map(|own| format!("{} != NA", own.term()));
        let texts = Vec::from_iter(spec.conditions().cloned().chain(present));
        all.extend(distinct(texts.iter()).into_iter().map(|text| (who, text)));
    }
    all
}

/// Those that the table cannot be tested by.
pub(super) fn unchecked(members: &[Member]) -> Vec<Demand> {
    let aside = members
        .iter()
        .enumerate()
        .flat_map(|(who, own)| own.spec.set_aside.iter().map(move |own| (who, &own.0)));
    let limit = |(who, setting): (usize, &Setting)| match setting {
        Setting::Limit(text) => Some((who, text.clone())),
        _ => None,
    };
    aside.filter_map(limit).collect()
}

/// Among repeats, a bound on a column that is summed up is meant of the summary: one small run does not
/// make a small model. This gives every run of the alternatives within such a `limit`.
pub(super) fn on_summary(
    limit: &str,
    shared: &Spec,
    source: &dyn Source,
) -> Result<Option<FixedBitSet>, Error> {
    let Some(limit) = limit.parse::<Condition>().ok().filter(|_| !shared.per.is_empty()) else {
        return Ok(None);
    };
    let (Test::Compare(relation, bound), Some(column)) =
        (limit.test(), limit.subject().as_column())
    else {
        return Ok(None);
    };
    let summed =
        Vec::from_iter(shared.attributes.iter().map(|own| own.term().summed_up(&|_| true)));
    let summary = summed.iter().find(|own| match own.node() {
        TermNode::Summary(_, inner) => {
            inner.as_column().is_some_and(|own| own.eq_ignore_ascii_case(column))
        }
        _ => false,
    });
    let is_a_bound = !matches!(relation, Relation::Equal | Relation::Unequal);
    let Some(summary) = summary.filter(|_| is_a_bound) else { return Ok(None) };
    let met = format!("true({summary} {relation} {})", quoted(bound)).parse()?;
    let problem = Problem::new(source, &met, &shared.scope()?.uncounted())?;
    let only = problem.dataset().attributes().iter().next();
    let is_within = |&row: &usize| {
        only.and_then(|own| problem.value(own, problem.alternative(row))) == Some(1.0)
    };
    Ok(Some((0..source.row_count()).filter(is_within).collect()))
}
