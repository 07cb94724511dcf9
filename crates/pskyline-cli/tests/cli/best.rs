use std::io::Write;

use serde_json::json;

use crate::*;

#[track_caller]
fn check(table: &str, prefer: &str, more: &[&str], rows: &[usize]) {
    assert_eq!(json(table, "best", &[&["--prefer", prefer], more].concat())["rows"], json!(rows));
}

#[track_caller]
fn check_levels(table: &str, prefer: &str, levels: &[u32]) {
    assert_eq!(
        json(table, "best", &["--prefer", prefer, "--levels", "all"])["levels"],
        json!(levels)
    );
}

const TWO: &str = "low(a) * low(b)";
const THREE: &str = "low(a) * low(b) * low(c)";

#[test]
fn ties_and_equal_rows() {
    check("a,b\n1,5\n1,3\n2,3\n", TWO, &[], &[2]);
    check("a,b,c\n1,4,4\n1,2,2\n", THREE, &[], &[2]);
    check("a,b\n1,2\n2,1\n1,2\n2,2\n", TWO, &[], &[1, 2, 3]);
    check_levels("a,b,c\n1,1,1\n1,1,1\n2,2,2\n", THREE, &[1, 1, 2]);
    check_levels("a\n3\n3\n5\n9\n", "low(a)", &[1, 1, 2, 3]);
    check("a\n3\n3\n5\n5\n9\n", "low(a)", &["--at-least", "3"], &[1, 2, 3, 4]);
    check("a,b,c\n1,9,1\n1,2,5\n1,9,2\n2,0,0\n", "low(a) & (low(b) * low(c))", &[], &[1, 2]);
}

#[test]
fn extreme_and_absent_values() {
    check("a,b\nNaN,NaN\n1,2\n2,1\n", TWO, &[], &[2, 3]);
    check("a,b,c\ninf,inf,0\ninf,1,1\n", THREE, &[], &[1, 2]);
    check("a,b\n9007199254740993,0.5\n9007199254740992,1.5\n", TWO, &[], &[1, 2]);
    check("a,b\n", TWO, &[], &[]);
    check_levels("a\n15.5\n15.7\n15.6\n", "around(A, 15.6)", &[2, 2, 1]);
}

#[test]
fn groups() {
    check("g,a\nx,5\nx,9\ny,1\n", "high(a)", &["--by", "g"], &[2, 3]);
    check("g,a\nx,5\n,9\n,1\n", "high(a)", &["--by", "g"], &[1, 2]);
    check("g,h,a\nx,1,5\nx,2,4\n x ,1,3\n", "high(a)", &["--by", "g,h"], &[1, 2]);
}

#[test]
fn missing_values() {
    let table = "a,b\n?,1\n5,2\n6,\n";
    assert!(on(table, "best", &["--prefer", TWO]).err.contains("2 missing values"));
    check(table, TWO, &[], &[1, 2]);
    check(table, TWO, &["--missing", "drop"], &[2]);
    on(table, "best", &["--prefer", TWO, "--missing", "error"]).fails(2, &["column \"a\", row 1"]);
}

