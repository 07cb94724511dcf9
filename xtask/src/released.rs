//! The releases: that programs written against them still compile, and their benchmarks.

use std::path::PathBuf;
use std::process::Command;

use crate::{QUICK_BUILD, Result, cargo, root, run};

/// Each commit, and how many of the `CRATES` it has.
const RELEASES: [(&str, usize); 3] = [
    ("0a7ce3ae8e90577c38c95a88763f996866a096fc", 7),
    ("f6fcfac3e0481d5ebc4099e37356ce577720f211", 8),
    ("063ad0752886640f1a30c5790bc736faf3982246", 9),
];
const CRATES: [&str; 9] = [
    "pskyline-algebra",
    "pskyline-graph",
    "pskyline-winnow",
    "pskyline-constraints",
    "pskyline-elicit",
    "pskyline-table",
    "pskyline",
    "pskyline-choice",
    "pskyline-noise",
];
const CHECKER: &str = "cargo-semver-checks";
const CHECKER_VERSION: &str = "0.51.0";

pub(crate) fn check() -> Result {
    let tools = root().join("target/tools");
    run(cargo()
        .args(["install", "--quiet", "--locked", "--debug", CHECKER, "--version", CHECKER_VERSION])
        .args(["--config", r#"profile.dev.package."*".opt-level=0"#])
        .arg("--root")
        .arg(&tools)
        .envs(QUICK_BUILD))?;
    // No version number excuses a break, so every release is checked as a minor one.
    RELEASES.into_iter().try_for_each(|(release, crates)| {
        run(Command::new(tools.join("bin").join(CHECKER))
            .args(["semver-checks", "--release-type", "minor", "--baseline-rev", release])
            .args(CRATES.into_iter().take(crates).flat_map(|name| ["--package", name]))
            .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0")
            // Each crate is built twice in a folder of its own, and all have the same dependencies.
            .env("CARGO_BUILD_BUILD_DIR", root().join("target/check-released"))
            .current_dir(root()))
    })
}

/// A release's program for comparisons.
pub(crate) fn build_compare(commit: &str) -> Result<PathBuf> {
    build(commit, "pskyline-benches", "compare")
}

/// `commit=program` for the command of each release that reading is measured against.
pub(crate) fn build_commands() -> Result<Vec<String>> {
    let labelled =
        |commit| Ok(format!("{commit}={}", build(commit, "pskyline-cli", "pskyline")?.display()));
    ["063ad07", "f6fcfac"].into_iter().map(labelled).collect()
}

fn build(commit: &str, package: &str, program: &str) -> Result<PathBuf> {
    let folder = root().join("target/released").join(commit);
    std::fs::create_dir_all(&folder)?;
    let archive = folder.join("source.tar");
    run(Command::new("git").args(["archive", commit, "-o"]).arg(&archive).current_dir(root()))?;
    run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&folder))?;
    run(cargo()
        .args(["build", "--release", "--package", package, "--target-dir", "target"])
        .current_dir(&folder))?;
    Ok(folder.join("target/release").join(program))
}
