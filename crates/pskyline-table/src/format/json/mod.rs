//! JSON in the shapes that tables come in. Numbers keep their own digits.

mod columns;
mod search;
mod syntax;
mod unroll;

use std::collections::HashMap;

use serde_json::value::RawValue;

use self::columns::{Columns, Row};
use self::syntax::{Members, is_number, items, members, standard, text_of};
use super::fault::bad_option;
use super::source::{Shape, Source};
use crate::TableError;
use crate::error::quote;
use crate::grid::Grid;
use crate::note::Note;
use crate::remedy::Remedy;

/// Whether `text` is JSON rather than delimited text whose first name starts with a bracket.
pub(super) fn starts(text: &str) -> bool {
    // JSON has no comments, but its own error is the one that names them.
    let lines = text.lines().skip_while(|line| line.trim_start().starts_with("//"));
    let mut visible = lines.flat_map(str::chars).filter(|character| !character.is_whitespace());
    matches!(
        (visible.next(), visible.next()),
        (Some('['), Some('{' | '[' | ']' | '"' | '0'..='9') | None)
            | (Some('{'), Some('"' | '}') | None)
    )
}

/// `records` names the member that holds the rows.
pub(super) fn read(text: &str, records: Option<&str>) -> Result<Source, TableError> {
    let text = &*standard(text)?;
    if let Some(path) = records {
        let whole = serde_json::from_str(text).map_err(not_a_table)?;
        if let Some(source) = unroll::read(whole, path) {
            return source;
        }
        let value = search::member(whole, path)?;
        return match (items(value), members(value)) {
            (Some(rows), _) => of_array(rows),
            (_, Some(object)) => of_object(object, false),
            _ => Err(bad_option(format!("{} is neither a list nor an object", quote(path)))),
        };
    }
    if text.trim_start().starts_with('[') {
        return of_array(serde_json::from_str(text).map_err(not_a_table)?);
    }
    if let Ok(Members(only)) = serde_json::from_str(text) {
        return of_object(only, true);
    }
    let lines = serde_json::Deserializer::from_str(text).into_iter();
    of_rows(lines.map(|line| line.map(|Members(row)| row).map_err(not_a_table)))
}

fn not_a_table(error: serde_json::Error) -> TableError {
    TableError::malformed(format!("this is not a JSON array of objects, or JSON Lines: {error}"))
}

fn of_rows<'a>(
    rows: impl Iterator<Item = Result<Row<'a>, TableError>>,
) -> Result<Source, TableError> {
    let mut columns = Columns::default();
    for (index, row) in rows.enumerate() {
        columns.add(row?).map_err(|error| error.in_row(index))?;
    }
    columns.finish()
}

/// Objects, or arrays of which the first is the header.
fn of_array(rows: Vec<&RawValue>) -> Result<Source, TableError> {
    let unlike = |index: usize, what: &str| {
        TableError::malformed(format!("{} is not a JSON {what}", quote(rows[index].get())))
            .in_row(index)
    };
    if !rows.first().is_some_and(|first| first.get().starts_with('[')) {
        return of_rows(
            (0..rows.len()).map(|at| members(rows[at]).ok_or_else(|| unlike(at, "object"))),
        );
    }
    let mut grid = Grid::default();
    for (at, row) in rows.iter().enumerate() {
        let cells = items(row).ok_or_else(|| unlike(at, "array"))?;
        cells.into_iter().try_for_each(|cell| grid.push(&text_of(cell), is_number(cell)))?;
        grid.end_record();
    }
    Ok(Source::new(grid, Shape::Delimited))
}

