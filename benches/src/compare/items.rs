//! Closures over structs, and the front that grows.

use anyhow::{Result, ensure};
use pskyline::winnow::{Column, Dataset, Front, Prefer, low};
use pskyline_benches::Shape;
use pskyline_experiments::Workload;

use crate::measure::{fastest, heading, time, verdict};

type Item = [f64; 4];

fn preference() -> Prefer<'static, Item> {
    low(|x: &Item| x[0]) * low(|x: &Item| x[1]) * low(|x: &Item| x[2]) * low(|x: &Item| x[3])
}

pub(crate) fn run() -> Result<()> {
    let columns = Shape(Workload::Independent, 1_000_000, 4).columns();
    let items: Vec<Item> =
        (0..columns[0].len()).map(|row| [0, 1, 2, 3].map(|at| columns[at][row])).collect();
    let skyline = |columns: &[Vec<f64>]| -> Result<usize> {
        Ok(Dataset::new(columns.iter().map(Column::low).collect())?.skyline().count_ones(..))
    };
    let size = skyline(&columns)?;
    let measure = |way: &str, limit: Option<f64>, work: &dyn Fn() -> Result<usize>| {
        let (seconds, found) = fastest(work);
        ensure!(found? == size, "{way} gave other rows");
        println!(
            "| {way} | {} | {} |",
            time(seconds),
            limit.map_or("", |limit| verdict(seconds < limit))
        );
        Ok(())
    };
    heading("A million independent items with four keys", &["way", "time", "target"]);
    measure("columns at hand", None, &|| skyline(&columns))?;
    measure("columns copied from the items", None, &|| {
        skyline(&[0, 1, 2, 3].map(|at| items.iter().map(|item| item[at]).collect()))
    })?;
    measure("closures", None, &|| Ok(preference().best(&items)?.len()))?;
    measure("front, one at a time", Some(0.2), &|| {
        let mut front = Front::new(preference())?;
        items.iter().for_each(|&item| drop(front.insert(item)));
        Ok(front.members().len())
    })?;
    measure("front, 10,000 at a time", Some(0.2), &|| {
        let mut front = Front::new(preference())?;
        items
            .chunks(10_000)
            .try_for_each(|batch| front.insert_all(batch.iter().copied()).map(drop))?;
        Ok(front.members().len())
    })
}
