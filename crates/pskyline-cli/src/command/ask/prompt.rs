//! A question on the screen, and the reply to it.

use std::io::{self, IsTerminal, Write};

use anyhow::Result;
use pskyline::Approach;
use pskyline::algebra::AttributeOrder;
use pskyline::elicit::{Answer, Question, Response};
use pskyline_app::{Change, Explanation, Line, Spec, count, offers, on_one_line};

use crate::output::{say, side_by_side};

/// Of the columns that do not count, so many are shown, and so many characters of each cell.
const MOST_OTHER_LINES: usize = 24;
const LONGEST_CELL: usize = 80;
const REFUSALS_BEFORE_A_REMINDER: usize = 2;

const HELP: &str = "\
You can type:
  1, 2, …                 the best of the rows on show
  x                       none of these will do
  n                       no one row is best
  price <= 400            a limit; also  size >= 27,  panel != TN,  panel in (IPS, OLED),  name contains pro
  high(memory)            how a column counts; also  low(weight),  around(size, 27),  order(panel, OLED, IPS)
  a column's name         it counts, and your answers will tell how
  ignore COL              that column does not count
  list                    your list so far, and all that you have said
  u                       undo your last answer or statement
  back 3, back price      take back answer 3, or your last statement about price
  s                       skip this question
  d                       done";

pub(super) enum Reply {
    Changes(Vec<Change>),
    List,
    /// They want another question, though the dialogue would end.
    More,
    Done,
}

/// A program at the other end of a pipe needs a fixed shape.
pub(super) fn is_for_a_person() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

pub(super) fn show(case: Explanation<'_>, spec: &Spec, question: Question) -> Result<()> {
    let rows = question.choices();
    let heading = |(key, &row)| match is_for_a_person() {
        true => format!("[{key}] {}", case.names.row(row)),
        false => format!("[{key}] {}", case.names.number_first(row)),
    };
    let (mut lines, others) = (case.lines(rows, spec.open())?, case.other_lines(rows)?);
    let is_first = spec.said.responses().is_empty() && spec.stated.is_empty();
    let last_answers = spec.said.responses().iter().rev().map(|own| own.answer());
    let refusals = last_answers.take_while(|&own| own == Answer::NoneOfThese).count();
    let may_need_a_limit = is_first || refusals == REFUSALS_BEFORE_A_REMINDER;
    let example = may_need_a_limit.then(|| example_limit(case, spec, &lines, rows[0]));
    let hidden = others.len().saturating_sub(MOST_OTHER_LINES);
    lines.extend(others.into_iter().take(MOST_OTHER_LINES).map(shortened));
    say(side_by_side((1..).zip(rows).map(heading), lines));
    if hidden > 0 {
        say(format!(" and {} that do not count", count(hidden, "more column")));
    }
    if let Some(example) = example {
        let example = example.map_or(". ? shows how.".into(), |own| format!(", such as  {own}"));
        say(format!("\nIf you have a limit, type it at any time{example}"));
    }
    let best = if rows.len() == 2 { "better" } else { "best" };
    say(format!("\nWhich is {best}?  {}", keys(spec, question)));
    Ok(())
}

/// An upper one, on the first column that is better low.
fn example_limit(case: Explanation<'_>, spec: &Spec, lines: &[Line], row: usize) -> Option<String> {
    let mut each = spec.attributes.iter().zip(lines);
    let (_, line) = each.find(|(own, _)| *own.order() == AttributeOrder::Low)?;
    let offers = offers(spec, case.names.table, row, line.column?).ok()?;
    let limit = offers.into_iter().map(|own| own.text).find(|own| own.contains(" <= "))?;
    Some(on_one_line(&limit).into())
}

fn shortened(mut line: Line) -> Line {
    for value in &mut line.values {
        if let Some((end, _)) = value.char_indices().nth(LONGEST_CELL) {
            value.replace_range(end.., "…");
        }
    }
    line
}

