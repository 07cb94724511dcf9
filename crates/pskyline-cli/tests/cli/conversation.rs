//! Statements, sets of rows and honest ends, as a program at the other end of a pipe sees them.

use std::fs;
use std::io::Read;
use std::path::Path;

use serde_json::json;
use tempfile::TempDir;

use crate::*;

const PANELS: [&str; 3] = ["IPS", "VA", "TN"];
const ATTRIBUTES: [&str; 2] = ["--attrs", "low(price), high(speed), size, panel"];

fn price(row: usize) -> usize {
    100 + row * 37 % 120 * 7
}

fn speed(row: usize) -> usize {
    price(row) / 4 + row * 13 % 40
}

/// Of the 240 screens, the dear ones have a maker each, and the others one of two.
fn shop() -> TempDir {
    let line = |row: usize| {
        let maker = if price(row) <= 300 {
            format!("M{}", ["a", "b"][row % 2])
        } else {
            format!("M{}", word(row))
        };
        let (size, panel) = (22 + row * 7 % 11, PANELS[row * 5 % 7 % 3]);
        format!("s{},${},{},{size},{panel},{maker}\n", word(row), price(row), speed(row))
    };
    let folder = tempfile::tempdir().unwrap();
    let rows: String = (0..240).map(line).collect();
    fs::write(folder.path().join("t.csv"), format!("name,price,speed,size,panel,maker\n{rows}"))
        .unwrap();
    folder
}

fn word(row: usize) -> String {
    [row / 26, row % 26]
        .map(|letter| char::from(b'c' + (letter % 24) as u8))
        .iter()
        .collect::<String>()
        + ["x", "y"][row % 26 / 24]
}

fn path(folder: &Path, name: &str) -> String {
    folder.join(name).to_str().unwrap().into()
}

/// What was said on the way, and the result.
#[track_caller]
fn ask(folder: &Path, arguments: &[&str], typed: &str) -> (String, Value) {
    let run =
        run(&[&["ask", &path(folder, "t.csv"), "--format", "json"], arguments].concat(), typed);
    assert_eq!(run.status, 0, "{run:?}");
    (run.err, serde_json::from_str(&run.out).unwrap())
}

fn rows_of(found: &Value, key: &str) -> Vec<usize> {
    found[key].as_array().unwrap().iter().map(|row| row.as_u64().unwrap() as usize - 1).collect()
}

/// Replies to each prompt, given the rows on show and all that came since the last one.
fn converse(
    folder: &Path,
    arguments: &[&str],
    mut reply: impl FnMut(&[usize], &str) -> String,
) -> (String, Value) {
    let mut child =
        start(&[&["ask", &path(folder, "t.csv"), "--format", "json"], arguments].concat());
    let (mut input, mut said) = (child.stdin.take().unwrap(), Vec::new());
    for byte in std::io::BufReader::new(child.stderr.take().unwrap()).bytes() {
        said.push(byte.unwrap());
        if said.ends_with(b"\n> ") {
            let text = String::from_utf8(std::mem::take(&mut said)).unwrap();
            let numbers = text
                .split("] row ")
                .skip(1)
                .map(|rest| rest.split(' ').next().unwrap().parse::<usize>().unwrap() - 1);
            writeln!(input, "{}", reply(&numbers.collect::<Vec<_>>(), &text)).unwrap();
        }
    }
    (
        String::from_utf8(said).unwrap(),
        serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap(),
    )
}

/// The reply of someone who wants speed above all, for at most `budget`.
fn fastest_within(budget: usize, shown: &[usize]) -> String {
    let affordable = (0..shown.len()).filter(|&at| price(shown[at]) <= budget);
    affordable.max_by_key(|&at| speed(shown[at])).map_or("x".into(), |at| (at + 1).to_string())
}

#[test]
fn a_limit_holds_replaces_its_like_and_is_undone_as_an_answer_is() {
    let shop = shop();
    let after = |typed| ask(shop.path(), &ATTRIBUTES, typed).1;
    let within = after("1\nprice <= 400\n");
    assert!(
        rows_of(&within, "rows")
            .into_iter()
            .chain(rows_of(&within, "next_choices"))
            .all(|row| price(row) <= 400)
    );
    assert_eq!(after("1\nprice < 200\nprice <= 400\n"), within);
    assert_eq!(after("1\nprice <= 400\nprice < 200\nu\n"), within);
    assert_eq!(after("1\nignore size\nprice <= 400\nback size\n"), within);
    assert_eq!(after("1\nprice <= 400\naround(size, 27)\nu\nu\n"), after("1\n"));
    assert_ne!(within, after("1\n"));
}

