//! One question after another, by either method.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use anyhow::Result;
use pskyline::algebra::AttributeSet;
use pskyline::elicit::{Conflict, Response};
use pskyline::{AnswerFile, Approach, Budget, Error, Finding, Mark, Request};

use super::{Report, prompt};
use crate::Status;
use crate::args::Ask;
use crate::output::{Timings, chance, note, say, with_progress};

pub(super) struct Sitting<'a> {
    pub(super) args: &'a Ask,
    pub(super) open: AttributeSet,
    pub(super) method: Approach,
    /// With the responses that stand.
    pub(super) request: Request<'a>,
    pub(super) report: Report<'a>,
    pub(super) file: Option<AnswerFile>,
    /// Whether the person wants the result before any question.
    pub(super) is_done: bool,
}

impl<'a> Sitting<'a> {
    pub(super) fn run(mut self, start: Instant, sifting: Duration) -> Result<Status> {
        let (timings, finding) =
            Timings::measure(self.args.printing.timings, start, || self.learn(&self.request));
        let timings = timings.sifting(sifting);
        let mut finding = match finding {
            Err(Error::OutOfTime) => return self.report.out_of_time(self.method, &timings),
            Err(Error::Conflict(conflict)) => {
                let status = self.report.impossible(&self.request, &conflict, &timings);
                if !self.responses().is_empty() {
                    say("Your saved answers are untouched. --method robust goes on from them.");
                }
                return status;
            }
            other => other?,
        };
        self.save()?;
        let (front, mut status) = (self.front(&finding), Status::Done);
        while !self.is_done
            && let Some(responses) = self.next_responses(&finding, &front)?
        {
            match self.adopt(responses) {
                Ok(next) => finding = next.unwrap_or(finding),
                Err(error) if matches!(error.downcast_ref(), Some(Error::OutOfTime)) => {
                    let kept = if self.file.is_some() { ", and are saved" } else { "" };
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
        self.report.found(&finding, &timings)?;
        self.save()?;
        Ok(status)
    }

    fn learn(&self, request: &Request<'a>) -> Result<Finding<'a>, Error> {
        request.clone().budget(Budget::from_now(self.args.time_limit)).learn()
    }

    fn responses(&self) -> &[Response] {
        self.request.said().responses()
    }

    fn save(&mut self) -> Result<(), Error> {
        self.file.as_mut().map_or(Ok(()), |file| file.save(&self.request))
    }

    /// Learns from `responses`, once the person has taken back any that contradict the last.
    /// `None` if they drop the last instead.
    fn adopt(&mut self, mut responses: Vec<Response>) -> Result<Option<Finding<'a>>> {
        loop {
            let said = self.request.said();
            let request = self
                .request
                .clone()
                .answers(said.revised(said.marks().to_vec(), responses.clone()));
            match with_progress("thinking", || self.learn(&request)) {
                Err(Error::Conflict(conflict)) => match self.take_back(&responses, &conflict)? {
                    Some(position) => drop(responses.remove(position)),
                    None => return Ok(None),
                },
                other => {
                    let finding = other?;
                    self.request = request;
                    return Ok(Some(finding));
                }
            }
        }
    }

    /// `91 on the Pareto front`
    fn front(&self, finding: &Finding<'_>) -> String {
        let size =
            finding.estimate().map_or_else(|| finding.skyline_size(), |own| own.candidates().len());
        format!(
            "{size} {}",
            if self.open.is_empty() { "on the Pareto front" } else { "in the running" }
        )
    }

    /// The responses after the person's next reply, unless the dialogue is over.
    fn next_responses(&self, finding: &Finding<'_>, front: &str) -> Result<Option<Vec<Response>>> {
        let mut responses = self.responses().to_vec();
        let doubted = (1..).zip(&responses).filter_map(|(number, response)| {
            let mark = response.mark().filter(|mark| finding.doubted().contains(mark))?;
            Some((
                number,
                format!("Answer {number} looks like a slip: you {}.", self.in_words(mark)),
            ))
        });
        let doubted: Vec<(usize, String)> = doubted.collect();

        let question = finding.question().filter(|_| !finding.is_settled());
        let Some(question) = question else {
            say("\nMore questions would change little.\n");
            // A program at the other end of a pipe expects no prompt without a question.
            if doubted.is_empty() || !io::stdin().is_terminal() {
                return Ok(None);
            }
            doubted.iter().for_each(|(_, line)| say(line));
            say("Type the number of an answer to take it back, or press Enter to finish.");
            let line = prompt::read_line()?.unwrap_or_default();
            let chosen = line.trim_start_matches("back").trim().parse().ok();
            let chosen = chosen.filter(|number| (1..=responses.len()).contains(number));
            return Ok(
                chosen.map(|number| [&responses[..number - 1], &responses[number..]].concat())
            );
        };

        let sure =
            finding.covers().map(|covers| format!(", {} sure to hold a best one", chance(covers)));
        say(format!(
            "\nQuestion {}. {front}, {} on your list so far{}.",
            responses.len() + 1,
            finding.rows().len(),
            sure.unwrap_or_default(),
        ));
        for (number, line) in doubted {
            say(format!("{line} Type \"back {number}\" to take it back."));
        }
        say("");
        Ok(self.ask(question)?.apply(question, &mut responses).then_some(responses))
    }

    /// The position of the earlier response that the person gives up for the last, if any.
    fn take_back(&self, responses: &[Response], conflict: &Conflict) -> Result<Option<usize>> {
        let earlier = &responses[..responses.len().saturating_sub(1)];
        let position = |mark| earlier.iter().position(|response| response.mark() == Some(mark));
        say("\nNo preference fits that answer together with what you said before:");
        for &mark in conflict.marks() {
            let label = match position(mark) {
                Some(position) => format!("[{}]", position + 1),
                None if self.request.said().marks().contains(&mark) => "-".into(),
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
        self.report.names.recalling(self.request.said()).mark(mark)
    }
}
