//! Reading in batches against reading whole.

use pskyline::internal::renumbered;
use pskyline::table::{ErrorKind, Files};
use pskyline::{
    Approach, Attributes, Budget, Error, Excerpt, Finding, Mark, Missing, Needs, ReadOptions,
    Reading, Request, Scope,
};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

/// The cells of one column. In most styles only the last row settles how the others are read.
fn column(random: &mut Random, rows: usize) -> Vec<String> {
    let style = random.random_range(0..13);
    let cell = |row: usize| {
        let [a, b] = [(); 2].map(|()| random.random_range(1..13));
        match (style, row + 1 == rows) {
            (_, false) if random.random_bool(0.08) => String::new(),
            (0 | 1, _) => format!("{}.{b}", a as i32 - 3),
            (9, false) => [format!("{a}00 GB"), format!("{a} TB"), "None".into()][b % 3].clone(),
            (9, true) => ["2048 GB", "5000 GB", "1 MB"][b % 3].into(),
            (10, false) => format!("{a}h"),
            (10, true) => ["2h 30m", "90 min", "7B"][b % 3].into(),
            (11, _) if b > 1 => format!("\"{a},{b}50\""),
            (11, _) => format!("\"{a}0,5\""),
            (12, _) => (a as i32 - 2).to_string(),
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
    let mut sum = 0.0;
    for ((a, b), c) in columns[0].iter().zip(&columns[1]).zip(&columns[2]) {
        let (name, group) =
            (names.choose(random).unwrap(), ["0", "1", "1.0", "2"].choose(random).unwrap());
        text += &format!("{name},{a},{b},{c},{group}{ending}");
        sum += group.parse::<f64>().unwrap();
    }
    let [total, subtotal] = ["Total", "East Total"].map(|label| format!("{label},,,,{sum}\n"));
    text + ["", "", "", "", &total, &total, &subtotal, "Average,5,5,5,1\nSum,99,99,99,\n"]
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
        "true(name != x) & low(a)",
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
        // Only a cell that cannot be read may send a filtered query to the whole table.
        let is_legible = |table: pskyline::Table| {
            let is_text = |error: pskyline::table::TableError| error.kind() == ErrorKind::Text;
            table.measures(0).err().is_none_or(is_text)
                && (1..5).all(|at| table.measures(at).is_ok())
        };
        let mut is_filtered = files.read().is_ok_and(|table| table.summary_rows().is_some());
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
                let must_stream = bytes == 1
                    && whole.is_ok()
                    && (!is_filtered || files.read().is_ok_and(is_legible));
                assert!(
                    !(must_stream && excerpt.is_whole()),
                    "seed {seed}, {preference}\n{}",
                    texts.concat()
                );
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

#[test]
fn a_column_of_text_is_not_read_as_numbers_where_a_batch_has_only_those() {
    let words = (0..40).map(|row| format!("word{row},{row}\n"));
    let text = format!("code,a\n{}1k,50\n1000,60\n7,70\n", words.collect::<String>());
    let files = Files::new(&ReadOptions::new()).with_reader(text.as_bytes()).unwrap();
    for (condition, rows, is_whole) in
        [("code = 1k", [40], false), ("code != word0", [42], false), ("code > 7", [41], true)]
    {
        let scope =
            Scope::new().filter(condition.parse().unwrap()).filter("a > 45".parse().unwrap());
        let reading = Reading::in_batches_of(&files, 1).unwrap();
        let excerpt =
            reading.keep(&"high(a)".parse().unwrap(), &scope, &Needs::levels(1), |_| ()).unwrap();
        let best = excerpt.problem().unwrap().best().unwrap();
        assert!(
            best.rows().iter().map(|&row| excerpt.table().file_row(row)).eq(rows),
            "{condition}"
        );
        assert_eq!(excerpt.is_whole(), is_whole, "{condition}");
    }
}

#[test]
fn learning_from_an_excerpt_equals_learning_from_the_whole() {
    let attributes = ["low(a), high(b), low(c)", "low(a, within=9), around(b, 30), order(g, x, y)"];
    for seed in 0..12 {
        let random = &mut Random::seed_from_u64(seed);
        let rows: Vec<[u32; 3]> =
            (0..9000).map(|_| [(); 3].map(|()| random.random_range(0..400))).collect();
        let line = |(row, [a, b, c]): (usize, &[u32; 3])| match row {
            8998 => format!("{a},,399,z\n"),
            8999 => "90000,0,inf,z\n".into(),
            _ => format!("{a},{b},{c},{}\n", ["x", "y", "z"][row % 3]),
        };
        let text = "a,b,c,g\n".to_owned() + &rows.iter().enumerate().map(line).collect::<String>();
        let files = Files::new(&ReadOptions::new()).with_reader(text.as_bytes()).unwrap();
        let attributes: Attributes = attributes[seed as usize % 2].parse().unwrap();
        let scope = ["g != y"]
            .iter()
            .take(seed as usize / 6)
            .fold(Scope::new(), |scope, text| scope.filter(text.parse().unwrap()));
        // One weighs, one ranks, and one says too little to tell.
        let cost = |row: usize| rows[row][0] * [1, 400, 1][seed as usize % 3] + 400 - rows[row][1];
        let mark = |_| {
            let [a, b] = [(); 2].map(|()| 3 * random.random_range(0..2990));
            if cost(a) < cost(b) { Mark::Prefer(a, b) } else { Mark::Prefer(b, a) }
        };
        let marks: Vec<Mark> = (0..[25, 25, 1][seed as usize % 3]).map(mark).collect();

        let [whole, streamed] = [u64::MAX, 20_000].map(|bytes| {
            let needs = Needs::dialogue().with_rows(marks.iter().flat_map(|mark| mark.rows()));
            let reading = Reading::in_batches_of(&files, bytes).unwrap();
            let excerpt = reading.keep(attributes.preference(), &scope, &needs, |_| ()).unwrap();
            let (table, problem) = (excerpt.table(), excerpt.problem().unwrap());
            assert_eq!(table.row_count() < 4000, bytes == 20_000, "{}", table.row_count());
            let kept = |&mark: &Mark| renumbered(mark, |row| excerpt.row(row).unwrap());
            let marks: Vec<_> = marks.iter().map(kept).collect();
            let request = Request::on(problem).budget(Budget::unlimited());
            let robust = request.clone().marks(marks.clone()).learn().unwrap();
            let likely = request.method(Approach::Likely).marks([marks[0]]).learn().ok();
            let as_json = |finding: &Finding<'_>| finding.to_json(|row| table.file_row(row));
            (as_json(&robust), robust.account().to_string(), likely.as_ref().map(as_json))
        });
        assert_eq!(streamed, whole, "seed {seed}");
    }
}
