//! Rows that were kept as data, though they may be summaries, and are among the best.

use std::ops::Range;

use pskyline_table::{Kind, Table};
use pskyline_winnow::Values;

use crate::{Error, Problem};

/// Of fewer values, one is too often the sum of the others by chance.
const FEWEST_ADDENDS: usize = 3;
/// The same for a small or round sum, such as the 60 of 10, 20 and 30.
const FEWEST_ROUND_ADDENDS: usize = 6;
/// A mean or a footnote may stand below a total.
const CLOSING_ROWS: usize = 3;

impl Problem<'_> {
    /// With a note on such rows. While a direction is open, any row may be among the best.
    pub(crate) fn with_doubt(mut self) -> Result<Self, Error> {
        let table = self.source.audited();
        let labelled = table.into_iter().flat_map(Table::doubtful_rows).map(|(row, label)| {
            (row, format!("is labelled {label:?}, so it may be a summary or hold weights"))
        });
        let mut doubtful: Vec<_> = labelled.chain(self.unlabelled_total()).collect();
        doubtful.retain(|&(row, _)| self.in_scope(row));
        doubtful.dedup_by_key(|&mut (row, _)| row);
        if !doubtful.is_empty() && self.open().is_empty() {
            let best = self.best()?;
            doubtful.retain(|(row, _)| best.rows().binary_search(row).is_ok());
        }
        if let Some((row, why)) = doubtful.first() {
            let others = match doubtful.len() - 1 {
                0 => String::new(),
                count => format!(" (with {count} more like it)"),
            };
            let place = match self.source.as_table() {
                Some(table) => format!("row {}", table.file_row(*row) + 1),
                None => format!("the row at position {row}"),
            };
            let kept = format!("it was kept{others}, and a limit can leave it out");
            self.notes.push(format!("{place} {why}; that is not certain, so {kept}").into());
        }
        Ok(self)
    }

    /// The first row or one of the last, if in some attribute it is the sum of all below or above
    /// it. No list of labels holds every name for that, and many a total has none.
    fn unlabelled_total(&self) -> Option<(usize, String)> {
        let is_whole = self.noise.is_none() && self.rows_in_all.is_none();
        let end = Some(self.dataset.row_count()).filter(|&count| is_whole && count > 0)?;
        let closing =
            (end.saturating_sub(CLOSING_ROWS)..end).rev().map(|row| (row, 0..row, "above"));
        let suspects = closing.chain([(0, 1..end, "below")]);
        self.attributes.iter().filter(|each| each.kind == Kind::Number).find_map(|each| {
            let name = each.criterion.term().as_column()?;
            let (row, _, side) = suspects
                .clone()
                .find(|(row, others, _)| is_sum_of(&each.values, *row, others.clone()))?;
            Some((
                row,
                format!("has the sum of all rows {side} it in {name:?}, so it may be their total"),
            ))
        })
    }
}

/// It gives up once the others add up to more, which in most columns is after a few rows.
fn is_sum_of(values: &Values<'_>, row: usize, others: Range<usize>) -> bool {
    let Some(stated) = values.float(row) else { return false };
    let slack = stated * 1e-9;
    let mut left = stated;
    let mut addends = 0;
    for value in others.filter_map(|at| values.float(at)) {
        left -= value;
        addends += usize::from(value > 0.0);
        if value < 0.0 || left < -slack {
            return false;
        }
    }
    let digits = stated.to_string().replace('.', "");
    let is_round = digits.trim_matches('0').parse().is_ok_and(|digits: u8| digits < 30);
    left <= slack && addends >= if is_round { FEWEST_ROUND_ADDENDS } else { FEWEST_ADDENDS }
}