#[test]
fn listed_values() {
    let table = "grade\nGood \nbest\nodd\n?\nNA\nodd too\n";
    check_levels(table, "order(grade, best, NA, good)", &[3, 1, 4, 5, 2, 4]);
    let notes = on(table, "best", &["--prefer", "order(grade, best, goood)"]).err;
    assert!(
        notes.contains(r#"tied for last: "Good", "odd", "odd too""#)
            && notes.contains(r#"no row: "goood""#),
        "{notes}"
    );
}

#[test]
fn conditions_keep_row_numbers() {
    check(FIVE_CARS, "high(price)", &["--where", "price <= 40000"], &[4]);
    check(FIVE_CARS, "high(price)", &["--where", "PRICE<45k", "--where", "year != 2008"], &[1]);
    check(FIVE_CARS, "low(price)", &["--where", "make = BMW", "--levels", "all"], &[2, 5]);
    check("a,d\n1,31/01/2024\n2,01/02/2024\n3,\n", "low(a)", &["--where", "d >= 2024-02-01"], &[2]);
    check("a,d\n1,x\n2,\n", "low(a)", &["--where", "d = NA"], &[2]);
    check(
        "size,kind\n1 TB,disk\n16 GB,card\n8 GB,card\n",
        "high(size)",
        &["--where", "kind=card"],
        &[2],
    );
    for (condition, cause) in [
        ("price", "one condition"),
        ("price => 5", "one condition"),
        ("make < kia", "is text"),
        ("price < 5 kg", "not clearly a number"),
    ] {
        on(FIVE_CARS, "best", &["--prefer", "low(price)", "--where", condition]).fails(2, &[cause]);
    }
}

#[test]
fn bad_input_names_the_place_and_the_cause() {
    let best = |table, prefer| on(table, "best", &["--prefer", prefer]);
    best(FIVE_CARS, "low(prize)").fails(2, &["no column \"prize\"", "did you mean \"price\""]);
    best(FIVE_CARS, "low(make)")
        .fails(2, &["column \"make\", row 1", "order(", "pskyline columns"]);
    best("a\n1\n2\nthree\n", "low(a)").fails(2, &["column \"a\", row 3", "\"three\""]);
    best("a,b\n1,2\n3\n", "low(a)").fails(2, &["row 2", "1 cell"]);
    best(FIVE_CARS, "low(price) * low(PRICE)").fails(2, &["\"price\" is used twice"]);
    best("a,b,c\n1,1,2\n2,1,1\n", "low(a) * low(b) & low(c)").fails(2, &["parenthes"]);
    let wide = (0..65).map(|column| format!("low(c{column})")).collect::<Vec<_>>().join("*");
    best(FIVE_CARS, &wide).fails(2, &["at most 64"]);
    best(FIVE_CARS, &"(".repeat(5000)).fails(2, &["deeper than 200"]);
    run(&["best", "no such file", "--prefer", "low(a)"], "")
        .fails(2, &["cannot read \"no such file\""]);
    let damaged = run(&["best", "-", "--prefer", "low(a)"], b"PAR1\x15\0\0\0PAR1");
    damaged.fails(2, &["damaged"]);
}

#[test]
fn cells_stay_text() {
    let table = "=name,row\n=1+2,-5\n@x\u{1b}[2J,-5\n-2+3,-5\n";
    let best = |more: &[&str]| on(table, "best", &[&["--prefer", "low(row)"], more].concat()).out;
    assert_eq!(best(&[]), "row_,'=name,row\n1,'=1+2,-5\n2,'@x\u{1b}[2J,-5\n3,'-2+3,-5\n");
    assert_eq!(
        best(&["--verbatim", "--show", "=name"]),
        "row,=name\n1,=1+2\n2,@x\u{1b}[2J\n3,-2+3\n"
    );
    assert!(best(&["--format", "table"]).contains(r"@x\u{1b}[2J"));
}

#[test]
fn the_table_format_fits_and_aligns_wide_characters() {
    let table = format!("name,price,remark\n東京タワー,5,{}\nab,5,y\n", "long ".repeat(30));
    let run = on(&table, "best", &["--prefer", "low(price)", "--format", "table"]);
    assert_eq!(
        run.out,
        " row  name        price\n   1  東京タワー      5\n   2  ab              5\n"
    );
    assert!(run.err.contains("no room for \"remark\""));
    let all = on(
        &table,
        "best",
        &["--prefer", "low(price)", "--format", "table", "--show", "remark,price"],
    )
    .out;
    assert!(all.matches("long").count() == 30 && all.lines().all(|line| line.len() <= 100));
}

#[test]
fn timings_and_a_closed_pipe() {
    let timings = &json(
        FIVE_CARS,
        "best",
        &["--prefer", "low(price)", "--timings", "--threads", "1"],
    )["timings"];
    assert!(timings["read_ms"].is_f64() && timings["compute_ms"].is_f64());

    for format in ["csv", "json", "table"] {
        let mut child = start(&["best", "-", "--prefer", "low(price)", "--format", format]);
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(FIVE_CARS.as_bytes()).unwrap();
        assert!(child.wait_with_output().unwrap().status.success());
    }
}
