//! Reading in batches against reading whole.

use pskyline::table::Files;
use pskyline::{Error, Excerpt, Missing, Needs, ReadOptions, Reading, Scope};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

/// The cells of one column. In most styles only the last row settles how the others are read.
fn column(random: &mut Random, rows: usize) -> Vec<String> {
    let style = random.random_range(0..11);
    let cell = |row: usize| {
        let [a, b] = [(); 2].map(|()| random.random_range(1..13));
        match (style, row + 1 == rows) {
            (_, false) if random.random_bool(0.08) => String::new(),
            (0 | 1, _) => format!("{}.{b}", a as i32 - 3),
            (9, false) => [format!("{a}00 GB"), format!("{a} TB"), "None".into()][b % 3].clone(),
            (9, true) => ["2048 GB", "5000 GB", "1 MB"][b % 3].into(),
            (10, false) => format!("{a}h"),
            (10, true) => ["2h 30m", "90 min", "7B"][b % 3].into(),
            (2, _) => a.to_string(),
            (3, false) => format!("{a}.{b:03}").replace(&format!("{a}.00"), ""),
            (3, true) => "\"1.002,5\"".into(),
            (4, false) => format!("{a}/{b}/2024"),
            (4, true) => ["13/1/2024", "1/13/2024", "1/2/2024"][b % 3].into(),
            (5, _) => format!("\"${a},{b:03}.5\""),
            (6, _) => format!("1.0000000000000000000{a:02}"),
            (7, false) => format!("{a} kg"),
            (7, true) => ["5 kg", "5 kg", "5 miles", "oops"][b % 4].into(),
            _ => format!("{}", (1_u64 << 60) + a as u64),
        }
    };
    (0..rows).map(cell).collect()
}

fn file(random: &mut Random) -> String {
    let rows = random.random_range(1..90);
    let columns = [(); 3].map(|()| column(random, rows));
    let ending = *["\n", "\r\n", "\n\n"].choose(random).unwrap();
    let names = ["x", "y", "\"two\nlines\"", "\"a \"\"b\"\", c\"", "15\"", "Average", "NA"];
    let mut text = ["", "\u{feff}", "A title\n\n"].choose(random).unwrap().to_string()
        + "name,a,b,c,g"
        + ending;
    for ((a, b), c) in columns[0].iter().zip(&columns[1]).zip(&columns[2]) {
        let (name, group) =
            (names.choose(random).unwrap(), ["0", "1", "1.0", "2"].choose(random).unwrap());
        text += &format!("{name},{a},{b},{c},{group}{ending}");
    }
    text + ["", "", "", "Total,99,99,99,9", "Average,5,5,5,1\nSum,99,99,99,\n"]
        .choose(random)
        .unwrap()
}

/// All that the command would print.
fn outcome(
    excerpt: Result<Excerpt, Error>,
    top: Option<usize>,
    levels: usize,
) -> Result<String, String> {
    let excerpt = excerpt.map_err(|error| error.to_string())?;
    let (table, problem) = (excerpt.table(), excerpt.problem().map_err(|error| error.to_string())?);
    let ranking = top.map_or_else(|| problem.levels(levels), |rows| problem.top(rows)).unwrap();
    let line = |&row: &usize| (table.file_row(row), [0, 1, 2, 3, 4].map(|at| table.cell(row, at)));
    let lines: Vec<_> = ranking.rows().iter().map(line).collect();
    Ok(format!(
        "{lines:?} {:?} {} {:?} {:?}",
        ranking.levels(),
        problem.row_count(),
        table.notes(),
        problem.notes()
    ))
}

#[test]
fn the_result_never_depends_on_where_batches_end() {
    let preferences = [
        "low(a) * high(b) * low(c)",
        "high(a) & low(b)",
        "high(a, within=2) & (low(b) * low(c, within=3))",
        "low(a / (b - 2)) * order(name, y, x, z)",
        "true(name contains l) * high(c)",
    ];
    let mut streamed = 0;
    for seed in 0..600 {
        let random = &mut Random::seed_from_u64(seed);
        let texts: Vec<String> =
            (0..1 + usize::from(seed % 7 == 0)).map(|_| file(random)).collect();
        let add = |files: Files, text: &String| files.with_reader(text.as_bytes()).unwrap();
        let files = texts.iter().fold(Files::new(&ReadOptions::new()), add);
        let preference = preferences.choose(random).unwrap().parse().unwrap();
        let missing = *[Missing::Worst, Missing::Worst, Missing::Worst, Missing::Drop]
            .choose(random)
            .unwrap();
        let mut scope = Scope::new().by(random.random_bool(0.3).then_some("g")).missing(missing);
        let mut is_filtered = false;
        for condition in ["g != 1", "name != x", "g > 0", "c != NA", "g = 7"] {
            if random.random_bool(0.12) {
                (scope, is_filtered) = (scope.filter(condition.parse().unwrap()), true);
            }
        }
        let (top, levels) =
            (random.random_bool(0.3).then(|| random.random_range(1..9)), random.random_range(1..3));
        let needs = top.map_or(Needs::levels(levels), Needs::at_least);
        let read = |bytes| {
            Reading::in_batches_of(&files, bytes)?.keep(&preference, &scope, &needs, |_| ())
        };
        let whole = outcome(read(u64::MAX), top, levels);

        for bytes in [1, 90] {
            let excerpt = read(bytes);
            if let Ok(excerpt) = &excerpt {
                streamed += usize::from(!excerpt.is_whole());
                // Falling back to the whole table would pass the comparison too.
                let must_stream = bytes == 1 && !is_filtered && whole.is_ok();
                assert!(!(must_stream && excerpt.is_whole()), "seed {seed}");
            }
            assert_eq!(
                outcome(excerpt, top, levels),
                whole,
                "seed {seed}, {preference}\n{}",
                texts.concat()
            );
        }
    }
    assert!(streamed > 630, "{streamed}");
}
