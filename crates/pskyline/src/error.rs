use pskyline_algebra::{ExpressionError, ParseError};
use pskyline_elicit::{Conflict, ElicitError, Mark};
use pskyline_table::TableError;
use pskyline_winnow::WinnowError;

/// Bad input. Rows count from 0 in the fields, and from 1 in the messages.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text of an expression is wrong.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// The attributes cannot form a preference.
    #[error(transparent)]
    Expression(#[from] ExpressionError),
    /// The file or one of its columns cannot be read.
    #[error(transparent)]
    Table(#[from] TableError),
    /// The columns cannot form a dataset.
    #[error(transparent)]
    Winnow(#[from] WinnowError),
    /// The marks cannot be learned from.
    #[error(transparent)]
    Elicit(ElicitError),
    /// A column cannot be used as it was asked to be.
    #[error("column {column:?}: {cause}")]
    Column {
        /// Its name.
        column: String,
        /// Why not.
        cause: String,
    },
    /// A value is missing, and [`Missing::Error`](crate::Missing::Error) was chosen.
    #[error("column {column:?}, row {}: the value is missing", row + 1)]
    MissingValue {
        /// The name of the column.
        column: String,
        /// The row.
        row: usize,
    },
    /// A row is past the end of the table.
    #[error("there is no row {}: the table has {row_count} rows", row.saturating_add(1))]
    NoSuchRow {
        /// The row.
        row: usize,
        /// How many there are.
        row_count: usize,
    },
    /// This row is outside the [`Scope`](crate::Scope).
    #[error("row {} is left out by a filter, or dropped for a missing value", .0 + 1)]
    OutOfScope(usize),
    /// This row is both liked and disliked.
    #[error("row {} is both liked and disliked", .0 + 1)]
    MarkedBothWays(usize),
    /// No strict priorities fit these marks together.
    #[error("no preference fits the marks")]
    Conflict(Conflict),
    /// This attribute is a bare name, and the method needs its direction.
    #[error("{0} has no direction")]
    NoDirection(String),
    /// The budget ran out.
    #[error("the time limit was reached")]
    OutOfTime,
    /// An argument makes no sense, for this reason.
    #[error("{0}")]
    Argument(String),
    /// A file of saved answers cannot be used or written, for this reason.
    #[error("{0}")]
    SavedAnswers(String),
    /// It needs [`Scope::per`](crate::Scope::per), for this reason.
    #[doc(hidden)]
    #[error("{0}")]
    NoRepeats(String),
}

impl From<ElicitError> for Error {
    fn from(error: ElicitError) -> Self {
        match error {
            ElicitError::MarkedBothWays(row) => Self::MarkedBothWays(row),
            other => Self::Elicit(other),
        }
    }
}

/// What may get a refused [`Request`](crate::Request) through. Those for a column that cannot be
/// read are in [`TableError::remedy`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Use [`Approach::Robust`](crate::Approach::Robust).
    Robust,
    /// Put `low` or `high` around this term.
    Direction(String),
    /// Take back one of these marks.
    TakeBack(Vec<Mark>),
    /// Give it a larger budget.
    MoreTime,
    /// Name the columns that tell the alternatives apart: [`Scope::per`](crate::Scope::per).
    Per,
}

impl Error {
    /// Any one of these may do. Its message names none of them, so that a program can offer them
    /// in its own way.
    pub fn remedies(&self) -> Vec<Remedy> {
        match self {
            Self::Conflict(conflict) => {
                vec![Remedy::TakeBack(conflict.marks().to_vec()), Remedy::Robust]
            }
            Self::NoDirection(term) => vec![Remedy::Direction(term.clone()), Remedy::Robust],
            Self::Elicit(_) | Self::MarkedBothWays(_) => vec![Remedy::Robust],
            Self::OutOfTime => vec![Remedy::MoreTime],
            Self::NoRepeats(_) => vec![Remedy::Per],
            _ => Vec::new(),
        }
    }

    /// The same error with any row that it names mapped.
    pub(crate) fn renumbered(self, map: impl Fn(usize) -> usize) -> Self {
        match self {
            Self::Table(error) => Self::Table(match error.row() {
                Some(row) => error.in_row(map(row)),
                None => error,
            }),
            Self::MissingValue { column, row } => Self::MissingValue { column, row: map(row) },
            Self::OutOfScope(row) => Self::OutOfScope(map(row)),
            Self::MarkedBothWays(row) => Self::MarkedBothWays(map(row)),
            other => other,
        }
    }
}

/// For a form that a newer algebra crate has and this one does not know.
pub(crate) fn unsupported(what: &impl std::fmt::Display) -> Error {
    Error::Argument(format!("this version of pskyline cannot evaluate {what}"))
}
