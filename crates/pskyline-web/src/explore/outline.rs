//! An outcome in the shape that the page draws.

use pskyline::algebra::{AttributeOrder, AttributeSet, TermNode};
use pskyline::graph::PGraph;
use pskyline::{Error, Preference};
use pskyline_app::{Explanation, Plot, RowNames, chance};
use serde_json::{Value, json};

use super::choice::Hand;
use super::outcome::{Inquiry, Outcome};
use super::summed::Summed;
use super::{cells, hand};

/// The list is shown up to here, and beyond that in the table.
const LISTED: usize = 50;

pub(super) fn of(inquiry: &Inquiry<'_>, outcome: &Outcome) -> Result<Value, Error> {
    let Inquiry { case, choice, pictures, summed, .. } = *inquiry;
    let (attributes, all) = (choice.attributes()?, case.problem.dataset().attributes());
    let (rows, errors) = (likeliest_first(outcome), case.problem.standard_errors()?);
    let entry = |&row: &usize| {
        let mut entry = named(case.names, pictures, row);
        entry["values"] = all.iter().map(|each| case.with_error(&errors, each, row)).collect();
        (entry["chance"], entry["share"]) =
            (outcome.chance(row).map(chance).into(), outcome.chance(row).into());
        entry
    };
    let bound = case.problem.preference().criteria();
    let wishes =
        if case.problem.repeats().is_some() { bound } else { attributes.preference().criteria() };
    let (tiers, are_tiers_exact) = hand::tiers(wishes, &outcome.preference);
    let weights = match &choice.hand {
        Some(Hand::Weights(weights)) => Some(weights.clone()),
        _ => outcome.sum.as_ref().map(|sum| {
            let weight = |own| sum.parts().find(|part| part.0 == own).map_or(0.0, |part| part.1);
            all.iter().map(weight).collect()
        }),
    };
    let question = outcome
        .heard
        .question
        .map(|each| pair(case, each.rows(), attributes.open(), (pictures, summed)));
    // Until the directions are known, no row is beaten.
    let front = outcome.front.clone().unwrap_or_else(|| case.problem.rows().collect());
    let are_low = outcome.directed.iter().map(|each| *each.order() == AttributeOrder::Low);
    Ok(json!({
        "basis": outcome.basis,
        "inScope": case.problem.row_count(),
        "frontSize": outcome.front.as_ref().map(|front| front.count_ones(..)),
        "listSize": rows.len(),
        "list": rows.iter().take(LISTED).map(entry).collect::<Value>(),
        "covers": outcome.covers.map(chance),
        "names": all.iter().map(|each| case.label(each)).collect::<Value>(),
        "nameColumn": case.names.column,
        "heading": outcome.heading,
        "remarks": outcome.remarks,
        "expression": outcome.preference.to_string(),
        "graph": graph(&outcome.preference),
        "tiers": tiers,
        "areTiersExact": are_tiers_exact,
        "weights": weights,
        "question": question.transpose()?,
        "isSettled": outcome.heard.is_settled && choice.hand.is_none(),
        "said": said(inquiry, outcome),
        "notes": outcome.notes,
        "together": outcome.heard.together,
        "plot": Plot::new(case, &outcome.list, &front).turned(are_low).doubting(|row| outcome.chance(row)),
    }))
}

pub(super) fn likeliest_first(outcome: &Outcome) -> Vec<usize> {
    let (mut rows, chance) =
        (Vec::from_iter(outcome.list.ones()), |row| outcome.chance(row).unwrap_or(0.0));
    rows.sort_by(|&a, &b| chance(b).total_cmp(&chance(a)));
    rows
}

/// `pictures` is the column that has them.
pub(super) fn named(names: RowNames<'_>, pictures: Option<usize>, row: usize) -> Value {
    json!({ "row": row, "name": names.name(row), "picture": cells::picture(names.table, pictures, row) })
}

/// Two rows side by side. Neither is called better in the `open` attributes.
pub(super) fn pair(
    case: Explanation<'_>,
    rows: (usize, usize),
    open: AttributeSet,
    (pictures, summed): (Option<usize>, &Summed),
) -> Result<Value, Error> {
    let (Explanation { problem, names }, table) = (case, case.names.table);
    let (comparison, rows) =
        (problem.compare(rows.0, rows.1)?.comparison(), <[usize; 2]>::from(rows));
    let errors = problem.standard_errors()?;
    let line = |attribute| {
        let sides = [comparison.better_in(), comparison.worse_in()];
        let better = sides.iter().position(|&side| (side - open).contains(attribute));
        let values = match problem.is_noisy(attribute) {
            true => rows.map(|row| case.with_error(&errors, attribute, row)),
            false => case.values_in(rows, attribute),
        };
        let values = values.map(|value| cells::shown(&value));
        json!({ "name": case.label(attribute), "values": values, "better": better })
    };
    let terms = problem.preference().criteria().iter().map(|each| each.term().node());
    let shown_whole = terms.filter_map(|node| match node {
        TermNode::Column(name) | TermNode::NumberIn(name, _) => Some(name.as_str()),
        _ => None,
    });
    let shown: Vec<_> = shown_whole.collect();
    let others = table.names().iter().enumerate();
    let others = others.filter(|&(at, name)| {
        names.column != Some(at) && !summed.varies(at) && !shown.contains(&name.as_str())
    });
    let other = |(at, name)| json!({ "name": name, "values": rows.map(|row| cells::shown(&table.cell_with_unit(row, at))), "better": null });
    Ok(json!({
        "rows": rows.map(|row| named(names, pictures, row)),
        "lines": problem.dataset().attributes().iter().map(line).collect::<Value>(),
        "others": others.map(other).collect::<Value>(),
    }))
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
fn said(Inquiry { case, request, choice, .. }: &Inquiry<'_>, outcome: &Outcome) -> Value {
    let (said, likes) = (request.said(), choice.like.len());
    let rated = said.marks().iter().enumerate().map(|(at, &mark)| {
        if at < likes { ("like", at, mark) } else { ("dislike", at - likes, mark) }
    });
    let answered = said.responses().iter().enumerate();
    let answered = answered.filter_map(|(at, each)| Some(("answers", at, each.mark()?)));
    let entry = |(kind, index, mark)| {
        let text = format!("You {}.", case.names.mark(mark));
        json!({ "text": text, "kind": kind, "index": index, "isDoubted": outcome.heard.doubted.contains(&mark) })
    };
    rated.chain(answered).map(entry).collect()
}