#[test]
fn an_attribute_replaces_what_was_said_of_its_column() {
    let shop = shop();
    for (typed, attributes) in [
        ("high(size)\n", "low(price), high(speed), high(size), panel"),
        ("SPEED\n", "low(price), speed, size, panel"),
        ("ignore speed\norder(panel, VA)\nmaker\n", "low(price), size, order(panel, VA), maker"),
    ] {
        assert_eq!(
            ask(shop.path(), &ATTRIBUTES, typed).1,
            ask(shop.path(), &["--attrs", attributes], "").1
        );
    }
}

#[test]
fn the_flags_of_each_run_and_the_saved_statements_keep_their_places() {
    let shop = shop();
    let file = path(shop.path(), "a.json");
    let listed = |flags: &[&str], typed: &str| {
        let (said, _) =
            ask(shop.path(), &[&["--save", &file], flags].concat(), &format!("{typed}list\n"));
        said.split_once("Limits: ").unwrap().1.lines().take(2).collect::<Vec<_>>().join("; ")
    };
    let tight = ["--where", "price <= 400"];
    assert!(
        listed(&tight, "\nprice <= 600\npanel = IPS\n")
            .starts_with("price <= 600 and panel = IPS;")
    );
    assert!(listed(&tight, "").starts_with("price <= 600 and panel = IPS;"));
    let two = ["--attrs", "low(price), high(speed)"];
    assert_eq!(
        listed(&two, "u\nu\nbac\u{212a} price\n"),
        "none; Counting: low(price), high(speed)"
    );
}

#[test]
fn a_word_that_no_row_has_is_noted_and_what_is_undone_is_named() {
    let (said, _) = ask(shop().path(), &ATTRIBUTES, "panel in (IPS, AV)\npanel != tn\nu\n");
    assert_eq!(said.matches("no row has").count(), 1, "{said}");
    assert!(
        said.contains("no row has \"AV\" in panel")
            && said.contains("Taken back: you said panel != tn.")
    );
}

const FLATS: &str = "flat,rent,size,lift\n\
    Ash,€700,40,no\nBirch,€900,55,\nCedar,on request,90,yes\nElm,€1100,70,yes\nFir,€1400,85,yes\n";
const OF_FLATS: [&str; 2] = ["--attrs", "low(number(rent)), high(size)"];

fn flats() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.csv"), FLATS).unwrap();
    folder
}

#[test]
fn a_budget_holds_for_the_number_that_counts_unless_a_cell_has_two() {
    let flats = flats();
    let (said, found) = ask(flats.path(), &OF_FLATS, "rent <= 1100\nlist\n");
    assert!(said.contains("Limits: number(rent) <= 1100"), "{said}");
    assert_eq!(rows_of(&found, "rows"), [0, 1, 3]);

    fs::write(flats.path().join("t.csv"), FLATS.replace("€700", "€700 + 500")).unwrap();
    assert!(ask(flats.path(), &OF_FLATS, "rent <= 1100\n").0.contains("Not done"));
}

#[test]
fn what_a_limit_does_beyond_its_words_is_said() {
    let flats = flats();
    let said = |typed| ask(flats.path(), &OF_FLATS, typed).0;
    assert!(said("lift != no\n").contains("that also leaves out 1 row with no lift"));
    assert!(!said("lift != NA\n").contains("also leaves out"));
    assert!(!said("size >= 50\n").contains("also leaves out"));
    assert!(said("size >= 50\nsize >= 50\nback size\nlist\n").contains("Limits: none"));
    let closest = "The closest within your other limits is Elm (row 4), whose size is 70.";
    assert!(said("rent <= 1100\nsize >= 80\n").contains(closest));

    let file = path(flats.path(), "t.csv");
    let printed = run(&[&["ask", &file], &OF_FLATS[..]].concat(), "size >= 50\n1\nd\n");
    assert!(printed.err.contains(" --where 'size >= 50'"), "{printed:?}");
}

