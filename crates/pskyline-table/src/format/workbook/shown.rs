//! From the cells that a sheet stores to those that a person sees in it.

use std::collections::{BTreeMap, BTreeSet};

use super::markup::{Markup, Place};
use crate::cell::UNSAVED;
use crate::format::source::{Shape, Source};
use crate::format::spell;
use crate::grid::{Cell, Grid};
use crate::note::Note;
use crate::{Remedy, TableError, limits};

/// The digits that a spreadsheet keeps of a formula's result.
const DIGITS: usize = 15;

pub(super) struct Sheet {
    pub(super) stored: Grid,
    /// The sheet's row for each record.
    pub(super) rows: Vec<u32>,
    /// The text, and whether it is a number, of each cell that shows what it does not store.
    pub(super) changes: BTreeMap<Place, (String, bool)>,
}

impl Sheet {
    /// Without the rows above `first_row`.
    pub(super) fn shown(mut self, markup: &Markup, first_row: usize) -> Result<Source, TableError> {
        self.settle_formulas(markup);
        self.add_units(markup);
        self.fill_merged(markup)?;

        let kept = self.rows.partition_point(|&row| (row as usize) < first_row)..self.rows.len();
        let copy = |changes: &BTreeMap<Place, (String, bool)>| {
            if changes.is_empty() && kept.start == 0 {
                return Ok(self.stored.clone());
            }
            let mut grid = Grid::default();
            for (record, &row) in self.stored.records(kept.clone()).zip(&self.rows[kept.clone()]) {
                let last = changes.range((row, 0)..=(row, u32::MAX)).next_back();
                for column in
                    0..record.length.max(last.map_or(0, |(place, _)| place.1 as usize + 1))
                {
                    let cell =
                        changes.get(&(row, column as u32)).map_or(record.cell(column), as_cell);
                    if !cell.text.is_empty() {
                        grid.skip_to(column)?;
                        grid.push(cell.text, cell.typed)?;
                    }
                }
                grid.end_record();
            }
            grid.close();
            Ok::<_, TableError>(grid)
        };
        let mut source = Source::new(copy(&self.changes)?, Shape::Sparse);
        source.stored = (!self.changes.is_empty()).then(|| copy(&BTreeMap::new())).transpose()?;
        let rows = &self.rows[kept];
        source.totals =
            markup.totals_rows.iter().filter_map(|row| rows.binary_search(row).ok()).collect();
        let hidden = rows.iter().filter(|row| markup.hidden_rows.contains(row)).count();
        if hidden > 0 {
            let rows = if hidden == 1 {
                "row that is hidden counts"
            } else {
                "rows that are hidden count"
            };
            let remedy = Remedy::setting("{} leaves rows out", &["where"]);
            source.notes.push(Note::new(format!("{hidden} {rows} too"), remedy));
        }
        Ok(source)
    }

    /// `None` in a row that stores nothing.
    fn cell(&self, place: Place) -> Option<Cell<'_>> {
        let record = self.stored.record(self.rows.binary_search(&place.0).ok()?);
        Some(self.changes.get(&place).map_or(record.cell(place.1 as usize), as_cell))
    }

    fn number(&self, place: Place) -> Option<f64> {
        self.cell(place).filter(|cell| cell.typed)?.text.parse().ok()
    }

    fn settle_formulas(&mut self, markup: &Markup) {
        // Some libraries save a 0 for each formula, and leave the calculation to the reader.
        let are_placeholders = markup.awaits_calculation
            && markup.formulas.keys().all(|&place| self.number(place) == Some(0.0));
        for (&place, &is_saved) in &markup.formulas {
            let rounded = self
                .number(place)
                .map(rounded)
                .filter(|&rounded| Some(rounded) != self.number(place));
            if (are_placeholders || !is_saved) && self.cell(place).is_some() {
                self.changes.insert(place, (UNSAVED.into(), false));
            } else if let Some(rounded) = rounded {
                self.changes.insert(place, (spell::float(rounded), true));
            }
        }
    }

    /// A currency matters only beside another. Percentages must be most of a column's numbers.
    fn add_units(&mut self, markup: &Markup) {
        let mut columns: BTreeMap<u32, Vec<(u32, &str)>> = BTreeMap::new();
        for (&(row, column), unit) in
            markup.units.iter().filter(|(place, _)| self.number(**place).is_some())
        {
            columns.entry(column).or_default().push((row, unit));
        }
        for (column, marked) in columns {
            // The topmost cell is the name, even if it is a number.
            let filled = self
                .rows
                .iter()
                .filter(|&&row| self.cell((row, column)).is_some_and(|cell| !cell.text.is_empty()));
            let numbers = filled.enumerate().filter(|&(at, &row)| at > 0 || row == marked[0].0);
            let numbers: Vec<_> =
                numbers.filter_map(|(_, &row)| Some((row, self.number((row, column))?))).collect();
            let currencies: BTreeSet<_> =
                marked.iter().map(|each| each.1).filter(|&unit| unit != "%").collect();
            if 2 * marked.iter().filter(|each| each.1 == "%").count() > numbers.len() {
                let percent = |(row, number): (u32, f64)| {
                    ((row, column), (spell::float(rounded(100.0 * number)) + "%", true))
                };
                self.changes.extend(numbers.into_iter().map(percent));
            } else if currencies.len() > 1 {
                for (row, unit) in marked.into_iter().filter(|each| each.1 != "%") {
                    let text =
                        format!("{} {unit}", self.cell((row, column)).unwrap_or_default().text);
                    self.changes.insert((row, column), (text, true));
                }
            }
        }
    }

    /// A value fills its rows. Across columns only a number does, since text there is a heading.
    fn fill_merged(&mut self, markup: &Markup) -> Result<(), TableError> {
        let margin = self
            .stored
            .records(0..self.rows.len())
            .filter_map(|record| record.filled().next())
            .map(|first| first.0)
            .min();
        let mut work = 0;
        for region in &markup.merged {
            let Some(cell) = self.cell(region.start).filter(|cell| !cell.text.is_empty()) else {
                continue;
            };
            let is_datum = cell.typed && Some(region.start.1 as usize) != margin;
            let (value, last) = (
                (cell.text.to_owned(), cell.typed),
                if is_datum { region.end.1 } else { region.start.1 },
            );
            limits::COLUMNS.check(u64::from(last) + 1)?;
            let first = self.rows.partition_point(|&row| row < region.start.0);
            for &row in self.rows[first..].iter().take_while(|&&row| row <= region.end.0) {
                work += (value.0.len() + 100) * (region.start.1..=last).count();
                limits::UNPACKED_BYTES.check(work)?;
                self.changes
                    .extend((region.start.1..=last).map(|column| ((row, column), value.clone())));
            }
        }
        Ok(())
    }
}

fn as_cell((text, typed): &(String, bool)) -> Cell<'_> {
    Cell { text, typed: *typed }
}

fn rounded(number: f64) -> f64 {
    format!("{number:.*e}", DIGITS - 1).parse().unwrap_or(number)
}
