//! Rows, marks and lists in words.

use pskyline_algebra::AttributeSet;
use pskyline_table::ErrorKind;

use super::on_one_line;
use crate::{Mark, Preference, Problem, Table};

/// How many items a list names.
const NAMED: usize = 20;

#[derive(Clone, Copy, Debug)]
pub struct RowNames<'a> {
    pub table: &'a Table,
    pub column: Option<usize>,
}

impl<'a> RowNames<'a> {
    /// By the first text column that is no attribute.
    pub fn new(table: &'a Table, problem: &Problem<'_>) -> Self {
        let is_text = |&column: &usize| {
            table.measures(column).is_err_and(|error| error.kind() == ErrorKind::Text)
        };
        let in_use = problem.columns_in_use();
        let column =
            (0..table.names().len()).filter(|column| !in_use.contains(column)).find(is_text);
        Self { table, column }
    }

    /// Rows as people count them.
    pub fn numbers(self, rows: &[usize]) -> serde_json::Value {
        rows.iter().map(|&row| self.table.file_row(row) + 1).collect()
    }

    /// `row 4 (ford torino)`
    pub fn row(self, row: usize) -> String {
        let number = self.table.file_row(row) + 1;
        match self.column.map(|column| self.table.cell(row, column).trim()) {
            None | Some("") => format!("row {number}"),
            Some(name) => format!("row {number} ({})", on_one_line(name)),
        }
    }

    /// A row that is worth `more` than its values say, or less.
    pub fn stand_out(self, (row, more): (usize, f64)) -> String {
        let side = if more > 0.0 { "more" } else { "less" };
        format!("You seem to like {} {side} than its columns explain.", self.row(row))
    }

    pub fn mark(self, mark: Mark) -> String {
        match mark {
            Mark::Like(row) => format!("you like {}", self.row(row)),
            Mark::Dislike(row) => format!("you dislike {}", self.row(row)),
            Mark::Prefer(a, b) => format!("you prefer {} to {}", self.row(a), self.row(b)),
            Mark::TradeOff(a, b) => {
                format!("you prefer neither {} nor {}", self.row(a), self.row(b))
            }
            other => format!("{other:?}"),
        }
    }
}

/// `price and year`
pub fn column_list(preference: &Preference, attributes: AttributeSet) -> String {
    list(attributes.iter().map(|each| on_one_line(preference.name(each)).into()))
}

/// `1 row`, `2 rows`
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a, b and c`
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > NAMED {
        let more = items.split_off(NAMED - 1).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// Rounds down, so that only what every sample agrees on is 100%.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 100.0).floor())
}

/// A chance under the robust method, which is never quite sure either way.
pub fn chance(chance: f64) -> String {
    if chance < 0.01 { "<1%".into() } else { percent(chance.min(0.99)) }
}

/// The same mark with each of its rows mapped.
pub fn renumbered(mark: Mark, mut map: impl FnMut(usize) -> usize) -> Mark {
    match mark {
        Mark::Like(row) => Mark::Like(map(row)),
        Mark::Dislike(row) => Mark::Dislike(map(row)),
        Mark::Prefer(a, b) => Mark::Prefer(map(a), map(b)),
        Mark::TradeOff(a, b) => Mark::TradeOff(map(a), map(b)),
        other => other,
    }
}

/// The names of our `own` columns, made distinct from the table's `names`, and then those.
pub fn header_of<'a>(own: impl Iterator<Item = &'a str>, names: &[&str]) -> Vec<String> {
    let distinct = |own: &str| {
        let mut own = own.to_owned();
        while names.contains(&own.as_str()) {
            own.push('_');
        }
        own
    };
    own.map(distinct).chain(names.iter().map(|&name| name.to_owned())).collect()
}