#[test]
fn a_statement_is_taken_back_from_under_later_ones_unless_they_need_it() {
    let flats = flats();
    let typed = "rent <= 900\nrent <= 1400\nsize >= 60\nback rent\n";
    let (said, _) = ask(flats.path(), &OF_FLATS, typed);
    assert!(
        said.contains("your later statement size >= 60 could not be obeyed without it"),
        "{said}"
    );

    let file = path(flats.path(), "a.json");
    let saving = [&OF_FLATS[..], &["--save", &file]].concat();
    ask(flats.path(), &saving, "size >= 50\nlift = yes\n");
    fs::write(flats.path().join("t.csv"), FLATS.replace("lift", "garden")).unwrap();
    assert!(ask(flats.path(), &saving, "back size\nlist\n").0.contains("Limits: none"));
    fs::write(flats.path().join("t.csv"), FLATS).unwrap();
    assert!(ask(flats.path(), &saving, "list\n").0.contains("Limits: lift = yes\n"));
}

#[test]
fn two_runs_on_one_file_keep_each_other_s_statements() {
    let shop = shop();
    let file = path(shop.path(), "a.json");
    let saving = [&ATTRIBUTES[..], &["--save", &file]].concat();
    let mut lines = ["around(size, 24)", "d"].into_iter();
    converse(shop.path(), &saving, |_, _| {
        if lines.len() == 2 {
            ask(shop.path(), &saving, "price <= 400\nignore speed\n");
        }
        lines.next().unwrap().into()
    });
    let (said, _) = ask(shop.path(), &["--save", &file], "list\n");
    assert!(said.contains("Counting: low(price), around(size, 24), panel\n"), "{said}");
    assert_eq!(said.matches("You said").count(), 3, "{said}");
}

#[test]
fn one_who_refuses_twice_in_a_row_is_reminded_of_limits() {
    let reminders = |typed| {
        let (said, _) = ask(shop().path(), &ATTRIBUTES, typed);
        said.matches("If you have a limit, type it").count()
    };
    assert_eq!([reminders("x\n1\nx\nd\n"), reminders("1\nx\nx\nx\nd\n")], [1, 2]);
}

#[test]
fn what_cannot_be_obeyed_gets_its_cause_and_the_prompt_alone() {
    let shop = shop();
    let typed =
        "size >= 30\nprice < 50\npanel = OLED\ncolour = red\nwhat\n3\nlow(panel)\nback speed\n";
    let (said, found) = ask(shop.path(), &ATTRIBUTES, typed);
    assert_eq!(found, ask(shop.path(), &ATTRIBUTES, "size >= 30\n").1);
    assert_eq!(said.matches("[1] row ").count(), 2, "{said}");
    insta::assert_snapshot!("refusals", &said[said.find("Not done").unwrap()..]);
}

