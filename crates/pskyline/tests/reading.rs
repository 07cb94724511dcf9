//! The same cells always mean the same, and no guess drops a real row.

use pskyline::algebra::Attribute;
use pskyline::table::{ErrorKind, Kind};
use pskyline::{Attributes, Problem, ReadOptions, Scope, Table};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

/// What the cells of a column may be drawn from. Some mix two kinds, as shops do.
const VOCABULARIES: &[&[&str]] = &[
    &["16:9", "16:10", "21:9", "32:9", "4:3"],
    &["1 TB", "512 GB", "256 gb", "2 TB"],
    &["5 lb", "7 lbs", "9 LB"],
    &["4K", "1080p", "FHD", "QHD", "8K", "HD"],
    &["2024-01-31", "2023-12-01", "soon", "in stock", "discontinued"],
    &["1.2.3", "10.0.1", "9.11.2", "2.0"],
    &["yes", "no", "optional", "2", "n/a"],
    &["38", "40", "S", "M", "L", "XL"],
    &["$5", "$1,200.50", "7", "Free"],
    &["2h", "2h 30m", "45m"],
];

fn table(header: &str, rows: &[String]) -> Table {
    Table::from_bytes(format!("{header}\n{}\n", rows.join("\n")).into(), &ReadOptions::new())
        .unwrap()
}

/// How the bare column `x` is taken.
fn kind_in_use(table: &Table, scope: &Scope) -> Result<Kind, String> {
    let attributes: Attributes = "x".parse().unwrap();
    let problem = Problem::new(table, attributes.preference(), scope);
    Ok(problem.map_err(|error| error.to_string())?.kind(Attribute::new(0).unwrap()).unwrap())
}

#[test]
fn shuffling_or_limiting_the_rows_changes_no_kind() {
    for seed in 0..300 {
        let random = &mut Random::seed_from_u64(seed);
        let words = VOCABULARIES[seed as usize % VOCABULARIES.len()];
        // Shops list like things together.
        let mut cells: Vec<&str> = (0..80).map(|_| *words.choose(random).unwrap()).collect();
        cells.sort_unstable();
        let line = |(at, cell): (usize, &&str)| format!("{cell}\t{}", at / 20);
        let mut rows: Vec<String> = cells.iter().enumerate().map(line).collect();
        let reading = |table: &Table| {
            let measures = table.measures(0).map_err(|error| error.kind());
            measures.map(|own| (own.kind(), own.unit().map(String::from)))
        };
        let sorted = table("x\tshelf", &rows);
        let in_use = kind_in_use(&sorted, &Scope::new()).unwrap();

        rows.shuffle(random);
        let shuffled = table("x\tshelf", &rows);
        assert_eq!(reading(&shuffled), reading(&sorted), "seed {seed}");
        assert_eq!(kind_in_use(&shuffled, &Scope::new()), Ok(in_use), "seed {seed}");
        for shelf in 0..4 {
            let scope = Scope::new().filter(format!("shelf = {shelf}").parse().unwrap());
            let limited = kind_in_use(&shuffled, &scope).unwrap();
            let may_be_rescued = reading(&sorted) == Err(ErrorKind::Cell);
            assert!(limited == in_use || may_be_rescued, "seed {seed}, shelf {shelf}");
        }
    }
}

#[test]
fn a_late_row_settles_the_decimal_mark_as_an_early_one_does() {
    let mut rows = vec!["1.250;3".to_owned(); 2500];
    rows.extend(["2.500;1,5".to_owned(), "900;2,5".to_owned()]);
    for _ in 0..2 {
        let lowest = table("x;y", &rows).measures(0).unwrap().extremes().unwrap().0;
        assert!(rows[lowest].starts_with("900"));
        rows.reverse();
    }
}

