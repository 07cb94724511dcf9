//! Errors as exceptions, with their remedies as keywords.

use pskyline::table::{ErrorKind, Remedy};
use pskyline::{Error, Mark};
use pskyline_app::as_keyword;
use pyo3::prelude::*;

pyo3::import_exception!(pskyline._errors, ConflictError);
pyo3::import_exception!(pskyline._errors, InputError);
pyo3::import_exception!(pskyline._errors, TimeLimitError);

/// Rows count from 0 in Python, and from 1 in the library's own messages.
pub(crate) fn raised_on(error: Error, is_file: bool) -> PyErr {
    InputError::new_err(match error {
        Error::OutOfTime => {
            return TimeLimitError::new_err("the time limit was reached before the search ended");
        }
        Error::Conflict(conflict) => {
            let Marks { like, dislike, better, tradeoff, .. } = Marks::of(conflict.marks());
            return ConflictError::new_err((
                like,
                dislike,
                conflict.is_minimal(),
                better,
                tradeoff,
            ));
        }
        Error::NoDirection(term) => {
            format!(
                "{term} has no direction; write low({term}) or high({term}), or pass method='robust'"
            )
        }
        Error::MissingValue { column, row } => {
            format!("column {column:?} has no value at position {row}")
        }
        Error::NoSuchRow { row, row_count } => {
            format!("there is no position {row} among {row_count} rows")
        }
        Error::OutOfScope(row) => {
            format!(
                "the row at position {row} is left out by `where`, or dropped for a missing value"
            )
        }
        Error::MarkedBothWays(row) => {
            format!("the row at position {row} is both liked and disliked")
        }
        Error::Table(error) => {
            // A frame has been read already, so only terms and conditions can mend it.
            let is_open = is_file
                || matches!(
                    error.remedy(),
                    Some(Remedy::Number | Remedy::Order(_) | Remedy::Filter(_))
                );
            let cause =
                if is_open { error.cause_worded(&as_keyword) } else { error.cause_alone().into() };
            let fault = if error.kind() == ErrorKind::Text {
                "has no order of its own"
            } else {
                "cannot be read"
            };
            match error.column().zip(error.row()) {
                Some((column, row)) => {
                    format!("column {column:?} {fault}; at position {row}, {cause}")
                }
                None => format!("{}{cause}", error.place()),
            }
        }
        other if other.remedies().contains(&pskyline::Remedy::Per) => {
            format!("{other}\nName those columns with per=.")
        }
        other => other.to_string(),
    })
}

pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    raised_on(error.into(), false)
}

#[derive(Default, IntoPyObject)]
pub(crate) struct Marks {
    like: Vec<usize>,
    dislike: Vec<usize>,
    better: Vec<(usize, usize)>,
    tradeoff: Vec<(usize, usize)>,
    best_of: Vec<Vec<usize>>,
    toss_up: Vec<Vec<usize>>,
    none_of: Vec<Vec<usize>>,
}

impl Marks {
    pub(crate) fn of(marks: &[Mark]) -> Self {
        let mut sorted = Self::default();
        for &mark in marks {
            match mark {
                Mark::Like(row) => sorted.like.push(row),
                Mark::Dislike(row) => sorted.dislike.push(row),
                Mark::Prefer(a, b) => sorted.better.push((a, b)),
                Mark::TradeOff(a, b) => sorted.tradeoff.push((a, b)),
                Mark::Choose(rows) => sorted.best_of.push(rows.choices().into()),
                Mark::TossUp(rows) => sorted.toss_up.push(rows.choices().into()),
                Mark::Reject(rows) => sorted.none_of.push(rows.choices().into()),
                _ => {}
            }
        }
        sorted
    }
}
