//! The numbers inside a longer text: `256 GB SSD`, `1920 x 1080`.

use std::collections::BTreeSet;

use super::amount::{Amount, Evidence};
use super::{FileMark, Present};
use crate::DecimalMark::{self, Comma, Point};
use crate::error::quote;
use crate::{Remedy, TableError};

/// How many differing words a note names.
const NAMED: usize = 6;
/// What sets thousands apart and nothing else.
const GROUPERS: [char; 4] = ['\'', '’', '\u{a0}', '\u{202f}'];

/// Digits with the marks between them. They spell one number or several.
#[derive(Clone, Copy)]
struct Run<'a> {
    is_negative: bool,
    digits: &'a str,
    exponent: &'a str,
    after: &'a str,
}

/// The plain number at `index` of each cell, empty where there is none, and what to tell a person.
pub(super) fn read(
    cells: &[Present<'_>],
    index: usize,
    file_mark: impl Fn() -> FileMark,
) -> Result<(Vec<String>, Option<String>), TableError> {
    let mark = decimal_mark(cells, file_mark)?;
    // One `1920,1080` shows that the comma of `800,600` sets no thousands apart either.
    let grouper = if mark == Point { ',' } else { '.' };
    let mut all = cells.iter().flat_map(|(_, cell)| runs(cell.text));
    let is_list = all.any(|run| run.digits.contains(grouper) && plain(run.digits, mark).is_none());

    let mut units = BTreeSet::new();
    let numbers = cells.iter().map(|(_, cell)| {
        let mut all = runs(cell.text).flat_map(|run| run.numbers(mark, is_list.then_some(grouper)));
        let (number, after) = all.nth(index).unwrap_or_default();
        let unit = after.trim_start().split(|c: char| !c.is_alphabetic()).next();
        units.extend(unit.filter(|unit| !unit.is_empty()).map(str::to_lowercase));
        number
    });
    let numbers = numbers.collect();
    let note = (units.len() > 1).then(|| {
        let named: Vec<_> = units.iter().take(NAMED).map(|unit| quote(unit)).collect();
        let more = if units.len() > NAMED { ", …" } else { "" };
        let named = named.join(", ");
        format!("number(...) ignores the word after the number, which differs: {named}{more}")
    });
    Ok((numbers, note))
}

fn decimal_mark(
    cells: &[Present<'_>],
    file_mark: impl Fn() -> FileMark,
) -> Result<DecimalMark, TableError> {
    let evidence: Vec<_> = (cells.iter())
        .flat_map(|cell| runs(cell.1.text).map(move |run| (run.digits, cell)))
        .filter(|(digits, _)| digits.contains(['.', ',']))
        .filter_map(|(digits, cell)| Some((Amount::parse(digits)?.evidence(), digits, cell)))
        .collect();
    let first = |wanted| evidence.iter().find(|(each, ..)| *each == wanted);
    let has_both = |mark| {
        evidence.iter().any(|(each, digits, _)| {
            *each == Evidence::Proves(mark) && digits.contains('.') && digits.contains(',')
        })
    };
    if has_both(Point) || first(Evidence::Suggests(Point)).is_some() {
        return Ok(Point);
    }
    if has_both(Comma) {
        return Ok(Comma);
    }
    let (suggested, ambiguous) = (first(Evidence::Suggests(Comma)), first(Evidence::Ambiguous));
    let Some((_, _, (row, cell))) = suggested.or(ambiguous) else {
        return Ok(if first(Evidence::Proves(Comma)).is_some() { Comma } else { Point });
    };
    match file_mark() {
        FileMark::Given(mark) | FileMark::Known(mark) => Ok(mark),
        FileMark::LikelyPoint | FileMark::Open if suggested.is_some() => Ok(Comma),
        // Decimal commas are rare in a file that neither shows one nor uses semicolons.
        FileMark::LikelyPoint => Ok(Point),
        _ => {
            let cause = "can be read in two ways, and nothing in the file settles which";
            let error = TableError::cell(*row, format!("{} {cause}", quote(cell.text)));
            Err(error.mended_by(Remedy::Decimal))
        }
    }
}

fn runs(text: &str) -> impl Iterator<Item = Run<'_>> {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut done = 0;
    std::iter::from_fn(move || {
        let mut start = done + text[done..].find(is_digit)?;
        // The dash of `i5-8250` and of `10-20` is no sign, and the point of `No.5` no mark.
        let stands_alone = |before: &str| !before.ends_with(char::is_alphanumeric);
        let is_fraction = |before: &str| stands_alone(before) && !before.ends_with('.');
        start -= usize::from(text[..start].strip_suffix('.').is_some_and(is_fraction));
        let is_negative = text[..start].strip_suffix(['-', '−']).is_some_and(stands_alone);
        let continues = |&(at, next): &(usize, char)| {
            let is_mark = matches!(next, '.' | ',') || GROUPERS.contains(&next);
            is_digit(next)
                || (is_mark && text[start + at + next.len_utf8()..].starts_with(is_digit))
        };
        let length = text[start..].char_indices().find(|each| !continues(each));
        let (digits, rest) =
            text[start..].split_at(length.map_or(text.len() - start, |(at, _)| at));
        let power = rest.strip_prefix(['e', 'E']).map(|x| x.strip_prefix(['-', '+']).unwrap_or(x));
        let after = (power.filter(|power| power.starts_with(is_digit)))
            .map(|power| power.trim_start_matches(is_digit))
            .filter(|after| !after.starts_with(char::is_alphabetic))
            .unwrap_or(rest);
        done = text.len() - after.len();
        Some(Run { is_negative, digits, exponent: &rest[..rest.len() - after.len()], after })
    })
}

impl<'a> Run<'a> {
    /// Each number, and the text that follows it.
    fn numbers(self, mark: DecimalMark, separator: Option<char>) -> Vec<(String, &'a str)> {
        let mut numbers = Vec::new();
        for piece in self.digits.split(|c| Some(c) == separator) {
            match plain(piece, mark) {
                Some(number) => numbers.push((number, "")),
                None => numbers.extend(
                    (piece.split(|c: char| !c.is_ascii_digit()))
                        .filter(|digits| !digits.is_empty())
                        .map(|digits| (digits.to_owned(), "")),
                ),
            }
        }
        if let Some((first, _)) = numbers.first_mut().filter(|_| self.is_negative) {
            first.insert(0, '-');
        }
        if let Some((last, after)) = numbers.last_mut() {
            last.push_str(self.exponent);
            *after = self.after;
        }
        numbers
    }
}

fn plain(digits: &str, mark: DecimalMark) -> Option<String> {
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return (!digits.is_empty()).then(|| digits.to_owned());
    }
    Amount::parse(digits)?.plain(mark)
}
