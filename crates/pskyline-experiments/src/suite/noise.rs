//! Chances of being truly best: on simulated alternatives, and on halves of a real benchmark.

use std::collections::BTreeSet;

use pskyline::noise::{Better, Repeats, Summary, Truth};
use pskyline::winnow::{Column, Dataset, FixedBitSet, winnow};
use pskyline::{Chances, Depth, Preference, Problem, Scope, Table};
use rand::prelude::*;

use crate::report::{Point, Series};
use crate::simulate::normal;
use crate::{Claim, Figure, Findings, Random, Setting};

const REPEATS: [usize; 4] = [3, 5, 10, 30];
const ALTERNATIVES: [usize; 4] = [10, 30, 100, 300];
pub(super) const SRBENCH: &str =
    r#"high(median(r2_test)) * low(median(model_size)) * low(median("training time (s)"))"#;

/// Each has a mean of 0 and a variance of 1.
#[derive(Clone, Copy)]
enum Noise {
    Normal,
    /// Log-normal, with a skewness of 2.9.
    Skewed,
    /// Student's t with three degrees of freedom.
    Heavy,
}

/// For each alternative: its stated chance, whether it is best as measured, and truly.
type Trial = Vec<(f64, bool, bool)>;

pub(super) fn run(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    let sizes = &ALTERNATIVES[..setting.pick(2, 4)];
    let mut listed =
        Figure::new("noise-listed", "The truly best that are listed").axes("repeats", "share");
    let mut length = Figure::new("noise-length", "The list against the truly best")
        .axes("repeats", "times as long");
    for (name, noise) in
        [("normal", Noise::Normal), ("skewed", Noise::Skewed), ("heavy-tailed", Noise::Heavy)]
    {
        let trials = |repeats: usize, size: usize| {
            let count = setting.pick(6, (1200 / size).max(24));
            setting.each(&format!("noise: {name}, {repeats}, {size}"), count, |at, random| {
                trial(noise, [size, repeats], at, random)
            })
        };
        // By repeats, and then by size.
        let cells =
            REPEATS.map(|repeats| Vec::from_iter(sizes.iter().map(|&size| trials(repeats, size))));
        let pooled = cells.each_ref().map(|own| own.concat());
        let curve = |name: &str, measure: &dyn Fn(&[Trial]) -> f64| {
            let point = |(&repeats, trials): (&usize, &Vec<Trial>)| {
                Point::exact(repeats as f64, measure(trials))
            };
            Series::new(name, REPEATS.iter().zip(&pooled).map(point))
        };
        listed.add(curve(name, &|trials| recall(trials, is_listed)));
        listed.add(
            curve(name, &|trials| recall(trials, |own| own.1)).into_baseline("front of means"),
        );
        length.add(curve(name, &times_as_long));
        let series = REPEATS
            .iter()
            .zip(&pooled)
            .map(|(n, own)| Series::new(&format!("{n} repeats"), fifths(own)));
        let figure = Figure::new(&format!("noise-{name}"), &format!("Chances under {name} noise"));
        findings
            .figures
            .push(figure.axes("stated chance", "share truly best").with_diagonal().with(series));

        let by_size = |measure: &dyn Fn(&[Trial]) -> f64| {
            let series = REPEATS.iter().zip(&cells).map(|(repeats, own)| {
                let points = sizes
                    .iter()
                    .zip(own)
                    .map(|(&size, own)| Point::exact(size as f64, measure(own)));
                Series::new(&format!("{repeats} repeats"), points)
            });
            series.collect::<Vec<_>>()
        };
        let parts = [
            (
                "listed",
                "share of the truly best that are listed",
                by_size(&|own| recall(own, is_listed)),
            ),
            ("length", "the list, in times the truly best", by_size(&times_as_long)),
        ];
        findings.figures.extend(parts.map(|(part, label, series)| {
            let figure =
                Figure::new(&format!("noise-{name}-{part}"), &format!("Lists under {name} noise"));
            figure.axes("alternatives", label).with(series)
        }));

        let each = |measure: &dyn Fn(&[Trial]) -> f64| {
            let all: Vec<f64> = cells.iter().flatten().map(|own| measure(own)).collect();
            [f64::min, f64::max].map(|pick| all.iter().copied().fold(f64::NAN, pick))
        };
        let by_size =
            (0..sizes.len()).map(|at| cells.each_ref().map(|own| own[at].clone()).concat());
        let gaps = pooled.iter().map(|own| gap(own)).chain(by_size.map(|own| gap(&own)));
        let (gap, in_cells) = (gaps.fold(0.0, f64::max), each(&gap)[1]);
        let hardest = &cells[0][sizes.len() - 1];
        let generous = recall(hardest, |own| own.1 || own.0 >= 0.03);
        let (recall, times) = (each(&|own| recall(own, is_listed)), each(&times_as_long));
        findings.claims.extend([
            Claim::new(
                format!("{name}: in each fifth the chance is within 0.1 of the truth"),
                gap <= 0.1,
                format!("{gap:.3} at worst for a number of repeats or of alternatives; {in_cells:.3} for a pair of those"),
            ),
            Claim::new(
                format!("{name}: 90% of the truly best are listed, on a list at most 2.3 times as long"),
                recall[0] >= 0.9 && times[1] <= 2.3,
                format!("{:.3} to {:.3} on {:.2} to {:.2} times, over all pairs; with 3 repeats of the most, a least chance of 0.03 lists {generous:.3}", recall[0], recall[1], times[0], times[1]),
            ),
        ]);
    }
    findings.figures.extend([listed, length]);
    findings.claims.retain(|_| !setting.quick);
    match &setting.srbench {
        Some(table) => findings.claims.push(halves(setting, table)),
        None => findings.skipped.push("Name the results of SRBench with --srbench FILE.".into()),
    }
    findings
}

