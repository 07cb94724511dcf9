//! The dialogue. Questions go to standard error, so that the result alone can be piped.

mod prompt;
mod proposal;
mod sitting;
mod standing;

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use pskyline::{Approach, Error, Excerpt, Needs, Problem, Reading, Request, Table};
use pskyline_app::{Flags, Resumed, Saved, Spec, count};

use self::sitting::{End, Sitting};
use super::report::{Report, Status};
use crate::args::Ask;
use crate::input;
use crate::output::{note, rows_that_fit, say};

pub(super) fn run(args: &Ask) -> Result<Status> {
    let (start, file) = (Instant::now(), &args.rows.file);
    ensure!(
        file.paths.iter().all(|path| path.as_os_str() != "-"),
        "ask reads your answers from standard input, so the table must be a file"
    );
    let flags = args.rows.conditions.flags(args.attrs.as_deref())?;
    let flags = Flags {
        reading: file.flags(),
        method: args.method,
        seed: args.examples.seed,
        choices: args.examples.choices,
        ..flags
    };
    // Saved answers may be about any row, so they take the whole table.
    if let Some(path) = &args.save {
        let (mut saved, origin) = (Saved::open(path, &args.examples.others)?, input::origin(file)?);
        let Resumed { data, mut spec, notes } =
            input::reading(|_| origin.resume(Some(&mut saved), &flags))?;
        data.table().notes().iter().chain(&notes).chain(&spec.notes()).for_each(note);
        let is_done = spec.attributes.is_empty() && proposal::agree(data.table(), &mut spec)?;
        let problem = input::noted(|| spec.bind(data.source()))?;
        let spec = with_marks(args, (data.table(), None), &problem, spec)?;
        let end = sit(args, data.table(), problem, spec, Some(saved))?.run(
            is_done,
            start,
            Duration::ZERO,
        )?;
        return Ok(end.status());
    }
    let files = input::files(file)?;
    let mut reading = input::reading(|_| Reading::new(&files))?;
    let mut spec = flags.to_spec().spelled_as(reading.names());
    let is_done = spec.attributes.is_empty()
        && proposal::agree(input::reading(|_| reading.whole())?, &mut spec)?;
    let needs = match spec.method {
        Approach::Robust => {
            input::with_marked(Needs::dialogue(), &spec, &args.rows, &args.examples)?
        }
        _ => Needs::levels(usize::MAX),
    };
    let excerpt = input::keep(reading, &spec.skyline()?, &spec.scope()?, &needs)?;
    let problem = input::noted(|| excerpt.problem())?;
    let on_excerpt = || {
        let spec = with_marks(args, (excerpt.table(), Some(&excerpt)), &problem, spec)?;
        let sitting = sit(args, excerpt.table(), problem, spec, None)?;
        Sitting { is_whole: excerpt.is_whole(), ..sitting }.run(
            is_done,
            start,
            excerpt.time_sifting(),
        )
    };
    let end = on_excerpt().map_err(|error| {
        error.downcast().map_or_else(|other| other, |own| excerpt.locate(own).into())
    })?;
    let End::NeedsAllRows(spec, changes) = end else { return Ok(end.status()) };
    drop(excerpt);
    let table = input::reading(|_| files.read()).map_err(Error::from)?.keeping_columns();
    let sitting = sit(args, &table, spec.bind(&table)?, *spec, None)?;
    Ok(Sitting { waiting: Some(changes), ..sitting }.run(false, start, Duration::ZERO)?.status())
}

/// Adds the marks that the arguments name.
fn with_marks(
    args: &Ask,
    (table, excerpt): (&Table, Option<&Excerpt>),
    problem: &Problem<'_>,
    mut spec: Spec,
) -> Result<Spec> {
    // The page may have saved the maximal method, which asks nothing.
    if spec.method == Approach::Maximal {
        note("the saved method, maximal, asks no questions; going on with the likely one");
        spec.method = Approach::Likely;
    }
    let marks = input::marks(Some((table, problem)), &args.rows, &args.examples)?;
    let named = Spec::default().changed(input::changes(marks.clone(), problem, excerpt)?, table)?;
    for row in named.said.all_marks().flat_map(|mark| mark.rows()) {
        let row_count = table.row_count();
        ensure!(row < row_count, Error::NoSuchRow { row, row_count });
        ensure!(spec.method == Approach::Robust || problem.in_scope(row), Error::OutOfScope(row));
    }
    if !spec.said.responses().is_empty() {
        say(format!("Resuming after {}.", count(spec.said.responses().len(), "answer")));
    }
    Ok(spec.changed(input::changes(marks, problem, excerpt)?, table)?)
}

fn sit<'a>(
    args: &'a Ask,
    table: &'a Table,
    problem: Problem<'a>,
    mut spec: Spec,
    saved: Option<Saved>,
) -> Result<Sitting<'a>> {
    let mut report = Report::new(table, &problem, &args.rows, &args.printing)?;
    report.can_be_repeated = saved.is_some();
    spec.choices = spec.choices.or(prompt::is_for_a_person().then(|| rows_that_fit(report.names)));
    let others = input::people(&args.examples.others, table, &spec)?;
    let request = Request::on(problem).others(&others).dialogue(true);
    Ok(Sitting {
        args,
        request,
        others,
        spec,
        report,
        saved,
        is_whole: true,
        waiting: None,
        hinted: Vec::new(),
        has_asked: false,
    })
}
