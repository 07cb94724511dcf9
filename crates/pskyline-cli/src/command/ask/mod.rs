//! The dialogue. Questions go to standard error, so that the result alone can be piped.

mod prompt;
mod sitting;

use std::time::Instant;

use anyhow::{Result, ensure};
use pskyline::{AnswerFile, Approach, Attributes, Error, Needs, Problem, Proposal, Request, Table};

use self::sitting::Sitting;
use super::report::Report;
use crate::args::Ask;
use crate::output::{count, note, on_one_line, say};
use crate::{Status, input};

pub(super) fn run(args: &Ask) -> Result<Status> {
    let start = Instant::now();
    ensure!(
        args.rows.file.paths.iter().all(|path| path.as_os_str() != "-"),
        "ask reads your answers from standard input, so the table must be a file"
    );
    let given: Option<Attributes> = args.attrs.as_deref().map(str::parse).transpose()?;
    input::check_apart(args.save.as_ref(), &args.examples.others)?;
    let file = args.save.as_ref().map(AnswerFile::open).transpose()?;
    file.iter().try_for_each(AnswerFile::check_writable)?;
    let mut reading = input::open(&args.rows.file)?;
    let (attributes, is_done) = match given.or_else(|| file.as_ref()?.attributes()) {
        Some(attributes) => (attributes, false),
        None => proposed(input::whole(&mut reading)?, args)?,
    };
    let method = match args.method.or_else(|| file.as_ref()?.method()) {
        None | Some(Approach::Robust) => Approach::Robust,
        Some(_) => Approach::Likely,
    };
    // Saved answers may be about any row, and the likely method may ask about any.
    let needs = if file.is_some() || method == Approach::Likely {
        Needs::levels(usize::MAX)
    } else {
        let marks = || input::marks(None, &args.rows, &args.examples);
        input::with_marked(Needs::dialogue(), &attributes, &args.rows, &args.examples, marks)?
    };
    let scope = input::scope(reading.names(), &args.rows.conditions)?;
    let excerpt = input::keep(reading, attributes.preference(), &scope, &needs)?;
    let (table, problem) = (excerpt.table(), input::noted(|| excerpt.problem())?);
    let saved =
        file.as_ref().map(|file| file.answers_for(&problem)).transpose()?.unwrap_or_default();
    let mut marks = saved.marks().to_vec();
    let named = input::marks(Some((table, &problem)), &args.rows, &args.examples)?;
    for mark in input::in_excerpt(&excerpt, named)? {
        let mark = pskyline::renumbered(mark, |row| problem.alternative(row));
        if let Some(row) =
            mark.rows().find(|&row| method != Approach::Robust && !problem.in_scope(row))
        {
            return Err(excerpt.locate(Error::OutOfScope(row)).into());
        }
        if !marks.contains(&mark) {
            marks.push(mark);
        }
    }
    if !saved.responses().is_empty() {
        say(format!("Resuming after {}.", count(saved.responses().len(), "answer")));
    }
    saved.note().into_iter().for_each(note);
    if file.as_ref().is_some_and(|file| file.page().is_some()) {
        note("the page's limits, groups and arrangement stay in the file, and are not used here");
    }

    let mut report = Report::new(table, &problem, &args.rows, &args.printing)?;
    report.can_be_repeated = file.is_some();
    let others = input::people(&args.examples.others, table, &scope)?;
    let request =
        Request::on(problem).others(&others).method(method).dialogue(true).seed(args.examples.seed);
    let request = request.answers(saved.revised(marks, saved.responses().to_vec()));
    let status = Sitting { args, open: attributes.open(), method, request, report, file, is_done }
        .run(start, excerpt.time_sifting());
    status.map_err(|error| {
        error.downcast().map_or_else(|other| other, |own| excerpt.locate(own).into())
    })
}

/// The proposal, or what the person types in their place, and whether they are done already.
fn proposed(table: &Table, args: &Ask) -> Result<(Attributes, bool)> {
    ensure!(args.method != Some(Approach::Likely), "--method likely needs --attrs");
    let scope = input::scope(table.names(), &args.rows.conditions)?;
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
    loop {
        let line = prompt::read_line()?.unwrap_or_default();
        if ["", "y", "yes", "ok"].contains(&line.to_lowercase().as_str()) {
            return Ok((proposed, false));
        }
        let checked = |typed: Attributes| {
            Problem::new(table, typed.preference(), &scope)?;
            anyhow::Ok(typed)
        };
        match line.parse().map_err(anyhow::Error::from).and_then(checked) {
            Ok(typed) => return Ok((typed, false)),
            Err(_) if prompt::means_done(&line.to_lowercase()) => return Ok((proposed, true)),
            Err(error) => say(format!("{error}\nType the list again, or press Enter.")),
        }
    }
}
