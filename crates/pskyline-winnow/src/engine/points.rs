//! Rows as distinct points of ranks, sorted so that no point dominates an earlier one.

use pskyline_algebra::Attribute;
use rayon::prelude::*;

use super::cells::ZOrder;
use super::part::Part;
use super::ranks::Ranker;
use super::sweep;
use crate::sort::{Entry, classes, par_sort_by_keys};

/// With fewer ranks than this in all, threads cost more than they save.
const PARALLEL_FROM: usize = 1 << 13;

pub(super) struct Points {
    width: usize,
    /// Point after point. A smaller rank is better.
    ranks: Vec<u32>,
    /// The position of each row, with a class for each point.
    order: Vec<Entry>,
}

impl Points {
    /// Points are in lexicographic order if they are narrow enough to sweep, and otherwise in
    /// Z-order.
    pub(super) fn new(dimensions: &[Vec<Attribute>], part: Part<'_>) -> Self {
        let (ranker, width) = (Ranker::new(part), dimensions.len());
        let is_large = part.rows.len() * width >= PARALLEL_FROM;
        let rank_all = |dimensions: &[Vec<Attribute>]| -> Vec<Vec<u32>> {
            let rank = |attributes: &Vec<Attribute>| ranker.ranks(attributes);
            if is_large {
                dimensions.par_iter().map(rank).collect()
            } else {
                dimensions.iter().map(rank).collect()
            }
        };
        if width > sweep::WIDEST_SORTED {
            return Self::in_z_order(rank_all(dimensions));
        }
        let (sort, rank_others) =
            (|| ranker.sort(&dimensions.concat()), || rank_all(&dimensions[1..]));
        let (order, others) =
            if is_large { rayon::join(sort, rank_others) } else { (sort(), rank_others()) };
        // In this order a point's own place serves as its first rank.
        Self::gather(width, order, |entry, point| {
            point[0] = entry.rank();
            point[1..]
                .iter_mut()
                .zip(&others)
                .for_each(|(rank, all)| *rank = all[entry.item() as usize]);
        })
    }

    fn in_z_order(by_dimension: Vec<Vec<u32>>) -> Self {
        const BATCH: usize = 1024;
        let (width, count) = (by_dimension.len(), by_dimension[0].len());
        let (mut by_row, mut keys, z_order) =
            (vec![0; count * width], vec![0; count], ZOrder::new(width, count));
        let batches =
            by_row.par_chunks_mut(BATCH * width).zip(keys.par_chunks_mut(BATCH)).with_min_len(4);
        batches.enumerate().for_each(|(batch, (points, keys))| {
            for (dimension, all) in by_dimension.iter().enumerate() {
                points
                    .chunks_exact_mut(width)
                    .zip(&all[batch * BATCH..])
                    .for_each(|(point, &rank)| point[dimension] = rank);
            }
            keys.iter_mut()
                .zip(points.chunks_exact(width))
                .for_each(|(key, point)| *key = z_order.key(point));
        });
        drop(by_dimension);
        let point = |position: u32| &by_row[position as usize * width..][..width];
        let order =
            par_sort_by_keys(&keys, width, |dimension, position| point(position)[dimension].into());
        Self::gather(width, order, |entry, own| own.copy_from_slice(point(entry.item())))
    }

    /// Has `fill` write the ranks of one row of each class.
    fn gather(width: usize, order: Vec<Entry>, fill: impl Fn(Entry, &mut [u32]) + Sync) -> Self {
        let mut firsts = Vec::with_capacity(order.len());
        firsts.extend(classes(&order).map(|class| class[0]));
        let mut ranks = vec![0; firsts.len() * width];
        let points = ranks.par_chunks_mut(width).zip(firsts).with_min_len(PARALLEL_FROM);
        points.for_each(|(point, entry)| fill(entry, point));
        Self { width, ranks, order }
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn len(&self) -> usize {
        self.ranks.len() / self.width
    }

    /// Every rank is below this.
    pub(super) fn rank_limit(&self) -> usize {
        self.order.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, point: usize) -> &[u32] {
        &self.ranks[point * self.width..][..self.width]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.ranks.chunks_exact(self.width)
    }

    /// For each point, the positions of the rows that it stands for.
    pub(super) fn members(&self) -> impl Iterator<Item = impl Iterator<Item = usize>> {
        classes(&self.order).map(|class| class.iter().map(|entry| entry.item() as usize))
    }
}

/// For distinct points, dominance.
#[inline(always)]
pub(super) fn nowhere_worse(first: &[u32], second: &[u32]) -> bool {
    first.iter().zip(second).fold(true, |so_far, (a, b)| so_far & (a <= b))
}
