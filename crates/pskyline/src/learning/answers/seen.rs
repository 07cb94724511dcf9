//! Rows as a person saw them, and where a table has them now.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashSet};

use pskyline_table::{Kind, Notation, fold, is_missing};
use serde::{Deserialize, Serialize};

use crate::{Error, Measured, Source};

/// A float tells all whole numbers apart up to here. Long ids lie beyond.
const EXACT: f64 = (1_u64 << 53) as f64;

/// By the names of their columns, and trimmed.
pub(super) type Cells = BTreeMap<String, String>;

/// A row as a person saw it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct SeenRow {
    /// Its place in the last table that held it.
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) row: usize,
    pub(super) cells: Cells,
    /// What the cells meant in their own table: a plain number, and then any unit.
    #[serde(skip_serializing_if = "Cells::is_empty")]
    pub(super) amounts: Cells,
}

fn is_zero(row: &usize) -> bool {
    *row == 0
}

fn named<'a>(cells: &'a Cells, column: &str) -> Option<&'a str> {
    let alike = || {
        let wanted = fold(column);
        cells.iter().find(|(name, _)| fold(name) == wanted).map(|(_, cell)| cell)
    };
    cells.get(column).or_else(alike).map(String::as_str)
}

impl SeenRow {
    pub(super) fn cell(&self, column: &str) -> Option<&str> {
        named(&self.cells, column)
    }

    /// The amount of a column or term in the unit of `notation`, if one was kept. It is unknown if
    /// the units have no rate.
    pub(crate) fn amount(&self, term: &str, notation: &Notation) -> Option<Option<f64>> {
        let text = named(&self.amounts, term)?;
        let (number, unit) = text.split_once(' ').unwrap_or((text, ""));
        Some(Notation::in_unit(unit).converted(number.parse().ok()?, notation))
    }

    /// What its cell in `column` meant, if that is known exactly: an amount as `all` count, or a gap.
    fn meant(&self, column: &str, all: &Measured<'_>) -> Option<Option<f64>> {
        let amount = match (self.amount(column, &all.notation), self.cell(column)?) {
            (Some(amount), _) => amount?,
            (None, cell) if is_missing(cell) => return Some(None),
            (None, cell) if cell.contains('.') => return None,
            (None, cell) => cell.parse().ok()?,
        };
        (all.kind != Kind::Number || amount.abs() < EXACT).then_some(Some(amount))
    }

    /// Keeps its amount of a `term` that is `read` from a `column`, unless it has one and this would
    /// lack the unit. Digits alone mean the same in every table, and need none.
    pub(super) fn measure<'r, 'm: 'r>(
        &mut self,
        (term, column): (&str, &str),
        read: impl FnOnce() -> Option<&'r Measured<'m>>,
    ) {
        let cell = self.cell(column).filter(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        let Some((cell, all)) = cell.and_then(|cell| Some((cell, read()?))) else { return };
        let Some(value) = all.values.float(self.row) else { return };
        let amount = match all.notation.of_results().unit() {
            Some(unit) => format!("{value} {unit}"),
            None if named(&self.amounts, term).is_some() => return,
            None => value.to_string(),
        };
        if amount != cell || cell.parse::<i64>().is_err() {
            self.amounts.insert(term.to_owned(), amount);
        }
    }

    /// With only the columns and terms that are `wanted`, and no place.
    #[must_use]
    pub fn narrowed(&self, wanted: impl Fn(&str) -> bool) -> Self {
        let [mut cells, mut amounts] = [self.cells.clone(), self.amounts.clone()];
        cells.retain(|name, _| wanted(name));
        amounts.retain(|name, _| wanted(name));
        Self { row: 0, cells, amounts }
    }

    /// Whether both are one row: by the columns that both have, or else by their places.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let mut common =
            self.cells.iter().filter_map(|(name, own)| Some(own == other.cells.get(name)?));
        common.next().map_or(self.row == other.row, |first| first && common.all(|agrees| agrees))
    }
}

