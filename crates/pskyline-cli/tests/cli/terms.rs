//! Terms, bands, and which rows are printed.

use serde_json::json;

use crate::*;

const MODELS: &str = "name,accuracy,latency,lab
big,0.95,900,a
mid,0.94,90,a
small,0.93,9,b
twin,0.94,90,b
";

#[track_caller]
fn check(table: &str, prefer: &str, more: &[&str], rows: &[usize]) {
    assert_eq!(json(table, "best", &[&["--prefer", prefer], more].concat())["rows"], json!(rows));
}

#[test]
fn a_band_starts_at_the_best_value_in_scope() {
    let prefer = "high(accuracy, within=0.01) & low(latency)";
    check(MODELS, prefer, &[], &[2, 4]);
    check(MODELS, prefer, &["--where", "name != big"], &[3]);
    check(MODELS, prefer, &["--by", "lab"], &[2, 3]);
    check(MODELS, prefer, &["--distinct"], &[2]);
    check(
        "d,a\n2024-01-31,2\n2024-01-24,1\n2024-01-23,0\n",
        "high(d, within=7) & low(a)",
        &[],
        &[2],
    );
    check("t,a\n1:00:00,2\n1:00:30,1\n1:00:31,0\n", "low(t, within=30) & low(a)", &[], &[2]);
}

#[test]
fn a_priority_that_decides_nothing_suggests_a_band_that_does() {
    let run = on(MODELS, "best", &["--prefer", "high(accuracy) & low(latency)"]);
    run.fails(0, &["latency decided nothing", "write high(accuracy, within=0.002)"]);
    assert_eq!(on(MODELS, "best", &["--prefer", "order(lab, a, b) & low(latency)"]).err, "");
}

#[test]
fn conditions_take_lists_parts_of_text_and_terms() {
    let all =
        |condition, rows| check(MODELS, "low(latency)", &["--where", condition, "--all"], rows);
    all("name in (BIG, 'twin')", &[1, 4]);
    all("latency not in (9, 90.0)", &[1]);
    all("name contains I", &[1, 2, 4]);
    all("accuracy / latency > 0.1", &[3]);
    check("p,q,p / q\n4,1,0\n1,4,2\n", "low(p)", &["--where", "p / q > 1"], &[2]);
    check(MODELS, "true(latency < 100) & high(accuracy)", &[], &[2, 4]);
}

#[test]
fn numbers_inside_text_follow_the_marks_of_the_column_and_the_file() {
    let second = |table: &str, rows: &[usize]| check(table, "high(number(r, 2))", &[], rows);
    second("r,p\n\"1920,1080\",1.5\n\"800,1200\",2\n\"800,600\",3\n", &[2]);
    second("r\n1920 x 1080\n\"1 x 1,200.5\"\n9\n", &[2]);
    second("r;p\n1 x 2,5;1\n1 x 2,25;2\n", &[1]);
    check("r\ni5-8250U\nfrom -3 to 9\n10-20\n", "low(number(r)) * low(number(r, 2))", &[], &[2]);
    check("r\n1 TB SSD\n256 GB SSD\n", "high(number(r))", &[], &[1]);
    on("r;p\n1,200 W;1\n", "best", &["--prefer", "high(number(r))"]).fails(2, &["--decimal"]);
}

#[test]
fn all_marks_the_best_and_top_gives_exactly_k() {
    let arguments = ["--prefer", "low(latency)", "--show", "name", "--all"];
    let out = on(MODELS, "best", &arguments).out;
    assert_eq!(out, "row,best,name\n1,false,big\n2,false,mid\n3,true,small\n4,false,twin\n");
    let top = json(MODELS, "best", &[&arguments[..], &["--top", "2"]].concat());
    assert_eq!(top["best"], json!([false, true, true, false]));
    assert_eq!(top["levels"], json!([null, 2, 1, null]));
    let learned =
        json(FIVE_CARS, "learn", &["--attrs", CAR_ATTRIBUTES, "--like", "3", "--top", "2"]);
    assert_eq!(learned["rows"], json!([1, 3]));
}

#[test]
fn why_and_drawings_name_terms_and_show_near_ties() {
    let prefer = "high(accuracy, within=0.01) & low(latency / 7)";
    let out = on(MODELS, "why", &["--prefer", prefer, "--row", "1"]).out;
    assert!(out.contains("low(latency / 7) (12.8571 against 128.571)"), "{out}");
    assert!(out.contains("0.95 and 0.94 tie: they are in the same band"), "{out}");
    let graph: Value =
        serde_json::from_str(&run(&["graph", prefer, "--format", "json"], "").out).unwrap();
    assert_eq!(graph["edges"], json!([["accuracy", "low(latency / 7)"]]));
    let attributes = "high(accuracy, within=0.01), low(latency / 7)";
    let learned = json(MODELS, "learn", &["--attrs", attributes, "--like", "2", "--dislike", "3"]);
    assert_eq!(learned["expression"], prefer);
}

#[test]
fn what_only_the_data_shows_is_underlined_too() {
    let best = |table, prefer| on(table, "best", &["--prefer", prefer]);
    best(MODELS, "low(latency / lab)")
        .fails(2, &["is text", "number(lab)", "\n                ^^^"]);
    for table in ["a\n0\n1\n", "a\n-inf\n1\n"] {
        best(table, "low(a, within=5%)").fails(2, &["0 or infinite", "\n                ^^"]);
    }
    best("a\n2024-01-31\n", "low(a, within=5%)").fails(2, &["in days"]);
    best("a,b\n1,0\n2,1\n", "low(a / b)").fails(0, &["divides by zero", "in 1 row"]);
    run(&["sql", "low(number(a))", "--table", "t"], "").fails(2, &["cannot say", "number(a)"]);
}