fn keys(spec: &Spec, question: Question) -> String {
    let rest = "[s] skip  [u] undo  [d] done  [?] help";
    match (spec.method, question.choices().len()) {
        (Approach::Robust, 2) => {
            format!("[1] first  [2] second  [x] none will do  [n] a toss-up  {rest}")
        }
        (Approach::Robust, size) => {
            format!("[1] to [{size}]  [x] none will do  [n] a toss-up  {rest}")
        }
        _ => format!("[1] first  [2] second  [n] neither, a real trade-off  {rest}"),
    }
}

/// Prompts until a line is understood. Without a `question`, an empty line means done.
pub(super) fn read(spec: &Spec, names: &[String], question: Option<Question>) -> Result<Reply> {
    let answered = spec.said.responses().len();
    let take_back = |change: Option<Change>, refusal: String| {
        change.is_none().then(|| say(refusal));
        Reply::Changes(change.into_iter().collect())
    };
    loop {
        let line = read_line()?.unwrap_or("done".into());
        let word = line.to_lowercase();
        // Without a question, a number alone names an answer to take back.
        let number = word.strip_prefix("back").or(question.is_none().then_some(&*word));
        if let Some(Ok(number)) = number.map(|own| own.trim().parse::<usize>()) {
            let change = (1..=answered).contains(&number).then(|| Change::TakeBack(number - 1));
            return Ok(take_back(change, format!("There is no answer {number}.")));
        }
        if let Some((question, answer)) = question.and_then(|own| Some((own, answer(&word, own)?)))
        {
            if answer != Answer::NoneOfThese || spec.method == Approach::Robust {
                return Ok(Reply::Changes(vec![Change::Answer(Response::new(question, answer))]));
            }
            say("Only --method robust can learn from \"none of these\". State a limit, or skip.");
            continue;
        }
        match (&*word, Spec::understands(&line, names)) {
            ("u" | "undo", _) => {
                return Ok(take_back(spec.undoing(), "There is nothing to undo.".into()));
            }
            (word, _) if means_done(word) || (word.is_empty() && question.is_none()) => {
                say("");
                return Ok(Reply::Done);
            }
            ("m" | "more", _) if question.is_none() => return Ok(Reply::More),
            ("list", _) => return Ok(Reply::List),
            ("?", _) => say(HELP),
            (_, Ok(())) => return Ok(Reply::Changes(vec![Change::State(line)])),
            ("back", _) => say("Type  back 3  for answer 3,  back COL  for a statement, or u."),
            (word, _) if word.starts_with("back ") => {
                let (_, about) = line.split_once(' ').unwrap_or_default();
                return Ok(Reply::Changes(vec![Change::RetractAbout(about.into())]));
            }
            (word, Err(error)) => {
                let keys =
                    question.map_or("[d] done  [u] undo  [?] help".into(), |own| keys(spec, own));
                (!word.is_empty()).then(|| refuse(&error));
                say(format!("Type one of  {keys}"));
            }
        }
    }
}

fn answer(word: &str, question: Question) -> Option<Answer> {
    match word {
        "f" | "first" => Some(Answer::First),
        "second" => Some(Answer::Second),
        "n" | "neither" => Some(Answer::Neither),
        "s" | "skip" => Some(Answer::Skip),
        "x" | "none" => Some(Answer::NoneOfThese),
        _ => (0..question.choices().len())
            .find(|place| (place + 1).to_string() == word)
            .and_then(Answer::taking),
    }
}

/// Says why a line was not obeyed.
pub(super) fn refuse(error: &impl std::fmt::Display) {
    say(format!("Not done: {error}"));
}

pub(super) fn means_done(word: &str) -> bool {
    matches!(word, "d" | "done" | "q" | "quit")
}

/// `None` at the end of the input.
pub(super) fn read_line() -> io::Result<Option<String>> {
    write!(io::stderr(), "> ")?;
    Ok(io::stdin().lines().next().transpose()?.map(|line| line.trim().to_owned()))
}
