//! A question on the screen, and the reply to it.

use std::io::{self, Write};

use anyhow::Result;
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
    /// `neither` says what that answer means to the method.
    pub(super) fn ask(&self, question: Question, neither: &str) -> Result<Reply> {
        let (first, second) = question.rows();
        let (duel, open) = (self.problem.compare(first, second)?, self.attributes.open());
        say(side_by_side(self.problem, self.report.names, &duel, ["[1] ", "[2] "], open));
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
                Some("d" | "done" | "q" | "quit") | None => Reply::Done,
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

/// `None` at the end of the input.
pub(super) fn read_line() -> io::Result<Option<String>> {
    write!(io::stderr(), "> ")?;
    Ok(io::stdin().lines().next().transpose()?.map(|line| line.trim().to_owned()))
}
