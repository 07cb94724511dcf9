//! The numbers inside a longer text: `256 GB SSD`, `1920 x 1080`.

use std::collections::BTreeSet;

use super::amount::{Amount, Evidence};
use super::poll::Poll;
use super::runs::{Run, plain, runs};
use super::{FileMark, Present};
use crate::DecimalMark::{self, Comma, Point};
use crate::error::quote;
use crate::grid::Cell;
use crate::{Remedy, TableError};

/// How many differing words a note names.
const NAMED: usize = 6;

/// The plain number at `index` of each cell, empty where there is none, and what to tell a person.
pub(super) fn read(
    cells: &[Present<'_>],
    index: usize,
    file_mark: impl Fn() -> FileMark,
) -> Result<(Vec<String>, Option<String>), TableError> {
    let mark = decimal_mark(cells, file_mark)?;
    let grouper = if mark == Point { ',' } else { '.' };
    let is_odd = |run: &Run<'_>| {
        run.digits.matches(['.', ',']).eq([grouper.to_string()])
            && plain(run.digits, mark).is_none()
    };
    let is_list = are_lists(cells, mark, grouper);
    let shared_word = shared_first_word(cells);

    let (mut units, mut words, mut odd) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    let mut number_in = |cell: Cell<'_>| {
        let (mark, separator) = match is_from_a_program(cell) {
            true => (Point, Some(',')),
            false => (mark, is_list.then_some(grouper)),
        };
        let mut all: Vec<Run<'_>> = runs(cell.text).collect();
        // Later places count such digits too, as they always have.
        if let (0, [first, _, ..]) = (index, &all[..])
            && let Some(word) = first.word()
        {
            if first.after.starts_with('(') || shared_word.as_ref() == Some(&word) {
                all.remove(0);
            } else {
                words.insert(word);
            }
        }
        let mut left = index;
        for run in all {
            if separator.is_none() && is_odd(&run) {
                odd.insert(cell.text.to_owned());
                return None;
            }
            let mut numbers = run.numbers(mark, separator);
            if left < numbers.len() {
                units.extend((left + 1 == numbers.len()).then(|| run.unit()));
                return Some(numbers.swap_remove(left));
            }
            left -= numbers.len();
        }
        None
    };
    let numbers = cells.iter().map(|(_, cell)| number_in(*cell).unwrap_or_default()).collect();
    units.remove("");
    let notes = [
        listing(&units, 2).map(|all| format!("number(...) ignores the unit, which differs: {all}")),
        listing(&words, 1).map(|all| {
            format!("number(...) takes the digits of {all}, and number(..., 2) what follows")
        }),
        listing(&odd, 1).map(|all| format!("{all} counted as missing, unlike the other numbers")),
    ];
    let notes: Vec<String> = notes.into_iter().flatten().collect();
    Ok((numbers, (!notes.is_empty()).then(|| notes.join("; "))))
}

fn listing(texts: &BTreeSet<String>, at_least: usize) -> Option<String> {
    let named: Vec<_> = texts.iter().take(NAMED).map(|text| quote(text)).collect();
    let more = if texts.len() > NAMED { ", …" } else { "" };
    (texts.len() >= at_least).then(|| named.join(", ") + more)
}

/// A stored number, or a list of them such as `[2,16]`: neither follows the file's conventions.
fn is_from_a_program(cell: Cell<'_>) -> bool {
    let is_of_a_list = |c: char| c.is_ascii_digit() || c.is_whitespace() || "[],.+-eE".contains(c);
    cell.typed || (cell.text.starts_with('[') && cell.text.chars().all(is_of_a_list))
}

/// The word with which every cell's digits start, as `DDR4` may. It tells no row from another.
fn shared_first_word(cells: &[Present<'_>]) -> Option<String> {
    let mut words = cells.iter().filter_map(|(_, cell)| runs(cell.text).next()).map(Run::word);
    let first = words.next()??;
    words.all(|word| word.as_ref() == Some(&first)).then_some(first)
}

/// Whether `grouper` sets numbers apart, as `1920,1080` shows that it does in `800,600`.
fn are_lists(cells: &[Present<'_>], mark: DecimalMark, grouper: char) -> bool {
    let (mut apart, mut thousands, mut fractions, mut are_pairs) = (0, 0, 0, true);
    let written = cells.iter().filter(|(_, cell)| !is_from_a_program(*cell));
    for Run { digits, .. } in written.flat_map(|(_, cell)| runs(cell.text)) {
        if !digits.contains(grouper) {
            fractions += usize::from(digits.contains(['.', ',']));
            continue;
        }
        are_pairs &= digits.split(grouper).all(|part| part.len() >= 3);
        *if plain(digits, mark).is_some() { &mut thousands } else { &mut apart } += 1;
    }
    let outnumber = apart > thousands && 2 * apart > fractions;
    outnumber || (apart > 0 && are_pairs && 4 * apart >= thousands)
}

fn decimal_mark(
    cells: &[Present<'_>],
    file_mark: impl Fn() -> FileMark,
) -> Result<DecimalMark, TableError> {
    let evidence: Vec<_> = (cells.iter())
        .filter(|(_, cell)| !is_from_a_program(*cell))
        .flat_map(|cell| runs(cell.1.text).map(move |run| (run.digits, cell)))
        .filter(|(digits, _)| digits.contains(['.', ',']))
        .filter_map(|(digits, cell)| Some((Amount::parse(digits)?.evidence(), digits, cell)))
        .collect();
    let poll: Poll<'_> = evidence.iter().map(|&(each, _, cell)| (each, *cell)).collect();
    if poll.rests_on_odd_cells() {
        return poll.settled_by(file_mark());
    }
    let first = |wanted| evidence.iter().find(|(each, ..)| *each == wanted);
    let has_both = |mark| {
        evidence.iter().any(|(each, digits, _)| {
            *each == Evidence::Proves(mark) && digits.contains('.') && digits.contains(',')
        })
    };
    // Where each cell has both, the commas are those of a list.
    let is_outvoted = poll.majority() == Some(Comma);
    if !is_outvoted && (has_both(Point) || first(Evidence::Suggests(Point)).is_some()) {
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
        FileMark::LikelyPoint | FileMark::Open | FileMark::Doubtful if suggested.is_some() => {
            Ok(Comma)
        }
        // Decimal commas are rare in a file that neither shows one nor uses semicolons.
        FileMark::LikelyPoint => Ok(Point),
        _ => {
            let cause = "can be read in two ways, and nothing in the file settles which";
            let error = TableError::cell(*row, format!("{} {cause}", quote(cell.text)));
            Err(error.mended_by(Remedy::Decimal))
        }
    }
}
