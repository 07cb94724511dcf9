//! Saved answers of each version, and how they outlast a change of table.

use std::fs;

use serde_json::json;

use crate::*;

const CARS: &str = include_str!("../../data/cars.csv");
/// Each as `ask` wrote it for those cars, in the release that brought it in.
const VERSIONS: [&str; 4] = [
    include_str!("saved/version_1.json"),
    include_str!("saved/version_2.json"),
    include_str!("saved/version_3.json"),
    include_str!("saved/version_4.json"),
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
fn each_version_opens_whole_and_the_robust_method_writes_version_4() {
    for saved in VERSIONS {
        let (run, file) = resume(CARS, saved, &["--method", "robust"]);
        run.fails(
            0,
            &[&format!("Resuming after {} answers", said(saved)[2].as_array().unwrap().len())],
        );
        assert_eq!((said(&file), &parsed(&file)["version"]), (said(saved), &json!(4)));
        assert_eq!(parsed(&file)["attributes"], parsed(saved)["attributes"]);
        assert_eq!(resume(CARS, &file, &[]).0.out, run.out);
    }
    assert_eq!(parsed(&resume(CARS, VERSIONS[2], &[]).1)["seen"], parsed(VERSIONS[2])["seen"]);
    for saved in [VERSIONS[0], VERSIONS[3]] {
        assert_eq!(resume(CARS, saved, &[]).1, saved);
    }
}

#[test]
fn sets_and_statements_open_whole_also_on_a_table_in_another_order() {
    let saved = include_str!("saved/version_4_conversation.json");
    let (run, file) = resume(CARS, saved, &[]);
    run.fails(
        0,
        &["Resuming after 4 answers", "the limit year >= 1978 and your statement ignore weight"],
    );
    assert_eq!(file, saved);

    let (header, rows) = CARS.split_once('\n').unwrap();
    let reversed = [header].into_iter().chain(rows.lines().rev()).collect::<Vec<_>>().join("\n");
    let [before, after] =
        [saved, &resume(&reversed, saved, &[]).1].map(|own| parsed(own)["choices"].clone());
    for at in 0..4 {
        assert!(["after", "answer", "seen"].iter().all(|key| before[at][key] == after[at][key]));
        assert_eq!(
            before[at]["rows"][2].as_u64().unwrap() + after[at]["rows"][2].as_u64().unwrap(),
            407
        );
    }
    let damaged = saved.replacen("\"third\"", "\"fifth\"", 1);
    resume(CARS, &damaged, &[]).0.fails(2, &["is damaged", "no fifth row among 3"]);
}

#[test]
fn answers_count_under_other_limits_and_attributes() {
    let saved = VERSIONS[3];
    let (run, file) = resume(CARS, saved, &["--where", "origin = Japan"]);
    run.fails(0, &["outside your limits still counts"]);
    assert_eq!(file, saved.replace("year >= 1970", "origin = Japan"));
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
    let (saved, liked) = (VERSIONS[3], parsed(VERSIONS[3])["like"][0].as_u64().unwrap());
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
fn a_saved_amount_is_not_read_again_in_the_next_tables_notation() {
    let saved_on = |table: &str| {
        let folder = tempfile::tempdir().unwrap();
        let [path, saved] =
            ["t.csv", "a.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
        fs::write(&path, table).unwrap();
        let marks = ["--like", "2", "--dislike", "1,3", "--save", &saved];
        run(&[&["ask", &path, "--attrs", "low(price), high(disk)"], &marks[..]].concat(), "")
            .fails(0, &[]);
        fs::read_to_string(saved).unwrap()
    };
    let plain = saved_on("name,price,disk\na,900.5,500 GB\nb,1234,2000 GB\nc,4100,3000 GB\n");
    let commas = saved_on("name;price;disk\na;900,5;500 GB\nb;1.234;2 TB\nc;4.100;3 TB\n");
    for next in [
        "name,price,disk\nx,850.25,256 GB\ny,1300,1500 GB\nz,3900,4000 GB\n",
        "name;price;disk\nx;850,25;1 TB\ny;1.300,00;2 TB\nz;3.900,00;4 TB\n",
    ] {
        let [(expected, _), (found, _)] = [&plain, &commas].map(|saved| resume(next, saved, &[]));
        assert!(found.status == 0 && !found.err.contains("unknown"), "{found:?}");
        assert_eq!(found.out, expected.out);
    }
}

const IN_GB: &str = "name,price,disk\na,$100,500 GB\nb,$200,1000 GB\nc,$300,2000 GB\n";
const IN_TB: &str = "name,price,disk\na,$100,0.5 TB\nb,$200,1 TB\nc,$300,2 TB\n";

/// The file that `ask` begins on `table`.
fn begun(table: &str, flags: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("a.json");
    let path = folder.path().join("t.csv");
    fs::write(&path, table).unwrap();
    let start = ["ask", path.to_str().unwrap(), "--save", saved.to_str().unwrap()];
    run(&[&start, flags].concat(), "d\n").fails(0, &[]);
    fs::read_to_string(saved).unwrap()
}

#[test]
fn a_target_keeps_its_amount_however_often_its_flag_is_repeated() {
    let attributes = ["--attrs", "around(disk, 1000), low(price)"];
    let mut saved = begun(IN_GB, &attributes);
    for _ in 0..2 {
        let run;
        (run, saved) = resume(IN_TB, &saved, &attributes);
        run.fails(0, &["it is now around(disk, 1)"]);
    }
    resume(IN_GB, &saved, &[]).0.fails(0, &["it is now around(disk, 1000)"]);
}

#[test]
fn a_target_is_converted_under_repeats_and_where_a_limit_rescues_its_column() {
    let twice = |table: &str| table.to_owned() + table.split_once('\n').unwrap().1;
    let saved = begun(&twice(IN_GB), &["--attrs", "around(median(disk), 1000)", "--per", "name"]);
    resume(&twice(IN_TB), &saved, &[]).0.fails(0, &["it is now around(median(disk), 1)"]);

    let [then, now] = [IN_GB, IN_TB].map(|table| format!("{table}d,$9,call us\n"));
    let flags = ["--attrs", "around(disk, 1000), low(price)", "--where", "name != d"];
    resume(&now, &begun(&then, &flags), &flags[2..]).0.fails(0, &["it is now around(disk, 1)"]);
}

#[test]
fn the_targets_of_a_joint_list_are_converted_too() {
    let saved = begun(IN_GB, &["--attrs", "around(disk, 1000), low(price)", "--like", "2"]);
    let folder = tempfile::tempdir().unwrap();
    let [table, first, second] = ["t.csv", "a.json", "b.json"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    [&first, &second].into_iter().for_each(|path| fs::write(path, &saved).unwrap());
    let [then, now] = [IN_GB, IN_TB].map(|text| {
        fs::write(&table, text).unwrap();
        run(&["together", &table, &first, &second, "--format", "json"], "")
    });
    now.fails(0, &["\"b\": around(disk, 1000) was meant in GB"]);
    // The third row would be nearest to a target of 1000 TB.
    assert_eq!(
        [now, then].map(|run| parsed(&run.out)["rows"].take()),
        [json!([1, 2]), json!([1, 2])]
    );
}

#[test]
fn a_width_in_a_unit_leaves_the_likely_method_at_version_1() {
    let flags = ["--attrs", "low(price, within=50), high(disk)", "--method", "likely"];
    assert_eq!(parsed(&begun(IN_GB, &flags))["version"], 1);
}

#[test]
fn the_file_alone_resumes_repeats_and_the_reading() {
    let folder = tempfile::tempdir().unwrap();
    let [table, saved] =
        ["t.csv", "a.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let cars = CARS.replacen(",130,", ",unsure,", 1);
    fs::write(&table, &cars).unwrap();
    let start = ["ask", &table, "--save", &saved, "--format", "json", "--na", "unsure"];
    let more = ["--attrs", "high(mpg), high(horsepower)", "--per", "year,origin", "--seed", "3"];
    let first = run(&[&start[..], &more].concat(), "1\n2\nd\n");
    let (again, _) = resume(&cars, &fs::read_to_string(saved).unwrap(), &[]);
    again.fails(0, &["Resuming after 2", "repeats of each origin", "na \"unsure\"", "the seed 3"]);
    assert_eq!(again.out, first.out);
}

#[test]
fn a_condition_holds_for_its_own_run_and_a_flag_overrules_the_file() {
    let (run, file) = resume(CARS, VERSIONS[3], &["--missing", "worst"]);
    run.fails(0, &["an earlier run used only the rows where year >= 1970", "ranked as the worst"]);
    assert_eq!(parsed(&file)["page"]["where"], json!(["year >= 1970"]));
    resume(CARS, VERSIONS[3], &[]).0.fails(0, &["dropped 14 rows"]);
}

/// A file of version 3 with what its page kept.
fn with_page(page: Value) -> String {
    let mut saved = parsed(VERSIONS[2]);
    saved["page"] = page;
    saved.to_string()
}

#[test]
fn what_was_stated_on_the_page_holds_and_an_answer_keeps_the_arrangement() {
    let attributes = "high(mpg), high(horsepower), weight, origin";
    let page = json!({
        "settings": { "attributes": attributes, "where": ["year <= 1972"] },
        "by": ["cylinders"],
        "arrangement": { "tiers": [[1], [0], [2, 3]] },
    });
    let (run, file) = resume(CARS, &with_page(page.clone()), &[]);
    run.fails(0, &["the limit year <= 1972", "each cylinders", "your arrangement"]);
    let expression = parsed(&run.out)["expression"].as_str().unwrap().to_owned();
    assert!(expression.starts_with("high(horsepower) & high(mpg)"), "{expression}");
    let same = ["--prefer", &expression, "--where", "year <= 1972", "--by", "cylinders"];
    assert_eq!(parsed(&run.out)["rows"], json(CARS, "best", &same)["rows"]);

    let (run, file) = resume(CARS, &file, &["--like", "20"]);
    assert_ne!(parsed(&run.out)["expression"], expression);
    assert_eq!(parsed(&file)["page"]["arrangement"], page["arrangement"]);
}

#[test]
fn a_setting_that_the_table_cannot_use_is_set_aside_and_stays() {
    let page = json!({
        "settings": { "where": ["year <= 1972", "doors > 2"], "reading": { "sheet": "May" } },
        "by": ["colour"],
    });
    let (run, file) = resume(CARS, &with_page(page.clone()), &[]);
    run.fails(0, &["doors > 2 is set aside", "colour is set aside", "\"May\") is set aside"]);
    assert!(parsed(&run.out)["rows"].as_array().unwrap().iter().all(|row| row.as_u64() < Some(93)));
    let kept = &parsed(&file)["page"];
    assert_eq!(
        [&kept["by"], &kept["settings"]["where"]],
        [&page["by"], &page["settings"]["where"]]
    );
    assert_eq!(kept["settings"]["reading"]["sheet"], "May");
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
