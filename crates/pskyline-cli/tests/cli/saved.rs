//! Saved answers of each version, and how they outlast a change of table.

use std::fs;

use serde_json::json;

use crate::*;

const CARS: &str = include_str!("../../data/cars.csv");
/// Each as `ask` wrote it for those cars: 1 and 2 in the releases that brought them in.
const VERSIONS: [&str; 3] = [
    include_str!("saved/version_1.json"),
    include_str!("saved/version_2.json"),
    include_str!("saved/version_3.json"),
];

/// Opens `saved` on `table`, and stops at once. Gives the run, and the file after it.
fn resume(table: &str, saved: &str, more: &[&str]) -> (Run, String) {
    let folder = tempfile::tempdir().unwrap();
    let paths =
        ["t.csv", "a.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&paths[0], table).unwrap();
    fs::write(&paths[1], saved).unwrap();
    let run =
        run(&[&["ask", &paths[0], "--save", &paths[1], "--format", "json"], more].concat(), "d\n");
    (run, fs::read_to_string(&paths[1]).unwrap())
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).expect(text)
}

fn said(file: &str) -> [Value; 3] {
    ["like", "dislike", "answers"].map(|key| parsed(file)[key].clone())
}

#[test]
fn each_version_opens_whole_and_the_robust_method_writes_version_3() {
    for saved in VERSIONS {
        let (run, file) = resume(CARS, saved, &["--method", "robust"]);
        run.fails(
            0,
            &[&format!("Resuming after {} answers", said(saved)[2].as_array().unwrap().len())],
        );
        assert_eq!((said(&file), &parsed(&file)["version"]), (said(saved), &json!(3)));
        assert_eq!(parsed(&file)["attributes"], parsed(saved)["attributes"]);
        assert_eq!(resume(CARS, &file, &[]).0.out, run.out);
    }
    for saved in [VERSIONS[0], VERSIONS[2]] {
        assert_eq!(resume(CARS, saved, &[]).1, saved);
    }
}

#[test]
fn answers_count_under_other_limits_and_attributes() {
    let saved = VERSIONS[2];
    let (run, file) = resume(CARS, saved, &["--where", "origin = Japan"]);
    run.fails(0, &["outside your limits still counts"]);
    assert_eq!(file, saved);
    let (run, file) = resume(CARS, saved, &["--attrs", "high(mpg), year, origin"]);
    run.fails(0, &["Resuming"]);
    assert_eq!(said(&file), said(saved));

    let strict =
        ["--attrs", "high(mpg), high(year)", "--method", "likely", "--where", "year < 1971"];
    let (run, file) = resume(CARS, saved, &strict);
    run.fails(0, &["set aside"]);
    assert_eq!((said(&file), &parsed(&file)["seen"]), (said(saved), &parsed(saved)["seen"]));
}

#[test]
fn answers_outlast_rows_that_move_change_and_go() {
    let (header, lines) = CARS.split_once('\n').unwrap();
    let table = |lines: Vec<String>| format!("{header}\n{}\n", lines.join("\n"));
    let (saved, liked) = (VERSIONS[2], parsed(VERSIONS[2])["like"][0].as_u64().unwrap());
    let (run, file) = resume(&table(lines.lines().rev().map(String::from).collect()), saved, &[]);
    run.fails(0, &["have moved"]);
    assert_eq!(parsed(&file)["like"], json!([407 - liked]));
    assert_eq!(resume(CARS, &file, &[]).1, saved);

    let renamed = lines.lines().step_by(2).map(|line| format!("new {line}"));
    let (run, file) = resume(&table(renamed.collect()), saved, &[]);
    run.fails(0, &["changed or gone"]);
    assert_eq!(file, saved);
}

#[test]
fn saved_cells_keep_their_amounts_in_a_table_of_other_units() {
    let folder = tempfile::tempdir().unwrap();
    let [table, saved] =
        ["t.csv", "a.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&table, "name,disk,price\na,500 GB SSD,40\nb,1 TB SSD,70\nc,6 TB SSD,300\n").unwrap();
    let attributes = "high(number(disk)), low(price)";
    run(&["ask", &table, "--attrs", attributes, "--save", &saved], "1\n2\nd\n").fails(0, &[]);
    let saved = fs::read_to_string(saved).unwrap();
    assert!(!said(&saved)[2].as_array().unwrap().is_empty());

    let listed = |disks: [&str; 3]| {
        let [x, y, z] = disks;
        let table = format!("name,disk,price\nx,{x} SSD,90\ny,{y} SSD,130\nz,{z} SSD,200\n");
        let (run, _) = resume(&table, &saved, &[]);
        run.fails(0, &["changed or gone"]);
        parsed(&run.out)["confidence"]["rows"].clone()
    };
    let in_terabytes = listed(["2 TB", "3 TB", "4 TB"]);
    assert!(in_terabytes[2]["probability"].is_f64());
    assert_eq!(in_terabytes, listed(["2000 GB", "3000 GB", "4000 GB"]));
}

#[test]
fn a_table_that_lacks_the_columns_leaves_the_file_alone() {
    let unseen = VERSIONS[2].replacen("\"like\": [", "\"like\": [7,", 1);
    for (table, saved, cause) in
        [(FIVE_CARS, VERSIONS[2], "which this table lacks"), (CARS, &unseen, "damaged")]
    {
        let (run, file) = resume(table, saved, &["--attrs", "high(year)"]);
        run.fails(2, &[cause]);
        assert_eq!(file, saved);
    }
    run(&["serve", "--no-open", "--save", "no such folder/a.json"], "")
        .fails(2, &["does not exist"]);
}

/// 063ad07 wrote these, and judged otherwise whether the last row is data.
#[test]
fn answers_open_though_a_row_is_now_judged_otherwise() {
    for (table, saved) in [
        (
            "region,a,b\nEast,113,5\nWest,259,7\nNorth,77,9\nAll,449,21\n",
            include_str!("saved/total_as_a_row.json"),
        ),
        (
            "shop,a,b\ne1,113,5\ne2,259,3\nw1,77,9\nw2,301,2\nAll,750,19\n",
            include_str!("saved/total_asked_about.json"),
        ),
        (
            "shop,a,b\ne1,113,5\ne2,259,3\nEast Total,372,8\nw1,77,9\nw2,301,2\nWest Total,378,11\n\
             n1,170,4\nn2,20,12\nNorth Total,555,77\n",
            include_str!("saved/stale_subtotal.json"),
        ),
        (
            "option,a,b\nSofa,3,4\nFuton,4,2\nDaybed,1,5\nWeight,5,5\n",
            include_str!("saved/weights_liked.json"),
        ),
        (
            "name,a,b\nShell,3,4\nBP,4,2\nEni,1,5\nTotal,2,9\n",
            include_str!("saved/row_as_a_total.json"),
        ),
    ] {
        for method in ["likely", "robust"] {
            let (run, file) = resume(table, saved, &["--method", method]);
            assert!(run.status == 0 && said(&file) == said(saved), "{run:?} {file}");
        }
    }
}
