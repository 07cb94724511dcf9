//! A column for each key, in the order in which they first appear.

use std::collections::HashMap;

use serde_json::value::RawValue;

use super::syntax::{is_number, members, text_of};
use crate::TableError;
use crate::error::quote;
use crate::format::source::{Shape, Source};
use crate::grid::Grid;
use crate::note::Note;

/// Dotted names go this deep, and are no more than this many. Beyond, objects are maps of data.
const DEEPEST: usize = 4;
const MOST_DOTTED: usize = 512;

#[derive(Default)]
pub(super) struct Columns {
    own: Part,
    /// The members of nested objects. They follow the other columns.
    dotted: Part,
}

#[derive(Default)]
struct Part {
    grid: Grid,
    names: Vec<String>,
    positions: HashMap<String, usize>,
}

pub(super) type Row<'a> = Vec<(String, &'a RawValue)>;

impl Columns {
    pub(super) fn add(&mut self, row: Row<'_>) -> Result<(), TableError> {
        let mut nested = Vec::new();
        row.iter().for_each(|(key, value)| flatten(key, value, 1, &mut nested));
        let mut seen = std::collections::HashSet::new();
        let mut room = MOST_DOTTED - self.dotted.names.len();
        nested.retain(|(name, _)| {
            let is_known = self.dotted.positions.contains_key(name);
            let is_kept = (is_known || room > 0) && seen.insert(name.clone());
            room -= usize::from(is_kept && !is_known);
            is_kept
        });
        self.own.add(row).and(self.dotted.add(nested))
    }

    pub(super) fn finish(self) -> Result<Source, TableError> {
        let (grid, names, notes) = self.into_parts()?;
        Ok(Source { notes, ..Source::new(grid, Shape::Named(names)) })
    }

    /// The cells, their names, and what a person should know.
    pub(super) fn into_parts(self) -> Result<(Grid, Vec<String>, Vec<Note>), TableError> {
        let Self { own: Part { mut grid, mut names, positions }, mut dotted } = self;
        let added: Vec<usize> = (0..dotted.names.len())
            .filter(|&at| !positions.contains_key(&dotted.names[at]))
            .collect();
        if !added.is_empty() {
            grid.close();
            dotted.grid.close();
            let mut joined = Grid::default();
            for (own, more) in grid.records(0..grid.len()).zip(dotted.grid.records(0..grid.len())) {
                let cells = (0..own.length).map(|at| (at, own.cell(at)));
                let more = added
                    .iter()
                    .enumerate()
                    .map(|(place, &at)| (names.len() + place, more.cell(at)));
                for (at, cell) in cells.chain(more).filter(|(_, cell)| !cell.text.is_empty()) {
                    joined.skip_to(at)?;
                    joined.push(cell.text, cell.typed)?;
                }
                joined.end_record();
            }
            grid = joined;
            names.extend(added.iter().map(|&at| dotted.names[at].clone()));
        }
        grid.close();
        let note = || format!("only the first {MOST_DOTTED} nested fields became columns").into();
        Ok((grid, names, Vec::from_iter((dotted.names.len() == MOST_DOTTED).then(note))))
    }
}

fn flatten<'a>(name: &str, value: &'a RawValue, depth: usize, row: &mut Row<'a>) {
    match members(value).filter(|_| depth <= DEEPEST) {
        Some(inner) => inner
            .iter()
            .for_each(|(key, value)| flatten(&format!("{name}.{key}"), value, depth + 1, row)),
        None if depth > 1 => row.push((name.to_owned(), value)),
        None => {}
    }
}

impl Part {
    fn add(&mut self, row: Row<'_>) -> Result<(), TableError> {
        let mut cells = Vec::with_capacity(row.len());
        for (key, value) in row {
            let position = self.positions.entry(key).or_insert_with_key(|key| {
                self.names.push(key.clone());
                self.names.len() - 1
            });
            cells.push((*position, value));
        }
        cells.sort_unstable_by_key(|&(position, _)| position);
        if let Some(pair) = cells.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let key = quote(&self.names[pair[0].0]);
            return Err(TableError::malformed(format!("the key {key} occurs twice")));
        }
        for (position, value) in cells {
            self.grid.skip_to(position)?;
            self.grid.push(&text_of(value), is_number(value))?;
        }
        self.grid.end_record();
        Ok(())
    }
}
