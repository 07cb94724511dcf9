//! Small files, each awkward in one way.

use self::Expected::{Refused, Rows};
use crate::*;

enum Expected {
    Rows(&'static [usize]),
    /// With this in the message.
    Refused(&'static str),
}

/// One file or several, a preference and flags.
#[rustfmt::skip]
const CASES: &[(&str, &[&str], Expected)] = &[
    ("mixed_marks.csv", &["low(price) * low(weight)"], Refused("weight=.")),
    ("mixed_marks.csv", &["low(price) * low(weight)", "--decimal", "weight=."], Rows(&[1, 2, 3])),
    ("short_year.csv", &["high(built)", "--date-format", "%d/%m/%Y"], Rows(&[2])),
    ("timed.csv", &["low(at)", "--date-format", "%d/%m/%Y"], Rows(&[2])),
    ("filter_units.csv", &["low(price)", "--where", "ram != 8 GB"], Rows(&[1])),
    ("filter_units.csv", &["low(price)", "--where", "ram != 8"], Rows(&[1])),
    ("filter_word.csv", &["low(price)", "--where", "x != 5"], Rows(&[2])),
    ("group_numbers.csv", &["low(price)", "--by", "size"], Rows(&[2, 3])),
    ("where_chain.csv", &["low(price) * high(mem)", "--where", "price < 1", "--where", "price != unavailable"], Rows(&[1, 3])),
    ("merged.xlsx", &["low(price)", "--by", "city"], Rows(&[2, 4])),
    ("merged.ods", &["low(price)", "--by", "city"], Rows(&[2, 4])),
    ("merged_value.xlsx", &["low(price) * high(stars)"], Rows(&[2])),
    ("percent.xlsx", &["around(rate, 15)"], Rows(&[2])),
    ("currency.xlsx", &["low(price)"], Refused("price")),
    ("total_ergebnis.xlsx", &["high(score)"], Rows(&[2])),
    ("total_unlabelled.xlsx", &["high(score)"], Rows(&[2])),
    ("nocache.xlsx", &["low(price)"], Refused("formula")),
    ("hidden.xlsx", &["low(price)"], Rows(&[1])),
    ("noise.xlsx", &["low(price) & high(stars)"], Rows(&[2])),
    ("old_dates.xlsx", &["low(built)"], Rows(&[1])),
    ("negative_duration.xlsx", &["low(t)"], Rows(&[1])),
    ("ordered.parquet", &["high(tier)"], Rows(&[1])),
    ("ordered.parquet", &["low(grade)"], Rows(&[2])),
    ("namibia.parquet", &["low(x)", "--by", "country"], Rows(&[1, 2, 3])),
    ("duck.parquet", &["low(took)"], Rows(&[1])),
    ("bignumeric.parquet", &["low(x)"], Rows(&[2])),
    ("double_dash.csv", &["low(price) * high(score)"], Rows(&[1, 2])),
    ("first_cell_text.csv", &["low(price) * high(mem)", "--na", "unavailable"], Rows(&[1, 4, 5])),
    ("first_cell_text.csv", &["low(price)"], Refused("--na")),
    ("timedelta.csv", &["low(value) * low(duration)"], Rows(&[1, 2])),
    ("params.csv", &["low(params) * high(score)"], Rows(&[1, 2, 3])),
    ("gb_tb.csv", &["high(disk) * low(price)"], Rows(&[2, 3])),
    ("durations.csv", &["low(Duration) * high(acc)"], Rows(&[1, 2])),
    ("plural_unit.csv", &["low(weight)"], Rows(&[1])),
    ("currency.csv", &["low(price) * high(battery)", "--decimal", "."], Rows(&[1, 3])),
    ("year_month.csv", &["high(score) * high(cutoff)"], Rows(&[1, 2])),
    ("pound.csv", &["low(price)"], Rows(&[3])),
    ("wrapped.json", &["high(ctx)"], Rows(&[1])),
    ("keyed.json", &["high(ctx)"], Rows(&[1])),
    ("nested.json", &["low(pricing.in)"], Rows(&[1])),
    ("pandas_default.json", &["low(a)"], Rows(&[2])),
    ("surrogate.json", &["low(x)"], Rows(&[1])),
    ("unnamed_last.csv", &["low(price) * high(mem)"], Rows(&[2, 3])),
    ("two_headers.csv", &["low(loss) * low(time)", "--header-row", "2"], Rows(&[1, 2])),
    ("table.md", &["high(score) * low(price)"], Rows(&[1, 2])),
    ("headerless.csv", &["low(1) * low(2)", "--no-header"], Rows(&[1, 2])),
    ("spaces.txt", &["low(1) * low(2)", "--no-header"], Rows(&[1, 2])),
    ("stacked.csv", &["low(price) * high(area)", "--last-row", "2"], Rows(&[2])),
    ("units_row.csv", &["low(mpg)"], Refused("mi/gal")),
    ("old.xls", &["low(price)", "--by", "city"], Rows(&[2, 3])),
    ("binary.xlsb", &["low(price)"], Rows(&[2])),
    ("password.xlsx", &["low(price)"], Refused("encrypted")),
    ("placeholders.xlsx", &["low(price)"], Refused("formula")),
    ("pound.csv", &["low(price)", "--encoding", "latin-1"], Rows(&[3])),
    ("stacked.csv", &["low(price)"], Refused("--last-row 2")),
    ("total_unlabelled.xlsx", &["high(score)", "--keep-total"], Rows(&[4])),
    ("units_row.csv", &["low(mpg)", "--where", "mpg != mi/gal"], Rows(&[3])),
    ("gb_tb.csv", &["low(price)", "--where", "disk > 1000 GB"], Rows(&[3])),
    ("gb_tb.csv", &["low(price)", "--decimal", "dsik=."], Refused("did you mean")),
    ("unit_sum_a.csv", &["low(build + test)"], Rows(&[1])),
    ("stray_comma_a.csv", &["low(number(price))"], Rows(&[4])),
    ("stray_comma_b.csv", &["low(rent)"], Refused("\"980,5\" may be a slip")),
    ("json_list_a.json", &["high(number(pack, 2))"], Rows(&[3])),
    ("wrong_list_a.json", &["low(price)"], Rows(&[2])),
    ("wrong_list_b.json", &["low(time)"], Rows(&[2])),
    ("unit_column_a.json", &["low(time)"], Rows(&[1])),
    ("version_a.csv", &["high(version)"], Rows(&[2])),
    ("summary_rows_a.csv", &["high(accuracy) * low(seconds)"], Rows(&[1, 2])),
    ("summary_rows_b.csv", &["high(points)"], Rows(&[2])),
    ("number_prefix_a.csv", &["low(number(price))"], Rows(&[2])),
    ("marker_a.csv", &["low(price) * high(score)"], Rows(&[1, 5])),
    ("bits_bytes_a.csv", &["high(capacity)"], Refused("may be in bits")),
    ("digits_in_word_a.csv", &["high(number(score))"], Rows(&[2])),
    ("numeric_header_a.csv", &["low(2) * high(3)"], Refused("--no-header")),
    ("late_table_a.md", &["high(score)"], Rows(&[2])),
    ("plain_m2_a.csv", &["high(area)"], Rows(&[2])),
    ("md_link_a.md", &["high(score)"], Rows(&[2])),
    ("plus_minus_a.md", &["low(mean)"], Rows(&[2])),
    ("aligned_words_a.txt", &["low(price) * high(area)"], Rows(&[1, 2])),
    ("tier1.parquet tier2.parquet", &["high(tier)"], Rows(&[3])),
    ("na1.parquet na2.parquet", &["low(x)", "--where", "country != DE"], Rows(&[1])),
    ("a.csv b_swapped.csv", &["low(x)"], Rows(&[3])),
    ("two.arrows", &["low(x)"], Rows(&[3])),
    ("noeos.arrows", &["low(x)"], Rows(&[1])),
    ("cat_nodict.parquet", &["high(q)"], Refused("order(")),
    ("a.pzstd.zst", &["low(x)"], Rows(&[1])),
    ("a.long28.zst", &["low(x)"], Rows(&[1])),
    ("padded.csv.gz", &["low(x)"], Rows(&[2])),
    ("i128.parquet", &["high(i)"], Rows(&[3])),
    ("stray_comma_b.csv", &["low(rent)", "--decimal", "rent=.", "--na", "980,5"], Rows(&[4])),
    ("wrong_list_a.json", &["low(price)", "--records", "beta.tiers"], Rows(&[1])),
    ("wrong_list_b.json", &["high(kb)", "--records", "machine.caches"], Rows(&[3])),
    ("wrong_list_b.json", &["high(kb)", "--records", "machine.cache"], Refused("among \"caches\"")),
    ("a.csv", &["low(x)", "--records", "data"], Refused("is for JSON")),
    ("unit_column_a.json", &["high(time)", "--where", "time < 5 ms"], Rows(&[3])),
    ("version_a.csv", &["low(version)", "--where", "version > 16.10"], Rows(&[1])),
    ("summary_rows_a.csv", &["high(accuracy) * low(seconds)", "--keep-total"], Rows(&[1, 2, 3, 4])),
    ("marker_a.csv", &["low(price) * high(score)", "--na", "-1"], Rows(&[2, 3, 4, 5])),
    ("digits_in_word_a.csv", &["high(number(score, 2))"], Rows(&[2])),
    ("myriad_sum_a.csv", &["low(家賃 + 共益費)"], Rows(&[2])),
    ("foreign_sum_a.csv", &["low(Zug + Fussweg)"], Refused("Fussweg")),
    ("range_k_a.csv", &["high(number(salary))"], Rows(&[3])),
    ("hidden_currency_a.csv", &["low(number(fee))"], Rows(&[3])),
    ("weight_row_a.csv", &["high(Comfort) * high(Looks) * high(Value)"], Rows(&[1, 2])),
    ("remark_units_a.csv", &["low(startup)"], Refused("unit")),
    ("remark_units_a.csv", &["low(number(startup))"], Rows(&[2])),
    ("sideways_a.csv", &["low(Price) * low(Mass)"], Refused("--transpose")),
    ("sideways_a.csv", &["low(Price) * low(Mass)", "--transpose"], Rows(&[1, 2])),
    ("stars_a.csv", &["high(coffee) * low(price)"], Rows(&[1, 2])),
    ("stars_a.csv", &["low(price)", "--where", "coffee >= 4"], Rows(&[2])),
    ("ticks_a.csv", &["high(sauna) * low(fee)"], Rows(&[1, 2])),
    ("jmh_console_a.txt", &["low(Score)"], Rows(&[2])),
    ("later_table_a.md", &["low(Boil)"], Refused("--header-row 13")),
    ("lakh_a.csv", &["low(price)"], Rows(&[2])),
    ("lakh_a.csv", &["high(price)", "--where", "price < 1 Cr"], Rows(&[3])),
    ("free_a.csv", &["low(price) * high(score)"], Rows(&[1, 2, 3])),
    ("plus_minus_column_a.csv", &["high(elo, error=margin / 1.96)"], Rows(&[1])),
    ("headerless_a.xlsx", &["low(4)"], Refused("--no-header")),
    ("list_advice_a.json", &["low(fares)"], Refused("number(")),
    ("grade_average_a.csv", &["high(stars) * low(price)"], Rows(&[4, 5])),
    ("named_mean_a.csv", &["high(acc)"], Rows(&[8])),
    ("unit_uniform_a.csv", &["low(time)", "--where", "limit - time > 0"], Rows(&[1])),
    ("unit_stranger_a.csv", &["high(time_stamp)"], Rows(&[1])),
    ("or_a.csv", &["low(price)", "--where", "name contains Acme or name contains Bolt"], Rows(&[2])),
];

fn path(name: &str) -> String {
    format!("{}/tests/cli/files/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn best(names: &str, arguments: &[&str]) -> Run {
    let paths: Vec<String> = names.split(' ').map(path).collect();
    let paths: Vec<&str> = paths.iter().map(String::as_str).collect();
    run(&[&["best"], &paths[..], &["--format", "json", "--prefer"], arguments].concat(), "")
}

fn rows(run: &Run) -> Option<Vec<usize>> {
    serde_json::from_value(serde_json::from_str::<Value>(&run.out).ok()?["rows"].take()).ok()
}

#[test]
fn each_is_read_rightly_or_refused() {
    let failure = |(name, arguments, expected): &(&str, &[&str], Expected)| {
        let run = best(name, arguments);
        let is_right = match expected {
            Rows(expected) => rows(&run).as_deref() == Some(expected),
            Refused(word) => run.status == 2 && run.err.contains(word) && run.out.is_empty(),
        };
        (!is_right).then(|| format!("{name} {arguments:?}: {run:?}"))
    };
    let failures: Vec<_> = CASES.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn what_was_assumed_is_said() {
    best("hidden.xlsx", &["low(price)"]).fails(0, &["1 row that is hidden"]);
    best("gb_tb.csv", &["high(disk)"]).fails(0, &["1 TB = 1000 GB"]);
    best("params.csv", &["low(params)"]).fails(0, &["1 B = 1000000000"]);
    best("group_numbers.csv", &["low(price)", "--by", "size"]).fails(0, &["one group"]);
    best("stray_comma_a.csv", &["low(number(price))"]).fails(0, &["\"$410,5\" counted as missing"]);
    best("number_prefix_a.csv", &["low(number(price))"]).fails(0, &["\"$\", \"£\", \"¥\""]);
    best("hidden_currency_a.csv", &["low(number(fee))"]).fails(0, &["\"$\", \"kr\""]);
    best("marker_a.csv", &["low(price)"]).fails(0, &["--na -1"]);
    best("unit_sum_a.csv", &["low(build + test)"]).fails(0, &["worked out in s"]);
    best("summary_rows_a.csv", &["low(seconds)"]).fails(0, &["\"mean\", \"std\""]);
    best("wrong_list_b.json", &["low(time)"]).fails(0, &["not \"machine.caches\"", "--records"]);
    best("noeos.arrows", &["low(x)"]).fails(0, &["no end marker"]);
    let cities = "city,x\nParis,1\nparis,2\n";
    let by_city = on(cities, "best", &["--prefer", "low(x)", "--by", "city"]);
    by_city.fails(0, &["\"Paris\" and \"paris\"", "two groups"]);
    assert_eq!(by_city.out.lines().count(), 3);
    let gaps = "x\nNone\n2\n#DIV/0!\n1\n";
    on(gaps, "best", &["--prefer", "high(x)"])
        .fails(0, &["\"#DIV/0!\", \"None\" counted as missing"]);
    assert_eq!(json(gaps, "best", &["--prefer", "low(x)", "--where", "x = None"])["rows"][0], 1);
    on(cities, "best", &["--prefer", "low(x)", "--where", "x > 5"]).fails(0, &["no row meets"]);
}

#[test]
fn the_proposal_is_never_backwards() {
    for (name, proposed) in [
        ("marks.csv", "Price, Comfort, Looks"),
        ("ask_efficiency_a.csv", "low(\"Efficiency (kWh/100km)\")"),
        ("ask_score_is_time_a.csv", "low(Score)"),
        ("ask_pay_range_a.csv", "number(pay)"),
    ] {
        let run = run(&["ask", &path(name)], "\nd\n");
        assert!((run.out.clone() + &run.err).contains(&format!(" {proposed}")), "{run:?}");
    }
}

#[test]
fn filters_compare_values_and_never_spellings() {
    let kept = |table: &str, condition| {
        json(table, "best", &["--prefer", "low(n)", "--where", condition])["rows"].to_string()
    };
    assert_eq!(kept("x,n\n5kg,0\n5 km,0\n5.0 kg,0\n5000 g,0\n", "x != 5 kg"), "[2]");
    assert_eq!(kept("x,n\n0.1,0\n0.3,0\n", "x > 0.29999999999999999999"), "[2]");
    let mixed = "x,n\n5 kg,0\n5 km,0\n";
    on(mixed, "best", &["--prefer", "low(n)", "--where", "x != 5"]).fails(2, &["unit"]);
}

#[test]
fn rows_that_a_filter_excludes_have_no_chance() {
    let arguments =
        ["--attrs", "low(a), low(b)", "--like", "1", "--where", "c = x", "--method", "likely"];
    let result = json("a,b,c\n,,x\n1,2,y\n", "learn", &arguments);
    assert_eq!(result["confidence"]["rows"].to_string(), r#"[{"probability":1.0,"row":1}]"#);
}

#[test]
fn a_search_that_is_cut_short_gives_the_best_so_far() {
    let arguments =
        ["--attrs", CAR_ATTRIBUTES, "--like", "3", "--tries", "100000000000", "--time-limit", "1"];
    let result = json(FIVE_CARS, "learn", &arguments);
    assert_eq!((&result["cut_short"], result["rows"].to_string()), (&true.into(), "[3]".into()));
}

#[test]
fn answers_of_version_1_open_where_cells_are_now_shown_otherwise() {
    let folder = tempfile::tempdir().unwrap();
    for (name, attributes, still_fits) in SAVED_BY_THE_FIRST_RELEASE {
        let answers = folder.path().join("answers.json");
        std::fs::copy(path(&format!("{name}.answers.json")), &answers).unwrap();
        let arguments =
            ["ask", &path(name), "--attrs", attributes, "--save", answers.to_str().unwrap()];
        if still_fits {
            run(&arguments, "d\n").fails(0, &["Resuming after 1 answer"]);
        } else {
            run(&arguments, "d\n").fails(1, &["you prefer a (row 1)", "--method robust"]);
        }
        run(&[&arguments[..], &["--method", "robust"]].concat(), "d\n")
            .fails(0, &["Resuming after 1 answer"]);
    }
}

/// The table, the attributes, and whether the answer is possible once the cells are read rightly.
const SAVED_BY_THE_FIRST_RELEASE: [(&str, &str, bool); 4] = [
    ("percent.xlsx", "low(rate), order(name, c, b)", true),
    ("merged_value.xlsx", "low(price), high(stars)", false),
    ("noise.xlsx", "low(price), high(stars)", false),
    ("typed.parquet", "low(price), high(took), high(sold), high(share)", true),
];
