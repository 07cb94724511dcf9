//! What `learn` and `ask` print when they end.

use anyhow::Result;
use pskyline::elicit::{Confidence, Conflict};
use pskyline::{
    Advice, Mark, Preference, Problem, ShortList, Table, importance_tree, marks_as_json,
};
use serde_json::{Value, json};

use crate::args::{Format, Printing, Rows};
use crate::output::{
    Listing, RowNames, Timings, chance, column_list, count, describe_confidence, note, percent,
    print, print_json, row_numbers, say,
};
use crate::{Status, input};

const LIKELY_ASSUMES: &str = "This assumes that you rank the columns strictly and made no mistake. \
    If you weigh them\nagainst each other, it can be sure and wrong; --method robust allows for both.";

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
            shown: input::columns(table.names(), &printing.show)?,
            verbatim: printing.verbatim,
        })
    }

    pub(super) fn found(&self, short_list: &ShortList, timings: &Timings) -> Result<Status> {
        self.note_dropped(short_list.dropped())?;
        if short_list.is_cut_short() {
            note(
                "the time limit cut the search short; this is the shortest list of the tries so far",
            );
        }
        let (preference, rows) = (short_list.preference(), short_list.rows());
        let skyline_size = self.problem.skyline_size();
        if self.format == Format::Json {
            let mut object = json!({
                "status": "found",
                "expression": preference.to_string(),
                "edges": pskyline::importance_edges(preference),
                "rows": row_numbers(self.names.table, rows),
                "skyline_size": skyline_size,
                "dropped": self.as_json(short_list.dropped()),
            });
            if short_list.is_cut_short() {
                object["cut_short"] = true.into();
            }
            if let Some(confidence) = short_list.confidence() {
                object["confidence"] = confidence_as_json(short_list, confidence);
            }
            return self.finish(object, timings, Status::Done);
        }

        // Looking for them takes a query each, for which there may be no time left.
        let idle = match short_list.is_cut_short() {
            true => Default::default(),
            false => self.problem.idle_attributes(short_list),
        };
        let mut sections =
            vec![format!("What matters to you:\n{}", importance_tree(preference, idle))];
        if !idle.is_empty() {
            let names = column_list(preference, idle);
            sections
                .push(format!("Last in line, and deciding nothing on the Pareto front: {names}."));
        }
        match short_list.confidence() {
            _ if pskyline::importance_edges(preference).is_empty() => {
                sections.push("Nothing shows that one column outranks another.".into());
            }
            Some(confidence) => sections.push(describe_confidence(preference, confidence)),
            None => {}
        }
        if short_list.confidence().is_some() {
            sections.push(LIKELY_ASSUMES.into());
        }
        sections.extend(self.closing(preference, skyline_size, rows));
        let chances = short_list
            .confidence()
            .map(|confidence| rows.iter().map(|&row| percent(confidence.of_row(row))).collect());
        self.print(&sections, rows, chances, (0..rows.len()).collect())?;
        self.finish(Value::Null, timings, Status::Done)
    }

    pub(super) fn advice(&self, advice: &Advice, timings: &Timings) -> Result<Status> {
        if self.format == Format::Json {
            return self.finish(serde_json::to_value(advice)?, timings, Status::Done);
        }
        let (estimate, rows) = (advice.estimate(), advice.rows());
        let mut sections = vec![advice.words().to_owned()];
        if !estimate.doubted().is_empty() {
            let lines =
                estimate.doubted().iter().map(|&mark| format!("\n  {}", self.names.mark(mark)));
            sections.push(format!("Taken for slips, and outvoted:{}", lines.collect::<String>()));
        }
        if let Some(question) = estimate.question().filter(|_| !estimate.is_settled()) {
            let [first, second] =
                <[usize; 2]>::from(question.rows()).map(|row| self.names.row(row));
            sections.push(format!(
                "Not settled yet. It would help most to compare {first} with {second}."
            ));
        }
        let [again, mut counts] = self.closing(advice.preference(), advice.skyline_size(), rows);
        counts += &format!(", {} sure to hold one of your best", chance(advice.covers()));
        sections.extend([again, counts]);
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by(|&a, &b| estimate.chance(rows[b]).total_cmp(&estimate.chance(rows[a])));
        let chances = rows.iter().map(|&row| chance(estimate.chance(row))).collect();
        self.print(&sections, rows, Some(chances), order)?;
        self.finish(Value::Null, timings, Status::Done)
    }

    fn closing(&self, preference: &Preference, skyline_size: usize, rows: &[usize]) -> [String; 2] {
        let (text, all) = (preference.to_string(), count(self.problem.row_count(), "row"));
        [
            format!("To use it again:\n  --prefer '{}'", text.replace('\'', r"'\''")),
            format!("{all}, {skyline_size} on the Pareto front, {} now", rows.len()),
        ]
    }

    /// A table has the rows in `order`, and CSV in their own.
    fn print(
        &self,
        sections: &[String],
        rows: &[usize],
        chances: Option<Vec<String>>,
        order: Vec<usize>,
    ) -> Result<()> {
        let mut listing = Listing::new(self.names.table, rows, self.shown.clone());
        if self.marks.iter().any(|mark| mark.liked().or(mark.disliked()).is_some()) {
            let words = [(Mark::Like as fn(_) -> _, "like"), (Mark::Dislike, "dislike")];
            let word =
                |&row: &usize| words.iter().find(|(mark, _)| self.marks.contains(&mark(row)));
            listing.add("mark", rows.iter().map(|row| word(row).map_or("", |(_, word)| word)));
        }
        if let Some(chances) = chances {
            listing.add("chance", chances.into_iter());
        }
        let summary = sections.join("\n\n");
        if self.format == Format::Csv {
            say(summary);
            return Ok(listing.print_csv(self.verbatim)?);
        }
        print(summary + ":\n")?;
        let essential = [&self.problem.columns_in_use(), self.names.column.as_slice()].concat();
        Ok(listing.print_table(order.into_iter(), &essential)?)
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
            [only @ Mark::Dislike(_)] => say(format!(
                "No preference fits: {}, but whatever matters most, no row that you like beats it.",
                self.names.mark(*only)
            )),
            [only] => say(format!(
                "No preference fits: {}, which no order of the attributes allows.",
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
            "conflict": self.as_json(conflict.marks()),
            "conflict_is_minimal": conflict.is_minimal(),
        });
        self.finish(object, timings, Status::NothingFits)
    }

    pub(super) fn unknown(&self, timings: &Timings) -> Result<Status> {
        say("The time limit was reached before the search ended. A preference may still fit.");
        self.finish(json!({ "status": "unknown" }), timings, Status::OutOfTime)
    }

    pub(super) fn out_of_time(&self, timings: &Timings) -> Result<Status> {
        say("The time limit was reached before all the marks were weighed. Raise --time-limit.");
        self.finish(json!({ "status": "unknown" }), timings, Status::OutOfTime)
    }

    fn as_json(&self, marks: &[Mark]) -> Value {
        let in_files =
            marks.iter().map(|&mark| input::renumbered(mark, |row| self.names.table.file_row(row)));
        marks_as_json(&in_files.collect::<Vec<_>>())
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
