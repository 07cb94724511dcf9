use std::path::Path;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use pskyline::{Chances, Depth, Error, Needs, Preference, Problem, Ranking};
use pskyline_app::{Explanation, Plot, RowNames};
use serde_json::{Map, Value, json};

use crate::args::{Best, Format};
use crate::input;
use crate::output::{Listing, Timings, chance, count, note, noun, print_json, say, with_progress};

struct Found {
    ranking: Ranking,
    /// If there are repeats or errors to tell by.
    chances: Option<Chances>,
    /// The ranking's rows, and those with enough of a chance.
    listed: Vec<usize>,
    /// Those or all rows, each with its level if it is in the ranking.
    printed: Vec<usize>,
    levels: Vec<Option<u32>>,
}

pub(super) fn run(args: &Best) -> Result<()> {
    let start = Instant::now();
    let preference: Preference = args.prefer.parse()?;
    let (reading, format) =
        (input::open(&args.rows.file)?, Format::or_default(args.printing.format));
    let shown = input::columns(reading.names(), &args.printing.show)?;
    input::columns(reading.names(), args.rows.id.as_slice())?;
    let scope = input::scope(reading.names(), &args.rows.conditions)?;
    let scope = scope.by(input::names(reading.names(), &args.by)).distinct(args.distinct);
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
    let excerpt = input::keep(reading, &preference, &scope, &needs)?;
    let (table, problem) = (excerpt.table(), input::noted(|| excerpt.problem())?);
    let (timings, found) =
        Timings::measure(args.printing.timings, start, || Found::new(&problem, args));
    let (timings, found) = (timings.sifting(excerpt.time_sifting()), found?);
    with_progress("computing", || problem.idle_note(&found.ranking)).iter().for_each(note);
    if args.min_chance.is_some() && found.chances.is_none() && problem.repeats().is_none() {
        note("--min-chance does nothing here, since there is neither --per nor error=");
    }

    // Finding the column that names the rows takes a pass over some, so it waits until it is needed.
    let needs_names = args.plot.is_some()
        || format == Format::Table
        || found.chances.is_some()
        || problem.repeats().is_some();
    let names = match needs_names {
        true => input::row_names(table, &problem, &args.rows)?,
        false => RowNames::by(table, None),
    };
    let case = Explanation { problem: &problem, names };
    args.plot.iter().try_for_each(|path| found.plot(case, args, path))?;
    if format == Format::Json {
        let mut object = found.to_json(case, args)?;
        timings.report(Some(&mut object));
        return Ok(print_json(&object)?);
    }
    found.print(Listing::of(case, &found.printed, shown, format)?, case, args, format)?;
    found.chances.iter().filter_map(|chances| case.measure_next(chances)).for_each(say);
    timings.report(None);
    Ok(())
}

impl Found {
    fn new(problem: &Problem<'_>, args: &Best) -> Result<Self, Error> {
        let ranking = match (args.top, args.at_least) {
            (Some(rows), _) => problem.top(rows),
            (_, Some(rows)) => problem.at_least(rows),
            _ => problem.levels(args.levels.unwrap_or(1)),
        }?;
        let chances = problem.chances(args.top.map_or(Depth::Best, Depth::Top))?;
        let least = args.min_chance.or(args.top.is_none().then_some(Chances::WORTH_LISTING));
        let listed = match chances.as_ref().zip(least) {
            Some((_, 0.0)) => problem.rows().collect(),
            Some((chances, least)) => chances.beside(&ranking, least),
            None => ranking.rows().to_vec(),
        };
        let printed: Vec<usize> = if args.all { problem.rows().collect() } else { listed.clone() };
        let mut ranked = ranking.rows().iter().zip(ranking.levels()).peekable();
        let level = |row: &usize| ranked.next_if(|(next, _)| *next == row).map(|(_, &level)| level);
        let levels = printed.iter().map(level).collect();
        Ok(Self { ranking, chances, listed, printed, levels })
    }

    fn are_best(&self, args: &Best) -> impl Iterator<Item = bool> {
        self.levels.iter().map(|level| level.is_some_and(|level| level == 1 || args.top.is_some()))
    }

