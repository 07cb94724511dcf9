//! What a table's columns hold.

use std::num::NonZeroU32;
use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::Table;
use crate::cell::{self, Conventions, FileMark, Floats, TextOf, decimal_evidence};
use crate::error::quote;
use crate::grid::Cell;
use crate::reading::Kept;
use crate::store::Store;
use crate::{DecimalMark, ErrorKind, Measures, TableError};

impl Table {
    /// From now on each column is parsed once, and its values are shared and not copied. Only one
    /// that is refused as a whole is read again, for the rows that may rescue it.
    #[doc(hidden)]
    #[must_use]
    pub fn keeping_columns(mut self) -> Self {
        self.reading.kept.get_or_insert_with(|| Kept::new(self.names.len()));
        for decided in &mut self.reading.columns {
            *decided =
                decided.take().map_or_else(OnceLock::new, |own| own.map(Measures::shared).into());
        }
        self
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
    /// If `rows` is given, they may rescue a column that is refused as a whole. The cells outside
    /// them are then taken as missing.
    pub fn measures_of_each(
        &self,
        columns: &[usize],
        rows: Option<&FixedBitSet>,
    ) -> Vec<Result<Measures, TableError>> {
        let read = |(&column, floats)| match self.whole_column(column, floats) {
            Ok(whole) => Ok(self.whole_in_units(column, whole, rows)),
            Err(error) => {
                let within = rows.ok_or(error)?;
                let wanted =
                    |(row, cell)| if within.contains(row) { cell } else { Cell::default() };
                let cells = self.raw_cells(column).enumerate().map(wanted);
                let floats = Floats::of(cells.clone().map(|cell| cell.text)).ok();
                Ok(self.with_units_beside(column, self.interpret(column, cells, floats)?, rows))
            }
        };
        columns.par_iter().zip(self.floats_of_each(columns)).map(read).collect()
    }

    /// The cells of those `columns` that are plain numbers, and not yet decided.
    fn floats_of_each(&self, columns: &[usize]) -> Vec<Option<Floats>> {
        let is_decided = |at: usize| self.reading.columns.get(at).and_then(OnceLock::get).is_some();
        let (places, open): (Vec<usize>, Vec<usize>) =
            columns.iter().copied().enumerate().filter(|&(_, at)| !is_decided(at)).unzip();
        let is_as_stored =
            self.options.missing.is_empty() && self.reading.rows.left_out().next().is_none();
        let floats = match &*self.store {
            _ if open.is_empty() => Vec::new(),
            Store::Text(grid, rows) if is_as_stored => Floats::of_each(grid, rows.clone(), &open),
            _ => {
                let read = |&at: &usize| Floats::of(self.raw_cells(at).map(|cell| cell.text)).ok();
                open.par_iter().map(read).collect()
            }
        };
        let mut all: Vec<_> = columns.iter().map(|_| None).collect();
        places.into_iter().zip(floats).for_each(|(place, own)| all[place] = own);
        all
    }

    fn whole_in_units(
        &self,
        column: usize,
        whole: Measures,
        rows: Option<&FixedBitSet>,
    ) -> Measures {
        let slot = self.reading.kept.as_ref().and_then(|kept| kept.in_units.get(column));
        let of_all = || self.with_units_beside(column, whole.clone(), None).shared();
        match slot.map(|slot| slot.get_or_init(of_all)) {
            // The rows matter only if the units of all cannot be converted.
            Some(kept) if rows.is_none() || kept.unlike_units().is_none() => kept.clone(),
            _ => self.with_units_beside(column, whole, rows),
        }
    }

    /// The number at `place` within each cell of a column, such as the second of `1920 x 1080`. It
    /// is missing where a cell has fewer. Points and commas are read as the column shows them, or
    /// else as the rest of the file does, and units of one kind are converted.
    ///
    /// # Errors
    ///
    /// If neither the column nor the file settles what its points and commas mean.
    pub fn numbers_in(&self, column: usize, place: NonZeroU32) -> Result<Measures, TableError> {
        let name = self.name(column)?;
        let file_mark =
            || self.given_mark(column).unwrap_or_else(|| self.find_file_mark(Some(column)));
        let read = || {
            cell::read_embedded(self.raw_cells(column), place.get() as usize - 1, file_mark)
                .map_err(|error| error.in_column(name))
        };
        self.reading.kept.as_ref().map_or_else(read, |kept| kept.numbers_in(column, place, read))
    }

    /// Fails if `value`, typed to compare with `column`, is like `1.100` in a file of decimal commas.
    /// Cells such as `1.050,00` show what it means, unless the column stands `in_a_term`.
    #[doc(hidden)]
    pub fn check_typed(
        &self,
        column: usize,
        value: &str,
        in_a_term: bool,
    ) -> Result<(), TableError> {
        let Some([fraction, thousands]) = cell::with_doubtful_point(value) else { return Ok(()) };
        let written = || self.raw_cells(column).filter(|cell| !cell.typed);
        let uses_commas = || match decimal_evidence(written()) {
            Some((mark, _)) => mark == DecimalMark::Comma,
            None => matches!(
                self.file_mark(column),
                FileMark::Given(DecimalMark::Comma)
                    | FileMark::Known(DecimalMark::Comma)
                    | FileMark::Open
            ),
        };
        let is_shown = || !in_a_term && written().any(|cell| cell.text.contains('.'));
        if self.has_own_order(column) || is_shown() || !uses_commas() {
            return Ok(());
        }
        let message = format!(
            "{} can be read in two ways where commas may be decimal marks; write {fraction} or {thousands}",
            quote(value)
        );
        Err(TableError::new(ErrorKind::BadOption, message))
    }

    /// `floats` are the cells, if they are all plain numbers.
    fn whole_column(&self, column: usize, floats: Option<Floats>) -> Result<Measures, TableError> {
        match (self.reading.columns.get(column), &self.reading.kept) {
            (Some(decided), Some(_)) => decided
                .get_or_init(|| self.read_whole(column, floats).map(Measures::shared))
                .clone(),
            (Some(decided), None) if floats.is_none() => {
                decided.get_or_init(|| self.read_whole(column, None)).clone()
            }
            _ => self.read_whole(column, floats),
        }
    }

    fn read_whole(&self, column: usize, floats: Option<Floats>) -> Result<Measures, TableError> {
        #[cfg(feature = "arrow")]
        if let Some(Ok((places, crate::Kind::Category, _))) =
            self.typed(column).and_then(|each| each.values())
        {
            return Ok(Measures::of_categories(&places));
        }
        self.interpret(column, self.raw_cells(column), floats)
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
            file_mark: &|| self.file_mark(column),
            may_use_commas: self.hints.may_hold_commas
                || self.hints.uses_semicolons
                || self.given_mark(column).is_some(),
            date_format: self.options.date_format.as_deref(),
            needed_context: &self.needed_context,
        };
        let text_of: TextOf<'_, '_> = &|row| self.cell(row, column).trim();
        let floats = floats.map(|floats| (floats, text_of));
        cell::read_column(cells, floats, &conventions).map_err(|error| error.in_column(name))
    }

