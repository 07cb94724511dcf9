//! Decides, for a whole column, what its cells mean.
//!
//! Each spelling is first rewritten as a plain number, and `plain` then stores those exactly.

mod alone;
mod amount;
mod amounts;
mod currency;
mod duration;
mod embedded;
mod floats;
mod moment;
mod moments;
mod named_unit;
mod plain;
mod poll;
mod refusal;
mod runs;
mod scale;
mod shape;
mod short;
mod unit;
mod version;
mod voters;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};

pub use self::alone::{canonical, same_value};
pub(crate) use self::alone::{readings_of, with_doubtful_point};
use self::amounts::AmountStyle;
pub(crate) use self::amounts::decimal_evidence;
pub(crate) use self::currency::is_currency;
pub(crate) use self::floats::Floats;
use self::moments::MomentStyle;
pub use self::named_unit::unit_in_name;
pub(crate) use self::plain::{Numbers, TextOf, exact};
#[cfg(feature = "workbook")]
pub(crate) use self::refusal::UNSAVED;
use self::refusal::{misfit, too_long};
use self::scale::Scale;
pub(crate) use self::shape::{Shape, shape_of};
pub(crate) use self::voters::voters;
use crate::error::quote;
use crate::grid::Cell;
use crate::{DecimalMark, Kind, Measures, Sum, TableError};

/// With the names that Markdown has for them.
const TICKS: [&str; 7] = ["✓", "✔", "✅", "☑", "√", ":white_check_mark:", ":heavy_check_mark:"];
const CROSSES: [&str; 9] = ["✗", "✘", "✕", "✖", "❌", "❎", "×", "☐", ":x:"];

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

/// Whether a trimmed cell is missing among numbers or dates, though among texts it is a value.
pub(crate) fn is_no_number(cell: &str) -> bool {
    const ERRORS: [&str; 9] = [
        "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!",
    ];
    matches!(cell, "None" | "none" | "NONE" | "--" | "---" | "\\N") || ERRORS.contains(&cell)
}

/// The number that a trimmed cell stands for among numbers, though among texts it is a word.
fn number_in_words(cell: &str) -> Option<&'static str> {
    const FREE: [&str; 6] =
        ["free", "free shipping", "free delivery", "gratis", "gratuit", "kostenlos"];
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    let endless = || is_among(&["unlimited", "lifetime"]).then_some("inf");
    is_among(&FREE).then_some("0").or_else(endless)
}

/// What the rest of the file and the options say.
pub(crate) struct Conventions<'a> {
    pub(crate) name: &'a str,
    pub(crate) file_mark: &'a (dyn Fn() -> FileMark + Sync),
    /// If not, `file_mark` need not be asked whether points are decimal points.
    pub(crate) may_use_commas: bool,
    pub(crate) date_format: Option<&'a str>,
    /// Set unless the column is plain numbers, which read the same among any other such rows.
    pub(crate) needed_context: &'a AtomicBool,
}

/// The decimal mark of a file as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileMark {
    /// By an option.
    Given(DecimalMark),
    /// By other columns.
    Known(DecimalMark),
    /// Nothing settles it, and nothing suggests a comma.
    LikelyPoint,
    /// Nothing settles it, and semicolons suggest a comma.
    Open,
    /// One cell shows a comma, and nothing else suggests it.
    Doubtful,
    /// Columns disagree.
    Mixed,
}

