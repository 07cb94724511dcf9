//! The dialogue. Questions go to standard error, so that the result alone can be piped.

mod likely;
mod prompt;
mod robust;

use std::time::Instant;

use anyhow::{Result, ensure};
use pskyline::elicit::Response;
use pskyline::{Attributes, Mark, Needs, Problem, Proposal, SavedAnswers, Table};

use super::report::Report;
use crate::args::{Ask, AskMethod};
use crate::output::{count, on_one_line, say};
use crate::{Status, input};

/// What a dialogue starts from, whatever its method.
struct Sitting<'a> {
    args: &'a Ask,
    start: Instant,
    problem: &'a Problem<'a>,
    attributes: &'a Attributes,
    report: Report<'a>,
    marks: &'a [Mark],
    responses: Vec<Response>,
    saved: Option<SavedAnswers>,
}

pub(super) fn run(args: &Ask) -> Result<Status> {
    let start = Instant::now();
    ensure!(
        args.rows.file.paths.iter().all(|path| path.as_os_str() != "-"),
        "ask reads your answers from standard input, so the table must be a file"
    );
    let given: Option<Attributes> = args.attrs.as_deref().map(str::parse).transpose()?;
    let mut reading = input::open(&args.rows.file)?;
    let attributes = match given.or_else(|| SavedAnswers::attributes_in(args.save.as_ref()?)) {
        Some(attributes) => attributes,
        None => proposed(input::whole(&mut reading)?, args)?,
    };
    // Saved answers hash every row, and the likely method may ask about any.
    let needs = if args.save.is_some() || args.method == Some(AskMethod::Likely) {
        Needs::levels(usize::MAX)
    } else {
        let marks = || input::marks(None, &args.rows, &args.examples);
        input::with_marked(Needs::dialogue(), &attributes, &args.rows, &args.examples, marks)?
    };
    let scope = input::scope(&args.rows.conditions)?;
    let excerpt = input::keep(reading, attributes.preference(), &scope, &needs)?;
    let (table, problem) = (excerpt.table(), input::noted(|| excerpt.problem())?);
    let open = |path| SavedAnswers::open_with(path, &problem, attributes.open());
    let mut saved = args.save.as_ref().map(open).transpose()?;
    let (mut marks, responses) = saved.as_ref().map_or_else(Default::default, |saved| {
        (saved.marks().to_vec(), saved.responses().to_vec())
    });
    for mark in input::in_excerpt(&excerpt, input::marks(Some(table), &args.rows, &args.examples)?)?
    {
        if !marks.contains(&mark) {
            marks.push(mark);
        }
    }
    let is_robust = match args.method {
        Some(method) => method == AskMethod::Robust,
        None => saved.as_ref().and_then(SavedAnswers::is_robust).unwrap_or(true),
    };
    input::check_directions(&attributes, is_robust)?;
    saved.iter_mut().for_each(|saved| saved.set_robust(is_robust));
    if !responses.is_empty() {
        say(format!("Resuming after {}.", count(responses.len(), "answer")));
    }

    let report = Report::new(table, &problem, &marks, &args.rows, &args.printing)?;
    let (problem, attributes, marks) = (&problem, &attributes, &marks);
    let sitting = Sitting { args, start, problem, attributes, report, marks, responses, saved };
    let status = if is_robust { robust::run(sitting) } else { likely::run(sitting) };
    status.map_err(|error| {
        error.downcast().map_or_else(|other| other, |own| excerpt.locate(own).into())
    })
}

/// The proposal, or what the person types in their place.
fn proposed(table: &Table, args: &Ask) -> Result<Attributes> {
    ensure!(args.method != Some(AskMethod::Likely), "--method likely needs --attrs");
    let proposal = Proposal::new(table);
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
            return Ok(proposed);
        }
        let checked = |typed: Attributes| {
            let scope = input::scope(&args.rows.conditions)?;
            Problem::new(table, typed.preference(), &scope)?;
            anyhow::Ok(typed)
        };
        match line.parse().map_err(anyhow::Error::from).and_then(checked) {
            Ok(typed) => return Ok(typed),
            Err(error) => say(format!("{error}\nType the list again, or press Enter.")),
        }
    }
}

impl Sitting<'_> {
    fn save(&mut self, responses: &[Response]) -> Result<()> {
        Ok(self.saved.as_mut().map_or(Ok(()), |saved| saved.save(self.marks, responses))?)
    }

    fn out_of_time(&self) {
        let kept = if self.saved.is_some() { ", and are saved" } else { "" };
        say(format!(
            "\nThat answer took longer than --time-limit. The earlier ones stand{kept}.\n"
        ));
    }
}
