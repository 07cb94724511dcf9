//! The numbers inside a longer text: `256 GB SSD`, `1920 x 1080`.

use std::collections::{BTreeMap, BTreeSet};

use super::amount::{Amount, Evidence};
use super::amounts::AmountStyle;
use super::conventions::FileMark;
use super::poll::Poll;
use super::runs::{Run, plain, runs};
use super::unit::{Family, Unit, is_known_unit, is_measure};
use super::word::{Present, number_in_words};
use crate::DecimalMark::{self, Comma, Point};
use crate::error::quote;
use crate::grid::Cell;
use crate::{Remedy, TableError};

/// How many differing words a note names.
const NAMED: usize = 6;
const IGNORES_UNITS: &str = "number(...) ignores the unit, which differs";

/// The plain number at `index` of each cell, empty where there is none, and their one unit.
pub(super) fn read(
    cells: &[Present<'_>],
    index: usize,
    file_mark: impl Fn() -> FileMark,
) -> Result<(AmountStyle, Vec<String>), TableError> {
    let mark = decimal_mark(cells, file_mark)?;
    let grouper = if mark == Point { ',' } else { '.' };
    let is_odd = |run: &Run<'_>| {
        run.digits.matches(['.', ',']).eq([grouper.to_string()])
            && plain(run.digits, mark).is_none()
    };
    let is_list = are_lists(cells, mark, grouper);
    let shared_word = shared_first_word(cells);

    let mut words = BTreeSet::new();
    let mut passed_over = BTreeSet::new();
    let mut odd = BTreeSet::new();
    let mut wholes = BTreeSet::new();
    let mut cut_short: Option<String> = None;
    let mut amount_in = |cell: Cell<'_>| {
        let (mark, separator) = match is_from_a_program(cell) {
            true => (Point, Some(',')),
            false => (mark, is_list.then_some(grouper)),
        };
        let mut all: Vec<Run<'_>> = runs(cell.text).collect();
        // Later places count such digits too, as they always have.
        if index == 0 {
            passed_over.insert(pass_over_name(&mut all));
            words.extend(doubtful_name(&mut all, shared_word.as_deref()));
            wholes.extend(whole_of_share(&all).map(String::from));
            if is_cut_short(&all) && cut_short.as_deref().is_none_or(|other| cell.text < other) {
                cut_short = Some(cell.text.to_owned());
            }
        }
        let mut left = index;
        for (at, run) in all.iter().enumerate() {
            if separator.is_none() && is_odd(run) {
                odd.insert(cell.text.to_owned());
                return None;
            }
            let mut numbers = run.numbers(mark, separator);
            if left < numbers.len() {
                let unit = (left + 1 == numbers.len()).then(|| unit_of(&all, at, mark));
                return Some((numbers.swap_remove(left), unit.unwrap_or_default()));
            }
            left -= numbers.len();
        }
        number_in_words(cell.text).filter(|_| index == 0).map(|own| (own.into(), String::new()))
    };
    let (numbers, units): (Vec<String>, Vec<String>) =
        cells.iter().map(|(_, cell)| amount_in(*cell).unwrap_or_default()).unzip();
    let (style, numbers) = in_one_unit(cells, numbers, &units);
    let doubts = [
        listing(&words).map(|all| {
            format!("number(...) takes the digits of {all}, and number(..., 2) what follows")
        }),
        listing(&odd).map(|all| format!("{all} counted as missing, unlike the other numbers")),
        listing(&wholes).filter(|_| wholes.len() > 1).map(|all| {
            format!("if these are marks out of {all}, divide number(...) by number(..., 2)")
        }),
        (cells.iter().any(|(_, cell)| cell.text.starts_with("★★")))
            .then(|| "number(...) takes the digits, and does not count the stars".into()),
    ];
    let cut_short = cut_short.map(|cell| {
        format!(
            "number(...) takes only the first number of {}, and number(..., 2) the next",
            quote(&cell)
        )
    });
    // A name that all cells share tells no row from another.
    let are_alike = passed_over.len() == 1;
    let passed_over = listing(&passed_over.into_iter().flatten().collect()).filter(|_| !are_alike);
    let passed_over = passed_over.map(|all| format!("number(...) takes the amount after {all}"));
    let style = doubts.into_iter().fold(style, AmountStyle::doubting);
    Ok((style.noting(passed_over).noting(cut_short), numbers))
}

/// Drops the runs of a name before an amount, as in `DDR4-3200 32GB`, and returns that name.
fn pass_over_name(all: &mut Vec<Run<'_>>) -> Option<String> {
    let first = *all.first()?;
    let in_name = all.iter().take_while(|run| run.is_in_first_name(first)).count();
    let has_unit = |run: &Run<'_>| is_known_unit(&run.unit());
    let amount = all.get(in_name)?;
    let is_before_amount = has_unit(amount)
        && all[..in_name].last().is_some_and(|last| last.is_just_before(*amount))
        && !all[..in_name].iter().any(has_unit);
    is_before_amount.then(|| all.drain(..in_name).next_back())?.map(Run::name)
}

