//! The dialogue. Questions go to standard error, so that the result alone can be piped.

use std::io::{self, Write};
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use pskyline::elicit::{Answer, Conflict, Interview, Question, Response};
use pskyline::{Mark, Outcome, Problem, SavedAnswers};

use super::report::Report;
use crate::args::Ask;
use crate::output::{RowNames, Timings, count, say, side_by_side, with_progress};
use crate::{Status, input};

const CHOICES: &str =
    "[1] first  [2] second  [n] neither, a real trade-off  [s] skip  [u] undo  [d] done";

pub(super) fn run(args: &Ask) -> Result<Status> {
    let start = Instant::now();
    ensure!(
        args.rows.file.path.as_os_str() != "-",
        "ask reads your answers from standard input, so the table must be a file"
    );
    let attributes = pskyline::parse_attributes(&args.examples.attrs)?;
    let table = input::read(&args.rows.file)?;
    let problem = input::problem(&table, &attributes, &input::scope(&args.rows.conditions)?)?;
    let saved = args.save.as_ref().map(|path| SavedAnswers::open(path, &problem)).transpose()?;
    let (mut marks, responses) = saved.as_ref().map_or_else(Default::default, |saved| {
        (saved.marks().to_vec(), saved.responses().to_vec())
    });
    for mark in input::marks(&table, &args.rows, &args.examples)? {
        if !marks.contains(&mark) {
            marks.push(mark);
        }
    }

    let report = Report::new(&table, &problem, &marks, &args.rows, &args.printing)?;
    let begin = || problem.interview(&marks, &responses, args.examples.seed);
    let (timings, outcome) = Timings::measure(args.printing.timings, start, begin);
    let interview = match outcome? {
        Outcome::Found(interview) => interview,
        Outcome::Impossible(conflict) => return report.impossible(&conflict, &timings),
        Outcome::Unknown => return report.unknown(&timings),
    };
    if !responses.is_empty() {
        say(format!("Resuming after {}.", count(responses.len(), "answer")));
    }
    let mut dialogue =
        Dialogue { problem: &problem, names: report.names, marks: &marks, interview, saved };
    dialogue.run()?;
    report.found(&problem.estimate(&dialogue.interview), &timings)
}

struct Dialogue<'a> {
    problem: &'a Problem<'a>,
    names: RowNames<'a>,
    marks: &'a [Mark],
    interview: Interview<'a>,
    saved: Option<SavedAnswers>,
}

enum Reply {
    Answer(Answer),
    Undo,
    Done,
}

impl Dialogue<'_> {
    fn run(&mut self) -> Result<()> {
        let skyline_size = self.problem.skyline_size();
        // Saving at once finds a file that cannot be written before any answer is given.
        self.save()?;
        while let Some(question) =
            self.interview.question().filter(|_| !self.interview.is_settled())
        {
            let mut responses = self.interview.responses().to_vec();
            let listed = self.problem.estimate(&self.interview).rows().len();
            say(format!(
                "\nQuestion {}. {skyline_size} on the Pareto front, {listed} on your list so far.\n",
                responses.len() + 1
            ));
            self.show(question)?;
            match reply()? {
                Reply::Answer(answer) => responses.push(Response::new(question, answer)),
                Reply::Undo if responses.is_empty() => say("There is nothing to undo."),
                Reply::Undo => responses.truncate(responses.len() - 1),
                Reply::Done => {
                    say("");
                    return Ok(());
                }
            }
            self.revise(responses)?;
        }
        say("\nMore questions would change little.\n");
        Ok(())
    }

    fn show(&self, question: Question) -> Result<()> {
        let (first, second) = question.rows();
        let duel = self.problem.compare(first, second)?;
        say(side_by_side(self.problem, self.names, &duel, ["[1] ", "[2] "]));
        say(format!("\nWhich is better?  {CHOICES}"));
        Ok(())
    }

    /// Adopts `responses`, after the person has taken back any that contradict the last.
    fn revise(&mut self, mut responses: Vec<Response>) -> Result<()> {
        loop {
            match with_progress("thinking", || self.interview.revise(responses.clone()))? {
                Outcome::Found(()) => return self.save(),
                Outcome::Unknown => {
                    bail!("checking that answer took too long; the earlier ones stand")
                }
                Outcome::Impossible(conflict) => match self.take_back(&responses, &conflict)? {
                    Some(position) => drop(responses.remove(position)),
                    None => return Ok(()),
                },
            }
        }
    }

    fn take_back(&self, responses: &[Response], conflict: &Conflict) -> Result<Option<usize>> {
        let earlier = &responses[..responses.len().saturating_sub(1)];
        let position = |mark| earlier.iter().position(|response| response.mark() == Some(mark));
        say("\nNo preference fits that answer together with what you said before:");
        for &mark in conflict.marks() {
            let label = match position(mark) {
                Some(position) => format!("[{}]", position + 1),
                None if self.marks.contains(&mark) => "-".into(),
                None => "now".into(),
            };
            say(format!("  {label} {}", self.names.mark(mark)));
        }
        say("Type the number of an answer to take it back, or press Enter to drop the new one.");
        loop {
            let line = read_line()?.unwrap_or_default();
            let chosen = |position: &usize| (position + 1).to_string() == line;
            match conflict.marks().iter().filter_map(|&mark| position(mark)).find(chosen) {
                None if !line.is_empty() => say("Type one of the numbers above, or press Enter."),
                choice => return Ok(choice),
            }
        }
    }

    fn save(&mut self) -> Result<()> {
        Ok(self
            .saved
            .as_mut()
            .map_or(Ok(()), |saved| saved.save(self.marks, self.interview.responses()))?)
    }
}

fn reply() -> io::Result<Reply> {
    loop {
        return Ok(match read_line()?.as_deref() {
            Some("1" | "f" | "first") => Reply::Answer(Answer::First),
            Some("2" | "second") => Reply::Answer(Answer::Second),
            Some("n" | "neither") => Reply::Answer(Answer::Neither),
            Some("s" | "skip") => Reply::Answer(Answer::Skip),
            Some("u" | "undo") => Reply::Undo,
            Some("d" | "done" | "q" | "quit") | None => Reply::Done,
            Some(_) => {
                say(format!("Type one of  {CHOICES}"));
                continue;
            }
        });
    }
}

/// `None` at the end of the input.
fn read_line() -> io::Result<Option<String>> {
    write!(io::stderr(), "> ")?;
    Ok(io::stdin().lines().next().transpose()?.map(|line| line.trim().to_lowercase()))
}
