//! Units that stand in a column of their own, as `time_unit` does beside `time`.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use pskyline_winnow::Values;

use super::Table;
use crate::error::quote;
use crate::{Kind, Measures, Notation, Remedy, TableError, UnitsBeside, cell, is_money, words_of};

const UNIT_WORDS: [&str; 5] = ["unit", "units", "uom", "currency", "ccy"];
/// What a column that is called just `unit` may be about, wherever it stands.
const MEASURED: [&str; 5] = ["value", "score", "amount", "quantity", "result"];
/// A `unit` just after one of these is its own.
const SIZES: [&str; 7] = ["mass", "weight", "size", "qty", "volume", "length", "area"];
/// These are in no currency, though they be of a price.
const RELATIVE: [&str; 5] = ["index", "rank", "ratio", "pct", "percent"];
/// A statistic or a part is in the unit of what it measures, as `time_mean` is and `time_stamp` is not.
const QUALIFIERS: &str = "mean avg average median min max low high lower upper from to total sd std \
                          stdev stddev se stderr err error net gross cpu real wall user sys elapsed \
                          taken spent used limit hourly monthly yearly annual";

/// The column among `names` whose name says that it holds the units of `column`, or that it may.
#[doc(hidden)]
pub fn unit_column(names: &[String], column: usize) -> Option<usize> {
    fitting_column(names, column).map(|(beside, _)| beside)
}

/// How surely a column's name says that it holds another's units.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Sure,
    /// The names only start alike, or the columns only stand together.
    Loose,
}

fn fitting_column(names: &[String], column: usize) -> Option<(usize, Fit)> {
    let name = names.get(column)?;
    let may_be_one = |&other: &usize| {
        let name = names[other].to_ascii_lowercase();
        other != column && UNIT_WORDS.iter().any(|word| name.contains(word))
    };
    let own = words_of(name);
    // The more words of the name it shares, the better.
    let ranked = |other: usize| {
        let is_uom = names[other].eq_ignore_ascii_case("uom");
        let words = if is_uom { vec!["uom".into()] } else { words_of(&names[other]) };
        let (unit_word, stem) = unit_word_and_stem(&words)?;
        let has_any = |words: &[&str]| own.iter().any(|word| words.contains(&word.as_str()));
        let is_of_money = ["currency", "ccy"].contains(&unit_word);
        // In `mass, unit, score` the score is not in kilograms.
        let is_taken = other < column && names[..other].last().is_some_and(|own| is_a_size(own));
        let fit = match stem {
            [] if is_of_money && has_any(&RELATIVE) => return None,
            [] if is_of_money && (is_money(name) || has_any(&["amount", "value"])) => Fit::Sure,
            // It is the currency of something.
            [] if is_of_money => (!names.iter().any(|own| is_money(own))).then_some(Fit::Loose)?,
            [] if is_taken => return None,
            [] if other == column + 1 || has_any(&MEASURED) => Fit::Sure,
            [] => (other + 1 == column).then_some(Fit::Loose)?,
            _ if own.ends_with(stem) => Fit::Sure,
            _ if own.strip_prefix(stem)?.iter().all(|word| is_qualifier(word)) => Fit::Sure,
            _ => Fit::Loose,
        };
        Some((fit, Reverse(stem.len()), other.abs_diff(column + 1), other))
    };
    let (fit, .., found) = (0..names.len()).filter(may_be_one).filter_map(ranked).min()?;
    // `price_chf` names its own, and `time_ms` may.
    let names_a_currency = own.len() > 1 && cell::is_currency(&own[own.len() - 1].to_uppercase());
    let fit = if cell::unit_in_name(name).is_some() { Fit::Loose } else { fit };
    (!names_a_currency).then_some((found, fit))
}

/// Those of `time_unit`, `unit of time` and `price_currency_code`.
fn unit_word_and_stem(words: &[String]) -> Option<(&str, &[String])> {
    let (unit_word, stem) = match words {
        [unit, of, what] if of == "of" && what.starts_with("measure") => (unit, &[][..]),
        [unit, of, stem @ ..] if of == "of" => (unit, stem),
        [stem @ .., unit, code] if code == "code" => (unit, stem),
        _ => words.split_last()?,
    };
    UNIT_WORDS.contains(&unit_word.as_str()).then_some((unit_word, stem))
}

fn is_a_size(name: &str) -> bool {
    words_of(name).iter().any(|word| SIZES.contains(&word.as_str()))
}

fn is_qualifier(word: &str) -> bool {
    let is_percentile = word.strip_prefix('p').is_some_and(|rank| rank.parse::<u16>().is_ok());
    is_percentile || QUALIFIERS.split(' ').chain(MEASURED).any(|known| known == word)
}

