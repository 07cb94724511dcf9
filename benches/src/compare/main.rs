//! The program behind `cargo xtask compare`: side-by-side measurements, printed as Markdown.

mod elicitation;
mod items;
mod measure;
mod noise;
mod others;
mod peers;
mod priorities;
mod released;
mod robust;
mod terms;
mod worker;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};

#[derive(Parser)]
#[command(bin_name = "cargo xtask compare")]
struct Arguments {
    /// What to measure [default: winnow, levels and python]
    #[arg(value_name = "SUITE")]
    suites: Vec<Suite>,
    /// Stop any one run after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    cap: u64,
    /// Take the workloads from files such as indep_1000000_4.parquet, with smaller being better
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// The diamonds table of ggplot2, for the robust and screens suites
    #[arg(long, value_name = "FILE")]
    diamonds: Option<PathBuf>,
    /// The interpreter that has the peers
    #[arg(long, hide = true, default_value = "python3")]
    python: PathBuf,
    /// This program, as built from the first release
    #[arg(long, hide = true, default_value = "compare")]
    released: PathBuf,
    /// The same from the last release that asks about pairs alone
    #[arg(long, hide = true, default_value = "compare")]
    with_pairs: PathBuf,
    /// LABEL=PROGRAM for the command of an earlier release
    #[arg(long = "command", hide = true)]
    commands: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// The skyline, against moocore and paretoset
    Winnow,
    /// The skyline and all levels, against the first release
    Released,
    /// All levels, against moocore
    Levels,
    /// The Python package on NumPy arrays, against the Rust call
    Python,
    /// Random p-expressions, against the plain skyline
    Priorities,
    /// Inputs that are hard for other tools
    Cliffs,
    /// Closures over structs, and the front that grows
    Items,
    /// What terms, bands and top add to a query
    Terms,
    /// Elicitation, against the literal pipeline
    Elicitation,
    /// The most likely preference, and the next question
    Likely,
    /// The next question of the robust method
    Robust,
    /// The same, against a pair in the release 063ad07
    Screens,
    /// What 100 other people's answers add to a question
    Others,
    /// Chances from repeated measurements
    Noise,
    /// Time and memory at ten times the rows
    Growth,
    /// The whole command on Parquet and CSV, against polars, moocore and DuckDB
    #[value(alias = "csv")]
    Files,
    /// Time and memory of the whole command on files, against the last release
    Reading,
    /// Time and memory of the whole command on 10 and 100 million rows
    Streaming,
    /// The query of `pskyline sql` on DuckDB, PostgreSQL and SQLite
    Sql,
    /// Spark, against the NOT EXISTS query
    Spark,
}

fn main() -> Result<()> {
    if let Some(outcome) = worker::run_if_asked() {
        return outcome;
    }
    let arguments = Arguments::parse();
    let runner =
        worker::Runner::new(&arguments.python, Duration::from_secs(arguments.cap), arguments.data)?;
    let on_files = |suite: &str| {
        let command = std::env::current_exe()?.with_file_name("pskyline");
        let mut script = script(&arguments.python, "files.py");
        finish(script.arg(suite).arg(command).arg(arguments.cap.to_string()))
    };
    let default = [Suite::Winnow, Suite::Levels, Suite::Python];
    for suite in if arguments.suites.is_empty() { &default } else { &arguments.suites[..] } {
        match suite {
            Suite::Winnow => peers::winnow(&runner)?,
            Suite::Released => released::run(&runner, &arguments.released)?,
            Suite::Levels => peers::levels(&runner)?,
            Suite::Python => peers::python(&runner)?,
            Suite::Growth => peers::growth(&runner)?,
            Suite::Priorities => priorities::random_expressions(),
            Suite::Cliffs => priorities::cliffs(),
            Suite::Items => items::run()?,
            Suite::Terms => terms::run()?,
            Suite::Elicitation => elicitation::against_literal()?,
            Suite::Likely => elicitation::likely(&runner)?,
            Suite::Robust => robust::run(arguments.diamonds.as_deref())?,
            Suite::Screens => {
                robust::against_pairs(&arguments.with_pairs, arguments.diamonds.as_deref())?
            }
            Suite::Others => others::run()?,
            Suite::Noise => noise::run()?,
            Suite::Files => on_files("files")?,
            Suite::Reading => {
                let now = std::env::current_exe()?.with_file_name("pskyline");
                let mut script = script(&arguments.python, "reading.py");
                finish(script.arg(format!("now={}", now.display())).args(&arguments.commands))?
            }
            Suite::Streaming => on_files("streaming")?,
            Suite::Sql => {
                finish(script(&arguments.python, "sql.py").arg(arguments.cap.to_string()))?
            }
            Suite::Spark => finish(&mut script(&arguments.python, "spark.py"))?,
        }
    }
    Ok(())
}

fn script(python: &Path, name: &str) -> Command {
    let mut command = Command::new(python);
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("python").join(name));
    command
}

fn finish(script: &mut Command) -> Result<()> {
    ensure!(script.status().context("cannot start Python")?.success(), "the benchmark failed");
    Ok(())
}
