//! Finds the table among the records: its header, and where the file says that it ends.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::cell::looks_like_a_value;
use crate::error::quote;
use crate::format::{Shape, Source};
use crate::grid::{Grid, Record};
use crate::note::Note;
use crate::reading::Label;
use crate::{ReadOptions, Remedy, TableError};

/// How many records are looked at to find the header.
const EXAMINED: usize = 100;

pub(crate) struct Layout {
    pub(crate) names: Vec<String>,
    /// The records that are rows.
    pub(crate) rows: Range<usize>,
}

pub(crate) fn find(source: &mut Source, options: &ReadOptions) -> Result<Layout, TableError> {
    let Source { grid, shape, notes, totals, .. } = source;
    let (mut names, start, most_columns) = match shape {
        Shape::Named(names) => (std::mem::take(names), 0, 0),
        _ if grid.len() == 0 => {
            return Err(TableError::malformed("the table is empty: it has no header"));
        }
        _ if options.no_header => {
            (vec![String::new(); grid.record(0).extent()], 0, grid.record(0).length)
        }
        _ => {
            let header = if options.header_row.is_some() { 0 } else { header_record(grid) };
            notes.extend(header_note(grid, header));
            let record = grid.record(header);
            let names = (0..record.extent()).map(|at| record.cell(at).text.to_owned());
            (names.collect(), header + 1, record.length)
        }
    };

    let mut rows =
        start..grid.len().min(start.saturating_add(options.last_row.unwrap_or(usize::MAX)));
    // A line that has too few cells to be a row needs no other evidence than its label.
    let is_short_total = |&last: &usize| {
        let record = grid.record(last);
        let (column, text) = label(record);
        matches!(shape, Shape::Delimited)
            && record.length < names.len()
            && Label::of_cell(text, column).is_some_and(|own| own.is_closing() && own.is_telling())
    };
    totals.extend(rows.clone().next_back().filter(|_| !options.transpose).filter(is_short_total));
    if let Some(&total) = totals.iter().find(|&total| !options.keep_total && rows.contains(total)) {
        let below = if total + 1 < rows.end { " and all below it" } else { "" };
        rows.end = total;
        let fact = format!("left out row {}, the table's totals{below}", rows.len() + 1);
        notes.push(Note::new(fact, Remedy::keep_total()));
    }

    let widest = || grid.records(rows.clone()).map(Record::extent).max().unwrap_or(0);
    match shape {
        Shape::Named(_) => return Ok(Layout { names, rows }),
        Shape::Sparse => names.resize(widest().max(names.len()), String::new()),
        Shape::Delimited => {
            // The last columns may have values and no name.
            if most_columns > names.len() {
                names.resize(widest().clamp(names.len(), most_columns), String::new());
            }
        }
    }
    if options.no_header {
        names = (1..=names.len()).map(|number| number.to_string()).collect();
    }
    Ok(Layout { names, rows })
}

fn header_note(grid: &Grid, header: usize) -> Option<Note> {
    if header > 0 {
        let fact = format!(
            "left out {header} line{} above the header, starting with {}",
            if header == 1 { "" } else { "s" },
            quote(label(grid.record(0)).1),
        );
        return Some(Note::new(fact, Remedy::some_header_row()));
    }
    // Whole numbers are often names, as years are.
    let cells = || grid.record(0).filled().map(|(_, text)| text);
    let is_data = cells().all(looks_like_a_value) && cells().any(|text| text.contains('.'));
    is_data.then(|| Note::new("the header looks like data", Remedy::NoHeader))
}

/// The first record that is about as wide and as full as the usual one, unless it is data.
fn header_record(grid: &Grid) -> usize {
    let records = || grid.records(0..EXAMINED);
    let mut extents = BTreeMap::new();
    records().for_each(|record| *extents.entry(record.extent()).or_insert(0) += 1);
    let usual = extents.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(extent, _)| extent);
    let margin = records().map(|record| label(record).0).min().unwrap_or(0);
    let full = |record: Record<'_>| {
        record.extent() >= usual && 2 * record.filled().count() > usual - margin
    };
    let names_things = |&index: &usize| {
        let cells = || grid.record(index).filled();
        2 * cells().filter(|(_, text)| looks_like_a_value(text)).count() < cells().count()
    };
    let found = records().position(full).filter(names_things).unwrap_or(0);
    // A header that lacks only the last name is no title, if data follows it.
    let lacks_a_name = |&above: &usize| {
        let record = grid.record(above);
        record.length >= usual
            && record.filled().count() + 1 == usual
            && usual > 2
            && grid.record(found).filled().any(|(_, text)| looks_like_a_value(text))
    };
    found.checked_sub(1).filter(lacks_a_name).unwrap_or(found)
}

/// The first filled cell and its column.
fn label(record: Record<'_>) -> (usize, &str) {
    record.filled().next().unwrap_or_default()
}

pub(crate) fn check_lengths(
    grid: &Grid,
    rows: &Range<usize>,
    width: usize,
) -> Result<(), TableError> {
    if grid.is_all_of_width(width) {
        return Ok(());
    }
    let ragged = |(_, record): &(usize, Record<'_>)| {
        record.length < width || (record.length > width && record.extent() > width)
    };
    let Some((row, record)) = grid.records(rows.clone()).enumerate().find(ragged) else {
        return Ok(());
    };
    let advice = if record.length < width {
        "a missing value still needs its delimiter"
    } else {
        "a cell that holds the delimiter needs double quotes"
    };
    let message = format!(
        "it has {} cell{}, starting with {}, where the header has {width}; {advice}",
        record.length,
        if record.length == 1 { "" } else { "s" },
        quote(label(record).1),
    );
    let remedy = Remedy::Settings(
        "or set {} or {}; if the table ends above, pass {}",
        vec![("delimiter", None), ("header-row", None), ("last-row", Some(row.to_string()))],
    );
    Err(TableError::malformed(message).in_row(row).advising(remedy))
}
