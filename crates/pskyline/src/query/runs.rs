//! In the files of benchmarking tools, the rows that are no measurement: runs that failed, which are
//! quick, and statistics of other runs.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use pskyline_algebra::{Preference, Term};
use pskyline_table::fold;
use pskyline_winnow::FixedBitSet;

use crate::learning::listed;
use crate::query::notes::{Notes, Tally};
use crate::{Error, Filter, Scope, Source};

/// The columns by which a file is known to be hyperfine's, and Google Benchmark's. The first names the run.
const HYPERFINE: [&str; 2] = ["command", "exit_codes"];
const GOOGLE: [&str; 4] = ["name", "real_time", "cpu_time", "time_unit"];
/// Google Benchmark sets one of these where a run gave up. Its times are then 0.
const GAVE_UP: [&str; 2] = ["error_occurred", "skipped"];
/// What it adds to a benchmark's name for a statistic. Its CSV has no other sign of one.
const STATISTICS: [&str; 6] = ["mean", "median", "stddev", "cv", "BigO", "RMS"];
const STATISTIC: &str = "aggregate_name";
/// How many benchmarks a note names.
const NAMED: usize = 10;

type Labels<'a> = Vec<Option<Cow<'a, str>>>;

/// The columns among `names` that tell which rows are measurements. Most tables have none.
pub(crate) fn telling_columns(names: &[String]) -> Vec<usize> {
    let find = |name: &&str| names.iter().position(|own| own == name);
    let wanted = match () {
        _ if HYPERFINE.iter().all(|name| find(name).is_some()) => HYPERFINE.to_vec(),
        _ if GOOGLE.iter().all(|name| find(name).is_some()) => {
            [&GOOGLE[..], &GAVE_UP, &[STATISTIC]].concat()
        }
        _ => Vec::new(),
    };
    wanted.iter().filter_map(find).collect()
}

/// Takes those that are no measurement out of `rows`, and says so. Whoever names a telling column in a
/// condition, a group or an attribute has decided for themselves. It returns the rows that it took.
pub(crate) fn leave_out_others(
    source: &dyn Source,
    (preference, scope): (&Preference, &Scope),
    rows: &mut Option<FixedBitSet>,
    notes: &mut Notes,
) -> Result<FixedBitSet, Error> {
    let (names, telling) = (source.column_names(), telling_columns(source.column_names()));
    let Some(&naming) = telling.first().filter(|_| !scope.is_of_a_problem) else {
        return Ok(FixedBitSet::new());
    };
    let labels = |name: &str| {
        let column = telling.iter().find(|&&column| names[column] == name);
        column.map(|&column| source.labels(column)).transpose()
    };
    let named = named_columns(preference, scope);
    let (runs, count) = (source.labels(naming)?, source.row_count());
    let before = rows.clone().unwrap_or_else(|| (0..count).collect());
    let mut left = before.clone();

    for name in GAVE_UP.into_iter().chain([HYPERFINE[1]]).filter(|&own| !named.contains(own)) {
        let Some(cells) = labels(name)? else { continue };
        let has_failed = if name == HYPERFINE[1] { is_not_zero } else { is_true };
        let failed = Vec::from_iter(left.ones().filter(|&row| has_failed(cells[row].as_deref())));
        if failed.is_empty() {
            continue;
        }
        // A command such as `diff` may be meant to exit with 1.
        let fact = if name == HYPERFINE[1] && failed.len() == left.count_ones(..) {
            "no run has 0 in exit_codes; all were kept, though they may have failed".into()
        } else {
            let whose = failures(&runs, &failed, &left);
            failed.into_iter().for_each(|row| left.remove(row));
            format!(
                "left out the runs that failed, by {name}: {whose}. A condition on {name} overrules this"
            )
        };
        notes.add(fact, Tally::Fact(true));
    }
    let asks_for_one = |filter: &Filter| {
        let text = &filter.text;
        filter
            .condition
            .subject()
            .as_column()
            .is_some_and(|own| own.eq_ignore_ascii_case(GOOGLE[0]))
            && STATISTICS.iter().any(|own| text.contains(own))
    };
    let is_decided = [STATISTIC, "run_type"].into_iter().any(|own| named.contains(own))
        || scope.filters.iter().any(asks_for_one);
    if names[naming] == GOOGLE[0] && !is_decided {
        leave_out_statistics(&runs, labels(STATISTIC)?.as_ref(), &mut left, notes);
    }
    let taken = &before ^ &left;
    if !taken.is_clear() {
        *rows = Some(left);
    }
    Ok(taken)
}

