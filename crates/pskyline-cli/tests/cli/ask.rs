//! The dialogue, through a real pseudo-terminal.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::*;

const ATTRIBUTES: &str = "high(mpg), high(horsepower), low(acceleration), low(weight), high(year)";

struct Desk {
    table: PathBuf,
    answers: PathBuf,
    _folder: TempDir,
}

impl Desk {
    fn new(table: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let desk = Self {
            table: folder.path().join("t.csv"),
            answers: folder.path().join("a.json"),
            _folder: folder,
        };
        fs::write(&desk.table, table).unwrap();
        desk
    }

    fn cars() -> Self {
        Self::new(include_str!("../../data/cars.csv"))
    }

    fn arguments<'a>(&'a self, attributes: &'a str) -> [&'a str; 8] {
        [
            "ask",
            self.table.to_str().unwrap(),
            "--attrs",
            attributes,
            "--method",
            "likely",
            "--save",
            self.answers.to_str().unwrap(),
        ]
    }

    /// Opens the saved file without naming a method, and stops at once.
    fn resume(&self) -> Run {
        let arguments = self.arguments(CAR_ATTRIBUTES);
        run(&[&arguments[..4], &arguments[6..], &["--format", "json"]].concat(), "d\n")
    }

    fn sit_down(&self) -> PtySession {
        let mut command = Command::new(PROGRAM);
        command.args(self.arguments(ATTRIBUTES)).env("COLUMNS", "120");
        spawn_command(command, Some(120_000)).unwrap()
    }

    fn saved(&self) -> Vec<Value> {
        let file: Value = serde_json::from_slice(&fs::read(&self.answers).unwrap()).unwrap();
        file["answers"].as_array().unwrap().clone()
    }
}

/// Waits for question `number`, and returns its text.
fn question(terminal: &mut PtySession, number: usize) -> String {
    terminal.exp_string(&format!("Question {number}.")).unwrap();
    let text = terminal.exp_string("Which is better?").unwrap();
    terminal.exp_string("\n> ").unwrap();
    text
}

#[test]
fn answers_survive_ctrl_c_and_the_dialogue_resumes() {
    // A script's background jobs ignore Ctrl-C, and hand that on. A handler is not handed on.
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
    let desk = Desk::cars();
    let mut terminal = desk.sit_down();
    let first = question(&mut terminal, 1);
    assert!(first.contains("91 on the Pareto front") && first.contains("better"), "{first}");
    terminal.send_line("what").unwrap();
    terminal.exp_string("Type one of").unwrap();
    terminal.send_line("1").unwrap();
    question(&mut terminal, 2);
    terminal.send_line("undo").unwrap();
    assert_eq!(question(&mut terminal, 1), first);
    terminal.send_line("skip").unwrap();
    assert_ne!(question(&mut terminal, 2), first);
    terminal.send_line("n").unwrap();
    let third = question(&mut terminal, 3);
    terminal.send_control('c').unwrap();
    assert!(!terminal.exp_eof().unwrap().contains("What matters"));
    assert_eq!(
        desk.saved().iter().map(|each| &each["answer"]).collect::<Vec<_>>(),
        ["skip", "neither"]
    );

    let mut terminal = desk.sit_down();
    terminal.exp_string("Resuming after 2 answers").unwrap();
    assert_eq!(question(&mut terminal, 3), third);
    terminal.send_line("done").unwrap();
    terminal.exp_string("What matters to you").unwrap();
    terminal.exp_string("Nothing shows that one column outranks another").unwrap();
}

#[test]
fn it_stops_by_itself() {
    let desk = Desk::cars();
    let run =
        run(&[&desk.arguments(ATTRIBUTES)[..], &["--format", "json"]].concat(), "n\n\n".repeat(60));
    assert!(
        run.err.contains("More questions would change little") && desk.saved().len() < 30,
        "{run:?}"
    );
    assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap()["status"], "found");
}

