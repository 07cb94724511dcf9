use pskyline::{Error, Finding, Preference, Problem, Request};

use super::{Basis, Extent, Heard, List, Outcome, best, near_miss};
use crate::Spec;
use crate::words::list;

/// The person's list: what is learned from their marks, unless an arrangement or groups take its
/// place. `request` is on the spec's attributes, and says how hard to try. What was `heard` before
/// saves learning again, if only the arrangement has changed since.
pub fn learn<'a>(
    request: &Request<'a>,
    spec: &Spec,
    heard: Option<&Heard>,
) -> Result<Outcome<'a>, Error> {
    let problem = request.shared_problem();
    let (heard, finding) = match heard.filter(|_| spec.is_arranged) {
        Some(heard) => (heard.clone(), None),
        None => {
            spec.asking(request.clone()).learn().map(|own| (heard_in(&own, spec), Some(own)))?
        }
    };
    let best_in_groups = |preference: &Preference| {
        let scope = problem.scope().by(&spec.by);
        let extent = Extent { top: request.rows_asked_for(), ..Extent::default() };
        best(Problem::new(problem.source(), preference, &scope)?, extent)
    };
    let arranged = spec.arranged().map(|own| own.preference(&problem, &heard.directed));
    let mut outcome = match (arranged.transpose()?.flatten(), &finding) {
        (Some((preference, sum)), _) => {
            let Outcome { problem, list, .. } = best_in_groups(&preference)?;
            Outcome { problem, list: List { basis: Basis::Hand, sum, ..list }, finding: None }
        }
        (None, None) => return learn(request, spec, None),
        (None, Some(finding)) => {
            let basis = if is_informed(finding) { Basis::Marks } else { Basis::Nothing };
            let mut outcome = match spec.by.is_empty() {
                true => Outcome { problem: problem.clone(), list: list_of(finding), finding: None },
                false => best_in_groups(finding.preference())?,
            };
            (outcome.list.basis, outcome.list.sum) = (basis, finding.sum().cloned());
            if basis == Basis::Marks && spec.by.is_empty() {
                outcome.list.near_miss = near_miss::find(spec, finding)?;
            }
            outcome
        }
    };
    outcome.list.notes = [heard.notes.clone(), notes(spec, &heard, outcome.list.basis)].concat();
    (outcome.list.heard, outcome.finding) = (heard, finding);
    Ok(outcome)
}

fn list_of(finding: &Finding<'_>) -> List {
    let list = List::new(Basis::Marks, finding.preference(), finding.rows().to_vec());
    List { chances: finding.chances(), covers: finding.covers(), ..list }
}

/// Whether it rests on anything that the person or others have said.
fn is_informed(finding: &Finding<'_>) -> bool {
    finding.counted().all_marks().next().is_some()
        || finding.estimate().is_some_and(|estimate| estimate.others().is_some())
}

fn heard_in(finding: &Finding<'_>, spec: &Spec) -> Heard {
    let (is_informed, open, bound) =
        (is_informed(finding), spec.open(), finding.problem().preference());
    let directed = bound.expression().attributes().iter().map(|each| match open.contains(each) {
        true => finding.directed(each).filter(|_| is_informed).cloned(),
        false => Some(bound.criteria()[each.index()].clone()),
    });
    Heard {
        question: finding.question(),
        is_settled: finding.is_settled(),
        stop: finding.estimate().and_then(|own| own.stop()),
        hints: finding.hints().to_vec(),
        counted: finding.counted().clone(),
        doubted: finding.doubted().to_vec(),
        directed: directed.collect(),
        skyline: (is_informed || open.is_empty()).then(|| finding.skyline()),
        notes: finding.notes().to_vec(),
    }
}

fn notes(spec: &Spec, heard: &Heard, basis: Basis) -> Vec<String> {
    let unknown = spec.attributes.iter().zip(&heard.directed).filter(|own| own.1.is_none());
    let unknown = list(unknown.map(|own| own.0.term().to_string()));
    let notes = [
        (spec.is_arranged && !unknown.is_empty()).then(|| {
            format!("your arrangement leaves out {unknown}, until you or your answers say which way is better")
        }),
        (basis == Basis::Marks && !spec.by.is_empty()).then(|| {
            "one preference is learned for all groups, so like rows that you would take from any".into()
        }),
    ];
    notes.into_iter().flatten().collect()
}
