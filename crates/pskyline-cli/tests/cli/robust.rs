//! The robust method, with a simulated person at the other end of a pipe.

use std::fs;
use std::io::{BufRead, BufReader};

use serde_json::json;

use crate::*;

const CARS: &str = include_str!("../../data/cars.csv");
const ATTRIBUTES: &str = "high(mpg), high(horsepower), weight";

/// Of row `number`, to someone for whom 1 mpg is worth 4 horsepower.
fn worth(number: usize) -> f64 {
    let cells: Vec<&str> = CARS.lines().nth(number).unwrap().split(',').collect();
    4.0 * cells[1].parse().unwrap_or(9.0) + cells[4].parse().unwrap_or(46.0)
}

/// Runs `ask`, replying to each question with its number and its two rows.
fn converse(
    arguments: &[&str],
    mut reply: impl FnMut(usize, [usize; 2]) -> String,
) -> (Value, String) {
    let mut child = start(&[&["ask", "--format", "json"], arguments].concat());
    let (mut input, mut transcript) = (child.stdin.take().unwrap(), String::new());
    let (mut asked, mut rows) = (0, [0; 2]);
    for line in BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap) {
        for (row, label) in rows.iter_mut().zip(["[1] row ", "[2] row "]) {
            if let Some((_, rest)) = line.split_once(label) {
                *row = rest.split(' ').next().unwrap().parse().unwrap();
            }
        }
        if line.starts_with("Which is better?") {
            asked += 1;
            writeln!(input, "{}", reply(asked, rows)).unwrap();
        }
        transcript += &(line + "\n");
    }
    let output = child.wait_with_output().unwrap();
    (serde_json::from_slice(&output.stdout).expect(&transcript), transcript)
}

fn truthful([first, second]: [usize; 2]) -> String {
    if worth(first) > worth(second) { "1" } else { "2" }.into()
}

#[test]
fn a_weigher_who_slips_is_served_and_can_resume() {
    let folder = tempfile::tempdir().unwrap();
    let [table, saved] =
        ["t.csv", "a.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&table, CARS).unwrap();
    let mut slip = [0; 2];
    let (result, transcript) =
        converse(&[&table, "--attrs", ATTRIBUTES, "--save", &saved], |asked, [a, b]| {
            if asked == 1 {
                slip = if worth(a) > worth(b) { [b, a] } else { [a, b] };
            }
            truthful(if asked == 1 { [b, a] } else { [a, b] })
        });
    let favourite = (1..=406).max_by(|&a, &b| worth(a).total_cmp(&worth(b))).unwrap();
    let rows = result["rows"].as_array().unwrap();
    assert!(rows.contains(&json!(favourite)) && rows.len() <= 5, "{result}");
    assert_eq!((&result["settled"], &result["doubted"]["better"]), (&json!(true), &json!([slip])));
    assert!(
        transcript.contains("Answer 1 looks like a slip") && transcript.contains("change little")
    );
    assert!(
        transcript
            .lines()
            .filter(|line| line.starts_with(" weight"))
            .all(|line| !line.contains("better"))
    );
    let again = json(CARS, "best", &["--prefer", result["expression"].as_str().unwrap()]);
    assert!(again["rows"].as_array().unwrap().iter().all(|row| rows.contains(row)));

    // The file gives the attributes and the method, and so the same result.
    let (resumed, _) = converse(&[&table, "--save", &saved], |_, _| unreachable!());
    assert_eq!(resumed["rows"], result["rows"]);
}

#[test]
fn reasons_are_a_guess_while_the_list_is() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("t.csv").to_str().unwrap().to_owned();
    fs::write(&table, CARS).unwrap();
    // No ranker refuses rows, so only the list is in doubt.
    let marks = ["--none-of", "1", "2", "--none-of", "3", "4", "--none-of", "5", "6"];
    let learn =
        [&["learn", &table, "--attrs", "mpg, horsepower, weight, year"], &marks[..]].concat();
    let said = run(&[&learn[..], &["--method", "robust"]].concat(), "").err;
    assert!(said.contains("against each other; a guess so far"), "{said}");
}