/// Gives those of `seen` that are rows of `source` their places, their cells and what those mean.
/// A cell that still means the same stays as it was seen, since a cleaned frame would strip its unit.
pub(super) fn fill(seen: &mut BTreeMap<usize, SeenRow>, source: &dyn Source) -> Result<(), Error> {
    let rows: Vec<usize> = seen.range(..source.row_count()).map(|(&row, _)| row).collect();
    for (column, name) in columns(source) {
        let measured = LazyCell::new(|| with_amounts(source.measured(column, None)));
        for ((&row, own), label) in seen.iter_mut().zip(source.labels_of(column, &rows)?) {
            own.row = row;
            let label = label.as_deref().unwrap_or_default().trim();
            let is_alike = own.cell(name) == Some(label);
            let means_the_same =
                |all: &Measured<'_>| own.meant(name, all) == Some(all.values.float(row));
            let still_holds = match own.cell(name) {
                None => false,
                Some(_) if is_alike && named(&own.amounts, name).is_none() => true,
                Some(_) => measured.as_ref().map_or(is_alike, means_the_same),
            };
            if !still_holds {
                own.cells.insert(name.clone(), label.to_owned());
                own.amounts.remove(name);
            }
            own.measure((name, name), || measured.as_ref());
        }
    }
    Ok(())
}

/// `None` for words, and for what cannot be read.
pub(super) fn with_amounts(column: Result<Measured<'_>, Error>) -> Option<Measured<'_>> {
    column.ok().filter(|all| all.kind != Kind::Category)
}

/// For each of `seen`, a row of `source` that agrees with it in all the columns that both have: the
/// one in its old place, or else the first that is free. Where none is written alike, one that means
/// the same will do. Those with none get numbers past the end.
pub(super) fn places(
    seen: &BTreeMap<usize, SeenRow>,
    source: &dyn Source,
) -> Result<BTreeMap<usize, usize>, Error> {
    // This order, and so what is learned, does not depend on the order of the marks.
    let mut seen: Vec<_> = seen.iter().collect();
    seen.sort_by_key(|&(_, own)| own);
    let (mut places, mut taken) = (BTreeMap::new(), HashSet::new());
    for (by_meaning, may_have_moved) in [(false, false), (false, true), (true, false), (true, true)]
    {
        let rivals = |own: &SeenRow| match may_have_moved {
            true => 0..source.row_count(),
            false => own.row..own.row.saturating_add(1).min(source.row_count()),
        };
        for (&(&old, _), rows) in seen.iter().zip(agreeing(&seen, source, rivals, by_meaning)?) {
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
    by_meaning: bool,
) -> Result<Vec<Vec<usize>>, Error> {
    let mut found: Vec<Option<Vec<usize>>> = vec![None; seen.len()];
    for (column, name) in columns(source).filter(|_| !seen.is_empty()) {
        if found.iter().all(|rows| rows.as_ref().is_some_and(Vec::is_empty)) {
            break;
        }
        let labels = source.labels(column)?;
        let measured = by_meaning.then(|| with_amounts(source.measured(column, None))).flatten();
        for (&(_, own), rows) in seen.iter().zip(&mut found) {
            let Some(cell) = own.cell(name) else { continue };
            let meant = measured.as_ref().and_then(|all| Some((own.meant(name, all)?, all)));
            let agrees = |&row: &usize| {
                labels[row].as_deref().unwrap_or_default().trim() == cell
                    || meant.is_some_and(|(amount, all)| all.values.float(row) == amount)
            };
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
    let gone = seen.range(row_count..).count();
    let fates = [(moved, "moved"), (gone, "changed or gone")]
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, fate)| format!("{count} {} {fate}", if count == 1 { "has" } else { "have" }));
    let fates = fates.reduce(|first, second| format!("{first} and {second}"))?;
    let outcome = if gone > 0 { "they count as you saw them" } else { "all were found again" };
    Some(format!("of the rows in your answers, {fates}; {outcome}"))
}