/// Two or three measures, whose true values are uniform, normal, or trade against each other. One
/// run is about as noisy as the true values are apart, and some alternatives twice as much as others.
/// In every other trial the runs share seeds.
fn trial(noise: Noise, [size, repeats]: [usize; 2], index: usize, random: &mut Random) -> Trial {
    let (width, has_seeds) = (2 + index / 6 % 2, index % 2 == 1);
    let true_values = |_| -> Vec<f64> {
        let quality = Noise::Normal.draw(random);
        let value = |at| match index % 3 {
            0 => 3.5 * random.random::<f64>(),
            1 => Noise::Normal.draw(random),
            _ => 0.6 * Noise::Normal.draw(random) + if at == 0 { 0.8 } else { -0.8 } * quality,
        };
        (0..width).map(value).collect()
    };
    let truth: Vec<Vec<f64>> = (0..size).map(true_values).collect();
    let effects: Vec<f64> = (0..repeats * width).map(|_| Noise::Normal.draw(random)).collect();
    let mut columns = vec![Vec::new(); width];
    for own in &truth {
        let deviation = 0.6 * libm::exp(0.3 * Noise::Normal.draw(random));
        for seed in 0..repeats {
            let of_run = noise.draw(random);
            for (at, column) in columns.iter_mut().enumerate() {
                let error = 0.6 * of_run + 0.8 * noise.draw(random);
                let effect = if has_seeds { effects[seed * width + at] } else { 0.0 };
                column.push(own[at] + effect + deviation * error);
            }
        }
    }

    let (alternatives, seeds): (Vec<_>, Vec<_>) =
        (0..size * repeats).map(|at| (at / repeats, at % repeats)).unzip();
    let design = match has_seeds {
        true => Repeats::across(&alternatives, &seeds).expect("they are as long"),
        false => Repeats::new(&alternatives),
    };
    let measures =
        columns.iter().map(|own| design.measure(own, Summary::Mean).expect("they are as long"));
    let measures: Vec<_> = measures.collect();
    let skyline = ["A1 * A2", "A1 * A2 * A3"][width - 2].parse().expect("it is an expression");
    let front = |columns: Vec<Vec<f64>>| {
        let dataset = Dataset::new(columns.into_iter().map(Column::high).collect());
        dataset.and_then(|own| winnow(&own, &skyline)).expect("they are a table")
    };
    let measured = front(measures.iter().map(|own| own.values().to_vec()).collect());
    let truly = front((0..width).map(|at| truth.iter().map(|own| own[at]).collect()).collect());
    let chances = Truth::new(&measures, random.random())
        .and_then(|truth| truth.chances_under(&skyline, &vec![Better::High; width]))
        .expect("they fit the expression");
    (0..size).map(|at| (chances.of(at), measured[at], truly[at])).collect()
}

