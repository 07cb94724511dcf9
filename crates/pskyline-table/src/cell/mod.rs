//! Decides, for a whole column, what its cells mean.
//!
//! Each spelling is first rewritten as a plain number, and `plain` then stores those exactly.

mod alone;
mod amount;
mod amounts;
mod clock;
mod conventions;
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
mod spelling;
mod unit;
mod version;
mod voters;
mod word;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::num::NonZeroU32;
use std::sync::atomic::Ordering;

use self::alone::is_moment;
pub use self::alone::{canonical, same_value};
pub(crate) use self::alone::{is_amount, looks_like_a_value, readings_of, with_doubtful_point};
use self::amounts::AmountStyle;
pub(crate) use self::amounts::decimal_evidence;
pub(crate) use self::conventions::{Conventions, FileMark};
pub(crate) use self::currency::is_currency;
pub(crate) use self::floats::Floats;
pub use self::named_unit::unit_in_name;
pub(crate) use self::plain::{Numbers, TextOf, exact};
#[cfg(feature = "workbook")]
pub(crate) use self::refusal::UNSAVED;
use self::refusal::{misfit, too_long};
pub use self::scale::Sum;
pub(crate) use self::shape::{Shape, shape_of};
pub(crate) use self::spelling::Spelling;
pub(crate) use self::unit::{is_known_unit, is_measure};
pub(crate) use self::voters::voters;
pub use self::word::is_missing;
use self::word::{Present, TICKS, boolean, is_no_number, with_values};
use crate::error::quote;
use crate::grid::Cell;
use crate::{Kind, Measures, TableError};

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
        let (style, plain) = moments::read(&collected, conventions)?;
        (Spelling::Moment(style), plain)
    } else if is_majority(&|text| yes_or_no(text).is_some()) {
        let read = |(row, cell): &Present<'_>| {
            yes_or_no(cell.text)
                .map(str::to_owned)
                .ok_or_else(|| misfit(*row, cell.text, Kind::Boolean, conventions.name))
        };
        (Spelling::Boolean, collected.iter().map(read).collect::<Result<_, _>>()?)
    } else if 2 * amount_votes >= voters.len().max(1) || present.clone().next().is_none() {
        let (style, plain) = amounts::read(&collected, conventions)?;
        (Spelling::Amount(style), plain)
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

impl Measures {
    /// Like [`Table::numbers_in`](crate::Table::numbers_in), for texts that come from no file.
    ///
    /// # Errors
    ///
    /// If the texts do not settle what their points and commas mean.
    pub fn of_numbers_in<'a>(
        texts: impl Iterator<Item = &'a str> + Clone,
        place: NonZeroU32,
    ) -> Result<Self, TableError> {
        let cells = texts.map(|text| Cell { text, ..Cell::default() });
        read_embedded(cells, place.get() as usize - 1, || FileMark::LikelyPoint)
    }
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
