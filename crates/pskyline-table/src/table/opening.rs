//! From a file to a table whose rows are known.

use std::io::Read;
use std::path::Path;

use super::Table;
use crate::format::{self, Shape};
use crate::grid::{Cell, Grid};
use crate::input::Input;
use crate::store::Store;
use crate::{ErrorKind, ReadOptions, TableError, layout, limits};

impl Table {
    /// Reads the file at `path`. The format is told from the contents, not from the name.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, or as for [`Table::from_bytes`].
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, TableError> {
        Self::of_input(Input::open(path.as_ref(), options)?, options)
    }

    /// Reads `reader` to its end.
    ///
    /// # Errors
    ///
    /// If `reader` fails, or as for [`Table::from_bytes`].
    pub fn read(mut reader: impl Read, options: &ReadOptions) -> Result<Self, TableError> {
        let mut bytes = Vec::new();
        let failed =
            |error| TableError::new(ErrorKind::Io, format!("cannot read the table: {error}"));
        reader.read_to_end(&mut bytes).map_err(failed)?;
        Self::from_bytes(bytes, options)
    }

    /// Reads the contents of a file.
    ///
    /// # Errors
    ///
    /// If they are in no known format, damaged or past a limit, or an option does not fit them.
    pub fn from_bytes(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, TableError> {
        Self::of_input(Input::from_bytes(bytes, options)?, options)
    }

    pub(crate) fn of_input(input: Input, options: &ReadOptions) -> Result<Self, TableError> {
        #[cfg(feature = "parquet")]
        if options.sheet.is_none()
            && options.records.is_none()
            && let Some((names, store, note)) = format::read_typed(&input)?
        {
            let kept = options.last_row.filter(|&rows| rows < store.len());
            let kept =
                kept.map(|rows| store.take(&Vec::from_iter(0..rows), names.len())).transpose()?;
            let table = Self::new(names.into(), kept.unwrap_or(store), options);
            return table.with_notes(Vec::from_iter(note)).turned()?.audited().checked();
        }
        if input.len() > 4 * format::CHECKED_START {
            format::check_start(&input.start(format::CHECKED_START)?, options)?;
        }
        let mut source = format::read(input.into_bytes()?, options)?;
        let layout = layout::find(&mut source, options)?;
        let stored = source.stored.map(|grid| Store::Text(grid, layout.rows.clone()));
        let table = Self::new(layout.names.into(), Store::Text(source.grid, layout.rows), options);
        let table = Self { hints: source.hints, stored, ..table }.with_notes(source.notes);
        let is_delimited = matches!(source.shape, Shape::Delimited);
        // A total may be shorter than the rows above it.
        let table = match options.transpose {
            true => table.with_whole_rows(is_delimited)?.turned()?.audited(),
            false => table.audited().with_whole_rows(is_delimited)?,
        };
        table.checked()
    }

    #[cfg(feature = "parquet")]
    pub(crate) fn of_parquet(
        file: &format::Parquet,
        columns: &[usize],
        rows: &[std::ops::Range<usize>],
        options: &ReadOptions,
    ) -> Result<Self, TableError> {
        let names = file.leaves().iter().map(|leaf| leaf.field.name().clone()).collect();
        Self::new(names, format::parquet_store(file, columns, rows)?, options).checked()
    }

    /// A table of a data frame's columns, which must all have `rows` rows.
    #[cfg(feature = "arrow")]
    #[doc(hidden)]
    pub fn of_arrow(columns: Vec<crate::ArrowColumn>, rows: usize) -> Self {
        let names = columns.iter().map(|column| column.field().name().clone()).collect();
        Self::of_some_arrow(names, columns.into_iter().map(Some).collect(), rows).audited()
    }

    /// The same, where only some columns were fetched and so all rows count as data.
    #[cfg(feature = "arrow")]
    #[doc(hidden)]
    pub fn of_some_arrow(
        names: Vec<String>,
        columns: Vec<Option<crate::ArrowColumn>>,
        rows: usize,
    ) -> Self {
        use crate::store::Slot;
        let slot = |column: Option<crate::ArrowColumn>| {
            column.map_or(Slot::Showing(""), |column| Slot::Read(column.into()))
        };
        let store = Store::Typed(columns.into_iter().map(slot).collect(), rows);
        Self::new(names.into(), store, &ReadOptions::new())
    }

    /// Fails if cells `must_be_there` and a row has too few or too many.
    fn with_whole_rows(self, must_be_there: bool) -> Result<Self, TableError> {
        match &*self.store {
            Store::Text(grid, rows) if must_be_there => {
                layout::check_lengths(grid, rows, self.names.len())?;
            }
            _ => {}
        }
        Ok(self)
    }

    /// With rows and columns swapped, if the options say so. The first column gives the names.
    fn turned(self) -> Result<Self, TableError> {
        if !self.options.transpose {
            return Ok(self);
        }
        limits::COLUMNS.check(self.row_count())?;
        let line = |column: usize| {
            let name = self.names.get(column).filter(|_| !self.options.no_header);
            let name = name.map(|text| Cell { text, typed: false });
            name.into_iter().chain(self.store.cells(column))
        };
        let names = line(0).map(|cell| cell.text.to_owned()).collect();
        let mut grid = Grid::default();
        for column in 1..self.names.len() {
            if line(column).any(|cell| !cell.text.trim().is_empty()) {
                line(column).try_for_each(|cell| grid.push(cell.text, cell.typed))?;
                grid.end_record();
            }
        }
        grid.close();
        let rows = 0..grid.len();
        let table = Self::new(names, Store::Text(grid, rows), &self.options);
        Ok(Self { hints: self.hints, ..table }.with_notes(self.notes))
    }

    fn checked(self) -> Result<Self, TableError> {
        self.options.column_marks.iter().try_for_each(|(name, _)| self.find(name).map(drop))?;
        Ok(self)
    }
}
