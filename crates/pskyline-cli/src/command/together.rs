use std::time::Instant;

use anyhow::{Result, ensure};
use pskyline::{Budget, Error, Finding, Together};
use pskyline_app::{Explanation, place};

use crate::args::{self, File, Format};
use crate::input;
use crate::output::{Listing, Timings, count, note, noun, on_one_line, print, print_json, say};

pub(super) fn run(args: &args::Together) -> Result<()> {
    let (start, format) = (Instant::now(), Format::or_default(args.printing.format));
    let (table, answers) = args.rows.file.paths.split_at(1);
    ensure!(!answers.is_empty(), "name each person's file after the table; ask --save writes one");
    let table = input::read(&File { paths: table.to_vec(), ..args.rows.file.clone() })?;
    let shown = input::columns(table.names(), &args.printing.show)?;
    let scope = input::scope(table.names(), &args.rows.conditions)?;
    let people = input::people(answers, &table, &scope)?;

    let (timings, found) = Timings::measure(args.printing.timings, start, || {
        let learn = |person: &pskyline::Person| {
            person.request(&table, &scope)?.budget(Budget::unlimited()).learn()
        };
        let findings: Vec<Finding<'_>> = people.iter().map(learn).collect::<Result<_, _>>()?;
        let named: Vec<_> = people.iter().map(|person| person.name()).zip(&findings).collect();
        Ok::<_, Error>((Together::new(&named, args.top)?, findings))
    });
    let (together, findings) = found?;
    let mut notes: Vec<_> = findings.iter().flat_map(|own| own.problem().notes()).collect();
    notes.sort();
    notes.dedup();
    notes.into_iter().for_each(note);
    if format == Format::Json {
        let mut object = together.to_json();
        timings.report(Some(&mut object));
        return Ok(print_json(&object)?);
    }

    let problem = findings[0].problem();
    let names = input::row_names(&table, problem, &args.rows)?;
    let mut listing = Listing::of(Explanation { problem, names }, together.rows(), shown, format)?;
    let mut favourites = String::new();
    for ((name, places), &row) in
        together.names().iter().zip(together.places()).zip(together.favourites())
    {
        listing.add(name, places.iter().map(|&own| place(own)));
        favourites += &format!("\n  {}: {}", on_one_line(name), names.row(row));
    }
    let summary = format!(
        "{}\n\nEach one's own favourite:{favourites}\n\nBest for whoever is served worst, with each one's expected place among {}",
        together.remarks().join("\n"),
        count(together.row_count(), noun(problem)),
    );
    if format == Format::Csv {
        say(summary);
        listing.print_csv(args.printing.verbatim)?;
    } else {
        print(summary + ":\n")?;
        let in_use = findings.iter().flat_map(|own| own.problem().columns_in_use());
        listing.print_table(
            0..together.rows().len(),
            &in_use.chain(names.column).collect::<Vec<_>>(),
        )?;
    }
    timings.report(None);
    Ok(())
}
