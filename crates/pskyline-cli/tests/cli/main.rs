//! The command, run as a user runs it.

#[cfg(unix)]
mod ask;
mod best;
mod conversation;
mod explain;
mod files;
mod folders;
mod formats;
mod learn;
mod misreads;
mod noise;
mod reference;
mod remedies;
mod robust;
mod saved;
#[cfg(unix)]
mod saving;
mod terms;
mod together;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

const PROGRAM: &str = env!("CARGO_BIN_EXE_pskyline");
const FIVE_CARS: &str = "name,make,price,year
t1,ford,30k,2007
t2,bmw,45k,2008
t3,kia,20k,2007
t4,ford,40k,2008
t5,bmw,50k,2006
";
const CAR_ATTRIBUTES: &str = "order(make, bmw, ford, kia), low(price), high(year)";

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(PROGRAM);
    command.args(arguments).env("COLUMNS", "100");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = start(arguments);
    // The program may end before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

/// Runs `command` on `table`, which goes to standard input.
fn on(table: &str, command: &str, arguments: &[&str]) -> Run {
    run(&[&[command, "-"], arguments].concat(), table)
}

#[track_caller]
fn json(table: &str, command: &str, arguments: &[&str]) -> Value {
    let run = on(table, command, &[arguments, &["--format", "json"]].concat());
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{run:?}"))
}

impl Run {
    #[track_caller]
    fn fails(&self, status: i32, words: &[&str]) {
        assert!(
            self.status == status && words.iter().all(|word| self.err.contains(word)),
            "{self:?}"
        );
    }
}

#[test]
fn the_demo_prints_commands_that_do_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cars.csv");
    let demo = run(&["demo", "--write", path.to_str().unwrap()], "");
    insta::assert_snapshot!("demo", demo.out);
    assert_eq!(std::fs::read_to_string(&path).unwrap().lines().count(), 407);

    #[cfg(unix)]
    {
        let commands = demo
            .err
            .split_once("on a file:\n")
            .unwrap()
            .1
            .replace("pskyline", &format!("'{PROGRAM}'"));
        let script = format!("{} --format table", commands.trim_end());
        let output = Command::new("sh")
            .args(["-ec", &script])
            .env("COLUMNS", "100")
            .current_dir(&folder)
            .output();
        let output = String::from_utf8(output.unwrap().stdout).unwrap();
        let from_likes = &demo.out[demo.out.rfind("What matters").unwrap()..];
        assert!(output.starts_with(&demo.out) && output.ends_with(from_likes), "{output}");
        assert!(output[demo.out.len()..].starts_with("row,chance,"), "{output}");
    }

    std::fs::write(&path, "mine").unwrap();
    run(&["demo", "--write", path.to_str().unwrap()], "").fails(2, &["cannot write"]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
}

#[test]
#[cfg(unix)]
fn the_example_of_each_command_runs() {
    let folder = tempfile::tempdir().unwrap();
    for command in ["demo", "best", "learn", "ask", "why", "graph", "sql", "columns", "completions"]
    {
        let help = run(&[command, "--help"], "").out;
        let example = help
            .split_once("Example:\n")
            .unwrap()
            .1
            .replace('\n', " ")
            .replace("pskyline", &format!("'{PROGRAM}'"));
        let output =
            Command::new("sh").args(["-c", &example]).current_dir(&folder).output().unwrap();
        assert!(output.status.success() && !output.stdout.is_empty(), "{example}: {output:?}");
    }
}
