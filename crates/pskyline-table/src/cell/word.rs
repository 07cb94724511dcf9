//! The words and signs that stand for no value, for a number, or for yes and no.

use crate::grid::Cell;

/// With the names that Markdown has for them.
pub(super) const TICKS: [&str; 7] =
    ["✓", "✔", "✅", "☑", "√", ":white_check_mark:", ":heavy_check_mark:"];
const CROSSES: [&str; 9] = ["✗", "✘", "✕", "✖", "❌", "❎", "×", "☐", ":x:"];

/// A cell that has a value, and its row.
pub(super) type Present<'a> = (usize, Cell<'a>);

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
pub(super) fn number_in_words(cell: &str) -> Option<&'static str> {
    const FREE: [&str; 6] =
        ["free", "free shipping", "free delivery", "gratis", "gratuit", "kostenlos"];
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    let endless = || is_among(&["unlimited", "lifetime"]).then_some("inf");
    is_among(&FREE).then_some("0").or_else(endless)
}

/// The cell without outer spaces, unless it is missing.
#[inline(always)]
pub(super) fn value_in(cell: &str) -> Option<&str> {
    match cell.as_bytes() {
        [b'0'..=b'9' | b'-', .., b'0'..=b'9'] => Some(cell),
        _ => (!is_missing(cell)).then(|| cell.trim()),
    }
}

pub(super) fn with_values<'a>(
    cells: impl Iterator<Item = Cell<'a>> + Clone,
) -> impl Iterator<Item = Present<'a>> + Clone {
    cells
        .enumerate()
        .filter_map(|(row, cell)| Some((row, Cell { text: value_in(cell.text)?, ..cell })))
}

pub(super) fn boolean(text: &str) -> Option<&'static str> {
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
