//! Checks on real tables and known answers that are not ours to distribute. They need the folder
//! that `PSKYLINE_REFERENCE` names, and run with `--include-ignored`.

use std::path::Path;

use serde_json::{Value, json};

use crate::*;

fn file(name: &str) -> String {
    let folder =
        std::env::var("PSKYLINE_REFERENCE").expect("PSKYLINE_REFERENCE names the reference data");
    std::fs::read_to_string(Path::new(&folder).join(name)).unwrap()
}

fn cases(name: &str) -> Vec<Value> {
    Some(serde_json::from_str::<Vec<Value>>(&file(name)).unwrap())
        .filter(|all| !all.is_empty())
        .unwrap()
}

#[test]
#[ignore = "needs the reference data"]
fn the_answers_of_rpref() {
    for case in cases("cases/rpref/cases.json") {
        let table = file(&format!("cases/rpref/{}.csv", case["table"].as_str().unwrap()));
        let prefer = ["--prefer", case["prefer"].as_str().unwrap()];
        assert_eq!(json(&table, "best", &prefer)["rows"], case["rows"]);
        if let Some(levels) = case.get("levels") {
            assert_eq!(
                json(&table, "best", &[prefer, ["--levels", "all"]].concat())["levels"],
                *levels
            );
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_pitfalls_of_other_tools() {
    for case in cases("cases/pitfalls.json") {
        let table = case["csv"].as_str().unwrap();
        let arguments: Vec<_> =
            case["args"].as_array().unwrap().iter().map(|each| each.as_str().unwrap()).collect();
        if let Some(word) = case["error_names"].as_str() {
            on(table, "best", &arguments).fails(2, &[word]);
        } else {
            let result = json(table, "best", &arguments);
            assert_eq!(
                (&result["rows"], &result["levels"]),
                (&case["rows"], &case["levels"]),
                "{}",
                case["kind"]
            );
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn awkward_real_tables() {
    let kind = |table: &str, name: &str| {
        let columns = json(table, "columns", &[])["columns"].as_array().unwrap().clone();
        let column = columns.into_iter().find(|column| column["name"] == name).unwrap();
        (column["type"].as_str().unwrap().to_owned(), column["missing"].as_u64().unwrap())
    };
    let laptops = file("data/laptops_messy.csv");
    assert_eq!(kind(&laptops, "memory").0, "number in GB");
    assert_eq!(kind(&laptops, "screen_size").0, "number in \"");
    on(&laptops, "best", &["--prefer", "high(storage)"]).fails(2, &["\"1 TB NVME SSD\" is text"]);

    let monitors = file("data/monitors.csv");
    let (price, blanks) = kind(&monitors, "price");
    assert_eq!((price.as_str(), 100 * blanks / 5074), ("number", 73));
    on(&monitors, "best", &["--prefer", "high(resolution)"])
        .fails(2, &["\"1920,1080\" is not one number"]);

    let cars = file("data/auto_mpg.csv");
    assert_eq!(kind(&cars, "horsepower"), ("number".into(), 6));
    assert_eq!(json(&cars, "best", &["--prefer", "high(horsepower)"])["rows"], json!([117]));
}
