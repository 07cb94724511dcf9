//! Why a cell cannot be read, and what would let it.

use super::{Present, boolean, is_amount, is_moment};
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
        // It is a second header, or the units.
        0 if !has_digit(text) && text.len() <= TYPABLE => Remedy::skipping(text),
        _ if fold(text) == fold(name) => Remedy::LastRow(row),
        _ if text.len() > TYPABLE || (kind == Kind::Number && has_digit(text)) => Remedy::Number,
        _ => Remedy::Missing(text.to_owned()),
    };
    let cause = format!("{} is not a {kind} like the other cells", quote(text));
    TableError::cell(row, cause).mended_by(remedy)
}

/// For a column most of whose `voters` are text.
pub(super) fn text(voters: &[Present<'_>]) -> TableError {
    let is_readable = |text| is_amount(text) || is_moment(text) || boolean(text).is_some();
    let texts = || voters.iter().filter(|(_, cell)| !is_readable(cell.text));
    let (row, cell) = texts().next().unwrap_or(&voters[0]);
    if cell.text == UNSAVED {
        return TableError::cell(*row, RECALCULATE);
    }
    let is_lone_word =
        texts().all(|(_, other)| other.text == cell.text) && cell.text.len() <= TYPABLE;
    let starts_with_number = |text: &str| text.chars().take(4).any(|c| c.is_ascii_digit());
    let remedy = if is_lone_word
        && !has_digit(cell.text)
        && voters.iter().any(|(_, other)| is_amount(other.text))
    {
        Remedy::Missing(cell.text.to_owned())
    } else if 2 * voters.iter().filter(|(_, each)| starts_with_number(each.text)).count()
        > voters.len()
    {
        Remedy::Number
    } else {
        let mut values = Vec::new();
        for (_, cell) in voters.iter().filter(|(_, cell)| cell.text.len() <= TYPABLE) {
            if values.len() < LISTED && !values.iter().any(|value| value == cell.text) {
                values.push(cell.text.to_owned());
            }
        }
        Remedy::Order(values)
    };
    let cause = format!("{} is text, not a single number, a date or yes/no", quote(cell.text));
    TableError::new(ErrorKind::Text, cause).in_row(*row).mended_by(remedy)
}

pub(super) fn too_long(row: usize, text: &str) -> TableError {
    let error = TableError::cell(row, "this number has too many digits to compare exactly");
    if text.len() <= TYPABLE { error.mended_by(Remedy::Missing(text.to_owned())) } else { error }
}

fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}
