//! What `learn` and `ask` print when they end.

use anyhow::Result;
use pskyline::elicit::Conflict;
use pskyline::{Approach, Finding, Mark, Problem, Request, Table};
use pskyline_app::{self as words, Explanation};
use serde_json::{Value, json};

use crate::args::{Format, Printing, Rows};
use crate::output::{
    Listing, RowNames, Timings, chance, count, note, noun, percent, print, print_json, say,
};
use crate::{Status, input};

const LIKELY_ASSUMES: &str = "This assumes that you rank the columns strictly and made no mistake. \
    If you weigh them\nagainst each other, it can be sure and wrong; --method robust allows for both.";

pub(super) struct Report<'a> {
    pub(super) names: RowNames<'a>,
    /// Whether the command gives this result again, so that a table can leave a long sum out.
    pub(super) can_be_repeated: bool,
    format: Format,
    shown: Vec<usize>,
    verbatim: bool,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        table: &'a Table,
        problem: &Problem<'_>,
        rows: &Rows,
        printing: &Printing,
    ) -> Result<Self> {
        Ok(Self {
            names: input::row_names(table, problem, rows)?,
            can_be_repeated: true,
            format: Format::or_default(printing.format),
            shown: input::columns(table.names(), &printing.show)?,
            verbatim: printing.verbatim,
        })
    }

    pub(super) fn found(&self, finding: &Finding<'_>, timings: &Timings) -> Result<Status> {
        let case = Explanation { problem: finding.problem(), names: self.names };
        words::dropped_in_words(case, finding)?.iter().chain(finding.notes()).for_each(note);
        if self.format == Format::Json {
            let object = finding.to_json(|row| self.names.table.file_row(row));
            return self.finish(object, timings, Status::Done);
        }
        self.print(finding, self.sections(finding).join("\n\n"))?;
        self.finish(Value::Null, timings, Status::Done)
    }

    fn sections(&self, finding: &Finding<'_>) -> Vec<String> {
        let names = self.names.recalling(finding.counted());
        let mut sections = vec![finding.account().to_string()];
        sections.extend(
            words::stand_outs_in_words(names, finding)
                .into_iter()
                .reduce(|a, b| format!("{a}\n{b}")),
        );
        if !finding.doubted().is_empty() {
            let lines =
                finding.doubted().iter().map(|&mark| format!("\n  you {}", names.mark(mark)));
            sections.push(format!("Taken for slips, and outvoted:{}", lines.collect::<String>()));
        }
        if finding.method() == Approach::Likely {
            sections.push(LIKELY_ASSUMES.into());
        } else if let Some(question) = finding.question().filter(|_| !finding.is_settled()) {
            let [first, second] = <[usize; 2]>::from(question.rows()).map(|row| names.row(row));
            sections.push(format!(
                "Not settled yet. It would help most to compare {first} with {second}."
            ));
        }

        let text = finding.preference().to_string().replace('\'', r"'\''");
        let again = format!("To use it again:\n  --prefer '{text}'");
        match finding.sum().filter(|_| self.format == Format::Table) {
            None => sections.push(again),
            Some(_) if self.can_be_repeated => {
                sections.push(
                    "--format json gives these weights as an expression for --prefer.".into(),
                );
            }
            // It is long, so it goes where it scrolls away first.
            Some(_) => sections.insert(0, again),
        }
        let sure =
            finding.covers().map(|own| format!(", {} sure to hold one of your best", chance(own)));
        sections.push(format!(
            "{}, {} on the Pareto front, {} now{}",
            count(finding.problem().row_count(), noun(finding.problem())),
            finding.skyline_size(),
            finding.rows().len(),
            sure.unwrap_or_default(),
        ));
        sections
    }

    fn print(&self, finding: &Finding<'_>, summary: String) -> Result<()> {
        let (rows, marks) = (finding.rows(), finding.counted().marks());
        let case = Explanation { problem: finding.problem(), names: self.names };
        let mut listing = Listing::of(case, rows, self.shown.clone(), self.format)?;
        if marks.iter().any(|mark| mark.liked().or(mark.disliked()).is_some()) {
            let words = [(Mark::Like as fn(_) -> _, "like"), (Mark::Dislike, "dislike")];
            let word = |&row: &usize| words.iter().find(|(mark, _)| marks.contains(&mark(row)));
            listing.add("mark", rows.iter().map(|row| word(row).map_or("", |(_, word)| word)));
        }
        let (is_robust, share) = (finding.method() == Approach::Robust, |at: usize| {
            finding.chance(rows[at]).unwrap_or(0.0)
        });
        if finding.expected_f().is_some() {
            listing.add(
                "chance",
                (0..rows.len()).map(share).map(if is_robust { chance } else { percent }),
            );
        }
        if self.format == Format::Csv {
            say(summary);
            return Ok(listing.print_csv(self.verbatim)?);
        }
        print(summary + ":\n")?;
        let mut order: Vec<usize> = (0..rows.len()).collect();
        if is_robust {
            order.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
        }
        let essential =
            [&finding.problem().columns_in_use(), self.names.column.as_slice()].concat();
        Ok(listing.print_table(order.into_iter(), &essential)?)
    }

    pub(super) fn impossible(
        &self,
        request: &Request<'_>,
        conflict: &Conflict,
        timings: &Timings,
    ) -> Result<Status> {
        let case = Explanation { problem: request.problem(), names: self.names };
        say(words::conflict_in_words(case, request.said().marks(), conflict)?);
        self.finish(words::conflict_as_json(self.names, conflict), timings, Status::NothingFits)
    }

    pub(super) fn out_of_time(&self, method: Approach, timings: &Timings) -> Result<Status> {
        say(match method {
            Approach::Robust => "The time limit was reached before all the marks were weighed.",
            _ => "The time limit was reached before the search ended. A preference may still fit.",
        });
        say("Raise --time-limit, or mark fewer rows.");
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
}
