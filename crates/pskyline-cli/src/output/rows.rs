//! Rows of the table: a list, and a few side by side.

use anyhow::Result;
use pskyline_app::{Explanation, Line, List, Listing, RowNames, list};
use unicode_width::UnicodeWidthStr;

use super::sheet::{Sheet, print_csv, terminal_width};
use super::{note, print, say};
use crate::args::{Format, Printing};

/// Prints `summary`, and then the list as a table or as CSV. Unless columns were asked for, a table
/// is sure to show only those in use and the `essential` ones, and the others as far as they fit.
pub(crate) fn print_list(
    case: Explanation<'_>,
    found: &List,
    printing: &Printing,
    summary: Option<String>,
    essential: &[usize],
) -> Result<()> {
    let shown = printing.columns(case.names.table.names())?;
    let is_table = printing.format() == Format::Table;
    let listing = Listing::new(case, found, shown, is_table)?;
    if !is_table {
        summary.into_iter().for_each(say);
        return Ok(print_csv(listing.lines(), printing.verbatim)?);
    }
    summary.into_iter().try_for_each(|text| print(text + ":\n"))?;
    let essential = if printing.show.is_empty() { essential } else { &listing.columns };
    let (table, hidden) = fitted(case, &listing, found.order(), essential);
    print(table)?;
    if !hidden.is_empty() {
        let names = list(hidden.iter().map(|name| format!("{name:?}")));
        note(format!("no room for {names}; --show picks columns"));
    }
    Ok(())
}

/// The lines of `listing` at these `positions`, as a table that has at least the columns in use and the
/// `essential` ones; and the names of those that there was no room for.
pub(crate) fn fitted(
    case: Explanation<'_>,
    listing: &Listing<'_>,
    positions: impl IntoIterator<Item = usize>,
    essential: &[usize],
) -> (String, Vec<String>) {
    let mut sheet = Sheet::new(listing.header());
    positions.into_iter().for_each(|position| sheet.push(listing.line(position)));
    let essential =
        [essential, &case.problem.columns_in_use(), case.names.column.as_slice()].concat();
    let is_optional =
        |at: &usize| case.problem.repeats().is_none() && !essential.contains(&listing.columns[*at]);
    let hidden =
        sheet.fit((0..listing.columns.len()).filter(is_optional).map(|at| at + listing.offset()));
    (sheet.to_table(), hidden)
}

/// Rows under their `headings`, with a mark on the best values.
pub(crate) fn side_by_side(headings: impl IntoIterator<Item = String>, lines: Vec<Line>) -> String {
    let mut sheet = Sheet::new([String::new()].into_iter().chain(headings));
    for Line { name, values, best, is_near_tie, .. } in lines {
        let cell = |(place, value): (usize, &String)| {
            let remark = match best.contains(&place) {
                true if values.len() == 2 => "  ◀ better",
                true => "  ◀",
                false if is_near_tie => "  ≈ tie",
                false => "",
            };
            format!("{}{remark}", if value.is_empty() { "(missing)" } else { value })
        };
        sheet.push([name].into_iter().chain(values.iter().enumerate().map(cell)));
    }
    sheet.to_plain_table()
}

/// How many rows of the table fit side by side on the terminal, from two to four.
pub(crate) fn rows_that_fit(names: RowNames<'_>) -> usize {
    /// Narrower cells still need room for a heading, and wider ones are wrapped.
    const CELL: [usize; 2] = [11, 20];
    /// The padding, and a mark.
    const MARGIN: usize = 5;
    let (table, Some(available)) = (names.table, terminal_width()) else { return 4 };
    let columns = (0..table.names().len()).filter(|&at| names.column != Some(at));
    let widest =
        columns.flat_map(|at| table.cells(at).take(200)).map(|cell| cell.trim().width()).max();
    let labels = table.names().iter().map(|name| name.width() + 2).max().unwrap_or(0).min(CELL[1]);
    let each = widest.unwrap_or(0).clamp(CELL[0], CELL[1]) + MARGIN;
    (usize::from(available).saturating_sub(labels) / each).clamp(2, 4)
}
