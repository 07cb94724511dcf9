//! Rows as a person saw them, and where a table has them now.

use std::collections::{BTreeMap, HashSet};

use pskyline_table::fold;

use crate::{Error, Source};

/// By the names of their columns, and trimmed.
pub(super) type Cells = BTreeMap<String, String>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SeenRow {
    /// Its place in the last table that held it.
    pub(super) row: usize,
    pub(super) cells: Cells,
}

impl SeenRow {
    pub(super) fn cell(&self, column: &str) -> Option<&str> {
        let alike = || {
            let wanted = fold(column);
            self.cells.iter().find(|(name, _)| fold(name) == wanted).map(|(_, cell)| cell)
        };
        self.cells.get(column).or_else(alike).map(String::as_str)
    }
}

/// Gives those of `seen` that are rows of `source` their places, and the cells that they lack.
pub(super) fn fill(seen: &mut BTreeMap<usize, SeenRow>, source: &dyn Source) -> Result<(), Error> {
    let rows: Vec<usize> = seen.range(..source.row_count()).map(|(&row, _)| row).collect();
    for (column, name) in columns(source) {
        let labels = source.labels_of(column, &rows)?;
        for ((&row, own), label) in seen.iter_mut().zip(labels) {
            own.row = row;
            own.cells.insert(name.clone(), label.as_deref().unwrap_or_default().trim().to_owned());
        }
    }
    Ok(())
}

/// For each of `seen`, a row of `source` that agrees with it in all the columns that both have: the
/// one in its old place, or else the first that is free. Those with none get numbers past the end.
pub(super) fn places(
    seen: &BTreeMap<usize, SeenRow>,
    source: &dyn Source,
) -> Result<BTreeMap<usize, usize>, Error> {
    // This order, and so what is learned, does not depend on the order of the marks.
    let mut seen: Vec<_> = seen.iter().collect();
    seen.sort_by_key(|&(_, own)| own);
    let (mut places, mut taken) = (BTreeMap::new(), HashSet::new());
    for may_have_moved in [false, true] {
        let rivals = |own: &SeenRow| match may_have_moved {
            true => 0..source.row_count(),
            false => own.row..own.row.saturating_add(1).min(source.row_count()),
        };
        for (&(&old, _), rows) in seen.iter().zip(agreeing(&seen, source, rivals)?) {
            places.extend(rows.into_iter().find(|&row| taken.insert(row)).map(|row| (old, row)));
        }
        seen.retain(|(old, _)| !places.contains_key(*old));
    }
    places.extend(seen.into_iter().map(|(&old, _)| old).zip(source.row_count()..));
    Ok(places)
}

/// For each of `seen`, those of its `rivals` that agree with it. With no column in common none does.
fn agreeing(
    seen: &[(&usize, &SeenRow)],
    source: &dyn Source,
    rivals: impl Fn(&SeenRow) -> std::ops::Range<usize>,
) -> Result<Vec<Vec<usize>>, Error> {
    let mut found: Vec<Option<Vec<usize>>> = vec![None; seen.len()];
    for (column, name) in columns(source).filter(|_| !seen.is_empty()) {
        let labels = source.labels(column)?;
        for (&(_, own), rows) in seen.iter().zip(&mut found) {
            let Some(cell) = own.cell(name) else { continue };
            let agrees = |&row: &usize| labels[row].as_deref().unwrap_or_default().trim() == cell;
            match rows {
                Some(rows) => rows.retain(agrees),
                None => *rows = Some(rivals(own).filter(agrees).collect()),
            }
        }
    }
    Ok(found.into_iter().map(Option::unwrap_or_default).collect())
}

/// Of columns with one name, only the first.
fn columns(source: &dyn Source) -> impl Iterator<Item = (usize, &String)> {
    let mut names = HashSet::new();
    source.column_names().iter().enumerate().filter(move |(_, name)| names.insert(*name))
}

/// `seen` is by the rows' places in a table of `row_count` rows.
pub(super) fn note(seen: &BTreeMap<usize, SeenRow>, row_count: usize) -> Option<String> {
    let moved = seen.range(..row_count).filter(|(row, own)| own.row != **row).count();
    let fates = [(moved, "moved"), (seen.range(row_count..).count(), "changed or gone")];
    let fates = fates
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, fate)| format!("{count} {} {fate}", if count == 1 { "has" } else { "have" }));
    let fates = fates.reduce(|first, second| format!("{first} and {second}"))?;
    Some(format!("of the rows in your answers, {fates}; they count as you saw them"))
}
