//! Why a cell cannot be read, and what would let it.

use super::alone::{is_amount, is_moment};
use super::amount::Amount;
use super::currency::is_currency;
use super::unit::is_known_unit;
use super::word::{Present, boolean, is_no_number};
use crate::error::quote;
use crate::{ErrorKind, Kind, Remedy, TableError, fold};

/// What stands in a workbook's cell whose formula was never calculated.
pub(crate) const UNSAVED: &str = "(formula with no saved value)";
const RECALCULATE: &str =
    "a formula has no saved value; open the workbook in a spreadsheet program and save it";
/// How many values an `order(...)` is suggested with.
const LISTED: usize = 8;
/// A longer cell is too much to type.
const TYPABLE: usize = 80;

/// For a cell that is unlike the others of the column called `name`.
pub(super) fn misfit(row: usize, text: &str, kind: Kind, name: &str) -> TableError {
    if text == UNSAVED {
        return TableError::cell(row, RECALCULATE);
    }
    let remedy = match row {
        // It is a row of units.
        0 if is_known_unit(text) || (text.contains(['/', '(', '[']) && !has_digit(text)) => {
            Remedy::skipping(text)
        }
        _ if fold(text) == fold(name) => Remedy::LastRow(row),
        _ if text.len() > TYPABLE || (kind == Kind::Number && has_digit(text)) => Remedy::Number,
        _ => Remedy::Missing(text.to_owned()),
    };
    let cause = format!("{} is not a {kind} like the other cells", quote(text));
    TableError::cell(row, cause).mended_by(remedy)
}

/// For a column of some `cells`, most of whose `voters` are text.
pub(super) fn text<'a>(
    cells: impl Iterator<Item = Present<'a>> + Clone,
    voters: &[Present<'_>],
) -> TableError {
    let is_readable = |text| is_amount(text) || is_moment(text) || boolean(text).is_some();
    let is_word = |(_, cell): &Present<'a>| !is_readable(cell.text) && !is_no_number(cell.text);
    let (row, cell) =
        cells.clone().find(is_word).or_else(|| cells.clone().next()).unwrap_or_default();
    if cell.text == UNSAVED {
        return TableError::cell(row, RECALCULATE);
    }
    let starts_with_number = |(_, cell): &&Present<'_>| {
        let visible = cell.text.chars().filter(|character| !character.is_whitespace());
        visible.take(4).any(|character| character.is_ascii_digit())
    };
    let is_a_price = |(_, cell): &Present<'_>| {
        Amount::parse(cell.text).is_some_and(|amount| is_currency(&amount.unit))
    };
    let are_numbers = 2 * voters.iter().filter(starts_with_number).count() > voters.len();
    let remedy = if are_numbers || voters.iter().any(is_a_price) {
        Remedy::Number
    } else {
        let typable = voters.iter().map(|(_, cell)| cell.text).filter(|text| text.len() <= TYPABLE);
        Remedy::Order(typable.take(LISTED).map(String::from).collect())
    };
    let cause = format!("{} is text, not a single number, a date or yes/no", quote(cell.text));
    TableError::new(ErrorKind::Text, cause).in_row(row).mended_by(remedy)
}

pub(super) fn too_long(row: usize, text: &str) -> TableError {
    let error = TableError::cell(row, "this number has too many digits to compare exactly");
    if text.len() <= TYPABLE { error.mended_by(Remedy::Missing(text.to_owned())) } else { error }
}

fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}
