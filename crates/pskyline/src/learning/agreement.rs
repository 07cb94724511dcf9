//! Where several people agree and differ, in words.

use std::collections::BTreeMap;

use pskyline_algebra::{Attribute, AttributeOrder, Criterion, Expression, Preference};
use pskyline_choice::Estimate;
use pskyline_graph::PGraph;

use super::listed;
use super::together::Voice;

/// A direction that was learned is told if it is this likely.
const LIKELY: f64 = 0.7;

/// What all want, what they want differently, and what matters most to each.
pub(super) fn compared(people: &[Voice<'_>]) -> Vec<String> {
    // For each term, each wish and who has it.
    let mut wishes: BTreeMap<String, BTreeMap<String, Vec<&str>>> = BTreeMap::new();
    let mut foremost: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for voice @ &Voice { name, finding, .. } in people {
        let (problem, roles) =
            (finding.problem(), finding.estimate().map_or(&[][..], Estimate::roles));
        let term =
            |each: Attribute| problem.preference().criteria()[each.index()].term().to_string();
        for (attribute, role) in problem.dataset().attributes().iter().zip(roles) {
            if let Some(criterion) =
                finding.directed(attribute).filter(|_| role.certainty() >= LIKELY)
            {
                let own = wishes.entry(term(attribute)).or_default();
                own.entry(wish(criterion)).or_default().push(name);
            }
        }
        if !voice.is_silent() {
            foremost.entry(listed(most_important(voice).into_iter())).or_default().push(name);
        }
    }

    let names = |all: &[&str]| listed(all.iter());
    let (mut shared, mut lines) = (Vec::new(), Vec::new());
    for (term, sides) in &wishes {
        let side = |(wish, who): (&String, &Vec<&str>)| format!("{wish} for {}", names(who));
        match sides.first_key_value() {
            Some((wish, who)) if sides.len() == 1 && who.len() == people.len() => {
                shared.push(format!("{term} {wish}"));
            }
            Some(only) if sides.len() == 1 => {
                lines.push(format!("In {term} only some have a clear wish: {}.", side(only)));
            }
            _ => {
                let sides: Vec<_> = sides.iter().map(side).collect();
                lines.insert(0, format!("They differ in {term}: {}.", sides.join("; ")));
            }
        }
    }
    let agreed = (!shared.is_empty()).then(|| format!("All want {}.", listed(shared.iter())));
    let most = foremost.iter().map(|(terms, who)| match who.len() == people.len() {
        true => format!("{terms} to all"),
        false => format!("{terms} to {}", names(who)),
    });
    let most =
        most.reduce(|a, b| format!("{a}; {b}")).map(|all| format!("What matters most: {all}."));
    let silent = Vec::from_iter(people.iter().filter(|own| own.is_silent()).map(|own| own.name));
    let silent = (!silent.is_empty()).then(|| {
        format!("There are no answers from {} yet, so those places are guesses.", names(&silent))
    });
    agreed.into_iter().chain(lines).chain(most).chain(silent).collect()
}

fn wish(criterion: &Criterion) -> String {
    match criterion.order() {
        AttributeOrder::Low => "low".into(),
        AttributeOrder::Around(target) => format!("near {target}"),
        AttributeOrder::Between(range) => format!("from {} to {}", range.low(), range.high()),
        AttributeOrder::Listed(words) => words[0].clone(),
        _ => "high".into(),
    }
}

/// The terms that nothing outranks, or the one with the greatest weight.
fn most_important(Voice { finding, arranged, .. }: &Voice<'_>) -> Vec<String> {
    let (given, roles) = (finding.problem().preference(), finding.estimate().map(Estimate::roles));
    let term = |of: &Preference, each: Attribute| of.criteria()[each.index()].term().to_string();
    let foremost = |of: &Preference, priorities: &Expression| {
        let graph = PGraph::from(priorities);
        let all = priorities.attributes().iter().filter(|&each| graph.parents(each).is_empty());
        all.map(|each| term(of, each)).collect()
    };
    let weights: Vec<(Attribute, f64)> =
        match (arranged, finding.estimate().and_then(Estimate::priorities)) {
            (Some((_, Some(sum))), _) => sum.parts().map(|part| (part.0, part.1)).collect(),
            (Some((own, None)), _) => {
                return foremost(own.preference(), own.preference().expression());
            }
            (None, Some(priorities)) => return foremost(given, priorities),
            (None, None) => {
                let all = finding.problem().dataset().attributes().iter();
                all.zip(roles.unwrap_or_default().iter().map(|role| role.weight())).collect()
            }
        };
    let heaviest = weights.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    heaviest.into_iter().map(|own| term(given, own.0)).collect()
}
