//! What every format of text is read into.

use crate::TableError;
use crate::grid::Grid;
use crate::note::Note;

pub(crate) struct Source {
    pub(crate) grid: Grid,
    pub(crate) shape: Shape,
    pub(crate) notes: Vec<Note>,
    pub(crate) hints: Hints,
    /// The records that the file declares to be totals.
    pub(crate) totals: Vec<usize>,
    /// The same records as they are stored, if `grid` shows them otherwise.
    pub(crate) stored: Option<Grid>,
}

/// What a file shows beside its cells.
#[derive(Clone, Debug)]
pub(crate) struct Hints {
    pub(crate) uses_semicolons: bool,
    /// If not, no cell need be searched for a decimal comma.
    pub(crate) may_hold_commas: bool,
    /// The line and the names of each other table on its page.
    pub(crate) other_headers: Vec<(usize, Vec<String>)>,
    /// The worksheets of a workbook, and the one that was read.
    pub(crate) sheets: Vec<String>,
    pub(crate) sheet: Option<String>,
}

impl Default for Hints {
    fn default() -> Self {
        Self {
            uses_semicolons: false,
            may_hold_commas: true,
            other_headers: Vec::new(),
            sheets: Vec::new(),
            sheet: None,
        }
    }
}

pub(crate) enum Shape {
    /// The header is among the records, and each row must have its length.
    Delimited,
    /// The header is among the records, which end at their last value.
    #[cfg_attr(not(feature = "workbook"), expect(dead_code))]
    Sparse,
    /// The format names the columns.
    Named(Vec<String>),
}

impl Source {
    pub(super) fn new(mut grid: Grid, shape: Shape) -> Self {
        grid.close();
        Self {
            grid,
            shape,
            notes: Vec::new(),
            hints: Hints::default(),
            totals: Vec::new(),
            stored: None,
        }
    }

    pub(super) fn of_records(
        records: impl Iterator<Item = Vec<String>>,
    ) -> Result<Self, TableError> {
        let mut grid = Grid::default();
        for record in records {
            record.iter().try_for_each(|cell| grid.push(cell, false))?;
            grid.end_record();
        }
        Ok(Self::new(grid, Shape::Delimited))
    }
}