#[derive(Clone, Debug)]
pub(crate) enum Spelling {
    Amount(AmountStyle),
    Moment(MomentStyle),
    Version,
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
) -> Result<Measures, TableError> {
    let present = with_values(cells.clone());
    let voters = LazyCell::new(|| voters(present.clone()));
    let votes =
        |reads: &dyn Fn(&str) -> bool| voters.iter().filter(|(_, cell)| reads(cell.text)).count();
    let is_majority = |reads: &dyn Fn(&str) -> bool| 2 * votes(reads) > voters.len();
    let in_given_format = conventions
        .date_format
        .is_some_and(|format| is_majority(&|text| moment::in_format(format, text).is_some()));

    conventions.needed_context.fetch_or(conventions.date_format.is_some(), Ordering::Relaxed);
    if !in_given_format
        && !version::is_their_name(conventions.name)
        && let Some((floats, text_of)) = floats
        && amounts::points_are_decimal(present.clone(), conventions)
        && let Ok(numbers) = plain::store(floats, text_of)
    {
        return Ok(Measures::new(numbers, Spelling::plain(Kind::Number), None));
    }

    conventions.needed_context.store(true, Ordering::Relaxed);
    let values = present.clone().filter(|(_, cell)| !is_no_number(cell.text));
    let is_compound = |(_, cell): Present<'_>| {
        duration::parse(cell.text).is_some_and(|duration| !duration.is_simple)
    };
    let are_durations =
        is_majority(&|text| duration::parse(text).is_some()) && values.clone().any(is_compound);
    // Hollow stars are a rating of 0 only beside filled ones.
    let is_hollow = |text: &str| text.chars().all(|sign| sign == '☆');
    let amount_votes = votes(&|text| is_amount(text) && !is_hollow(text));
    let moment_votes = votes(&is_moment);
    let are_moments = moment_votes >= amount_votes.max(1) && 2 * moment_votes >= voters.len();
    let versions =
        (!in_given_format).then(|| version::read(values.clone(), &voters, conventions.name));
    // Alone an x may mark what is so, but beside ticks it is a cross.
    let has_ticks = votes(&|text| TICKS.iter().any(|tick| text.starts_with(tick))) > 0;
    let yes_or_no =
        |text: &str| boolean(text).or((has_ticks && text.eq_ignore_ascii_case("x")).then_some("0"));
    let collected = LazyCell::new(|| values.clone().collect::<Vec<_>>());
    let (spelling, plain) = if let Some(Some(versions)) = versions {
        (Spelling::Version, versions)
    } else if in_given_format || are_durations || are_moments {
        moments::read(&collected, conventions)?
    } else if is_majority(&|text| yes_or_no(text).is_some()) {
        let read = |(row, cell): &Present<'_>| {
            yes_or_no(cell.text)
                .map(str::to_owned)
                .ok_or_else(|| misfit(*row, cell.text, Kind::Boolean, conventions.name))
        };
        (Spelling::Boolean, collected.iter().map(read).collect::<Result<_, _>>()?)
    } else if 2 * amount_votes >= voters.len().max(1) || present.clone().next().is_none() {
        amounts::read(&collected, conventions)?
    } else {
        return Err(refusal::text(present.clone(), &voters));
    };
    let gaps = present.clone().filter(|(_, cell)| is_no_number(cell.text));
    let gaps = Vec::from_iter(gaps.map(|(_, cell)| quote(cell.text)).collect::<BTreeSet<_>>());
    let gaps = (!gaps.is_empty()).then(|| format!("{} counted as missing", gaps.join(", ")));
    let notes: Vec<_> = spelling.note().into_iter().chain(gaps.as_deref()).collect();
    let note = (!notes.is_empty()).then(|| notes.join("; "));
    stored(cells.count(), &collected, &plain, spelling, note)
}

/// The number at `index` within each cell.
pub(crate) fn read_embedded<'a>(
    cells: impl Iterator<Item = Cell<'a>> + Clone,
    index: usize,
    file_mark: impl Fn() -> FileMark,
) -> Result<Measures, TableError> {
    let present: Vec<_> = with_values(cells.clone()).collect();
    let (style, plain) = embedded::read(&present, index, file_mark)?;
    let note = style.note.clone();
    let style = style.guessed();
    stored(cells.count(), &present, &plain, Spelling::Amount(style), note)
}

/// Plain `numbers`, each in the unit that stands in its row of another column.
pub(crate) fn read_in_units<'a>(
    cells: impl Iterator<Item = Option<(String, &'a str)>>,
) -> Result<Measures, TableError> {
    let (mut row_count, mut units, mut numbers) = (0, Vec::new(), Vec::new());
    for cell in cells {
        if let Some((number, text)) = cell {
            units.push((row_count, Cell { text, typed: false }));
            numbers.push(number);
        }
        row_count += 1;
    }
    let (style, plain) = AmountStyle::joined(&units, numbers)?;
    let note = style.note.clone();
    stored(row_count, &units, &plain, Spelling::Amount(style), note)
}

/// Whether `text` is a currency, or a unit that can be converted.
pub(crate) fn is_known_unit(text: &str) -> bool {
    is_currency(text) || unit::Family::of(&[unit::Unit::new(text)]).is_some()
}

