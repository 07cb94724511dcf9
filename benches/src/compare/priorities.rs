//! The engine against itself: under priorities, and on awkward inputs.

use pskyline::algebra::Expression;
use pskyline::winnow::{Column, Query, winnow};
use pskyline_benches::Shape;
use pskyline_experiments::{Family, Workload, as_dataset, random_for};

use crate::measure::{fastest, heading, once, time, verdict};

const EXPRESSIONS: usize = 100;
const SLOWEST_TARGET: f64 = 3.0;

pub(crate) fn random_expressions() {
    let columns = [
        "data, rows, attributes",
        "values",
        "skyline",
        "median",
        "slowest",
        "median ≤ 1x",
        "slowest ≤ 3x",
    ];
    heading("100 random p-expressions, as multiples of the plain skyline's time", &columns);
    for (shape, _) in Shape::TARGETS {
        for values in [None, Some(20), Some(5)] {
            let columns =
                values.map_or_else(|| shape.columns(), |values| shape.tied_columns(values));
            let table = as_dataset(&columns);
            let random = &mut random_for(0, "priorities");
            let seconds = |relation: &Expression| {
                (0..3).map(|_| once(|| winnow(&table, relation)).0).fold(f64::MAX, f64::min)
            };
            let skyline = Expression::skyline(table.attributes()).expect("there are columns");
            let (mut plain, mut times) = (Vec::new(), Vec::new());
            for (index, family) in Family::ALL.iter().cycle().take(EXPRESSIONS).enumerate() {
                // The skyline is timed in between, so that both meet the same noise.
                plain.extend((index % 10 == 0).then(|| seconds(&skyline)));
                times.push(seconds(&family.draw(table.attributes(), random)));
            }
            [&mut plain, &mut times].into_iter().for_each(|all| all.sort_by(f64::total_cmp));
            let plain = plain[plain.len() / 2];
            let (median, slowest) =
                (times[EXPRESSIONS / 2] / plain, times[EXPRESSIONS - 1] / plain);
            println!(
                "| {shape} | {} | {} | {median:.2}x | {slowest:.2}x | {} | {} |",
                values.map_or("any".into(), |values| values.to_string()),
                time(plain),
                verdict(median <= 1.0),
                verdict(slowest <= SLOWEST_TARGET),
            );
        }
    }
    let columns = Shape(Workload::AntiCorrelated, 100_000, 8).tied_columns(20);
    let pairs =
        "(A1 & A2) * (A3 & A4) * (A5 & A6) * (A7 & A8)".parse().expect("this is an expression");
    let (seconds, _) = fastest(|| winnow(&as_dataset(&columns), &pairs));
    println!(
        "\n{pairs} on anti, 100k, 8 with 20 values: {}; 20 ms is {}",
        time(seconds),
        verdict(seconds <= 0.02)
    );
}

pub(crate) fn cliffs() {
    const ROWS: usize = 1_000_000;
    let column =
        |value: fn(usize) -> usize| (0..ROWS).map(|row| value(row) as f64).collect::<Vec<_>>();
    let independent = |width| Shape(Workload::Independent, ROWS, width).columns();
    let sorted = |direction: f64| {
        let columns = independent(4);
        let mut rows: Vec<usize> = (0..ROWS).collect();
        rows.sort_by(|&a, &b| (direction * columns[0][a]).total_cmp(&(direction * columns[0][b])));
        columns.iter().map(|column| rows.iter().map(|&row| column[row]).collect()).collect()
    };
    let on_a_plane = |width: usize| {
        let mut columns = independent(width - 1);
        columns.push(
            (0..ROWS).map(|row| -columns.iter().map(|column| column[row]).sum::<f64>()).collect(),
        );
        columns
    };
    let cases: [(&str, Vec<Vec<f64>>, usize, bool); 12] = [
        ("all rows equal, 8 attributes", vec![column(|_| 7); 8], 1, false),
        ("sorted, 4 attributes", sorted(1.0), 1, false),
        ("reverse-sorted, 4 attributes", sorted(-1.0), 1, false),
        ("all skyline, 2 attributes", on_a_plane(2), 1, false),
        ("all skyline, 3 attributes", on_a_plane(3), 1, false),
        ("all skyline, 4 attributes", on_a_plane(4), 1, false),
        ("a million groups, 4 attributes", independent(4), 1, true),
        ("a million levels, 1 attribute", vec![column(|row| row * 7919 % ROWS)], usize::MAX, false),
        (
            "a million levels, 3 attributes",
            vec![column(|row| row * 7919 % ROWS); 3],
            usize::MAX,
            false,
        ),
        (
            "a million levels, 8 attributes",
            vec![column(|row| row * 7919 % ROWS); 8],
            usize::MAX,
            false,
        ),
        ("all levels, 3 independent attributes", independent(3), usize::MAX, false),
        ("all levels, 4 independent attributes", independent(4), usize::MAX, false),
    ];
    heading("Awkward inputs of a million rows", &["input", "rows found", "time"]);
    let labels = column(|row| row * 7919 % ROWS);
    for (name, columns, levels, grouped) in cases {
        let table = as_dataset(&columns);
        let skyline = Expression::skyline(table.attributes()).expect("there are columns");
        let groups = Vec::from_iter(grouped.then(|| Column::low(&labels)));
        let (seconds, found) =
            fastest(|| Query::new(&skyline).levels(levels).group_by(&groups).run(&table));
        println!(
            "| {name} | {} | {} |",
            found.expect("the query is valid").rows().len(),
            time(seconds)
        );
    }
}
