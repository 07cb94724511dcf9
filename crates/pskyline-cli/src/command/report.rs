//! What `learn` and `ask` print when they end.

use anyhow::Result;
use pskyline::elicit::Conflict;
use pskyline::report::{self, Explanation};
use pskyline::{Advice, Mark, Preference, Problem, ShortList, Table};
use serde_json::{Value, json};

use crate::args::{Format, Printing, Rows};
use crate::output::{
    Listing, RowNames, Timings, chance, count, note, percent, print, print_json, say,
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
            names: input::row_names(table, problem, rows)?,
            problem,
            marks,
            format: Format::or_default(printing.format),
            shown: input::columns(table.names(), &printing.show)?,
            verbatim: printing.verbatim,
        })
    }

    pub(super) fn found(&self, short_list: &ShortList, timings: &Timings) -> Result<Status> {
        report::dropped_in_words(self.case(), self.marks, short_list)?.iter().for_each(note);
        if self.format == Format::Json {
            return self.finish(
                report::short_list_as_json(self.case(), short_list),
                timings,
                Status::Done,
            );
        }
        let (mut sections, rows) =
            (report::short_list_in_words(self.case(), short_list), short_list.rows());
        sections.extend(self.closing(short_list.preference(), self.problem.skyline_size(), rows));
        let chances = short_list
            .confidence()
            .map(|confidence| rows.iter().map(|&row| percent(confidence.of_row(row))).collect());
        self.print(&sections, rows, chances, (0..rows.len()).collect())?;
        self.finish(Value::Null, timings, Status::Done)
    }

    pub(super) fn advice(&self, advice: &Advice, timings: &Timings) -> Result<Status> {
        if self.format == Format::Json {
            return self.finish(report::advice_as_json(self.names, advice), timings, Status::Done);
        }
        let (estimate, rows) = (advice.estimate(), advice.rows());
        let mut sections = vec![advice.words().to_owned()];
        let stand_outs = estimate.stand_outs().iter().map(|&each| self.names.stand_out(each));
        sections.extend(stand_outs.reduce(|all, next| format!("{all}\n{next}")));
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
        say(report::conflict_in_words(self.case(), self.marks, conflict)?);
        self.finish(report::conflict_as_json(self.names, conflict), timings, Status::NothingFits)
    }

    pub(super) fn unknown(&self, timings: &Timings) -> Result<Status> {
        say("The time limit was reached before the search ended. A preference may still fit.");
        self.finish(json!({ "status": "unknown" }), timings, Status::OutOfTime)
    }

    pub(super) fn out_of_time(&self, timings: &Timings) -> Result<Status> {
        say("The time limit was reached before all the marks were weighed. Raise --time-limit.");
        self.finish(json!({ "status": "unknown" }), timings, Status::OutOfTime)
    }

    fn case(&self) -> Explanation<'a> {
        Explanation { problem: self.problem, names: self.names }
    }

    fn finish(&self, mut object: Value, timings: &Timings, status: Status) -> Result<Status> {
        let is_json = self.format == Format::Json;
        timings.report(is_json.then_some(&mut object));
        if is_json {
            print_json(&object)?;
        }
        Ok(status)
    }
}
