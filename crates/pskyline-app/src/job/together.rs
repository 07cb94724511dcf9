use std::collections::BTreeSet;
use std::sync::Arc;

use pskyline::algebra::{Attribute, Condition, Criterion};
use pskyline::internal::{Contest, Voice, groups_of};
use pskyline::table::find_column;
use pskyline::{Budget, Error, Missing, Problem, Request, Source, Together};

use super::clash::Clash;
use super::limits::{self, Demand};
use super::{Basis, List, Outcome, learn};
use crate::{Member, Spec};

/// So many rows are shown where none is within everyone's limits.
const CLOSEST: usize = 5;

#[derive(Clone, Debug)]
pub struct Joint {
    pub together: Together,
    /// Each one's, in the order of the names.
    pub limits: Vec<Vec<String>>,
    /// The limits that this table cannot be tested by, and that any row may break.
    pub unchecked: Vec<Demand>,
    /// The columns of anyone's groups. Each group has its own best compromise.
    pub groups: Vec<String>,
    /// If no row is within everyone's limits: some that cannot all be met, and those that each row breaks.
    pub clash: Option<(Vec<Demand>, Vec<Vec<Demand>>)>,
    /// Those that anyone's attributes, limits or groups read.
    pub columns: Vec<usize>,
}

/// The rows of the `shared` scope that suit the `members`, each of whom is learned alone.
pub fn together<'a>(
    source: &'a dyn Source,
    shared: &Spec,
    members: &[Member],
    top: Option<usize>,
    budget: &Budget,
) -> Result<Outcome<'a>, Error> {
    let first =
        members.first().ok_or_else(|| Error::Argument("there is nobody to decide for".into()))?;
    let groups = distinct(members.iter().flat_map(|own| &own.spec.by));
    let shared = Spec {
        attributes: attributes_of(members),
        per: distinct(
            first.spec.per.iter().chain(groups.iter().filter(|_| !first.spec.per.is_empty())),
        ),
        across: first.spec.across.clone(),
        ..shared.clone()
    };
    let hear = |member: &Member, with_limits| hear(source, &shared, member, with_limits, budget);
    let own = members.iter().map(|member| hear(member, true)).collect::<Result<Vec<_>, _>>()?;

    let (demands, mut picking, mut summaries) =
        (limits::demands(members, &shared), shared.clone(), Vec::new());
    for text in distinct(demands.iter().map(|own| &own.1)) {
        match limits::on_summary(&text, &shared, source)? {
            Some(within) => summaries.push(within),
            None => picking.limits.push(text),
        }
    }
    let mut problem = picking.bind(source)?;
    let suits = |row: usize, own: &Option<Outcome<'_>>| {
        own.as_ref().is_some_and(|own| own.problem.in_scope(own.problem.alternative(row)))
    };
    let mut rows =
        Vec::from_iter(problem.rows().filter(|&row| own.iter().all(|own| suits(row, own))));
    rows.retain(|&row| summaries.iter().all(|within| within[row]));
    let (mut clash, mut unlimited) = (None, Vec::new());
    if rows.is_empty() {
        // The closest rows are outside someone's limits, and must have a place for them too.
        problem = shared.bind(source)?;
        rows = problem.rows().collect();
        clash = Some(Clash::new(&problem, &shared, &demands)?);
        unlimited = members.iter().map(|member| hear(member, false)).collect::<Result<_, _>>()?;
    }

    let voice = |(who, member): (usize, &'_ Member)| {
        let heard = unlimited.get(who).unwrap_or(&own[who]).as_ref()?;
        Some((member.name.clone(), heard, own[who].as_ref().unwrap_or(heard)))
    };
    let heard: Option<Vec<_>> = members.iter().enumerate().map(voice).collect();
    let heard = heard.ok_or_else(|| Error::Argument("there is no row to choose from".into()))?;
    let voices = Vec::from_iter(heard.iter().map(|(name, heard, own)| voice_of(name, heard, own)));
    let contests = match &clash {
        Some(clash) => (clash.closest(top.unwrap_or(CLOSEST)).into_iter())
            .map(|(candidates, count)| Contest {
                rivals: rows.clone(),
                candidates,
                top: Some(count),
            })
            .collect(),
        None if groups.is_empty() => vec![Contest::among(rows.clone(), top)],
        None => (groups_of(source, &groups, &rows)?.into_iter())
            .map(|group| Contest::among(group, top.or(Some(1))))
            .collect(),
    };
    let together = Together::of(&voices, &contests, rows.len())?;

    let notes = BTreeSet::from_iter(members.iter().flat_map(|own| own.notes.iter().cloned()));
    let list = List::new(Basis::People, problem.preference(), together.rows().to_vec());
    let of_member =
        |who| demands.iter().filter(|own| own.0 == who).map(|own| own.1.clone()).collect();
    let joint = Joint {
        limits: (0..members.len()).map(of_member).collect(),
        unchecked: limits::unchecked(members),
        columns: columns_of(&problem, members, &groups),
        groups: if clash.is_some() { Vec::new() } else { groups },
        clash: clash
            .map(|own| (own.demands(), list.rows.iter().map(|&row| own.broken_by(row)).collect())),
        together,
    };
    let list = List { joint: Some(joint), notes: notes.into_iter().collect(), ..list };
    Ok(Outcome { problem: Arc::new(problem), list, finding: None })
}

