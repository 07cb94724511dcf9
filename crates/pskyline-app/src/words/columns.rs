//! How a column was read.

use std::collections::HashSet;

use pskyline::Error;
use pskyline::table::{ErrorKind, Measures, Table, TableError};
use serde::Serialize;

/// Up to this many distinct texts are all named. Of more, only a few are.
const FEW: usize = 8;
const EXAMPLES: usize = 2;

#[derive(Clone, Debug, Serialize)]
pub struct Description {
    pub name: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub missing: usize,
    pub values: String,
    /// What is in the way of ranking by this column, or what was assumed.
    pub note: Option<String>,
}

impl Description {
    /// `read` is what the table gave for the column.
    pub fn new(table: &Table, column: usize, read: &Result<Measures, TableError>) -> Self {
        let name = table.names()[column].clone();
        match read {
            Ok(measures) => {
                let cell = |row| table.cell_with_unit(row, column);
                let range = measures
                    .extremes()
                    .map(|(least, most)| format!("{} to {}", cell(least), cell(most)));
                let unit = measures.unit().map_or(String::new(), |unit| format!(" in {unit}"));
                Self {
                    kind: if range.is_some() {
                        format!("{}{unit}", measures.kind())
                    } else {
                        "empty".into()
                    },
                    missing: measures
                        .missing()
                        .difference_count(&table.summary_rows().unwrap_or_default()),
                    values: range.unwrap_or_default(),
                    note: (measures.note().map(|note| format!("column {name:?}: {note}")))
                        .or_else(|| measures.unlike_units().map(TableError::to_string)),
                    name,
                }
            }
            Err(error) => {
                let distinct = Vec::from_iter(distinct_texts(table, column));
                let values = match distinct.len() {
                    0..=FEW => distinct.join(" | "),
                    many => format!("{many} distinct: {} | …", distinct[..EXAMPLES].join(" | ")),
                };
                let missing = table.cells(column).filter(|cell| table.is_missing(cell)).count();
                let note = (error.kind() != ErrorKind::Text).then(|| error.to_string());
                Self { name, kind: "text".into(), missing, values, note }
            }
        }
    }
}

/// Without a remedy in the command's flags.
pub fn cause_of(error: &Error) -> String {
    match error {
        Error::Table(own) => format!("{}{}", own.place(), own.cause_alone()),
        other => other.to_string(),
    }
}

/// In the order in which they first appear.
pub fn distinct_texts(table: &Table, column: usize) -> impl Iterator<Item = &str> {
    let mut seen = HashSet::new();
    table
        .cells(column)
        .map(str::trim)
        .filter(move |cell| !table.is_missing(cell) && seen.insert(*cell))
}
