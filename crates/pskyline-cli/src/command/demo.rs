use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, anyhow};
use clap::Parser;
use pskyline::elicit::{Answer, Response};
use pskyline::table::Files;
use pskyline::{Approach, Budget, Needs, ReadOptions, Reading, Request, Scope, Table};
use pskyline_app::{Change, Spec};

use super::learn;
use super::report::{Report, Status};
use crate::args::{Cli, Command, Demo, Format, Learn};
use crate::input;
use crate::output::{Timings, print, say};

pub(super) const CARS: &str = include_str!("../../data/cars.csv");
const ATTRIBUTES: &str = "high(mpg), high(horsepower), low(acceleration), low(weight), high(year)";
const LIKED: &str = "351,389,392";
/// What one unit of each attribute is worth to the simulated buyer.
const WORTH: [f64; 5] = [4.0, 1.0, -2.0, 0.0, 3.0];
/// The rows of a question, as on a terminal.
const CHOICES: usize = 4;
/// The question, from 1, that they get wrong.
const SLIP: usize = 4;

pub(super) fn run(args: &Demo) -> Result<Status> {
    if let Some(path) = &args.write {
        write(path).map_err(|error| anyhow!("cannot write {path:?}: {error}"))?;
        say(format!("Wrote the table to {path:?}.\n"));
    }
    say(
        "406 cars from 1970 to 1982 (Donoho and Ramos 1982, StatLib). You want one that is frugal,\n\
         strong, quick, light and new, and cannot say how much each matters.\n",
    );
    // Parsing the command that is printed below keeps the two the same.
    let command = ["pskyline", "learn", "cars.csv", "--attrs", ATTRIBUTES, "--like", LIKED];
    let Command::Learn(mut learn) = Cli::try_parse_from(command)?.command else { unreachable!() };
    learn.printing.format = Some(args.format);
    let spec = learn::spec(&learn)?;
    let reading = Reading::new(&Files::new(&ReadOptions::new()).with_reader(CARS.as_bytes())?)?;
    let cars = input::keep(reading, &spec.skyline()?, &Scope::new(), &Needs::levels(usize::MAX))?;
    // CSV and JSON hold one result.
    if args.format == Format::Table {
        answer_questions(cars.table(), &spec, &learn)?;
        print("")?;
    }
    say(format!(
        "── From liked rows ──\nSay you put some columns strictly before others, and like rows {}.\n",
        LIKED.replace(',', ", ")
    ));
    let status = learn::on_excerpt(&cars, spec, &learn, Instant::now())?;
    say("\nTo choose on a page instead: pskyline serve");
    say(format!(
        "\nTo answer the questions yourself, or to mark rows, on a file:\n  pskyline demo --write cars.csv\n  \
         pskyline ask cars.csv \\\n    --attrs '{ATTRIBUTES}'\n  \
         pskyline learn cars.csv --like {LIKED} \\\n    --attrs '{ATTRIBUTES}'"
    ));
    Ok(status)
}

fn answer_questions(table: &Table, spec: &Spec, args: &Learn) -> Result<()> {
    let request = Request::on(spec.bind(table)?).budget(Budget::unlimited()).choices(CHOICES);
    let problem = request.problem();
    let worth = |row: usize| {
        let each = problem.dataset().attributes().iter().zip(WORTH);
        let parts = each.map(|(attribute, unit)| Some(unit * problem.value(attribute, row)?));
        parts.sum::<Option<f64>>().unwrap_or(f64::MIN)
    };
    let mut spec = Spec { method: Approach::Robust, ..spec.clone() };
    let (timings, outcome) = Timings::measure(false, Instant::now(), || {
        loop {
            let outcome = pskyline_app::learn(&request, &spec, None)?;
            let Some(question) = outcome.list.heard.next_question() else {
                return anyhow::Ok(outcome);
            };
            let shown = question.choices();
            let mut places = Vec::from_iter(0..shown.len());
            places.sort_by(|&a, &b| worth(shown[b]).total_cmp(&worth(shown[a])));
            let slips = spec.said.responses().len() + 1 == SLIP;
            let answer = Answer::taking(places[usize::from(slips)]).unwrap_or(Answer::Skip);
            spec = spec.changed([Change::Answer(Response::new(question, answer))], table)?;
        }
    });
    say(format!(
        "── From questions ──\nA simulated buyer picks the best of {CHOICES} cars {} times, and gets answer {SLIP} wrong.\n\
         To them 1 mpg is worth {} horsepower, a year {} and a second {}; weight is nothing.\n",
        spec.said.responses().len(),
        WORTH[0],
        WORTH[4],
        -WORTH[2],
    ));
    Report::new(table, problem, &args.rows, &args.printing)?.found(&outcome?, &timings)
}

/// Never replaces a file that holds anything else.
fn write(path: &Path) -> std::io::Result<()> {
    if path.is_file() && fs::read(path)? == CARS.as_bytes() {
        return Ok(());
    }
    File::create_new(path)?.write_all(CARS.as_bytes())
}
