//! Virtual environments under `target/`, and the checks of the Python package.

use std::path::PathBuf;
use std::process::Command;

use crate::{Result, root, run};

const PACKAGE: &str = "crates/pskyline-python";
const TEST_TOOLS: &[&str] = &[
    "pytest",
    "ruff",
    "mypy",
    "numpy",
    "pandas",
    "polars",
    "pyarrow",
    "pyspark",
    "duckdb",
    "psycopg[binary]",
];

/// The interpreter of an environment that holds `requirements` and a fresh build of the package.
pub(crate) fn environment(name: &str, requirements: &[&str]) -> Result<PathBuf> {
    let folder = root().join("target").join(format!("venv-{name}"));
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        run(Command::new(if cfg!(windows) { "python" } else { "python3" })
            .args(["-m", "venv"])
            .arg(&folder))?;
    }
    let install = || {
        let mut pip = Command::new(&python);
        pip.args(["-m", "pip", "install", "--quiet"]);
        pip
    };
    run(install().args(requirements))?;
    run(install().args(["--force-reinstall", "--no-deps"]).arg(root().join(PACKAGE)))?;
    Ok(python)
}

/// `arguments` go to pytest.
pub(crate) fn test(arguments: &[String]) -> Result {
    let python = environment("test", TEST_TOOLS)?;
    let tool = |folder: &str, arguments: &[&str]| {
        let mut command = Command::new(&python);
        command.current_dir(root().join(folder)).arg("-m").args(arguments);
        command
    };
    run(&mut tool(".", &["ruff", "check"]))?;
    run(&mut tool(".", &["ruff", "format", "--check"]))?;
    run(&mut tool(PACKAGE, &["mypy", "python", "../../benches/python"]))?;
    run(tool(PACKAGE, &["pytest"]).args(arguments))
}
