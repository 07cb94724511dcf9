//! The cells that vote on what a column holds. They depend on the set of its cells alone, not on
//! their order or on how often each occurs.

use super::word::{Present, is_no_number, number_in_words};

const VOTERS: usize = 25;

/// The different cells with the least hashes, each where it first stands. So the voters among the
/// voters of a column's parts are those of the whole.
pub(crate) fn voters<'a>(cells: impl Iterator<Item = Present<'a>>) -> Vec<Present<'a>> {
    let mut chosen: Vec<(u64, Present<'a>)> = Vec::new();
    for (row, cell) in cells {
        let hash = hash_of(cell.text);
        if chosen.get(VOTERS - 1).is_some_and(|last| last.0 < hash) {
            continue;
        }
        if let Err(place) =
            chosen.binary_search_by_key(&(hash, cell.text), |own| (own.0, own.1.1.text))
            && !is_no_number(cell.text)
            && number_in_words(cell.text).is_none()
        {
            chosen.insert(place, (hash, (row, cell)));
            chosen.truncate(VOTERS);
        }
    }
    let mut voters: Vec<_> = chosen.into_iter().map(|(_, voter)| voter).collect();
    voters.sort_by_key(|&(row, _)| row);
    voters
}

/// The same on every machine, which the standard library's need not be.
fn hash_of(text: &str) -> u64 {
    text.as_bytes().chunks(8).fold(text.len() as u64, |hash, chunk| {
        let word = chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    })
}
