//! Decides, for a whole column, what its cells mean.
//!
//! Each spelling is first rewritten as a plain number, and `plain` then stores those exactly.

mod amount;
mod amounts;
mod embedded;
mod floats;
mod moment;
mod moments;
mod plain;
mod shape;

use std::sync::atomic::{AtomicBool, Ordering};

use fixedbitset::FixedBitSet;

use self::amounts::AmountStyle;
pub(crate) use self::amounts::decimal_evidence;
pub(crate) use self::floats::Floats;
use self::moments::MomentStyle;
pub(crate) use self::plain::{Numbers, TextOf, exact};
pub(crate) use self::shape::{Shape, shape_of};
use crate::error::quote;
use crate::grid::Cell;
use crate::{DecimalMark, ErrorKind, Kind, TableError};

/// How many cells vote on what a column holds.
pub(crate) const VOTERS: usize = 25;

/// Whether a cell has no value: it is blank, or `null`, `NaN`, `NA`, `N/A`, `#N/A`, `?` or a dash.
#[inline]
pub fn is_missing(cell: &str) -> bool {
    !cell.starts_with(|first: char| first.is_ascii_digit())
        && matches!(
            cell.trim(),
            "" | "?"
                | "-"
                | "–"
                | "—"
                | "NA"
                | "na"
                | "N/A"
                | "n/a"
                | "N/a"
                | "#N/A"
                | "<NA>"
                | "NaN"
                | "nan"
                | "NAN"
                | "-nan"
                | "NaT"
                | "null"
                | "Null"
                | "NULL"
        )
}

/// What the rest of the file and the options say.
pub(crate) struct Conventions<'a> {
    pub(crate) file_mark: &'a (dyn Fn() -> FileMark + Sync),
    pub(crate) date_format: Option<&'a str>,
    /// Set unless the column is plain numbers, which read the same among any other such rows.
    pub(crate) needed_context: &'a AtomicBool,
}

/// The decimal mark of a file as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileMark {
    Known(DecimalMark),
    /// Nothing settles it, and nothing suggests a comma.
    LikelyPoint,
    Open,
    /// Columns disagree.
    Mixed,
}

pub(crate) struct Reading {
    pub(crate) numbers: Numbers,
    pub(crate) missing: FixedBitSet,
    pub(crate) spelling: Spelling,
    pub(crate) note: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Spelling {
    Amount(AmountStyle),
    Moment(MomentStyle),
    Boolean,
    Category,
}

/// A cell that has a value, and its row.
type Present<'a> = (usize, Cell<'a>);

/// `floats` are the cells, if they are all plain numbers.
pub(crate) fn read_column<'a>(
    cells: impl Iterator<Item = Cell<'a>> + Clone,
    floats: Option<(Floats, TextOf<'_, '_>)>,
    conventions: &Conventions<'_>,
) -> Result<Reading, TableError> {
    let present = with_values(cells.clone());
    let voters: Vec<Present<'_>> = present.clone().take(VOTERS).collect();
    let votes =
        |reads: &dyn Fn(&str) -> bool| voters.iter().filter(|(_, cell)| reads(cell.text)).count();
    let in_given_format = conventions.date_format.is_some_and(|format| {
        2 * votes(&|text| moment::in_format(format, text).is_some()) > voters.len()
    });

    conventions.needed_context.fetch_or(conventions.date_format.is_some(), Ordering::Relaxed);
    if !in_given_format
        && let Some((floats, text_of)) = floats
        && amounts::points_are_decimal(present.clone(), conventions)
        && let Ok((numbers, missing)) = plain::store(floats, text_of)
    {
        return Ok(Reading {
            numbers,
            missing,
            spelling: Spelling::plain(Kind::Number),
            note: None,
        });
    }

    conventions.needed_context.store(true, Ordering::Relaxed);
    let present: Vec<Present<'_>> = present.collect();
    // A stray y or n among other letters is no yes/no column.
    let booleans =
        Some(votes(&|text| boolean(text).is_some())).filter(|count| 2 * count > voters.len());
    let tally = [votes(&is_amount), votes(&is_moment), booleans.unwrap_or(0)];
    let most = tally.into_iter().max().unwrap_or(0);
    let (spelling, plain) = if in_given_format || (most > 0 && tally[1] == most) {
        moments::read(&present, conventions.date_format)?
    } else if 2 * most < voters.len() {
        let readable = |text| is_amount(text) || is_moment(text) || boolean(text).is_some();
        let (row, cell) =
            voters.iter().find(|(_, cell)| !readable(cell.text)).unwrap_or(&voters[0]);
        let message =
            format!("{} is text, not a single number, a date or yes/no", quote(cell.text));
        return Err(TableError::new(ErrorKind::Text, message).in_row(*row));
    } else if tally[0] == most {
        amounts::read(&present, conventions)?
    } else {
        let read = |(row, cell): &Present<'_>| {
            boolean(cell.text)
                .map(str::to_owned)
                .ok_or_else(|| misfit(*row, cell.text, Kind::Boolean))
        };
        (Spelling::Boolean, present.iter().map(read).collect::<Result<_, _>>()?)
    };
    let note = spelling.note().map(String::from);
    stored(cells.count(), &present, &plain, spelling, note)
}

