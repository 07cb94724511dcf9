//! What `learn` and `ask` print when they end.

use anyhow::{Result, bail};
use pskyline::internal::Hint;
use pskyline::{Approach, Error, Finding, Problem, Table, importance_edges};
use pskyline_app::{
    AS_ARRANGED, Basis, Explanation, Outcome, RowNames, Spec, chance, conflict_as_json,
    conflict_in_words, count, dropped_in_words, in_shell, list, noun, stand_outs_in_words,
};
use serde_json::{Value, json};

use crate::args::{Format, Printing, Rows};
use crate::input;
use crate::output::{Timings, note, print_list, say};

const LIKELY_ASSUMES: &str = "This assumes that you rank the columns strictly and made no mistake. \
    If you weigh them\nagainst each other, it can be sure and wrong; --method robust allows for both.";

/// How a command ended, apart from bad input.
#[derive(Clone, Copy)]
pub(crate) enum Status {
    Done = 0,
    NothingFits = 1,
    OutOfTime = 3,
}

pub(super) struct Report<'a> {
    pub(super) names: RowNames<'a>,
    /// Whether the command gives this result again, so that a table can leave a long sum out.
    pub(super) can_be_repeated: bool,
    /// Those that were stated, which no flag holds.
    pub(super) limits: Vec<String>,
    printing: &'a Printing,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        table: &'a Table,
        problem: &Problem<'_>,
        rows: &Rows,
        printing: &'a Printing,
    ) -> Result<Self> {
        printing.columns(table.names())?;
        let names = input::row_names(table, problem, rows)?;
        Ok(Self { names, can_be_repeated: true, limits: Vec::new(), printing })
    }

    pub(super) fn found(&self, outcome: &Outcome<'_>, timings: &Timings) -> Result<()> {
        let Outcome { problem, list, finding } = outcome;
        let finding = finding.as_ref().expect("the command always runs the method");
        let learned = Explanation { problem: finding.problem(), names: self.names };
        dropped_in_words(learned, finding)?.iter().chain(&list.notes).for_each(note);
        if self.printing.format() != Format::Json {
            let case = Explanation { problem, names: self.names };
            print_list(case, list, self.printing, Some(self.summary(outcome, finding)), &[])?;
            return Ok(timings.finish(None)?);
        }
        let mut object = finding.to_json(|row| self.names.table.file_row(row));
        if let Some(own) = &list.near_miss {
            let row = self.names.table.file_row(own.row) + 1;
            object["near_miss"] =
                json!({ "row": row, "limit": own.limit, "probability": own.chance });
        }
        // An arrangement or groups have taken the place of the method's list.
        if let Some(members) = object.as_object_mut().filter(|_| list.ranking.is_some()) {
            members.remove("confidence");
            members["rows"] = self.names.numbers(&list.rows);
            members["expression"] = list.preference.to_string().into();
            members["edges"] = json!(importance_edges(&list.preference));
        }
        Ok(timings.finish(Some(object))?)
    }

    fn summary(&self, Outcome { list, .. }: &Outcome<'_>, finding: &Finding<'_>) -> String {
        let mut sections = match list.basis {
            Basis::Hand => vec![AS_ARRANGED.into()],
            _ => self.account(finding),
        };
        let limits = self.limits.iter().map(|own| format!(" --where {}", in_shell(own)));
        let again = format!(
            "To use it again:\n  --prefer {}{}",
            in_shell(&list.preference.to_string()),
            limits.collect::<String>()
        );
        match list.sum.as_ref().filter(|_| self.printing.format() == Format::Table) {
            None => sections.push(again),
            Some(_) if self.can_be_repeated => {
                sections.push(
                    "--format json gives these weights as an expression for --prefer.".into(),
                );
            }
            // It is long, so it goes where it scrolls away first.
            Some(_) => sections.insert(0, again),
        }
        sections.extend(list.near_miss.iter().map(|own| self.names.near_miss(own)));
        let sure =
            list.covers.map(|own| format!(", {} sure to hold one of your best", chance(own)));
        sections.push(format!(
            "{}, {} on the Pareto front, {} now{}",
            count(finding.problem().row_count(), noun(finding.problem())),
            finding.skyline_size(),
            list.rows.len(),
            sure.unwrap_or_default(),
        ));
        sections.join("\n\n")
    }

    /// What was learned, and how sure that is.
    fn account(&self, finding: &Finding<'_>) -> Vec<String> {
        let names = self.names.recalling(finding.counted());
        let mut sections = vec![finding.account().to_string()];
        sections.extend(
            stand_outs_in_words(names, finding).into_iter().reduce(|a, b| format!("{a}\n{b}")),
        );
        if !finding.doubted().is_empty() {
            let lines =
                finding.doubted().iter().map(|&mark| format!("\n  you {}", names.mark(mark)));
            sections.push(format!("Taken for slips, and outvoted:{}", lines.collect::<String>()));
        }
        if finding.method() == Approach::Likely {
            sections.push(LIKELY_ASSUMES.into());
        } else if let Some(question) = finding.question().filter(|_| !finding.is_settled()) {
            let rows = question.choices().iter().map(|&row| names.row(row));
            let rows = match question.choices() {
                [_, _] => rows.collect::<Vec<_>>().join(" with "),
                _ => list(rows),
            };
            sections.push(format!("Not settled yet. It would help most to compare {rows}."));
        }
        let hint = |own: &Hint| {
            format!("{} If so, add  --where {}", own.sentence, in_shell(&own.condition))
        };
        sections.extend(finding.hints().iter().map(hint).reduce(|a, b| format!("{a}\n{b}")));
        sections
    }

    /// Says that no preference fits, and then the `advice`, or that time ran out. Any other error is
    /// passed on.
    pub(super) fn refused(
        &self,
        error: Error,
        spec: &Spec,
        problem: &Problem<'_>,
        advice: Option<&str>,
        timings: &Timings,
    ) -> Result<Status> {
        let (object, status): (Value, _) = match error {
            Error::Conflict(conflict) => {
                let case = Explanation { problem, names: self.names };
                say(conflict_in_words(case, spec.said.marks(), &conflict)?);
                advice.into_iter().for_each(say);
                (conflict_as_json(self.names, &conflict), Status::NothingFits)
            }
            Error::OutOfTime => {
                say(match spec.method {
                    Approach::Robust => {
                        "The time limit was reached before all the marks were weighed."
                    }
                    _ => {
                        "The time limit was reached before the search ended. A preference may still fit."
                    }
                });
                say("Raise --time-limit, or mark fewer rows.");
                (json!({ "status": "unknown" }), Status::OutOfTime)
            }
            Error::MarkedBothWays(row) if self.names.are_of_alternatives() => {
                bail!("{} is both liked and disliked; pass --method robust", self.names.row(row))
            }
            other => return Err(other.into()),
        };
        timings.finish((self.printing.format() == Format::Json).then_some(object))?;
        Ok(status)
    }
}
