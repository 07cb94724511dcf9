//! How long a person waits for the robust method's next question.

use std::path::Path;

use anyhow::Result;
use pskyline::choice::{Feature, Learner};
use pskyline::winnow::{Column, Dataset, winnow};
use pskyline::{Budget, Mark, ReadOptions, Table};
use pskyline_benches::{Shape, nhl_files};
use pskyline_experiments::{Catalogue, Family, Workload, random_for};
use rand::prelude::*;

use crate::measure::{extra_memory, heading, once, time, verdict};

const QUESTIONS: usize = 15;

pub(crate) fn run(diamonds: Option<&Path>) -> Result<()> {
    let columns =
        ["table", "person", "likes", "first question", "median", "slowest", "memory", "target"];
    heading("The next question of the robust method", &columns);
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
    for (table, limit) in &tables {
        for (ranks, likes) in [(false, 0), (false, 5), (true, 0), (true, 5)] {
            let (memory, waits) = extra_memory(|| dialogue(table, ranks, likes));
            let mut waits = waits?;
            let first = waits.remove(0);
            waits.sort_by(f64::total_cmp);
            let (median, slowest) = (waits[waits.len() / 2], waits[waits.len() - 1]);
            println!(
                "| {} | {} | {likes} | {} | {} | {} | {memory:.0} MB | {} |",
                table.name,
                if ranks { "ranker" } else { "weigher" },
                time(first),
                time(median),
                time(slowest),
                verdict(slowest <= *limit && memory < 1000.0),
            );
        }
    }
    Ok(())
}

/// The seconds before each question to one simulated person.
fn dialogue(table: &Catalogue, ranks: bool, likes: usize) -> Result<Vec<f64>> {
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
    let (mut learner, mut waits) = (learner?, Vec::new());
    for _ in 0..=QUESTIONS {
        let (wait, estimate) = once(|| learner.estimate(&marks, &[], &Budget::unlimited()));
        waits.push(wait);
        let Some((a, b)) = estimate?.question().map(|question| question.rows()) else { break };
        let beats = |a, b| match ranks {
            true => dataset.compare(a, b).is_ok_and(|each| relation.dominates(each)),
            false => utility(a) > utility(b),
        };
        marks.push(match (beats(a, b), beats(b, a)) {
            (true, _) => Mark::Prefer(a, b),
            (_, true) => Mark::Prefer(b, a),
            _ => Mark::TradeOff(a, b),
        });
    }
    waits[0] += start;
    Ok(waits)
}
