//! Several people, each of whom is a file of answers.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::{Run, run};

/// Twenty-one flats, each dearer and larger than the last, and a folder for the answers about them.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        let flats = (0..21).map(|at| format!("flat {at},{},{}\n", 500 + 50 * at, 30 + 5 * at));
        fs::write(
            desk.path("flats.csv"),
            "name,rent,size\n".to_owned() + &flats.collect::<String>(),
        )
        .unwrap();
        desk
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Words with a dot are files of the folder.
    fn words(&self, line: &str) -> Vec<String> {
        line.split(' ')
            .map(|word| if word.contains('.') { self.path(word) } else { word.into() })
            .collect()
    }

    fn run(&self, line: &str, more: &[&str]) -> Run {
        let words = self.words(line);
        run(&words.iter().map(String::as_str).chain(more.iter().copied()).collect::<Vec<_>>(), "")
    }

    fn json(&self, line: &str, more: &[&str]) -> Value {
        let run = self.run(line, &[more, &["--format", "json"]].concat());
        serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{run:?}"))
    }

    /// Saves someone who answers nothing, but may state a `limit`.
    fn speaker(&self, file: &str, arguments: &str, limit: &str) {
        let words = self.words(&format!("ask {arguments} --save {file}"));
        let asked = run(&Vec::from_iter(words.iter().map(String::as_str)), format!("{limit}\nd\n"));
        assert_eq!(asked.status, 0, "{asked:?}");
    }

    /// Saves someone who likes one row and dislikes others.
    fn person(&self, file: &str, attributes: &str, like: &str, dislike: &str) {
        let line = format!("ask flats.csv --save {file} --like {like} --dislike {dislike} --attrs");
        assert_eq!(self.run(&line, &[attributes]).status, 0);
    }
}

#[test]
fn people_with_other_columns_meet_in_the_middle_in_any_order() {
    let desk = Desk::new();
    desk.person("ana.json", "low(rent)", "1", "21");
    desk.person("ben.json", "high(size)", "21", "1,2,3,4,5,6,7,8,9");
    let found = desk.json("together flats.csv ana.json ben.json", &[]);
    assert_eq!(found, desk.json("together flats.csv ben.json ana.json", &[]));
    assert!(found["first"] == 11 && found["rows"].as_array().unwrap().len() <= 7, "{found}");

    let one = desk.json("together flats.csv ana.json ben.json --top 1 --where", &["rent >= 1100"]);
    assert_eq!(one["rows"], json!([17]));
    let ana = &one["people"][0];
    assert_eq!(
        (&ana["name"], &ana["expression"], &ana["favourite"]),
        (&json!("ana"), &json!("low(rent)"), &json!(13))
    );
    assert!((ana["places"][0].as_f64().unwrap() - 5.0).abs() < 0.7, "{one}");

    let table = desk.run("together flats.csv ana.json ben.json --format table", &[]).out;
    assert!(
        table.contains("rent to ana; size to ben") && table.contains("ben: flat 20 (row 21)"),
        "{table}"
    );
}

#[test]
fn the_list_is_within_everyones_limits_or_says_whose_clash() {
    let desk = Desk::new();
    desk.speaker("ana.json", "flats.csv --attrs low(rent),high(size)", "rent <= 700");
    desk.speaker(
        "ben.json",
        "flats.csv --attrs high(size) --where rent<=1400 --where size>=45",
        "",
    );
    let found = desk.json("together flats.csv ana.json ben.json --top 7", &[]);
    assert_eq!((&found["rows"], &found["closest"]), (&json!([4, 5]), &json!(false)));
    let ben = &found["people"][1];
    assert_eq!(
        (&ben["limits"], &ben["favourite"]),
        (&json!(["rent<=1400", "size>=45"]), &json!(19))
    );

    desk.speaker("cai.json", "flats.csv --attrs low(rent),high(size)", "size >= 60");
    let line = "together flats.csv ana.json ben.json cai.json --top 3";
    let found = desk.json(line, &[]);
    let [ana, cai] = [("ana", "rent <= 700"), ("cai", "size >= 60")]
        .map(|own| json!({ "name": own.0, "limit": own.1 }));
    assert_eq!((&found["rows"], &found["clash"]), (&json!([5, 6, 7]), &json!([ana, cai])));
    assert_eq!(
        (&found["first"], &found["breaks"]),
        (&json!(7), &json!([[cai], [ana, cai], [ana]]))
    );
    let told = desk.run(line, &[]);
    assert!(told.err.contains("ana's rent <= 700 and cai's size >= 60 clash"), "{told:?}");
    assert!(told.out.contains(",ana's rent <= 700,flat 6,800,60"), "{told:?}");
}

