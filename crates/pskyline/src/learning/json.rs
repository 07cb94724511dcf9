//! A finding as `pskyline learn --format json` prints it. Rows count from 1.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::{Advice, Finding, Mark, Preference, importance_edges, marks_as_json, renumbered};

/// Gives the place in the files, from 0, of a row of the problem.
type InFile<'a> = &'a dyn Fn(usize) -> usize;

impl Finding<'_> {
    /// What it serialises to, for an excerpt: `in_file` is [`Table::file_row`](crate::Table::file_row).
    pub fn to_json(&self, in_file: impl Fn(usize) -> usize) -> Value {
        if let Some(advice) = self.advice() {
            return of_advice(advice, self.skyline_size(), &in_file);
        }
        let (preference, size) = (self.preference(), self.skyline_size());
        let mut object = list(preference, self.rows(), size, self.dropped(), &in_file);
        if self.is_cut_short() {
            object["cut_short"] = true.into();
        }
        if let Some((rows, expected_f)) = self.chances().zip(self.expected_f()) {
            object["confidence"] = confidence(&self.edge_chances(), &rows, expected_f, &in_file);
        }
        object
    }
}

fn of_advice(advice: &Advice, skyline_size: usize, in_file: InFile<'_>) -> Value {
    let (estimate, rows) = (advice.estimate(), advice.rows());
    let mut object = list(advice.preference(), rows, skyline_size, &[], in_file);
    object["confidence"] =
        confidence(&advice.edge_chances(), &advice.chances, advice.expected_f, in_file);
    object["confidence"]["covers"] = advice.covers().into();
    object["confidence"]["ranks"] = estimate.ranks().into();
    if let Some((count, chance)) = estimate.others() {
        object["others"] = json!({ "count": count, "probability": chance });
    }

    // A row of an earlier table has no number in this one.
    let mut slips = estimate.doubted().to_vec();
    slips.retain(|mark| mark.rows().all(|row| row < advice.row_count));
    object["doubted"] = json!({ "better": [], "tradeoff": [] });
    for (key, rows) in marks(&slips, in_file).as_object().into_iter().flatten() {
        object["doubted"][key] = rows.clone();
    }
    let question = estimate.question().map(|each| <[usize; 2]>::from(each.rows()));
    object["next_question"] = json!(question.map(|rows| rows.map(|row| in_file(row) + 1)));
    object["settled"] = estimate.is_settled().into();
    object
}

fn list(
    preference: &Preference,
    rows: &[usize],
    skyline_size: usize,
    dropped: &[Mark],
    in_file: InFile<'_>,
) -> Value {
    json!({
        "status": "found",
        "expression": preference.to_string(),
        "edges": importance_edges(preference),
        "rows": rows.iter().map(|&row| in_file(row) + 1).collect::<Value>(),
        "skyline_size": skyline_size,
        "dropped": marks(dropped, in_file),
    })
}

fn confidence(
    edges: &[(&str, &str, f64)],
    rows: &[(usize, f64)],
    expected_f: f64,
    in_file: InFile<'_>,
) -> Value {
    let edge = |&(more, less, chance)| json!({ "more": more, "less": less, "probability": chance });
    let row = |&(row, chance)| json!({ "row": in_file(row) + 1, "probability": chance });
    json!({
        "edges": edges.iter().map(edge).collect::<Value>(),
        "rows": rows.iter().map(row).collect::<Value>(),
        "expected_f": expected_f,
    })
}

fn marks(marks: &[Mark], in_file: InFile<'_>) -> Value {
    marks_as_json(&Vec::from_iter(marks.iter().map(|&mark| renumbered(mark, in_file))))
}

impl Serialize for Finding<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json(|row| row).serialize(serializer)
    }
}

impl Serialize for Advice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        of_advice(self, self.skyline_size(), &|row| row).serialize(serializer)
    }
}
