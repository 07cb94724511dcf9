use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use pskyline::algebra::Attribute;
use pskyline::{Approach, Budget, Excerpt, Finding, Needs, Request};
use pskyline_app::{Flags, Spec, column_list, on_one_line};

use super::report::{Report, Status};
use crate::args::Learn;
use crate::input;
use crate::output::{Timings, note, say};

pub(super) fn run(args: &Learn) -> Result<Status> {
    let (start, spec) = (Instant::now(), spec(args)?);
    let reading = input::open(&args.rows.file)?;
    let spec = spec.spelled_as(reading.names());
    let needs = match spec.method {
        _ if args.top.is_some() || !args.earlier.is_empty() => Needs::levels(usize::MAX),
        Approach::Robust => {
            input::with_marked(Needs::dialogue(), &spec, &args.rows, &args.examples)?
        }
        _ => input::with_marked(Needs::levels(1), &spec, &args.rows, &args.examples)?,
    };
    on_excerpt(&input::keep(reading, &spec.skyline()?, &spec.scope()?, &needs)?, spec, args, start)
}

pub(super) fn spec(args: &Learn) -> Result<Spec> {
    let usual = if args.examples.others.is_empty() { Approach::Maximal } else { Approach::Robust };
    let (method, seed) = (args.method.or(Some(usual)), args.examples.seed);
    let choices = args.examples.choices;
    Ok(Flags { method, seed, choices, ..args.rows.conditions.flags(Some(&args.attrs))? }.to_spec())
}

pub(super) fn on_excerpt(
    excerpt: &Excerpt,
    mut spec: Spec,
    args: &Learn,
    start: Instant,
) -> Result<Status> {
    let (table, problem) = (excerpt.table(), input::noted(|| excerpt.problem())?);
    let marks = input::marks(Some((table, &problem)), &args.rows, &args.examples)?;
    ensure!(
        !marks.is_empty() || spec.method == Approach::Robust,
        "no row is marked; name some with --like, --marks or --better, or answer questions with `pskyline ask`"
    );
    let earlier = args.earlier.iter().map(|text| serde_json::from_str(text));
    let earlier: Vec<_> =
        earlier.collect::<Result<_, _>>().map_err(|error| anyhow!("--earlier: {error}"))?;
    spec.said = spec.said.having_seen((table.row_count()..).zip(earlier).collect());
    let spec = spec.changed(input::changes(marks, &problem, Some(excerpt))?, table)?;
    let others = input::people(&args.examples.others, table, &spec)?;
    let report = Report::new(table, &problem, &args.rows, &args.printing)?;
    let request = Request::on(problem)
        .others(&others)
        .top(args.top)
        .tries(args.tries)
        .lenient(args.lenient)
        .budget(Budget::from_now(args.time_limit));
    let (timings, outcome) = Timings::measure(args.printing.timings, start, || {
        pskyline_app::learn(&request, &spec, None)
    });
    let timings = timings.sifting(excerpt.time_sifting());
    match outcome {
        Ok(outcome) => {
            outcome.finding.iter().filter(|_| args.trace).for_each(trace);
            report.found(&outcome, &timings).map(|()| Status::Done)
        }
        Err(error) => {
            let advice = "Change the marks, add an attribute that explains them, or pass --lenient to go on without some.\n\
                If you weigh columns against each other, or may have slipped, pass --method robust.";
            report.refused(excerpt.locate(error), &spec, request.problem(), Some(advice), &timings)
        }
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