/// The word that the first of several runs ends. It is dropped if it is surely a name, as that of
/// `float64(0.5)` is.
fn doubtful_name(all: &mut Vec<Run<'_>>, shared_word: Option<&str>) -> Option<String> {
    let [first, _, ..] = all[..] else { return None };
    let word = first.word()?;
    if first.after.starts_with('(') || shared_word == Some(&word) {
        all.remove(0);
        return None;
    }
    Some(word)
}

/// The 5 of `4.5/5` and of `4.5 out of 5`.
fn whole_of_share<'a>(all: &[Run<'a>]) -> Option<&'a str> {
    let [part, whole, ..] = *all else { return None };
    let is_a_share = ["/", "out of"].contains(&part.text_up_to(whole).trim());
    Some(whole.digits).filter(|digits| is_a_share && ["5", "10", "20", "100"].contains(digits))
}

/// Whether a later number may be the amount or the rest of it, as in `2x16GB`, `1h 30m` and
/// `was $50, now $30`.
fn is_cut_short(all: &[Run<'_>]) -> bool {
    let [first, second, ..] = all else { return false };
    let units = [first.unit(), second.unit()];
    let [own, next] = units.each_ref().map(|unit| Unit::new(unit));
    let are_of_one_kind = Family::of(&[own, next]).is_some()
        || (own.is_multiple() && next.is_multiple())
        || (!own.currency.is_empty() && own.currency == next.currency);
    !first.starts_range_to(*second)
        && (are_of_one_kind || (is_measure(&units[1]) && !is_known_unit(&units[0])))
}

/// The ends of a range share what only one of them says, as in `$55-65k`, but not in `900-1.2k`.
fn unit_of(all: &[Run<'_>], at: usize, mark: DecimalMark) -> String {
    let is_range = |ends: &&[Run<'_>]| ends[0].starts_range_to(ends[1]);
    let own = all[at].unit();
    let Some(ends) = all[at.saturating_sub(1)..all.len().min(at + 2)].windows(2).find(is_range)
    else {
        return own;
    };
    let value = |end: Run<'_>| plain(end.digits, mark)?.parse::<f64>().ok();
    let spelled = [ends[0].unit(), ends[1].unit()];
    let [lower, upper] = spelled.each_ref().map(|unit| Unit::new(unit));
    let currency = if lower.currency.is_empty() { upper.currency } else { lower.currency };
    let own = Unit::new(&own);
    let is_shared = own.name.is_empty() && value(ends[0]) <= value(ends[1]);
    let name = if is_shared { upper.name } else { own.name };
    [currency, name, if own.per.is_empty() { upper.per } else { own.per }].concat()
}

/// Converts the `numbers` if their `units` differ and are of one kind. If they are not, it says so.
fn in_one_unit(
    cells: &[Present<'_>],
    mut numbers: Vec<String>,
    units: &[String],
) -> (AmountStyle, Vec<String>) {
    let filled: Vec<usize> = (0..cells.len()).filter(|&at| !numbers[at].is_empty()).collect();
    let named: Vec<usize> = filled.iter().copied().filter(|&at| !units[at].is_empty()).collect();
    let join = |places: &[usize]| {
        let unit = |&at: &usize| (cells[at].0, Cell { text: &units[at], typed: false });
        let own = places.iter().map(|&at| numbers[at].clone()).collect();
        AmountStyle::joined(&places.iter().map(unit).collect::<Vec<_>>(), own).ok()
    };
    let joined = [&filled, &named].into_iter().find_map(|places| Some((places, join(places)?)));
    let Some((places, (style, converted))) = joined else {
        // What can be converted still is, since a limit may leave out the rest.
        let mut kinds: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for &at in &named {
            let unit = Unit::new(&units[at]);
            kinds.entry((unit.currency, unit.per, Family::of(&[unit]))).or_default().push(at);
        }
        let joined: Vec<_> = kinds.values().map(|places| (places, join(places))).collect();
        let mut different = BTreeSet::new();
        for (places, joined) in joined {
            let Some((style, converted)) = joined else {
                different.extend(places.iter().map(|&at| units[at].clone()));
                continue;
            };
            different.insert(style.scale.unit);
            places.iter().zip(converted).for_each(|(&at, number)| numbers[at] = number);
        }
        different.remove("");
        let note = listing(&different).map(|all| format!("{IGNORES_UNITS}: {all}"));
        return (AmountStyle::PLAIN.doubting(note), numbers);
    };
    places.iter().zip(converted).for_each(|(&at, number)| numbers[at] = number);
    let is_partial = style.note.is_some() && places.len() < filled.len();
    let style =
        style.doubting(is_partial.then(|| "a number without a unit was not converted".into()));
    // Any word may follow a number, as the x of `1920 x 1080` does.
    let is_a_unit = |unit: &str| {
        let parts = Unit::new(unit);
        is_known_unit(unit)
            || !parts.currency.is_empty()
            || parts.is_multiple()
            || Amount::one(unit).is_scaled
    };
    match style.unit().is_some_and(is_a_unit) || style.note.is_some() {
        true => (style, numbers),
        false => (AmountStyle::PLAIN, numbers),
    }
}

fn listing(texts: &BTreeSet<String>) -> Option<String> {
    let named: Vec<_> = texts.iter().take(NAMED).map(|text| quote(text)).collect();
    let more = if texts.len() > NAMED { ", …" } else { "" };
    (!texts.is_empty()).then(|| named.join(", ") + more)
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
