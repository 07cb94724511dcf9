//! The paper's timings, and the same for the whole way from columns to a relation.

use std::hint::black_box;
use std::time::Instant;

use pskyline::constraints::NegativeSystem;
use pskyline::elicit::Elicit;
use rand::prelude::*;

use super::synthetic::{ROWS, WIDTH, like_counts, table};
use crate::report::{Point, Series};
use crate::{Distribution, Figure, Findings, Setting, as_dataset};

const LIKES: usize = 50;

/// Rows, attributes and likes, given the one that varies.
type Shape = fn(usize) -> (usize, usize, usize);

pub(super) fn run(setting: &Setting) -> Findings {
    let panels: [(&str, &str, Vec<usize>, Shape); 3] = [
        ("likes", "liked rows", like_counts(setting), |likes| (ROWS, WIDTH, likes)),
        ("rows", "rows", vec![10_000, 25_000, 40_000, 50_000], |rows| (rows, WIDTH, LIKES)),
        ("attributes", "attributes", vec![10, 15, 20], |width| (ROWS, width, LIKES)),
    ];
    let mut findings = Findings::default();
    for (key, label, xs, shape) in panels {
        let figure = |id: &str, what: &str| {
            let figure = Figure::new(&format!("{id}-{key}"), &format!("{what} against {label}"));
            figure.axes(label, "milliseconds")
        };
        let mut figures = [
            figure("time", "The elicit loop").logarithmic(),
            figure("pipeline", "The whole pipeline"),
        ];
        for distribution in Distribution::ALL {
            let times: Vec<_> =
                xs.iter().map(|&x| (x, measure(setting, distribution, shape(x)))).collect();
            for (part, figure) in figures.iter_mut().enumerate() {
                let point = |(x, times): &(usize, Vec<[f64; 2]>)| {
                    Point::mean(*x as f64, times.iter().map(|each| each[part]))
                };
                figure.add(Series::new(distribution.name(), times.iter().filter_map(point)));
            }
        }
        let [alone, whole] = figures;
        let remark = "From the columns to the relation. The paper gives no such times.".into();
        findings.figures.extend([alone.beside_paper(), whole.remarking(remark)]);
    }
    findings
}

/// For each trial, the milliseconds of the loop on the reduced system, and of everything.
fn measure(
    setting: &Setting,
    distribution: Distribution,
    (rows, width, likes): (usize, usize, usize),
) -> Vec<[f64; 2]> {
    let table = table(setting, distribution, rows, width);
    let task = format!("time: {}, {rows} by {width}, {likes} likes", distribution.name());
    setting.serial_trials(&task, setting.pick(1, 10), |random| {
        let liked = table.similar_rows(likes, random);
        let start = Instant::now();
        let system = NegativeSystem::favoring_reduced(&as_dataset(&table.columns), &liked)
            .expect("the rows exist");
        let reduced = Instant::now();
        black_box(
            Elicit::new(&system)
                .shuffled(random.random())
                .run()
                .expect("skyline rows can be liked"),
        );
        [reduced, start].map(|since| since.elapsed().as_secs_f64() * 1000.0)
    })
}
