//! A column of numbers that people wrote: one decimal mark and one unit.

use pskyline_algebra::Term;

use super::amount::{Amount, Evidence};
use super::conventions::{Conventions, FileMark};
use super::poll::{MOST_ODD, Poll};
use super::refusal::misfit;
use super::scale::Scale;
use super::unit::{Unit, is_measure};
use super::word::{Present, is_missing, is_no_number, number_in_words};
use crate::DecimalMark::{self, Comma, Point};
use crate::error::quote;
use crate::grid::Cell;
use crate::{Kind, Remedy, TableError};

#[derive(Clone, Debug)]
pub(crate) struct AmountStyle {
    mark: DecimalMark,
    pub(super) scale: Scale,
    /// What was converted or left out.
    pub(super) note: Option<String>,
    /// Whether the note names something that may have been misread.
    pub(crate) is_doubtful: bool,
    /// Whether the unit was taken from a name or a longer text.
    pub(crate) is_guessed: bool,
    /// Whether a cell says in a word that it is 0.
    pub(crate) has_free: bool,
}

impl AmountStyle {
    pub(super) const PLAIN: Self = Self {
        mark: Point,
        scale: Scale::NONE,
        note: None,
        is_doubtful: false,
        is_guessed: false,
        has_free: false,
    };

    pub(super) fn in_unit(unit: &str) -> Self {
        Self { scale: Scale::in_unit(unit), ..Self::PLAIN }
    }

    pub(super) fn guessed(self) -> Self {
        Self { is_guessed: true, ..self }
    }

    pub(super) fn doubting(self, doubt: Option<String>) -> Self {
        let is_doubtful = self.is_doubtful || doubt.is_some();
        Self { is_doubtful, ..self.noting(doubt) }
    }

    pub(super) fn noting(self, more: Option<String>) -> Self {
        let note = self.note.into_iter().chain(more).reduce(|first, second| first + "; " + &second);
        Self { note, ..self }
    }

    pub(super) fn unit(&self) -> Option<&str> {
        Some(&*self.scale.unit).filter(|unit| !unit.is_empty())
    }

    /// The plain `numbers` in the smallest of `units`, in which they are written apart.
    pub(super) fn joined(
        units: &[Present<'_>],
        mut numbers: Vec<String>,
    ) -> Result<(Self, Vec<String>), TableError> {
        let amounts: Vec<_> = units.iter().map(|(_, cell)| Amount::one(cell.text)).collect();
        let mut scale = Scale::of(units, &amounts)?;
        let note = scale.apply(units, &amounts, &mut numbers)?;
        Ok((Self { scale, note, ..Self::PLAIN }, numbers))
    }

    pub(super) fn read_value(&self, text: &str) -> Option<String> {
        let amount = Amount::parse(text)?;
        self.scale.number(&amount, &amount.plain(self.mark).or_else(|| amount.plain(Point))?)
    }
}

/// Whether, if the cells are all plain numbers, their points are decimal points. They may not be
/// if nearly each stands where a thousands separator could, as in `1.250`.
pub(super) fn points_are_decimal<'a>(
    cells: impl Iterator<Item = Present<'a>>,
    conventions: &Conventions<'_>,
) -> bool {
    if !conventions.may_use_commas {
        return true;
    }
    let (mut doubtful, mut showing) = (false, Vec::new());
    for (_, cell) in cells.filter(|(_, cell)| !cell.typed) {
        let Some((whole, fraction)) = cell.text.trim_start_matches(['-', '+']).split_once('.')
        else {
            continue;
        };
        let grouped = fraction.len() == 3 && fraction.bytes().all(|byte| byte.is_ascii_digit());
        if grouped && (1..=3).contains(&whole.len()) && !whole.starts_with('0') {
            doubtful = true;
        } else if !showing.contains(&cell.text) {
            showing.push(cell.text);
            if showing.len() > MOST_ODD {
                return true;
            }
        }
    }
    !doubtful
        || matches!(
            (conventions.file_mark)(),
            FileMark::Given(Point) | FileMark::Known(Point) | FileMark::LikelyPoint
        )
}

/// The mark that a column shows, if all its cells are numbers and they agree, and how many cells
/// vouch for it. Odd ones vouch as one.
pub(crate) fn decimal_evidence<'a>(
    cells: impl Iterator<Item = Cell<'a>>,
) -> Option<(DecimalMark, usize)> {
    let mut shown = None;
    let mut count = 0;
    let mut poll = Poll::default();
    for cell in cells
        .filter(|cell| !cell.typed && !is_missing(cell.text) && !is_no_number(cell.text.trim()))
    {
        let evidence = Evidence::of(cell.text)?;
        if let Evidence::Suggests(mark) | Evidence::Proves(mark) = evidence {
            (*shown.get_or_insert(mark) == mark).then_some(())?;
            count += 1;
        }
        poll.add((evidence, (0, cell)));
    }
    Some((shown?, if poll.rests_on_odd_cells() { 1 } else { count }))
}

