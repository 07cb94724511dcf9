use std::time::Instant;

use anyhow::Result;
use pskyline::Preference;
use serde_json::json;

use crate::args::{Best, Format};
use crate::input;
use crate::output::{Listing, Timings, count, print_json, row_numbers, say};

pub(super) fn run(args: &Best) -> Result<()> {
    let start = Instant::now();
    let preference: Preference = args.prefer.parse()?;
    let table = input::read(&args.rows.file)?;
    let shown = input::columns(&table, &args.printing.show)?;
    let id = input::columns(&table, args.rows.id.as_slice())?;
    let problem = input::problem(&table, &preference, &args.rows, &args.by)?;
    let (timings, ranking) =
        Timings::measure(args.printing.timings, start, || match args.at_least {
            Some(rows) => problem.at_least(rows),
            None => problem.levels(args.levels.unwrap_or(1)),
        });
    let ranking = ranking?;
    let (rows, levels) = (ranking.rows(), ranking.levels());
    let with_levels = args.levels.or(args.at_least).is_some();

    let format = Format::or_default(args.printing.format);
    if format == Format::Json {
        let mut object = json!({ "rows": row_numbers(rows.iter().copied()) });
        if with_levels {
            object["levels"] = levels.into();
        }
        timings.report(Some(&mut object));
        return Ok(print_json(&object)?);
    }
    let mut listing = Listing::new(&table, rows, shown);
    if with_levels {
        listing.add("level", levels.iter());
    }
    if format == Format::Csv {
        listing.print_csv(args.printing.verbatim)?;
    } else {
        let mut essential = [problem.columns(), &id, &input::columns(&table, &args.by)?].concat();
        essential.extend(input::name_column(&table, &problem, &args.rows)?);
        let mut positions: Vec<usize> = (0..rows.len()).collect();
        positions.sort_by_key(|&position| levels[position]);
        listing.print_table(positions.into_iter(), &essential)?;
        say(format!("{} of {}", rows.len(), count(problem.row_count(), "row")));
    }
    timings.report(None);
    Ok(())
}
