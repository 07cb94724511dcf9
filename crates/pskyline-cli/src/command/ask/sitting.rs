//! One question after another, by either method.

use std::time::{Duration, Instant};

use anyhow::Result;
use pskyline::elicit::{Conflict, Question, Response};
use pskyline::internal::Hint;
use pskyline::{Budget, Error, Mark, Person, Request};
use pskyline_app::{Change, Explanation, Outcome, Saved, Spec};

use super::prompt::{self, Reply};
use super::standing;
use crate::args::Ask;
use crate::command::report::{Report, Status};
use crate::output::{Timings, note, say, with_progress};

pub(super) struct Sitting<'a> {
    pub(super) args: &'a Ask,
    pub(super) request: Request<'a>,
    pub(super) others: Vec<Person>,
    /// With the answers and the statements that stand.
    pub(super) spec: Spec,
    pub(super) report: Report<'a>,
    pub(super) saved: Option<Saved>,
    /// Whether the table has all rows of the files.
    pub(super) is_whole: bool,
    /// What the person has said already, and is still to be done.
    pub(super) waiting: Option<Vec<Change>>,
    /// The conditions of the hints that have been given beside a question.
    pub(super) hinted: Vec<String>,
    pub(super) has_asked: bool,
}

pub(super) enum End {
    Over(Status),
    /// An excerpt holds only the rows that its limits and attributes call for, and these changes are
    /// statements. The spec is in the rows of the files.
    NeedsAllRows(Box<Spec>, Vec<Change>),
}

impl End {
    pub(super) fn status(self) -> Status {
        if let Self::Over(status) = self { status } else { Status::Done }
    }
}

