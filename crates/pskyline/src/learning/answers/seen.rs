//! Rows as a person saw them, and where a table has them now.

use std::collections::{BTreeMap, HashSet};

use pskyline_table::{Kind, Notation, Sum, fold, is_missing};
use serde::{Deserialize, Serialize};

use crate::{Error, Measured, Source};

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
        let (number, own) = (number.parse::<f64>().ok()?, Notation::in_unit(unit));
        Some(match own.sum_with(notation) {
            Sum::Converted([theirs, ours]) => Some(number * theirs / ours),
            _ => (!own.differs_from(notation)).then_some(number),
        })
    }

    /// What its cell in `column` meant, if that is known: an amount in `notation`, or a gap.
    fn meant(&self, column: &str, notation: &Notation) -> Option<Option<f64>> {
        // A cleaned frame has the same numbers, without their unit.
        let bare = named(&self.amounts, column).filter(|_| notation.unit().is_none());
        let bare = bare.and_then(|text| text.split(' ').next()?.parse().ok());
        match (self.amount(column, notation), self.cell(column)?) {
            (Some(amount), _) => amount.or(bare).map(Some),
            (None, cell) if is_missing(cell) => Some(None),
            (None, cell) if cell.contains('.') => None,
            (None, cell) => cell.parse().ok().map(Some),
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
pub(super) fn fill(seen: &mut BTreeMap<usize, SeenRow>, source: &dyn Source) -> Result<(), Error> {
    let rows: Vec<usize> = seen.range(..source.row_count()).map(|(&row, _)| row).collect();
    for (column, name) in columns(source) {
        let labels = source.labels_of(column, &rows)?;
        for ((&row, own), label) in seen.iter_mut().zip(labels) {
            own.row = row;
            own.cells.insert(name.clone(), label.as_deref().unwrap_or_default().trim().to_owned());
            own.amounts.remove(name);
        }
        measure(seen, (name, name), source.row_count(), || source.measured(column, None));
    }
    Ok(())
}

/// Keeps the amounts of a `term` that `read` takes from a `column`, in the first `row_count` rows.
/// Digits alone mean the same in every table, and need none.
pub(super) fn measure<'m>(
    seen: &mut BTreeMap<usize, SeenRow>,
    (term, column): (&str, &str),
    row_count: usize,
    read: impl FnOnce() -> Result<Measured<'m>, Error>,
) {
    let measured =
        std::cell::LazyCell::new(|| read().ok().filter(|all| all.kind != Kind::Category));
    for (&row, own) in seen.range_mut(..row_count) {
        let cell = own.cell(column).filter(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        let Some((cell, measured)) = cell.and_then(|cell| Some((cell, measured.as_ref()?))) else {
            continue;
        };
        let notation = measured.notation.of_results();
        let amount = measured.values.float(row).map(|value| match notation.unit() {
            Some(unit) => format!("{value} {unit}"),
            None => value.to_string(),
        });
        let is_plain = |amount: &String| amount == cell && cell.parse::<i64>().is_ok();
        own.amounts.extend(amount.filter(|own| !is_plain(own)).map(|own| (term.to_owned(), own)));
    }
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
        let measured = by_meaning.then(|| source.measured(column, None).ok()).flatten();
        let measured = measured.filter(|all| all.kind != Kind::Category);
        for (&(_, own), rows) in seen.iter().zip(&mut found) {
            let Some(cell) = own.cell(name) else { continue };
            let meant =
                measured.as_ref().and_then(|all| Some((own.meant(name, &all.notation)?, all)));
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
