//! Tables that are laid out for the eye: Markdown, and numbers set apart by spaces.

use super::{Shape, Source};
use crate::cell::looks_like_a_value;
use crate::grid::Grid;
use crate::note::Note;
use crate::{ReadOptions, TableError};

/// How many lines are looked at to tell columns that are set apart by spaces.
const EXAMINED: usize = 200;
/// How far down a page a Markdown table may start.
const EXAMINED_BYTES: usize = 1 << 20;

pub(super) fn starts(text: &str, options: &ReadOptions) -> bool {
    markdown_header(text, options).is_some() || is_spaced(text, options)
}

/// `None` if `text` is no such table.
pub(super) fn read(text: &str, options: &ReadOptions) -> Option<Result<Source, TableError>> {
    if let Some(header) = markdown_header(text, options) {
        return Some(markdown(text, header));
    }
    is_spaced(text, options).then(|| {
        let words = |line: &str| line.split_whitespace().map(String::from).collect::<Vec<_>>();
        let mut records: Vec<_> = lines(text, options).map(words).collect();
        if let [header, first, ..] = &mut records[..]
            && header.len() < first.len()
        {
            header.insert(0, String::new());
        }
        let note = Note::new("columns were set apart at spaces", "--delimiter says otherwise");
        Ok(Source { notes: vec![note], ..source(records.into_iter())? })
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
        line.chars().all(|c| "|+-: \t".contains(c))
            && ["---", ":-", "-:"].iter().any(|part| line.contains(part))
            && line.contains(['|', '+'])
    };
    let end = (0..=EXAMINED_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end))?;
    let text = Some(&text[..end]).filter(|text| text.contains('|'))?;
    let mut pairs = text.lines().zip(text.lines().skip(1)).enumerate();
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
    let stored: Vec<Vec<String>> = table.filter(|(at, _)| *at != 1).map(cells).collect();
    let shown = |row: &Vec<String>| row.iter().map(|cell| value_within(cell).to_owned()).collect();
    let shown: Vec<Vec<String>> =
        stored[..1].iter().cloned().chain(stored[1..].iter().map(shown)).collect();
    let stored = (stored != shown).then(|| source(stored.into_iter())).transpose()?;
    let mut source = Source { stored: stored.map(|each| each.grid), ..source(shown.into_iter())? };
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

/// A number or a date without the link or the italics around it. A name keeps its link.
fn value_within(cell: &str) -> &str {
    if cell.len() > 4096 {
        return cell;
    }
    let link = || cell.strip_prefix('[')?.strip_suffix(')')?.split_once("](").map(|(text, _)| text);
    let italic = |mark: char| cell.strip_prefix(mark)?.strip_suffix(mark);
    let inner = link().or_else(|| italic('*')).or_else(|| italic('_'));
    let inner = inner.map(|inner| value_within(unadorned(inner)));
    inner.filter(|inner| !inner.is_empty() && looks_like_a_value(inner)).unwrap_or(cell)
}

/// Whether every line has as many words, and below the first at least two of them are numbers. The
/// header may lack the first, as it does where pandas or R print the names of rows.
fn is_spaced(text: &str, options: &ReadOptions) -> bool {
    let examined = lines(text, options).take(EXAMINED);
    let words = |line: &str| line.split_whitespace().take(1 << 14).count();
    let names = examined.clone().next().map_or(0, words);
    let width = examined.clone().nth(1).map_or(0, words);
    let has_numbers = |line: &str| {
        line.split_whitespace().filter(|word| word.parse::<f64>().is_ok()).nth(1).is_some()
    };
    // One number may have spaces between its thousands.
    let is_one_number = |line: &str| looks_like_a_value(line.trim());
    options.delimiter.is_none()
        && (names == width || (names + 1 == width && names > 1 && !options.no_header))
        && examined.clone().all(|line| !line.contains([',', ';', '|', '\t', '"']))
        && examined.clone().skip(1).all(|line| words(line) == width && has_numbers(line))
        && !examined.skip(1).all(is_one_number)
}
