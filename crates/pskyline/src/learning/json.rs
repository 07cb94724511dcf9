//! A finding as `pskyline learn --format json` prints it. Rows count from 1.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::finding::{Belief, Found};
use super::marks::{marks_as_json, renumbered};
use super::robust::Hint;
use crate::{Finding, Mark, Problem, importance_edges};

impl Finding<'_> {
    /// What it serialises to, for an excerpt: `in_file` is [`Table::file_row`](crate::Table::file_row).
    pub fn to_json(&self, in_file: impl Fn(usize) -> usize) -> Value {
        self.found.to_json(self.problem(), self.skyline_size(), in_file)
    }
}

impl Serialize for Finding<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json(|row| row).serialize(serializer)
    }
}

impl Found {
    pub(crate) fn to_json(
        &self,
        problem: &Problem<'_>,
        skyline_size: usize,
        in_file: impl Fn(usize) -> usize,
    ) -> Value {
        let number = |row: usize| in_file(row) + 1;
        let marks = |all: &[Mark]| {
            marks_as_json(&Vec::from_iter(all.iter().map(|&mark| renumbered(mark, &in_file))))
        };
        let mut object = json!({
            "status": "found",
            "expression": self.preference.to_string(),
            "edges": importance_edges(&self.preference),
            "rows": self.rows.iter().copied().map(number).collect::<Value>(),
            "skyline_size": skyline_size,
            "dropped": marks(self.learned().map_or(&[], |learned| learned.dropped())),
        });
        if self.learned().is_some_and(|learned| learned.is_cut_short()) {
            object["cut_short"] = true.into();
        }
        if let Some((rows, expected_f)) = &self.chances {
            let edges = self.edge_chances(&problem.preference).into_iter();
            let edge = |(more, less, p)| json!({ "more": more, "less": less, "probability": p });
            let row = |&(row, p)| json!({ "row": number(row), "probability": p });
            object["confidence"] = json!({
                "edges": edges.map(edge).collect::<Value>(),
                "rows": rows.iter().map(row).collect::<Value>(),
                "expected_f": expected_f,
            });
        }

        let Some(Belief { estimate, covers, hints, .. }) = self.belief() else { return object };
        object["confidence"]["covers"] = json!(covers);
        object["confidence"]["ranks"] = estimate.ranks().into();
        if let Some((count, chance)) = estimate.others() {
            object["others"] = json!({ "count": count, "probability": chance });
        }
        // A row of an earlier table has no number in this one.
        let mut slips = estimate.doubted().to_vec();
        slips.retain(|mark| mark.rows().all(|row| row < problem.dataset.row_count()));
        object["doubted"] = json!({ "better": [], "tradeoff": [] });
        for (key, rows) in marks(&slips).as_object().into_iter().flatten() {
            object["doubted"][key] = rows.clone();
        }
        let question = estimate.question().map(|each| <[usize; 2]>::from(each.rows()));
        object["next_question"] = json!(question.map(|rows| rows.map(number)));
        let choices = estimate.question().map(|each| each.renumbered(number).choices().to_vec());
        object["next_choices"] = json!(choices);
        let hint = |own: &Hint| json!({ "condition": own.condition, "probability": own.chance });
        object["hints"] = hints.iter().map(hint).collect();
        object["stop"] = json!(estimate.stop().map(|own| own.to_string()));
        object["settled"] = estimate.is_settled().into();
        object
    }
}
