//! The paper's experiments on real data.

use pskyline::elicit::Method;
use rand::prelude::*;

use crate::data::Subject;
use crate::report::{Point, Series};
use crate::simulate::{Person, Score, learn_from};
use crate::{Claim, Family, Figure, Findings, Setting};

const LIKED_ROWS: &str = "liked rows";

/// For each number of likes, the score and the share of the skyline that each person was left
/// with. A person takes part only if they have that many best rows.
type Curve = Vec<(usize, Vec<(Score, f64)>)>;

pub(super) fn accuracy(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    let mut by_share =
        Figure::new("accuracy-share", "F against the share of the skyline that is liked")
            .axes("liked rows / skyline rows", "F");
    for subject in &setting.subjects {
        let curve = curve(setting, subject, Family::Split);
        let figure = accuracy_figure(&format!("accuracy-{}", subject.key), &subject.title, &curve);
        findings.claims.extend(recall_grows(subject, &curve));
        let mut f =
            series(&format!("{} attributes", subject.width()), &curve, |(score, _)| score.f);
        f.points.iter_mut().for_each(|point| point.x /= subject.skyline.row_count() as f64);
        by_share.add(f);
        findings.figures.push(figure.beside_paper());
    }
    // A table of one's own is not to be compared with the paper's.
    findings.figures.extend((setting.subjects.len() > 1).then(|| by_share.beside_paper()));
    findings
}

pub(super) fn size(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    for subject in &setting.subjects {
        let hidden =
            series("hidden relation", &curve(setting, subject, Family::Split), |&(_, share)| share);
        let (table, sizes) = (&subject.skyline, sizes(setting, subject));
        let shares = setting.trials(
            &format!("{}: random likes", subject.title),
            people(setting),
            |random| {
                let mut rows: Vec<usize> = (0..table.row_count()).collect();
                rows.shuffle(random);
                let mut share = |size: usize| {
                    let learned = learn_from(table, &rows[..size], Method::Maximal, random);
                    learned.best().count_ones(..) as f64 / rows.len() as f64
                };
                sizes.iter().map(|&size| share(size)).collect::<Vec<_>>()
            },
        );
        let random = Series::of_trials("random skyline rows", &sizes, &shares);

        // Where nearly all of the skyline is liked, neither kind leaves anything out.
        let pairs =
            || hidden.points.iter().zip(&random.points).filter(|(a, b)| a.mean.min(b.mean) < 1.0);
        let smaller = pairs().filter(|(hidden, random)| hidden.mean < random.mean).count();
        findings.claims.push(Claim::new(
            format!(
                "{}: likes from a hidden relation shrink the result more than random ones",
                subject.title
            ),
            smaller == pairs().count(),
            format!("at {smaller} of the {} sizes where either shrinks it", pairs().count()),
        ));
        let figure = Figure::new(&format!("size-{}", subject.key), &subject.title);
        findings.figures.push(
            figure
                .axes(LIKED_ROWS, "best rows / skyline rows")
                .with([hidden, random])
                .beside_paper(),
        );
    }
    findings
}

pub(super) fn families(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    let Some(subject) = setting.subjects.last() else { return findings };
    let mut compared =
        Figure::new("families", &format!("{}: F by family", subject.title)).axes(LIKED_ROWS, "F");
    for family in Family::ALL {
        let curve = curve(setting, subject, family);
        compared.add(series(family.name(), &curve, |(score, _)| score.f));
        if family != Family::Split {
            let title = format!("{}: {} family", subject.title, family.name());
            findings.figures.push(accuracy_figure(
                &format!("families-{}", family.name()),
                &title,
                &curve,
            ));
        }
    }
    findings.figures.insert(0, compared);
    findings
}

fn people(setting: &Setting) -> usize {
    setting.pick(30, 100)
}

/// The paper's steps: 3 for its smallest skyline, and otherwise 5.
fn sizes(setting: &Setting, subject: &Subject) -> Vec<usize> {
    let rows = subject.skyline.row_count();
    let step = if rows < 10 {
        1
    } else if rows < 50 {
        3
    } else {
        5
    };
    let steps = setting.pick(vec![1, 2, 4, 10], (1..=20).collect());
    steps.into_iter().map(|count| count * step).filter(|&size| size <= rows).collect()
}

fn curve(setting: &Setting, subject: &Subject, family: Family) -> Curve {
    let (table, sizes) = (&subject.skyline, sizes(setting, subject));
    let trials = setting.trials(
        &format!("{}: {}", subject.title, family.name()),
        people(setting),
        |random| {
            let person = Person::new(table, family, random);
            let results =
                sizes.iter().map_while(|&size| person.favourites.get(..size)).map(|liked| {
                    let learned = learn_from(table, liked, Method::Maximal, random);
                    (
                        person.score(learned.best()),
                        learned.best().count_ones(..) as f64 / table.row_count() as f64,
                    )
                });
            results.collect::<Vec<_>>()
        },
    );
    let at =
        |index: usize| trials.iter().filter_map(|results| results.get(index).copied()).collect();
    sizes.iter().enumerate().map(|(index, &size)| (size, at(index))).collect()
}

fn series(name: &str, curve: &Curve, value: impl Fn(&(Score, f64)) -> f64) -> Series {
    Series::new(
        name,
        curve
            .iter()
            .filter_map(|(size, results)| Point::mean(*size as f64, results.iter().map(&value))),
    )
}

fn accuracy_figure(id: &str, title: &str, curve: &Curve) -> Figure {
    Figure::new(id, title).axes(LIKED_ROWS, "mean over hidden relations").with([
        series("precision", curve, |(score, _)| score.precision),
        series("recall", curve, |(score, _)| score.recall),
        series("F", curve, |(score, _)| score.f),
    ])
}

/// Judged at 1, 2, 4 and 10 steps, since neighbouring sizes differ by less than their noise.
fn recall_grows(subject: &Subject, curve: &Curve) -> Option<Claim> {
    let recall = series("", curve, |(score, _)| score.recall).points;
    let first = recall.first()?.x;
    let judged: Vec<_> =
        recall.iter().filter(|point| [1.0, 2.0, 4.0, 10.0].contains(&(point.x / first))).collect();
    let values: Vec<_> =
        judged.iter().map(|point| format!("{:.2} at {}", point.mean, point.x)).collect();
    let grows = judged.windows(2).all(|pair| pair[0].mean < pair[1].mean);
    let text = format!("{}: recall grows with the liked rows", subject.title);
    (judged.len() > 1).then(|| Claim::new(text, grows, values.join(", ")))
}
