//! A question on the screen, and the reply to it.

use std::io::{self, IsTerminal, Write};

use anyhow::Result;
use pskyline::Approach;
use pskyline::elicit::{Answer, Question, Response};

use super::Sitting;
use crate::output::{say, side_by_side};

pub(super) enum Reply {
    Answer(Answer),
    Undo,
    /// Take back the answer with this number, from 1.
    Back(usize),
    Done,
}

impl Sitting<'_> {
    pub(super) fn ask(&self, question: Question) -> Result<Reply> {
        let (problem, names, (first, second)) =
            (self.request.problem(), self.report.names, question.rows());
        // A program at the other end of a pipe looks for `[1] row N`.
        let is_for_a_person = io::stdin().is_terminal() && io::stderr().is_terminal();
        let headings = [(1, first), (2, second)].map(|(key, row)| match is_for_a_person {
            true => format!("[{key}] {}", names.row(row)),
            false => format!("[{key}] {}", names.number_first(row)),
        });
        say(side_by_side(problem, names, &problem.compare(first, second)?, headings, self.open));
        let neither = match self.method {
            Approach::Robust => "a toss-up or a real trade-off",
            _ => "a real trade-off",
        };
        let choices =
            format!("[1] first  [2] second  [n] neither, {neither}  [s] skip  [u] undo  [d] done");
        say(format!("\nWhich is better?  {choices}"));
        loop {
            let line = read_line()?.map(|line| line.to_lowercase());
            return Ok(match line.as_deref() {
                Some("1" | "f" | "first") => Reply::Answer(Answer::First),
                Some("2" | "second") => Reply::Answer(Answer::Second),
                Some("n" | "neither") => Reply::Answer(Answer::Neither),
                Some("s" | "skip") => Reply::Answer(Answer::Skip),
                Some("u" | "undo") => Reply::Undo,
                None => Reply::Done,
                Some(word) if means_done(word) => Reply::Done,
                Some(other) => match other.strip_prefix("back").map(|number| number.trim().parse())
                {
                    Some(Ok(number)) => Reply::Back(number),
                    _ => {
                        say(format!("Type one of  {choices}"));
                        continue;
                    }
                },
            });
        }
    }
}

impl Reply {
    /// Changes `responses` as the reply to `question` says. Returns whether to go on.
    pub(super) fn apply(self, question: Question, responses: &mut Vec<Response>) -> bool {
        match self {
            Self::Answer(answer) => responses.push(Response::new(question, answer)),
            Self::Undo if responses.is_empty() => say("There is nothing to undo."),
            Self::Undo => responses.truncate(responses.len() - 1),
            Self::Back(number) if (1..=responses.len()).contains(&number) => {
                responses.remove(number - 1);
            }
            Self::Back(number) => say(format!("There is no answer {number}.")),
            Self::Done => {
                say("");
                return false;
            }
        }
        true
    }
}

pub(super) fn means_done(word: &str) -> bool {
    matches!(word, "d" | "done" | "q" | "quit")
}

/// `None` at the end of the input.
pub(super) fn read_line() -> io::Result<Option<String>> {
    write!(io::stderr(), "> ")?;
    Ok(io::stdin().lines().next().transpose()?.map(|line| line.trim().to_owned()))
}
