//! Stores plainly spelled numbers in the cheapest type that keeps different ones apart.

use fixedbitset::FixedBitSet;
use pskyline_algebra::Decimal;

use super::floats::Floats;

#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Decimals(Vec<Decimal>),
}

/// The text of a row that has a value.
pub(crate) type TextOf<'a, 'text> = &'a dyn Fn(usize) -> &'text str;

/// Gives all rows and the missing ones among them, or the first row that it cannot hold.
pub(super) fn store(
    Floats { values, seen }: Floats,
    text_of: TextOf<'_, '_>,
) -> Result<(Numbers, FixedBitSet), usize> {
    let mut missing = FixedBitSet::with_capacity(values.len());
    if seen.missing {
        missing.extend((0..values.len()).filter(|&row| values[row].is_nan()));
    }
    let integers = || parse_all(text_of, &missing, |text| text.parse().ok()).map(Numbers::Integers);
    let decimals = || parse_all(text_of, &missing, exact).map(Numbers::Decimals);
    let numbers = if seen.huge_integer {
        integers().or_else(|_| decimals())?
    } else if !seen.fraction {
        Numbers::Integers(values.into_iter().map(|value| value as i64).collect())
    } else if seen.long && shares_a_float(&values, text_of) {
        decimals()?
    } else {
        Numbers::Floats(values)
    };
    Ok((numbers, missing))
}

fn parse_all<T: Clone + Default>(
    text_of: TextOf<'_, '_>,
    missing: &FixedBitSet,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Vec<T>, usize> {
    let mut values = vec![T::default(); missing.len()];
    for row in missing.zeroes() {
        values[row] = parse(text_of(row)).ok_or(row)?;
    }
    Ok(values)
}

/// Whether two different numbers were rounded to the same float.
fn shares_a_float(floats: &[f64], text_of: TextOf<'_, '_>) -> bool {
    // A filter on hashes leaves few rows to be sorted, and fewer whose text is fetched.
    let bits = (floats.len() * 16).next_power_of_two().max(64);
    let identity = |row: usize| (floats[row] + 0.0).to_bits();
    let slot =
        |row| (identity(row).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits.ilog2())) as usize;
    let rows = (0..floats.len()).filter(|&row| !floats[row].is_nan());
    let mut seen = FixedBitSet::with_capacity(bits);
    let twice: Vec<usize> = rows.clone().map(slot).filter(|&slot| seen.put(slot)).collect();
    seen.clear();
    seen.extend(twice);

    let suspects = rows.filter(|&row| seen.contains(slot(row)));
    let mut suspects: Vec<_> = suspects.map(|row| (identity(row), row)).collect();
    suspects.sort_unstable_by_key(|&(float, _)| float);
    suspects.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1).any(|run| {
        let first = text_of(run[0].1);
        let differs = |text| text != first && exact(text) != exact(first);
        run[1..].iter().any(|&(_, row)| differs(text_of(row)))
    })
}

/// A plain number without rounding. The infinities are the largest decimals.
pub(crate) fn exact(text: &str) -> Option<Decimal> {
    let infinite = text.trim_start_matches(['-', '+']).to_ascii_lowercase().starts_with("inf");
    let sign = if text.starts_with('-') { "-" } else { "" };
    if infinite { format!("{sign}{}e9999", "9".repeat(38)).parse().ok() } else { text.parse().ok() }
}
