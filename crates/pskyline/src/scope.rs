use pskyline_winnow::FixedBitSet;

/// What to do about a row with a missing value in an attribute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Missing {
    /// The value is worse than every other, and equal to another missing one.
    #[default]
    Worst,
    /// The row is left out.
    Drop,
    /// It is an error.
    Error,
}

/// Which rows a [`Problem`](crate::Problem) is about, and which of them compete.
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct Scope {
    pub(crate) rows: Option<FixedBitSet>,
    pub(crate) missing: Missing,
    pub(crate) by: Vec<String>,
    pub(crate) uncounted: bool,
}

impl Scope {
    /// All rows, in one group.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps only these rows, of those that earlier calls kept.
    pub fn within(self, rows: FixedBitSet) -> Self {
        Self { rows: Some(self.rows.map(|earlier| &earlier & &rows).unwrap_or(rows)), ..self }
    }

    /// Sets the treatment of missing values.
    pub fn missing(self, missing: Missing) -> Self {
        Self { missing, ..self }
    }

    /// Compares only rows that agree in these columns.
    pub fn by(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { by: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Leaves out the note that counts missing values, which takes a pass over each column.
    pub fn uncounted(self) -> Self {
        Self { uncounted: true, ..self }
    }
}
