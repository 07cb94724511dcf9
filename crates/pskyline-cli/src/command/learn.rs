use std::time::Instant;

use anyhow::{Result, ensure};
use pskyline::algebra::Attribute;
use pskyline::{Approach, Attributes, Budget, Error, Excerpt, Finding, Mark, Needs, Request};

use super::report::Report;
use crate::args::Learn;
use crate::output::{Timings, column_list, note, on_one_line, say};
use crate::{Status, input};

pub(super) fn run(args: &Learn) -> Result<Status> {
    let start = Instant::now();
    let attributes: Attributes = args.attrs.parse()?;
    let reading = input::open(&args.rows.file)?;
    let scope = input::scope(reading.names(), &args.rows.conditions)?;
    let needs = match args.top {
        Some(_) => Needs::levels(usize::MAX),
        None => {
            let is_robust = method(args) == Approach::Robust;
            let own = if is_robust { Needs::dialogue() } else { Needs::levels(1) };
            input::with_marked(own, &attributes, &args.rows, &args.examples, || marks(None, args))?
        }
    };
    on_excerpt(&input::keep(reading, attributes.preference(), &scope, &needs)?, args, start)
}

fn method(args: &Learn) -> Approach {
    let usual = if args.examples.others.is_empty() { Approach::Maximal } else { Approach::Robust };
    args.method.unwrap_or(usual)
}

fn marks(table: input::Lookup<'_>, args: &Learn) -> Result<Vec<Mark>> {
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

pub(super) fn on_excerpt(excerpt: &Excerpt, args: &Learn, start: Instant) -> Result<Status> {
    let (table, problem) = (excerpt.table(), input::noted(|| excerpt.problem())?);
    let marks = input::in_excerpt(excerpt, marks(Some((table, &problem)), args)?)?;
    ensure!(
        !marks.is_empty() || method(args) == Approach::Robust,
        "no row is marked; name some with --like, --marks or --better, or answer questions with `pskyline ask`"
    );
    let others = input::people(
        &args.examples.others,
        table,
        &input::scope(table.names(), &args.rows.conditions)?,
    )?;
    let report = Report::new(table, &problem, &args.rows, &args.printing)?;
    let request = Request::on(problem)
        .marks(marks)
        .others(&others)
        .method(method(args))
        .top(args.top)
        .tries(args.tries)
        .seed(args.examples.seed)
        .lenient(args.lenient)
        .budget(Budget::from_now(args.time_limit));
    let (timings, finding) = Timings::measure(args.printing.timings, start, || request.learn());
    let timings = timings.sifting(excerpt.time_sifting());
    match finding {
        Ok(finding) => {
            if args.trace {
                trace(&finding);
            }
            report.found(&finding, &timings)
        }
        Err(Error::Conflict(conflict)) => {
            let status = report.impossible(&request, &conflict, &timings);
            say(
                "Change the marks, add an attribute that explains them, or pass --lenient to go on without some.\n\
                 If you weigh columns against each other, or may have slipped, pass --method robust.",
            );
            status
        }
        Err(Error::OutOfTime) => report.out_of_time(method(args), &timings),
        Err(other) => Err(excerpt.locate(other).into()),
    }
}

fn trace(finding: &Finding<'_>) {
    let name = |attribute: Attribute| on_one_line(finding.preference().name(attribute));
    let names = |attributes| column_list(finding.preference(), attributes);
    for step in finding.trace() {
        let (upper, lower) = step.new_edges();
        say(format!(
            "{}: {} over {} gives {}",
            step.rule(),
            names(upper),
            names(lower),
            step.result().display_with(&name)
        ));
    }
    if finding.trace().is_empty() {
        note(
            "there is no trace: it lists the rules that the maximal method applies to likes alone",
        );
    }
}
