//! The dominance test for a tile of rows at once.

use fearless_simd::Simd;
use pskyline_algebra::{Attribute, AttributeSet, Expression};
use pskyline_graph::PGraph;

use super::part::Part;
use crate::kernel::{TILE, Tile};

/// The attributes in order of importance, each with its immediate parents.
pub(super) struct Screen(Vec<(Attribute, AttributeSet)>);

impl Screen {
    pub(super) fn new(expression: &Expression, graph: &PGraph) -> Self {
        Self(
            expression
                .leaves()
                .into_iter()
                .map(|each| (each, graph.immediate_parents(each)))
                .collect(),
        )
    }

    /// The keys of one row, as the screen takes them.
    pub(super) fn keys(&self, part: Part<'_>, position: usize) -> Vec<u64> {
        let row = part.rows.get(position) as usize;
        self.0.iter().map(|(attribute, _)| part.columns[attribute.index()].key(row)).collect()
    }

    /// For each tile of `part`, the mask of the rows that no `strong` row dominates. With
    /// `each_alone` there is such a mask for each strong row.
    #[inline(always)]
    pub(super) fn spared<S: Simd>(
        &self,
        simd: S,
        part: Part<'_>,
        strong: &[Vec<u64>],
        each_alone: bool,
    ) -> Vec<u64> {
        let mut tiles = vec![Tile::EMPTY; self.0.len()];
        // For each attribute, the rows that lose to the strong row in it or in one above it.
        let mut settled_at = [0; Attribute::LIMIT];
        let mut masks = Vec::new();
        for index in 0..part.rows.len().div_ceil(TILE) {
            let rows = part.rows.chunk(index, TILE);
            let mut alive = u64::MAX >> (TILE - rows.len());
            // A column is read only once some comparison needs it.
            let mut loaded = AttributeSet::EMPTY;
            for keys in strong {
                let (mut suspects, mut worse_somewhere) = (alive, 0);
                for ((&(attribute, parents), tile), &key) in self.0.iter().zip(&mut tiles).zip(keys)
                {
                    let mut settled = 0;
                    for parent in parents {
                        settled |= settled_at[parent.index()];
                    }
                    if suspects & !settled != 0 {
                        if !loaded.contains(attribute) {
                            part.columns[attribute.index()].load(rows, &mut tile.0);
                            loaded |= attribute;
                        }
                        let (better, worse) = tile.compare(simd, key);
                        suspects &= !better | settled;
                        settled |= worse;
                        worse_somewhere |= worse;
                    }
                    settled_at[attribute.index()] = settled;
                }
                let spared = alive & !(suspects & worse_somewhere);
                if each_alone {
                    masks.push(spared);
                } else {
                    alive = spared;
                }
                if alive == 0 {
                    break;
                }
            }
            if !each_alone {
                masks.push(alive);
            }
        }
        masks
    }
}
