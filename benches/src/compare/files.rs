//! The whole command on a large CSV file.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use pskyline_benches::Shape;
use pskyline_experiments::Workload;

use crate::measure::{heading, time, verdict};
use crate::script;

const WIDTH: usize = 8;

pub(crate) fn csv(python: &Path) -> Result<()> {
    let columns = [
        "rows",
        "digits",
        "file",
        "pskyline best",
        "peak memory",
        "pandas.read_csv",
        "faster, under 3x the file",
    ];
    heading("The whole command on a CSV file of 8 independent attributes", &columns);
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("table.csv");
    let command = std::env::current_exe()?.with_file_name("pskyline");
    let preference =
        (1..=WIDTH).map(|column| format!("low(A{column})")).collect::<Vec<_>>().join(" * ");
    for (rows, digits) in [(1_000_000, 17), (1_000_000, 6), (10_000_000, 6)] {
        write(&path, &Shape(Workload::Independent, rows, WIDTH).columns(), digits)?;
        let output = script(python, "whole_process.py")
            .arg(&command)
            .arg(&path)
            .arg(&preference)
            .output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let printed = String::from_utf8(output.stdout)?;
        let (numbers, version) = printed.rsplit_once(' ').context("nothing was measured")?;
        let numbers: Vec<f64> = numbers.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        let (size, [ours, memory, pandas]) =
            (path.metadata()?.len() as f64 / 1e6, numbers[..].try_into()?);
        println!(
            "| {}M | {digits} | {size:.0} MB | {} | {memory:.0} MB, {:.1}x | {} ({version}) | {} |",
            rows / 1_000_000,
            time(ours),
            memory / size,
            time(pandas),
            verdict(ours < pandas && memory < 3.0 * size),
        );
    }
    Ok(())
}

fn write(path: &Path, columns: &[Vec<f64>], digits: usize) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let header: Vec<_> = (1..=WIDTH).map(|column| format!("A{column}")).collect();
    writeln!(file, "{}", header.join(","))?;
    for row in 0..columns[0].len() {
        let cells: Vec<_> =
            columns.iter().map(|column| format!("{:.digits$}", column[row])).collect();
        writeln!(file, "{}", cells.join(","))?;
    }
    Ok(file.flush()?)
}