/// The member's own list, unless no row is in their scope.
fn hear<'a>(
    source: &'a dyn Source,
    shared: &Spec,
    member: &Member,
    with_limits: bool,
    budget: &Budget,
) -> Result<Option<Outcome<'a>>, Error> {
    let own = member.spec.conditions().filter(|_| with_limits);
    let keeps_all = !with_limits && shared.missing == Missing::Worst;
    let spec = Spec {
        // As flags they call for no near miss.
        filters: distinct(shared.conditions().chain(own)),
        limits: Vec::new(),
        by: Vec::new(),
        per: shared.per.clone(),
        across: shared.across.clone(),
        within: shared.within.clone(),
        missing: if keeps_all { Missing::Worst } else { member.spec.missing },
        ..member.spec.clone()
    };
    let request = Request::on(spec.bind(source)?).budget(budget.clone());
    let request = request.memory(member.memory.clone().unwrap_or_default());
    (request.problem().row_count() > 0).then(|| learn(&request, &spec, None)).transpose()
}

/// Their places come from `heard`, and all else from their `own` list.
fn voice_of<'v>(name: &'v str, heard: &'v Outcome<'v>, own: &'v Outcome<'v>) -> Voice<'v> {
    let finding = heard.finding.as_ref().expect("nothing was heard before");
    Voice {
        name,
        finding,
        arranged: (heard.list.basis == Basis::Hand)
            .then_some((&heard.problem, heard.list.sum.as_ref())),
        preference: &own.list.preference,
        favourite: own.list.order().first().map(|&at| own.list.rows[at]),
    }
}

/// One for each term that anyone counts, to show the rows by.
fn attributes_of(members: &[Member]) -> Vec<Criterion> {
    let mut all: Vec<Criterion> = Vec::new();
    let summed = |own: &Criterion| own.term().summed_up(&|_| true);
    for criterion in members.iter().flat_map(|own| &own.spec.attributes) {
        let is_new = all.iter().all(|own| summed(own) != summed(criterion));
        all.extend((is_new && Attribute::new(all.len()).is_ok()).then(|| criterion.clone()));
    }
    all
}

fn columns_of(problem: &Problem<'_>, members: &[Member], groups: &[String]) -> Vec<usize> {
    let limits = members.iter().flat_map(|own| own.spec.conditions());
    let limits = Vec::from_iter(limits.filter_map(|text| text.parse::<Condition>().ok()));
    let limited =
        limits.iter().flat_map(Condition::alternatives).flat_map(|own| own.subject().columns());
    let names = limited.chain(groups.iter().map(String::as_str));
    let others = names.filter_map(|name| find_column(problem.source().column_names(), name).ok());
    BTreeSet::from_iter(problem.columns_in_use().into_iter().chain(others)).into_iter().collect()
}

/// In the order of their first mention.
pub(super) fn distinct<'t>(texts: impl Iterator<Item = &'t String>) -> Vec<String> {
    let mut seen = BTreeSet::new();
    texts.filter(|&text| seen.insert(text)).cloned().collect()
}
