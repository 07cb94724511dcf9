//! What a cell says without the rest of its column. These items serve the groups and filters of
//! the `pskyline` crate, and are hidden because they change with it.

use super::amount::{Amount, Evidence};
use super::duration;
use super::exact;
use super::moment::{Moment, Order};
use super::short::short_decimal;
use super::unit::{Family, Unit, convert};
use super::word::is_missing;
use crate::DecimalMark::{Comma, Point};

/// One text for all the spellings of a number or a date: `1` and `1.0`, `8GB` and `8 GB`. `None`
/// for other text, for what can be read in two ways, and for codes such as `007` and `4K`.
#[doc(hidden)]
pub fn canonical(cell: &str) -> Option<String> {
    let first_digit = cell.find(|c: char| c.is_ascii_digit())?;
    if let Some(amount) = Amount::parse(cell) {
        let is_code = matches!(cell.as_bytes()[first_digit..], [b'0', b'0'..=b'9', ..])
            || amount.is_scaled
            || amount.has_spread
            || (amount.unit.is_empty() && cell.contains(['e', 'E', '(']));
        return (!is_code).then_some(format!("{} {}", amount.sure_value()?, amount.unit));
    }
    let moment =
        Moment::parse(cell).filter(|moment| moment.has_date() && !moment.has_short_year)?;
    let [day, month] = [Order::DayFirst, Order::MonthFirst].map(|order| moment.nanoseconds(order));
    let is_sure = day.is_none() || month.is_none() || day == month;
    // A season such as 2010/11 is not the first of November.
    (is_sure && cell.len() > 7).then_some(format!("{}@{}", day.or(month)?, moment.has_zone))
}

/// Whether two cells hold the same value, if that can be told.
#[doc(hidden)]
pub fn same_value(first: &str, second: &str) -> Option<bool> {
    let Some((a, b)) = Amount::parse(first).zip(Amount::parse(second)) else {
        return Some(canonical(first).is_some_and(|own| Some(own) == canonical(second)));
    };
    let units = [Unit::new(&a.unit), Unit::new(&b.unit)];
    let is_bare = a.unit.is_empty() != b.unit.is_empty();
    let mut verdicts = Vec::new();
    for kilo in [1000, 1024] {
        let sizes = match Family::of(&units) {
            Some(family) => [units[0].size(family, kilo)?, units[1].size(family, kilo)?],
            None if is_bare || units[0].is_same(units[1]) => [1, 1],
            None => return Some(false),
        };
        let readings = |amount: &Amount, size| {
            let marks = [Point, Comma].into_iter();
            marks
                .filter_map(|mark| exact(&convert(&amount.plain(mark)?, size, 1)?))
                .collect::<Vec<_>>()
        };
        let others = readings(&b, sizes[1]);
        verdicts.extend(
            readings(&a, sizes[0])
                .into_iter()
                .flat_map(|own| others.iter().map(move |other| own == *other)),
        );
    }
    match (verdicts.contains(&true), verdicts.contains(&false)) {
        (false, _) => Some(false),
        (true, false) if !is_bare => Some(true),
        _ => None,
    }
}

/// If `value` is like `1.100`, a spelling that is surely the fraction and one that is surely not.
pub(crate) fn with_doubtful_point(value: &str) -> Option<[String; 2]> {
    let is_doubtful = Amount::parse(value)?.evidence() == Evidence::Ambiguous;
    let (whole, rest) = value.trim().split_once('.').filter(|_| is_doubtful)?;
    let (fraction, unit) = rest.split_at_checked(3)?;
    Some([format!("{whole}.{fraction}0{unit}"), format!("{whole}{rest}")])
}

/// A number under a decimal point and under a decimal comma. A duration counts its seconds.
pub(crate) fn readings_of(cell: &str) -> [Option<f64>; 2] {
    match short_decimal(cell) {
        Some((value, false)) => [Some(value); 2],
        Some((value, true)) if !matches!(cell.as_bytes(), [.., b'.', _, _, _]) => {
            [Some(value), None]
        }
        _ => match Amount::parse(cell) {
            Some(amount) => [Point, Comma].map(|mark| amount.plain(mark)?.parse().ok()),
            None => [seconds_in(cell.trim()); 2],
        },
    }
}

fn seconds_in(cell: &str) -> Option<f64> {
    let on_a_clock = Moment::parse(cell).filter(|moment| !moment.has_date());
    let on_a_clock = on_a_clock.and_then(|moment| moment.nanoseconds(Order::DayFirst));
    Some(on_a_clock.or_else(|| Some(duration::parse(cell)?.nanoseconds))? as f64 / 1e9)
}

/// Whether a cell is more likely data than the name of a column.
pub(crate) fn looks_like_a_value(text: &str) -> bool {
    is_missing(text) || is_amount(text) || is_moment(text)
}

pub(crate) fn is_amount(text: &str) -> bool {
    Amount::parse(text).is_some()
}

pub(super) fn is_moment(text: &str) -> bool {
    Moment::parse(text).is_some()
}
