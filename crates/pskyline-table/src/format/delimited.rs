//! CSV and its relatives.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::Arc;

use rayon::prelude::*;

use super::fault::bad_option;
use super::quotes::{line_breaks, pieces, record_ends};
use super::source::{Hints, Shape, Source};
use crate::grid::{Grid, Lines};
use crate::{ReadOptions, Remedy, TableError, limits};

/// Of two that fit equally, the one less likely to stand inside a cell comes later and wins.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
const EXAMINED_RECORDS: usize = 200;
const EXAMINED_BYTES: usize = 1 << 20;

/// Where the records start, and what sets their cells apart.
pub(crate) struct Dialect {
    pub(crate) start: usize,
    pub(crate) delimiter: u8,
}

pub(super) fn read(file: String, options: &ReadOptions) -> Result<Source, TableError> {
    let Dialect { start, delimiter } = dialect(file.as_bytes(), options)?;
    let hints = Hints {
        uses_semicolons: delimiter == b';',
        may_hold_commas: file.contains(if delimiter == b',' { '"' } else { ',' }),
        ..Hints::default()
    };
    let grid = split(file, start, delimiter)?;
    Ok(Source { hints, ..Source::new(grid, Shape::Delimited) })
}

pub(super) fn dialect(text: &[u8], options: &ReadOptions) -> Result<Dialect, TableError> {
    let declared = match text[..] {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, b'\r' | b'\n', ..]
        | [b'"', b's', b'e', b'p', b'=', delimiter, b'"', b'\r' | b'\n', ..] => {
            Some(char::from(delimiter))
        }
        _ => None,
    };
    let lines_above =
        options.header_row.map_or(0, |row| row - 1).max(usize::from(declared.is_some()));
    let start = std::iter::once(0).chain(line_breaks(text)).nth(lines_above);
    let start = start.ok_or_else(|| {
        bad_option("the header would be past the end of the file")
            .advising(Remedy::some_header_row())
    })?;

    let delimiter = match options.delimiter.or(declared) {
        Some(given) if given.is_ascii() && !"\"\r\n".contains(given) => given as u8,
        Some(given) => return Err(bad_option(format!("{given:?} cannot be the delimiter"))),
        None => guess_delimiter(&text[start..text.len().min(start + EXAMINED_BYTES)]),
    };
    Ok(Dialect { start, delimiter })
}

/// The records of a batch, which has one thread and so need not be cut into pieces first.
pub(crate) fn split_batch(text: String, delimiter: u8) -> Result<Grid, TableError> {
    let file = Arc::new(text);
    match Lines::new(&file, 0..file.len(), delimiter) {
        Some(lines) => Ok(lines.into()),
        None => split(Arc::unwrap_or_clone(file), 0, delimiter),
    }
}

/// The records of `file` from byte `start` on, found in parallel.
fn split(mut file: String, start: usize, delimiter: u8) -> Result<Grid, TableError> {
    let pieces = pieces(&mut file, start, delimiter)?;
    let file = Arc::new(file);
    let mut in_place: Vec<_> =
        pieces.par_iter().map(|piece| Lines::new(&file, piece.clone(), delimiter)).collect();
    // A few pieces are not worth keeping the whole text for.
    if 2 * in_place.iter().flatten().count() < pieces.len() {
        in_place.fill_with(|| None);
    }
    let part = |(lines, piece): (Option<Lines>, _)| match lines {
        Some(lines) => Ok(lines.into()),
        None => parse(&file.as_bytes()[piece], delimiter),
    };
    let parts: Vec<_> = in_place.into_par_iter().zip(pieces).map(part).collect();
    let mut grid = Grid::default();
    for part in parts {
        grid.append(part?);
    }
    Ok(grid)
}

/// The place just past the first `count` records of `text` that are not blank.
pub(crate) fn after_records(text: &[u8], delimiter: u8, mut count: usize) -> usize {
    let mut start = 0;
    for end in record_ends(text, delimiter) {
        let record = String::from_utf8_lossy(&text[start..end]).into_owned();
        count -= usize::from(split(record, 0, delimiter).is_ok_and(|grid| grid.len() > 0));
        start = end;
        if count == 0 {
            return end;
        }
    }
    text.len()
}

