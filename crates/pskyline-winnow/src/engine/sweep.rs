//! One pass over sorted points, with a summary of each level so far.
//!
//! If a level dominates a point then so does every level above it, so a binary search finds the
//! point's own. Up to three dimensions this takes O(n log² n) whatever the data.

use std::collections::BTreeMap;

use super::points::{Points, nowhere_worse};

/// Up to this width the points are sorted by their first rank, which then needs no test.
pub(super) const WIDEST_SORTED: usize = 3;
/// Past this many points in a level, the sieve is faster than scanning it.
const LONGEST_LIST: usize = 64;

/// Each point's level, where any above `limit` means "deeper". Gives up if there are more than
/// three dimensions and some level is long.
pub(super) fn levels(points: &Points, limit: u32) -> Option<Vec<u32>> {
    match points.width() {
        1 => Some((1..=points.len() as u32).collect()),
        2 => sweep::<Lowest>(points, limit),
        3 => sweep::<Staircase>(points, limit),
        _ => sweep::<List>(points, limit),
    }
}

fn sweep<F: Front>(points: &Points, limit: u32) -> Option<Vec<u32>> {
    let mut fronts: Vec<F> = Vec::new();
    let mut levels = Vec::with_capacity(points.len());
    for point in points.iter() {
        let above = fronts.partition_point(|front| front.dominates(point));
        if above < limit as usize {
            if above == fronts.len() {
                fronts.push(F::default());
            }
            fronts[above].insert(point)?;
        }
        levels.push(above as u32 + 1);
    }
    Some(levels)
}

/// What one level remembers of its points.
trait Front: Default {
    fn dominates(&self, point: &[u32]) -> bool;
    /// Adds a point that the front does not dominate, unless the front is full.
    fn insert(&mut self, point: &[u32]) -> Option<()>;
}

/// Two dimensions: the best second rank.
#[derive(Default)]
struct Lowest(u32);

impl Front for Lowest {
    fn dominates(&self, point: &[u32]) -> bool {
        self.0 <= point[1]
    }

    fn insert(&mut self, point: &[u32]) -> Option<()> {
        self.0 = point[1];
        Some(())
    }
}

/// Three dimensions: the Pareto front of the second and third ranks.
#[derive(Default)]
struct Staircase(BTreeMap<u32, u32>);

impl Front for Staircase {
    fn dominates(&self, point: &[u32]) -> bool {
        self.0.range(..=point[1]).next_back().is_some_and(|(_, &third)| third <= point[2])
    }

    fn insert(&mut self, point: &[u32]) -> Option<()> {
        while let Some((&second, &third)) = self.0.range(point[1]..).next()
            && third >= point[2]
        {
            self.0.remove(&second);
        }
        self.0.insert(point[1], point[2]);
        Some(())
    }
}

/// More dimensions: the points themselves.
#[derive(Default)]
struct List(Vec<u32>);

impl Front for List {
    fn dominates(&self, point: &[u32]) -> bool {
        self.0.chunks_exact(point.len()).any(|member| nowhere_worse(member, point))
    }

    fn insert(&mut self, point: &[u32]) -> Option<()> {
        (self.0.len() < LONGEST_LIST * point.len()).then(|| self.0.extend_from_slice(point))
    }
}
