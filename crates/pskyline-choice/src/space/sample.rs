//! The rows that stand for a whole table.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::math::stir;

const BATCH: usize = 1 << 14;

/// In ascending order, the first of each set of equal rows of `columns`, or an even sample of
/// those if they are more than `size`. A row with no value at all is left out.
///
/// Rows are picked by a hash of their values. So the sample of a table is the sample among the
/// samples of its parts, wherever they end.
pub(super) fn of(columns: &[Vec<f64>], size: usize) -> Vec<usize> {
    let mut hashes = vec![0_u64; columns[0].len()];
    hashes.par_chunks_mut(BATCH).enumerate().for_each(|(batch, hashes)| {
        for column in columns {
            for (hash, &value) in hashes.iter_mut().zip(&column[batch * BATCH..]) {
                *hash = mixed(*hash, value);
            }
        }
    });
    let blank = columns.iter().fold(0, |hash, _| mixed(hash, f64::NAN));
    let (mut least, mut bound) = (BTreeMap::new(), u64::MAX);
    for (row, hash) in hashes.into_iter().enumerate().filter(|&(_, hash)| hash != blank) {
        if hash <= bound {
            least.entry(hash).or_insert(row);
            if least.len() > size {
                bound = least.pop_last().map_or(bound, |(hash, _)| hash);
            }
        }
    }
    let mut rows: Vec<usize> = least.into_values().collect();
    rows.sort_unstable();
    rows
}

#[inline(always)]
pub(super) fn mixed(hash: u64, value: f64) -> u64 {
    stir(hash.wrapping_add(1) ^ if value.is_nan() { u64::MAX } else { value.to_bits() })
}
