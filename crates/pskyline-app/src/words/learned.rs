//! What learning has to say of single rows and marks.

use pskyline::elicit::Conflict;
use pskyline::internal::{marks_as_json, renumbered};
use pskyline::{Duel, Error, Finding, Mark};
use serde_json::{Value, json};

use crate::{Explanation, RowNames, column_list};

pub const AS_ARRANGED: &str = "As you arranged it.";

/// A sentence for each row that is worth more to the person than its values say, or less.
pub fn stand_outs_in_words(names: RowNames<'_>, finding: &Finding<'_>) -> Vec<String> {
    let sentence = |&(row, more): &(usize, f64)| {
        let side = if more > 0.0 { "more" } else { "less" };
        format!("You seem to like {} {side} than its columns explain.", names.row(row))
    };
    finding.estimate().iter().flat_map(|estimate| estimate.stand_outs()).map(sentence).collect()
}

pub fn conflict_as_json(names: RowNames<'_>, conflict: &Conflict) -> Value {
    let in_files = |&mark: &Mark| renumbered(mark, |row| names.table.file_row(row));
    json!({
        "status": "impossible",
        "conflict": marks_as_json(&Vec::from_iter(conflict.marks().iter().map(in_files))),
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
            "No preference fits: you {}, but whatever matters most, no row that you like beats it.",
            names.mark(*only)
        ),
        [only] => format!(
            "No preference fits: you {}, which no order of the attributes allows.",
            names.mark(*only)
        ),
        marks => {
            let lines: String =
                marks.iter().map(|&mark| format!("\n  you {}", names.mark(mark))).collect();
            let closing = match conflict.is_minimal() {
                true => "Without any one of them, the others can.",
                false => "Time ran out before this list was as short as it may be.",
            };
            format!("No preference fits, because these cannot all hold:{lines}\n{closing}")
        }
    })
}

/// Notes on the marks that a lenient search went on without.
pub fn dropped_in_words(
    case: Explanation<'_>,
    finding: &Finding<'_>,
) -> Result<Vec<String>, Error> {
    let dropped = finding.dropped();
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
    if !dropped.is_empty() && finding.counted().all_marks().all(|mark| dropped.contains(&mark)) {
        notes.push("no mark is left to learn from, so the result is the whole Pareto front".into());
    }
    Ok(notes)
}

/// A line for each liked row that is not on the Pareto front.
fn beaten_likes(
    Explanation { problem, names }: Explanation<'_>,
    marks: &[Mark],
) -> Result<Vec<String>, Error> {
    let liked = marks.iter().filter_map(|mark| mark.liked());
    let liked: Vec<_> = liked.filter(|&row| problem.in_scope(row)).collect();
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
