//! The releases: that programs written against them still compile, and their benchmarks.

use std::path::PathBuf;
use std::process::Command;

use crate::{QUICK_BUILD, Result, cargo, root, run};

/// The last release. Each has passed this check against those before it, and so holds all their promises.
const RELEASE: &str = "063ad0752886640f1a30c5790bc736faf3982246";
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
    // No version number excuses a break, so the release is checked as a minor one.
    run(Command::new(tools.join("bin").join(CHECKER))
        .args(["semver-checks", "--release-type", "minor", "--baseline-rev", RELEASE])
        .args(CRATES.into_iter().flat_map(|name| ["--package", name]))
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0")
        // Each crate is built twice in a folder of its own, and all have the same dependencies.
        .env("CARGO_BUILD_BUILD_DIR", root().join("target/check-released"))
        .current_dir(root()))
}

/// A release's program for comparisons.
pub(crate) fn build_compare(commit: &str) -> Result<PathBuf> {
    build(commit, "pskyline-benches", "compare")
}

/// `commit=program` for the command of the last release.
pub(crate) fn build_command() -> Result<String> {
    let commit = &RELEASE[..7];
    Ok(format!("{commit}={}", build(commit, "pskyline-cli", "pskyline")?.display()))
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
