//! The one unit that a column's numbers are compared in.

use std::collections::BTreeSet;

use super::amount::Amount;
use super::currency::split_currency;
use super::plain::exact;
use super::refusal::too_long;
use super::unit::{Family, Unit, convert};
use super::word::Present;
use crate::error::quote;
use crate::{Remedy, TableError, fold};

/// How the values of two columns are added or compared.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Sum {
    /// They are in one unit, or one has none, or they are known to measure different things.
    AsWritten,
    /// Each is first multiplied by its factor, which brings both to the smaller unit.
    Converted([f64; 2]),
    /// Their units have no known rate, as two currencies have not, or one of them is not known.
    Refused,
}

#[derive(Clone, Debug)]
pub(super) struct Scale {
    /// Empty if there is none.
    pub(super) unit: String,
    /// If the cells' units differ, what they are all units of.
    family: Option<Family>,
    /// The bytes in a kilobyte.
    kilo: u128,
}

impl Scale {
    pub(super) const NONE: Self = Self { unit: String::new(), family: None, kilo: 1000 };

    pub(super) fn in_unit(unit: &str) -> Self {
        Self { unit: unit.to_owned(), ..Self::NONE }
    }

    pub(super) fn is_none(&self) -> bool {
        self.unit.is_empty() && self.family.is_none()
    }

    pub(super) fn is_unobvious(&self) -> bool {
        self.family.map_or(Unit::new(&self.unit).is_multiple(), |family| family != Family::Count)
    }

    pub(super) fn differs_from(&self, other: &Self) -> bool {
        // In a table of US dollars, a bare dollar sign is one too.
        let [own, others] = [self, other].map(|scale| match Unit::new(&scale.unit) {
            unit if unit.currency == "USD" => Unit { currency: "$", ..unit },
            unit => unit,
        });
        let is_same = own.is_same(others) && !own.mixes_bits_and_bytes(others);
        !self.unit.is_empty() && !other.unit.is_empty() && !is_same
    }