#[test]
fn sets_and_statements_are_saved_listed_and_given_again_by_learn() {
    let (shop, mut typed) =
        (shop(), ["3", "x", "price <= 600", "n", "ignore panel", "1", "list", "d"].into_iter());
    let (file, mut shown) = (path(shop.path(), "a.json"), Vec::new());
    let arguments = [&ATTRIBUTES[..], &["--choices", "4", "--save", &file]].concat();
    let (_, found) = converse(shop.path(), &arguments, |rows, text| {
        shown.push((rows.to_vec(), text.to_owned()));
        typed.next().unwrap().into()
    });
    assert!(
        shown.iter().all(|(rows, text)| rows.len() == 4 && text.contains("\n maker ")),
        "{shown:?}"
    );
    let listed = &shown[7].1;
    let order = [
        "1. You prefer",
        "2. You would take none",
        "You said price <= 600",
        "3. You see no one",
        "You said ignore panel",
        "4. You prefer",
    ];
    assert!(order.map(|text| listed.find(text).expect(listed)).is_sorted());
    assert_eq!(rows_of(&found, "next_question"), rows_of(&found, "next_choices")[..2]);

    let saved: Value = serde_json::from_slice(&fs::read(&file).unwrap()).unwrap();
    assert_eq!((&saved["answers"], saved["choices"].as_array().unwrap().len()), (&json!([]), 4));
    assert_eq!(ask(shop.path(), &arguments, "").1, found);
    assert_eq!(ask(shop.path(), &arguments[2..], "").1, found);

    let mut words = vec!["learn".into(), path(shop.path(), "t.csv")];
    shown[0].0[..3].rotate_right(1);
    for (flag, at) in [("--best-of", 0), ("--none-of", 1), ("--toss-up", 3), ("--best-of", 5)] {
        words.push(flag.into());
        words.extend(shown[at].0.iter().map(|row| (row + 1).to_string()));
    }
    let flags = [
        "--attrs",
        "low(price), high(speed), size",
        "--where",
        "price <= 600",
        "--choices",
        "4",
        "--format",
        "json",
    ];
    let words = [Vec::from_iter(words.iter().map(String::as_str)), flags.into()].concat();
    let learned: Value =
        serde_json::from_str(&run(&[&words[..], &["--method", "robust"]].concat(), "").out)
            .unwrap();
    assert_eq!([&learned["rows"], &learned["confidence"]], [&found["rows"], &found["confidence"]]);
    let strictly = words
        .iter()
        .map(|&word| if word.ends_with(", size") { "low(price), high(speed)" } else { word });
    let strictly =
        Vec::from_iter(strictly.filter(|word| !["--where", "price <= 600"].contains(word)));
    run(&strictly, "").fails(2, &["only the robust method"]);

    // A statement that was saved is undone in its turn.
    let (said, _) = ask(shop.path(), &arguments[2..], "u\nu\nlist\n");
    assert!(
        said.contains("Counting: low(price), high(speed), size, panel\n")
            && said.contains("Limits: price <= 600"),
        "{said}"
    );
}

#[test]
fn a_limit_that_is_only_suspected_is_hinted_at_truthfully() {
    let (shop, mut dearest) = (shop(), 0);
    let (_, found) =
        converse(shop.path(), &[&ATTRIBUTES[..], &["--choices", "4"]].concat(), |shown, text| {
            if let Some((_, limit)) = text.split_once("If so, type  price <= ") {
                assert!(
                    limit.lines().next().unwrap().parse::<f64>().unwrap() >= dearest as f64,
                    "{text}"
                );
            }
            let reply = fastest_within(400, shown);
            dearest =
                reply.parse().map_or(dearest, |key: usize| dearest.max(price(shown[key - 1])));
            reply
        });
    let favourite = (0..240).filter(|&row| price(row) <= 400).map(speed).max().unwrap();
    assert!(
        rows_of(&found, "rows").into_iter().any(|row| speed(row) == favourite && price(row) <= 400),
        "{found}"
    );
    let hint = found["hints"][0]["condition"].as_str().unwrap().strip_prefix("price <= ").unwrap();
    assert!((380.0..=450.0).contains(&hint.parse::<f64>().unwrap()), "{hint}");
}

#[test]
fn a_much_better_row_just_outside_a_limit_is_shown_beside_the_list() {
    let shop = shop();
    let (file, arguments) =
        (shop.path().join("t.csv"), ["--attrs", "low(price), high(speed)", "--choices", "4"]);
    let plain = fs::read_to_string(&file).unwrap();
    let near_miss = |last: &str| {
        fs::write(&file, format!("{plain}{last}\n")).unwrap();
        let mut first = Some("price <= 400".to_owned());
        let (_, found) = converse(shop.path(), &arguments, |shown, _| {
            first.take().unwrap_or_else(|| fastest_within(400, shown))
        });
        assert!(rows_of(&found, "rows").into_iter().all(|row| row < 240 && price(row) <= 400));
        found["near_miss"]["row"].as_u64()
    };
    assert_eq!(near_miss("bargain,$410,260,27,IPS,Ma"), Some(241));
    assert_ne!(near_miss("far off,$480,260,27,IPS,Ma"), Some(241));
    assert_ne!(near_miss("no better,$410,100,27,IPS,Ma"), Some(241));
}

#[test]
fn the_proposal_goes_by_the_rows_within_the_limits() {
    let shop = shop();
    let counting = |arguments: &[&str], typed| {
        let (said, _) = ask(shop.path(), arguments, typed);
        said.split_once("Counting: ").unwrap().1.lines().next().unwrap().contains("maker")
    };
    assert!(!counting(&[], "\nlist\n") && counting(&["--where", "price <= 300"], "\nlist\n"));
    assert!(counting(&[], "price <= 300\n\nlist\n") && counting(&[], "\n1\nprice <= 300\nlist\n"));
    assert!(
        !counting(&[], "\nignore maker\nprice <= 300\nlist\n")
            && !counting(&ATTRIBUTES, "price <= 300\nlist\n")
    );
}

