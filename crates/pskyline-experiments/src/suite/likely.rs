//! The most likely preference against the paper's method, on the same people and the same likes.

use pskyline::elicit::Method;

use crate::data::Subject;
use crate::report::{Point, Series};
use crate::simulate::{Person, Score, learn_from};
use crate::{
    Claim, Distribution, Family, Figure, Findings, Setting, Synthetic, as_dataset, random_for,
};

const LIKES: [usize; 3] = [5, 10, 20];
/// How many people are drawn in search of one with enough best rows.
const MOST_DRAWS: usize = 2000;
const BINS: usize = 10;
const WANTED_GAIN: f64 = 0.07;

type Metric = fn(&Score) -> f64;
const METRICS: [(&str, Metric); 3] =
    [("F", |s| s.f), ("precision", |s| s.precision), ("recall", |s| s.recall)];

struct Trial {
    maximal: Score,
    likely: Score,
    /// For each range of stated chances: the rows in it, their chances' sum, and those that are best.
    bins: [[f64; 3]; BINS],
}

/// For each family and number of likes, its trials.
type Results = [[Vec<Trial>; LIKES.len()]; Family::ALL.len()];

pub(super) fn run(setting: &Setting) -> Findings {
    let table =
        Synthetic::new(Distribution::Uniform, 5000, 10, &mut random_for(setting.seed, "likely"));
    let synthetic = Subject::new("synthetic", "5,000 uniform rows", &as_dataset(&table.columns))
        .expect("it has rows");
    let mut findings = Findings::default();
    if setting.diamonds.is_none() {
        findings
            .skipped
            .push("The diamonds were left out: name ggplot2's table with --diamonds FILE.".into());
    }
    let main = setting.subjects.last().map(|subject| (subject, setting.pick(2, 100)));
    let others =
        setting.diamonds.iter().chain([&synthetic]).map(|subject| (subject, setting.pick(1, 20)));
    for (subject, people) in main.into_iter().chain(others) {
        let results = Family::ALL
            .map(|family| LIKES.map(|likes| trials(setting, subject, family, likes, people)));
        let figure = |id: &str, what: &str| {
            Figure::new(
                &format!("likely-{}-{id}", subject.key),
                &format!("{}: {what}", subject.title),
            )
        };
        for (name, metric) in METRICS {
            let likely = by_family(&results, |trial| metric(&trial.likely));
            let maximal = by_family(&results, |trial| metric(&trial.maximal))
                .map(|each| each.into_baseline("maximal"));
            findings
                .figures
                .push(figure(name, name).axes("liked rows", name).with(likely).with(maximal));
        }
        let gains = by_family(&results, |trial| trial.likely.f - trial.maximal.f);
        if main.is_some_and(|(main, _)| main.key == subject.key) {
            findings.claims.extend(claims(subject, &gains));
        }
        findings.figures.push(
            figure("gain", "paired gain in F")
                .axes("liked rows", "likely less maximal")
                .with(gains),
        );
        let calibration = Family::ALL.map(|family| calibration(family, &results[family as usize]));
        let plot = figure("calibration", "calibration")
            .axes("stated chance of a row", "share that are among the best");
        findings.figures.push(plot.with_diagonal().with(calibration));
    }
    findings
}

fn trials(
    setting: &Setting,
    subject: &Subject,
    family: Family,
    likes: usize,
    people: usize,
) -> Vec<Trial> {
    let table = &subject.skyline;
    let trials = setting.trials(
        &format!("{}: {}, {likes} likes", subject.title, family.name()),
        people,
        |random| {
            let mut draws = (0..MOST_DRAWS).map(|_| Person::new(table, family, random));
            let person = draws.find(|person| person.favourites.len() >= likes)?;
            let liked = &person.favourites[..likes];
            let [maximal, likely] = [Method::Maximal, Method::Likely]
                .map(|method| learn_from(table, liked, method, random));
            let mut bins = [[0.0; 3]; BINS];
            // The liked rows are certain, and would flatter the last range.
            for row in (0..table.row_count()).filter(|row| !liked.contains(row)) {
                let chance = likely.confidence()?.of_row(row);
                let bin = &mut bins[((chance * BINS as f64) as usize).min(BINS - 1)];
                *bin = [bin[0] + 1.0, bin[1] + chance, bin[2] + f64::from(person.best[row])];
            }
            Some(Trial {
                maximal: person.score(maximal.best()),
                likely: person.score(likely.best()),
                bins,
            })
        },
    );
    trials.into_iter().flatten().collect()
}

fn by_family(results: &Results, value: impl Fn(&Trial) -> f64) -> [Series; 3] {
    Family::ALL.map(|family| {
        let sizes = LIKES.iter().zip(&results[family as usize]);
        Series::new(
            family.name(),
            sizes.filter_map(|(&likes, trials)| {
                Point::mean(likes as f64, trials.iter().map(&value))
            }),
        )
    })
}

fn calibration(family: Family, results: &[Vec<Trial>]) -> Series {
    let point = |bin: usize| {
        let [rows, chances, best] = [0, 1, 2]
            .map(|part| results.iter().flatten().map(|trial| trial.bins[bin][part]).sum::<f64>());
        (rows > 0.0)
            .then(|| Point { count: rows as usize, ..Point::exact(chances / rows, best / rows) })
    };
    Series::new(family.name(), (0..BINS).filter_map(point))
}

fn claims(subject: &Subject, gains: &[Series]) -> [Claim; 2] {
    let all = || gains.iter().flat_map(|series| &series.points);
    let means = LIKES.map(|likes| {
        Point::mean(
            likes as f64,
            all().filter(|point| point.x == likes as f64).map(|point| point.mean),
        )
    });
    let listed: Vec<_> =
        means.iter().flatten().map(|point| format!("{:.3} at {}", point.mean, point.x)).collect();
    let least = all().map(|point| point.mean).fold(f64::INFINITY, f64::min);
    [
        Claim::new(
            format!(
                "{}: the mean gain in F over the families is at least {WANTED_GAIN}",
                subject.title
            ),
            means.iter().all(|point| point.is_some_and(|point| point.mean >= WANTED_GAIN)),
            listed.join(", "),
        ),
        Claim::new(
            format!("{}: no family is worse", subject.title),
            least >= 0.0,
            format!("the least gain is {least:.3}"),
        ),
    ]
}