/// Whether `text` is a unit that can be converted, and no money.
pub(crate) fn is_measure(text: &str) -> bool {
    is_known_unit(text) && unit::Unit::new(text).currency.is_empty()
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
) -> Result<Measures, TableError> {
    let mut by_row = vec![""; row_count];
    present.iter().zip(plain).for_each(|((row, _), text)| by_row[*row] = text);
    let numbers = Floats::of(by_row.iter().copied())
        .and_then(|floats| plain::store(floats, &|row| by_row[row]))
        .map_err(|row| {
            too_long(row, present[present.partition_point(|each| each.0 < row)].1.text)
        })?;
    Ok(Measures::new(numbers, spelling, note))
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

pub(crate) fn is_amount(text: &str) -> bool {
    amount::Amount::parse(text).is_some()
}

fn is_moment(text: &str) -> bool {
    moment::Moment::parse(text).is_some()
}

fn boolean(text: &str) -> Option<&'static str> {
    let says = |signs: &[&str], words: [&str; 3]| {
        let is_word = |text: &str| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        // A selector may ask for the sign in colour.
        let after_sign = signs.iter().find_map(|sign| text.strip_prefix(sign));
        let after_sign = after_sign.map(|rest| rest.trim_matches(['\u{fe0f}', ' ']));
        after_sign.map_or(is_word(text), |rest| rest.is_empty() || is_word(rest))
    };
    let yes = says(&TICKS, ["yes", "true", "y"]).then_some("1");
    yes.or(says(&CROSSES, ["no", "false", "n"]).then_some("0"))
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

    pub(crate) fn in_unit(unit: &str) -> Self {
        Self::Amount(AmountStyle::in_unit(unit))
    }

    /// In the unit that ends the column's `name`, if its numbers have none.
    pub(crate) fn or_named(self, name: &str) -> Self {
        match (self, unit_in_name(name)) {
            (Self::Amount(mut style), Some((_, unit))) if style.scale.is_none() => {
                style.scale = Scale::in_unit(&unit);
                Self::Amount(style.guessed())
            }
            (spelling, _) => spelling,
        }
    }

    /// With its own decimal mark, and the unit of `other`.
    pub(crate) fn in_unit_of(mut self, other: &Self) -> Self {
        if let (Self::Amount(own), Self::Amount(other)) = (&mut self, other) {
            own.scale = other.scale.clone();
        }
        self
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Amount(_) | Self::Version => Kind::Number,
            Self::Moment(style) => style.kind,
            Self::Boolean => Kind::Boolean,
            Self::Category => Kind::Category,
        }
    }

    pub(crate) fn unit(&self) -> Option<&str> {
        match self {
            Self::Amount(style) => style.unit(),
            _ => None,
        }
    }

    pub(crate) fn sum_with(&self, other: &Self) -> Sum {
        self.scale_in_terms().factors_with(&other.scale_in_terms())
    }

    pub(crate) fn has_unobvious_unit(&self) -> bool {
        match self {
            Self::Amount(style) => style.scale.is_unobvious() && !style.is_guessed,
            other => other.kind() == Kind::Time,
        }
    }

    pub(crate) fn differs_from(&self, other: &Self) -> bool {
        self.scale_in_terms().differs_from(&other.scale_in_terms())
    }

    pub(crate) fn of_results(&self) -> Self {
        let mut style = AmountStyle::PLAIN;
        style.scale = self.scale_in_terms();
        Self::Amount(style)
    }

    /// Terms take dates in days, and times in seconds.
    fn scale_in_terms(&self) -> Scale {
        match (self, self.kind()) {
            (Self::Amount(style), _) => style.scale.clone(),
            (_, Kind::Date) => Scale::in_unit("days"),
            (_, Kind::Time) => Scale::in_unit("s"),
            _ => Scale::NONE,
        }
    }

    fn note(&self) -> Option<&str> {
        match self {
            Self::Moment(style) if style.has_short_years => {
                Some("read as dates, and two-digit years as 1969 to 2068")
            }
            Self::Version => Some("read as versions, so 1.10 comes after 1.9"),
            Self::Amount(style) => style.note.as_deref(),
            _ => None,
        }
    }

    /// A value that a person typed to compare with the column, as a plain number.
    pub(crate) fn read_value(&self, text: &str) -> Option<String> {
        match self {
            Self::Amount(style) => style.read_value(text.trim()),
            Self::Moment(style) => style.read_value(text.trim()),
            Self::Version => version::plain(text.trim()),
            Self::Category => None,
            Self::Boolean => boolean(text.trim()).map(str::to_owned),
        }
    }
}