    fn to_json(&self, case: Explanation<'_>, args: &Best) -> Result<Value> {
        let Explanation { problem, names } = case;
        let mut object = json!({ "rows": names.numbers(&self.printed) });
        if args.all || self.chances.is_some() || problem.repeats().is_some() {
            object["best"] = self.are_best(args).collect();
        }
        if has_levels(args) {
            object["levels"] = self.levels.clone().into();
        }
        if let Some(chances) = &self.chances {
            let entry =
                |&(row, chance): &(usize, f64)| json!({ "row": row + 1, "probability": chance });
            object["confidence"] =
                json!({ "rows": chances.rows().iter().map(entry).collect::<Value>() });
            object["measure_next"] = names.numbers(chances.measure_next());
        }
        if let Some(repeats) = problem.repeats() {
            let (errors, preference) = (problem.standard_errors()?, problem.preference());
            let of_each = |number: &dyn Fn(_) -> Option<f64>| -> Map<_, _> {
                let all = preference.expression().attributes().iter();
                all.map(|each| (preference.name(each).into(), number(each).into())).collect()
            };
            let summary = |&row: &usize| {
                let values = of_each(&|each| problem.value(each, row));
                let errors = of_each(&|each| self.chances.as_ref().map(|_| errors.of(each, row)));
                json!({ "name": names.name(row), "repeats": repeats.count(row), "values": values, "errors": errors })
            };
            object["summaries"] = self.printed.iter().map(summary).collect();
        }
        Ok(object)
    }

    fn print(
        &self,
        mut listing: Listing<'_>,
        case: Explanation<'_>,
        args: &Best,
        format: Format,
    ) -> Result<()> {
        let Explanation { problem, names } = case;
        let share = |at: usize| self.chances.as_ref().map_or(0.0, |all| all.of(self.printed[at]));
        let mut positions: Vec<usize> = (0..self.printed.len()).collect();
        if args.all || self.chances.is_some() {
            listing.add("best", self.are_best(args));
        }
        if has_levels(args) {
            let text = |level: &Option<u32>| level.map_or(String::new(), |n| n.to_string());
            listing.add("level", self.levels.iter().map(text));
        }
        if self.chances.is_some() {
            listing.add("chance", positions.iter().copied().map(share).map(chance));
        }
        if format == Format::Csv {
            return Ok(listing.print_csv(args.printing.verbatim)?);
        }
        if !args.all {
            positions.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
            positions.sort_by_key(|&at| self.levels[at].unwrap_or(u32::MAX));
        }
        let groups = input::columns(names.table.names(), &args.by)?;
        let essential = [&problem.columns_in_use(), &groups, names.column.as_slice()].concat();
        listing.print_table(positions.into_iter(), &essential)?;

        let noun = format!("{}{}", if args.distinct { "distinct " } else { "" }, noun(problem));
        let (ranked, all) = (self.ranking.rows().len(), count(problem.row_count(), &noun));
        say(match (self.listed.len() - ranked, args.top) {
            _ if self.chances.is_none() => format!("{ranked} of {all}"),
            (more, top) => format!(
                "{ranked} of {all} by the measured values{}.\nThe chance is that of being {} by the true values{}.",
                if more > 0 {
                    format!(", and {more} more that may be best")
                } else {
                    String::new()
                },
                top.map_or("among the best".into(), |rows| format!("in the top {rows}")),
                if problem.repeats().is_some() { "; ± is one standard error" } else { "" },
            ),
        });
        Ok(())
    }

    fn plot(&self, case: Explanation<'_>, args: &Best, path: &Path) -> Result<()> {
        ensure!(
            !args.rows.file.paths.iter().any(|table| input::is_same_file(table, path)),
            "--plot would overwrite the table"
        );
        let front = case.problem.pareto_front()?;
        let [list, front] =
            [&self.listed[..], front.rows()].map(|rows| rows.iter().copied().collect());
        let plot =
            Plot::new(case, &list, &front).doubting(|row| Some(self.chances.as_ref()?.of(row)));
        std::fs::write(path, plot.to_svg())
            .map_err(|error| anyhow!("cannot write {path:?}: {error}"))
    }
}

fn has_levels(args: &Best) -> bool {
    args.levels.or(args.at_least).or(args.top).is_some()
}
