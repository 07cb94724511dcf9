use std::time::Instant;

use anyhow::{Result, ensure};
use pskyline::algebra::Attribute;
use pskyline::{
    Attributes, Budget, Error, Excerpt, Mark, Method, Needs, Options, Outcome, ShortList, Table,
};

use super::report::Report;
use crate::args::{self, Learn};
use crate::output::{Timings, column_list, note, on_one_line, say};
use crate::{Status, input};

pub(super) fn run(args: &Learn) -> Result<Status> {
    let start = Instant::now();
    let attributes: Attributes = args.attrs.parse()?;
    input::check_directions(&attributes, args.method == args::Method::Robust)?;
    let (reading, scope) = (input::open(&args.rows.file)?, input::scope(&args.rows.conditions)?);
    let needs = match args.top {
        Some(_) => Needs::levels(usize::MAX),
        None => {
            let is_robust = args.method == args::Method::Robust;
            let own = if is_robust { Needs::dialogue() } else { Needs::levels(1) };
            input::with_marked(own, &attributes, &args.rows, &args.examples, || marks(None, args))?
        }
    };
    on_excerpt(
        &input::keep(reading, attributes.preference(), &scope, &needs)?,
        &attributes,
        args,
        start,
    )
}

fn marks(table: Option<&Table>, args: &Learn) -> Result<Vec<Mark>> {
    let mut marks = input::marks(table, &args.rows, &args.examples)?;
    let mut better = input::pairs(table, &args.rows, &args.better, Mark::Prefer)?.into_iter();
    let mut even = input::pairs(table, &args.rows, &args.tradeoff, Mark::TradeOff)?.into_iter();
    marks.extend(
        args.are_better
            .iter()
            .filter_map(|&is_better| if is_better { better.next() } else { even.next() }),
    );
    Ok(marks)
}

pub(super) fn on_excerpt(
    excerpt: &Excerpt,
    attributes: &Attributes,
    args: &Learn,
    start: Instant,
) -> Result<Status> {
    let (table, problem) = (excerpt.table(), input::noted(|| excerpt.problem())?);
    let marks = input::in_excerpt(excerpt, marks(Some(table), args)?)?;
    ensure!(
        !marks.is_empty() || args.method == args::Method::Robust,
        "no row is marked; name some with --like, --marks or --better, or answer questions with `pskyline ask`"
    );
    let report = Report::new(table, &problem, &marks, &args.rows, &args.printing)?;
    let budget = Budget::from_now(args.time_limit);
    let method = match args.method {
        args::Method::Maximal => Method::Maximal,
        args::Method::Likely => Method::Likely,
        args::Method::Robust => {
            let (timings, advice) = Timings::measure(args.printing.timings, start, || {
                let dialogue = problem.dialogue(
                    attributes.open(),
                    &marks,
                    &[],
                    args.examples.seed,
                    &budget,
                )?;
                problem.advise(&dialogue, args.top)
            });
            return match advice {
                Err(Error::OutOfTime) => report.out_of_time(&timings),
                advice => report.advice(&advice.map_err(|error| excerpt.locate(error))?, &timings),
            };
        }
    };
    let options = Options::new()
        .method(method)
        .tries(args.tries)
        .seed(args.examples.seed)
        .lenient(args.lenient)
        .budget(budget);
    let (timings, outcome) =
        Timings::measure(args.printing.timings, start, || problem.learn(&marks, &options));
    match outcome.map_err(|error| excerpt.locate(error))? {
        Outcome::Found(short_list) => {
            if args.trace {
                trace(&short_list);
            }
            match args.top {
                Some(rows) => report.found(&problem.resized(short_list, rows)?, &timings),
                None => report.found(&short_list, &timings),
            }
        }
        Outcome::Impossible(conflict) => {
            let status = report.impossible(&conflict, &timings);
            say(
                "Change the marks, add an attribute that explains them, or pass --lenient to go on without some.\n\
                 If you weigh columns against each other, or may have slipped, pass --method robust.",
            );
            status
        }
        Outcome::Unknown => {
            let status = report.unknown(&timings);
            say("Raise --time-limit, or mark fewer rows.");
            status
        }
    }
}

fn trace(short_list: &ShortList) {
    let name = |attribute: Attribute| on_one_line(short_list.preference().name(attribute));
    let names = |attributes| column_list(short_list.preference(), attributes);
    for step in short_list.trace() {
        let (upper, lower) = step.new_edges();
        say(format!(
            "{}: {} over {} gives {}",
            step.rule(),
            names(upper),
            names(lower),
            step.result().display_with(&name)
        ));
    }
    if short_list.trace().is_empty() {
        note(
            "there is no trace: it lists the rules that the maximal method applies to likes alone",
        );
    }
}