#[test]
fn arrangements_groups_and_repeats_hold() {
    let desk = Desk::new();
    let flats = (0..20)
        .map(|at| format!("{},{},{}\n", ["Oslo", "Bergen"][at / 10], 500 + 50 * at, 30 + 5 * at));
    fs::write(desk.path("towns.csv"), "town,rent,size\n".to_owned() + &String::from_iter(flats))
        .unwrap();
    let both = ["low(rent), high(size)"];
    assert_eq!(
        desk.run("ask towns.csv --save ana.json --like 1 --dislike 20 --attrs", &both).status,
        0
    );
    let rows = |page: Value| {
        let mut file: Value =
            serde_json::from_slice(&fs::read(desk.path("ana.json")).unwrap()).unwrap();
        file["page"] = page;
        file["page"]["settings"] = json!({ "attributes": both[0] });
        fs::write(desk.path("ana.json"), file.to_string()).unwrap();
        desk.json("together towns.csv ana.json --top 1", &[])["rows"].clone()
    };
    let by_size = json!({ "tiers": [[1], [0]] });
    assert_eq!(rows(json!({ "arrangement": by_size })), json!([20]));
    assert_eq!(rows(json!({ "arrangement": { "weights": [1, 3] } })), json!([20]));
    assert_eq!(rows(json!({ "arrangement": by_size, "isArrangementOff": true })), json!([1]));
    assert_eq!(rows(json!({ "arrangement": by_size, "by": ["town"] })), json!([10, 20]));

    // By the means, a is first for sure.
    fs::write(
        desk.path("runs.csv"),
        "model,score\na,72\nb,70\nc,40\na,75\nb,73\nc,42\na,70\nb,70\nc,41\n",
    )
    .unwrap();
    desk.speaker("ben.json", "runs.csv --per model --attrs high(score) --where model!=c", "");
    let found = desk.json("together runs.csv ben.json", &[]);
    assert_eq!((&found["rows"], &found["summaries"][1]["name"]), (&json!([1, 2]), &json!("b")));
    assert!((1.1..1.45).contains(&found["people"][0]["places"][0].as_f64().unwrap()), "{found}");
}

#[test]
fn a_limit_is_on_the_summary_and_one_that_cannot_be_checked_is_said_to_be_so() {
    let desk = Desk::new();
    fs::write(desk.path("runs.csv"), "model,score,size\na,9,1\na,9,99\nb,5,8\nb,6,9\n").unwrap();
    desk.speaker(
        "ana.json",
        "runs.csv --per model --attrs high(score),low(size) --where size<=10",
        "",
    );
    assert_eq!(desk.json("together runs.csv ana.json --top 2", &[])["rows"], json!([3]));

    desk.speaker("ben.json", "flats.csv --attrs high(size) --where rent<=700", "");
    fs::write(desk.path("new.csv"), "name,size\na,31\nb,80\n").unwrap();
    let found = desk.json("together new.csv ben.json", &[]);
    assert_eq!(found["unchecked"], json!([{ "name": "ben", "limit": "rent<=700" }]));
    assert!(found["remarks"][0].as_str().unwrap().starts_with("Rows may break"), "{found}");
}

