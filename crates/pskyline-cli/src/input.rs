//! Resolves arguments against the table.

use std::io;

use anyhow::{Context, Result, bail, ensure};
use pskyline::table::ErrorKind;
use pskyline::{Attributes, Error, Mark, Missing, Preference, Problem, ReadOptions, Scope, Table};

use crate::args::{self, Conditions, Examples, File, Rows};
use crate::output::{note, with_progress};

pub(crate) fn read(file: &File) -> Result<Table> {
    let options = ReadOptions::new()
        .sheet(file.sheet.clone())
        .delimiter(file.delimiter)
        .encoding(file.encoding.clone())
        .decimal(file.decimal)
        .date_format(file.date_format.clone())
        .header_row(file.header_row)
        .keep_total(file.keep_total);
    // The reader turns a decoder's panic on a damaged file into an error, so it is not printed.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let table = match file.path.to_str() {
        Some("-") => Table::read(io::stdin().lock(), &options),
        _ => with_progress("reading", || Table::open(&file.path, &options)),
    };
    std::panic::set_hook(usual_hook);
    let table = table.map_err(Error::from)?;
    table.notes().iter().for_each(note);
    Ok(table)
}

pub(crate) fn scope(conditions: &Conditions) -> Result<Scope> {
    let scope = Scope::new().missing(match conditions.missing {
        args::Missing::Worst => Missing::Worst,
        args::Missing::Drop => Missing::Drop,
        args::Missing::Error => Missing::Error,
    });
    conditions.filters.iter().try_fold(scope, |scope, text| Ok(scope.filter(text.parse()?)))
}

pub(crate) fn problem<'a>(
    table: &'a Table,
    preference: &Preference,
    scope: &Scope,
) -> Result<Problem<'a>> {
    let problem = with_progress("reading", || Problem::new(table, preference, scope))?;
    problem.notes().iter().for_each(note);
    Ok(problem)
}

/// Splits lists at commas, unless the whole is the name of a column.
pub(crate) fn names<'a>(table: &Table, lists: &'a [String]) -> Vec<&'a str> {
    let split = |list: &'a String| match table.find(list) {
        Ok(_) => vec![list.as_str()],
        Err(_) => list.split(',').collect(),
    };
    lists.iter().flat_map(split).collect()
}

pub(crate) fn columns(table: &Table, lists: &[String]) -> Result<Vec<usize>> {
    Ok(names(table, lists)
        .into_iter()
        .map(|name| table.find(name).map_err(Error::from))
        .collect::<Result<_, _>>()?)
}

/// The column that names rows: `--id`, or else the first text column that is no attribute.
pub(crate) fn name_column(
    table: &Table,
    problem: &Problem<'_>,
    rows: &Rows,
) -> Result<Option<usize>> {
    if let Some(id) = &rows.id {
        return Ok(Some(table.find(id).map_err(Error::from)?));
    }
    let is_text = |&column: &usize| {
        table.measures(column).is_err_and(|error| error.kind() == ErrorKind::Text)
    };
    let in_use = problem.columns_in_use();
    Ok((0..table.names().len()).filter(|column| !in_use.contains(column)).find(is_text))
}

pub(crate) fn row(table: &Table, rows: &Rows, text: &str) -> Result<usize> {
    if let Some(id) = &rows.id {
        return Ok(pskyline::row_with_id(table, id, text)?);
    }
    let number: usize = text.trim().parse().with_context(|| {
        format!("{text:?} is not a row number; to name rows by a column's values, add --id COL")
    })?;
    number.checked_sub(1).context("there is no row 0: rows count from 1")
}

pub(crate) fn marks(table: &Table, rows: &Rows, examples: &Examples) -> Result<Vec<Mark>> {
    let mut marks = Vec::new();
    for (lists, mark) in
        [(&examples.like, Mark::Like as fn(_) -> _), (&examples.dislike, Mark::Dislike)]
    {
        for text in lists.iter().flat_map(|list| list.split(|c| c == ',' && rows.id.is_none())) {
            marks.push(mark(row(table, rows, text)?));
        }
    }
    if let Some(column) = &examples.marks {
        marks.extend(pskyline::marks_in_column(table, column)?);
    }
    Ok(marks)
}

/// The marks of a flag that takes two rows.
pub(crate) fn pairs(
    table: &Table,
    rows: &Rows,
    texts: &[String],
    mark: fn(usize, usize) -> Mark,
) -> Result<Vec<Mark>> {
    let pair = |[a, b]: &[String; 2]| {
        let (first, second) = (row(table, rows, a)?, row(table, rows, b)?);
        ensure!(first != second, "row {} cannot be compared with itself", first + 1);
        Ok(mark(first, second))
    };
    texts.as_chunks().0.iter().map(pair).collect()
}

/// Only the robust method can find a direction out.
pub(crate) fn check_directions(attributes: &Attributes, is_robust: bool) -> Result<()> {
    let Some(open) = attributes.open().first().filter(|_| !is_robust) else { return Ok(()) };
    let name = attributes.preference().criteria()[open.index()].term();
    bail!("{name} has no direction; write low({name}) or high({name}), or pass --method robust")
}
