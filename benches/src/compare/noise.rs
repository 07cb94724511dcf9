//! Chances from repeats: from the text of a table to the list.

use std::fmt::Write;

use anyhow::{Context, Result};
use pskyline::{Depth, Problem, ReadOptions, Scope, Table};
use pskyline_experiments::random_for;
use rand::prelude::*;

use crate::measure::{extra_memory, fastest, heading, time, verdict};

const PREFERENCE: &str = "high(a) * low(b) * low(median(c)) * low(geomean(d))";
/// Alternatives, repeats, and the seconds that they may take.
const CASES: [(usize, usize, Option<f64>); 6] = [
    (1000, 10, Some(0.5)),
    (10_000, 10, None),
    (100_000, 10, Some(3.0)),
    (1000, 1000, Some(3.0)),
    (33_333, 3, None),
    (333_333, 3, Some(2.0)),
];

pub(crate) fn run() -> Result<()> {
    heading(
        "Chances from repeats",
        &["alternatives", "repeats", "listed", "time", "memory", "target"],
    );
    for (alternatives, repeats, limit) in CASES {
        let text = runs(alternatives, repeats)?;
        let (memory, _) = extra_memory(|| listed(&text));
        let (seconds, listed) = fastest(|| listed(&text));
        let target = limit.map_or("", |limit| verdict(seconds <= limit));
        println!(
            "| {alternatives} | {repeats} | {} | {} | {memory:.0} MB | {target} |",
            listed?,
            time(seconds)
        );
    }
    Ok(())
}

fn listed(text: &str) -> Result<usize> {
    let table = Table::from_bytes(text.into(), &ReadOptions::new())?;
    let problem =
        Problem::new(&table, &PREFERENCE.parse()?, &Scope::new().per(["model"]).across(["seed"]))?;
    let chances = problem.chances(Depth::Best)?.context("it has repeats")?;
    Ok(chances.beside(&problem.best()?, pskyline::Chances::WORTH_LISTING).len())
}

fn runs(alternatives: usize, repeats: usize) -> Result<String> {
    let (random, mut text) = (&mut random_for(0, "runs"), "model,seed,a,b,c,d\n".to_owned());
    for model in 0..alternatives {
        let truth = [(); 4].map(|()| 1.0 + random.random::<f64>());
        for seed in 0..repeats {
            let [a, b, c, d] = truth.map(|own| own + 0.3 * random.random::<f64>());
            writeln!(text, "m{model},{seed},{a:.5},{b:.5},{c:.5},{d:.5}")?;
        }
    }
    Ok(text)
}