impl Table {
    /// What another column says of the units of `column`, whose bare numbers are `values`. If those
    /// cannot all be converted, they may be within `rows`.
    #[doc(hidden)]
    pub fn units_beside(
        &self,
        column: usize,
        values: &Values<'_>,
        rows: Option<&FixedBitSet>,
    ) -> Option<UnitsBeside> {
        let (beside, fit) = fitting_column(&self.names, column)?;
        match self.in_units_of(beside, column, values, None)? {
            UnitsBeside::Alike(_) if fit == Fit::Loose => None,
            _ if fit == Fit::Loose => Some(UnitsBeside::Doubtful(format!(
                "its numbers count as they stand, though {} may hold their units, which differ",
                quote(&self.names[beside])
            ))),
            UnitsBeside::Unlike(_) if rows.is_some() => {
                self.in_units_of(beside, column, values, rows)
            }
            of_all => Some(of_all),
        }
    }

    /// A cell as a person should be shown it: trimmed, and with the unit that another column gives it.
    #[doc(hidden)]
    pub fn cell_with_unit(&self, row: usize, column: usize) -> Cow<'_, str> {
        let cell = self.cell(row, column).trim();
        let is_of_a_number = |each: char| each.is_ascii_digit() || ".,+-eE '".contains(each);
        let is_bare =
            cell.ends_with(|last: char| last.is_ascii_digit()) && cell.chars().all(is_of_a_number);
        let beside = fitting_column(&self.names, column).filter(|&(_, fit)| fit == Fit::Sure);
        let unit = beside.map(|(beside, _)| self.cell(row, beside).trim());
        match unit.filter(|unit| is_bare && is_unit(unit) && !self.is_paid_per(column, unit)) {
            Some(unit) => format!("{cell} {unit}").into(),
            None => cell.into(),
        }
    }

    pub(super) fn with_units_beside(
        &self,
        column: usize,
        measures: Measures,
        rows: Option<&FixedBitSet>,
    ) -> Measures {
        let is_bare = measures.kind() == Kind::Number && measures.unit().is_none();
        if !is_bare || unit_column(&self.names, column).is_none() {
            return measures;
        }
        match self.units_beside(column, &measures.clone().into(), rows) {
            Some(units) => measures.in_units(units),
            None => measures,
        }
    }

    fn in_units_of(
        &self,
        beside: usize,
        column: usize,
        values: &Values<'_>,
        rows: Option<&FixedBitSet>,
    ) -> Option<UnitsBeside> {
        let cells = self.raw_cells(beside).enumerate().map(|(row, unit)| {
            let value = values.float(row).filter(|_| rows.is_none_or(|rows| rows.contains(row)))?;
            Some((value, if self.is_missing(unit.text) { "" } else { unit.text.trim() }))
        });
        let mut units = BTreeSet::new();
        units.extend(cells.clone().flatten().map(|(_, unit)| unit).filter(|unit| !unit.is_empty()));
        // A `unit` may as well be a flat or a team.
        let first = units.iter().copied().find(|unit| is_unit(unit))?;
        if units.len() == 1 {
            let alike = UnitsBeside::Alike(Notation::in_unit(first));
            return Some(alike).filter(|_| !self.is_paid_per(column, first));
        }
        let numbers =
            cells.clone().map(|cell| cell.map(|(value, unit)| (format!("{value:e}"), unit)));
        let unlike = |error: TableError| {
            let name = quote(&self.names[column]);
            let cause = format!("it holds the units of {name}, and {}", error.cause_alone());
            let error = TableError::cell(error.row().unwrap_or_default(), cause);
            UnitsBeside::Unlike(error.mended_by(Remedy::only(first)).in_column(&self.names[beside]))
        };
        Some(match cell::read_in_units(numbers) {
            Ok(converted)
                if converted.unit().is_some_and(|unit| self.is_paid_per(column, unit)) =>
            {
                let is_other = |cell: Option<(f64, &str)>| cell.is_some_and(|own| own.1 != first);
                let row = cells.clone().position(is_other).unwrap_or_default();
                let [other, first] = [self.cell(row, beside).trim(), first].map(quote);
                unlike(TableError::cell(
                    row,
                    format!("what is paid for {other} is not what is paid for {first}"),
                ))
            }
            read => read.map_or_else(unlike, UnitsBeside::Converted),
        })
    }

    /// Beside a price, `kg` is what is bought for it.
    fn is_paid_per(&self, column: usize, unit: &str) -> bool {
        // A program's cost is its time.
        let is_brief = ["ns", "us", "µs", "μs", "ms", "s"].contains(&unit);
        cell::is_measure(unit) && !is_brief && is_money(&self.names[column])
    }
}

/// One that can be converted, or a rate such as `ops/s`.
pub(crate) fn is_unit(text: &str) -> bool {
    let rate = text.split_once('/').filter(|(counted, _)| counted.chars().all(char::is_alphabetic));
    cell::is_known_unit(text) || rate.is_some_and(|(_, per)| cell::is_known_unit(per))
}