fn reader(text: &[u8], delimiter: u8) -> csv::Reader<impl Read> {
    // The csv crate would drop a byte order mark at the start, which here is inside the file.
    let text = (&b"\n"[..]).chain(text);
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text)
}

/// The share of the first records that `delimiter` splits into one number of cells, and how many.
fn agreeing(text: &[u8], delimiter: u8) -> (f64, usize) {
    let mut counts = BTreeMap::new();
    let records = reader(text, delimiter).into_byte_records().flatten().take(EXAMINED_RECORDS);
    records.for_each(|record| *counts.entry(record.len()).or_insert(0) += 1);
    let most = counts.range(2..).map(|(_, &count)| count).max().unwrap_or(0);
    (most as f64 / counts.values().sum::<usize>().max(1) as f64, most)
}

pub(super) fn has_no_columns(text: &[u8]) -> bool {
    let examined = &text[..text.len().min(EXAMINED_BYTES)];
    DELIMITERS.iter().all(|&delimiter| agreeing(examined, delimiter).0 < 0.5)
}

/// The delimiter that splits the most records into the same number of cells.
fn guess_delimiter(text: &[u8]) -> u8 {
    let scored = DELIMITERS.map(|delimiter| match agreeing(text, delimiter) {
        // A character in a few cells of a single column is no delimiter.
        (share, _) if 3.0 * share < 1.0 => (0, delimiter),
        (_, count) => (count, delimiter),
    });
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

#[cfg(test)]
mod tests {
    use rand::prelude::*;
    use rand::rngs::Xoshiro256PlusPlus as Random;

    use super::*;

    fn cells(grid: &Grid) -> Vec<Vec<&str>> {
        let records = grid.records(0..grid.len());
        records.map(|record| (0..record.length).map(|at| record.cell(at).text).collect()).collect()
    }

    #[test]
    fn lines_in_place_equal_the_csv_crate() {
        let texts = [
            "",
            "",
            " ",
            "\u{a0}",
            "\u{feff}",
            "\t",
            "é",
            "12.5",
            "a longer cell of some thirty bytes",
        ];
        let quoted = ["\"a,b\"", "\"\"", "\"\"\"\"", "\"x\r\n\"\"y\"\"\"", "1", "\"7\""];
        let irregular = ["15\"", "\"a\"b", "\"open", " \"a\""];
        let endings = ["\n", "\r\n", "\r", "\n\n", "\n ,\n", "\r\n \r\n"];
        let random = &mut Random::seed_from_u64(1);
        let mut in_place = [0, 0];
        for round in 0..20_000 {
            let mut text = String::new();
            for _ in 0..round % 9 {
                let width = 1 + round % 5 + usize::from(random.random_bool(0.02));
                let line: Vec<_> = (0..width)
                    .map(|_| match random.random_range(0..200) {
                        0 if round % 2 == 1 => *irregular.choose(random).unwrap(),
                        ..100 if round % 2 == 1 => *quoted.choose(random).unwrap(),
                        _ => *texts.choose(random).unwrap(),
                    })
                    .collect();
                text += &(line.join(",") + endings.choose(random).unwrap());
            }
            text += ["", "x,", "\"y\""][round % 20 / 18 * (1 + round % 2)];
            let file = Arc::new(format!("above\n{text}below"));
            if let Some(lines) = Lines::new(&file, 6..6 + text.len(), b',') {
                let parsed = parse(text.as_bytes(), b',').unwrap();
                assert_eq!(cells(&lines.into()), cells(&parsed), "{text:?}");
                in_place[usize::from(text.contains('"'))] += 1;
                let last = record_ends(text.as_bytes(), b',').last().unwrap_or(0);
                assert_eq!(crate::format::whole_records(text.as_bytes(), b','), last, "{text:?}");
            }
        }
        assert!(in_place[0] > 8000 && in_place[1] > 3000, "{in_place:?}");
    }
}