/// The number at `index` within each cell.
pub(crate) fn read_embedded<'a>(
    cells: impl Iterator<Item = Cell<'a>> + Clone,
    index: usize,
    file_mark: impl Fn() -> FileMark,
) -> Result<Reading, TableError> {
    let present: Vec<_> = with_values(cells.clone()).collect();
    let (plain, note) = embedded::read(&present, index, file_mark)?;
    stored(cells.count(), &present, &plain, Spelling::plain(Kind::Number), note)
}

fn with_values<'a>(
    cells: impl Iterator<Item = Cell<'a>> + Clone,
) -> impl Iterator<Item = Present<'a>> + Clone {
    cells
        .enumerate()
        .filter_map(|(row, cell)| Some((row, Cell { text: value_in(cell.text)?, ..cell })))
}

/// A column of `row_count` rows, from the `plain` number for each cell that is `present`.
fn stored(
    row_count: usize,
    present: &[Present<'_>],
    plain: &[String],
    spelling: Spelling,
    note: Option<String>,
) -> Result<Reading, TableError> {
    let mut by_row = vec![""; row_count];
    present.iter().zip(plain).for_each(|((row, _), text)| by_row[*row] = text);
    let (numbers, missing) = Floats::of(by_row.iter().copied())
        .and_then(|floats| plain::store(floats, &|row| by_row[row]))
        .map_err(|row| {
            TableError::cell(row, "this number has too many digits to compare exactly")
        })?;
    Ok(Reading { numbers, missing, spelling, note })
}

/// The cell without outer spaces, unless it is missing.
#[inline(always)]
fn value_in(cell: &str) -> Option<&str> {
    match cell.as_bytes() {
        [b'0'..=b'9' | b'-', .., b'0'..=b'9'] => Some(cell),
        _ => (!is_missing(cell)).then(|| cell.trim()),
    }
}

/// Whether a cell is more likely data than the name of a column.
pub(crate) fn looks_like_a_value(text: &str) -> bool {
    is_missing(text) || is_amount(text) || is_moment(text)
}

fn is_amount(text: &str) -> bool {
    amount::Amount::parse(text).is_some()
}

fn is_moment(text: &str) -> bool {
    moment::Moment::parse(text).is_some()
}

fn boolean(text: &str) -> Option<&'static str> {
    let among = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    among(["yes", "true", "y"]).then_some("1").or(among(["no", "false", "n"]).then_some("0"))
}

fn misfit(row: usize, text: &str, kind: Kind) -> TableError {
    let advice = match row {
        0 => "correct it or leave it blank, or delete the row if it is a second header",
        _ => "correct it, leave it blank, or leave the row out with --where",
    };
    TableError::cell(row, format!("{} is not a {kind} like the other cells; {advice}", quote(text)))
}

impl Spelling {
    pub(crate) fn plain(kind: Kind) -> Self {
        match kind {
            Kind::Date | Kind::Time => Self::Moment(MomentStyle::plain(kind)),
            Kind::Boolean => Self::Boolean,
            Kind::Category => Self::Category,
            Kind::Number => Self::Amount(AmountStyle::PLAIN),
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Amount(_) => Kind::Number,
            Self::Moment(style) => style.kind,
            Self::Boolean => Kind::Boolean,
            Self::Category => Kind::Category,
        }
    }

    pub(crate) fn unit(&self) -> Option<&str> {
        match self {
            Self::Amount(style) => style.unit.as_deref(),
            _ => None,
        }
    }

    fn note(&self) -> Option<&str> {
        matches!(self, Self::Moment(style) if style.has_short_years)
            .then_some("two-digit years were read as 1969 to 2068")
    }

    /// A value that a person typed to compare with the column, as a plain number.
    pub(crate) fn read_value(&self, text: &str) -> Option<String> {
        match self {
            Self::Amount(style) => style.read_value(text.trim()),
            Self::Moment(style) => style.read_value(text.trim()),
            Self::Category => None,
            Self::Boolean => boolean(text.trim()).map(str::to_owned),
        }
    }
}
