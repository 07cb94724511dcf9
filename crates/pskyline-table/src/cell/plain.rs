//! Stores plainly spelled numbers in the cheapest type that keeps different ones apart.

use fixedbitset::FixedBitSet;
use pskyline_algebra::Decimal;

use super::Floats;

#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Decimals(Vec<Decimal>),
}

/// Takes the cells that have a value, and their floats. Gives all rows and the missing ones among
/// them, or the first row that it cannot hold.
pub(super) fn store<'a>(
    cells: impl Iterator<Item = (usize, &'a str)> + Clone,
    Floats { values, seen }: Floats,
) -> Result<(Numbers, FixedBitSet), usize> {
    let count = values.len();
    let mut missing = FixedBitSet::with_capacity(count);
    if seen.missing {
        missing.extend((0..count).filter(|&row| values[row].is_nan()));
    }
    let integers = || parse_all(cells.clone(), count, |text| text.parse().ok()).ok();
    let decimals = || parse_all(cells.clone(), count, exact).map(Numbers::Decimals);
    let numbers = if seen.huge_integer {
        integers().map_or_else(decimals, |integers| Ok(Numbers::Integers(integers)))?
    } else if !seen.fraction {
        Numbers::Integers(values.into_iter().map(|value| value as i64).collect())
    } else if seen.long && shares_a_float(cells.clone(), &values) {
        decimals()?
    } else {
        Numbers::Floats(values)
    };
    Ok((numbers, missing))
}

fn parse_all<'a, T: Clone + Default>(
    cells: impl Iterator<Item = (usize, &'a str)>,
    count: usize,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Vec<T>, usize> {
    let mut values = vec![T::default(); count];
    for (row, text) in cells {
        values[row] = parse(text).ok_or(row)?;
    }
    Ok(values)
}

/// Whether two different numbers were rounded to the same float.
fn shares_a_float<'a>(mut cells: impl Iterator<Item = (usize, &'a str)>, floats: &[f64]) -> bool {
    let identity = |value: f64| (value + 0.0).to_bits();
    let repeated = repeated(floats.iter().filter(|value| !value.is_nan()).map(|&v| identity(v)));
    let mut spellings = vec![None; repeated.len()];
    !repeated.is_empty()
        && cells.any(|(row, text)| {
            repeated.binary_search(&identity(floats[row])).is_ok_and(|at| {
                let first = *spellings[at].get_or_insert(text);
                first != text && exact(first) != exact(text)
            })
        })
}

/// The values that occur more than once, ascending.
fn repeated(values: impl Iterator<Item = u64> + Clone) -> Vec<u64> {
    // A filter on hashes leaves few to be sorted.
    let bits = (values.size_hint().1.unwrap_or(0) * 8).next_power_of_two().max(64);
    let slot = |value: u64| (value.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits.ilog2())) as _;
    let mut seen = FixedBitSet::with_capacity(bits);
    let twice: Vec<usize> = values.clone().map(slot).filter(|&slot| seen.put(slot)).collect();
    seen.clear();
    seen.extend(twice);
    let mut suspects: Vec<u64> = values.filter(|&value| seen.contains(slot(value))).collect();
    suspects.sort_unstable();
    suspects.chunk_by(u64::eq).filter(|run| run.len() > 1).map(|run| run[0]).collect()
}

/// A plain number without rounding. The infinities are the largest decimals.
pub(crate) fn exact(text: &str) -> Option<Decimal> {
    let infinite = text.trim_start_matches(['-', '+']).to_ascii_lowercase().starts_with("inf");
    let sign = if text.starts_with('-') { "-" } else { "" };
    if infinite { format!("{sign}{}e9999", "9".repeat(38)).parse().ok() } else { text.parse().ok() }
}
