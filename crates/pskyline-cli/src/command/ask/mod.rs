//! The dialogue. Questions go to standard error, so that the result alone can be piped.

mod prompt;
mod sitting;

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use pskyline::{Approach, Attributes, Error, Excerpt, Needs, Problem, Proposal, Request, Table};
use pskyline_app::{Flags, Resumed, Saved, Spec, count, on_one_line};

use self::sitting::Sitting;
use super::report::{Report, Status};
use crate::args::Ask;
use crate::input;
use crate::output::{note, say};

pub(super) fn run(args: &Ask) -> Result<Status> {
    let (start, file) = (Instant::now(), &args.rows.file);
    ensure!(
        file.paths.iter().all(|path| path.as_os_str() != "-"),
        "ask reads your answers from standard input, so the table must be a file"
    );
    let flags = args.rows.conditions.flags(args.attrs.as_deref())?;
    let flags =
        Flags { reading: file.flags(), method: args.method, seed: args.examples.seed, ..flags };
    // Saved answers may be about any row, so they take the whole table.
    if let Some(path) = &args.save {
        let (mut saved, origin) = (Saved::open(path, &args.examples.others)?, input::origin(file)?);
        let Resumed { data, mut spec, notes } =
            input::reading(|_| origin.resume(Some(&mut saved), &flags))?;
        data.table().notes().iter().chain(&notes).chain(&spec.notes()).for_each(note);
        let is_done = spec.attributes.is_empty() && propose(data.table(), &mut spec)?;
        let problem = input::noted(|| spec.bind(data.source()))?;
        let sitting = sit(args, (data.table(), None), problem, spec, Some(saved))?;
        return sitting.run(is_done, start, Duration::ZERO);
    }
    let mut reading = input::open(file)?;
    let mut spec = flags.to_spec().spelled_as(reading.names());
    let is_done =
        spec.attributes.is_empty() && propose(input::reading(|_| reading.whole())?, &mut spec)?;
    let needs = match spec.method {
        Approach::Robust => {
            input::with_marked(Needs::dialogue(), &spec, &args.rows, &args.examples)?
        }
        _ => Needs::levels(usize::MAX),
    };
    let excerpt = input::keep(reading, &spec.skyline()?, &spec.scope()?, &needs)?;
    let problem = input::noted(|| excerpt.problem())?;
    let sitting = sit(args, (excerpt.table(), Some(&excerpt)), problem, spec, None);
    let status = sitting.and_then(|own| own.run(is_done, start, excerpt.time_sifting()));
    status.map_err(|error| {
        error.downcast().map_or_else(|other| other, |own| excerpt.locate(own).into())
    })
}

/// Adds the marks and the people that the arguments name.
fn sit<'a>(
    args: &'a Ask,
    (table, excerpt): (&'a Table, Option<&Excerpt>),
    problem: Problem<'a>,
    mut spec: Spec,
    saved: Option<Saved>,
) -> Result<Sitting<'a>> {
    // The page may have saved the maximal method, which asks nothing.
    if spec.method == Approach::Maximal {
        note("the saved method, maximal, asks no questions; going on with the likely one");
        spec.method = Approach::Likely;
    }
    let marks = input::marks(Some((table, &problem)), &args.rows, &args.examples)?;
    let named =
        Spec::default().changed(input::changes(marks.clone(), &problem, excerpt)?, table)?;
    for row in named.said.all_marks().flat_map(|mark| mark.rows()) {
        let row_count = table.row_count();
        ensure!(row < row_count, Error::NoSuchRow { row, row_count });
        ensure!(spec.method == Approach::Robust || problem.in_scope(row), Error::OutOfScope(row));
    }
    if !spec.said.responses().is_empty() {
        say(format!("Resuming after {}.", count(spec.said.responses().len(), "answer")));
    }
    let spec = spec.changed(input::changes(marks, &problem, excerpt)?, table)?;
    let mut report = Report::new(table, &problem, &args.rows, &args.printing)?;
    report.can_be_repeated = saved.is_some();
    let others = input::people(&args.examples.others, table, &spec)?;
    let request = Request::on(problem).others(&others).dialogue(true);
    Ok(Sitting { args, request, spec, report, saved })
}

/// Gives `spec` the proposal, or what the person types in its place. Whether they are done already.
fn propose(table: &Table, spec: &mut Spec) -> Result<bool> {
    ensure!(spec.method == Approach::Robust, "--method likely needs --attrs");
    let scope = spec.scope()?;
    let proposal = Proposal::new(table).for_repeats(table, &scope);
    let remarks = |heading: &str, all: Vec<(&str, &str)>| {
        let line = |(name, remark): &(&str, &str)| {
            format!("\n  {}", on_one_line(&format!("{name}: {remark}")))
        };
        if !all.is_empty() {
            say(format!("{heading}{}", all.iter().map(line).collect::<String>()));
        }
    };
    let proposed = proposal.attributes();
    proposed.iter().for_each(|all| say(format!("These columns may matter to you:\n  {all}")));
    remarks("Note that:", proposal.cautions().collect());
    remarks("Left out:", proposal.left_out().collect());
    let proposed = proposed?;
    say("\nlow and high say which way is better. For a bare name, your answers will tell.\n\
         Press Enter to start, or type your own list. Fewer columns and more directions save questions.");
    spec.attributes = proposed.preference().criteria().to_vec();
    loop {
        let line = prompt::read_line()?.unwrap_or_default();
        if ["", "y", "yes", "ok"].contains(&line.to_lowercase().as_str()) {
            return Ok(false);
        }
        let checked =
            |typed: Attributes| Problem::new(table, typed.preference(), &scope).map(|_| typed);
        match line.parse().and_then(checked) {
            Ok(typed) => {
                spec.attributes = typed.preference().criteria().to_vec();
                *spec = spec.clone().spelled_as(table.names());
                return Ok(false);
            }
            Err(_) if prompt::means_done(&line.to_lowercase()) => return Ok(true),
            Err(error) => say(format!("{error}\nType the list again, or press Enter.")),
        }
    }
}
