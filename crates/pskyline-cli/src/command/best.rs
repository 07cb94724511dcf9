use std::path::Path;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use pskyline::{Needs, Preference, Problem, Ranking};
use pskyline_report::{Explanation, Plot};
use serde_json::json;

use crate::args::{Best, Format};
use crate::input;
use crate::output::{Listing, RowNames, Timings, count, note, print_json, say, with_progress};

pub(super) fn run(args: &Best) -> Result<()> {
    let start = Instant::now();
    let preference: Preference = args.prefer.parse()?;
    let (reading, format) =
        (input::open(&args.rows.file)?, Format::or_default(args.printing.format));
    let shown = input::columns(reading.names(), &args.printing.show)?;
    let id = input::columns(reading.names(), args.rows.id.as_slice())?;
    let scope = input::scope(&args.rows.conditions)?.by(input::names(reading.names(), &args.by));
    let needs = match args.top.or(args.at_least) {
        _ if args.all || args.plot.is_some() => Needs::levels(usize::MAX),
        Some(rows) => Needs::at_least(rows),
        None => Needs::levels(args.levels.unwrap_or(1)),
    };
    let needs = match format {
        Format::Json => needs.only_columns([]),
        _ if shown.is_empty() => needs,
        _ => needs.only_columns(shown.clone()),
    };
    let excerpt = input::keep(reading, &preference, &scope.distinct(args.distinct), &needs)?;
    let (table, problem) = (excerpt.table(), input::noted(|| excerpt.problem())?);
    let (timings, ranking) =
        Timings::measure(args.printing.timings, start, || match (args.top, args.at_least) {
            (Some(rows), _) => problem.top(rows),
            (_, Some(rows)) => problem.at_least(rows),
            _ => problem.levels(args.levels.unwrap_or(1)),
        });
    let ranking = ranking?;
    with_progress("computing", || problem.idle_note(&ranking)).iter().for_each(note);
    if let Some(path) = &args.plot {
        let case = Explanation {
            problem: &problem,
            names: input::row_names(table, &problem, &args.rows)?,
        };
        let [list, front] =
            [&ranking, &problem.pareto_front()?].map(|each| each.rows().iter().copied().collect());
        ensure!(
            !args.rows.file.paths.iter().any(|input| is_same_file(input, path)),
            "--plot would overwrite the table"
        );
        let written = std::fs::write(path, Plot::new(case, &list, &front).to_svg());
        written.map_err(|error| anyhow!("cannot write {path:?}: {error}"))?;
    }
    let (rows, levels) = printed(&problem, &ranking, args.all);
    let with_levels = args.levels.or(args.at_least).or(args.top).is_some();
    let is_best = |level: &Option<u32>| level.is_some_and(|level| level == 1 || args.top.is_some());

    if format == Format::Json {
        let mut object = json!({ "rows": RowNames::by(table, None).numbers(&rows) });
        if args.all {
            object["best"] = levels.iter().map(is_best).collect();
        }
        if with_levels {
            object["levels"] = levels.into();
        }
        timings.report(Some(&mut object));
        return Ok(print_json(&object)?);
    }
    let mut listing = Listing::new(table, &rows, shown);
    if args.all {
        listing.add("best", levels.iter().map(is_best));
    }
    if with_levels {
        listing.add(
            "level",
            levels.iter().map(|level| level.map_or(String::new(), |n| n.to_string())),
        );
    }
    if format == Format::Csv {
        listing.print_csv(args.printing.verbatim)?;
    } else {
        let mut essential =
            [problem.columns_in_use(), id, input::columns(table.names(), &args.by)?].concat();
        essential.extend(input::row_names(table, &problem, &args.rows)?.column);
        let mut positions: Vec<usize> = (0..rows.len()).collect();
        if !args.all {
            positions.sort_by_key(|&position| levels[position]);
        }
        listing.print_table(positions.into_iter(), &essential)?;
        let noun = if args.distinct { "distinct row" } else { "row" };
        say(format!("{} of {}", ranking.rows().len(), count(problem.row_count(), noun)));
    }
    timings.report(None);
    Ok(())
}

/// The rows to print, and the level of those that the query found.
fn printed(problem: &Problem<'_>, ranking: &Ranking, all: bool) -> (Vec<usize>, Vec<Option<u32>>) {
    let rows: Vec<usize> = if all { problem.rows().collect() } else { ranking.rows().to_vec() };
    let mut found = ranking.rows().iter().zip(ranking.levels()).peekable();
    let level = |row: &usize| found.next_if(|(next, _)| *next == row).map(|(_, &level)| level);
    let levels = rows.iter().map(level).collect();
    (rows, levels)
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}
