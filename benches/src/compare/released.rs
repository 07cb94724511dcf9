//! Today's engine beside that of the last release.

use std::path::Path;

use anyhow::{Result, ensure};
use pskyline_benches::Shape;
use pskyline_experiments::{Workload, random_for};
use rand::prelude::*;

use crate::measure::{heading, time, verdict};
use crate::worker::{Input, Runner};

/// The two take turns so often, since the machine's speed drifts.
const ROUNDS: usize = 3;

/// `program` is this one, as built from the release.
pub(crate) fn run(runner: &Runner, program: &Path) -> Result<()> {
    let columns = ["input", "release", "now", "gain", "one thread", "gain of the second"];
    heading("The engine, against the first release", &columns);
    let mut gains = Vec::new();
    for (shape, _) in Shape::TARGETS.into_iter().filter(|each| each.0.0 != Workload::Correlated) {
        gains.push(line(&shape.to_string(), &runner.workload(shape)?, "best", program)?);
    }
    let levels = runner.workload(Shape(Workload::Independent, 1_000_000, 4))?;
    let levels = line("all levels of independent 1M by 4", &levels, "levels", program)?;
    let front = line("1M by 4, all on the front", &runner.input(&simplex())?, "best", program)?;
    let mean = gains.iter().product::<f64>().powf(1.0 / gains.len() as f64);
    println!("\nGeometric mean of the skylines: {mean:.2}, {}", verdict(mean >= 1.5));
    println!("None slower: {}", verdict(gains.iter().all(|&gain| gain >= 1.0)));
    println!("All levels: {}\nAll on the front: {}", verdict(levels >= 3.0), verdict(front >= 2.0));
    Ok(())
}

fn line(name: &str, input: &Input<'_>, task: &str, program: &Path) -> Result<f64> {
    let [mut before, mut now, mut alone] = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        let (old, new) = (input.by(program, task, 2)?, input.ours(task, 2)?);
        ensure!(old.levels == new.levels, "the rows differ on {name}");
        (before, now) = (before.min(old.seconds), now.min(new.seconds));
        alone = alone.min(input.ours(task, 1)?.seconds);
    }
    let times = [before, now, alone].map(time);
    let (gain, second) = (before / now, alone / now);
    println!("| {name} | {} | {} | {gain:.2} | {} | {second:.2} |", times[0], times[1], times[2]);
    Ok(gain)
}

/// Rows whose four values have one sum, so that none beats another.
fn simplex() -> Vec<Vec<u32>> {
    let (random, mut columns) = (&mut random_for(0, "simplex"), vec![Vec::new(); 4]);
    for _ in 0..1_000_000 {
        let mut cuts = [0, random.random(), random.random(), random.random(), u32::MAX];
        cuts.sort_unstable();
        columns.iter_mut().zip(cuts.windows(2)).for_each(|(all, ends)| all.push(ends[1] - ends[0]));
    }
    columns
}
