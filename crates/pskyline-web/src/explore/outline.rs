//! An outcome in the shape that the page draws.

use pskyline::algebra::AttributeSet;
use pskyline::graph::PGraph;
use pskyline::{Error, FixedBitSet, Mark, Preference};
use pskyline_app::{
    AS_ARRANGED, Arrangement, Basis, Explanation, Line, NearMiss, Outcome, RowNames, Said, Spec,
    chance, stand_outs_in_words, tiers_of,
};
use serde_json::{Value, json};

use super::cells;

/// The list is shown up to here, and beyond that in the table.
const LISTED: usize = 50;

/// `case` is on the spec's attributes.
pub(super) fn of(
    case: Explanation<'_>,
    spec: &Spec,
    outcome: &Outcome<'_>,
    front: Option<&FixedBitSet>,
    pictures: Option<usize>,
) -> Result<Value, Error> {
    let (list, heard, problem) = (&outcome.list, &outcome.list.heard, case.problem);
    let (all, errors) = (problem.dataset().attributes(), problem.standard_errors()?);
    let entry = |at: usize| {
        let (row, mut entry) = (list.rows[at], named(case.names, pictures, list.rows[at]));
        entry["values"] = all.iter().map(|each| case.with_error(&errors, each, row)).collect();
        (entry["chance"], entry["share"]) =
            (list.chance(row).map(chance).into(), list.chance(row).into());
        entry
    };
    let (tiers, are_tiers_exact) = match spec.arranged() {
        Some(own @ Arrangement::Tiers(_)) => (own.clone(), true),
        _ => tiers_of(&list.preference, problem.preference().criteria()),
    };
    let weights = match spec.arranged() {
        Some(Arrangement::Weights(weights)) => Some(weights.clone()),
        _ => list.sum.as_ref().map(|sum| {
            let weight = |own| sum.parts().find(|part| part.0 == own).map_or(0.0, |part| part.1);
            all.iter().map(weight).collect()
        }),
    };
    let question = heard.question.filter(|_| all.len() > 1 || !spec.open().is_empty());
    let question = question.map(|own| side_by_side(case, own.choices(), spec.open(), pictures));
    let near_miss = |own: &NearMiss| {
        let cell =
            |(at, name)| json!([name, cells::shown(&case.names.table.cell_with_unit(own.row, at))]);
        let cells = case
            .names
            .table
            .names()
            .iter()
            .enumerate()
            .filter(|own| case.names.column != Some(own.0));
        json!({ "words": case.names.near_miss(own), "cells": cells.map(cell).collect::<Value>() })
    };
    let (heading, remarks) = account(case.names, outcome);
    let notes = problem.remarks().iter().map(|note| note.fact().to_owned());
    Ok(json!({
        "basis": list.basis,
        "inScope": problem.row_count(),
        "frontSize": front.map(|front| front.count_ones(..)),
        "listSize": list.rows.len(),
        "list": list.order().into_iter().take(LISTED).map(entry).collect::<Value>(),
        "isNoisy": all.iter().any(|each| problem.is_noisy(each)),
        "covers": list.covers.map(chance),
        "names": all.iter().map(|each| case.label(each)).collect::<Value>(),
        "nameColumn": case.names.column,
        "heading": heading,
        "remarks": remarks,
        "expression": list.preference.to_string(),
        "graph": graph(&list.preference),
        "tiers": json!(tiers)["tiers"],
        "areTiersExact": are_tiers_exact,
        "weights": weights,
        "question": question.transpose()?,
        "stop": list.stop_in_words().filter(|_| !spec.is_arranged),
        "isReady": list.is_ready(),
        "hints": heard.hints.iter().map(|own| json!({ "sentence": own.sentence, "condition": own.condition })).collect::<Value>(),
        "nearMiss": list.near_miss.as_ref().map(near_miss),
        "said": said(case.names, spec, &heard.doubted),
        "notes": notes.chain(list.notes.iter().cloned()).chain(case.likelier(list)).chain(case.measure_next(list)).collect::<Value>(),
    }))
}

/// What the list rests on, and all else that there is to say of that.
fn account(names: RowNames<'_>, outcome: &Outcome<'_>) -> (String, Vec<String>) {
    match (outcome.list.basis, &outcome.finding) {
        (Basis::Hand, _) => (AS_ARRANGED.into(), Vec::from_iter(outcome.idle_note())),
        (Basis::Marks, Some(finding)) => {
            let account = finding.account();
            let premise =
                account.premise().unwrap_or("you rank the columns strictly, and made no mistake");
            let remarks = account.remarks().chain(stand_outs_in_words(names, finding));
            (format!("This assumes that {premise}."), remarks.collect())
        }
        _ => ("Nothing is known yet, so all columns count alike.".into(), Vec::new()),
    }
}

/// `pictures` is the column that has them.
pub(super) fn named(names: RowNames<'_>, pictures: Option<usize>, row: usize) -> Value {
    let picture = cells::picture(names.table, pictures, row);
    json!({ "row": row, "name": names.name(row), "picture": picture, "isAlternative": names.are_of_alternatives() })
}

/// No row is called best in the `open` attributes.
pub(super) fn side_by_side(
    case: Explanation<'_>,
    rows: &[usize],
    open: AttributeSet,
    pictures: Option<usize>,
) -> Result<Value, Error> {
    let line = |Line { name, values, best, column, .. }| {
        let values: Value = values.iter().map(|value| cells::shown(value)).collect();
        json!({ "name": name, "values": values, "best": best, "column": column })
    };
    Ok(json!({
        "rows": rows.iter().map(|&row| named(case.names, pictures, row)).collect::<Value>(),
        "lines": case.lines(rows, open)?.into_iter().map(line).collect::<Value>(),
        "others": case.other_lines(rows)?.into_iter().map(line).collect::<Value>(),
    }))
}

/// Each attribute is in the layer below its lowest parent.
fn graph(preference: &Preference) -> Value {
    let graph = PGraph::from(preference.expression());
    let (mut layers, mut depths) = (Vec::<Vec<&str>>::new(), vec![0; preference.criteria().len()]);
    for attribute in preference.expression().leaves() {
        let below = graph.parents(attribute).iter().map(|parent| depths[parent.index()] + 1);
        let depth = below.max().unwrap_or(0);
        depths[attribute.index()] = depth;
        layers.resize(layers.len().max(depth + 1), Vec::new());
        layers[depth].push(preference.name(attribute));
    }
    let edges = graph
        .transitive_reduction()
        .map(|(more, less)| [more, less].map(|own| preference.name(own)));
    json!({ "layers": layers, "edges": Vec::from_iter(edges) })
}

/// Each mark and statement in words, with the change that takes it back.
fn said(names: RowNames<'_>, spec: &Spec, doubted: &[Mark]) -> Value {
    let entry = |Said { words, is_doubted, undoing, .. }| json!({ "text": format!("You {words}."), "undoing": undoing, "isDoubted": is_doubted });
    names.all_said(spec, doubted).into_iter().map(entry).collect()
}
