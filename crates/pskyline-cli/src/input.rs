//! Resolves arguments against the table.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use pskyline::table::{Files, find_column};
use pskyline::{
    Attributes, Error, Excerpt, Mark, Missing, Needs, Person, Preference, Problem, Reading, Scope,
    Table,
};
use pskyline_web::Flags;

use crate::args::{self, Conditions, Examples, File, Rows};
use crate::output::{RowNames, note, with_progress, with_shares};

pub(crate) fn read(file: &File) -> Result<Table> {
    let files = files(file)?;
    let table = quietly(|| with_progress("reading", || files.read())).map_err(Error::from)?;
    table.notes().iter().for_each(note);
    Ok(table)
}

/// Opens the files for [`keep`].
pub(crate) fn open(file: &File) -> Result<Reading> {
    let files = files(file)?;
    Ok(quietly(|| with_progress("reading", || Reading::new(&files)))?)
}

/// All the rows, which [`keep`] then does not read again.
pub(crate) fn whole(reading: &mut Reading) -> Result<&Table> {
    Ok(quietly(|| with_progress("reading", || reading.whole()))?)
}

pub(crate) fn keep(
    reading: Reading,
    preference: &Preference,
    scope: &Scope,
    needs: &Needs,
) -> Result<Excerpt> {
    let keep = |report: &(dyn Fn(f64) + Sync)| reading.keep(preference, scope, needs, report);
    let excerpt = quietly(|| with_shares("reading", keep))?;
    excerpt.table().notes().iter().for_each(note);
    Ok(excerpt)
}

/// The reader turns a decoder's panic on a damaged file into an error, so it is not printed.
fn quietly<T>(read: impl FnOnce() -> T) -> T {
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let result = read();
    std::panic::set_hook(usual_hook);
    result
}

pub(crate) fn flags(file: &File) -> Flags {
    Flags {
        sheet: file.sheet.clone(),
        records: file.records.clone(),
        delimiter: file.delimiter,
        encoding: file.encoding.clone(),
        decimal: file.decimal.clone(),
        na: file.na.clone(),
        date_format: file.date_format.clone(),
        header_row: file.header_row,
        no_header: file.no_header,
        transpose: file.transpose,
        last_row: file.last_row,
        keep_total: file.keep_total,
    }
}

pub(crate) fn files(file: &File) -> Result<Files> {
    let options = flags(file).to_options();
    let add = |files: Files, path: &PathBuf| match path.to_str() {
        Some("-") => files.with_reader(io::stdin().lock()),
        _ => with_progress("opening", || files.with_path(path)),
    };
    Ok(file.paths.iter().try_fold(Files::new(&options), add).map_err(Error::from)?)
}

/// `columns` are the table's.
pub(crate) fn scope(columns: &[String], conditions: &Conditions) -> Result<Scope> {
    let [per, across] = [&conditions.per, &conditions.across].map(|lists| names(columns, lists));
    let scope = Scope::new().per(per).across(across).missing(match conditions.missing {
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
    noted(|| Problem::new(table, preference, scope))
}

/// Binds a problem, and shows its notes.
pub(crate) fn noted<'a>(bind: impl FnOnce() -> Result<Problem<'a>, Error>) -> Result<Problem<'a>> {
    let problem = with_progress("reading", bind)?;
    problem.notes().iter().for_each(note);
    Ok(problem)
}

/// Splits lists at commas, unless the whole is the name of a column.
pub(crate) fn names<'a>(columns: &[String], lists: &'a [String]) -> Vec<&'a str> {
    let split = |list: &'a String| match find_column(columns, list) {
        Ok(_) => vec![list.as_str()],
        Err(_) => list.split(',').collect(),
    };
    lists.iter().flat_map(split).collect()
}

pub(crate) fn columns(all: &[String], lists: &[String]) -> Result<Vec<usize>> {
    Ok(names(all, lists)
        .into_iter()
        .map(|name| find_column(all, name).map_err(Error::from))
        .collect::<Result<_, _>>()?)
}

/// By `--id`, if it is given.
pub(crate) fn row_names<'a>(
    table: &'a Table,
    problem: &Problem<'_>,
    rows: &Rows,
) -> Result<RowNames<'a>> {
    let Some(id) = &rows.id else { return Ok(RowNames::new(table, problem)) };
    Ok(RowNames::by(table, Some(table.find(id).map_err(Error::from)?)))
}

/// What it takes to find a row by its `--id`, or in a column of `--marks`.
pub(crate) type Lookup<'a> = Option<(&'a Table, &'a Problem<'a>)>;

pub(crate) fn row(table: Lookup<'_>, rows: &Rows, text: &str) -> Result<usize> {
    if let Some(((table, problem), id)) = table.zip(rows.id.as_ref()) {
        return Ok(problem.row_with_id(table, id, text)?);
    }
    let number: usize = text.trim().parse().with_context(|| {
        format!("{text:?} is not a row number; to name rows by a column's values, add --id COL")
    })?;
    number.checked_sub(1).context("there is no row 0: rows count from 1")
}

/// Rows of the files.
pub(crate) fn marks(table: Lookup<'_>, rows: &Rows, examples: &Examples) -> Result<Vec<Mark>> {
    let mut marks = Vec::new();
    for (lists, mark) in
        [(&examples.like, Mark::Like as fn(_) -> _), (&examples.dislike, Mark::Dislike)]
    {
        for text in lists.iter().flat_map(|list| list.split(|c| c == ',' && rows.id.is_none())) {
            marks.push(mark(row(table, rows, text)?));
        }
    }
    if let Some(((table, _), column)) = table.zip(examples.marks.as_ref()) {
        marks.extend(pskyline::marks_in_column(table, column)?);
    }
    Ok(marks)
}

/// Opens their files of answers, and shows what to know of those.
pub(crate) fn people(paths: &[PathBuf], table: &Table, scope: &Scope) -> Result<Vec<Person>> {
    let people = with_progress("reading", || Person::open_all(paths, table, scope))?;
    people.iter().flat_map(Person::notes).for_each(note);
    Ok(people)
}

/// The files of `--others` are only ever read.
pub(crate) fn check_apart(save: Option<&PathBuf>, others: &[PathBuf]) -> Result<()> {
    let own = save.filter(|own| others.iter().any(|other| is_same_file(own, other)));
    own.map_or(Ok(()), |own| bail!("{own:?} is given twice: to --save and to --others"))
}

pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

/// `needs` and the rows of `marks`, or the whole table if it takes that to find either.
pub(crate) fn with_marked(
    needs: Needs,
    attributes: &Attributes,
    rows: &Rows,
    examples: &Examples,
    marks: impl FnOnce() -> Result<Vec<Mark>>,
) -> Result<Needs> {
    let looks_at_cells =
        rows.id.is_some() || examples.marks.is_some() || !examples.others.is_empty();
    if looks_at_cells || !attributes.open().is_empty() {
        return Ok(Needs::levels(usize::MAX));
    }
    Ok(needs.with_rows(marks()?.into_iter().flat_map(Mark::rows)))
}

/// From rows of the files to rows of the excerpt.
pub(crate) fn in_excerpt(excerpt: &Excerpt, marks: Vec<Mark>) -> Result<Vec<Mark>> {
    marks.iter().flat_map(|mark| mark.rows()).try_for_each(|row| excerpt.row(row).map(drop))?;
    let kept = |row| excerpt.table().row_of(row).unwrap_or(row);
    Ok(marks.into_iter().map(|mark| pskyline::renumbered(mark, kept)).collect())
}

/// The marks of a flag that takes two rows.
pub(crate) fn pairs(
    table: Lookup<'_>,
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