#[test]
fn any_answer_can_be_taken_back_and_columns_are_proposed() {
    let folder = tempfile::tempdir().unwrap();
    let [table, saved] =
        ["t.csv", "a.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let flats = "n,flatId,street,rent,area,floors\n1,77,a,500,30,2\n2,12,b,700,50,2\n3,31,c,900,60,2\n4,5,d,950,90,2\n";
    fs::write(&table, flats).unwrap();
    let asked = run(&["ask", &table, "--save", &saved], "low(nope)\n\nback 9\n1\n2\nback 1\nd\n");
    asked.fails(
        0,
        &[
            "\n  low(rent), area\n",
            "floors: it has only one value",
            "no column \"nope\"",
            "There is no answer 9",
        ],
    );
    let file: Value = serde_json::from_slice(&fs::read(&saved).unwrap()).unwrap();
    assert_eq!(file["attributes"], json!(["low(rent)", "area"]));
    assert_eq!(
        (file["answers"].as_array().unwrap().len(), &file["answers"][0]["answer"]),
        (1, &json!("second"))
    );
    run(&["ask", &table, "--attrs", "rent", "--method", "likely"], "").fails(2, &["no direction"]);
    run(&["ask", &table, "--attrs", "rent", "--time-limit", "0"], "").fails(3, &["time limit"]);
}

#[test]
fn learn_takes_any_marks_and_keeps_the_keys_of_the_likely_method() {
    let learn =
        |more: &[&str]| json(FIVE_CARS, "learn", &[&["--attrs", CAR_ATTRIBUTES], more].concat());
    let circle =
        ["--better", "1", "2", "--better", "2", "3", "--better", "3", "1", "--tradeoff", "1", "4"];
    assert_eq!(learn(&circle)["status"], "impossible");
    assert_eq!(learn(&["--better", "5", "2"])["conflict"]["better"], json!([[5, 2]]));
    let robust = learn(
        &[&circle[..], &["--method", "robust", "--like", "5", "--dislike", "5", "--top", "4"]]
            .concat(),
    );
    assert_eq!((&robust["status"], robust["rows"].as_array().unwrap().len()), (&json!("found"), 4));
    let likely = learn(&["--better", "4", "3", "--method", "likely"]);
    for (own, other) in [(&likely, &robust), (&likely["confidence"], &robust["confidence"])] {
        assert!(own.as_object().unwrap().keys().all(|key| other.get(key).is_some()), "{other}");
    }
    let filtered = learn(&["--method", "robust", "--like", "1", "--where", "make = ford"]);
    let chances = filtered["confidence"]["rows"].as_array().unwrap();
    assert!(chances.iter().all(|each| each["row"] == 1 || each["row"] == 4), "{filtered}");
    let arguments = ["--attrs", CAR_ATTRIBUTES, "--like", "3", "--method", "likely"];
    on(FIVE_CARS, "learn", &arguments).fails(0, &["assumes that you rank"]);
}

#[test]
fn a_limit_and_an_ideal_are_told_and_written_into_the_preference() {
    let row = |at: usize| [at * 37 % 101, at * 61 % 103, at * 17 % 28 + 1];
    let line = |[gain, size, day]: [usize; 3]| format!("{gain},{size},2024-02-{day:02}\n");
    let table = "gain,size,day\n".to_owned() + &(0..300).map(row).map(line).collect::<String>();
    let worth = |at: usize| {
        let [gain, size, day] = row(at).map(|each| each as i32);
        gain - 2 * (size - 60).abs() - day - if day > 15 { 150 } else { 0 }
    };
    learns(
        &table,
        "high(gain), size, low(day)",
        scattered,
        worth,
        &["want size near", "earlier day, mostly as a limit"],
    );
}

#[test]
fn a_taste_in_words_is_told_and_written_into_the_preference() {
    let row =
        |at: usize| (300 + at * at * 37 % 101 * 4, ["IPS", "TN", "IPS", "OLED", "ips"][at % 5]);
    let line = |(price, panel)| format!("{price},{panel}\n");
    let table = "price,panel\n".to_owned() + &(0..300).map(row).map(line).collect::<String>();
    let worth = |at: usize| 100 * i32::from(row(at).1 == "OLED") - row(at).0 as i32;
    let words = ["OLED is worth about", "% of the price to you, against IPS", "true(panel = OLED)"];
    learns(&table, "low(price), panel", scattered, worth, &words);
}

#[test]
fn a_row_that_keeps_losing_leaves_the_list_and_that_is_told() {
    let rows = (1..40).map(|at| format!("m{at},{},{}\n", 50 + at * 7 % 13, 50 - at * 5 % 11));
    let table = "name,price,speed\nugly,45,55\n".to_owned() + &rows.collect::<String>();
    let mut arguments = vec!["--method", "robust", "--attrs", "low(price), high(speed)"];
    arguments.extend(
        ["2", "3", "4", "5", "6", "7", "8", "9"].into_iter().flat_map(|row| ["--better", row, "1"]),
    );
    on(&table, "learn", &arguments).fails(0, &["like ugly (row 1) less than its columns explain"]);
    assert!(!json(&table, "learn", &arguments)["rows"].as_array().unwrap().contains(&json!(1)));
}

#[test]
fn a_wish_for_an_all_rounder_is_told_and_written_into_the_preference() {
    let row = |at: usize| [at * 37 % 101, at * 61 % 103, 200 - at * 37 % 101 - at * 61 % 103 / 2];
    let line = |[a, b, c]: [usize; 3]| format!("{a},{b},{c}\n");
    let table = "a,b,c\n".to_owned() + &(0..300).map(row).map(line).collect::<String>();
    let worth = |at: usize| {
        let [a, b, c] = row(at).map(|each| each as i32);
        (a - 100).min(b - 102).min((c - 200) / 2)
    };
    learns(
        &table,
        "high(a), high(b), high(c)",
        |row| row + 1,
        worth,
        &["an all-rounder", " * max("],
    );
}

/// Neighbours all differ by the same few amounts, which cannot place an ideal or price a word.
fn scattered(row: usize) -> usize {
    (row * 7 + 13) % 300
}

/// From 150 comparisons of 300 rows it says the `words`, and writes a preference whose best row is
/// one of the person's first two.
#[track_caller]
fn learns(
    table: &str,
    attributes: &str,
    rival: fn(usize) -> usize,
    worth: impl Fn(usize) -> i32,
    words: &[&str],
) {
    let mut arguments = Vec::from(["--method", "robust", "--attrs", attributes].map(String::from));
    for first in (0..300).step_by(2) {
        let second = rival(first);
        let pair = if worth(first) > worth(second) { [first, second] } else { [second, first] };
        arguments.push("--better".into());
        arguments.extend(pair.map(|row| (row + 1).to_string()));
    }
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    on(table, "learn", &arguments).fails(0, words);
    let expression = json(table, "learn", &arguments)["expression"].as_str().unwrap().to_owned();
    let best = json(table, "best", &["--prefer", &expression])["rows"][0].as_u64().unwrap();
    let better = (0..300).filter(|&at| worth(at) > worth(best as usize - 1)).count();
    assert!(better <= 1, "{better} rows are better than the best of {expression}");
}
