//! The checks of the page, which need Node.js and Chromium.

use std::process::Command;

use crate::{Result, cargo, root, run};

const PACKAGE: &str = "crates/pskyline-web";

pub(crate) fn test() -> Result {
    // This gives the command as the other tests have built it.
    run(cargo().args(["test", "--quiet", "--workspace", "--no-run"]))?;
    install()?;
    run(Command::new("npm").arg("test").current_dir(root().join(PACKAGE)))
}

/// `tables` go to the benchmark.
pub(crate) fn benchmark(tables: &[String]) -> Result {
    run(cargo().args(["build", "--release", "--package", "pskyline-cli"]))?;
    install()?;
    run(Command::new("node")
        .arg(root().join(PACKAGE).join("e2e/benchmark.js"))
        .args(tables)
        .env("PSKYLINE", root().join("target/release/pskyline")))
}

fn install() -> Result {
    run(Command::new("npm")
        .args(["install", "--no-audit", "--no-fund"])
        .current_dir(root().join(PACKAGE)))
}
