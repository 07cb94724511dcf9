mod batch;
mod columns;
mod opening;
mod rows;
mod units;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub(crate) use self::units::is_unit;
pub use self::units::unit_column;
use crate::format::Hints;
use crate::note::Note;
use crate::reading::{Reading, RowReading};
use crate::store::Store;
use crate::{ErrorKind, ReadOptions, Remedy, TableError, cell, find_column, fold};

/// So many cells of the first column are searched for a name that is no column's.
const SEARCHED_ROWS: usize = 2000;

/// The cells of a file. Rows and columns count from 0.
///
/// Text stays text until a column is asked for. Parquet and Arrow columns keep their types, and
/// are spelled only if their text is asked for.
///
/// ```
/// use pskyline_table::{Kind, ReadOptions, Table};
///
/// let cars = "make,price,year\nford,30k,2007\nbmw,45k,2008\nkia,20k,2007\nford,40k,2008\nbmw,50k,2006";
/// let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
/// let price = table.find("Price")?;
/// assert_eq!((table.cell(2, price), table.measures(price)?.kind()), ("20k", Kind::Number));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Table {
    store: Arc<Store>,
    names: Arc<[String]>,
    notes: Vec<Note>,
    spelled_notes: Vec<String>,
    options: ReadOptions,
    hints: Hints,
    reading: Reading,
    /// If this is a batch, the first rows of its file.
    head: Option<Arc<Table>>,
    needed_context: AtomicBool,
    /// If this is an excerpt, the row of the files that each of its own is.
    origins: Option<Vec<usize>>,
    /// The cells of a sheet as it stores them, where its merges and formats show others.
    stored: Option<Store>,
    /// How many closing totals stand below the last row.
    rows_below: usize,
}

// Arrow's arrays are immutable too, but as trait objects they do not say so.
impl std::panic::UnwindSafe for Table {}
impl std::panic::RefUnwindSafe for Table {}

impl Table {
    fn new(names: Arc<[String]>, store: Store, options: &ReadOptions) -> Self {
        Self {
            store: store.into(),
            reading: Reading::new(RowReading::default(), names.len()),
            names,
            notes: Vec::new(),
            spelled_notes: Vec::new(),
            options: options.clone(),
            hints: Hints::default(),
            head: None,
            needed_context: false.into(),
            origins: None,
            stored: None,
            rows_below: 0,
        }
    }

    /// The column with its type, if the file gave it one. With a format for dates, as for 20240131,
    /// or a number that means no value, only categories go by their type.
    #[cfg(feature = "arrow")]
    #[doc(hidden)]
    pub fn typed(&self, column: usize) -> Option<&crate::ArrowColumn> {
        let needs_text = self.options.date_format.is_some()
            || self.options.missing.iter().any(|word| word.contains(|c: char| c.is_ascii_digit()));
        self.store.typed(column).filter(|each| !needs_text || each.has_categories())
    }

    /// The cells that saved answers hash, where they are not the cells' text.
    #[doc(hidden)]
    pub fn hashed_cells(&self, column: usize) -> Option<Vec<String>> {
        if let Some(stored) = &self.stored {
            return Some(stored.cells(column).map(|cell| cell.text.to_owned()).collect());
        }
        #[cfg(feature = "arrow")]
        return self.store.typed(column)?.as_stored();
        #[cfg(not(feature = "arrow"))]
        None
    }

    /// Which row of the files `row` is. They differ only if the table is an excerpt.
    pub fn file_row(&self, row: usize) -> usize {
        self.origins.as_ref().and_then(|origins| origins.get(row)).copied().unwrap_or(row)
    }

    /// The inverse of [`Table::file_row`], if the table has that row.
    pub fn row_of(&self, file_row: usize) -> Option<usize> {
        match &self.origins {
            Some(origins) => origins.binary_search(&file_row).ok(),
            None => (file_row < self.row_count()).then_some(file_row),
        }
    }

    /// Whether a cell with this text has no value. In a file with nulls of its own, such as
    /// Parquet, `NA` may be Namibia.
    pub fn is_missing(&self, cell: &str) -> bool {
        let by_itself =
            if self.is_text() { cell::is_missing(cell) } else { matches!(cell.trim(), "" | "NaN") };
        by_itself || self.options.declares_missing(cell)
    }

    #[cfg_attr(not(feature = "arrow"), expect(unused_variables))]
    fn has_own_order(&self, column: usize) -> bool {
        #[cfg(feature = "arrow")]
        return self.typed(column).is_some_and(crate::ArrowColumn::has_order);
        #[cfg(not(feature = "arrow"))]
        false
    }

    #[cfg_attr(not(feature = "arrow"), expect(unused_variables))]
    fn has_categories(&self, column: usize) -> bool {
        #[cfg(feature = "arrow")]
        return self.typed(column).is_some_and(crate::ArrowColumn::has_categories);
        #[cfg(not(feature = "arrow"))]
        false
    }

    /// The names of the columns, as the file spells them. They need not be distinct.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The worksheets, hidden ones too, if the file is a workbook. Of several files, the first's.
    #[doc(hidden)]
    pub fn sheets(&self) -> &[String] {
        &self.hints.sheets
    }

    /// The sheet that was read, if the file is a workbook.
    #[doc(hidden)]
    pub fn sheet(&self) -> Option<&str> {
        self.hints.sheet.as_deref()
    }

    /// The number of rows, without the header, empty rows and a total.
    pub fn row_count(&self) -> usize {
        self.store.len()
    }

    /// What the reader left out or had to guess. A person should be shown these.
    pub fn notes(&self) -> &[String] {
        &self.spelled_notes
    }

    /// The same without the flags that overrule them, for a program with controls of its own.
    pub fn notes_alone(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(Note::fact)
    }

    /// The same as values.
    #[doc(hidden)]
    pub fn remarks(&self) -> &[Note] {
        &self.notes
    }

    /// The column called `name`, by the rules of [`find_column`].
    ///
    /// # Errors
    ///
    /// If no name fits, or several do.
    pub fn find(&self, name: &str) -> Result<usize, TableError> {
        find_column(&self.names, name).map_err(|error| match self.elsewhere(name) {
            Some(remedy) => error.advising(remedy),
            None => error,
        })
    }

    /// What would make a column of `name`, if it stands somewhere else in the file.
    fn elsewhere(&self, name: &str) -> Option<Remedy> {
        let wanted = fold(name);
        let is_it = |text: &str| fold(text) == wanted;
        if self.names.iter().any(|own| is_it(own)) {
            return None;
        }
        let mut others = self.hints.other_headers.iter();
        let header = others.find(|(_, names)| names.iter().any(|own| is_it(own)));
        let is_a_row = || !self.options.transpose && self.cells(0).take(SEARCHED_ROWS).any(is_it);
        header
            .map(|&(line, _)| Remedy::HeaderRow(line))
            .or_else(|| is_a_row().then_some(Remedy::Transpose))
    }

    /// The text of a cell. Outside the table it is empty.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.store.cell(row, column).text
    }

    /// The text of each cell of a column.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.store.cells(column).map(|cell| cell.text)
    }

    fn name(&self, column: usize) -> Result<&String, TableError> {
        let absent =
            || TableError::new(ErrorKind::Name, format!("there is no column \"{column}\""));
        self.names.get(column).ok_or_else(absent)
    }
}
