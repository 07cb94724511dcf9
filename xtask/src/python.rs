//! Virtual environments under `target/`, and the checks of the Python package.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use crate::{Result, root, run};

pub(crate) const PACKAGE: &str = "crates/pskyline-python";
const TEST_TOOLS: &[&str] = &[
    "pytest",
    "ruff",
    "mypy",
    "matplotlib",
    "numpy",
    "pandas",
    "polars",
    "pyarrow",
    "pyspark[connect]",
    "duckdb",
    "psycopg[binary]",
];

/// That of the virtual environment in `folder`, which is made if it is not there.
pub(crate) fn interpreter(folder: &Path) -> Result<PathBuf> {
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        run(Command::new(if cfg!(windows) { "python" } else { "python3" })
            .args(["-m", "venv"])
            .arg(folder))?;
    }
    Ok(python)
}

/// The interpreter of an environment that holds `requirements` and a fresh build of the package.
pub(crate) fn environment(name: &str, profile: &str, requirements: &[&str]) -> Result<PathBuf> {
    let python = interpreter(&root().join("target").join(format!("venv-{name}")))?;
    let install = || {
        let mut pip = Command::new(&python);
        // Few of their modules are ever imported.
        pip.args(["-m", "pip", "install", "--quiet", "--no-compile"]);
        pip
    };
    run(install().args(requirements))?;
    run(install().args(["--force-reinstall", "--no-deps"]).arg(wheel(&python, profile)?))?;
    Ok(python)
}

/// The package's wheel, built once in each run.
fn wheel(python: &Path, profile: &str) -> Result<&'static PathBuf> {
    static WHEEL: OnceLock<PathBuf> = OnceLock::new();
    if let Some(built) = WHEEL.get() {
        return Ok(built);
    }
    let folder = root().join("target/wheel");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let mut pip = Command::new(python);
    run(pip
        .env("MATURIN_PEP517_ARGS", build_options(profile))
        .args(["-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir"])
        .arg(&folder)
        .arg(root().join(PACKAGE)))?;
    let built = fs::read_dir(folder)?.next().ok_or("pip built no wheel")??.path();
    Ok(WHEEL.get_or_init(|| built))
}

fn build_options(profile: &str) -> String {
    let features = if profile == "dev" { "extension,as-tested" } else { "extension" };
    format!("--profile {profile} --features {features}")
}

/// The package's dependencies, each at the oldest version that it declares.
fn oldest_dependencies() -> Result<Vec<String>> {
    let project = fs::read_to_string(root().join(PACKAGE).join("pyproject.toml"))?;
    let line =
        project.lines().find(|line| line.starts_with("dependencies")).ok_or("no dependencies")?;
    Ok(line.split('"').skip(1).step_by(2).map(|each| each.replace(">=", "==")).collect())
}

/// `arguments` go to pytest. Without any, Spark Connect and the oldest dependencies are tested too.
pub(crate) fn test(arguments: &[String]) -> Result {
    let python = environment("test", "dev", TEST_TOOLS)?;
    let tool = |folder: &str, arguments: &[&str]| {
        let mut command = Command::new(&python);
        command.current_dir(root().join(folder)).arg("-m").args(arguments);
        command
    };
    run(&mut tool(".", &["ruff", "check"]))?;
    run(&mut tool(".", &["ruff", "format", "--check"]))?;
    run(&mut tool(PACKAGE, &["mypy", "python", "../../benches/python"]))?;
    run(tool(PACKAGE, &["pytest"]).args(arguments))?;
    if !arguments.is_empty() {
        return Ok(());
    }
    run(&mut tool(PACKAGE, &["pytest", "--connect", "tests/test_spark.py"]))?;
    let oldest = oldest_dependencies()?;
    let oldest = environment(
        "oldest",
        "dev",
        &oldest.iter().map(String::as_str).chain(["pytest"]).collect::<Vec<_>>(),
    )?;
    run(Command::new(oldest).current_dir(root().join(PACKAGE)).args([
        "-m",
        "pytest",
        "tests/test_plain.py",
    ]))
}