impl<'a> Sitting<'a> {
    /// A person who `is_done` wants the result before any question.
    pub(super) fn run(mut self, is_done: bool, start: Instant, sifting: Duration) -> Result<End> {
        let (timings, outcome) = Timings::measure(self.args.printing.timings, start, || {
            self.learn(&self.request, &self.spec)
        });
        let timings = timings.sifting(sifting);
        let mut outcome = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                let advice = "Your saved answers are untouched. --method robust goes on from them.";
                let advice = (!self.spec.said.responses().is_empty()).then_some(advice);
                return self
                    .report
                    .refused(error, &self.spec, self.request.problem(), advice, &timings)
                    .map(End::Over);
            }
        };
        self.save()?;
        let (mut status, mut is_on_show, mut wants_more) = (Status::Done, false, false);
        let mut is_done = is_done;
        while !is_done {
            let heard = &outcome.list.heard;
            let question = if wants_more { heard.question } else { heard.next_question() };
            let reply = match self.waiting.take() {
                Some(changes) => Reply::Changes(changes),
                None if is_on_show || self.show(&outcome, question)? => {
                    prompt::read(&self.spec, self.report.names.table.names(), question)?
                }
                None => Reply::Done,
            };
            is_on_show = false;
            let changes = match reply {
                Reply::Changes(changes) => changes,
                other => {
                    (is_done, wants_more) =
                        (matches!(other, Reply::Done), wants_more || matches!(other, Reply::More));
                    if let Reply::List = other {
                        standing::show(&outcome, &self.spec, self.report.names)?;
                    }
                    continue;
                }
            };
            let restates = changes.iter().any(Change::restates);
            if restates && !self.is_whole {
                return Ok(End::NeedsAllRows(self.in_rows_of_the_files().into(), changes));
            }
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
                Err(error) if restates && error.is::<Error>() => {
                    prompt::refuse(&error);
                    is_on_show = true;
                    continue;
                }
                Err(error) => return Err(error),
            }
            // The person may mend the cause, and the next save then has this answer too.
            self.save()
                .unwrap_or_else(|error| note(format!("your last answer is NOT saved: {error}")));
        }
        self.report.limits.clone_from(&self.spec.limits);
        self.report.found(&outcome, &timings)?;
        self.save()?;
        Ok(End::Over(status))
    }

    fn learn(&self, request: &Request<'a>, spec: &Spec) -> Result<Outcome<'a>, Error> {
        pskyline_app::learn(
            &request.clone().budget(Budget::from_now(self.args.time_limit)),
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
        let restates = changes.iter().any(Change::restates);
        let mut spec = self.spec.changed(changes, table)?;
        let request = match restates {
            true => Request::on(spec.bind(table)?).others(&self.others).dialogue(true),
            false => self.request.clone(),
        };
        loop {
            match with_progress("thinking", || self.learn(&request, &spec)) {
                Err(Error::Conflict(conflict)) if !restates => match self
                    .take_back(spec.said.responses(), &conflict)?
                {
                    Some(position) => spec = spec.changed([Change::TakeBack(position)], table)?,
                    None => return Ok(None),
                },
                other => {
                    let outcome = other?;
                    if restates {
                        self.say_news(&request, &spec);
                    }
                    self.say_taken_back(&spec);
                    (self.request, self.spec) = (request, spec);
                    return Ok(Some(outcome));
                }
            }
        }
    }

    /// What a statement has brought about, beyond what it says.
    fn say_news(&self, request: &Request<'_>, spec: &Spec) {
        let is_new = |own: &&String| !self.request.problem().notes().contains(own);
        // A note that only counts otherwise within the new limits is no news.
        if spec.conditions().eq(self.spec.conditions()) {
            request.problem().notes().iter().filter(is_new).for_each(note);
        }
        spec.news.iter().for_each(note);
    }

    /// Names what `spec` no longer has of all that was said.
    fn say_taken_back(&self, spec: &Spec) {
        let [mut before, after] =
            [&self.spec, spec].map(|own| self.report.names.all_said(own, &[]));
        for kept in after {
            before.iter().position(|own| own.words == kept.words).map(|at| before.remove(at));
        }
        before.iter().for_each(|own| say(format!("Taken back: you {}.", own.words)));
    }

    /// Shows the `question`, or why there is none. Whether a reply is to be read.
    fn show(&mut self, outcome: &Outcome<'_>, question: Option<Question>) -> Result<bool> {
        let (list, names) = (&outcome.list, self.report.names);
        // A hint that was not taken up comes again only at the end.
        let is_new = |own: &&Hint| question.is_none() || !self.hinted.contains(&own.condition);
        let hint = list.heard.hints.first().filter(is_new);
        let suspicions = standing::suspicions(list, hint, &self.spec, names);
        let Some(question) = question else {
            say(format!("\n{}\n", list.stop_in_words().unwrap_or_default()));
            // A program at the other end of a pipe expects no prompt without a question.
            let may_go_on = !list.is_ready() && list.heard.question.is_some();
            // A mistyped limit may be all that has ended it, and one who resumes has something to say.
            let may_undo = matches!(self.spec.undoing(), Some(Change::Retract(_)))
                || (!self.has_asked && self.spec.undoing().is_some())
                || (list.heard.question.is_none() && !self.spec.limits.is_empty());
            if !prompt::is_for_a_person() || (suspicions.is_empty() && !may_go_on && !may_undo) {
                return Ok(false);
            }
            suspicions.iter().for_each(say);
            let more = if list.heard.question.is_some() { "m for more questions, " } else { "" };
            say(format!("Press Enter to finish, or type {more}u to undo, or what else you know."));
            return Ok(true);
        };
        self.hinted.extend(hint.map(|own| own.condition.clone()));
        self.has_asked = true;
        let number = self.spec.said.responses().len() + 1;
        say(format!("\nQuestion {number}. {}.", standing::in_brief(outcome, &self.spec)));
        suspicions.iter().for_each(say);
        say("");
        prompt::show(Explanation { problem: self.request.problem(), names }, &self.spec, question)?;
        Ok(true)
    }

    fn in_rows_of_the_files(&self) -> Spec {
        let said = self.spec.said.renumbered(|row| self.report.names.table.file_row(row));
        Spec { said, ..self.spec.clone() }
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
