//! How the cells of a column are read, and what is refused.

use std::cmp::Ordering;

use pskyline_table::*;
use pskyline_winnow::{Column, Dataset, Query};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

/// The cells as column `x` of a tab-separated file, beside a column that holds `other`.
fn read(cells: &[&str], other: &str, options: &ReadOptions) -> Result<Measures, TableError> {
    let rows = cells.iter().map(|cell| format!("\"{}\"\t{other}\n", cell.replace('"', "\"\"")));
    let text: String = std::iter::once("x\ty\n".to_owned()).chain(rows).collect();
    Table::from_bytes(text.into(), &options.clone().delimiter('\t'))?.measures(0)
}

/// Each cell equals the plainly spelled value beside it.
#[track_caller]
fn check_with(cases: &[(&str, &str)], other: &str, options: &ReadOptions) {
    let cells: Vec<_> = cases.iter().map(|case| case.0).collect();
    let measures = read(&cells, other, options).unwrap();
    for (row, (cell, value)) in cases.iter().enumerate() {
        assert_eq!(measures.compare_with(value).unwrap()[row], Some(Ordering::Equal), "{cell}");
    }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_with(cases, "a", &ReadOptions::new());
}

#[track_caller]
fn check_levels(cells: &[&str], levels: &[u32]) {
    let dataset =
        Dataset::new(vec![Column::low(read(cells, "a", &ReadOptions::new()).unwrap())]).unwrap();
    assert_eq!(
        Query::new(&"A1".parse().unwrap()).all_levels().run(&dataset).unwrap().levels(),
        levels
    );
}

#[track_caller]
fn check_refused(cells: &[&str], other: &str, row: usize, cause: &str) {
    let error = read(cells, other, &ReadOptions::new()).unwrap_err();
    assert_eq!((error.column(), error.row()), (Some("x"), Some(row)), "{error}");
    assert!(error.cause().contains(cause), "{error}");
}

#[test]
fn numbers_as_people_write_them() {
    check(&[("1,234.5", "1234.5"), ("1,234", "1234"), ("12,34,567", "1234567"), (" 7 ", "7")]);
    check(&[("1.234,5", "1234.5"), ("1.234", "1234"), (",5", "0.5")]);
    check(&[("1\u{a0}234,5", "1234.5"), ("12 345", "12345"), ("1'000", "1000")]);
    check(&[("12,5", "12.5"), ("1,250", "1.25"), ("1,5E+3", "1500")]);
    check(&[("$5", "5"), ("-$5", "-5"), ("$-5", "-5"), ("($1,200.50)", "-1200.5"), ("7", "7")]);
    check(&[("5 €", "5"), ("€6", "6"), ("−7 €", "-7"), ("30k €", "30000")]);
    check(&[("15%", "15"), ("(2.5 %)", "-2.5"), ("0", "0")]);
    check(&[("16 GB", "16"), ("8GB", "8")]);
    check(&[("15.6\"", "15.6"), ("14\"", "14")]);
    check(&[("5 km", "5"), ("7km", "7")]);
    check(&[("6.1 l/100km", "6.1")]);
    check(&[
        ("30k", "30000"),
        ("1.1k", "1100"),
        ("2.5M", "2500000"),
        ("900", "900"),
        ("１２", "12"),
    ]);
    check(&[("yes", "true"), ("No", "false"), ("TRUE", "y")]);
}

#[test]
fn comparison_is_exact() {
    check_levels(&["9007199254740993", "9007199254740992", "0.5", "inf"], &[3, 2, 1, 4]);
    check_levels(&["18446744073709551615", "18446744073709551614", "-1"], &[3, 2, 1]);
    check_levels(&["0.10000000000000001", "0.1", "0.10"], &[2, 1, 1]);
    check_levels(&["1e999", "1e998", "inf", "1e-999", "0"], &[4, 3, 5, 2, 1]);
    check_levels(
        &["-0.0", "0", "-inf", "NA", "?", "-", "", "null", "NaN", "N/A"],
        &[2, 2, 1, 3, 3, 3, 3, 3, 3, 3],
    );
    check_levels(&["9999-12-31", "2024-01-01T00:00:00.000000001", "2024-01-01"], &[3, 2, 1]);
}

#[test]
fn decimals_round_as_the_standard_parser_does() {
    let random = &mut Random::seed_from_u64(2);
    let cells: Vec<String> = (0..500)
        .map(|case| {
            format!(
                "{:.*}",
                case % 13,
                random.random_range(-1.0..1.0) * 10_f64.powi(case as i32 % 5)
            )
        })
        .collect();
    check(&cells.iter().map(|cell| (cell.as_str(), cell.as_str())).collect::<Vec<_>>());
}

