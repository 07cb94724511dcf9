use std::io::Read;
use std::num::NonZeroU32;
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use crate::cell::{self, Conventions, FileMark, Floats, TextOf, decimal_evidence};
use crate::error::quote;
use crate::grid::{Cell, Grid};
use crate::{
    DecimalMark, ErrorKind, Measures, ReadOptions, TableError, file, find_column, format, layout,
};

/// How many rows of each column may settle the file's decimal mark.
const EVIDENCE_ROWS: usize = 2000;

/// The cells of a file, as text. Rows and columns count from 0.
#[derive(Debug)]
pub struct Table {
    grid: Grid,
    names: Vec<String>,
    rows: Range<usize>,
    notes: Vec<String>,
    options: ReadOptions,
    uses_semicolons: bool,
    file_mark: OnceLock<FileMark>,
}

impl Table {
    /// Reads the file at `path`. The format is told from the contents, not from the name.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, TableError> {
        let path = path.as_ref();
        let failed =
            |error| TableError::new(ErrorKind::Io, format!("cannot read {path:?}: {error}"));
        Self::from_bytes(file::contents(path).map_err(failed)?, options)
    }

    /// Reads `reader` to its end.
    pub fn read(mut reader: impl Read, options: &ReadOptions) -> Result<Self, TableError> {
        let mut bytes = Vec::new();
        let failed =
            |error| TableError::new(ErrorKind::Io, format!("cannot read the table: {error}"));
        reader.read_to_end(&mut bytes).map_err(failed)?;
        Self::from_bytes(bytes, options)
    }

    /// Reads the contents of a file.
    pub fn from_bytes(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, TableError> {
        let mut source = format::read(bytes, options)?;
        let layout = layout::find(&mut source, options)?;
        Ok(Self {
            grid: source.grid,
            names: layout.names,
            rows: layout.rows,
            notes: source.notes,
            options: options.clone(),
            uses_semicolons: source.uses_semicolons,
            file_mark: OnceLock::new(),
        })
    }

    /// The names of the columns, as the file spells them. They need not be distinct.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of rows, without the header, empty rows and a total.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// What the reader left out or had to guess. A person should be shown these.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The column called `name`, by the rules of [`find_column`].
    pub fn find(&self, name: &str) -> Result<usize, TableError> {
        find_column(&self.names, name)
    }

    /// The text of a cell. Outside the table it is empty.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if row < self.row_count() {
            self.grid.record(self.rows.start + row).cell(column).text
        } else {
            ""
        }
    }

    /// The text of each cell of a column.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.raw_cells(column).map(|cell| cell.text)
    }

    /// A column as numbers, dates, times or booleans.
    pub fn measures(&self, column: usize) -> Result<Measures, TableError> {
        self.measures_of_each(&[column], None).swap_remove(0)
    }

    /// [`Table::measures`] for each of `columns`, which is faster than one by one.
    ///
    /// If `rows` is given, a cell outside them is no cause for an error. It is then taken as
    /// missing.
    pub fn measures_of_each(
        &self,
        columns: &[usize],
        rows: Option<&FixedBitSet>,
    ) -> Vec<Result<Measures, TableError>> {
        let read = |(&column, floats)| {
            // All rows come first because the others may settle what the wanted ones leave open.
            self.interpret(column, self.raw_cells(column), floats).or_else(|error| {
                let rows = rows.ok_or(error)?;
                let wanted = |(row, cell)| if rows.contains(row) { cell } else { Cell::default() };
                let cells = self.raw_cells(column).enumerate().map(wanted);
                self.interpret(column, cells.clone(), Floats::of(cells.map(|cell| cell.text)).ok())
            })
        };
        let floats = Floats::of_each(&self.grid, self.rows.clone(), columns);
        columns.par_iter().zip(floats).map(read).collect()
    }

    /// The number at `place` within each cell of a column, such as the second of `1920 x 1080`.
    /// It is missing where a cell has fewer. Points and commas are read as the column shows them,
    /// or else as the rest of the file does.
    pub fn numbers_in(&self, column: usize, place: NonZeroU32) -> Result<Measures, TableError> {
        let (name, index) = (self.name(column)?, place.get() as usize - 1);
        cell::read_embedded(self.raw_cells(column), index, || self.find_file_mark(Some(column)))
            .map(Measures::new)
            .map_err(|error| error.in_column(name))
    }

    fn name(&self, column: usize) -> Result<&String, TableError> {
        self.names.get(column).ok_or_else(|| {
            let message = format!("there is no column {}", quote(&column.to_string()));
            TableError::new(ErrorKind::Name, message)
        })
    }

    fn interpret<'a>(
        &self,
        column: usize,
        cells: impl Iterator<Item = Cell<'a>> + Clone,
        floats: Option<Floats>,
    ) -> Result<Measures, TableError> {
        let name = self.name(column)?;
        let conventions = Conventions {
            file_mark: &|| *self.file_mark.get_or_init(|| self.find_file_mark(None)),
            date_format: self.options.date_format.as_deref(),
        };
        let text_of: TextOf<'_, '_> = &|row| self.cell(row, column).trim();
        let floats = floats.map(|floats| (floats, text_of));
        cell::read_column(cells, floats, &conventions)
            .map(Measures::new)
            .map_err(|error| error.in_column(name))
    }

    fn raw_cells(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        self.grid.records(self.rows.clone()).map(move |record| record.cell(column))
    }

    fn find_file_mark(&self, ignored: Option<usize>) -> FileMark {
        if let Some(mark) = self.options.decimal {
            return FileMark::Known(mark);
        }
        let evidence = |column| decimal_evidence(self.raw_cells(column).take(EVIDENCE_ROWS));
        let others = (0..self.names.len()).filter(|&column| Some(column) != ignored);
        let marks: Vec<DecimalMark> = others.filter_map(evidence).collect();
        match [DecimalMark::Point, DecimalMark::Comma].map(|mark| marks.contains(&mark)) {
            [true, false] => FileMark::Known(DecimalMark::Point),
            [false, true] => FileMark::Known(DecimalMark::Comma),
            [true, true] => FileMark::Mixed,
            // Semicolons are how spreadsheets save where the comma is the decimal mark.
            [false, false] if self.uses_semicolons => FileMark::Open,
            [false, false] => FileMark::LikelyPoint,
        }
    }
}
