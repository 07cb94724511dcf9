//! A question on the screen, and the reply to it.

use std::io::{self, IsTerminal, Write};

use anyhow::Result;
use pskyline::Approach;
use pskyline::elicit::Answer;
use pskyline_app::{Change, Explanation, Spec};

use crate::output::{say, side_by_side};

/// What the reply changes, unless the person is done.
pub(super) type Reply = Option<Vec<Change>>;

pub(super) fn ask(
    case: Explanation<'_>,
    spec: &Spec,
    (first, second): (usize, usize),
) -> Result<Reply> {
    // A program at the other end of a pipe looks for `[1] row N`.
    let is_for_a_person = io::stdin().is_terminal() && io::stderr().is_terminal();
    let headings = [(1, first), (2, second)].map(|(key, row)| match is_for_a_person {
        true => format!("[{key}] {}", case.names.row(row)),
        false => format!("[{key}] {}", case.names.number_first(row)),
    });
    say(side_by_side(case, &case.problem.compare(first, second)?, headings, spec.open())?);
    let neither = match spec.method {
        Approach::Robust => "a toss-up or a real trade-off",
        _ => "a real trade-off",
    };
    let choices =
        format!("[1] first  [2] second  [n] neither, {neither}  [s] skip  [u] undo  [d] done");
    say(format!("\nWhich is better?  {choices}"));
    let answered = spec.said.responses().len();
    let answer = |answer| Some(vec![Change::Answer(first, second, answer)]);
    let back = |number: usize, refusal: &str| match (1..=answered).contains(&number) {
        true => Some(vec![Change::TakeBack(number - 1)]),
        false => {
            say(refusal);
            Some(Vec::new())
        }
    };
    loop {
        let line = read_line()?.map_or("done".into(), |line| line.to_lowercase());
        return Ok(match (&*line, line.strip_prefix("back").map(|number| number.trim().parse())) {
            ("1" | "f" | "first", _) => answer(Answer::First),
            ("2" | "second", _) => answer(Answer::Second),
            ("n" | "neither", _) => answer(Answer::Neither),
            ("s" | "skip", _) => answer(Answer::Skip),
            ("u" | "undo", _) => back(answered, "There is nothing to undo."),
            (_, Some(Ok(number))) => back(number, &format!("There is no answer {number}.")),
            (word, _) if means_done(word) => {
                say("");
                None
            }
            _ => {
                say(format!("Type one of  {choices}"));
                continue;
            }
        });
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
