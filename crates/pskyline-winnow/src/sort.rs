//! Sorts items by a list of keys and finds the classes of equal ones.

use rayon::prelude::*;

/// Below this length a comparison sort beats clearing the radix counters.
const RADIX_FROM: usize = 512;
const RADIX_BITS: u32 = 11;
const ITEMS_PER_TASK: usize = 4096;

/// An item in its sorted place. While sorting, the upper half holds a prefix of its key.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry(u64);

impl Entry {
    #[inline(always)]
    fn new(upper: u32, item: u32) -> Self {
        Self(u64::from(upper) << 32 | u64::from(item))
    }

    #[inline(always)]
    pub(crate) fn item(self) -> u32 {
        self.0 as u32
    }

    /// The number of items with smaller keys.
    #[inline(always)]
    pub(crate) fn rank(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

/// Sorts `items` by `key(0, item)`, ties by `key(1, item)`, and so on for `depth` keys. A later
/// key is read only for items that tie on all earlier ones.
pub(crate) fn sort_by_keys(
    items: impl Iterator<Item = u32>,
    depth: usize,
    key: impl Fn(usize, u32) -> u64,
) -> Vec<Entry> {
    let mut entries: Vec<_> = items.map(|item| Entry::new(0, item)).collect();
    let mut sorter = Sorter { depth, key, scratch: vec![Entry::default(); entries.len()] };
    sorter.refine(&mut entries, 0, 0);
    entries
}

/// Sorts the positions of `leading` by it, and ties by `depth` more keys. Each value of its top
/// bits is a task of its own, so those should be spread evenly.
pub(crate) fn par_sort_by_keys(
    leading: &[u64],
    depth: usize,
    key: impl Fn(usize, u32) -> u64 + Sync,
) -> Vec<Entry> {
    let bits = (leading.len() / ITEMS_PER_TASK).max(1).ilog2().min(8);
    let task = |key: u64| key.unbounded_shr(64 - bits) as usize;
    let mut ends = vec![0_u32; 1 << bits];
    leading.iter().for_each(|&key| ends[task(key)] += 1);
    counts_to_starts(&mut ends);
    let mut entries = vec![Entry::default(); leading.len()];
    for (item, &key) in (0..).zip(leading) {
        entries[ends[task(key)] as usize] = Entry::new(0, item);
        ends[task(key)] += 1;
    }

    let (mut rest, mut start) = (&mut entries[..], 0);
    let take = |end: u32| {
        let own = rest.split_off_mut(..(end - start) as usize).expect("the counts add up");
        (std::mem::replace(&mut start, end), own)
    };
    let key = |level: usize, item: u32| {
        level.checked_sub(1).map_or_else(|| leading[item as usize], |later| key(later, item))
    };
    ends.into_iter().map(take).collect::<Vec<_>>().into_par_iter().for_each(|(start, own)| {
        Sorter { depth: 1 + depth, key, scratch: vec![Entry::default(); own.len()] }
            .refine(own, 0, start);
    });
    entries
}

/// The runs of items with equal keys.
pub(crate) fn classes(entries: &[Entry]) -> impl Iterator<Item = &[Entry]> {
    entries.chunk_by(|a, b| a.rank() == b.rank())
}

struct Sorter<F> {
    depth: usize,
    key: F,
    scratch: Vec<Entry>,
}

impl<F: Fn(usize, u32) -> u64> Sorter<F> {
    /// Orders `entries`, which tie on the keys before `level` and start at position `rank`.
    fn refine(&mut self, entries: &mut [Entry], level: usize, mut rank: u32) {
        if entries.len() < 2 || level == self.depth {
            return entries.iter_mut().for_each(|entry| *entry = Entry::new(rank, entry.item()));
        }
        let keys = &mut self.scratch[..entries.len()];
        let first = (self.key)(level, entries[0].item());
        let (mut least, mut most, mut varying) = (first, first, 0);
        for (slot, entry) in keys.iter_mut().zip(&*entries) {
            let key = (self.key)(level, entry.item());
            (least, most, varying) = (least.min(key), most.max(key), varying | (key ^ first));
            slot.0 = key;
        }
        if varying == 0 {
            return self.refine(entries, level + 1, rank);
        }

        // Sort on the leading 32 bits that vary. If more vary, ties are sorted again on the rest.
        let width = u64::BITS - (most - least).leading_zeros();
        let shift = varying.trailing_zeros().max(width.saturating_sub(32));
        let next_level = level + usize::from(shift == varying.trailing_zeros());
        for (entry, key) in entries.iter_mut().zip(&*keys) {
            *entry = Entry::new(((key.0 - least) >> shift) as u32, entry.item());
        }
        if entries.len() < RADIX_FROM {
            entries.sort_unstable_by_key(|entry| entry.rank());
        } else {
            radix_sort(entries, keys, width - shift);
        }
        for run in entries.chunk_by_mut(|a, b| a.rank() == b.rank()) {
            match run {
                [alone] => *alone = Entry::new(rank, alone.item()),
                _ => self.refine(run, next_level, rank),
            }
            rank += run.len() as u32;
        }
    }
}

/// Replaces each count by the sum of those before it, as a counting sort needs, and returns the
/// sum of all. It is hidden because only `pskyline-constraints` shares it.
#[doc(hidden)]
#[inline]
pub fn counts_to_starts<T: Copy + Default + std::ops::Add<Output = T>>(counts: &mut [T]) -> T {
    counts.iter_mut().fold(T::default(), |total, count| total + std::mem::replace(count, total))
}

/// Sorts by the lowest `width` bits of the upper half.
fn radix_sort(entries: &mut [Entry], scratch: &mut [Entry], width: u32) {
    let passes = width.div_ceil(RADIX_BITS);
    let bits = width.div_ceil(passes);
    let (mut from, mut to) = (entries, scratch);
    for pass in 0..passes {
        let digit = |entry: &Entry| (entry.rank() >> (pass * bits)) as usize & ((1 << bits) - 1);
        let mut starts = [0_u32; 1 << RADIX_BITS];
        from.iter().for_each(|entry| starts[digit(entry)] += 1);
        counts_to_starts(&mut starts[..1 << bits]);
        for entry in &*from {
            let start = &mut starts[digit(entry)];
            to[*start as usize] = *entry;
            *start += 1;
        }
        std::mem::swap(&mut from, &mut to);
    }
    if passes % 2 == 1 {
        to.copy_from_slice(from);
    }
}
