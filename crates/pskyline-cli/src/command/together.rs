use std::time::Instant;

use anyhow::{Result, ensure};
use pskyline::Budget;
use pskyline_app::{Explanation, Outcome, noun, on_one_line};

use crate::args::{File, Format, Together};
use crate::input;
use crate::output::{Timings, note, print_list, with_progress};

pub(super) fn run(args: &Together) -> Result<()> {
    let start = Instant::now();
    let (table, answers) = args.rows.file.paths.split_at(1);
    ensure!(!answers.is_empty(), "name each person's file after the table; ask --save writes one");
    let table = input::read(&File { paths: table.to_vec(), ..args.rows.file.clone() })?;
    args.printing.columns(table.names())?;
    let spec = args.rows.conditions.spec(&[], table.names())?;
    let members = with_progress("reading", || pskyline_app::members(answers, &table, &spec))?;
    let (timings, outcome) = Timings::measure(args.printing.timings, start, || {
        pskyline_app::together(&table, &spec, &members, args.top, &Budget::unlimited())
    });
    let Outcome { problem, list, .. } = outcome?;
    problem.notes().iter().chain(&list.notes).for_each(note);
    let joint = list.joint.as_ref().expect("it is a joint list");
    let names = input::row_names(&table, &problem, &args.rows)?;
    let case = Explanation { problem: &problem, names };
    if args.printing.format() == Format::Json {
        let (mut object, mut rows) = (joint.to_json(), list.rows.clone());
        rows.sort_unstable();
        super::best::add_summaries(&mut object, case, &rows)?;
        return Ok(timings.finish(Some(object))?);
    }

    let favourites = joint.together.names().iter().zip(joint.together.favourites());
    let favourite =
        |(name, &row): (&String, _)| format!("\n  {}: {}", on_one_line(name), names.row(row));
    let summary = format!(
        "{}\n\nEach one's own favourite:{}\n\n{}{}",
        joint.remarks().join("\n"),
        String::from_iter(favourites.map(favourite)),
        joint.warning().map_or(String::new(), |own| own + "\n"),
        joint.heading(noun(&problem)),
    );
    print_list(case, &list, &args.printing, Some(summary), &joint.columns)?;
    Ok(timings.finish(None)?)
}