#[test]
fn a_contradiction_offers_to_take_an_answer_back() {
    // Some answer to some question contradicts the earlier ones; look for it.
    for script in ["1\nn\nn\n", "2\nn\n1\n", "n\nn\n1\n"].map(|answers| answers.repeat(5)) {
        let desk = Desk::cars();
        let transcript = run(&desk.arguments(ATTRIBUTES), &script).err;
        let Some((before, offer)) = transcript.split_once("No preference fits that answer") else {
            continue;
        };
        let asked = before.matches("Question ").count();
        let number = offer.split_once("  [").unwrap().1.split_once(']').unwrap().0;

        fs::remove_file(&desk.answers).unwrap();
        let mut terminal = desk.sit_down();
        for (index, answer) in script.lines().take(asked).enumerate() {
            question(&mut terminal, index + 1);
            terminal.send_line(answer).unwrap();
        }
        terminal.exp_string("to take it back").unwrap();
        let taken_back = desk.saved()[number.parse::<usize>().unwrap() - 1].clone();
        terminal.send_line(number).unwrap();
        let (_, next) = terminal.exp_regex("Question|change little|No preference").unwrap();
        if next != "No preference" {
            assert!(desk.saved().len() == asked - 1 && !desk.saved().contains(&taken_back));
            return;
        }
    }
    panic!("no script led to a contradiction that one answer resolves");
}

/// As the first release writes it. Every later release must open this text.
const VERSION_1: &str = r#"{
  "format": "pskyline-answers",
  "version": 1,
  "attributes": ["high(year)", "low(price)", "order(make, bmw, ford, kia)"],
  "fingerprint": "9ee3f6a113a20c04d1bb5946ed62dbc5189c3c07e4f3cf3c7af732aaec4d946f",
  "like": [4],
  "dislike": [5],
  "answers": [{ "first": 4, "second": 3, "answer": "first" }, { "first": 2, "second": 4, "answer": "neither" }]
}"#;

#[test]
fn a_version_1_file_opens_whole() {
    let desk = Desk::new(FIVE_CARS);
    fs::write(&desk.answers, VERSION_1).unwrap();
    let run = desk.resume();
    assert_eq!(serde_json::from_str::<Value>(&run.out).expect(&run.err)["rows"], json!([2, 4]));
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parsed(&fs::read_to_string(&desk.answers).unwrap()), parsed(VERSION_1));
}

#[test]
fn a_file_that_does_not_fit_is_left_alone() {
    let changed = FIVE_CARS.replace("30k", "31k");
    for (table, attributes, file, cause) in [
        (&*changed, CAR_ATTRIBUTES, VERSION_1.to_owned(), "have changed"),
        (FIVE_CARS, "low(price), high(year)", VERSION_1.to_owned(), "other attributes"),
        (FIVE_CARS, CAR_ATTRIBUTES, VERSION_1[..150].to_owned(), "damaged"),
        (FIVE_CARS, CAR_ATTRIBUTES, String::new(), "damaged"),
        (FIVE_CARS, CAR_ATTRIBUTES, VERSION_1.replace("\"first\": 4", "\"first\": 9"), "no row 9"),
        (FIVE_CARS, CAR_ATTRIBUTES, VERSION_1.replace("\"version\": 1", "\"version\": 5"), "newer"),
    ] {
        let desk = Desk::new(table);
        fs::write(&desk.answers, &file).unwrap();
        run(&desk.arguments(attributes), "1\n").fails(2, &[cause]);
        assert_eq!(fs::read_to_string(&desk.answers).unwrap(), file);
    }
}

#[test]
fn done_at_the_proposal_ends_without_a_question() {
    let desk = Desk::cars();
    let run = run(&["ask", desk.table.to_str().unwrap()], "done\n1\n");
    assert!(
        run.status == 0 && !run.err.contains("no column") && !run.err.contains("Question"),
        "{run:?}"
    );
}
