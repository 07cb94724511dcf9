//! A column of numbers that people wrote: one decimal mark and one unit.

use super::amount::{Amount, Evidence};
use super::{Conventions, FileMark, Present, Spelling, is_missing, misfit};
use crate::DecimalMark::{self, Comma, Point};
use crate::error::quote;
use crate::grid::Cell;
use crate::{Kind, TableError};

pub(super) const SETTLE_MARK: &str =
    "say which mark is the decimal one with --decimal . or --decimal ,";

#[derive(Clone, Debug)]
pub(crate) struct AmountStyle {
    mark: DecimalMark,
    pub(super) unit: Option<String>,
}

impl AmountStyle {
    pub(super) const PLAIN: Self = Self { mark: Point, unit: None };

    pub(super) fn read_value(&self, text: &str) -> Option<String> {
        let amount = Amount::parse(text)?;
        let unit_fits = amount.unit.is_empty() || Some(&amount.unit) == self.unit.as_ref();
        let plain = amount.plain(self.mark).or_else(|| amount.plain(Point));
        plain.filter(|_| unit_fits)
    }
}

/// Whether, if the cells are all plain numbers, their points are decimal points. They may not be
/// if each stands where a thousands separator could, as in `1.250`.
pub(super) fn points_are_decimal<'a>(
    cells: impl Iterator<Item = Present<'a>>,
    conventions: &Conventions<'_>,
) -> bool {
    let mut doubtful = false;
    for (_, cell) in cells.filter(|(_, cell)| !cell.typed) {
        let Some((whole, fraction)) = cell.text.trim_start_matches(['-', '+']).split_once('.')
        else {
            continue;
        };
        let grouped = fraction.len() == 3 && fraction.bytes().all(|byte| byte.is_ascii_digit());
        if !grouped || !(1..=3).contains(&whole.len()) || whole.starts_with('0') {
            return true;
        }
        doubtful = true;
    }
    !doubtful || matches!((conventions.file_mark)(), FileMark::Known(Point) | FileMark::LikelyPoint)
}

/// The mark that a column shows, if all its cells are numbers and they agree.
pub(crate) fn decimal_evidence<'a>(cells: impl Iterator<Item = Cell<'a>>) -> Option<DecimalMark> {
    let mut shown = None;
    for cell in cells.filter(|cell| !cell.typed && !is_missing(cell.text)) {
        if let Evidence::Suggests(mark) | Evidence::Proves(mark) =
            Amount::parse(cell.text)?.evidence()
            && *shown.get_or_insert(mark) != mark
        {
            return None;
        }
    }
    shown
}

pub(super) fn read(
    cells: &[Present<'_>],
    conventions: &Conventions<'_>,
) -> Result<(Spelling, Vec<String>), TableError> {
    let parse = |&(row, cell): &Present<'_>| {
        Amount::parse(cell.text).ok_or_else(|| misfit(row, cell.text, Kind::Number))
    };
    let amounts: Vec<Amount> = cells.iter().map(parse).collect::<Result<_, _>>()?;
    let unit = shared_unit(cells, &amounts)?;
    let mark = decimal_mark(cells, &amounts, conventions)?;
    let plain = cells.iter().zip(&amounts).map(|(&(row, cell), amount)| {
        amount.plain(if cell.typed { Point } else { mark }).ok_or_else(|| {
            let name = if mark == Point { "points" } else { "commas" };
            let cause =
                format!("{} is not one number if the file uses decimal {name}", quote(cell.text));
            TableError::cell(row, format!("{cause}; correct it, or {SETTLE_MARK}"))
        })
    });
    Ok((Spelling::Amount(AmountStyle { mark, unit }), plain.collect::<Result<_, _>>()?))
}

fn shared_unit(cells: &[Present<'_>], amounts: &[Amount]) -> Result<Option<String>, TableError> {
    let Some(first) = amounts.iter().position(|amount| !amount.unit.is_empty()) else {
        return Ok(None);
    };
    let unit = &amounts[first].unit;
    let fits = |amount: &Amount| {
        amount.unit == *unit || (amount.unit.is_empty() && amount.goes_without(unit))
    };
    let Some(other) = amounts.iter().position(|amount| !fits(amount)) else {
        return Ok(Some(unit.clone()));
    };
    let ((first_row, first), (row, other)) = (cells[first], cells[other]);
    let message = format!(
        "{} is not in the unit or currency of {} in row {}; convert the column to one unit, or \
         keep the rows of one with --where",
        quote(other.text),
        quote(first.text),
        first_row + 1,
    );
    Err(TableError::cell(row, message))
}

fn decimal_mark(
    cells: &[Present<'_>],
    amounts: &[Amount],
    conventions: &Conventions<'_>,
) -> Result<DecimalMark, TableError> {
    let written = cells.iter().zip(amounts).filter(|((_, cell), _)| !cell.typed);
    let evidence: Vec<_> = written.map(|(cell, amount)| (amount.evidence(), cell)).collect();
    let first = |wanted| evidence.iter().find(|(each, _)| *each == wanted).map(|&(_, &cell)| cell);
    let unsettled = |(row, cell): Present<'_>, why: &str| {
        Err(TableError::cell(row, format!("{} {why}; {SETTLE_MARK}", quote(cell.text))))
    };

    if let Some(mark) =
        [Point, Comma].into_iter().find(|&mark| first(Evidence::Proves(mark)).is_some())
    {
        return Ok(mark);
    }
    if first(Evidence::Suggests(Point)).is_some() {
        return Ok(Point);
    }
    let (suggested, ambiguous) = (first(Evidence::Suggests(Comma)), first(Evidence::Ambiguous));
    let Some(example) = suggested.or(ambiguous) else { return Ok(Point) };
    let has_comma = |(each, (_, cell)): &(Evidence, &Present<'_>)| {
        *each == Evidence::Ambiguous && cell.text.contains(',')
    };
    match (conventions.file_mark)() {
        FileMark::Known(mark) => Ok(mark),
        // A comma in a file of decimal points may as well separate the items of a list.
        FileMark::Mixed if suggested.is_some() => {
            unsettled(example, "has a comma, but other columns use decimal points")
        }
        _ if suggested.is_some() => Ok(Comma),
        FileMark::LikelyPoint if !evidence.iter().any(has_comma) => Ok(Point),
        _ => unsettled(example, "can be read in two ways, and nothing in the file settles which"),
    }
}
