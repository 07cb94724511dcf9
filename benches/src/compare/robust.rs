//! How long a person waits for the robust method's next question.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pskyline::choice::{Feature, Learner};
use pskyline::elicit::{Answer, Response};
use pskyline::winnow::{Column, Dataset, winnow};
use pskyline::{Budget, Mark, ReadOptions, Table};
use pskyline_benches::{Shape, nhl_files};
use pskyline_experiments::{Catalogue, Family, Workload, random_for};
use rand::prelude::*;

use crate::measure::{extra_memory, heading, once, seconds_in, time, verdict};

const QUESTIONS: usize = 15;
const ROWS_ON_A_SCREEN: usize = 4;
/// A screen may take so many times as long as the release's pair.
const MOST_TIMES_A_PAIR: f64 = 1.5;
/// The two take turns so often, since the machine's speed drifts.
const ROUNDS: usize = 2;

/// A simulated person, and how many rows they have liked before the first question.
#[derive(Clone, Copy)]
struct Person {
    ranks: bool,
    likes: usize,
}

/// In seconds.
struct Waits {
    first: f64,
    median: f64,
    slowest: f64,
}

impl Person {
    const ALL: [Self; 4] = [
        Self { ranks: false, likes: 0 },
        Self { ranks: false, likes: 5 },
        Self { ranks: true, likes: 0 },
        Self { ranks: true, likes: 5 },
    ];

    /// The start of their line in a table.
    fn cells(self, table: &Catalogue) -> String {
        let kind = if self.ranks { "ranker" } else { "weigher" };
        format!("| {} | {kind} | {} |", table.name, self.likes)
    }
}

pub(crate) fn run(diamonds: Option<&Path>) -> Result<()> {
    let columns =
        ["table", "person", "likes", "first question", "median", "slowest", "memory", "target"];
    heading("The next four rows of the robust method", &columns);
    for (table, limit) in &tables(diamonds)? {
        for person in Person::ALL {
            let (memory, waits) = extra_memory(|| dialogue(table, person));
            let Waits { first, median, slowest } = waits?;
            println!(
                "{} {} | {} | {} | {memory:.0} MB | {} |",
                person.cells(table),
                time(first),
                time(median),
                time(slowest),
                verdict(slowest <= *limit && memory < 1000.0),
            );
        }
    }
    Ok(())
}

/// `program` is this one, as built from a release that asks about pairs.
pub(crate) fn against_pairs(program: &Path, diamonds: Option<&Path>) -> Result<()> {
    let tables = tables(diamonds)?;
    let cases = tables.iter().flat_map(|(table, _)| Person::ALL.map(|person| (table, person)));
    let mut medians = vec![[f64::INFINITY; 2]; cases.clone().count()];
    for _ in 0..ROUNDS {
        let report = report_of(program, diamonds)?;
        for ((table, person), [pair, screen]) in cases.clone().zip(&mut medians) {
            let line = report.lines().find_map(|line| line.strip_prefix(&person.cells(table)));
            let median = line.and_then(|cells| seconds_in(cells.split('|').nth(1)?));
            *pair = pair.min(median.context("the release has not measured the same dialogues")?);
            *screen = screen.min(dialogue(table, person)?.median);
        }
    }
    let columns = ["table", "person", "likes", "pair", "four rows", "ratio", "target"];
    heading("The median wait for four rows, against a pair in 063ad07", &columns);
    for ((table, person), [pair, screen]) in cases.zip(medians) {
        let (cells, ratio) = (person.cells(table), screen / pair);
        let verdict = verdict(ratio <= MOST_TIMES_A_PAIR);
        println!("{cells} {} | {} | {ratio:.2} | {verdict} |", time(pair), time(screen));
    }
    Ok(())
}

fn report_of(program: &Path, diamonds: Option<&Path>) -> Result<String> {
    let mut command = Command::new(program);
    command.arg("robust");
    if let Some(path) = diamonds {
        command.arg("--diamonds").arg(path);
    }
    let output = command.output().with_context(|| format!("cannot start {program:?}"))?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// Each with the most seconds that a question should take.
fn tables(diamonds: Option<&Path>) -> Result<Vec<(Catalogue, f64)>> {
    let mut tables = Vec::new();
    tables.extend(nhl_files().map(|nhl| nhl.catalogue()).transpose()?.map(|table| (table, 0.2)));
    if let Some(path) = diamonds {
        let table = Table::open(path, &ReadOptions::new())?;
        tables.push((Catalogue::new("diamonds", &table, Catalogue::DIAMONDS)?, 0.2));
    }
    for workload in [Workload::Independent, Workload::AntiCorrelated] {
        let shape = Shape(workload, 1_000_000, 8);
        tables.push((Catalogue { name: shape.to_string(), columns: shape.columns() }, 1.0));
    }
    Ok(tables)
}

fn dialogue(table: &Catalogue, Person { ranks, likes }: Person) -> Result<Waits> {
    let random = &mut random_for(0, &table.name);
    let dataset = Dataset::new(table.columns.iter().map(Column::high).collect())?;
    let relation = Family::Split.draw(dataset.attributes(), random);
    let span = |all: &Vec<f64>| {
        all.iter().copied().fold(f64::NAN, f64::max) - all.iter().copied().fold(f64::NAN, f64::min)
    };
    let weights: Vec<f64> =
        table.columns.iter().map(|all| random.random::<f64>() / span(all)).collect();
    let utility =
        |row: usize| weights.iter().zip(&table.columns).map(|(w, all)| w * all[row]).sum::<f64>();
    let mut best: Vec<usize> =
        if ranks { winnow(&dataset, &relation)? } else { dataset.skyline() }.ones().collect();
    best.retain(|&row| !utility(row).is_nan());
    best.sort_by(|&a, &b| utility(b).total_cmp(&utility(a)));
    let mut marks: Vec<Mark> = best.into_iter().take(likes).map(Mark::Like).collect();

    let features: Vec<_> = table.columns.iter().map(Feature::high).collect();
    let (start, learner) = once(|| Learner::new(&features, 0));
    let (mut learner, mut waits) = (learner?.choices(ROWS_ON_A_SCREEN), Vec::new());
    for _ in 0..=QUESTIONS {
        let (wait, estimate) = once(|| learner.estimate(&marks, &[], &Budget::unlimited()));
        waits.push(wait);
        let Some(question) = estimate?.question() else { break };
        let beats = |a, b| match ranks {
            true => dataset.compare(a, b).is_ok_and(|each| relation.dominates(each)),
            false => utility(a) > utility(b),
        };
        let shown = question.choices();
        let is_unbeaten = |&place: &usize| !shown.iter().any(|&rival| beats(rival, shown[place]));
        let answer = match Vec::from_iter((0..shown.len()).filter(is_unbeaten))[..] {
            [only] => Answer::taking(only),
            _ => None,
        };
        marks.extend(Response::new(question, answer.unwrap_or(Answer::Neither)).mark());
    }
    let first = start + waits.remove(0);
    waits.sort_by(f64::total_cmp);
    Ok(Waits { first, median: waits[waits.len() / 2], slowest: waits[waits.len() - 1] })
}