pub(super) fn read(
    cells: &[Present<'_>],
    conventions: &Conventions<'_>,
) -> Result<(AmountStyle, Vec<String>), TableError> {
    let parse = |&(row, cell): &Present<'_>| {
        Amount::parse(number_in_words(cell.text).unwrap_or(cell.text))
            .ok_or_else(|| misfit(row, cell.text, Kind::Number, conventions.name))
    };
    let amounts: Vec<Amount> = cells.iter().map(parse).collect::<Result<_, _>>()?;
    let mut scale = Scale::of(cells, &amounts)?;
    let mark = decimal_mark(cells, &amounts, conventions)?;
    let plain = cells.iter().zip(&amounts).map(|(&(row, cell), amount)| {
        amount.plain(if cell.typed { Point } else { mark }).ok_or_else(|| {
            let name = if mark == Point { "points" } else { "commas" };
            let remedy = remedy_for_misspelled(cells, &amounts, row, mark, conventions);
            // It is a number after all, and to blank it is the last resort.
            let better =
                if matches!(remedy, Remedy::Missing(_)) { "; write the cells alike" } else { "" };
            let cause = format!(
                "{} is not one number if the file uses decimal {name}{better}",
                quote(cell.text)
            );
            TableError::cell(row, cause).mended_by(remedy)
        })
    });
    let mut plain = plain.collect::<Result<_, _>>()?;
    let converted = scale.apply(cells, &amounts, &mut plain)?;
    let spread = amounts.iter().any(|amount| amount.has_spread).then(|| {
        let column = Term::column(conventions.name);
        format!(
            "what follows ± is not used; if it is a standard error, add error=number({column}, 2)"
        )
    });
    let worded = |number| cells.iter().find(|(_, cell)| number_in_words(cell.text) == Some(number));
    let free = worded("0");
    if let Some((row, cell)) = free.filter(|_| is_measure(&scale.unit)) {
        return Err(misfit(*row, cell.text, Kind::Number, conventions.name));
    }
    let has_free = free.is_some();
    let free = free.map(|(_, cell)| format!("{} counted as 0", quote(cell.text)));
    let endless =
        worded("inf").map(|(_, cell)| format!("{} counted as infinite", quote(cell.text)));
    let style = AmountStyle { mark, scale, has_free, ..AmountStyle::PLAIN };
    let style = [converted, spread, free, endless].into_iter().fold(style, AmountStyle::noting);
    Ok((style, plain))
}

/// For the cell in `row`, which cannot be read with `mark`.
fn remedy_for_misspelled(
    cells: &[Present<'_>],
    amounts: &[Amount],
    row: usize,
    mark: DecimalMark,
    conventions: &Conventions<'_>,
) -> Remedy {
    let is_given = matches!((conventions.file_mark)(), FileMark::Given(_));
    let (other, at) =
        (if mark == Point { Comma } else { Point }, cells.partition_point(|each| each.0 < row));
    match amounts[at].evidence() {
        Evidence::Ambiguous => Remedy::Number,
        _ if !is_given && amounts.iter().all(|amount| amount.plain(other).is_some()) => {
            Remedy::Decimal
        }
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

    let poll: Poll<'_> = evidence.iter().map(|&(each, cell)| (each, *cell)).collect();
    if poll.rests_on_odd_cells() {
        return poll.settled_by((conventions.file_mark)());
    }
    let proved = [Point, Comma].into_iter().find(|&mark| first(Evidence::Proves(mark)).is_some());
    if let Some(mark) = poll.majority().or(proved) {
        return Ok(mark);
    }
    if first(Evidence::Suggests(Point)).is_some() {
        return Ok(Point);
    }
    let (suggested, ambiguous) = (first(Evidence::Suggests(Comma)), first(Evidence::Ambiguous));
    let Some(example) = suggested.or(ambiguous) else { return Ok(Point) };
    let mut doubtful =
        evidence.iter().filter(|own| own.0 == Evidence::Ambiguous).map(|own| own.1.1.text);
    let fits_a_point =
        doubtful.clone().all(|text| !text.contains(',')) || doubtful.all(is_dollars_or_pounds);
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
        FileMark::LikelyPoint if fits_a_point => Ok(Point),
        _ => unsettled(example, "can be read in two ways, and nothing in the file settles which"),
    }
}

/// As in `$1,200`. Who writes decimal commas seldom puts such a sign first and has three places too.
fn is_dollars_or_pounds(text: &str) -> bool {
    let amount = text.trim_start_matches([' ', '-', '(']);
    text.contains(',') && ["$", "US$", "£"].iter().any(|sign| amount.starts_with(sign))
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
