//! Rows as people name and mark them in a spreadsheet.

use std::collections::BTreeSet;

use pskyline_elicit::Mark;
use pskyline_table::{Table, fold, is_missing};
use serde_json::{Value, json};

use crate::{Error, Problem};

const LIKES: &[&str] =
    &["like", "liked", "yes", "y", "good", "true", "+", "+1", "1", "✓", "✔", "👍"];
const DISLIKES: &[&str] = &["dislike", "disliked", "no", "n", "bad", "-1", "✗", "👎"];
/// What an unticked box is saved as.
const UNMARKED: &[&str] = &["0", "false"];

/// The likes and dislikes in a column that a person filled in.
///
/// `like`, `yes`, `+`, `1` and the like are likes, and so is `x` where no other word is. `dislike`,
/// `no` and `-1` are dislikes, and so is `-` beside `+`. Blank, `0` and `false` are no mark.
/// Anything else is an error.
///
/// # Errors
///
/// If there is no such column, or a cell is none of these.
pub fn marks_in_column(table: &Table, name: &str) -> Result<Vec<Mark>, Error> {
    let column = table.find(name)?;
    let words: Vec<String> = table.cells(column).map(fold).collect();
    let has_plus = words.iter().any(|word| word == "+");
    let has_like = words.iter().any(|word| LIKES.contains(&word.as_str()));
    let mark = |(row, word): (usize, &String)| match word.as_str() {
        word if LIKES.contains(&word) || (word == "x" && !has_like) => Some(Ok(Mark::Like(row))),
        word if DISLIKES.contains(&word) || (word == "-" && has_plus) => {
            Some(Ok(Mark::Dislike(row)))
        }
        word if UNMARKED.contains(&word) || is_missing(word) => None,
        _ => Some(Err(Error::Column {
            column: table.names()[column].clone(),
            cause: format!(
                "{:?} in row {} is not a mark; write like or dislike, or leave the cell blank",
                table.cell(row, column),
                row + 1
            ),
        })),
    };
    words.iter().enumerate().filter_map(mark).collect()
}

impl Problem<'_> {
    /// The one row of the problem's `table` whose cell in the column `name` is `id`: exactly, or else
    /// ignoring case and spaces. The repeats of an alternative are one row.
    ///
    /// # Errors
    ///
    /// If there is no such column, or no row or several fit.
    pub fn row_with_id(&self, table: &Table, name: &str, id: &str) -> Result<usize, Error> {
        find_id(table, name, id, |row| self.alternative(row))
    }
}

pub(crate) fn find_id(
    table: &Table,
    name: &str,
    id: &str,
    stand_in: impl Fn(usize) -> usize,
) -> Result<usize, Error> {
    let column = table.find(name)?;
    let rows_where = |matches: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let fitting = table.cells(column).enumerate().filter(|(_, cell)| matches(cell));
        fitting.map(|(row, _)| stand_in(row)).collect::<BTreeSet<_>>().into_iter().collect()
    };
    let (mut rows, key) = (rows_where(&|cell| cell == id), fold(id));
    if rows.is_empty() {
        rows = rows_where(&|cell| fold(cell) == key);
    }
    let cause = match rows[..] {
        [row] => return Ok(row),
        [] => {
            let similar = table.cells(column).find(|cell| fold(cell).contains(&key));
            let hint = similar.map_or(String::new(), |cell| format!("; did you mean {cell:?}?"));
            format!("no row has {id:?}{hint}")
        }
        _ => {
            let numbers: Vec<_> = rows.iter().take(12).map(|row| (row + 1).to_string()).collect();
            let more = if rows.len() > numbers.len() { ", …" } else { "" };
            format!(
                "{id:?} is in rows {}{more}; name the one you mean by its number",
                numbers.join(", ")
            )
        }
    };
    Err(Error::Column { column: table.names()[column].clone(), cause })
}

/// The same mark with each of its rows mapped, as from a file's rows to an excerpt's.
pub fn renumbered(mark: Mark, mut map: impl FnMut(usize) -> usize) -> Mark {
    match mark {
        Mark::Like(row) => Mark::Like(map(row)),
        Mark::Dislike(row) => Mark::Dislike(map(row)),
        Mark::Prefer(a, b) => Mark::Prefer(map(a), map(b)),
        Mark::TradeOff(a, b) => Mark::TradeOff(map(a), map(b)),
        Mark::Choose(rows) => Mark::Choose(rows.renumbered(map)),
        Mark::TossUp(rows) => Mark::TossUp(rows.renumbered(map)),
        Mark::Reject(rows) => Mark::Reject(rows.renumbered(map)),
        other => other,
    }
}

/// Marks as the command line's JSON has them, with rows counted from 1: sorted lists `like` and
/// `dislike`, and a list of the rows of each other mark, under its [name](name_of_mark).
pub fn marks_as_json(marks: &[Mark]) -> Value {
    let numbers = |pick: fn(Mark) -> Option<usize>| {
        let mut rows: Vec<_> = marks.iter().copied().filter_map(pick).map(|row| row + 1).collect();
        rows.sort_unstable();
        rows
    };
    let mut object = json!({ "like": numbers(Mark::liked), "dislike": numbers(Mark::disliked) });
    let comparisons = marks.iter().filter(|mark| mark.rows().count() > 1);
    for &mark in comparisons {
        let list = &mut object[name_of_mark(mark).replace('-', "_")];
        let rows: Value = mark.rows().map(|row| row + 1).collect();
        match list {
            Value::Array(earlier) => earlier.push(rows),
            _ => *list = json!([rows]),
        }
    }
    object
}

/// That of its flag.
pub fn name_of_mark(mark: Mark) -> &'static str {
    match mark {
        Mark::Like(_) => "like",
        Mark::Dislike(_) => "dislike",
        Mark::Prefer(..) => "better",
        Mark::Choose(_) => "best-of",
        Mark::TossUp(_) => "toss-up",
        Mark::Reject(_) => "none-of",
        _ => "tradeoff",
    }
}
