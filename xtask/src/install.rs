//! Uses the crates from outside the checkout, as someone who installs them would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{QUICK_BUILD, Result, cargo, output, root, run};

const CORE: [&str; 7] = [
    "pskyline-algebra",
    "pskyline-graph",
    "pskyline-winnow",
    "pskyline-constraints",
    "pskyline-elicit",
    "pskyline-choice",
    "pskyline-noise",
];
const WITH_FILES: [&str; 2] = ["pskyline-table", "pskyline"];
const UNPUBLISHED: [&str; 4] =
    ["pskyline-benches", "pskyline-experiments", "pskyline-python", "xtask"];
/// All that a core crate may bring in, apart from the other core crates.
const LIGHT: &[&str] = &[
    "batsat",
    "bit-vec",
    "crossbeam-deque",
    "crossbeam-epoch",
    "crossbeam-utils",
    "either",
    "equivalent",
    "fearless_simd",
    "fixedbitset",
    "foldhash",
    "hashbrown",
    "indexmap",
    "libm",
    "petgraph",
    "rand",
    "rand_core",
    "rayon",
    "rayon-core",
    "smallvec",
];

pub(crate) fn check() -> Result {
    let folder = std::env::temp_dir().join(format!("pskyline-install-{}", std::process::id()));
    fs::create_dir(&folder)?;
    let outcome = check_command(&folder).and_then(|()| check_libraries(&folder));
    fs::remove_dir_all(&folder)?;
    outcome.map(|()| println!("The command and all library crates install and run."))
}

/// A cargo command in `folder`. All share one folder of build products, to build each dependency once.
fn cargo_in(folder: &Path) -> Command {
    let mut command = cargo();
    command.current_dir(folder).env("CARGO_TARGET_DIR", build_folder()).envs(QUICK_BUILD);
    command
}

fn build_folder() -> PathBuf {
    root().join("target/check-install")
}

/// This sees what is committed, and not the working tree.
fn check_command(folder: &Path) -> Result {
    let url = format!("file://{}", root().display());
    run(cargo_in(folder).args([
        "install",
        "--quiet",
        "--debug",
        "--locked",
        "--root",
        ".",
        "--git",
        &url,
        "pskyline-cli",
    ]))?;
    let demo = output(Command::new(folder.join("bin/pskyline")).arg("demo").current_dir(folder))?;
    if demo.contains("on the Pareto front") {
        Ok(())
    } else {
        Err(format!("the demo printed {demo:?}").into())
    }
}

fn check_libraries(folder: &Path) -> Result {
    let excluded = UNPUBLISHED.into_iter().flat_map(|name| ["--exclude", name]);
    run(cargo_in(root())
        .args(["package", "--quiet", "--workspace", "--allow-dirty", "--no-verify"])
        .args(excluded))?;
    let mut patches = "[patch.crates-io]\n".to_owned();
    let packaged = |name| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    for name in CORE.into_iter().chain(WITH_FILES) {
        let archive = build_folder().join(format!("package/{}.crate", packaged(name)));
        run(Command::new("tar").arg("-xzmf").arg(archive).current_dir(folder))?;
        patches += &format!("{name} = {{ path = \"../{}\" }}\n", packaged(name));
    }

    let program = folder.join("program");
    fs::create_dir_all(program.join("src"))?;
    for name in CORE.into_iter().chain(WITH_FILES) {
        let source = readme_example(&folder.join(packaged(name)))?;
        fs::write(program.join("src/main.rs"), &source)?;
        for defaults in [true, false] {
            println!("{name}, default features: {defaults}");
            let own = format!("{name} = {{ version = \"*\", default-features = {defaults} }}");
            let package = "[package]\nname = \"program\"\nedition = \"2024\"";
            fs::write(
                program.join("Cargo.toml"),
                format!("{package}\n[dependencies]\n{own}\n{patches}"),
            )?;
            fs::copy(root().join("Cargo.lock"), program.join("Cargo.lock"))?;
            run(cargo_in(&program).args(["run", "--quiet"]))?;
            if CORE.contains(&name) {
                check_weight(&program, name)?;
            }
        }
    }
    Ok(())
}

/// The first example of the crate's README, as a program.
fn readme_example(package: &Path) -> Result<String> {
    let readme = fs::read_to_string(package.join("README.md"))?;
    let example = readme.split("```rust\n").nth(1).and_then(|rest| rest.split("\n# Ok::").next());
    let example = example.ok_or("the README has no example")?;
    Ok(format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{example}\nOk(())\n}}\n"))
}

fn check_weight(program: &Path, name: &str) -> Result {
    let tree = output(cargo_in(program).args([
        "tree",
        "--quiet",
        "--edges",
        "normal,build",
        "--prefix",
        "none",
    ]))?;
    let mut dependencies = tree.lines().skip(1).filter_map(|line| line.split(' ').next());
    match dependencies.find(|each| !CORE.contains(each) && !LIGHT.contains(each)) {
        Some(heavy) => Err(format!("the core crate {name} pulls in {heavy}").into()),
        None => Ok(()),
    }
}