/// Rows of a word and one to three numbers, as stars, prices, scores and sizes are.
fn clean_rows(random: &mut Random, words: &[&str]) -> (String, Vec<String>) {
    let styles: Vec<u8> =
        (0..random.random_range(1..=3)).map(|_| random.random_range(0..6)).collect();
    let line = |_| {
        let word = words.choose(random).unwrap().to_string();
        styles.iter().fold(word, |line, style| match style {
            0 => format!("{line},{}", random.random_range(1..=5)),
            1 => format!("{line},{}", 10 * random.random_range(3..40)),
            2 => format!("{line},{:.2}", random.random_range(0.7..0.9)),
            3 => format!("{line},{}", random.random_range(0..100)),
            4 => format!("{line},{}", 16 << random.random_range(0..5)),
            _ => format!("{line},{:.0}", random.random_range(1.0..9.0_f64).exp()),
        })
    };
    let count = 3 + styles.iter().map(|&style| usize::from(style)).sum::<usize>() % 10;
    let rows = (0..count).map(line).collect();
    (["label", "a", "b", "c"][..=styles.len()].join(","), rows)
}

fn rows_lost(header: &str, rows: &[String]) -> usize {
    let table = table(header, rows);
    rows.len() - table.row_count() + table.summary_rows().map_or(0, |rows| rows.count_ones(..))
}

#[test]
fn fewer_than_one_clean_table_in_a_thousand_loses_a_row() {
    const TABLES: usize = 10_000;
    let vocabularies: [&[&str]; 4] = [
        &["poor", "average", "good", "excellent"],
        &["partial", "total", "limited", "basic", "full"],
        &["cls", "mean", "max", "sum", "min", "median", "last"],
        &["Shell", "BP", "Total", "Eni", "Colgate Total", "Average Joe", "Overall", "Aral", "Esso"],
    ];
    let random = &mut Random::seed_from_u64(1);
    let loses_a_row = |at: &usize| {
        let (header, rows) = clean_rows(random, vocabularies[at % vocabularies.len()]);
        rows_lost(&header, &rows) > 0
    };
    let losing = (0..TABLES).filter(loses_a_row).count();
    println!("{losing} of {TABLES} clean tables lost a row");
    assert!(losing < TABLES / 1000, "{losing}");
}

/// Where a word grades its row's numbers, those called average do lie near the mean.
#[test]
fn rows_that_are_graded_average_stay() {
    const TABLES: usize = 2000;
    let random = &mut Random::seed_from_u64(3);
    let loses_a_row = |at: &usize| {
        let line = |_| {
            let stars = random.random_range(1..=5);
            let grade = ["awful", "poor", "average", "good", "great"][stars - 1];
            let other = [0, random.random_range(40..300), 2 * stars - random.random_range(0..2)];
            format!("{grade},{stars},{}", other[at % 3])
        };
        let rows: Vec<_> = (0..[10, 30, 100, 300][at % 4]).map(line).collect();
        rows_lost("grade,stars,other", &rows) > 0
    };
    let losing = (0..TABLES).filter(loses_a_row).count();
    println!("{losing} of {TABLES} graded tables lost a row");
    assert!(losing < TABLES / 1000, "{losing}");
}

#[test]
fn true_totals_are_found_or_doubted() {
    const TABLES: usize = 2000;
    let random = &mut Random::seed_from_u64(2);
    let mut found = 0;
    for _ in 0..TABLES {
        let (header, mut rows) = clean_rows(random, &["a", "b"]);
        let sum = |at| {
            rows.iter().map(|row| row.split(',').nth(at).unwrap().parse::<f64>().unwrap()).sum()
        };
        let sums = (1..header.split(',').count()).map(sum).map(|sum: f64| format!(",{sum:.2}"));
        rows.push(format!("Total{}", sums.collect::<String>()));
        let is_found = rows_lost(&header, &rows) == 1;
        let table = table(&header, &rows);
        let problem = Problem::new(&table, &"high(a)".parse().unwrap(), &Scope::new()).unwrap();
        assert!(is_found || problem.notes()[0].contains("\"Total\""), "{rows:?}");
        found += usize::from(is_found);
    }
    println!("{found} of {TABLES} totals were left out");
    assert!(found > TABLES * 98 / 100, "{found}");
}