impl Noise {
    fn draw(self, random: &mut Random) -> f64 {
        let mut normal = || normal(random);
        match self {
            Self::Normal => normal(),
            Self::Skewed => (libm::exp(0.7 * normal() - 0.245) - 1.0) / 0.795,
            Self::Heavy => normal() / (0..3).map(|_| normal().powi(2)).sum::<f64>().sqrt(),
        }
    }
}

fn is_listed(&(chance, is_measured_best, _): &(f64, bool, bool)) -> bool {
    is_measured_best || chance >= Chances::WORTH_LISTING
}

fn recall(trials: &[Trial], is_found: impl Fn(&(f64, bool, bool)) -> bool) -> f64 {
    let best = trials.iter().flatten().filter(|own| own.2);
    best.clone().filter(|own| is_found(own)).count() as f64 / best.count() as f64
}

fn times_as_long(trials: &[Trial]) -> f64 {
    let all = trials.iter().flatten();
    all.clone().filter(|own| is_listed(own)).count() as f64 / all.filter(|own| own.2).count() as f64
}

fn fifths(trials: &[Trial]) -> impl Iterator<Item = Point> {
    (0..5).filter_map(move |fifth| {
        let own = trials.iter().flatten().filter(|own| ((5.0 * own.0) as usize).min(4) == fifth);
        let stated = own.clone().map(|own| own.0).sum::<f64>() / own.clone().count() as f64;
        Point::mean(stated, own.map(|own| f64::from(u8::from(own.2))))
    })
}

fn gap(trials: &[Trial]) -> f64 {
    fifths(trials).map(|point| (point.mean - point.x).abs()).fold(0.0, f64::max)
}

/// The chances from half of the data sets, against the front of the other half.
fn halves(setting: &Setting, table: &Table) -> Claim {
    let [algorithm, dataset] =
        ["algorithm", "dataset"].map(|name| table.find(name).expect("SRBench has it"));
    let datasets = Vec::from_iter(table.cells(dataset).collect::<BTreeSet<_>>());
    let preference: Preference = SRBENCH.parse().expect("it is a preference");
    let scores = setting.trials("noise: srbench", setting.pick(20, 100), |random| {
        let half: BTreeSet<&str> = datasets.sample(random, datasets.len() / 2).copied().collect();
        let [known, held] = [true, false].map(|is_known| {
            let rows =
                table.cells(dataset).enumerate().filter(|own| half.contains(own.1) == is_known);
            let scope = Scope::new().per(["algorithm"]).across(["dataset"]);
            let scope = scope.within(rows.map(|own| own.0).collect::<FixedBitSet>());
            Problem::new(table, &preference, &scope).expect("SRBench has these columns")
        });
        let [own, other] = [&known, &held].map(|problem| {
            let best = problem.best().expect("it is bound");
            BTreeSet::from_iter(best.rows().iter().map(|&row| table.cell(row, algorithm)))
        });
        let chances = known.chances(Depth::Best).ok().flatten().expect("it has repeats");
        let is_in = |front: &BTreeSet<&str>, row| {
            f64::from(u8::from(front.contains(table.cell(row, algorithm))))
        };
        let brier = |forecast: &dyn Fn(usize) -> f64| {
            let errors = known.rows().map(|row| (forecast(row) - is_in(&other, row)).powi(2));
            errors.sum::<f64>() / known.row_count() as f64
        };
        [brier(&|row| chances.of(row)), brier(&|row| is_in(&own, row))]
    });
    let [ours, plain] =
        [0, 1].map(|at| scores.iter().map(|own| own[at]).sum::<f64>() / scores.len() as f64);
    Claim::new(
        "SRBench: chances from half of the data sets predict the other half's front better than the plain front",
        ours < plain,
        format!("a Brier score of {ours:.3} against {plain:.3}, over {} splits", scores.len()),
    )
}
