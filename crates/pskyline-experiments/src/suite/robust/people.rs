//! Real people's choices, each predicted from their other choices.

use pskyline::algebra::{AttributeSet, Comparison};
use pskyline::choice::{Feature, Learner};
use pskyline::graph::all_relations;
use pskyline::{Budget, Mark};
use rand::prelude::*;

use crate::data::{Respondent, Survey, as_features, scaled};
use crate::report::{Point, Series};
use crate::{Claim, Figure, Findings, Random, Setting};

const FOLDS: usize = 5;
const MODELS: [&str; 3] = ["robust", "weigher alone", "strict ranker"];
/// The baselines' priors: the weigher's draws, its lapse rate and the range of its sharpness; and
/// the ranker's rates of answering at random.
const DRAWS: usize = 4000;
const LAPSE: f64 = 0.04;
const SHARPNESS: (f64, f64) = (2.0, 100.0);
const RANKER_SLIPS: [f64; 5] = [0.02, 0.06, 0.12, 0.25, 0.5];

struct Scores {
    /// For each model, the chance that it gave to each held-out choice.
    chances: [Vec<f64>; 3],
    /// The chance that they rank, given all their choices.
    ranks: f64,
}

pub(crate) fn run(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    if setting.surveys.is_empty() {
        findings.skipped.push("Name the folder of the surveys' files with --people DIR.".into());
    }
    for Survey { name, respondents } in &setting.surveys {
        let count = setting.pick(6, respondents.len()).min(respondents.len());
        let all = setting
            .each(&format!("people: {name}"), count, |at, random| score(&respondents[at], random));
        let mean = |model: usize, measure: fn(f64) -> f64| {
            let chances = all.iter().flat_map(|each| &each.chances[model]);
            chances.clone().map(|&chance| measure(chance)).sum::<f64>() / chances.count() as f64
        };
        let [hits, losses] = [hit, loss].map(|measure| [0, 1, 2].map(|model| mean(model, measure)));
        let share = |is_kind: fn(f64) -> bool| {
            100.0 * all.iter().filter(|each| is_kind(each.ranks)).count() as f64 / count as f64
        };
        let kinds = format!(
            "Of {count} respondents, a ranker explains {:.0}% best and a weigher {:.0}%; with 90% \
             certainty, {:.0}% and {:.0}%.",
            share(|ranks| ranks > 0.5),
            share(|ranks| ranks <= 0.5),
            share(|ranks| ranks > 0.9),
            share(|ranks| ranks < 0.1),
        );
        let models = if respondents[0].words.is_empty() { 3 } else { 2 };
        let (names, hits, losses) = (&MODELS[..models], &hits[..models], &losses[..models]);
        let evidence =
            format!("{}: hits {hits:.3?}, log loss {losses:.3?}. {kinds}", names.join(", "));
        let holds = hits[0] >= hits[1] - 0.01
            && losses[0] <= losses[1] + 0.02
            && (2..models).all(|ranker| hits[0] > hits[ranker] && losses[0] < losses[ranker]);
        let text =
            format!("{name}: robust is as good as the weigher alone, and better than any ranker");
        findings.claims.extend((!setting.quick).then(|| Claim::new(text, holds, evidence)));

        let series = (0..models).map(|model| {
            calibration(MODELS[model], all.iter().flat_map(|each| &each.chances[model]))
        });
        let figure = Figure::new(
            &format!("people-{name}"),
            &format!("{name}: held-out choices of real people"),
        );
        let figure =
            figure.axes("stated chance of the likelier choice", "share chosen").with_diagonal();
        findings.figures.push(figure.with(series).remarking(kinds));
    }
    findings
}

fn hit(chance: f64) -> f64 {
    if (chance - 0.5).abs() < 1e-6 { 0.5 } else { f64::from(u8::from(chance > 0.5)) }
}

fn loss(chance: f64) -> f64 {
    -libm::log(chance)
}

fn calibration<'a>(name: &str, chances: impl Iterator<Item = &'a f64> + Clone) -> Series {
    let point = |tenth: usize| {
        let own = chances.clone().filter(|&&p| (10.0 * p.max(1.0 - p)) as usize == tenth);
        let stated = own.clone().map(|&p| p.max(1.0 - p)).sum::<f64>() / own.clone().count() as f64;
        Point::mean(stated, own.map(|&chance| hit(chance))).filter(|point| point.count >= 30)
    };
    Series::new(name, (5..10).filter_map(point))
}

