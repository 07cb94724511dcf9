//! Tables that are laid out for the eye: Markdown, and numbers set apart by spaces.

use super::{Shape, Source};
use crate::grid::Grid;
use crate::note::Note;
use crate::{ReadOptions, TableError};

/// How many lines are looked at to tell such a table.
const EXAMINED: usize = 200;

pub(super) fn starts(text: &str, options: &ReadOptions) -> bool {
    markdown_header(text, options).is_some() || is_spaced(text, options)
}

/// `None` if `text` is no such table.
pub(super) fn read(text: &str, options: &ReadOptions) -> Option<Result<Source, TableError>> {
    if let Some(header) = markdown_header(text, options) {
        return Some(markdown(text, header));
    }
    let records =
        lines(text, options).map(|line| line.split_whitespace().map(String::from).collect());
    is_spaced(text, options).then(|| {
        let note = Note::new("columns were set apart at spaces", "--delimiter says otherwise");
        Ok(Source { notes: vec![note], ..source(records)? })
    })
}

fn lines<'a>(text: &'a str, options: &ReadOptions) -> impl Iterator<Item = &'a str> + Clone {
    let above = options.header_row.map_or(0, |row| row.saturating_sub(1));
    text.lines().skip(above).filter(|line| !line.trim().is_empty())
}

fn source(records: impl Iterator<Item = Vec<String>>) -> Result<Source, TableError> {
    let mut grid = Grid::default();
    for record in records {
        record.iter().try_for_each(|cell| grid.push(cell, false))?;
        grid.end_record();
    }
    Ok(Source::new(grid, Shape::Delimited))
}

/// The line, from 0, that has a rule such as `|---|--:|` below it.
fn markdown_header(text: &str, options: &ReadOptions) -> Option<usize> {
    let is_rule = |line: &str| {
        ["---", ":-", "-:"].iter().any(|part| line.contains(part))
            && line.contains(['|', '+'])
            && line.chars().all(|c| "|+-: \t".contains(c))
    };
    let mut pairs = text.lines().zip(text.lines().skip(1)).take(EXAMINED).enumerate();
    let first = options.header_row.map_or(0, |row| row.saturating_sub(1));
    let found =
        pairs.find(|&(at, (line, next))| at >= first && line.contains('|') && is_rule(next))?;
    // A table inside a quoted cell is only text.
    let is_quoted =
        text.lines().take(found.0 + 1).map(|line| line.matches('"').count()).sum::<usize>() % 2
            == 1;
    (options.delimiter.is_none() && !(is_quoted && found.0 > 0)).then_some(found.0)
}

fn markdown(text: &str, header: usize) -> Result<Source, TableError> {
    let table = text
        .lines()
        .skip(header)
        .enumerate()
        .take_while(|(at, line)| *at == 1 || line.contains('|'));
    let length = table.clone().count();
    let has_border =
        text.lines().nth(header).is_some_and(|line| line.trim_start().starts_with('|'));
    let cells = |(_, line): (usize, &str)| {
        let mut line = line.trim();
        if has_border {
            line = line.strip_prefix('|').unwrap_or(line);
            line = line.strip_suffix('|').unwrap_or(line);
        }
        // Text has no NUL, so that can stand for an escaped bar meanwhile.
        line.replace("\\|", "\0")
            .split('|')
            .map(|cell| unadorned(cell).replace('\0', "|"))
            .collect()
    };
    let mut source = source(table.filter(|(at, _)| *at != 1).map(cells))?;
    if text
        .lines()
        .enumerate()
        .any(|(at, line)| !(header..header + length).contains(&at) && !line.trim().is_empty())
    {
        let (first, last) = (header + 1, header + length);
        source.notes.push(Note::new(
            format!("read the Markdown table in lines {first} to {last}"),
            "--header-row N picks another",
        ));
    }
    Ok(source)
}

/// Without the marks for bold or code around the whole.
fn unadorned(cell: &str) -> &str {
    let inside = |cell: &'_ str, mark: &str| -> Option<usize> {
        cell.strip_prefix(mark)?.strip_suffix(mark).map(|_| mark.len())
    };
    ["**", "__", "`"].iter().fold(cell.trim(), |cell, mark| {
        inside(cell, mark).map_or(cell, |length| &cell[length..cell.len() - length])
    })
}

/// Whether every line has as many words, and below the first at least two of them are numbers.
fn is_spaced(text: &str, options: &ReadOptions) -> bool {
    let examined = lines(text, options).take(EXAMINED);
    let words = |line: &str| line.split_whitespace().take(1 << 14).count();
    let width = examined.clone().next().map_or(0, words);
    let has_numbers = |line: &str| {
        line.split_whitespace().filter(|word| word.parse::<f64>().is_ok()).nth(1).is_some()
    };
    // One number may have spaces between its thousands.
    let is_one_number = |line: &str| crate::cell::looks_like_a_value(line.trim());
    options.delimiter.is_none()
        && examined
            .clone()
            .all(|line| !line.contains([',', ';', '|', '\t', '"']) && words(line) == width)
        && examined.clone().skip(1).all(has_numbers)
        && !examined.skip(1).all(is_one_number)
}