/// `4 of 5 for "flaky"`, or the name alone if it has one row.
fn failures(names: &Labels<'_>, failed: &[usize], rows: &FixedBitSet) -> String {
    let name = |row: usize| names[row].as_deref().unwrap_or_default();
    let mut counts: BTreeMap<&str, [usize; 2]> = BTreeMap::new();
    failed.iter().for_each(|&row| counts.entry(name(row)).or_default()[0] += 1);
    for row in rows.ones() {
        counts.entry(name(row)).and_modify(|own| own[1] += 1);
    }
    let more = (counts.len() > NAMED).then(|| format!("{} more", counts.len() - NAMED));
    let each = counts.into_iter().take(NAMED).map(|(name, [failed, all])| match all {
        1 => format!("{name:?}"),
        _ => format!("{failed} of {all} for {name:?}"),
    });
    listed(each.chain(more))
}

/// A benchmark whose runs are not in the file keeps its mean.
fn leave_out_statistics(
    names: &Labels<'_>,
    statistics: Option<&Labels<'_>>,
    left: &mut FixedBitSet,
    notes: &mut Notes,
) {
    let all: HashSet<&str> = names.iter().flatten().map(|name| &**name).collect();
    // The benchmark, and which of its statistics the row is.
    let split = |row: usize| {
        let name = names[row].as_deref()?;
        if let Some(statistics) = statistics {
            let statistic = statistics[row].as_deref()?;
            return Some((name.strip_suffix(statistic)?.strip_suffix('_')?, statistic));
        }
        // A benchmark may itself be called `BM_median`, but then has no deviation beside it.
        let (benchmark, statistic) =
            name.rsplit_once('_').filter(|own| STATISTICS.contains(&own.1))?;
        let has = |other: &str| all.contains(&*format!("{benchmark}_{other}"));
        (has("stddev") || has("RMS")).then_some((benchmark, statistic))
    };
    let (mut has_means_alone, mut left_out) = (false, BTreeSet::new());
    for row in Vec::from_iter(left.ones()) {
        match split(row) {
            Some((benchmark, "mean")) if !all.contains(benchmark) => has_means_alone = true,
            Some((_, statistic)) => {
                left.remove(row);
                left_out.insert(statistic.to_owned());
            }
            None => {}
        }
    }
    notes.add("left out the rows of statistics".into(), Tally::Unlisted(left_out));
    let fact = "the file has statistics without their runs, so each mean counts as one run";
    notes.add(fact.into(), Tally::Fact(has_means_alone));
}

/// Of one exit code, or a list of them. There is none where a signal ended the run.
fn is_not_zero(cell: Option<&str>) -> bool {
    let is_zero = |code: &str| code.trim().parse() == Ok(0.0);
    !cell.is_some_and(|codes| codes.trim_matches(['[', ']', ' ']).split(',').all(is_zero))
}

fn is_true(cell: Option<&str>) -> bool {
    cell.is_some_and(|cell| ["true", "1", "1.0"].contains(&&*fold(cell)))
}

fn named_columns(preference: &Preference, scope: &Scope) -> HashSet<String> {
    let terms = preference.criteria().iter().flat_map(|own| own.terms()).chain(scope.subjects());
    let names = terms.flat_map(Term::columns).chain(scope.by.iter().map(String::as_str));
    names.map(str::to_lowercase).collect()
}