fn score(respondent: &Respondent, random: &mut Random) -> Scores {
    let features: Vec<_> = respondent
        .columns
        .iter()
        .map(Feature::high)
        .chain(as_features(&respondent.words))
        .collect();
    let mut learner = Learner::new(&features, random.random()).expect("they saw some rows");
    let mut learn = |marks: &[Mark]| {
        learner.estimate(marks, &[], &Budget::unlimited()).expect("nobody is refused")
    };
    let baselines = [weighers(respondent, random), rankers(respondent)];
    let mut chances: [Vec<f64>; 3] = Default::default();
    // The folds are in an order that lets each share the learner's work with the one before.
    let mut tasks: Vec<&Vec<Mark>> = respondent.tasks.iter().collect();
    tasks.shuffle(random);
    let all: Vec<Mark> = tasks.iter().copied().flatten().copied().collect();
    let ranks = learn(&all).ranks();
    for fold in (0..FOLDS).rev() {
        let held = fold * tasks.len() / FOLDS..(fold + 1) * tasks.len() / FOLDS;
        let given = tasks[..held.start].iter().chain(&tasks[held.end..]);
        let given: Vec<Mark> = given.copied().flatten().copied().collect();
        let held = choices(tasks[held].iter().copied().flatten());
        let estimate = learn(&given);
        chances[0]
            .extend(held.iter().map(|&(a, b)| estimate.prefers(a, b).expect("they are rows")));
        for (people, chances) in
            baselines.iter().zip(&mut chances[1..]).filter(|each| !each.0.is_empty())
        {
            let given = choices(given.iter());
            let fit = |person: &Chooser| given.iter().map(|&(a, b)| person(a, b)).product();
            let fits: Vec<f64> = people.iter().map(fit).collect();
            chances.extend(held.iter().map(|&(a, b)| {
                let weighted = people.iter().zip(&fits).map(|(person, fit)| fit * person(a, b));
                weighted.sum::<f64>() / fits.iter().sum::<f64>()
            }));
        }
    }
    Scores { chances, ranks }
}

fn choices<'a>(marks: impl Iterator<Item = &'a Mark>) -> Vec<(usize, usize)> {
    marks
        .filter_map(|mark| if let Mark::Prefer(a, b) = *mark { Some((a, b)) } else { None })
        .collect()
}

/// The chance that one row is chosen over another.
type Chooser<'a> = Box<dyn Fn(usize, usize) -> f64 + 'a>;

/// Dirichlet weights on scaled columns, a uniform worth for each word, and a logistic choice.
fn weighers<'a>(respondent: &Respondent, random: &mut Random) -> Vec<Chooser<'a>> {
    let numbers: Vec<_> = respondent.columns.iter().map(|column| scaled(column)).collect();
    // Words add several dimensions, which take more draws to cover.
    let draws = if respondent.words.is_empty() { DRAWS } else { 10 * DRAWS };
    let draw = |_| -> Chooser<'a> {
        let worths: Vec<_> =
            respondent.words.iter().map(|words| super::persona::worths(words, random)).collect();
        let columns: Vec<_> = numbers.iter().chain(&worths).collect();
        let weights = super::persona::dirichlet(columns.len(), random);
        let sharpness = SHARPNESS.0 * libm::pow(SHARPNESS.1 / SHARPNESS.0, random.random());
        let appeal = |row: usize| {
            libm::exp(
                sharpness * weights.iter().zip(&columns).map(|(w, all)| w * all[row]).sum::<f64>(),
            )
        };
        let appeals: Vec<f64> = (0..columns[0].len()).map(appeal).collect();
        Box::new(move |a, b| (1.0 - LAPSE) * appeals[a] / (appeals[a] + appeals[b]) + LAPSE / 2.0)
    };
    (0..draws).map(draw).collect()
}

/// Every p-skyline relation, with a coin for the pairs that it leaves open. With words there
/// are too many, and this baseline is left out.
fn rankers(respondent: &Respondent) -> Vec<Chooser<'_>> {
    if !respondent.words.is_empty() {
        return Vec::new();
    }
    let columns = &respondent.columns;
    let attributes = AttributeSet::first_n(columns.len()).expect("they are few");
    let mut all: Vec<Chooser<'_>> = Vec::new();
    for relation in all_relations(attributes) {
        for slips in RANKER_SLIPS {
            let relation = relation.clone();
            all.push(Box::new(move |a, b| {
                let compare = |at: usize| columns[at][a].total_cmp(&columns[at][b]);
                let comparison = Comparison::from_fn(attributes, |each| compare(each.index()));
                let [wins, loses] =
                    [comparison, comparison.reversed()].map(|c| relation.dominates(c));
                0.5 + (1.0 - slips) * (f64::from(u8::from(wins)) - f64::from(u8::from(loses))) / 2.0
            }));
        }
    }
    all
}