#[test]
fn the_file_or_an_option_settles_a_comma() {
    let plain = &ReadOptions::new();
    check_refused(&["999", "1,234"], "a", 1, "--decimal");
    check_with(&[("1,234", "1234")], "0.5", plain);
    check_with(&[("1,234", "1.2340")], "0,5", plain);
    check_with(&[("1.250", "1250"), ("899", "899")], "0,5", plain);
    check_with(&[("1.250", "1.25"), ("899", "899")], "a", plain);
    check_with(&[("1,234", "1234")], "a", &plain.clone().decimal(DecimalMark::Point));
    check_with(&[("1,5", "1.5")], "0.5", &plain.clone().decimal(DecimalMark::Comma));
    check_refused(&["1,5"], "0.5", 0, "other columns use decimal points");
    check_refused(&["1.5", "2,5"], "a", 1, "decimal points");

    let semicolons = Table::from_bytes("a;b\n1.250;x\n899;y\n".into(), plain).unwrap();
    assert!(semicolons.measures(0).unwrap_err().cause().contains("--decimal"));
}

#[test]
fn longer_texts_and_mixed_units_are_refused() {
    for text in
        ["1920 x 1080", "256 GB NVME SSD", "16:9", "approx 12", "10-20", "1/2", "10²3", "<5"]
    {
        check_refused(&[text], "a", 0, "is text");
        check_refused(&["1", "2", text], "a", 2, "is not a number");
    }
    check_refused(&["1920,1080"], "a", 0, "--decimal");
    check_refused(&["1920,1080"], "0.5", 0, "not one number");
    check_refused(&["512 GB", "1 kg"], "a", 1, "unit");
    check_refused(&["1010 GB", "1 TB"], "a", 0, "1000 or 1024");
    check_refused(&["800m", "5k", "10k"], "a", 1, "unit");
    check_refused(&["5 mW", "5 MW"], "a", 1, "unit");
    check_refused(&["5 Mbps", "5 MBps"], "a", 1, "unit");
    check_refused(&["$5", "€5"], "a", 1, "currency");
    check_refused(&["50%", "0.5"], "a", 1, "unit");
    check_refused(&["1", "#######", "2"], "a", 1, "is not a number");
    check_refused(&["yes", "no", "maybe"], "a", 2, "yes/no");
}

#[test]
fn units_of_one_kind_convert() {
    check(&[("512 GB", "512"), ("1TB", "1000"), ("2 tb", "2000 GB")]);
    check(&[("2048 MB", "2 GB"), ("4 GB", "4096"), ("1 GiB", "1024")]);
    check(&[("850ms", "850"), ("2.5s", "2500"), ("1.2min", "72 s"), ("3m", "180000")]);
    check(&[("90 cm", "0.9 m"), ("1.5m", "150"), ("1 ft", "30.48")]);
    check(&[("1.25kg", "1250"), ("2kgs", "2000"), ("900 g", "900"), ("1 lb", "453.59237")]);
    check(&[("7B", "7000000000"), ("350M", "0.35B"), ("1.2T", "1200000000000")]);
    check(&[("$1.2B", "1200000000"), ("$3m", "3000000"), ("$900", "900")]);
    check(&[("7B", "7"), ("0.35B", "350M")]);
    check(&[("PKR 5", "5"), ("6 PKR", "6")]);
    check(&[("5 EUR", "5"), ("€6", "6")]);
    check_levels(&["1 kg", "2.2 lb", "2.205 lbs", "1.0 kg"], &[2, 1, 3, 2]);
}

#[test]
fn durations_in_words() {
    check(&[("2h 50m", "2:50:00"), ("19h", "19:00:00"), ("45m", "0:45:00"), ("PT1H30M", "90 min")]);
    check(&[("1 days 02:00:00", "26:00:00"), ("2 days, 0:00:01.5", "48:00:01.5")]);
    check(&[("-1 days +23:00:00", "-1:00:00"), ("0 days", "0:00:00")]);
}

