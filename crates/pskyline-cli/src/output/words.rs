//! Rows, marks and lists in words.

use pskyline::algebra::AttributeSet;
use pskyline::{Mark, Preference, Table};

use super::on_one_line;

/// How many items a list names.
const NAMED: usize = 20;

#[derive(Clone, Copy)]
pub(crate) struct RowNames<'a> {
    pub(crate) table: &'a Table,
    pub(crate) column: Option<usize>,
}

impl RowNames<'_> {
    /// `row 4 (ford torino)`
    pub(crate) fn row(self, row: usize) -> String {
        let number = self.table.file_row(row) + 1;
        match self.column.map(|column| self.table.cell(row, column).trim()) {
            None | Some("") => format!("row {number}"),
            Some(name) => format!("row {number} ({})", on_one_line(name)),
        }
    }

    pub(crate) fn mark(self, mark: Mark) -> String {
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
pub(crate) fn column_list(preference: &Preference, attributes: AttributeSet) -> String {
    list(attributes.iter().map(|each| on_one_line(preference.name(each)).into()))
}

/// `1 row`, `2 rows`
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a, b and c`
pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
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
