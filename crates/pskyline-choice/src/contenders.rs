//! The rows that may be someone's best, and lists of them.

use std::sync::Arc;

use pskyline_winnow::FixedBitSet;

use crate::marks::Marks;
use crate::space::Space;

/// The rows that may be best: the candidates, and then the marked rows that are none, since a
/// person may like a row for more than its values. Lists hold *positions* in this.
#[derive(Clone)]
pub(crate) struct Contenders {
    pub(crate) space: Arc<Space>,
    pub(crate) outsiders: Vec<usize>,
}

/// Positions in the [`Contenders`], in ascending order.
#[derive(Clone)]
pub(crate) struct List {
    pub(crate) positions: Vec<u32>,
    /// The same, if they are many.
    set: Option<FixedBitSet>,
}

impl Contenders {
    pub(crate) fn new(space: &Arc<Space>, marks: &Marks) -> Self {
        let mut outsiders = marks.rows();
        outsiders.retain(|row| {
            space.candidates.binary_search(row).is_err() && !space.withdrawn.contains(row)
        });
        Self { space: Arc::clone(space), outsiders }
    }

    pub(crate) fn len(&self) -> usize {
        self.space.candidates.len() + self.outsiders.len()
    }

    pub(crate) fn row(&self, position: u32) -> usize {
        let (candidates, position) = (&self.space.candidates, position as usize);
        candidates
            .get(position)
            .copied()
            .unwrap_or_else(|| self.outsiders[position - candidates.len()])
    }

    pub(crate) fn position(&self, row: usize) -> Option<u32> {
        let candidates = &self.space.candidates;
        let outside =
            || Some(candidates.len() + self.outsiders.iter().position(|&own| own == row)?);
        candidates.binary_search(&row).ok().or_else(outside).map(|position| position as u32)
    }

    /// Rows that are no contenders get positions past it, which nobody's list holds.
    pub(crate) fn list_of(&self, rows: &[usize]) -> List {
        let position = |(past, &row)| self.position(row).unwrap_or(past);
        List::new((self.len() as u32..).zip(rows).map(position).collect())
    }
}

impl List {
    pub(crate) fn new(mut positions: Vec<u32>) -> Self {
        positions.sort_unstable();
        positions.dedup();
        let set = (positions.len() > 8).then(|| positions.iter().map(|&at| at as usize).collect());
        Self { positions, set }
    }

    pub(crate) fn is_long(&self) -> bool {
        self.set.is_some()
    }

    pub(crate) fn contains(&self, position: u32) -> bool {
        self.set
            .as_ref()
            .map_or_else(|| self.positions.contains(&position), |set| set[position as usize])
    }

    pub(crate) fn common(&self, other: &Self) -> usize {
        match (&self.set, &other.set) {
            (Some(own), Some(other)) => own.intersection_count(other),
            (Some(_), None) => other.common(self),
            _ => self.positions.iter().filter(|&&position| other.contains(position)).count(),
        }
    }

    pub(crate) fn f_measure(&self, other: &Self) -> f32 {
        (2 * self.common(other)) as f32 / (self.positions.len() + other.positions.len()) as f32
    }
}
