//! Ranks values by their exact distance from a range, which may be one point.

use std::cmp::Ordering;

use pskyline_algebra::{Decimal, Interval};

use crate::Values;
use crate::column::MISSING;
use crate::values::{Keyed, Storage, with_cells};

/// Floats that are further apart than this share of their size are in the order of their
/// decimals. It allows for the rounding of `f32`.
const TRUSTED_GAP: f64 = 1e-6;

pub(crate) fn distance_ranks(values: &Values<'_>, target: Interval) -> Vec<u64> {
    let missing = values.missing_rows();
    let rows: Vec<usize> = missing.zeroes().collect();
    let mut ranks = vec![MISSING; values.len()];
    match &values.storage {
        Storage::Decimals(decimals) => {
            let number = |row: usize| (decimals[row].to_f64(), move || Some(decimals[row]));
            rank(rows, |row| decimals[row], number, target, &mut ranks);
        }
        Storage::Machine(cells) => with_cells!(cells, cells => {
            let number = |row| (cells.get(row).to_f64(), move || cells.get(row).to_decimal());
            rank(rows, |row| cells.get(row).key(0), number, target, &mut ranks);
        }),
    }
    ranks
}

/// Sorts the rows by value and walks outwards from the range. `number` gives a row's value
/// roughly, and a way to get it exactly unless it is infinite.
fn rank<K: Ord, Exact: Fn() -> Option<Decimal>>(
    mut rows: Vec<usize>,
    key: impl Fn(usize) -> K,
    number: impl Fn(usize) -> (f64, Exact),
    target: Interval,
    ranks: &mut [u64],
) {
    rows.sort_by_cached_key(|&row| key(row));
    let count_while = |is_before: &dyn Fn(Decimal) -> bool| {
        rows.partition_point(|&row| {
            let (rough, exact) = number(row);
            exact().map_or(rough < 0.0, is_before)
        })
    };
    let start = count_while(&|value| value < target.low());
    let end = count_while(&|value| value <= target.high());
    rows[start..end].iter().for_each(|&row| ranks[row] = 0);
    let same = |a: &usize, b: &usize| key(*a) == key(*b);
    let mut below = rows[..start].chunk_by(same).rev().peekable();
    let mut above = rows[end..].chunk_by(same).peekable();
    let (lower_end, upper_end) = (target.low().to_f64(), target.high().to_f64());
    for place in 1.. {
        let nearer = match (below.peek(), above.peek()) {
            (None, None) => break,
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (Some(low), Some(high)) => {
                let ((low, exact_low), (high, exact_high)) = (number(low[0]), number(high[0]));
                let gap = (lower_end - low) - (high - upper_end);
                if gap.abs() > TRUSTED_GAP * (low.abs() + high.abs() + f64::from(f32::MIN_POSITIVE))
                {
                    gap.total_cmp(&0.0)
                } else {
                    match (exact_low(), exact_high()) {
                        (Some(low), Some(high)) => target.compare_distances(low, high),
                        (low, high) => low.is_none().cmp(&high.is_none()),
                    }
                }
            }
        };
        let taken = [below.next_if(|_| nearer.is_le()), above.next_if(|_| nearer.is_ge())];
        taken.into_iter().flatten().flatten().for_each(|&row| ranks[row] = place);
    }
}
