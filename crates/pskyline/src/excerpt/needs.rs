/// What a query needs of a table.
#[derive(Clone, Debug)]
#[must_use]
pub struct Needs {
    pub(super) depth: Depth,
    pub(super) is_for_dialogue: bool,
    pub(super) rows: Vec<usize>,
    pub(super) columns: Option<Vec<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Depth {
    Levels(usize),
    Rows(usize),
}

impl Needs {
    /// The first `count` levels. With `usize::MAX` the whole table is read.
    pub fn levels(count: usize) -> Self {
        Self {
            depth: Depth::Levels(count),
            is_for_dialogue: false,
            rows: Vec::new(),
            columns: None,
        }
    }

    /// The levels that [`at_least`](crate::Problem::at_least) and [`top`](crate::Problem::top) need for so many rows.
    pub fn at_least(rows: usize) -> Self {
        Self { depth: Depth::Rows(rows), ..Self::levels(1) }
    }

    /// What a robust [`Request`](crate::Request) needs beside the marked rows, if no
    /// attribute is open and the list has no given length.
    pub fn dialogue() -> Self {
        Self { is_for_dialogue: true, ..Self::levels(1) }
    }

    /// These rows of the files too, whatever their levels.
    pub fn with_rows(self, rows: impl IntoIterator<Item = usize>) -> Self {
        Self { rows: rows.into_iter().collect(), ..self }
    }

    /// Only these columns beside those in use. The cells of the others may then be blank.
    pub fn only_columns(self, columns: impl IntoIterator<Item = usize>) -> Self {
        Self { columns: Some(columns.into_iter().collect()), ..self }
    }
}
