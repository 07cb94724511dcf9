//! What a table needs to be one batch of a larger one. These items serve `pskyline::Reading`, and
//! are hidden because they change with it.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::Table;
use crate::TableError;
use crate::cell::{Shape, is_missing, shape_of, voters};
use crate::format::Hints;
use crate::grid::Cell;
use crate::note::Note;
use crate::reading::{RowReading, Standing};
use crate::scan::Arrangement;
use crate::store::Store;

impl Table {
    /// A copy of `rows`, which are ascending.
    #[doc(hidden)]
    pub fn take(&self, rows: &[usize]) -> Result<Self, TableError> {
        let store = self.store.take(rows, self.names.len())?;
        Ok(self.with_store(store).with_rows(self.reading.rows.among(rows)))
    }

    /// The rows of all `parts`, which have the same columns. There must be one.
    #[doc(hidden)]
    pub fn concat(parts: &[&Self]) -> Result<Self, TableError> {
        let stores: Vec<_> = parts.iter().map(|part| Arc::clone(&part.store)).collect();
        let mut table = parts[0].with_store(Store::concat(&stores, parts[0].names.len())?);
        let mut first = 0;
        for part in parts {
            table.reading.rows.append(&part.reading.rows, first);
            table.hints.may_hold_commas |= part.hints.may_hold_commas;
            first += part.row_count();
        }
        Ok(table)
    }

    /// One file's table, with the columns of all.
    pub(crate) fn arranged(
        self,
        names: &[String],
        arrangement: &Arrangement,
    ) -> Result<Self, TableError> {
        if arrangement.changes_nothing() {
            return Ok(self);
        }
        let store = self.store.arranged(arrangement)?;
        let mut rows = self.reading.rows;
        for (_, standing) in &mut rows.standings {
            if let Standing::Doubtful { column } = standing {
                *column = arrangement.place_of(*column);
            }
        }
        let table = Self { hints: self.hints, ..Self::new(names.into(), store, &self.options) };
        Ok(table.with_rows(rows).with_notes(self.notes))
    }

    /// Whether some column was read in a way that other rows of the file could have changed.
    #[doc(hidden)]
    pub fn needed_context(&self) -> bool {
        self.needed_context.load(Ordering::Relaxed)
    }

    /// Ascending rows that, put before any other rows of this table, make `columns` read as they
    /// do in the whole: those that vote on what a column holds, and the first few of each shape or
    /// category. The witnesses of several tables' witnesses are those of all their rows.
    #[doc(hidden)]
    pub fn witnesses(&self, columns: &[usize]) -> Vec<usize> {
        let mut rows = Vec::new();
        for &column in columns {
            let mut seen = HashSet::new();
            if self.has_own_order(column) {
                let labels = self.has_categories(column).then(|| self.cells(column).enumerate());
                let firsts = labels.into_iter().flatten().filter(|(_, label)| seen.insert(*label));
                rows.extend(firsts.map(|(row, _)| row));
                continue;
            }
            let cells = self.raw_cells(column).map(|cell| cell.text);
            let present = cells.enumerate().filter(|(_, cell)| !is_missing(cell));
            let voting =
                present.clone().map(|(row, text)| (row, Cell { text: text.trim(), typed: false }));
            rows.extend(voters(voting).into_iter().map(|(row, _)| row));
            let mut firsts: HashMap<Shape, Vec<&str>> = HashMap::new();
            for (row, cell) in
                present.filter(|(_, cell)| seen.len() > 1 << 12 || seen.insert(*cell))
            {
                let shape = shape_of(cell.trim(), self.options.date_format.as_deref());
                let (room, alike) = (shape.counted(), firsts.entry(shape).or_default());
                if alike.len() < room && !alike.contains(&cell.trim()) {
                    alike.push(cell.trim());
                    rows.push(row);
                }
            }
        }
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// A batch of the file that this table is the head of.
    pub(crate) fn sibling(self: &Arc<Self>, store: Store) -> Self {
        Self { head: Some(Arc::clone(self)), ..self.with_store(store) }
    }

    pub(super) fn with_store(&self, store: Store) -> Self {
        Self {
            hints: Hints { other_headers: Vec::new(), ..self.hints.clone() },
            head: self.head.clone(),
            ..Self::new(Arc::clone(&self.names), store, &self.options)
        }
    }

    pub(crate) fn with_rows(mut self, rows: RowReading) -> Self {
        self.reading.rows = rows;
        self
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    pub(crate) fn with_notes(self, notes: Vec<Note>) -> Self {
        Self { spelled_notes: notes.iter().map(Note::to_string).collect(), notes, ..self }
    }

    pub(crate) fn with_origins(self, rows: &[usize]) -> Self {
        Self { origins: Some(rows.to_vec()), ..self }
    }

    pub(crate) fn is_text(&self) -> bool {
        matches!(*self.store, Store::Text(..))
    }

    /// How many records of the text are the header or above it.
    pub(crate) fn records_above(&self) -> usize {
        match &*self.store {
            Store::Text(_, rows) => rows.start,
            #[cfg(feature = "arrow")]
            Store::Typed(..) => 0,
        }
    }

    /// Whether the column was read.
    #[doc(hidden)]
    #[cfg_attr(not(feature = "arrow"), expect(unused_variables))]
    pub fn has(&self, column: usize) -> bool {
        #[cfg(feature = "arrow")]
        return self.is_text() || self.store.typed(column).is_some();
        #[cfg(not(feature = "arrow"))]
        true
    }

    /// With the columns that only `other` has, which is of the same rows.
    #[cfg_attr(not(feature = "arrow"), expect(unused_variables))]
    pub(crate) fn filled_from(self, other: &Self) -> Self {
        #[cfg(feature = "arrow")]
        if let (Store::Typed(own, rows), Store::Typed(others, _)) = (&*self.store, &*other.store) {
            let slots = (0..own.len())
                .map(|at| if self.has(at) { own[at].clone() } else { others[at].clone() });
            let filled = self.with_store(Store::Typed(slots.collect(), *rows));
            return filled.with_rows(self.reading.rows);
        }
        self
    }
}
