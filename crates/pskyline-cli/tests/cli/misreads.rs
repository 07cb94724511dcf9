//! Tables that invite a wrong answer, beside those that only look like them.

use crate::*;

/// The best rows of a table whose lines end in `;`, and what was said of it.
#[track_caller]
fn best(table: &str, preference: &str, flags: &[&str]) -> (String, String) {
    let table = table.replace(';', "\n").replace('|', "\t");
    let run = on(&table, "best", &[&["--format", "json", "--prefer", preference], flags].concat());
    let rows = serde_json::from_str::<Value>(&run.out).map(|all| all["rows"].to_string());
    (rows.unwrap_or("refused".into()), run.err)
}

#[track_caller]
fn check(table: &str, preference: &str, rows: &str, said: &str) {
    let (found, notes) = best(table, preference, &[]);
    assert!(found == rows && notes.contains(said), "{found} {notes}");
    assert_eq!(said.is_empty(), notes.is_empty(), "{notes}");
}

#[test]
fn an_odd_cell_changes_no_other() {
    let phones: String = (0..130).map(|at| format!("a|USD 1,{:03};", 49 + at)).collect();
    for odd in ["USD 410,5", "USD 1,0499", "USD 12,34"] {
        let table = format!("name|price;a|USD 700;{phones}a|{odd}");
        let (rows, notes) = best(&table, "low(number(price))", &[]);
        assert!(["[1]", "refused"].contains(&&*rows) && notes.contains(odd), "{rows} {notes}");
        let (rows, notes) = best(&table, "low(number(price))", &["--decimal", "."]);
        assert!(rows == "[1]" && notes.contains(odd), "{rows} {notes}");
    }
    check(
        "a|clock;a|2,5 GHz;a|3,1 GHz;a|2,9 GHz;a|2.4 GHz",
        "high(number(clock))",
        "[2]",
        "2.4 GHz",
    );
    // Nor does it change another column.
    check("rent|fee;1,450|800;900|980,5", "low(rent)", "refused", "1,450");
    check("rent|fee;1,450|80,5;900|980,5", "low(rent)", "[1]", "");
    let german =
        on("a;rent\na;1.450\na;2.100\na;980.5\na;800\n", "best", &["--prefer", "low(rent)"]);
    german.fails(2, &["980.5"]);
    check("a|size;a|1920,1080;a|800,600", "low(number(size, 2))", "[2]", "");
}

#[test]
fn units_are_converted_or_refused() {
    let jobs = "build|test|fee|tax;2 min|90 s|$5|€1;3 min|5 s|$4|€3";
    check(jobs, "low(build + test)", "[2]", "worked out in s");
    check(jobs, "low(min(test, build) - build)", "[2]", "worked out in s");
    check(jobs, "low(60 * build + test)", "[2]", "each is taken in its own");
    check(jobs, "low(fee + tax)", "refused", "multiply one by the rate");
    check(jobs, "low(fee + 1.1 * tax)", "[1]", "");
    check("a|b;$5/mo|$9/yr;$4/mo|$9/yr", "low(a + b)", "refused", "$/yr");
    check("a|took|wait;a|0:02:00|1 min;a|0:01:30|2 min", "low(took + wait)", "[1]", "seconds");
    check(
        "a|rent;a|$90 per week;a|$300/month",
        "low(number(rent))",
        "[1]",
        "\"$/month\", \"$/week\"",
    );
    check("a|size;a|128 Mbit;a|64 MB", "high(size)", "[2]", "1 MB = 8 Mbit");
    check("a|size;a|8 gb;a|16 GB", "high(size)", "[2]", "");

    let prices = "price|stars|currency;5|1|USD;900|3|JPY;4|2|USD";
    check(prices, "low(price)", "refused", "--where 'currency = JPY'");
    check(prices, "high(stars)", "[2]", "");
    assert_eq!(best(prices, "low(price)", &["--by", "currency"]).0, "[2,3]");
    assert_eq!(
        best(prices, "low(price)", &["--where", "currency = USD"]),
        ("[3]".into(), "".into())
    );
    check(
        "real_time|cpu_time|time_unit;900|1|us;1|1|ms",
        "low(real_time)",
        "[1]",
        "1 ms = 1000 us",
    );
    check("rent|unit;900|4B;700|2A", "low(rent)", "[2]", "");
}

#[test]
fn rows_that_sum_up_others_are_known_by_their_numbers() {
    let regions = "region|sales;east|10;east|25;East Total|35;west|7;west|9;West Total|16;north|1";
    check(regions, "high(sales)", "[2]", "East Total");
    let trips = "line|wait|km;a|5 min|10;a|9 min|25;A Total||35;b|4 min|7;b|6 min|9;B Total||16";
    check(&format!("{trips};c|8 min|1"), "high(km)", "[2]", "A Total");
    check("pooling|score;max|0.7;none|0.6;mean|0.9;sum|0.8;last|0.5", "high(score)", "[3]", "");
    check("firm|sales;Shell|10;BP|25;Total|30;Eni|7", "high(sales)", "[3]", "");
    let runs: String = (0..3000).map(|at| format!("r|{};", 10 + at % 2 * 2)).collect();
    assert_eq!(
        best(&format!("run|time;{runs}mean|11;std|1"), "low(time)", &["--top", "1"]).0,
        "[1]"
    );
}

#[test]
fn a_number_that_may_mean_none_is_named_where_it_wins() {
    check("a|price;a|0;a|5", "low(price)", "[1]", "--na 0");
    check("a|wait;a|-999;a|5", "low(wait)", "[1]", "--na -999");
    check("a|errors;a|0;a|5", "low(errors)", "[1]", "");
    check("a|change;a|-1;a|-0.5;a|5", "low(change)", "[1]", "");
    check("a|price;a|-1;a|5", "high(price)", "[2]", "");
}

#[test]
fn versions_and_words_with_digits() {
    check("a|version;a|1.9;a|1.10", "high(version)", "[2]", "read as versions");
    check("a|node;a|9.11.2;a|10.0.0;a|9.2.14", "high(node)", "[2]", "read as versions");
    check("a|version;a|4.2;a|5.0", "around(version, 4.5)", "[1]", "");
    check("a|version date;a|31.01.2024;a|13.02.2023", "high(\"version date\")", "[1]", "");
    check("a|ram;a|DDR4 8GB;a|DDR4 16GB", "high(number(ram))", "[2]", "");
    check("a|ram;a|DDR5 8GB;a|DDR4 16GB", "high(number(ram))", "[1]", "\"DDR4\", \"DDR5\"");
    check("a|gpu;a|RTX3060;a|RTX4070", "high(number(gpu))", "[2]", "");
    check("a|time;a|1.2 ms ± 0.1 ms;a|900 ± 20 us", "low(time)", "[2]", "follows ±");
}
