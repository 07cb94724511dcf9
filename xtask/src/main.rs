//! `cargo xtask`: starts the programs that do the repository's chores.

mod dist;
mod install;
mod python;
mod released;
mod web;

use std::env;
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const USAGE: &str = "\
Usage: cargo xtask TASK [ARGUMENTS]

  experiments     Reproduce the paper's experiments (--help lists the suites)
  download-nhl    Fetch the data that some of them need
  compare         Measure against other tools and the speed targets (--help lists the suites)
  dist            Build the wheel, the source distribution and the binary's archive, and try each
  python-test     Build the Python package, then lint, type-check and test it
  web-test        Lint and type-check the page, then test it in Chromium
  web-bench       Time the page from click to list (give it diamonds.csv to include that)
  check-install   Install the command and each library crate as a user would
  check-released  Check that programs written against the releases still compile";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome = match arguments.split_first().map(|(task, rest)| (task.as_str(), rest)) {
        Some(("experiments", rest)) => {
            let has_own_format =
                |table: &[String]| table[0] == "--table" && !table[1].ends_with(".csv");
            let needs_formats = rest.windows(2).any(has_own_format)
                || rest.iter().any(|own| own.starts_with("--table="));
            run(release("pskyline-experiments", if needs_formats { "formats" } else { "" })
                .args(&arguments))
        }
        Some(("download-nhl", _)) => run(release("pskyline-experiments", "https").args(&arguments)),
        Some(("dist", [])) => dist::build(),
        Some(("compare", rest)) => compare(rest),
        Some(("python-test", rest)) => python::test(rest),
        Some(("web-test", [])) => web::test(),
        Some(("web-bench", rest)) => web::benchmark(rest),
        Some(("check-install", [])) => install::check(),
        Some(("check-released", [])) => released::check(),
        None | Some(("help" | "--help" | "-h", _)) => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Err(format!("unknown task\n\n{USAGE}").into()),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn compare(arguments: &[String]) -> Result {
    let mut compare = release("pskyline-benches", "");
    let has = |word: &str| arguments.iter().any(|argument| argument == word);
    if has("released") {
        compare.arg("--released").arg(released::build_compare("0a7ce3a")?);
    }
    if has("screens") {
        compare.arg("--with-pairs").arg(released::build_compare("063ad07")?);
    }
    if has("reading") {
        compare.arg("--command").arg(released::build_command()?);
    }
    let suites = Vec::from_iter(arguments.iter().take_while(|own| !own.starts_with('-')));
    let needs_no_peer =
        |suite: &&String| ["released", "screens", "others", "noise"].contains(&suite.as_str());
    if !(has("--help") || has("-h") || (!suites.is_empty() && suites.iter().all(needs_no_peer))) {
        let python = python::environment(
            "compare",
            "release",
            &[
                "moocore",
                "paretoset",
                "pandas",
                "polars",
                "duckdb",
                "pyarrow",
                "pyspark",
                "psycopg[binary]",
            ],
        )?;
        run(cargo().args(["build", "--release", "--package", "pskyline-cli"]))?;
        compare.arg("--python").arg(python);
    }
    run(compare.args(arguments))
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// For a program that is run only briefly, and so should build as fast as it can.
const QUICK_BUILD: [(&str, &str); 4] = [
    ("CARGO_PROFILE_DEV_OPT_LEVEL", "0"),
    ("CARGO_PROFILE_DEV_DEBUG", "false"),
    ("CARGO_PROFILE_DEV_DEBUG_ASSERTIONS", "false"),
    ("CARGO_PROFILE_DEV_PANIC", "abort"),
];

/// The command that runs the program of `package`.
fn release(package: &str, features: &str) -> Command {
    let mut command = cargo();
    command.args(["run", "--release", "--package", package, "--features", features, "--"]);
    command
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn run(command: &mut Command) -> Result {
    let status = command
        .status()
        .map_err(|error| format!("cannot start {:?}: {error}", command.get_program()))?;
    if status.success() {
        Ok(())
    } else {
        Err(format!("{:?} ended with {status}", command.get_program()).into())
    }
}
