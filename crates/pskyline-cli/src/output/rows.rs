//! Rows of the table: a list, and two side by side.

use anyhow::Result;
use pskyline::Duel;
use pskyline::algebra::AttributeSet;
use pskyline_app::{Explanation, Line, List, Listing, list};

use super::sheet::{Sheet, print_csv};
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
    let mut sheet = Sheet::new(listing.header());
    found.order().into_iter().for_each(|position| sheet.push(listing.line(position)));
    let essential =
        [essential, &case.problem.columns_in_use(), case.names.column.as_slice()].concat();
    let is_optional = |at: &usize| {
        printing.show.is_empty()
            && case.problem.repeats().is_none()
            && !essential.contains(&listing.columns[*at])
    };
    let hidden =
        sheet.fit((0..listing.columns.len()).filter(is_optional).map(|at| at + listing.offset()));
    print(sheet.to_table())?;
    if !hidden.is_empty() {
        let names = list(hidden.iter().map(|name| format!("{name:?}")));
        note(format!("no room for {names}; --show picks columns"));
    }
    Ok(())
}

/// Two rows, attribute by attribute, with a mark on the better value.
pub(crate) fn side_by_side(
    case: Explanation<'_>,
    duel: &Duel,
    [own, other]: [String; 2],
    open: AttributeSet,
) -> Result<String> {
    let mut sheet = Sheet::new([String::new(), own, other]);
    for Line { name, values, better, is_near_tie } in case.lines(duel, open)? {
        let [own, other] = [0, 1].map(|side| {
            let remark = match better == Some(side) {
                true => "  ◀ better",
                false if is_near_tie => "  ≈ tie",
                false => "",
            };
            format!("{}{remark}", if values[side].is_empty() { "(missing)" } else { &values[side] })
        });
        sheet.push([name, own, other]);
    }
    Ok(sheet.to_plain_table())
}