const RATED_FLATS: &str = "flat,rent,energy,lift\nAsh,$950,G,no\nBirch,\"$1,010\",A,no\n\
    Cedar,\"$1,020\",D+,no\nElm,\"$1,300\",A,yes\nFir,\"$1,400\",G,yes\n";

#[test]
fn a_limit_drops_only_the_columns_that_it_leaves_with_one_value() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.csv"), RATED_FLATS).unwrap();
    let (said, found) = ask(folder.path(), &[], "\nrent <= $1,100\nlist\n");
    assert!(said.contains("Counting: low(rent), energy\n"), "{said}");
    assert!(said.contains("lift will not count"), "{said}");
    assert!(rows_of(&found, "rows").contains(&1), "{found}");

    fs::write(folder.path().join("t.csv"), RATED_FLATS.replace("A,no", "A,")).unwrap();
    let (said, _) = ask(folder.path(), &[], "\nrent <= $1,100\nlist\n");
    assert!(said.contains("Counting: low(rent), energy, lift\n"), "{said}");
}

#[test]
fn a_refused_statement_gets_a_form_that_works() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.csv"), RATED_FLATS).unwrap();
    for (typed, advice) in [("energy >= A", "as in "), ("energy = D", "say ")] {
        let (said, _) = ask(folder.path(), &[], &format!("\n{typed}\n"));
        let refusal = said.split_once("Not done").unwrap().1.lines().next().unwrap();
        let form = refusal.rsplit_once(advice).unwrap().1.trim_end_matches('.');
        let (said, _) = ask(folder.path(), &[], &format!("\n{form}\n"));
        assert!(form.starts_with("energy ") && !said.contains("Not done"), "{said}");
    }
}

#[test]
fn what_is_unclear_is_not_told_as_a_wish() {
    let flats = "rent,size,floor\n950,40,1\n1010,35,4\n1020,60,2\n1300,55,3\n1400,70,0\n";
    let said = on(
        flats,
        "learn",
        &["--attrs", "low(rent), size, floor", "--like", "1", "--method", "robust"],
    )
    .err;
    let wishes = said.lines().filter_map(|line| Some(line.split_once("%  ")?.1));
    let mut wishes: Vec<&str> = wishes.collect();
    wishes.sort_unstable();
    assert_eq!(wishes, ["floor", "lower rent", "size"], "{said}");
}

#[test]
fn answers_at_random_do_not_end_in_a_sure_list() {
    let shop = shop();
    let is_called_ready = |seed: u64| {
        let mut state = seed;
        let (said, _) =
            converse(shop.path(), &[&ATTRIBUTES[..], &["--choices", "4"]].concat(), |shown, _| {
                state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1_442_695_040_888_963_407);
                (1 + (state >> 33) as usize % shown.len()).to_string()
            });
        said.contains("would change little")
    };
    assert!((0..4).filter(|&seed| is_called_ready(seed)).count() <= 1);
}

/// A large file is sifted for the attributes and the limits that it is opened with.
#[test]
fn a_statement_reaches_the_rows_that_an_excerpt_has_left_out() {
    let (folder, padding) = (tempfile::tempdir().unwrap(), "p".repeat(400));
    let line = |row: usize| format!("{},{},{},{padding}\n", row % 997, row % 991, row * 7 % 25_013);
    let rows: String = (0..25_000).map(line).collect();
    fs::write(folder.path().join("t.csv"), format!("a,b,c,note\n{rows}")).unwrap();
    let (arguments, file) =
        (["--attrs", "high(a), high(b)", "--like", "12345"], path(folder.path(), "a.json"));
    let typed = "c < 300\n";
    let found = ask(folder.path(), &arguments, typed).1;
    assert!(rows_of(&found, "rows").into_iter().all(|row| row * 7 % 25_013 < 300));
    assert_eq!(found, ask(folder.path(), &[&arguments[..], &["--save", &file]].concat(), typed).1);
}
