//! CSV and its relatives.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::quotes::{line_breaks, pieces};
use super::{Shape, Source, bad_option};
use crate::grid::Grid;
use crate::{ReadOptions, TableError, limits};

/// Of two that fit equally, the one less likely to stand inside a cell comes later and wins.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
const EXAMINED_RECORDS: usize = 200;
const EXAMINED_BYTES: usize = 1 << 20;

pub(super) fn read(text: String, options: &ReadOptions) -> Result<Source, TableError> {
    let mut text = text.into_bytes();
    let declared = match text[..] {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, b'\r' | b'\n', ..]
        | [b'"', b's', b'e', b'p', b'=', delimiter, b'"', b'\r' | b'\n', ..] => {
            Some(char::from(delimiter))
        }
        _ => None,
    };
    let lines_above =
        options.header_row.map_or(0, |row| row - 1).max(usize::from(declared.is_some()));
    let start = std::iter::once(0).chain(line_breaks(&text)).nth(lines_above);
    let text =
        &mut text[start.ok_or_else(|| bad_option("--header-row is past the end of the file"))?..];

    let delimiter = match options.delimiter.or(declared) {
        Some(given) if given.is_ascii() && !"\"\r\n".contains(given) => given as u8,
        Some(given) => return Err(bad_option(format!("{given:?} cannot be the delimiter"))),
        None => guess_delimiter(&text[..text.len().min(EXAMINED_BYTES)]),
    };
    let pieces = pieces(text, delimiter, lines_above)?;
    let parts: Vec<_> =
        pieces.into_par_iter().map(|piece| parse(&text[piece], delimiter)).collect();
    let mut grid = Grid::default();
    for part in parts {
        grid.append(part?);
    }
    Ok(Source { uses_semicolons: delimiter == b';', ..Source::new(grid, Shape::Delimited) })
}

fn reader(text: &[u8], delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text)
}

/// The delimiter that splits the most records into the same number of cells.
fn guess_delimiter(text: &[u8]) -> u8 {
    let agreeing = |delimiter: u8| {
        let mut counts = BTreeMap::new();
        let records = reader(text, delimiter).into_byte_records().flatten().take(EXAMINED_RECORDS);
        records.for_each(|record| *counts.entry(record.len()).or_insert(0) += 1);
        let total: usize = counts.values().sum();
        let most = counts.range(2..).map(|(_, &count)| count).max().unwrap_or(0);
        // A character in a few cells of a single column is no delimiter.
        if 3 * most >= total { most } else { 0 }
    };
    let scored = DELIMITERS.map(|delimiter| (agreeing(delimiter), delimiter));
    let best = scored.into_iter().filter(|&(score, _)| score > 0).max_by_key(|&(score, _)| score);
    best.map_or(b',', |(_, delimiter)| delimiter)
}

fn parse(text: &[u8], delimiter: u8) -> Result<Grid, TableError> {
    // The csv crate would spend eight bytes on each cell of an endless line before it is refused.
    let suspect = if text.len() > 1 << 24 { text } else { &[] };
    for line in suspect.split(|&byte| byte == b'\n' || byte == b'\r') {
        if !line.contains(&b'"') {
            limits::COLUMNS.check(memchr::memchr_iter(delimiter, line).count() + 1)?;
        }
    }
    let (mut reader, mut record) = (reader(text, delimiter), csv::StringRecord::new());
    let mut grid = Grid::default();
    grid.reserve(text.len());
    while reader.read_record(&mut record).map_err(TableError::malformed)? {
        if !record.as_slice().trim_start().is_empty() {
            grid.push_record(record.as_slice(), record.as_byte_record().iter().map(<[u8]>::len))?;
        }
    }
    grid.close();
    Ok(grid)
}
