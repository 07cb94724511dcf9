/// The character between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Overrides for what the reader would otherwise work out from the file.
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct ReadOptions {
    pub(crate) delimiter: Option<char>,
    pub(crate) encoding: Option<String>,
    pub(crate) decimal: Option<DecimalMark>,
    pub(crate) date_format: Option<String>,
    pub(crate) header_row: Option<usize>,
    pub(crate) sheet: Option<String>,
    pub(crate) records: Option<String>,
    pub(crate) keep_total: bool,
    pub(crate) missing: Vec<String>,
    pub(crate) no_header: bool,
    pub(crate) transpose: bool,
    pub(crate) last_row: Option<usize>,
    pub(crate) column_marks: Vec<(String, DecimalMark)>,
}

impl ReadOptions {
    /// No overrides.
    pub fn new() -> Self {
        Self::default()
    }

    /// The ASCII character between the cells of a text file.
    pub fn delimiter(self, delimiter: impl Into<Option<char>>) -> Self {
        Self { delimiter: delimiter.into(), ..self }
    }

    /// The encoding of a text file with no byte-order mark, by its WHATWG label: `windows-1252`.
    pub fn encoding(self, label: impl Into<Option<String>>) -> Self {
        Self { encoding: label.into(), ..self }
    }

    /// The file's decimal mark, for the columns that do not settle their own.
    pub fn decimal(self, mark: impl Into<Option<DecimalMark>>) -> Self {
        Self { decimal: mark.into(), ..self }
    }

    /// The decimal mark of one column, whatever the rest of the file shows.
    pub fn decimal_of(mut self, column: impl Into<String>, mark: DecimalMark) -> Self {
        self.column_marks.push((column.into(), mark));
        self
    }

    /// More words that mean no value, such as `unavailable` or `-1`. Case is ignored.
    pub fn missing(mut self, words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.missing.extend(words.into_iter().map(Into::into));
        self
    }

    /// Whether the first line is data. The columns are then called `1`, `2` and so on.
    pub fn no_header(self, no_header: bool) -> Self {
        Self { no_header, ..self }
    }

    /// Whether the criteria are rows, named in the first column, and the alternatives are columns.
    /// Those are then numbered from the left.
    pub fn transpose(self, transpose: bool) -> Self {
        Self { transpose, ..self }
    }

    /// Leaves out all that follows so many rows of a file.
    pub fn last_row(self, rows: impl Into<Option<usize>>) -> Self {
        Self { last_row: rows.into(), ..self }
    }

    pub(crate) fn declares_missing(&self, cell: &str) -> bool {
        let number = |text: &str| text.trim().parse::<pskyline_algebra::Decimal>().ok();
        self.missing.iter().any(|word| {
            word.trim().eq_ignore_ascii_case(cell.trim())
                || number(word).is_some_and(|word| number(cell) == Some(word))
        })
    }

    /// The spelling of dates, as for `strptime`: `%d/%m/%Y`.
    pub fn date_format(self, format: impl Into<Option<String>>) -> Self {
        Self { date_format: format.into(), ..self }
    }

    /// The line of a text file, or the row of a sheet, that holds the names. It counts from 1.
    pub fn header_row(self, number: impl Into<Option<usize>>) -> Self {
        Self { header_row: number.into(), ..self }
    }

    /// The sheet of a workbook, by name or by number from 1.
    pub fn sheet(self, sheet: impl Into<Option<String>>) -> Self {
        Self { sheet: sheet.into(), ..self }
    }

    /// The member of a JSON file that holds the rows, such as `data.items`. `.` is the whole.
    pub fn records(self, path: impl Into<Option<String>>) -> Self {
        Self { records: path.into(), ..self }
    }

    /// Whether rows that sum up others, or hold weights, are data after all.
    pub fn keep_total(self, keep_total: bool) -> Self {
        Self { keep_total, ..self }
    }
}
