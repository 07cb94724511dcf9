use serde_json::json;

use crate::*;

fn learn(arguments: &[&str]) -> Run {
    on(FIVE_CARS, "learn", &[&["--attrs", CAR_ATTRIBUTES], arguments].concat())
}

fn learned(table: &str, arguments: &[&str]) -> serde_json::Value {
    json(table, "learn", &[&["--attrs", CAR_ATTRIBUTES], arguments].concat())
}

#[test]
fn paper_five_cars() {
    let run = learn(&["--like", "3", "--format", "table", "--trace"]);
    insta::assert_snapshot!(run.err + &run.out, @r"
    Rule 3: price over make gives (price & make) * year
    Rule 1: price over year gives price & (make * year)
    Rule 3: make over year gives price & make & year
    What matters to you:
    low(price)

    Last in line, and deciding nothing on the Pareto front: make and year.

    To use it again:
      --prefer 'low(price) & order(make, bmw, ford, kia) & high(year)'

    5 rows, 4 on the Pareto front, 1 now:

     row  mark  name  make  price  year
       3  like  t3    kia     20k  2007
    ");
    assert_eq!(
        learn(&["--like", "3"]).out,
        "row,mark,name,make,price,year\n3,like,t3,kia,20k,2007\n"
    );
}

#[test]
fn the_expression_gives_the_same_rows_again() {
    for method in ["maximal", "likely"] {
        let result = learned(FIVE_CARS, &["--like", "4", "--dislike", "3", "--method", method]);
        let expression = result["expression"].as_str().unwrap();
        assert_eq!(result["status"], "found");
        assert!(!result["rows"].as_array().unwrap().contains(&json!(3)));
        assert_eq!(json(FIVE_CARS, "best", &["--prefer", expression])["rows"], result["rows"]);
        let drawn = run(&["graph", expression, "--format", "json"], "").out;
        let count = |object: &serde_json::Value| object["edges"].as_array().unwrap().len();
        assert_eq!(count(&result), count(&serde_json::from_str(&drawn).unwrap()));
    }
}

#[test]
fn rows_can_be_named_or_marked() {
    let expected = learned(FIVE_CARS, &["--like", "2,4", "--dislike", "3"]);
    assert_eq!(
        learned(FIVE_CARS, &["--id", "name", "--like", "T2", "--like", "t4", "--dislike", "t3"]),
        expected
    );
    for marks in [
        ["mine", "", "like", "Dislike", "yes", ""],
        ["mine", "0", "+", "-", "+", "?"],
        ["mine", "-", "x", "no", "X", ""],
    ] {
        let table: String =
            FIVE_CARS.lines().zip(marks).map(|(line, mark)| format!("{line},{mark}\n")).collect();
        assert_eq!(learned(&table, &["--marks", "mine"]), expected);
    }
    learn(&["--marks", "make"]).fails(2, &["\"ford\" in row 1 is not a mark"]);
    learn(&["--id", "make", "--like", "bmw"]).fails(2, &["rows 2, 5"]);
}

#[test]
fn a_beaten_like_names_both_rows() {
    learn(&["--like", "3,5"]).fails(1, &["t5 (row 5) loses to t2 (row 2)", "--lenient"]);
    assert_eq!(
        learned(FIVE_CARS, &["--like", "3,5"])["conflict"],
        json!({ "like": [5], "dislike": [] })
    );
    learn(&["--like", "3,5", "--lenient"]).fails(0, &["going on without a like: t5 (row 5)"]);
    assert_eq!(learned(FIVE_CARS, &["--like", "3,5", "--lenient"])["rows"], json!([3]));
    learn(&["--like", "5", "--lenient"]).fails(0, &["no mark is left"]);
    assert_eq!(learned(FIVE_CARS, &["--like", "5", "--where", "year < 2007"])["rows"], json!([5]));
}

#[test]
fn conflicting_dislikes() {
    let marks = ["--like", "1", "--dislike", "2,3"];
    learn(&marks).fails(1, &["cannot all hold", "you dislike t2 (row 2)"]);
    let result = learned(FIVE_CARS, &marks);
    assert_eq!(result["status"], "impossible");
    assert!(!result["conflict"]["dislike"].as_array().unwrap().is_empty());
    learn(&[&marks[..], &["--lenient"]].concat())
        .fails(0, &["going on without the dislike of t2 (row 2)"]);
    learn(&["--like", "4", "--dislike", "3", "--time-limit", "0"]).fails(3, &["time limit"]);
    assert_eq!(
        learned(FIVE_CARS, &["--like", "4", "--dislike", "3", "--time-limit", "0"])["status"],
        "unknown"
    );
}

#[test]
fn confidence_tells_support_from_guesses() {
    let table = "a,b,c\n1,9,5\n2,1,5\n";
    let arguments = [
        "--attrs",
        "low(a), low(b), low(c)",
        "--like",
        "1",
        "--dislike",
        "2",
        "--method",
        "likely",
    ];
    let run = on(table, "learn", &arguments);
    let (supported, guesses) = run.err.split_once("Guesses:").unwrap();
    assert!(
        supported.contains("Well supported:\n  a outranks b (100%)\n") && !guesses.contains("100%"),
        "{run:?}"
    );
    let confidence = &json(table, "learn", &arguments)["confidence"];
    assert_eq!(confidence["rows"], json!([{ "row": 1, "probability": 1.0 }]));
    assert_eq!(confidence["edges"].as_array().unwrap().len(), 6);
}

#[test]
fn bad_marks() {
    learn(&["--like", "6"]).fails(2, &["no row 6", "5 rows"]);
    learn(&["--like", "0"]).fails(2, &["count from 1"]);
    learn(&["--like", "t3"]).fails(2, &["--id"]);
    learn(&[]).fails(2, &["--like"]);
    learn(&["--dislike", "1"]).fails(2, &["like at least one"]);
    learn(&["--like", "1", "--dislike", "1"]).fails(2, &["row 1 is both"]);
    learn(&["--like", "1", "--where", "make=kia"]).fails(2, &["row 1 is left out"]);
}