    /// With the summaries, and the words that were declared missing, blanked out.
    pub(super) fn raw_cells(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        let mut left_out = self.reading.rows.left_out().peekable();
        self.store.cells(column).enumerate().map(move |(row, cell)| {
            let is_left_out = left_out.next_if_eq(&row).is_some();
            let is_blank = is_left_out || self.options.declares_missing(cell.text);
            if is_blank { Cell::default() } else { cell }
        })
    }

    fn given_mark(&self, column: usize) -> Option<FileMark> {
        let own = self.options.column_marks.iter().rfind(|(name, _)| self.find(name) == Ok(column));
        own.map(|&(_, mark)| mark).or(self.options.decimal).map(FileMark::Given)
    }

    fn file_mark(&self, column: usize) -> FileMark {
        let whole = self.head.as_deref().unwrap_or(self);
        let shown = || *whole.reading.file_mark.get_or_init(|| whole.find_file_mark(None));
        self.given_mark(column).unwrap_or_else(shown)
    }

    fn find_file_mark(&self, ignored: Option<usize>) -> FileMark {
        if let Some(head) = &self.head {
            return head.find_file_mark(ignored);
        }
        let others = (0..self.names.len())
            .filter(|&column| Some(column) != ignored && !self.has_own_order(column));
        let marks: Vec<(DecimalMark, usize)> =
            others.filter_map(|column| decimal_evidence(self.raw_cells(column))).collect();
        // One odd cell does not outweigh the delimiter.
        let is_lone = matches!(marks[..], [(_, 1)]) && self.row_count() > 1;
        let uses_semicolons = self.hints.uses_semicolons;
        match [DecimalMark::Point, DecimalMark::Comma]
            .map(|mark| marks.iter().any(|own| own.0 == mark))
        {
            [true, false] if is_lone && uses_semicolons => FileMark::Open,
            [false, true] if is_lone && !uses_semicolons => FileMark::Doubtful,
            [true, false] => FileMark::Known(DecimalMark::Point),
            [false, true] => FileMark::Known(DecimalMark::Comma),
            [true, true] => FileMark::Mixed,
            // Semicolons are how spreadsheets save where the comma is the decimal mark.
            [false, false] if uses_semicolons => FileMark::Open,
            [false, false] => FileMark::LikelyPoint,
        }
    }
}
