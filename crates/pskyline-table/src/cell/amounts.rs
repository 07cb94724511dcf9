//! A column of numbers that people wrote: one decimal mark and one unit.

use super::amount::{Amount, Evidence};
use super::scale::Scale;
use super::unit::Unit;
use super::{Conventions, FileMark, Present, Spelling, is_missing, is_no_number, misfit};
use crate::DecimalMark::{self, Comma, Point};
use crate::error::quote;
use crate::grid::Cell;
use crate::{Kind, Remedy, TableError};

#[derive(Clone, Debug)]
pub(crate) struct AmountStyle {
    mark: DecimalMark,
    scale: Scale,
    /// What was converted.
    pub(super) note: Option<String>,
}

impl AmountStyle {
    pub(super) const PLAIN: Self = Self { mark: Point, scale: Scale::NONE, note: None };

    pub(super) fn unit(&self) -> Option<&str> {
        Some(&*self.scale.unit).filter(|unit| !unit.is_empty())
    }

    pub(super) fn read_value(&self, text: &str) -> Option<String> {
        let amount = Amount::parse(text)?;
        self.scale.number(&amount, &amount.plain(self.mark).or_else(|| amount.plain(Point))?)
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
    !doubtful
        || matches!(
            (conventions.file_mark)(),
            FileMark::Given(Point) | FileMark::Known(Point) | FileMark::LikelyPoint
        )
}

/// The mark that a column shows, if all its cells are numbers and they agree.
pub(crate) fn decimal_evidence<'a>(cells: impl Iterator<Item = Cell<'a>>) -> Option<DecimalMark> {
    let mut shown = None;
    for cell in cells
        .filter(|cell| !cell.typed && !is_missing(cell.text) && !is_no_number(cell.text.trim()))
    {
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
        Amount::parse(cell.text)
            .ok_or_else(|| misfit(row, cell.text, Kind::Number, conventions.name))
    };
    let amounts: Vec<Amount> = cells.iter().map(parse).collect::<Result<_, _>>()?;
    let mut scale = Scale::of(cells, &amounts)?;
    let mark = decimal_mark(cells, &amounts, conventions)?;
    let plain = cells.iter().zip(&amounts).map(|(&(row, cell), amount)| {
        amount.plain(if cell.typed { Point } else { mark }).ok_or_else(|| {
            let name = if mark == Point { "points" } else { "commas" };
            let cause =
                format!("{} is not one number if the file uses decimal {name}", quote(cell.text));
            TableError::cell(row, cause)
                .mended_by(remedy_for_misspelled(cells, &amounts, row, mark))
        })
    });
    let mut plain = plain.collect::<Result<_, _>>()?;
    let note = scale.apply(cells, &amounts, &mut plain)?;
    Ok((Spelling::Amount(AmountStyle { mark, scale, note }), plain))
}

/// For the cell in `row`, which cannot be read with `mark`.
fn remedy_for_misspelled(
    cells: &[Present<'_>],
    amounts: &[Amount],
    row: usize,
    mark: DecimalMark,
) -> Remedy {
    let (other, at) =
        (if mark == Point { Comma } else { Point }, cells.partition_point(|each| each.0 < row));
    match amounts[at].evidence() {
        Evidence::Ambiguous => Remedy::Number,
        _ if amounts.iter().all(|amount| amount.plain(other).is_some()) => Remedy::Decimal,
        _ => Remedy::Missing(cells[at].1.text.to_owned()),
    }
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
        Err(TableError::cell(row, format!("{} {why}", quote(cell.text))).mended_by(Remedy::Decimal))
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
        // A measure was typed or scraped, and need not be spelled like the columns beside it.
        FileMark::Known(mark) if suggested.is_none() && leaps(amounts, example.1.text, mark) => {
            unsettled(
                example,
                "would be thousands beside small numbers, were it spelled like other columns",
            )
        }
        FileMark::Given(mark) | FileMark::Known(mark) => Ok(mark),
        // A comma in a file of decimal points may as well separate the items of a list.
        FileMark::Mixed if suggested.is_some() => {
            unsettled(example, "has a comma, but other columns use decimal points")
        }
        _ if suggested.is_some() => Ok(Comma),
        FileMark::LikelyPoint if !evidence.iter().any(has_comma) => Ok(Point),
        _ => unsettled(example, "can be read in two ways, and nothing in the file settles which"),
    }
}

/// Whether `mark` would make thousands of `example`, where the other measures are all small.
fn leaps(amounts: &[Amount], example: &str, mark: DecimalMark) -> bool {
    let has_measure = |amount: &Amount| {
        let unit = Unit::new(&amount.unit);
        unit.currency.is_empty() && !unit.name.is_empty()
    };
    let mut sure = amounts
        .iter()
        .filter(|each| each.sure_value().is_some() && !each.goes_without(""))
        .peekable();
    example.contains(if mark == Point { ',' } else { '.' })
        && amounts.iter().any(has_measure)
        && sure.peek().is_some()
        && sure.all(Amount::is_small)
}
