//! The cells of a table: text, or columns that came with their types.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use pskyline_winnow::Values;
use rayon::prelude::*;

use crate::TableError;
use crate::grid::{Cell, Grid};
use crate::reading::{LEADING, Label};
use crate::scan::{Arrangement, Place};
#[cfg(feature = "arrow")]
use crate::typed::ArrowColumn;

/// So many rows at each end show which columns could hold labels.
const AT_EACH_END: usize = 64;
/// Rows that one thread searches for labels at a time.
const BATCH: usize = 8192;

#[derive(Debug)]
pub(crate) enum Store {
    /// The records that are rows.
    Text(Grid, Range<usize>),
    #[cfg(feature = "arrow")]
    Typed(Vec<Slot>, usize),
}

#[cfg(feature = "arrow")]
#[derive(Clone, Debug)]
pub(crate) enum Slot {
    Read(Arc<ArrowColumn>),
    /// Not read: each of its cells shows this.
    #[cfg_attr(not(feature = "parquet"), expect(dead_code))]
    Showing(&'static str),
}

impl Store {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Text(_, rows) => rows.len(),
            #[cfg(feature = "arrow")]
            Self::Typed(_, rows) => *rows,
        }
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        match self {
            _ if row >= self.len() => Cell::default(),
            Self::Text(grid, rows) => grid.record(rows.start + row).cell(column),
            #[cfg(feature = "arrow")]
            Self::Typed(slots, _) => match slots.get(column) {
                Some(Slot::Read(column)) => Cell {
                    text: column.cell(row).unwrap_or("(unreadable)"),
                    typed: column.is_number(),
                },
                Some(Slot::Showing(text)) => Cell { text, typed: false },
                None => Cell::default(),
            },
        }
    }

    #[inline]
    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        let (records, others) = match self {
            Self::Text(grid, rows) => (Some(grid.records(rows.clone())), 0),
            #[cfg(feature = "arrow")]
            Self::Typed(_, rows) => (None, *rows),
        };
        let text = records.into_iter().flatten().map(move |record| record.cell(column));
        text.chain((0..others).map(move |row| self.cell(row, column)))
    }

    #[cfg(feature = "arrow")]
    pub(crate) fn typed(&self, column: usize) -> Option<&ArrowColumn> {
        let Self::Typed(slots, _) = self else { return None };
        if let Slot::Read(column) = slots.get(column)? { Some(column) } else { None }
    }

    /// For a few rows of many, this is cheaper than [`Store::cell`].
    pub(crate) fn lone_text(&self, row: usize, column: usize) -> Cow<'_, str> {
        match self {
            Self::Text(grid, rows) => grid.record(rows.start + row).lone_text(column),
            #[cfg(feature = "arrow")]
            Self::Typed(..) => self.cell(row, column).text.into(),
        }
    }

    /// A column that has the type of numbers.
    #[cfg_attr(not(feature = "arrow"), expect(unused_variables))]
    pub(crate) fn numbers(&self, column: usize) -> Option<Values<'_>> {
        #[cfg(feature = "arrow")]
        return Some(self.typed(column).filter(|own| own.is_number())?.values()?.ok()?.0);
        #[cfg(not(feature = "arrow"))]
        None
    }

    /// The ascending rows that have a label, each with the one that says most.
    pub(crate) fn labelled_rows(&self, width: usize) -> Vec<(usize, Label)> {
        let mut found = match self {
            Self::Text(grid, rows) => labels_in(grid, rows, width),
            #[cfg(feature = "arrow")]
            Self::Typed(..) => {
                let of_column = |at| Some(self.typed(at)?.search(|cell| Label::of_cell(cell, at)));
                (0..width.min(LEADING)).filter_map(of_column).flatten().collect()
            }
        };
        found.sort_by_key(|&(row, label)| (row, label.precedence()));
        found.dedup_by_key(|&mut (row, _)| row);
        found
    }

    /// A copy of `rows`, which are ascending.
    pub(crate) fn take(&self, rows: &[usize], width: usize) -> Result<Self, TableError> {
        #[cfg(feature = "arrow")]
        if let Self::Typed(slots, _) = self {
            let take = |slot: &Slot| match slot {
                Slot::Read(column) => Ok(Slot::Read(column.take(rows)?.into())),
                other => Ok(other.clone()),
            };
            return Ok(Self::Typed(
                slots.iter().map(take).collect::<Result<_, TableError>>()?,
                rows.len(),
            ));
        }
        Ok(Self::Text(self.copy(rows.iter().copied(), width)?, 0..rows.len()))
    }

    /// The rows of all `parts`. Unless all have types, they become text.
    pub(crate) fn concat(parts: &[Arc<Self>], width: usize) -> Result<Self, TableError> {
        let rows = parts.iter().map(|part| part.len()).sum();
        #[cfg(feature = "arrow")]
        if let Some(Self::Typed(first, _)) = parts.first().map(Arc::as_ref)
            && parts.iter().all(|part| matches!(**part, Self::Typed(..)))
        {
            let slot = |(at, slot): (usize, &Slot)| {
                let typed: Vec<_> = parts.iter().filter_map(|part| part.typed(at)).collect();
                if typed.is_empty() {
                    return slot.clone();
                }
                let alike = (typed.len() == parts.len()).then(|| ArrowColumn::concat(&typed));
                let cells = parts.iter().flat_map(|part| part.cells(at)).map(|cell| cell.text);
                let as_text = || ArrowColumn::of_texts(typed[0].field().name(), cells);
                Slot::Read(alike.flatten().unwrap_or_else(as_text).into())
            };
            return Ok(Self::Typed(first.iter().enumerate().map(slot).collect(), rows));
        }
        let mut grid = Grid::default();
        for part in parts {
            grid.append(match &**part {
                Self::Text(own, rows) if rows.len() == own.len() => own.clone(),
                _ => part.copy(0..part.len(), width)?,
            });
        }
        Ok(Self::Text(grid, 0..rows))
    }

    pub(crate) fn arranged(&self, arrangement: &Arrangement) -> Result<Self, TableError> {
        #[cfg(feature = "arrow")]
        if let Self::Typed(slots, rows) = self {
            let slot = |place: &Place| match place {
                Place::Column(at) => slots[*at].clone(),
                Place::Key(value) => Slot::Read(
                    ArrowColumn::of_texts("", std::iter::repeat_n(&**value, *rows)).into(),
                ),
            };
            return Ok(Self::Typed(arrangement.places.iter().map(slot).collect(), *rows));
        }
        let mut grid = Grid::default();
        for row in 0..self.len() {
            for place in &arrangement.places {
                let cell = match place {
                    Place::Column(at) => self.cell(row, *at),
                    Place::Key(text) => Cell { text, typed: false },
                };
                grid.push(cell.text, cell.typed)?;
            }
            grid.end_record();
        }
        grid.close();
        Ok(Self::Text(grid, 0..self.len()))
    }

    fn copy(&self, rows: impl Iterator<Item = usize>, width: usize) -> Result<Grid, TableError> {
        let mut grid = Grid::default();
        for row in rows {
            match self {
                Self::Text(own, rows) => {
                    let record = own.record(rows.start + row);
                    (0..width)
                        .try_for_each(|at| grid.push(&record.lone_text(at), record.is_typed(at)))?;
                }
                #[cfg(feature = "arrow")]
                Self::Typed(..) => {
                    let mut cells = (0..width).map(|column| self.cell(row, column));
                    cells.try_for_each(|cell| grid.push(cell.text, cell.typed))?;
                }
            }
            grid.end_record();
        }
        grid.close();
        Ok(grid)
    }
}

