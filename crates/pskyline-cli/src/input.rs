//! Opens the files, and finds the rows that the arguments name.

use std::io;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use pskyline::internal::{as_response, renumbered, response_to};
use pskyline::table::Files;
use pskyline::{Error, Excerpt, Mark, Needs, Person, Preference, Problem, Reading, Scope, Table};
use pskyline_app::{Change, Origin, RowNames, Spec};

use crate::args::{Examples, File, Rows};
use crate::output::{note, with_progress, with_shares};

/// The reader turns a decoder's panic on a damaged file into an error, so it is not printed.
pub(crate) fn reading<T>(read: impl FnOnce(&(dyn Fn(f64) + Sync)) -> T) -> T {
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let result = with_shares("reading", read);
    std::panic::set_hook(usual_hook);
    result
}

pub(crate) fn files(file: &File) -> Result<Files, Error> {
    let add = |files: Files, path: &PathBuf| match path.to_str() {
        Some("-") => files.with_reader(io::stdin().lock()),
        _ => with_progress("opening", || files.with_path(path)),
    };
    Ok(file.paths.iter().try_fold(Files::new(&file.flags().to_options()), add)?)
}

pub(crate) fn origin(file: &File) -> Result<Origin, Error> {
    let names = file.paths.iter().map(|path| path.display().to_string()).collect();
    Ok(Origin::Files(names, files(file)?.into()))
}

pub(crate) fn read(file: &File) -> Result<Table, Error> {
    let files = files(file)?;
    let table = reading(|_| files.read())?;
    table.notes().iter().for_each(note);
    Ok(table)
}

/// Opens the files for [`keep`].
pub(crate) fn open(file: &File) -> Result<Reading, Error> {
    let files = files(file)?;
    reading(|_| Reading::new(&files))
}

pub(crate) fn keep(
    files: Reading,
    preference: &Preference,
    scope: &Scope,
    needs: &Needs,
) -> Result<Excerpt> {
    let excerpt = reading(|report| files.keep(preference, scope, needs, report))?;
    excerpt.table().notes().iter().for_each(note);
    Ok(excerpt)
}

/// Binds a problem, and shows its notes.
pub(crate) fn noted<'a>(bind: impl FnOnce() -> Result<Problem<'a>, Error>) -> Result<Problem<'a>> {
    let problem = with_progress("reading", bind)?;
    problem.notes().iter().for_each(note);
    Ok(problem)
}

/// By `--id`, if it is given.
pub(crate) fn row_names<'a>(
    table: &'a Table,
    problem: &Problem<'_>,
    rows: &Rows,
) -> Result<RowNames<'a>> {
    let Some(id) = &rows.id else { return Ok(RowNames::new(table, problem)) };
    Ok(RowNames::by_id(table, problem, table.find(id).map_err(Error::from)?))
}

/// What it takes to find a row by its `--id`, or in a column of `--marks`.
pub(crate) type Lookup<'a> = Option<(&'a Table, &'a Problem<'a>)>;

pub(crate) fn row(table: Lookup<'_>, rows: &Rows, text: &str) -> Result<usize> {
    if let Some(((table, problem), id)) = table.zip(rows.id.as_ref()) {
        return Ok(problem.row_with_id(table, id, text)?);
    }
    if let Some((table, problem)) = table
        && let Some(repeats) = problem.repeats()
    {
        let (names, first) = (RowNames::new(table, problem), &table.names()[repeats.columns()[0]]);
        let is_called_so =
            |&row: &usize| names.row(row) == text || names.name(row).is_some_and(|own| own == text);
        let by_cell = || problem.row_with_id(table, first, text);
        match text.trim().parse::<usize>() {
            Err(_) => return Ok(problem.rows().find(is_called_so).map_or_else(by_cell, Ok)?),
            Ok(number)
                if by_cell().is_ok_and(|own| own != problem.alternative(number.max(1) - 1)) =>
            {
                note(format!(
                    "{number} is taken for a row's number; to mean that {first:?}, add --id"
                ));
            }
            Ok(_) => {}
        }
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
        for list in lists {
            // A name may hold a comma.
            let each = |_| list.split(',').map(|text| row(table, rows, text)).collect();
            let whole = row(table, rows, list).map(|row| vec![row]);
            marks.extend(
                if rows.id.is_some() { whole } else { whole.or_else(each) }?.into_iter().map(mark),
            );
        }
    }
    if let Some(((table, _), column)) = table.zip(examples.marks.as_ref()) {
        marks.extend(pskyline::marks_in_column(table, column)?);
    }
    for (answer, texts) in &examples.answers {
        let shown: Vec<usize> =
            texts.iter().map(|text| row(table, rows, text)).collect::<Result<_>>()?;
        marks.extend(response_to(&shown, *answer)?.mark());
        let repeats = table.filter(|own| own.1.repeats().is_some());
        let own = |row: &usize| repeats.map_or(*row, |own| own.1.alternative(*row));
        let shown = Vec::from_iter(shown.iter().map(own));
        if let Some(at) = (0..shown.len()).find(|&at| shown[..at].contains(&shown[at])) {
            let name = repeats.map(|(table, problem)| RowNames::new(table, problem).row(shown[at]));
            bail!(
                "{} cannot be compared with itself",
                name.unwrap_or(format!("row {}", shown[at] + 1))
            );
        }
    }
    Ok(marks)
}

/// `needs` and the marked rows, or the whole table if it takes that to find either.
pub(crate) fn with_marked(
    needs: Needs,
    spec: &Spec,
    rows: &Rows,
    examples: &Examples,
) -> Result<Needs> {
    let looks_at_cells = rows.id.is_some()
        || examples.marks.is_some()
        || !examples.others.is_empty()
        || !spec.per.is_empty();
    if looks_at_cells || !spec.open().is_empty() {
        return Ok(Needs::levels(usize::MAX));
    }
    Ok(needs.with_rows(marks(None, rows, examples)?.into_iter().flat_map(Mark::rows)))
}

/// From `marks` on rows of the files, to changes in the rows of `problem`, which may be an excerpt's.
pub(crate) fn changes(
    marks: Vec<Mark>,
    problem: &Problem<'_>,
    excerpt: Option<&Excerpt>,
) -> Result<Vec<Change>> {
    let excerpt = excerpt.filter(|own| !own.is_whole());
    let kept = |row| excerpt.map_or(Ok(row), |own| own.row(row));
    marks.iter().flat_map(|mark| mark.rows()).try_for_each(|row| kept(row).map(drop))?;
    let change = |mark| match renumbered(mark, |row| problem.alternative(kept(row).unwrap_or(row)))
    {
        Mark::Like(row) => Some(Change::Like(row)),
        Mark::Dislike(row) => Some(Change::Dislike(row)),
        other => as_response(other).map(Change::Answer),
    };
    Ok(marks.into_iter().filter_map(change).collect())
}

/// Opens their files of answers, and shows what to know of those.
pub(crate) fn people(paths: &[PathBuf], table: &Table, spec: &Spec) -> Result<Vec<Person>> {
    let people = with_progress("reading", || pskyline_app::people(paths, table, spec))?;
    people.iter().flat_map(Person::notes).for_each(note);
    Ok(people)
}
