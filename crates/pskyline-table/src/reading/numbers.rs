//! The numbers in each row, before it is known how their columns are spelled.

use pskyline_winnow::Values;

use super::evidence::Number;
use crate::cell::readings_of;
use crate::store::Store;

/// Summaries are checked in so many columns.
const CHECKED: usize = 64;
/// A column is given up once it has had so many more words than numbers.
const MOST_WORDS: isize = 32;

pub(super) struct Numbers<'a> {
    store: &'a Store,
    columns: Vec<Column<'a>>,
    row: Vec<Number>,
}

enum Column<'a> {
    Typed(Values<'a>),
    Text { surplus_of_words: isize },
}

impl<'a> Numbers<'a> {
    pub(super) fn of(store: &'a Store, width: usize) -> Self {
        let column =
            |at| store.numbers(at).map_or(Column::Text { surplus_of_words: 0 }, Column::Typed);
        let columns: Vec<_> = (0..width.min(CHECKED)).map(column).collect();
        Self { store, row: vec![[None; 2]; columns.len()], columns }
    }

    pub(super) fn row(&mut self, row: usize) -> &[Number] {
        for (at, (column, number)) in self.columns.iter_mut().zip(&mut self.row).enumerate() {
            *number = match column {
                Column::Typed(values) => [values.float(row); 2],
                Column::Text { surplus_of_words: MOST_WORDS.. } => [None; 2],
                Column::Text { surplus_of_words } => {
                    let cell = self.store.lone_text(row, at);
                    let number = readings_of(&cell);
                    if !crate::is_missing(&cell) {
                        *surplus_of_words += if number == [None; 2] { 1 } else { -1 };
                    }
                    number
                }
            }
            .map(|value| value.filter(|value| value.is_finite()));
        }
        &self.row
    }
}