    /// The smallest of the units of `amounts`, which must be of one kind.
    pub(super) fn of(cells: &[Present<'_>], amounts: &[Amount]) -> Result<Self, TableError> {
        // Of several spellings the least stands for all, whichever row comes first.
        let named = amounts.iter().map(|amount| &amount.unit).filter(|unit| !unit.is_empty());
        let Some(unit) = named.min() else { return Ok(Self::NONE) };
        check_bits(cells, amounts)?;
        if amounts.iter().all(|amount| fits(amount, unit)) {
            return Ok(Self { unit: unit.clone(), ..Self::NONE });
        }

        let written = amounts.iter().filter(|amount| !is_excused(amount, unit));
        let texts = Vec::from_iter(written.map(|amount| &*amount.unit).collect::<BTreeSet<_>>());
        let units: Vec<_> = texts.iter().map(|text| Unit::new(text)).collect();
        if let Some(family) = Family::of(&units) {
            let least = texts.iter().min_by_key(|text| Unit::new(text).size(family, 1000));
            let unit = least.copied().unwrap_or_default().to_owned();
            return Ok(Self { unit, family: Some(family), ..Self::NONE });
        }
        if are_large_numbers(&units, amounts.iter().any(|amount| amount.is_scaled)) {
            let currency = units.iter().map(|unit| unit.currency).max().unwrap_or_default();
            let unit = [currency, units[0].per].concat();
            return Ok(Self { unit, family: Some(Family::Count), ..Self::NONE });
        }
        Err(unlike(cells, amounts))
    }

    /// Brings each of `plain`, the numbers of `amounts`, to this unit, and says what was done.
    pub(super) fn apply(
        &mut self,
        cells: &[Present<'_>],
        amounts: &[Amount],
        plain: &mut Vec<String>,
    ) -> Result<Option<String>, TableError> {
        // Someone who writes 2048 MB counts in 1024s, and someone who writes 2000 MB does not.
        let is_data = Unit::new(&self.unit).size(Family::Data, 1000).is_some();
        let shows = |kilo: f64| {
            let numbers = plain.iter().filter_map(|text| text.parse::<f64>().ok());
            is_data && numbers.into_iter().any(|number| number >= kilo && number % kilo == 0.0)
        };
        let [is_decimal, is_binary] = [1000.0, 1024.0].map(shows);
        self.kilo = if is_binary && !is_decimal { 1024 } else { 1000 };
        let Some(family) = self.family else { return Ok(None) };

        let all = |scale: &Self| {
            let each = cells.iter().zip(amounts).zip(plain.iter());
            each.map(|(((row, cell), amount), plain)| {
                scale.number(amount, plain).ok_or_else(|| too_long(*row, cell.text))
            })
            .collect::<Result<Vec<_>, _>>()
        };
        let converted = all(self)?;
        if family == Family::Data
            && is_decimal == is_binary
            && let Some([a, b]) =
                first_swap(&converted, &all(&Self { kilo: 1024, ..self.clone() })?)
        {
            let ((row, cell), (other_row, other)) = (cells[a], cells[b]);
            let cause = format!(
                "how {} compares with {} in row {} depends on whether a step is 1000 or 1024",
                quote(cell.text),
                quote(other.text),
                other_row + 1,
            );
            return Err(TableError::cell(row, cause).mended_by(Remedy::keeping(&self.unit)));
        }
        *plain = converted;
        Ok(Some(self.note(family, amounts)))
    }

    /// `plain`, the number of `amount`, in this unit. A bare number is in it already.
    pub(super) fn number(&self, amount: &Amount, plain: &str) -> Option<String> {
        let (from, to) = (Unit::new(&amount.unit), Unit::new(&self.unit));
        let is_count = self.family.map_or(
            (from.is_multiple() && to.name.is_empty())
                || (to.is_multiple() && from.is_multiple())
                || (amount.is_scaled && (to.is_multiple() || Amount::one(to.name).is_scaled)),
            |family| family == Family::Count,
        );
        let agrees = |own: &str, other| own.is_empty() || own == other;
        let family = if is_count && agrees(from.currency, to.currency) && agrees(from.per, to.per) {
            Family::Count
        } else if amount.unit.is_empty() || from.is_same(to) {
            return Some(plain.to_owned());
        } else {
            self.family.filter(|_| from.goes_with(to)).or_else(|| Family::of(&[from, to]))?
        };
        convert(plain, from.size(family, self.kilo)?, to.size(family, self.kilo)?)
    }

    /// What a number in this unit and one in `other` are multiplied by to be in the smaller of the
    /// two, if they are of one kind.
    pub(super) fn factors_with(&self, other: &Self) -> Sum {
        if !self.differs_from(other) {
            return Sum::AsWritten;
        }
        let units @ [own, others] = [self, other].map(|scale| Unit::new(&scale.unit));
        let kilo = self.kilo.max(other.kilo);
        let are_counts = own.goes_with(others) && (own.is_multiple() || others.is_multiple());
        let sizes = Family::of(&units)
            .or(are_counts.then_some(Family::Count))
            .and_then(|family| own.size(family, kilo).zip(others.size(family, kilo)));
        let are_money = !own.currency.is_empty() && !others.currency.is_empty();
        let is_one_kind = Family::of(&units.map(Unit::name_alone)).is_some();
        let is_known = |unit: Unit<'_>| {
            !unit.currency.is_empty() || unit.name == "%" || Family::of(&[unit]).is_some()
        };
        match sizes {
            Some((a, b)) if !own.mixes_bits_and_bytes(others) => {
                Sum::Converted([a, b].map(|size| size as f64 / a.min(b) as f64))
            }
            _ if are_money || is_one_kind || !is_known(own) || !is_known(others) => Sum::Refused,
            _ => Sum::AsWritten,
        }
    }

    fn note(&self, family: Family, amounts: &[Amount]) -> String {
        let (units, own): (BTreeSet<_>, _) =
            (amounts.iter().map(|amount| &amount.unit).collect(), Unit::new(&self.unit));
        let rate = |unit: &String| {
            let unit = Unit::new(unit);
            let sizes = [unit, own].map(|each| each.size(family, self.kilo));
            let rate = convert("1", sizes[0]?, sizes[1]?)?.parse::<f64>().ok()?;
            let rate = format!("{:.0}", rate * 1e6).parse::<f64>().ok()? / 1e6;
            let rate = format!("1 {} = {rate} {}", unit.name, own.name);
            (sizes[0] != sizes[1]).then(|| rate.trim_end().to_owned())
        };
        let rates: Vec<_> = units.into_iter().filter_map(rate).collect();
        match (family, rates.join(", ")) {
            (Family::Count, rates) => format!("read with {rates}"),
            (_, rates) if rates.is_empty() => format!("every unit was read as {}", self.unit),
            (_, rates) => format!("converted to {}, with {rates}", self.unit),
        }
    }
}

fn is_excused(amount: &Amount, unit: &str) -> bool {
    amount.unit.is_empty() && amount.goes_without(unit)
}

fn fits(amount: &Amount, unit: &str) -> bool {
    amount.unit == unit
        || is_excused(amount, unit)
        || Unit::new(&amount.unit).is_same(Unit::new(unit))
}

/// For `amounts` that have no one unit. It names the first row with a unit, and the first that
/// cannot be converted to that.
fn unlike(cells: &[Present<'_>], amounts: &[Amount]) -> TableError {
    let first = amounts.iter().position(|amount| !amount.unit.is_empty()).unwrap_or_default();
    let unit = &amounts[first].unit;
    let converts =
        |amount: &Amount| Family::of(&[unit, &amount.unit].map(|own| Unit::new(own))).is_some();
    let differing = || amounts.iter().enumerate().filter(|(_, amount)| !fits(amount, unit));
    let other = differing().find(|(_, amount)| !converts(amount)).or_else(|| differing().next());
    let other = other.map_or(first, |(at, _)| at);
    let (first_row, first_cell) = cells[first];
    let (row, cell) = cells[other];
    let cause = format!(
        "{} is not in the unit or currency of {} in row {}",
        quote(cell.text),
        quote(first_cell.text),
        first_row + 1,
    );
    let units = [unit, &amounts[other].unit].map(String::as_str);
    let is_money = units.iter().any(|unit| !Unit::new(unit).currency.is_empty());
    let has_relatives = differing().any(|(_, amount)| converts(amount));
    TableError::cell(row, cause)
        .mixing_currencies(is_money)
        .mended_by(keeping(units, has_relatives))
}

fn check_bits(cells: &[Present<'_>], amounts: &[Amount]) -> Result<(), TableError> {
    let first = |are_bits| {
        let has_a_b = |amount: &Amount| amount.unit.contains(if are_bits { 'b' } else { 'B' });
        amounts
            .iter()
            .position(|each| has_a_b(each) && Unit::new(&each.unit).says_bits() == Some(are_bits))
    };
    let Some((bits, bytes)) = first(true).and_then(|bits| Some((bits, first(false)?))) else {
        return Ok(());
    };
    let ((row, cell), (other_row, other)) = (cells[bits], cells[bytes]);
    let cause = format!(
        "{} may be in bits, and {} in row {} is in bytes; write them alike, or bits as Mbit",
        quote(cell.text),
        quote(other.text),
        other_row + 1,
    );
    Err(TableError::cell(row, cause).mended_by(Remedy::Number))
}

/// A test that cells in the `kept` unit pass, and those in the `other` fail. If the first
/// `has_relatives`, as years have in months, those should pass too.
fn keeping([kept, other]: [&str; 2], has_relatives: bool) -> Remedy {
    // A cell has its currency before the number and the rest after it.
    let part_only_of = |own: &str, other: &str| {
        let rest = split_currency(own).1;
        let parts = [own.strip_suffix(rest).unwrap_or(own), rest];
        parts.into_iter().find(|part| !fold(other).contains(&fold(part))).map(String::from)
    };
    let wanted = part_only_of(kept, other).map(|part| Remedy::keeping(&part));
    let unwanted = part_only_of(other, kept).map(|part| Remedy::lacking(&part));
    let remedy = if has_relatives { unwanted.or(wanted) } else { wanted.or(unwanted) };
    remedy.unwrap_or(Remedy::Number)
}

/// Whether the column settles that its letters stand for millions and the like. Beside `5k` alone,
/// `800m` may be metres.
fn are_large_numbers(units: &[Unit<'_>], some_are_scaled: bool) -> bool {
    let currencies: BTreeSet<_> =
        units.iter().map(|unit| unit.currency).filter(|c| !c.is_empty()).collect();
    let size =
        |unit: &Unit<'_>| unit.size(Family::Count, 1000).filter(|_| unit.per == units[0].per);
    let sizes = units.iter().map(size);
    let Some(mut sizes) = sizes.collect::<Option<BTreeSet<_>>>() else { return false };
    sizes.remove(&1);
    let is_settled = !currencies.is_empty()
        || sizes.len() > 1
        || units.iter().any(|unit| unit.name.len() > 1)
        || (some_are_scaled && units.iter().all(|unit| !["m", "t", "l", "L"].contains(&unit.name)));
    currencies.len() <= 1 && !sizes.is_empty() && is_settled
}

/// Two positions whose numbers compare in one way in `first`, and in another in `second`.
fn first_swap(first: &[String], second: &[String]) -> Option<[usize; 2]> {
    let both = |(at, (a, b)): (usize, (&String, &String))| (exact(a), exact(b), at);
    let mut all: Vec<_> = first.iter().zip(second).enumerate().map(both).collect();
    all.sort_unstable();
    let pair = all.windows(2).find(|two| two[0].0.cmp(&two[1].0) != two[0].1.cmp(&two[1].1))?;
    Some([pair[1].2, pair[0].2])
}