fn labels_in(grid: &Grid, rows: &Range<usize>, width: usize) -> Vec<(usize, Label)> {
    let is_number = |cell: &str| {
        matches!(
            cell.as_bytes(),
            [b'0'..=b'9'] | [b'0'..=b'9' | b'-' | b'.' | b'$', .., b'0'..=b'9']
        )
    };
    let first = rows.start..rows.end.min(rows.start + AT_EACH_END);
    let last = rows.start.max(rows.end.saturating_sub(AT_EACH_END))..rows.end;
    let ends = grid.records(first).chain(grid.records(last));
    let has_words =
        |&at: &usize| at == 0 || !ends.clone().all(|record| is_number(&record.lone_text(at)));
    let columns: Vec<usize> = (0..width.min(LEADING)).filter(has_words).collect();
    let in_batch = |start: usize| {
        let mut found = Vec::new();
        let records = grid.records(start..rows.end.min(start + BATCH));
        records.enumerate().for_each(|(at, record)| {
            for &column in &columns {
                let cell = record.lone_text(column);
                if !is_number(&cell)
                    && let Some(label) = Label::of_cell(&cell, column)
                {
                    found.push((start - rows.start + at, label));
                }
            }
        });
        found
    };
    if rows.len() <= BATCH {
        return in_batch(rows.start);
    }
    rows.clone().into_par_iter().step_by(BATCH).flat_map_iter(in_batch).collect()
}
