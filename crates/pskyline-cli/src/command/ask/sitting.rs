//! One question after another, by either method.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use anyhow::Result;
use pskyline::elicit::{Conflict, Response};
use pskyline::{Budget, Error, Finding, Mark, Request};
use pskyline_app::{Change, Explanation, List, Outcome, Saved, Spec, chance};

use super::prompt::{self, Reply};
use crate::args::Ask;
use crate::command::report::{Report, Status};
use crate::output::{Timings, note, say, with_progress};

pub(super) struct Sitting<'a> {
    pub(super) args: &'a Ask,
    pub(super) request: Request<'a>,
    /// With the answers that stand.
    pub(super) spec: Spec,
    pub(super) report: Report<'a>,
    pub(super) saved: Option<Saved>,
}

impl<'a> Sitting<'a> {
    /// A person who `is_done` wants the result before any question.
    pub(super) fn run(
        mut self,
        is_done: bool,
        start: Instant,
        sifting: Duration,
    ) -> Result<Status> {
        let (timings, outcome) =
            Timings::measure(self.args.printing.timings, start, || self.learn(&self.spec));
        let timings = timings.sifting(sifting);
        let mut outcome = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                let advice = "Your saved answers are untouched. --method robust goes on from them.";
                let advice = (!self.spec.said.responses().is_empty()).then_some(advice);
                return self.report.refused(
                    error,
                    &self.spec,
                    self.request.problem(),
                    advice,
                    &timings,
                );
            }
        };
        self.save()?;
        let (front, mut status) =
            (outcome.finding.as_ref().map(|own| self.front(own)), Status::Done);
        let front = front.unwrap_or_default();
        while !is_done && let Some(changes) = self.reply(&outcome.list, &front)? {
            match self.adopt(changes) {
                Ok(next) => outcome = next.unwrap_or(outcome),
                Err(error) if matches!(error.downcast_ref(), Some(Error::OutOfTime)) => {
                    let kept = if self.saved.is_some() { ", and are saved" } else { "" };
                    say(format!(
                        "\nThat answer took longer than --time-limit. The earlier ones stand{kept}.\n"
                    ));
                    status = Status::OutOfTime;
                    break;
                }
                Err(error) => return Err(error),
            }
            // The person may mend the cause, and the next save then has this answer too.
            self.save()
                .unwrap_or_else(|error| note(format!("your last answer is NOT saved: {error}")));
        }
        self.report.found(&outcome, &timings)?;
        self.save()?;
        Ok(status)
    }

    fn learn(&self, spec: &Spec) -> Result<Outcome<'a>, Error> {
        pskyline_app::learn(
            &self.request.clone().budget(Budget::from_now(self.args.time_limit)),
            spec,
            None,
        )
    }

    fn save(&mut self) -> Result<(), Error> {
        let table = self.report.names.table;
        self.saved.iter_mut().try_for_each(|own| own.save(&self.spec, Some(&self.request), table))
    }

    /// Makes the changes, once the person has taken back any answers that contradict them. `None` if
    /// they drop those instead.
    fn adopt(&mut self, changes: Vec<Change>) -> Result<Option<Outcome<'a>>> {
        let table = self.report.names.table;
        let mut spec = self.spec.changed(changes, table)?;
        loop {
            match with_progress("thinking", || self.learn(&spec)) {
                Err(Error::Conflict(conflict)) => match self
                    .take_back(spec.said.responses(), &conflict)?
                {
                    Some(position) => spec = spec.changed([Change::TakeBack(position)], table)?,
                    None => return Ok(None),
                },
                other => {
                    let outcome = other?;
                    self.spec = spec;
                    return Ok(Some(outcome));
                }
            }
        }
    }

    /// `91 on the Pareto front`
    fn front(&self, finding: &Finding<'_>) -> String {
        let size =
            finding.estimate().map_or_else(|| finding.skyline_size(), |own| own.candidates().len());
        let is_open = !self.spec.open().is_empty();
        format!("{size} {}", if is_open { "in the running" } else { "on the Pareto front" })
    }

    fn reply(&self, list: &List, front: &str) -> Result<Reply> {
        let responses = self.spec.said.responses();
        let doubted = (1..).zip(responses).filter_map(|(number, response)| {
            let mark = response.mark().filter(|mark| list.heard.doubted.contains(mark))?;
            Some((
                number,
                format!("Answer {number} looks like a slip: you {}.", self.in_words(mark)),
            ))
        });
        let doubted: Vec<(usize, String)> = doubted.collect();

        let Some(rows) = list.heard.next_rows() else {
            say("\nMore questions would change little.\n");
            // A program at the other end of a pipe expects no prompt without a question.
            if doubted.is_empty() || !io::stdin().is_terminal() {
                return Ok(None);
            }
            doubted.iter().for_each(|(_, line)| say(line));
            say("Type the number of an answer to take it back, or press Enter to finish.");
            let line = prompt::read_line()?.unwrap_or_default();
            let chosen = line.trim_start_matches("back").trim().parse::<usize>().ok();
            let chosen = chosen.filter(|number| (1..=responses.len()).contains(number));
            return Ok(chosen.map(|number| vec![Change::TakeBack(number - 1)]));
        };

        let sure =
            list.covers.map(|covers| format!(", {} sure to hold a best one", chance(covers)));
        say(format!(
            "\nQuestion {}. {front}, {} on your list so far{}.",
            responses.len() + 1,
            list.rows.len(),
            sure.unwrap_or_default(),
        ));
        for (number, line) in doubted {
            say(format!("{line} Type \"back {number}\" to take it back."));
        }
        say("");
        prompt::ask(
            Explanation { problem: self.request.problem(), names: self.report.names },
            &self.spec,
            rows,
        )
    }

    /// The position of the earlier response that the person gives up for the last, if any.
    fn take_back(&self, responses: &[Response], conflict: &Conflict) -> Result<Option<usize>> {
        let earlier = &responses[..responses.len().saturating_sub(1)];
        let position = |mark| earlier.iter().position(|response| response.mark() == Some(mark));
        say("\nNo preference fits that answer together with what you said before:");
        for &mark in conflict.marks() {
            let label = match position(mark) {
                Some(position) => format!("[{}]", position + 1),
                None if self.spec.said.marks().contains(&mark) => "-".into(),
                None => "now".into(),
            };
            say(format!("  {label} you {}", self.in_words(mark)));
        }
        say("Type the number of an answer to take it back, or press Enter to drop the new one.");
        loop {
            let line = prompt::read_line()?.unwrap_or_default();
            let chosen = |position: &usize| (position + 1).to_string() == line;
            match conflict.marks().iter().filter_map(|&mark| position(mark)).find(chosen) {
                None if !line.is_empty() => say("Type one of the numbers above, or press Enter."),
                choice => return Ok(choice),
            }
        }
    }

    fn in_words(&self, mark: Mark) -> String {
        self.report.names.recalling(&self.spec.said).mark(mark)
    }
}
