mod batch;
mod units;

use std::io::Read;
use std::num::NonZeroU32;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

pub(crate) use self::units::unit_column;
use crate::cell::{self, Conventions, FileMark, Floats, TextOf, decimal_evidence};
use crate::error::quote;
use crate::grid::Cell;
use crate::input::Input;
use crate::note::Note;
use crate::store::Store;
use crate::summaries::Summaries;
use crate::{
    DecimalMark, ErrorKind, Measures, ReadOptions, TableError, find_column, format, layout,
};

/// How many rows of each column may settle the file's decimal mark.
pub(crate) const EVIDENCE_ROWS: usize = 2000;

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
    uses_semicolons: bool,
    file_mark: OnceLock<FileMark>,
    /// If this is a batch, the first rows of its file.
    head: Option<Arc<Table>>,
    needed_context: AtomicBool,
    /// If this is an excerpt, the row of the files that each of its own is.
    origins: Option<Vec<usize>>,
    /// The cells of a sheet as it stores them, where its merges and formats show others.
    stored: Option<Store>,
    summaries: Summaries,
}

// Arrow's arrays are immutable too, but as trait objects they do not say so.
impl std::panic::UnwindSafe for Table {}
impl std::panic::RefUnwindSafe for Table {}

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
            let table = Self::new(names, kept.unwrap_or(store), options);
            return table.with_notes(Vec::from_iter(note)).checked();
        }
        if input.len() > 4 * format::CHECKED_START {
            format::check_start(&input.start(format::CHECKED_START)?, options)?;
        }
        let mut source = format::read(input.into_bytes()?, options)?;
        let layout = layout::find(&mut source, options)?;
        let stored = source.stored.map(|grid| Store::Text(grid, layout.rows.clone()));
        let table = Self::new(layout.names, Store::Text(source.grid, layout.rows), options);
        Self { uses_semicolons: source.uses_semicolons, stored, ..table }
            .with_notes(source.notes)
            .with_summaries(options)
            .checked()
    }

    /// With its summary rows known, unless `options` say to keep those.
    pub(crate) fn with_summaries(self, options: &ReadOptions) -> Self {
        if options.keep_total {
            return self;
        }
        let summaries = Summaries::find(&self.store, self.names.len());
        let notes = summaries.note().into_iter().chain(self.notes.iter().cloned()).collect();
        Self { summaries, ..self }.with_notes(notes)
    }

    /// The rows that sum up others, such as subtotals, if there are any. They keep their numbers, so
    /// that the rows below them do too, but should not be ranked.
    pub fn summary_rows(&self) -> Option<FixedBitSet> {
        self.summaries.rows_in(&self.store)
    }

    fn checked(self) -> Result<Self, TableError> {
        self.options.column_marks.iter().try_for_each(|(name, _)| self.find(name).map(drop))?;
        Ok(self)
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
        let slots = columns.into_iter().map(|column| crate::store::Slot::Read(column.into()));
        Self::new(names, Store::Typed(slots.collect(), rows), &ReadOptions::new())
    }

    fn new(names: Vec<String>, store: Store, options: &ReadOptions) -> Self {
        Self {
            store: store.into(),
            names: names.into(),
            notes: Vec::new(),
            spelled_notes: Vec::new(),
            options: options.clone(),
            uses_semicolons: false,
            file_mark: OnceLock::new(),
            head: None,
            needed_context: false.into(),
            origins: None,
            stored: None,
            summaries: Summaries::default(),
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
        self.notes.iter().map(|note| note.fact.as_str())
    }

    pub(crate) fn own_notes(&self) -> &[Note] {
        &self.notes
    }

    /// The column called `name`, by the rules of [`find_column`].
    ///
    /// # Errors
    ///
    /// If no name fits, or several do.
    pub fn find(&self, name: &str) -> Result<usize, TableError> {
        find_column(&self.names, name)
    }

    /// The text of a cell. Outside the table it is empty.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.store.cell(row, column).text
    }

    /// The text of each cell of a column.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.store.cells(column).map(|cell| cell.text)
    }

    /// A column as numbers, dates, times or booleans.
    ///
    /// # Errors
    ///
    /// If a cell is not like the others, or could be read in two ways. The error names its row.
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
            #[cfg(feature = "arrow")]
            if let Some(Ok((places, crate::Kind::Category, _))) =
                self.typed(column).and_then(|each| each.values())
            {
                return Ok(Measures::of_categories(&places));
            }
            // All rows come first because the others may settle what the wanted ones leave open.
            self.interpret(column, self.raw_cells(column), floats).or_else(|error| {
                let rows = rows.ok_or(error)?;
                let wanted = |(row, cell)| if rows.contains(row) { cell } else { Cell::default() };
                let cells = self.raw_cells(column).enumerate().map(wanted);
                self.interpret(column, cells.clone(), Floats::of(cells.map(|cell| cell.text)).ok())
            })
        };
        let floats = match &*self.store {
            Store::Text(grid, rows) if self.options.missing.is_empty() => {
                Floats::of_each(grid, rows.clone(), columns)
            }
            _ => {
                let read = |&at: &usize| Floats::of(self.raw_cells(at).map(|cell| cell.text)).ok();
                columns.par_iter().map(read).collect()
            }
        };
        columns.par_iter().zip(floats).map(read).collect()
    }

    /// The number at `place` within each cell of a column, such as the second of `1920 x 1080`. It
    /// is missing where a cell has fewer. Points and commas are read as the column shows them, or
    /// else as the rest of the file does.
    ///
    /// # Errors
    ///
    /// If neither the column nor the file settles what its points and commas mean.
    pub fn numbers_in(&self, column: usize, place: NonZeroU32) -> Result<Measures, TableError> {
        let (name, index) = (self.name(column)?, place.get() as usize - 1);
        cell::read_embedded(self.raw_cells(column), index, || {
            self.given_mark(column).unwrap_or_else(|| self.find_file_mark(Some(column)))
        })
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
            name,
            file_mark: &|| {
                self.given_mark(column)
                    .unwrap_or_else(|| *self.file_mark.get_or_init(|| self.find_file_mark(None)))
            },
            date_format: self.options.date_format.as_deref(),
            needed_context: &self.needed_context,
        };
        let text_of: TextOf<'_, '_> = &|row| self.cell(row, column).trim();
        let floats = floats.map(|floats| (floats, text_of));
        cell::read_column(cells, floats, &conventions)
            .map(Measures::new)
            .map_err(|error| error.in_column(name))
    }

    /// With the words that were declared missing blanked out.
    fn raw_cells(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        let blanked =
            |cell| Some(cell).filter(|cell: &Cell<'_>| !self.options.declares_missing(cell.text));
        self.store.cells(column).map(move |cell| blanked(cell).unwrap_or_default())
    }

    fn given_mark(&self, column: usize) -> Option<FileMark> {
        let own = self.options.column_marks.iter().rfind(|(name, _)| self.find(name) == Ok(column));
        own.map(|&(_, mark)| mark).or(self.options.decimal).map(FileMark::Given)
    }

    fn find_file_mark(&self, ignored: Option<usize>) -> FileMark {
        if let Some(head) = &self.head {
            return head.find_file_mark(ignored);
        }
        let evidence = |column| decimal_evidence(self.raw_cells(column).take(EVIDENCE_ROWS));
        let others = (0..self.names.len())
            .filter(|&column| Some(column) != ignored && !self.has_own_order(column));
        let marks: Vec<(DecimalMark, usize)> = others.filter_map(evidence).collect();
        // One odd cell does not outweigh the delimiter.
        let is_lone = matches!(marks[..], [(_, 1)]) && self.row_count() > 1;
        match [DecimalMark::Point, DecimalMark::Comma]
            .map(|mark| marks.iter().any(|own| own.0 == mark))
        {
            [true, false] if is_lone && self.uses_semicolons => FileMark::Open,
            [false, true] if is_lone && !self.uses_semicolons => FileMark::Doubtful,
            [true, false] => FileMark::Known(DecimalMark::Point),
            [false, true] => FileMark::Known(DecimalMark::Comma),
            [true, true] => FileMark::Mixed,
            // Semicolons are how spreadsheets save where the comma is the decimal mark.
            [false, false] if self.uses_semicolons => FileMark::Open,
            [false, false] => FileMark::LikelyPoint,
        }
    }
}
