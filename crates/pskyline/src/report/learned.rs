//! What learning has found, or why it found nothing.

use pskyline_algebra::{Attribute, AttributeSet};
use pskyline_elicit::{Confidence, Conflict};
use pskyline_graph::PGraph;
use serde_json::{Value, json};

use super::{Explanation, RowNames, column_list, on_one_line, percent, renumbered};
use crate::{
    Advice, Duel, Error, Mark, Preference, ShortList, importance_edges, importance_tree,
    marks_as_json,
};

/// From this probability on, an edge counts as well supported.
const WELL_SUPPORTED: f64 = 0.9;
const LIKELY_ASSUMES: &str = "This assumes that you rank the columns strictly and made no mistake. \
    If you weigh them\nagainst each other, it can be sure and wrong; --method robust allows for both.";

pub fn short_list_as_json(case: Explanation<'_>, short_list: &ShortList) -> Value {
    let preference = short_list.preference();
    let mut object = json!({
        "status": "found",
        "expression": preference.to_string(),
        "edges": importance_edges(preference),
        "rows": case.names.numbers(short_list.rows()),
        "skyline_size": case.problem.skyline_size(),
        "dropped": as_json(case.names, short_list.dropped()),
    });
    if short_list.is_cut_short() {
        object["cut_short"] = true.into();
    }
    if let Some(confidence) = short_list.confidence() {
        let edges = short_list.edge_chances().into_iter();
        let edges = edges.map(
            |(more, less, chance)| json!({ "more": more, "less": less, "probability": chance }),
        );
        let rows = confidence.rows().map(|(row, chance)| {
            json!({ "row": case.names.table.file_row(row) + 1, "probability": chance })
        });
        object["confidence"] = json!({
            "edges": edges.collect::<Value>(),
            "rows": rows.collect::<Value>(),
            "expected_f": confidence.expected_f(),
        });
    }
    object
}

pub fn advice_as_json(names: RowNames<'_>, advice: &Advice) -> Value {
    advice.to_json(|row| names.table.file_row(row))
}

/// Paragraphs, of which the first is the importance tree.
pub fn short_list_in_words(case: Explanation<'_>, short_list: &ShortList) -> Vec<String> {
    let preference = short_list.preference();
    // Looking for them takes a query each, for which there may be no time left.
    let idle = match short_list.is_cut_short() {
        true => AttributeSet::EMPTY,
        false => case.problem.idle_attributes(short_list),
    };
    let mut sections = vec![format!("What matters to you:\n{}", importance_tree(preference, idle))];
    if !idle.is_empty() {
        let names = column_list(preference, idle);
        sections.push(format!("Last in line, and deciding nothing on the Pareto front: {names}."));
    }
    match short_list.confidence() {
        _ if importance_edges(preference).is_empty() => {
            sections.push("Nothing shows that one column outranks another.".into());
        }
        Some(confidence) => sections.push(describe_confidence(preference, confidence)),
        None => {}
    }
    sections.extend(short_list.confidence().map(|_| LIKELY_ASSUMES.into()));
    sections
}

/// Sorts the edges of a learned preference into well supported ones and guesses.
fn describe_confidence(preference: &Preference, confidence: &Confidence) -> String {
    let graph = PGraph::from(preference.expression());
    let name = |attribute: Attribute| on_one_line(preference.name(attribute));
    let section = |heading: &str, sure: bool| {
        let lines = graph.nodes().iter().filter_map(|more| {
            let shares =
                graph.children(more).iter().map(|less| (less, confidence.outranks(more, less)));
            let named: Vec<_> = shares
                .filter(|&(_, share)| (share >= WELL_SUPPORTED) == sure)
                .map(|(less, share)| format!("{} ({})", name(less), percent(share)))
                .collect();
            (!named.is_empty()).then(|| format!("\n  {} outranks {}", name(more), named.join(", ")))
        });
        let lines: String = lines.collect();
        format!("{heading}:{}", if lines.is_empty() { " none" } else { &lines })
    };
    format!("{}\n{}", section("Well supported", true), section("Guesses", false))
}

pub fn conflict_as_json(names: RowNames<'_>, conflict: &Conflict) -> Value {
    json!({
        "status": "impossible",
        "conflict": as_json(names, conflict.marks()),
        "conflict_is_minimal": conflict.is_minimal(),
    })
}

/// `marks` are all that were given.
pub fn conflict_in_words(
    case: Explanation<'_>,
    marks: &[Mark],
    conflict: &Conflict,
) -> Result<String, Error> {
    let (beaten, names) = (beaten_likes(case, marks)?, case.names);
    Ok(match conflict.marks() {
        _ if !beaten.is_empty() => format!(
            "No preference fits. Whatever matters most, another row beats one that you like:\n  {}",
            beaten.join("\n  ")
        ),
        [only @ Mark::Dislike(_)] => format!(
            "No preference fits: {}, but whatever matters most, no row that you like beats it.",
            names.mark(*only)
        ),
        [only] => format!(
            "No preference fits: {}, which no order of the attributes allows.",
            names.mark(*only)
        ),
        marks => {
            let lines: String =
                marks.iter().map(|&mark| format!("\n  {}", names.mark(mark))).collect();
            let closing = match conflict.is_minimal() {
                true => "Without any one of them, the others can.",
                false => "Time ran out before this list was as short as it may be.",
            };
            format!("No preference fits, because these cannot all hold:{lines}\n{closing}")
        }
    })
}

/// Notes on what was left out of `marks`, or left undone, to find `short_list`.
pub fn dropped_in_words(
    case: Explanation<'_>,
    marks: &[Mark],
    short_list: &ShortList,
) -> Result<Vec<String>, Error> {
    let dropped = short_list.dropped();
    let likes = beaten_likes(case, dropped)?
        .into_iter()
        .map(|line| format!("going on without a like: {line}"));
    let dislikes = dropped.iter().filter_map(|mark| mark.disliked()).map(|row| {
        format!(
            "going on without the dislike of {}, which the other marks rule out",
            case.names.row(row)
        )
    });
    let mut notes: Vec<_> = likes.chain(dislikes).collect();
    if !dropped.is_empty() && marks.iter().all(|mark| dropped.contains(mark)) {
        notes.push("no mark is left to learn from, so the result is the whole Pareto front".into());
    }
    if short_list.is_cut_short() {
        notes.push(
            "the time limit cut the search short; this is the shortest list of the tries so far"
                .into(),
        );
    }
    Ok(notes)
}

fn as_json(names: RowNames<'_>, marks: &[Mark]) -> Value {
    let in_files = marks.iter().map(|&mark| renumbered(mark, |row| names.table.file_row(row)));
    marks_as_json(&in_files.collect::<Vec<_>>())
}

/// A line for each liked row that is not on the Pareto front.
fn beaten_likes(
    Explanation { problem, names }: Explanation<'_>,
    marks: &[Mark],
) -> Result<Vec<String>, Error> {
    let liked: Vec<_> = marks.iter().filter_map(|mark| mark.liked()).collect();
    if liked.is_empty() {
        return Ok(Vec::new());
    }
    let line = |duel: Duel| {
        let ((winner, loser), gains) = (duel.rows(), duel.comparison().better_in());
        format!(
            "{} loses to {}, which is better in {} and worse in nothing",
            names.row(loser),
            names.row(winner),
            column_list(problem.preference(), gains)
        )
    };
    Ok(problem.why_each(&liked)?.into_iter().flatten().map(line).collect())
}
