use std::path::Path;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use pskyline::table::find_column;
use pskyline::{Error, Needs, Preference};
use pskyline_app::{Explanation, Extent, List, Plot, RowNames, Spec, count, is_same_file, noun};
use serde_json::{Map, Value, json};

use crate::args::{Best, Format};
use crate::input;
use crate::output::{Timings, note, print_list, say, with_progress};

pub(super) fn run(args: &Best) -> Result<()> {
    let (start, format) = (Instant::now(), args.printing.format());
    let preference: Preference = args.prefer.parse()?;
    let reading = input::open(&args.rows.file)?;
    let shown = args.printing.columns(reading.names())?;
    args.rows
        .id
        .iter()
        .try_for_each(|id| find_column(reading.names(), id).map(drop))
        .map_err(Error::from)?;
    let spec =
        Spec { distinct: args.distinct, ..args.rows.conditions.spec(&args.by, reading.names())? };
    let Best { levels, at_least, top, min_chance, all, .. } = *args;
    let extent = Extent { levels, at_least, top, min_chance, all, as_measured: false };
    let needs = match top.or(at_least) {
        _ if all || args.plot.is_some() => Needs::levels(usize::MAX),
        Some(rows) => Needs::at_least(rows),
        None => Needs::levels(levels.unwrap_or(1)),
    };
    let needs = match format {
        Format::Json => needs.only_columns([]),
        _ if shown.is_empty() => needs,
        _ => needs.only_columns(shown),
    };
    let excerpt = input::keep(reading, &preference, &spec.scope_in_groups()?, &needs)?;
    let (table, problem) = (excerpt.table(), input::noted(|| excerpt.problem())?);
    let (timings, outcome) =
        Timings::measure(args.printing.timings, start, || pskyline_app::best(problem, extent));
    let (timings, outcome) = (timings.sifting(excerpt.time_sifting()), outcome?);
    with_progress("computing", || outcome.idle_note()).iter().for_each(note);
    let (problem, list) = (&*outcome.problem, &outcome.list);
    let is_noisy = list.chances.is_some() || problem.repeats().is_some();
    if min_chance.is_some() && !is_noisy {
        note("--min-chance does nothing here, since there is neither --per nor error=");
    }

    // Finding the column that names the rows takes a pass over some, so it waits until it is needed.
    let names = match args.plot.is_some() || format == Format::Table || is_noisy {
        true => input::row_names(table, problem, &args.rows)?,
        false => RowNames::by(table, None),
    };
    let case = Explanation { problem, names };
    args.plot.iter().try_for_each(|path| plot(case, list, &spec, args, path))?;
    if format == Format::Json {
        return Ok(timings.finish(Some(to_json(case, list, extent)?))?);
    }
    let groups = Vec::from_iter(spec.by.iter().filter_map(|name| table.find(name).ok()));
    print_list(case, list, &args.printing, None, &groups)?;
    if format == Format::Table {
        say(summary(case, list, args));
    }
    case.likelier(list).into_iter().chain(case.measure_next(list)).for_each(say);
    Ok(timings.finish(None)?)
}

fn to_json(
    Explanation { problem, names }: Explanation<'_>,
    list: &List,
    extent: Extent,
) -> Result<Value> {
    let mut object = json!({ "rows": names.numbers(&list.rows) });
    if extent.all || list.chances.is_some() || problem.repeats().is_some() {
        object["best"] = list.are_best().collect();
    }
    if extent.has_levels() {
        object["levels"] = list.levels().collect();
    }
    if let Some(chances) = &list.chances {
        let entry =
            |&(row, chance): &(usize, f64)| json!({ "row": row + 1, "probability": chance });
        object["confidence"] = json!({ "rows": chances.iter().map(entry).collect::<Value>() });
        object["measure_next"] = names.numbers(&list.measure_next);
    }
    add_summaries(&mut object, Explanation { problem, names }, &list.rows)?;
    Ok(object)
}

/// What stands for the repeats of each of the `rows`, if they have any.
pub(super) fn add_summaries(
    object: &mut Value,
    Explanation { problem, names }: Explanation<'_>,
    rows: &[usize],
) -> Result<()> {
    let Some(repeats) = problem.repeats() else { return Ok(()) };
    let (errors, preference) = (problem.standard_errors()?, problem.preference());
    let of_each = |number: &dyn Fn(_) -> Option<f64>| -> Map<_, _> {
        let all = preference.expression().attributes().iter();
        all.map(|each| (preference.name(each).into(), number(each).into())).collect()
    };
    let summary = |&row: &usize| {
        let values = of_each(&|each| problem.value(each, row));
        let errors = of_each(&|each| problem.has_chances().then(|| errors.of(each, row)));
        json!({ "name": names.name(row), "repeats": repeats.count(row), "values": values, "errors": errors })
    };
    object["summaries"] = rows.iter().map(summary).collect();
    Ok(())
}

fn summary(Explanation { problem, .. }: Explanation<'_>, list: &List, args: &Best) -> String {
    let distinct = if args.distinct { "distinct " } else { "" };
    let all = count(problem.row_count(), &format!("{distinct}{}", noun(problem)));
    let ranked = list.levels().flatten().count();
    if list.chances.is_none() {
        return format!("{ranked} of {all}");
    }
    let more = match if args.all { 0 } else { list.rows.len() - ranked } {
        0 => String::new(),
        more => format!(", and {more} more that may be best"),
    };
    format!(
        "{ranked} of {all} by the measured values{more}.\nThe chance is that of being {} by the true values{}.",
        args.top.map_or("among the best".into(), |rows| format!("in the top {rows}")),
        if problem.repeats().is_some() { "; ± is one standard error" } else { "" },
    )
}

fn plot(case: Explanation<'_>, list: &List, spec: &Spec, args: &Best, path: &Path) -> Result<()> {
    ensure!(
        !args.rows.file.paths.iter().any(|table| is_same_file(table, path)),
        "--plot would overwrite the table"
    );
    if path.extension().is_some_and(|own| !own.eq_ignore_ascii_case("svg")) {
        note(format!("{path:?} holds SVG, whatever its name says"));
    }
    let plot = Plot::of(case, list, spec)?;
    std::fs::write(path, plot.draw(plot.layout(None)).to_svg())
        .map_err(|error| anyhow!("cannot write {path:?}: {error}"))
}
