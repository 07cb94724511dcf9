use std::time::Instant;

use anyhow::{Result, ensure};
use pskyline::Budget;
use pskyline_app::{Explanation, Joint, Outcome, count, noun, on_one_line};

use crate::args::{File, Format, Together};
use crate::input;
use crate::output::{Timings, note, print_list};

pub(super) fn run(args: &Together) -> Result<()> {
    let start = Instant::now();
    let (table, answers) = args.rows.file.paths.split_at(1);
    ensure!(!answers.is_empty(), "name each person's file after the table; ask --save writes one");
    let table = input::read(&File { paths: table.to_vec(), ..args.rows.file.clone() })?;
    args.printing.columns(table.names())?;
    let spec = args.rows.conditions.spec(&[], table.names())?;
    let people = input::people(answers, &table, &spec)?;
    let (timings, outcome) = Timings::measure(args.printing.timings, start, || {
        pskyline_app::together(&table, &spec, &people, args.top, &Budget::unlimited())
    });
    let Outcome { problem, list, .. } = outcome?;
    problem.notes().iter().chain(&list.notes).for_each(note);
    let Joint { together, columns, .. } = list.joint.as_ref().expect("it is a joint list");
    if args.printing.format() == Format::Json {
        return Ok(timings.finish(Some(together.to_json()))?);
    }

    let names = input::row_names(&table, &problem, &args.rows)?;
    let favourites = together.names().iter().zip(together.favourites());
    let summary = format!(
        "{}\n\nEach one's own favourite:{}\n\nBest for whoever is served worst, with each one's expected place among {}",
        together.remarks().join("\n"),
        String::from_iter(favourites.map(|(name, &row)| format!(
            "\n  {}: {}",
            on_one_line(name),
            names.row(row)
        ))),
        count(together.row_count(), noun(&problem)),
    );
    print_list(
        Explanation { problem: &problem, names },
        &list,
        &args.printing,
        Some(summary),
        columns,
    )?;
    Ok(timings.finish(None)?)
}
