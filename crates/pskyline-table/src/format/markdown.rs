//! Markdown tables, and the boxes that programs draw in the same way.

use std::borrow::Cow;

use super::source::Source;
use crate::cell::looks_like_a_value;
use crate::note::Note;
use crate::{ReadOptions, Remedy, TableError};

/// How far down a page a table may start.
const EXAMINED_BYTES: usize = 1 << 20;
/// How far down a drawn box may start.
const TITLE_LINES: usize = 4;
/// How many of a page's other tables a note names.
const NAMED: usize = 8;

pub(super) fn starts(text: &str, options: &ReadOptions) -> bool {
    chosen_header(&with_plain_borders(text), options).is_some()
}

/// `None` if `text` has no such table.
pub(super) fn read(text: &str, options: &ReadOptions) -> Option<Result<Source, TableError>> {
    let text = with_plain_borders(text);
    Some(table_at(&text, chosen_header(&text, options)?))
}

/// With bars, dashes and plus signs, if it starts with a drawn border.
fn with_plain_borders(text: &str) -> Cow<'_, str> {
    let plain = |character| match character {
        '│' | '┃' | '║' | '┆' => '|',
        '─' | '━' | '═' => '-',
        '\u{2500}'..='\u{257f}' => '+',
        other => other,
    };
    let is_drawn =
        text.lines().take(TITLE_LINES).any(|line| line.starts_with(['┌', '┏', '╔', '╭', '╒']));
    if is_drawn { text.chars().map(plain).collect() } else { text.into() }
}

fn is_rule(line: &str) -> bool {
    // Single dashes may also be a row of missing values.
    let is_short = ["|-|", "|--|", "| -- |"].iter().any(|start| line.starts_with(start));
    line.chars().all(|c| "|+-=: \t".contains(c))
        && (is_short || ["---", "===", ":-", "-:"].iter().any(|part| line.contains(part)))
        && line.contains(['|', '+'])
}

/// The lines, from 0, that have a rule such as `|---|--:|` below them.
fn headers(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let end = (0..=EXAMINED_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    let text = Some(&text[..end.unwrap_or(0)]).filter(|text| text.contains('|')).unwrap_or("");
    let pairs = text.lines().enumerate().zip(text.lines().skip(1));
    pairs.filter(move |&((_, line), next)| line.contains('|') && is_rule(next)).map(|pair| pair.0)
}

fn chosen_header(text: &str, options: &ReadOptions) -> Option<usize> {
    let first = options.header_row.map_or(0, |row| row.saturating_sub(1));
    let (found, _) = headers(text).find(|&(at, _)| at >= first)?;
    // A table inside a quoted cell is only text.
    let above = text.lines().take(found + 1).skip(first);
    let quotes: usize = above.map(|line| line.matches('"').count()).sum();
    (options.delimiter.is_none() && !(quotes % 2 == 1 && found > first)).then_some(found)
}

/// The cells of a `line` of the table under `header`.
fn cells(line: &str, header: &str) -> Vec<String> {
    let mut line = line.trim();
    if header.trim_start().starts_with('|') {
        line = line.strip_prefix('|').unwrap_or(line);
        line = line.strip_suffix('|').unwrap_or(line);
    }
    // Text has no NUL, so that can stand for an escaped bar meanwhile.
    line.replace("\\|", "\0").split('|').map(|cell| unadorned(cell).replace('\0', "|")).collect()
}

fn table_at(text: &str, header: usize) -> Result<Source, TableError> {
    let below = text.lines().skip(header);
    let names = below.clone().next().unwrap_or_default();
    let is_border = |line: &str| line.starts_with('+') && is_rule(line);
    let has_inner_rule = below.clone().nth(1).is_some_and(|rule| rule.starts_with("| --- "));
    let mut stored = Vec::new();
    let mut lines = header..header;
    for (line, next) in below.clone().zip(below.skip(1).chain([""])) {
        let is_between_rows = is_border(line) && next.starts_with('|');
        match lines.len() {
            1 => {}
            // Polars prints the columns' types within the header's box.
            2 if has_inner_rule && is_border(next) => {}
            _ if is_between_rows => {}
            _ if line.contains('|') => stored.push(cells(line, names)),
            _ => break,
        }
        lines.end += 1;
    }
    let shown = |row: &Vec<String>| row.iter().map(|cell| value_within(cell).to_owned()).collect();
    let shown: Vec<Vec<String>> =
        stored[..1].iter().cloned().chain(stored[1..].iter().map(shown)).collect();
    let stored = (stored != shown).then(|| Source::of_records(stored.into_iter())).transpose()?;
    let mut source = Source::of_records(shown.into_iter())?;
    source.stored = stored.map(|each| each.grid);

    let others = headers(text).filter(|(at, _)| !lines.contains(at));
    source.hints.other_headers = others.map(|(at, line)| (at + 1, cells(line, line))).collect();
    let is_more = |line: &str| !line.trim().is_empty() && !is_rule(line);
    if text.lines().enumerate().any(|(at, line)| !lines.contains(&at) && is_more(line)) {
        let others = source.hints.other_headers.iter().take(NAMED).map(|own| own.0.to_string());
        let others = others.reduce(|earlier, line| format!("{earlier} or {line}"));
        let fact = format!(
            "read the Markdown table in lines {} to {}{}",
            lines.start + 1,
            lines.end,
            others.map_or(String::new(), |all| format!(", and not the one in line {all}"))
        );
        source.notes.push(Note::new(fact, Remedy::setting("{} picks another", &["header-row"])));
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