#[test]
fn the_one_who_has_said_least_is_asked_for_more() {
    let desk = Desk::new();
    desk.person("ana.json", "low(rent)", "1", "21");
    desk.person("cai.json", "size", "11", "11");
    assert_eq!(desk.json("together flats.csv ana.json cai.json", &[])["ask_next"], "cai");
}

#[test]
fn others_are_a_start_and_no_more() {
    let (desk, both) = (Desk::new(), "low(rent), high(size)");
    let files: Vec<String> = (0..12).map(|at| format!("{at}.json")).collect();
    desk.person(&files[0], both, "21", "1,5,9");
    for file in &files[1..] {
        fs::copy(desk.path(&files[0]), desk.path(file)).unwrap();
    }
    let before = fs::read(desk.path(&files[0])).unwrap();
    let learn = |marks: &str, files: &[String]| {
        desk.json(
            &format!("learn flats.csv {marks}--others {}", files.join(" ")),
            &["--attrs", both],
        )
    };
    let chance = |found: &Value, row: u64| {
        let mut rows = found["confidence"]["rows"].as_array().unwrap().iter();
        rows.find(|own| own["row"] == row).map_or(0.0, |own| own["probability"].as_f64().unwrap())
    };
    let (crowd, one) = (learn("", &files), learn("", &files[..1]));
    assert!(chance(&crowd, 21) > chance(&one, 21) + 0.15, "{crowd} {one}");
    assert_eq!(
        (&crowd["others"]["count"], &one["others"]["probability"]),
        (&json!(12), &json!(0.25))
    );

    let contrary =
        learn("--better 1 21 --better 2 12 --better 1 5 --better 3 9 --better 1 2 ", &files);
    assert!(
        chance(&contrary, 1) > 0.7 && contrary["others"]["probability"].as_f64().unwrap() < 0.6,
        "{contrary}"
    );
    assert_eq!(fs::read(desk.path(&files[0])).unwrap(), before);
}

#[test]
fn others_may_have_seen_rows_that_are_gone() {
    let desk = Desk::new();
    desk.person("ana.json", "low(rent), high(size)", "21", "1,5");
    desk.person("ben.json", "low(rent), high(size)", "20", "2,6");
    fs::write(desk.path("new.csv"), "name,rent,size\na,520,31\nb,990,80\nc,1480,128\n").unwrap();
    let found = desk.run("together new.csv ana.json ben.json --top 1", &[]);
    assert!(found.out.contains(",c,1480") && found.err.contains("as they were seen"), "{found:?}");
    let helped =
        desk.json("learn new.csv --others ana.json ben.json --attrs", &["low(rent), high(size)"]);
    assert_eq!(helped["others"]["count"], 2);
}

#[test]
fn a_file_that_will_not_do_is_named_and_left_as_it_is() {
    let desk = Desk::new();
    desk.person("ana.json", "low(rent)", "1", "21");
    let before = fs::read(desk.path("ana.json")).unwrap();
    fs::write(desk.path("torn.json"), &before[..before.len() / 2]).unwrap();
    fs::write(desk.path("cars.csv"), "mpg\n1\n2\n").unwrap();
    for (line, words) in [
        ("together flats.csv ana.json torn.json", ["torn.json", "damaged"]),
        ("together flats.csv ana.json ./ana.json", ["ana.json", "given twice"]),
        ("together flats.csv ana.json lost.json", ["lost.json", "cannot be read"]),
        ("together cars.csv ana.json", ["ana.json", "no column \"rent\""]),
        ("together flats.csv", ["each person", "after the table"]),
        (
            "ask flats.csv --attrs rent --save ana.json --others ana.json",
            ["ana.json", "given twice"],
        ),
        ("serve cars.csv --no-open --others ana.json", ["ana.json", "does not fit"]),
        (
            "learn flats.csv --attrs low(rent) --like 1 --method likely --others ana.json",
            ["only", "robust"],
        ),
    ] {
        desk.run(line, &[]).fails(2, &words);
    }
    assert_eq!(fs::read(desk.path("ana.json")).unwrap(), before);
    assert!(!desk.0.path().join("lost.json").exists());
}
