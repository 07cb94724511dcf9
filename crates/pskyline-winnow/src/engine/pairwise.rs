//! A handful of rows: compare every pair, and allocate nothing.

use super::{Engine, Placed};
use crate::kernel::ones;
use crate::rows::Rows;

pub(super) const MOST_ROWS: usize = 16;

pub(super) fn place(engine: &Engine<'_>, rows: Rows<'_>, levels: u32, placed: &mut Vec<Placed>) {
    let mut dominators = [0_u64; MOST_ROWS];
    for a in 0..rows.len() {
        for b in 0..a {
            let (first, second) = (rows.get(a) as usize, rows.get(b) as usize);
            let comparison = engine.dataset.compare_on(engine.graph.nodes(), first, second);
            dominators[b] |= u64::from(engine.graph.dominates(comparison)) << a;
            dominators[a] |= u64::from(engine.graph.dominates(comparison.reversed())) << b;
        }
    }
    let mut remaining = (1 << rows.len()) - 1;
    for level in 1..=levels {
        let rivals = remaining;
        for position in ones(rivals).filter(|&position| dominators[position] & rivals == 0) {
            placed.push(Placed { row: rows.get(position), level });
            remaining &= !(1 << position);
        }
    }
}