/// One object: a wrapper around the rows, rows or columns by name, or else a single row.
fn of_object(object: Row<'_>, may_be_wrapper: bool) -> Result<Source, TableError> {
    let noted = |source: Result<Source, TableError>, fact: String| {
        source.map(|mut source| {
            source.notes.insert(0, Note::new(fact, Remedy::some_records()));
            source
        })
    };
    let list =
        |name: &str| object.iter().find(|(key, _)| key == name).and_then(|(_, value)| items(value));
    let header =
        list("columns").filter(|names| names.iter().all(|name| name.get().starts_with('"')));
    if let (Some(_), Some(rows)) = (&header, list("data").or(list("rows")))
        && rows.iter().all(|row| row.get().starts_with('['))
        && let Some((_, header)) = object.iter().find(|(key, _)| key == "columns")
    {
        return of_array([*header].into_iter().chain(rows).collect());
    }
    let lists: Option<Vec<_>> = object.iter().map(|(_, value)| items(value)).collect();
    let is_flat = |list: &Vec<&RawValue>| !list.iter().any(|item| item.get().starts_with('{'));
    if let Some(lists) = lists.filter(|lists| !lists.is_empty() && lists.iter().all(is_flat)) {
        if lists.iter().any(|list| list.len() != lists[0].len()) {
            return Err(TableError::malformed("the JSON object's columns differ in length"));
        }
        let row = |at: usize| {
            Ok(object.iter().zip(&lists).map(|((key, _), list)| (key.clone(), list[at])).collect())
        };
        return of_rows((0..lists[0].len()).map(row));
    }
    let (keyed, others): (Row<'_>, Row<'_>) =
        object.iter().cloned().partition(|(_, value)| value.get().starts_with('{'));
    let maps: Vec<_> = keyed.iter().filter_map(|(_, value)| members(value)).collect();
    let are_rows = match others.len() {
        0 => !maps.is_empty(),
        count => {
            !may_be_wrapper && !maps.is_empty()
                || search::are_alike(&maps) && maps.len() > 2 * count
        }
    };
    let mut lists = if may_be_wrapper { search::lists(&object) } else { Vec::new() };
    // Rows by name may each hold a list, but a wrapper has few members, and unlike ones.
    if search::are_alike(&maps) || (are_rows && maps.len() > 2) {
        lists.retain(|list| list.depth == 0);
    }
    lists.retain(|list| !are_rows || list.rows.len() > maps.len() || list.depth == 0);
    if let Some(chosen) = lists.pop() {
        let unread: Vec<_> = lists.iter().rev().take(3).map(|list| quote(&list.path)).collect();
        let unread = if unread.is_empty() {
            String::new()
        } else {
            format!(", not {}", unread.join(" or "))
        };
        let runs = chosen.runs().map(|key| {
            let fact = format!(
                "each row has a list of numbers, {}",
                quote(&format!("{}.{key}", chosen.path))
            );
            Note::new(
                fact,
                Remedy::setting("{} with that path reads each number as a row", &["records"]),
            )
        });
        let mut source = of_array(chosen.rows)?;
        source.notes.extend(runs);
        return noted(Ok(source), format!("read the rows under {}{unread}", quote(&chosen.path)));
    }
    if !are_rows {
        return of_rows([Ok(object)].into_iter());
    }
    if others.is_empty() && are_columns(&maps) {
        return of_columns(&object, maps);
    }
    let keys = keyed.iter().map(|(key, _)| serde_json::value::to_raw_value(key));
    let keys: Vec<_> = keys.collect::<Result<_, _>>().map_err(not_a_table)?;
    let mut name = "key".to_owned();
    while maps.iter().flatten().any(|(other, _)| *other == name) {
        name.push('_');
    }
    let rows = keys.iter().zip(maps);
    let rows = rows.map(|(key, row)| Ok([(name.clone(), &**key)].into_iter().chain(row).collect()));
    let except = others
        .first()
        .map_or(String::new(), |(key, _)| format!(", but not those like {}", quote(key)));
    noted(
        of_rows(rows),
        format!("read each member of the JSON object as a row, with its name in {name:?}{except}"),
    )
}

/// As pandas writes by default: the inner keys number the rows, or each map has one type of its own.
fn are_columns(maps: &[Row<'_>]) -> bool {
    let is_numbered = maps[0]
        .iter()
        .enumerate()
        .all(|(at, (key, _))| key.parse::<usize>().is_ok_and(|number| at > 0 || number < 1000));
    let kinds = |map: &Row<'_>| {
        let present = map.iter().filter(|(_, value)| value.get() != "null");
        present.map(|(_, value)| is_number(value)).collect::<std::collections::BTreeSet<_>>()
    };
    let kinds: Vec<_> = maps.iter().map(kinds).filter(|kinds| !kinds.is_empty()).collect();
    is_numbered
        || (kinds.iter().all(|own| own.len() == 1) && kinds.iter().any(|own| *own != kinds[0]))
}

fn of_columns(object: &Row<'_>, maps: Vec<Row<'_>>) -> Result<Source, TableError> {
    let (mut rows, mut places) = (Vec::<Row<'_>>::new(), HashMap::new());
    for ((name, _), map) in object.iter().zip(maps) {
        for (label, value) in map {
            let place = *places.entry(label).or_insert(rows.len());
            rows.resize_with(rows.len().max(place + 1), Vec::new);
            rows[place].push((name.clone(), value));
        }
    }
    of_rows(rows.into_iter().map(Ok))
}