#[test]
fn dates_and_times_in_the_usual_spellings() {
    for date in [
        "2024/01/31",
        "31.01.2024",
        "1/31/2024",
        "31/1/24",
        "31 Jan 2024",
        "31-Jan-24",
        "Wed, January 31st, 2024",
    ] {
        check(&[(date, "2024-01-31")]);
    }
    check(&[("01/02/2024", "2024-02-01"), ("13/02/2024", "2024-02-13")]);
    check(&[("01/02/2024", "2024-01-02"), ("02/13/2024", "2024-02-13")]);
    check(&[("2024-01-31 9:30 PM", "2024-01-31T21:30:00"), ("2024-02", "2024-02-01")]);
    check(&[("2024-01-31T00:30+01:00", "2024-01-30T23:30Z")]);
    check(&[("12:15 am", "0:15"), ("12:15 pm", "12:15")]);
    check_levels(&["25:00:00", "9:59:59.5"], &[2, 1]);
    check_with(
        &[("01/02/2024", "2024-02-01")],
        "a",
        &ReadOptions::new().date_format("%d/%m/%Y".to_owned()),
    );
    check_with(
        &[("01022024", "2024-02-01")],
        "a",
        &ReadOptions::new().date_format("%d%m%Y".to_owned()),
    );
    assert!(read(&["31/1/24"], "a", &ReadOptions::new()).unwrap().note().is_some());

    check_refused(&["01/01/2024", "01/02/2024"], "a", 1, "--date-format");
    check_refused(&["13/02/2024", "02/13/2024"], "a", 1, "opposite orders");
    check_refused(&["2024-01-30", "2024-01-31", "2024-02-30"], "a", 2, "is not a date");
    check_refused(&["2024-01-31T10:00Z", "2024-01-31T10:00"], "a", 1, "time zone");
    check_refused(&["59:30", "1:02:03"], "a", 1, "h:mm:ss");
}

#[test]
fn arbitrary_cells_are_read_or_refused() {
    let pieces = [
        "1",
        "0",
        "12",
        "999",
        "2024",
        "99999999999",
        ".",
        ",",
        " ",
        "-",
        "/",
        ":",
        "(",
        ")",
        "e",
        "k",
        "$",
        "€",
        "%",
        "jan",
        "T",
        "z",
        "pm",
        "+",
        "−",
        "日",
        "inf",
        "\"",
        "\u{a0}",
        "\u{1b}",
        "İ",
    ];
    let random = &mut Random::seed_from_u64(1);
    let mut accepted = 0;
    for _ in 0..30_000 {
        let cells = [(); 2].map(|()| {
            (0..random.random_range(0..7))
                .map(|_| *pieces.choose(random).unwrap())
                .collect::<String>()
        });
        match read(&[&cells[0], &cells[1]], "a", &ReadOptions::new().header_row(1)) {
            Ok(measures) => {
                assert!(
                    measures.missing().ones().eq((0..2).filter(|&row| is_missing(&cells[row])
                        || ["--", "---"].contains(&cells[row].trim())))
                );
                accepted += usize::from(measures.compare_with(&cells[0]).is_ok());
            }
            Err(error) => {
                assert!(error.row().is_some() && !error.to_string().contains('\u{1b}'), "{error}")
            }
        }
    }
    assert!(accepted > 100);
}

#[test]
fn one_late_cell_of_a_large_file_decides_how_its_column_is_held() {
    const LAST: usize = 299_999;
    let line = |row: usize| match row {
        LAST => "0.5,9007199254740993,0.10000000000000000001,NA,many,3k\n".to_owned(),
        _ => format!("{row},9007199254740992,0.1,-{row},{row},{}\n", row % 3001),
    };
    let text: String =
        ["a,b,c,d,e,f\n".to_owned()].into_iter().chain((0..=LAST).map(line)).collect();
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("large.csv");
    std::fs::write(&path, text).unwrap();
    let table = Table::open(&path, &ReadOptions::new()).unwrap();

    let read = table.measures_of_each(&[0, 1, 2, 3, 4, 5], None);
    let equal_to = |column: usize, value: &str| -> Vec<usize> {
        let orders = read[column].as_ref().unwrap().compare_with(value).unwrap();
        (0..=LAST).filter(|&row| orders[row] == Some(std::cmp::Ordering::Equal)).collect()
    };
    assert_eq!(equal_to(0, "0.5"), [LAST]);
    assert_eq!(equal_to(0, "200001"), [200_001]);
    assert_eq!(equal_to(1, "9007199254740993"), [LAST]);
    assert_eq!(equal_to(2, "0.1").len(), LAST);
    assert_eq!(equal_to(3, "-8192"), [8192]);
    assert!(read[3].as_ref().unwrap().missing().ones().eq([LAST]));
    assert!(read[4].as_ref().unwrap_err().to_string().contains("row 300000"));
    assert_eq!(equal_to(5, "3000").last(), Some(&LAST));
}
