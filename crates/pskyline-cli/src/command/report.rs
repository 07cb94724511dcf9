//! What `learn` and `ask` print when they end.

use anyhow::Result;
use pskyline::elicit::{Confidence, Conflict};
use pskyline::{Mark, Problem, ShortList, Table};
use serde_json::{Value, json};

use crate::args::{Format, Printing, Rows};
use crate::output::{
    Listing, RowNames, Timings, column_list, count, describe_confidence, note, percent, print,
    print_json, row_numbers, say, tree,
};
use crate::{Status, input};

pub(super) struct Report<'a> {
    pub(super) names: RowNames<'a>,
    problem: &'a Problem<'a>,
    marks: &'a [Mark],
    format: Format,
    shown: Vec<usize>,
    verbatim: bool,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        table: &'a Table,
        problem: &'a Problem<'a>,
        marks: &'a [Mark],
        rows: &Rows,
        printing: &Printing,
    ) -> Result<Self> {
        Ok(Self {
            names: RowNames { table, column: input::name_column(table, problem, rows)? },
            problem,
            marks,
            format: Format::or_default(printing.format),
            shown: input::columns(table, &printing.show)?,
            verbatim: printing.verbatim,
        })
    }

    pub(super) fn found(&self, short_list: &ShortList, timings: &Timings) -> Result<Status> {
        self.note_dropped(short_list.dropped())?;
        let (preference, rows) = (short_list.preference(), short_list.rows());
        let skyline_size = self.problem.skyline_size();
        if self.format == Format::Json {
            let mut object = json!({
                "status": "found",
                "expression": preference.to_string(),
                "edges": pskyline::importance_edges(preference),
                "rows": row_numbers(rows.iter().copied()),
                "skyline_size": skyline_size,
                "dropped": marks_as_json(short_list.dropped()),
            });
            if let Some(confidence) = short_list.confidence() {
                object["confidence"] = confidence_as_json(short_list, confidence);
            }
            return self.finish(object, timings, Status::Done);
        }

        let idle = self.problem.idle_attributes(short_list);
        let mut sections = vec![format!("What matters to you:\n{}", tree(preference, idle))];
        if !idle.is_empty() {
            let names = column_list(preference, idle);
            sections.push(format!("Last in line, and deciding nothing in this table: {names}."));
        }
        match short_list.confidence() {
            _ if pskyline::importance_edges(preference).is_empty() => {
                sections.push("Nothing shows that one column outranks another.".into());
            }
            Some(confidence) => sections.push(describe_confidence(preference, confidence)),
            None => {}
        }
        sections.push(format!(
            "To use it again:\n  --prefer '{}'",
            preference.to_string().replace('\'', r"'\''")
        ));
        let all = count(self.problem.row_count(), "row");
        sections.push(format!("{all}, {skyline_size} on the Pareto front, {} now", rows.len()));
        let summary = sections.join("\n\n");

        let mut listing = Listing::new(self.names.table, rows, self.shown.clone());
        if !self.marks.is_empty() {
            let mark =
                |&row: &usize| if self.marks.contains(&Mark::Like(row)) { "like" } else { "" };
            listing.add("mark", rows.iter().map(mark));
        }
        if let Some(confidence) = short_list.confidence() {
            listing.add("chance", rows.iter().map(|&row| percent(confidence.of_row(row))));
        }
        if self.format == Format::Csv {
            say(summary);
            listing.print_csv(self.verbatim)?;
        } else {
            print(summary + ":\n")?;
            listing.print_table(
                0..rows.len(),
                &[&self.problem.columns_in_use(), self.names.column.as_slice()].concat(),
            )?;
        }
        self.finish(Value::Null, timings, Status::Done)
    }

    pub(super) fn impossible(&self, conflict: &Conflict, timings: &Timings) -> Result<Status> {
        let beaten = self.beaten_likes(self.marks)?;
        match conflict.marks() {
            _ if !beaten.is_empty() => {
                say(
                    "No preference fits. Whatever matters most, another row beats one that you like:",
                );
                beaten.iter().for_each(|line| say(format!("  {line}")));
            }
            [only] => say(format!(
                "No preference fits: {}, but whatever matters most, no row that you like beats it.",
                self.names.mark(*only)
            )),
            marks => {
                say("No preference fits, because these cannot all hold:");
                marks.iter().for_each(|&mark| say(format!("  {}", self.names.mark(mark))));
                say(match conflict.is_minimal() {
                    true => "Without any one of them, the others can.",
                    false => "Time ran out before this list was as short as it may be.",
                });
            }
        }
        let object = json!({
            "status": "impossible",
            "conflict": marks_as_json(conflict.marks()),
            "conflict_is_minimal": conflict.is_minimal(),
        });
        self.finish(object, timings, Status::NothingFits)
    }

    pub(super) fn unknown(&self, timings: &Timings) -> Result<Status> {
        say("The time limit was reached before the search ended. A preference may still fit.");
        self.finish(json!({ "status": "unknown" }), timings, Status::OutOfTime)
    }

    fn finish(&self, mut object: Value, timings: &Timings, status: Status) -> Result<Status> {
        let is_json = self.format == Format::Json;
        timings.report(is_json.then_some(&mut object));
        if is_json {
            print_json(&object)?;
        }
        Ok(status)
    }

    fn note_dropped(&self, dropped: &[Mark]) -> Result<()> {
        for line in self.beaten_likes(dropped)? {
            note(format!("going on without a like: {line}"));
        }
        for mark in dropped {
            if let Mark::Dislike(row) = mark {
                note(format!(
                    "going on without the dislike of {}, which the other marks rule out",
                    self.names.row(*row)
                ));
            }
        }
        if !dropped.is_empty() && self.marks.iter().all(|mark| dropped.contains(mark)) {
            note("no mark is left to learn from, so the result is the whole Pareto front");
        }
        Ok(())
    }

    /// A line for each liked row that is not on the Pareto front.
    fn beaten_likes(&self, marks: &[Mark]) -> Result<Vec<String>> {
        let liked: Vec<_> = marks.iter().filter_map(|mark| mark.liked()).collect();
        if liked.is_empty() {
            return Ok(Vec::new());
        }
        let line = |duel: pskyline::Duel| {
            let ((winner, loser), gains) = (duel.rows(), duel.comparison().better_in());
            format!(
                "{} loses to {}, which is better in {} and worse in nothing",
                self.names.row(loser),
                self.names.row(winner),
                column_list(self.problem.preference(), gains)
            )
        };
        Ok(self.problem.why_each(&liked)?.into_iter().flatten().map(line).collect())
    }
}

fn confidence_as_json(short_list: &ShortList, confidence: &Confidence) -> Value {
    let edges = short_list.edge_chances().into_iter();
    let edges = edges
        .map(|(more, less, chance)| json!({ "more": more, "less": less, "probability": chance }));
    let rows =
        confidence.rows().map(|(row, chance)| json!({ "row": row + 1, "probability": chance }));
    json!({ "edges": edges.collect::<Value>(), "rows": rows.collect::<Value>(), "expected_f": confidence.expected_f() })
}

fn marks_as_json(marks: &[Mark]) -> Value {
    let numbers = |pick: fn(Mark) -> Option<usize>| {
        let mut rows: Vec<_> = marks.iter().copied().filter_map(pick).collect();
        rows.sort_unstable();
        row_numbers(rows)
    };
    json!({ "like": numbers(Mark::liked), "dislike": numbers(Mark::disliked) })
}
