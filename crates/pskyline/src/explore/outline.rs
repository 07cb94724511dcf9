//! A finding in the shape that the page draws.

use pskyline_algebra::{AttributeSet, Preference};
use pskyline_graph::PGraph;
use serde_json::{Value, json};

use super::choice::{Choice, Hand, Way};
use super::finding::{Finding, Inquiry};
use super::hand;
use crate::Error;
use crate::report::{Explanation, Plot, capital, chance};

/// The list is shown up to here, and beyond that in the table.
const LISTED: usize = 50;

pub(super) fn of(inquiry: &Inquiry<'_>, finding: &Finding) -> Result<Value, Error> {
    let Inquiry { case, attributes, choice, .. } = *inquiry;
    let (all, preference) = (case.problem.dataset.attributes(), &finding.preference);
    let chance_of = |row: usize| Some(finding.chances.as_ref()?.get(&row).copied().unwrap_or(0.0));
    let mut rows: Vec<usize> = finding.list.ones().collect();
    rows.sort_by(|&a, &b| chance_of(b).unwrap_or(0.0).total_cmp(&chance_of(a).unwrap_or(0.0)));
    let entry = |&row: &usize| {
        let values: Value = all.iter().map(|each| case.values_in([row], each).concat()).collect();
        let share = chance_of(row);
        json!({ "row": row, "name": capital(&case.names.row(row)), "chance": share.map(chance), "share": share, "values": values })
    };
    let (tiers, are_tiers_exact) = hand::tiers(attributes, preference);
    let weights = match &choice.hand {
        Some(Hand::Weights(weights)) => Some(weights.clone()),
        _ => hand::weights(attributes, preference),
    };
    let question =
        finding.question.map(|each| pair(case, each.rows(), attributes.open())).transpose()?;
    // Until the directions are known, no row is beaten.
    let front = finding.front.clone().unwrap_or_else(|| case.problem.rows().collect());
    let ways = finding
        .ways
        .iter()
        .zip(&choice.wishes)
        .map(|(way, wish)| *way == Way::Low && wish.way == Way::Open);
    Ok(json!({
        "basis": if choice.hand.is_some() { "hand" } else if finding.is_learned { "marks" } else { "nothing" },
        "inScope": case.problem.row_count(),
        "frontSize": finding.front.as_ref().map(|front| front.count_ones(..)),
        "listSize": rows.len(),
        "list": rows.iter().take(LISTED).map(entry).collect::<Value>(),
        "covers": finding.covers.map(chance),
        "names": all.iter().map(|each| case.problem.preference.name(each)).collect::<Value>(),
        "words": finding.words,
        "expression": preference.to_string(),
        "graph": graph(preference),
        "tiers": tiers,
        "areTiersExact": are_tiers_exact,
        "weights": weights,
        "question": question,
        "isSettled": finding.is_settled,
        "said": said(case, choice, finding)?,
        "notes": finding.notes,
        "plot": Plot::new(case, &finding.list, &front).turned(ways),
    }))
}

/// Two rows side by side. Neither is called better in the `open` attributes.
pub(super) fn pair(
    case: Explanation<'_>,
    rows: (usize, usize),
    open: AttributeSet,
) -> Result<Value, Error> {
    let comparison = case.problem.compare(rows.0, rows.1)?.comparison();
    let rows = <[usize; 2]>::from(rows);
    let line = |attribute| {
        let better = [comparison.better_in(), comparison.worse_in()]
            .iter()
            .position(|&side| (side - open).contains(attribute));
        json!({ "name": case.problem.preference.name(attribute), "values": case.values_in(rows, attribute), "better": better })
    };
    let lines: Value = case.problem.dataset.attributes().iter().map(line).collect();
    Ok(
        json!({ "rows": rows, "names": rows.map(|row| capital(&case.names.row(row))), "lines": lines }),
    )
}

fn graph(preference: &Preference) -> Value {
    let names: Vec<_> =
        preference.expression().attributes().iter().map(|each| preference.name(each)).collect();
    let layers = hand::layers(preference)
        .into_iter()
        .map(|layer| layer.into_iter().map(|at| names[at]).collect::<Value>());
    let graph = PGraph::from(preference.expression());
    let edges = graph
        .transitive_reduction()
        .map(|(more, less)| json!([names[more.index()], names[less.index()]]));
    json!({ "layers": layers.collect::<Value>(), "edges": edges.collect::<Value>() })
}

/// Each mark in words, with its place in the choice so that it can be taken back.
fn said(case: Explanation<'_>, choice: &Choice, finding: &Finding) -> Result<Value, Error> {
    let (marks, likes, responses) = (choice.marks(), choice.like.len(), choice.responses()?);
    let rated = marks.into_iter().enumerate().map(|(at, mark)| {
        if at < likes { ("like", at, mark) } else { ("dislike", at - likes, mark) }
    });
    let answered =
        responses.iter().enumerate().filter_map(|(at, each)| Some(("answers", at, each.mark()?)));
    let entry = |(kind, index, mark)| {
        let text = case.names.mark(mark).replacen("you", "You", 1) + ".";
        json!({ "text": text, "kind": kind, "index": index, "isDoubted": finding.doubted.contains(&mark) })
    };
    Ok(rated.chain(answered).map(entry).collect())
}
