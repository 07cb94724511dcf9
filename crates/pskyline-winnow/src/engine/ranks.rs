//! Sorts rows by a list of attributes.
//!
//! Where attributes have few values, ties run deep into the list. So the leading ones are packed
//! into a single key, and one radix sort does the work of many nested ones.

use std::sync::OnceLock;

use pskyline_algebra::Attribute;

use super::part::Part;
use crate::sort::{Entry, counts_to_starts, sort_by_keys};

/// A column is packed if its keys differ in this many bits at most.
const NARROW: u32 = 16;
/// With fewer rows than this, nested sorts are cheap enough.
const PACKED_FROM: usize = 96;

pub(super) struct Ranker<'a> {
    part: Part<'a>,
    codes: Vec<OnceLock<Option<Codes>>>,
}

/// Small integers in the order of a column's keys.
struct Codes {
    values: Vec<u16>,
    bits: u32,
}

impl<'a> Ranker<'a> {
    pub(super) fn new(part: Part<'a>) -> Self {
        Self { part, codes: part.columns.iter().map(|_| OnceLock::new()).collect() }
    }

    /// The positions of the rows, in lexicographic order of `attributes`.
    pub(super) fn sort(&self, attributes: &[Attribute]) -> Vec<Entry> {
        let Part { columns, rows } = self.part;
        let (mut leading, mut rest) = self.pack(attributes);
        if leading.is_empty() {
            leading.resize(rows.len(), 0);
            columns[attributes[0].index()].load(rows, &mut leading);
            rest = &attributes[1..];
        }
        sort_by_keys(
            0..rows.len() as u32,
            1 + rest.len(),
            #[inline(always)]
            |level, position| match level.checked_sub(1) {
                Some(next) => columns[rest[next].index()].key(rows.get(position as usize) as usize),
                None => leading[position as usize],
            },
        )
    }

    /// For each row, the number of rows that come before it by `attributes`.
    pub(super) fn ranks(&self, attributes: &[Attribute]) -> Vec<u32> {
        let mut ranks = vec![0; self.part.rows.len()];
        self.sort(attributes)
            .into_iter()
            .for_each(|entry| ranks[entry.item() as usize] = entry.rank());
        ranks
    }

    /// One key for as many of the leading attributes as fit, and the other attributes.
    fn pack<'b>(&self, mut attributes: &'b [Attribute]) -> (Vec<u64>, &'b [Attribute]) {
        let (mut packed, mut used) = (Vec::new(), 0);
        if attributes.len() < 2 || self.part.rows.len() < PACKED_FROM {
            return (packed, attributes);
        }
        while let [next, rest @ ..] = attributes
            && let Some(codes) = self.codes[next.index()].get_or_init(|| self.encode(*next))
            && used + codes.bits <= u64::BITS
        {
            packed.resize(codes.values.len(), 0);
            packed
                .iter_mut()
                .zip(&codes.values)
                .for_each(|(key, &code)| *key = *key << codes.bits | u64::from(code));
            (attributes, used) = (rest, used + codes.bits);
        }
        (packed, attributes)
    }

    fn encode(&self, attribute: Attribute) -> Option<Codes> {
        let (column, rows) = (&self.part.columns[attribute.index()], self.part.rows);
        let mut keys = vec![0; PACKED_FROM];
        // A few rows are enough to tell most wide columns.
        column.load(rows.chunk(0, PACKED_FROM), &mut keys);
        narrow_range(&keys)?;
        keys.resize(rows.len(), 0);
        column.load(rows, &mut keys);
        let (least, shift, span) = narrow_range(&keys)?;
        let mut values: Vec<u16> = keys.iter().map(|key| ((key - least) >> shift) as u16).collect();

        // Floats leave gaps between their keys. Close them, unless that costs more than it saves.
        let mut most = span as u16;
        if span < 16 * values.len() {
            let mut dense = vec![0_u16; span + 1];
            values.iter().for_each(|&value| dense[usize::from(value)] = 1);
            most = counts_to_starts(&mut dense[..span]);
            dense[span] = most;
            values.iter_mut().for_each(|value| *value = dense[usize::from(*value)]);
        }
        Some(Codes { values, bits: u16::BITS - most.leading_zeros() })
    }
}

/// The least key, the low bits that all keys share, and the range above those, if it is narrow.
fn narrow_range(keys: &[u64]) -> Option<(u64, u32, usize)> {
    let (least, most, varying) =
        keys.iter().fold((keys[0], keys[0], 0), |(least, most, varying), &key| {
            (least.min(key), most.max(key), varying | (key ^ keys[0]))
        });
    let shift = varying.trailing_zeros() % u64::BITS;
    let span = (most - least) >> shift;
    (span >> NARROW == 0).then_some((least, shift, span as usize))
}
