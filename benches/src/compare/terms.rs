//! What terms, bands and `--top` add to a query.

use std::borrow::Cow;

use anyhow::{Result, ensure};
use pskyline::table::Kind;
use pskyline::winnow::FixedBitSet;
use pskyline::{Error, Measured, Preference, Problem, Scope, Source};
use pskyline_benches::Shape;
use pskyline_experiments::Workload;

use crate::measure::{fastest, heading, time, verdict};

/// Columns of floats in memory, called `c1`, `c2` and so on.
pub(crate) struct Floats {
    names: Vec<String>,
    columns: Vec<Vec<f64>>,
}

impl Floats {
    pub(crate) fn new(columns: Vec<Vec<f64>>) -> Self {
        Self { names: (1..=columns.len()).map(|number| format!("c{number}")).collect(), columns }
    }
}

impl Source for Floats {
    fn column_names(&self) -> &[String] {
        &self.names
    }

    fn row_count(&self) -> usize {
        self.columns[0].len()
    }

    fn measured(&self, column: usize, _: Option<&FixedBitSet>) -> Result<Measured<'_>, Error> {
        Ok(Measured::new(&self.columns[column], Kind::Number))
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        Ok(self.columns[column].iter().map(|value| Some(value.to_string().into())).collect())
    }
}

pub(crate) fn run() -> Result<()> {
    heading("Terms, bands and top", &["query", "without", "with", "added", "target"]);
    terms_and_bands()?;
    let table = Floats::new(Shape(Workload::AntiCorrelated, 1_000_000, 8).columns());
    let all = (1..=8).map(|column| format!("low(c{column})")).collect::<Vec<_>>().join(" * ");
    let problem = Problem::new(&table, &all.parse()?, &Scope::new())?;
    let (plain, front) = fastest(|| problem.best());
    for count in [20, 100_000] {
        let (top, _) = fastest(|| problem.top(count));
        println!(
            "| top {count} of a front of {} | {} | {} | {:.0}% | {} |",
            front.clone()?.rows().len(),
            time(plain),
            time(top),
            100.0 * (top / plain - 1.0),
            if count == 20 { verdict(top <= 1.25 * plain) } else { "" },
        );
    }
    Ok(())
}

fn terms_and_bands() -> Result<()> {
    let mut columns = Shape(Workload::Independent, 1_000_000, 5).columns();
    // Prices in cents, many of which lie on the edge of a band.
    columns[4].iter_mut().for_each(|value| *value = (*value * 1e4).round() / 100.0);
    let computed: Preference =
        "(low((c1 + 1) / (c2 + 1), within=5%) & high(c3 * c4)) * (high(c5, within=0.5) & low(sqrt(c1) + c3))"
            .parse()?;
    let table = Floats::new(columns);
    let best = |table: &Floats, preference| Problem::new(table, preference, &Scope::new())?.best();
    let (with, rows) = fastest(|| best(&table, &computed));

    let problem = Problem::new(&table, &computed, &Scope::new())?;
    let values =
        |attribute| (0..1_000_000).filter_map(|row| problem.value(attribute, row)).collect();
    let mut ready: Vec<Vec<f64>> = computed.expression().attributes().iter().map(values).collect();
    let least = ready[0].iter().copied().fold(f64::INFINITY, f64::min);
    ready[0].iter_mut().for_each(|x| *x = ((*x - least) / (least * 5.0 / 100.0)).ceil().max(1.0));
    ready[2].iter_mut().for_each(|x| *x = (((100.0 - *x) * 100.0).round() / 50.0).ceil().max(1.0));
    let plain = "(low(c1) & high(c2)) * (low(c3) & low(c4))".parse()?;
    let ready = Floats::new(ready);
    let (without, expected) = fastest(|| best(&ready, &plain));
    ensure!(rows? == expected?, "the ready-made columns give other rows");
    println!(
        "| three terms and two bands, 1M rows | {} | {} | {} | {} |",
        time(without),
        time(with),
        time(with - without),
        verdict(with - without <= 0.015),
    );
    Ok(())
}
