//! Stores plainly spelled numbers in the cheapest type that keeps different ones apart.

use fixedbitset::FixedBitSet;
use pskyline_algebra::Decimal;

/// Decimals of up to this many digits never share an `f64`.
const SAFE_DIGITS: usize = 15;

#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Decimals(Vec<Decimal>),
}

/// Takes the rows that have a value. Gives all `count` rows and the missing ones among them, or
/// the first row that it cannot read.
pub(super) fn store<'a>(
    cells: impl Iterator<Item = (usize, &'a str)> + Clone,
    count: usize,
) -> Result<(Numbers, FixedBitSet), usize> {
    if let Ok((integers, missing)) = parse_all(cells.clone(), count, 0, |text| text.parse().ok()) {
        return Ok((Numbers::Integers(integers), missing));
    }
    let (mut long, mut rounded) = (false, false);
    let (floats, missing) = parse_all(cells.clone(), count, f64::NAN, |text| {
        if let Some(value) = short_decimal(text) {
            return Some(value);
        }
        let value = text.parse::<f64>().ok().filter(|value| !value.is_nan())?;
        long |= text.len() > SAFE_DIGITS + 1 || (!value.is_normal() && text.contains(['e', 'E']));
        rounded |=
            value.abs() >= 2_f64.powi(53) && text.bytes().skip(1).all(|byte| byte.is_ascii_digit());
        Some(value)
    })?;
    if rounded || (long && shares_a_float(cells.clone(), &floats)) {
        let (decimals, missing) = parse_all(cells, count, Decimal::default(), exact)?;
        return Ok((Numbers::Decimals(decimals), missing));
    }
    Ok((Numbers::Floats(floats), missing))
}

/// The usual cell: few digits and no exponent. Both the digits and their power of ten are exact
/// floats, so one division rounds correctly.
#[inline]
fn short_decimal(text: &str) -> Option<f64> {
    const POWERS: [f64; SAFE_DIGITS] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
    if unsigned.len() > SAFE_DIGITS || !unsigned.first()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut places) = (0_i64, None);
    for (at, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = 10 * digits + i64::from(byte - b'0'),
            b'.' if places.is_none() => places = Some(unsigned.len() - 1 - at),
            _ => return None,
        }
    }
    let signed = if unsigned.len() < text.len() { -digits } else { digits };
    Some(signed as f64 / POWERS[places.unwrap_or(0)])
}

fn parse_all<'a, T: Copy>(
    mut cells: impl Iterator<Item = (usize, &'a str)>,
    count: usize,
    blank: T,
    mut parse: impl FnMut(&str) -> Option<T>,
) -> Result<(Vec<T>, FixedBitSet), usize> {
    let mut values = Vec::with_capacity(count);
    let mut missing = FixedBitSet::with_capacity(count);
    let mut skip_to = |values: &mut Vec<T>, row: usize| {
        if values.len() < row {
            missing.insert_range(values.len()..row);
            values.resize(row, blank);
        }
    };
    cells.try_for_each(|(row, text)| {
        skip_to(&mut values, row);
        parse(text).map(|value| values.push(value)).ok_or(row)
    })?;
    skip_to(&mut values, count);
    Ok((values, missing))
}

/// Whether two different numbers were rounded to the same float.
fn shares_a_float<'a>(cells: impl Iterator<Item = (usize, &'a str)>, floats: &[f64]) -> bool {
    // A filter on hashes leaves few cells to be looked at more closely.
    let bits = (floats.len() * 16).next_power_of_two().max(64);
    let identity = |value: f64| (value + 0.0).to_bits();
    let slot = |value: f64| {
        (identity(value).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits.ilog2())) as usize
    };
    let mut seen = FixedBitSet::with_capacity(bits);
    let mut seen_twice = seen.clone();
    floats
        .iter()
        .filter(|&&value| seen.put(slot(value)))
        .for_each(|&value| seen_twice.insert(slot(value)));

    let mut suspects: Vec<_> = cells
        .filter(|&(row, _)| seen_twice.contains(slot(floats[row])))
        .map(|(row, text)| (identity(floats[row]), text))
        .collect();
    suspects.sort_unstable_by_key(|&(float, _)| float);
    let differ = |a: &str, b: &str| a != b && exact(a) != exact(b);
    suspects.windows(2).any(|pair| pair[0].0 == pair[1].0 && differ(pair[0].1, pair[1].1))
}

/// A plain number without rounding. The infinities are the largest decimals.
pub(crate) fn exact(text: &str) -> Option<Decimal> {
    let infinite = text.trim_start_matches(['-', '+']).to_ascii_lowercase().starts_with("inf");
    let sign = if text.starts_with('-') { "-" } else { "" };
    if infinite { format!("{sign}{}e9999", "9".repeat(38)).parse().ok() } else { text.parse().ok() }
}
