use pskyline_winnow::{Column, Dataset};
use rand::prelude::*;

pub(crate) use rand::rngs::Xoshiro256PlusPlus as Random;

/// Independent columns of few values, so with ties, and a few duplicate rows.
pub(crate) fn random_table(
    random: &mut Random,
    rows: usize,
    width: usize,
    values: u8,
) -> Dataset<'static> {
    let column = |_| {
        let mut cells: Vec<u8> = (0..rows).map(|_| random.random_range(0..values)).collect();
        cells.extend_from_within(..rows / 8);
        Column::low(cells)
    };
    Dataset::new((0..width).map(column).collect()).unwrap()
}
