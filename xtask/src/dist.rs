//! What people install who have no Rust, for this kind of machine, in `target/dist`.

use std::env::{self, consts};
use std::ffi::OsString;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::python::{PACKAGE, interpreter};
use crate::{Result, cargo, output, root, run};

/// On Linux, Zig links against this old a C library, so that the files run on any newer one.
const GLIBC: &str = "2.17";
const IS_LINUX: bool = cfg!(target_os = "linux");
const SHELLS: [(&str, &str); 4] = [
    ("bash", "pskyline.bash"),
    ("zsh", "_pskyline"),
    ("fish", "pskyline.fish"),
    ("powershell", "pskyline.ps1"),
];

pub(crate) fn build() -> Result {
    let out = root().join("target/dist");
    if out.exists() {
        fs::remove_dir_all(&out)?;
    }
    let python = interpreter(&root().join("target/venv-dist"))?;
    let zig = ["ziglang", "cargo-zigbuild"].into_iter().filter(|_| IS_LINUX);
    run(Command::new(&python)
        .args(["-m", "pip", "install", "--quiet", "maturin>=1.9,<2"])
        .args(zig))?;
    let tools = path_with(python.parent(), |_| true)?;

    let maturin = |task: &str| {
        let mut command = Command::new("maturin");
        command
            .env("PATH", &tools)
            .current_dir(root().join(PACKAGE))
            .args([task, "--out"])
            .arg(&out);
        command
    };
    let portable = ["--zig", "--compatibility", "manylinux2014"].into_iter().filter(|_| IS_LINUX);
    run(maturin("build").args(["--release", "--locked", "--strip"]).args(portable))?;
    run(&mut maturin("sdist"))?;
    let [wheel, source] = [".whl", ".tar.gz"].map(|ending| file_in(&out, ending));
    let (wheel, source, archive) = (wheel?, source?, archive(&out, &tools)?);

    let folder = env::temp_dir().join(format!("pskyline-dist-{}", std::process::id()));
    fs::create_dir(&folder)?;
    let outcome = try_each(&folder, [&wheel, &source, &archive]);
    fs::remove_dir_all(&folder)?;
    outcome.map(|()| println!("The three files in {} install and run.", out.display()))
}

/// The binary, its completions, the README and the licences.
fn archive(out: &Path, tools: &OsString) -> Result<PathBuf> {
    let about = output(cargo().arg("-vV"))?;
    let host =
        about.lines().find_map(|line| line.strip_prefix("host: ")).ok_or("cargo names no host")?;
    let (task, target) =
        if IS_LINUX { ("zigbuild", format!("{host}.{GLIBC}")) } else { ("build", host.into()) };
    run(cargo()
        .args([task, "--release", "--locked", "--package", "pskyline-cli", "--target", &target])
        .env("PATH", tools)
        .current_dir(root()))?;

    let name = format!("pskyline-{}-{host}", env!("CARGO_PKG_VERSION"));
    let (folder, program) = (out.join(&name), format!("pskyline{}", consts::EXE_SUFFIX));
    fs::create_dir_all(folder.join("completions"))?;
    fs::copy(
        root().join("target").join(host).join("release").join(&program),
        folder.join(&program),
    )?;
    for (shell, file) in SHELLS {
        let script = output(Command::new(folder.join(&program)).args(["completions", shell]))?;
        fs::write(folder.join("completions").join(file), script)?;
    }
    for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(root().join(file), folder.join(file))?;
    }
    let archive = out.join(format!("{name}.tar.gz"));
    run(Command::new("tar").arg("-czf").arg(&archive).arg(&name).current_dir(out))?;
    fs::remove_dir_all(folder)?;
    Ok(archive)
}

/// Outside the checkout, and only the source distribution with Rust on the path.
fn try_each(folder: &Path, [wheel, source, archive]: [&Path; 3]) -> Result {
    let has_no_rust = |place: &Path| !place.join(format!("rustc{}", consts::EXE_SUFFIX)).exists();
    let (bare, usual) = (path_with(None, has_no_rust)?, path_with(None, |_| true)?);
    for (name, package, path) in [("wheel", wheel, &bare), ("source", source, &usual)] {
        let python = interpreter(&folder.join(name))?;
        run(Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "--no-cache-dir"])
            .arg(package)
            .env("PATH", path)
            // That all the sources are there shows without optimisation too, in a third of the time.
            .env("MATURIN_PEP517_ARGS", "--profile dev --config profile.dev.opt-level=0")
            .current_dir(folder))?;
        try_program(&python.with_file_name("pskyline"), folder, &bare)?;
        run(Command::new(&python).args([
            "-m",
            "pip",
            "install",
            "--quiet",
            "pandas",
            "polars",
            "matplotlib",
        ]))?;
        run(Command::new(&python)
            .args(["-m", "doctest"])
            .arg(root().join(PACKAGE).join("README.md"))
            .env("PATH", &bare)
            .current_dir(folder))?;
    }
    run(Command::new("tar")
        .arg("-xzf")
        .arg(archive)
        .arg("--strip-components=1")
        .current_dir(folder))?;
    try_program(&folder.join("pskyline"), folder, &bare)
}

fn try_program(program: &Path, folder: &Path, path: &OsString) -> Result {
    let command = |arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(arguments).env("PATH", path).current_dir(folder);
        command
    };
    // The README's first example: start from the proposal, state two things, answer once and end.
    let (cars, typed) = (folder.join("cars.csv"), folder.join("typed.txt"));
    if cars.exists() {
        fs::remove_file(cars)?;
    }
    output(&mut command(&["demo", "--write", "cars.csv"]))?;
    fs::write(&typed, "\nyear >= 1978\nhigh(horsepower)\n2\nd\n")?;
    let list = output(command(&["ask", "cars.csv"]).stdin(fs::File::open(typed)?))?;

    let mut server = command(&["serve", "cars.csv", "--no-open"]).stdout(Stdio::piped()).spawn()?;
    let page = server.stdout.take().ok_or("it has no output".into()).and_then(first_page);
    server.kill().and_then(|()| server.wait())?;
    let page = page?;
    match list.starts_with("row,chance,name,") && list.lines().count() > 1 && page.contains("<html")
    {
        true => Ok(()),
        false => Err(format!("{} printed {list:?} and served {page:?}", program.display()).into()),
    }
}

/// What is served at the address that a server prints.
fn first_page(printed: impl Read) -> Result<String> {
    let address = BufReader::new(printed).lines().next().ok_or("it printed no address")??;
    let (host, path) = address.trim_start_matches("http://").split_once('/').ok_or("no address")?;
    let (mut stream, mut page) = (TcpStream::connect(host)?, String::new());
    write!(stream, "GET /{path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n")?;
    stream.read_to_string(&mut page)?;
    Ok(page)
}

/// `first`, and then the folders of `PATH` that `are_kept`.
fn path_with(first: Option<&Path>, are_kept: impl Fn(&Path) -> bool) -> Result<OsString> {
    let usual = env::var_os("PATH").unwrap_or_default();
    let usual = env::split_paths(&usual).filter(|place| are_kept(place));
    Ok(env::join_paths(first.map(Path::to_owned).into_iter().chain(usual))?)
}

fn file_in(folder: &Path, ending: &str) -> Result<PathBuf> {
    let mut paths = fs::read_dir(folder)?.filter_map(|entry| Some(entry.ok()?.path()));
    Ok(paths
        .find(|path| path.to_string_lossy().ends_with(ending))
        .ok_or(format!("no {ending} was built"))?)
}
