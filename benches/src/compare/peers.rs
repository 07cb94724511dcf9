//! Us and other tools on the same columns.

use anyhow::{Result, ensure};
use pskyline_benches::{Shape, five_values};
use pskyline_experiments::Workload;

use crate::measure::{heading, time, verdict};
use crate::worker::{Input, Measurement, Runner, learning};

const LEVELS_TARGET: f64 = 3.0;
const PYTHON_OVERHEAD: f64 = 1.2;

pub(crate) fn winnow(runner: &Runner) -> Result<()> {
    let columns = [
        "data, rows, attributes",
        "best rows",
        "2 threads",
        "1 thread",
        "moocore",
        "paretoset",
        "ratio",
        "target",
    ];
    heading("The skyline: time, and extra memory", &columns);
    for (shape, target) in Shape::TARGETS {
        let input = runner.workload(shape)?;
        let (ours, alone) = (input.ours("best", 2)?, input.ours("best", 1)?);
        ensure!(ours.levels == alone.levels, "the threads change the result on {shape}");
        let [moocore, paretoset] =
            ["moocore", "paretoset"].map(|peer| agreeing(&input, peer, &ours));
        let (moocore, paretoset) = (moocore?, paretoset?);
        println!(
            "| {shape} | {} | {} | {} | {} | {} | {} |",
            ours.levels.iter().filter(|&&byte| byte != 0).count(),
            cell(&ours),
            time(alone.seconds),
            moocore.as_ref().map_or(input.over_the_cap(), cell),
            paretoset.as_ref().map_or(input.over_the_cap(), cell),
            against_target(&ours, moocore.as_ref(), target),
        );
    }
    Ok(())
}

pub(crate) fn levels(runner: &Runner) -> Result<()> {
    heading(
        "All levels",
        &["data, rows, attributes", "2 threads", "1 thread", "moocore", "ratio", "target"],
    );
    for shape in Shape::LEVELS {
        let input = runner.workload(shape)?;
        let (ours, alone) = (input.ours("levels", 2)?, input.ours("levels", 1)?);
        let moocore = agreeing(&input, "moocore-levels", &ours)?;
        let theirs = moocore.as_ref().map_or(input.over_the_cap(), cell);
        let ratio = against_target(&ours, moocore.as_ref(), LEVELS_TARGET);
        println!("| {shape} | {} | {} | {theirs} | {ratio} |", cell(&ours), time(alone.seconds));
    }
    Ok(())
}

pub(crate) fn python(runner: &Runner) -> Result<()> {
    heading(
        "From Python",
        &["data, rows, attributes", "Rust", "NumPy by column", "NumPy by row", "within 20%"],
    );
    for (shape, _) in Shape::TARGETS.into_iter().filter(|(shape, _)| shape.2 >= 8) {
        let input = runner.workload(shape)?;
        let ours = input.ours("best", 2)?;
        let mut ratios = Vec::new();
        for layout in ["pskyline-columns", "pskyline-rows"] {
            ratios.push(
                agreeing(&input, layout, &ours)?
                    .map_or(f64::INFINITY, |python| python.seconds / ours.seconds),
            );
        }
        let met = verdict(ratios.iter().all(|&ratio| ratio <= PYTHON_OVERHEAD));
        println!(
            "| {shape} | {} | {:.2}x | {:.2}x | {met} |",
            time(ours.seconds),
            ratios[0],
            ratios[1]
        );
    }
    Ok(())
}

pub(crate) fn growth(runner: &Runner) -> Result<()> {
    heading("Growth", &["input", "time, extra memory", "input as f64", "under twice the input"]);
    let line = |name: String, input: Input<'_>, task: &str| {
        let ours = input.ours(task, 2)?;
        println!(
            "| {name} | {} | {:.0} MB | {} |",
            cell(&ours),
            input.megabytes,
            verdict(ours.megabytes < 2.0 * input.megabytes)
        );
        anyhow::Ok(())
    };
    for shape in [4, 8].into_iter().flat_map(|width| {
        [1_000_000, 10_000_000].map(|rows| Shape(Workload::Independent, rows, width))
    }) {
        line(shape.to_string(), runner.input(&shape.columns())?, "best")?;
    }
    for rows in [50_000, 500_000] {
        let (table, liked) = five_values(rows);
        line(
            format!("learn, 50 likes, {}k, 20", rows / 1000),
            runner.input(&table.columns)?,
            &learning("maximal", &liked[..50]),
        )?;
    }
    Ok(())
}

fn agreeing(input: &Input<'_>, peer: &str, ours: &Measurement) -> Result<Option<Measurement>> {
    let theirs = input.peer(peer)?;
    ensure!(
        theirs.as_ref().is_none_or(|theirs| theirs.levels == ours.levels),
        "{peer} gives other rows"
    );
    Ok(theirs)
}

pub(crate) fn cell(measurement: &Measurement) -> String {
    format!("{}, {:.0} MB", time(measurement.seconds), measurement.megabytes)
}

fn against_target(ours: &Measurement, theirs: Option<&Measurement>, target: f64) -> String {
    theirs.map_or(format!("unknown | {target}x"), |theirs| {
        let ratio = theirs.seconds / ours.seconds;
        format!("{ratio:.1}x | {target}x, {}", verdict(ratio >= target))
    })
}
