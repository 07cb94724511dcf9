use std::fmt;

use crate::Note;
use crate::remedy::{Remedy, Spell, as_flag};

/// Why a file or a column could not be read. Text from the file is escaped in the message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableError {
    kind: ErrorKind,
    message: String,
    column: Option<String>,
    row: Option<usize>,
    remedy: Option<Box<Remedy>>,
    /// How many bytes at the end of the message spell the remedy.
    advice_length: usize,
    is_unclosed_quote: bool,
    /// Whether the cells are all amounts of money, in currencies or periods that have no rate.
    mixes_currencies: bool,
}

/// The broad cause of a [`TableError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file could not be opened or read.
    Io,
    /// The file is damaged, ragged or of an unknown format.
    Malformed,
    /// The file is past a limit.
    TooLarge,
    /// An option has an unusable value.
    BadOption,
    /// A name matches no column, or several.
    Name,
    /// The column holds text, which has no order of its own.
    Text,
    /// A cell does not fit the rest of its column, or can be read in two ways.
    Cell,
}

impl TableError {
    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        let message = message.to_string().replace(char::is_control, " ");
        Self {
            kind,
            message,
            column: None,
            row: None,
            remedy: None,
            advice_length: 0,
            is_unclosed_quote: false,
            mixes_currencies: false,
        }
    }

    pub(crate) fn malformed(message: impl ToString) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn unclosed_quote(message: impl ToString) -> Self {
        Self { is_unclosed_quote: true, ..Self::malformed(message) }
    }

    /// Whether a batch's error would be that of the whole file too.
    #[doc(hidden)]
    pub fn is_final(&self) -> bool {
        self.is_unclosed_quote || self.kind == ErrorKind::TooLarge
    }

    pub(crate) fn mixing_currencies(self, mixes_currencies: bool) -> Self {
        Self { mixes_currencies, ..self }
    }

    /// Whether the column is words, where no order is asked of it. It is not if its cells are all
    /// numbers or dates, and only their notation or currency is in doubt.
    #[doc(hidden)]
    pub fn leaves_words(&self) -> bool {
        matches!(self.kind, ErrorKind::Text | ErrorKind::Cell)
            && !matches!(self.remedy(), None | Some(Remedy::Decimal | Remedy::DateFormat(_)))
            && !self.mixes_currencies
    }

    pub(crate) fn cell(row: usize, message: impl ToString) -> Self {
        Self::new(ErrorKind::Cell, message).in_row(row)
    }

    /// The same error about another row, counted from 0.
    #[must_use]
    pub fn in_row(self, row: usize) -> Self {
        Self { row: Some(row), ..self }
    }

    pub(crate) fn in_column(self, name: &str) -> Self {
        Self { column: Some(name.to_owned()), ..self }.advised()
    }

    /// With its remedy spelled out at the end.
    pub(crate) fn advised(mut self) -> Self {
        if let Some(remedy) = &self.remedy {
            let advice =
                format!("; {}", remedy.worded(self.column().unwrap_or_default(), &as_flag));
            self.message += &advice;
            self.advice_length += advice.len();
        }
        self
    }

    /// The remedy is spelled out once the column is known.
    pub(crate) fn mended_by(mut self, remedy: Remedy) -> Self {
        self.message.truncate(self.message.len() - self.advice_length);
        Self { remedy: Some(remedy.into()), advice_length: 0, ..self }
    }

    /// For a remedy that needs no column.
    pub(crate) fn advising(self, remedy: Remedy) -> Self {
        self.mended_by(remedy).advised()
    }

    /// What would let the file or the column be found or read.
    pub fn remedy(&self) -> Option<&Remedy> {
        self.remedy.as_deref()
    }

    pub(crate) fn in_file(self, label: &str) -> Self {
        Self { message: format!("in {label}, {}", self.message), ..self }
    }

    /// The error of a batch that starts at row `first`.
    pub(crate) fn below(self, first: usize) -> Self {
        match self.row {
            Some(row) => self.in_row(first + row),
            None if first == 0 => self,
            None => Self {
                message: format!("counting from after row {first}, {}", self.message),
                ..self
            },
        }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the column at fault.
    pub fn column(&self) -> Option<&str> {
        self.column.as_deref()
    }

    /// The row at fault, counted from 0. The message counts from 1.
    pub fn row(&self) -> Option<usize> {
        self.row
    }

    /// The cause without its remedy, for a program that offers that in a way of its own.
    pub fn cause_alone(&self) -> &str {
        &self.message[..self.message.len() - self.advice_length]
    }

    /// The cause, without the column and the row.
    pub fn cause(&self) -> &str {
        &self.message
    }

    /// The cause, with its remedy as [`Remedy::worded`] gives it.
    #[doc(hidden)]
    pub fn cause_worded(&self, spell: Spell<'_>) -> String {
        self.cause_as_note().worded(spell)
    }

    /// The cause, for when the work goes on in spite of it.
    #[doc(hidden)]
    pub fn cause_as_note(&self) -> Note {
        let remedy = self.remedy().filter(|_| self.advice_length > 0);
        Note::of(self.cause_alone().to_owned(), remedy.cloned(), self.column.clone())
    }

    /// What the message says before the cause: the column and the row, if it has them.
    #[doc(hidden)]
    pub fn place(&self) -> String {
        match (&self.column, self.row) {
            (Some(column), Some(row)) => format!("column {}, row {}: ", quote(column), row + 1),
            (Some(column), None) => format!("column {}: ", quote(column)),
            (None, Some(row)) => format!("row {}: ", row + 1),
            (None, None) => String::new(),
        }
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.place(), self.message)
    }
}

impl std::error::Error for TableError {}

/// Text from a file, fit for a message: quoted, escaped and short.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
