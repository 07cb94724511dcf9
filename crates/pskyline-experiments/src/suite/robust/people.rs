//! Real people's choices, each predicted from their other choices.

use pskyline::algebra::{AttributeSet, Comparison};
use pskyline::choice::{Feature, Learner};
use pskyline::elicit::Question;
use pskyline::graph::all_relations;
use pskyline::{Budget, Mark};
use rand::prelude::*;

use crate::data::{Respondent, Survey, as_features, scaled};
use crate::report::{Point, Series};
use crate::{Claim, Figure, Findings, Random, Setting};

const FOLDS: usize = 5;
const MODELS: [&str; 3] = ["robust", "multinomial logit", "strict ranker"];
/// The baselines' priors: the logit's draws, its lapse rate and the range of its sharpness; and
/// the ranker's rates of answering at random.
const DRAWS: usize = 4000;
const LAPSE: f64 = 0.04;
const SHARPNESS: (f64, f64) = (2.0, 100.0);
const RANKER_SLIPS: [f64; 5] = [0.02, 0.06, 0.12, 0.25, 0.5];

struct Scores {
    /// For each model, the chances that it gave to the rows of each held-out choice, the chosen one first.
    chances: [Vec<Vec<f64>>; 3],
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
        let mean = |model: usize, measure: fn(&[f64]) -> f64| {
            let chances = all.iter().flat_map(|each| &each.chances[model]);
            chances.clone().map(|own| measure(own)).sum::<f64>() / chances.count() as f64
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
        let text = format!(
            "{name}: robust is within 0.01 of a multinomial logit's hits and 0.02 of its log loss, and beats any ranker"
        );
        findings.claims.extend((!setting.quick).then(|| Claim::new(text, holds, evidence)));

        let series = (0..models).map(|model| {
            calibration(MODELS[model], all.iter().flat_map(|each| &each.chances[model]))
        });
        let figure = Figure::new(
            &format!("people-{name}"),
            &format!("{name}: held-out choices of real people"),
        );
        let figure =
            figure.axes("stated chance of the likeliest row", "share chosen").with_diagonal();
        findings.figures.push(figure.with(series).remarking(kinds));
    }
    findings
}

/// Rows that are equally likely share the hit.
fn hit(chances: &[f64]) -> f64 {
    let is_likeliest = |own: &f64| greatest(chances) - own < 1e-6;
    f64::from(is_likeliest(&chances[0]))
        / chances.iter().filter(|own| is_likeliest(own)).count() as f64
}

fn loss(chances: &[f64]) -> f64 {
    -libm::log(chances[0])
}

fn greatest(chances: &[f64]) -> f64 {
    chances.iter().copied().fold(0.0, f64::max)
}

fn calibration<'a>(name: &str, choices: impl Iterator<Item = &'a Vec<f64>> + Clone) -> Series {
    let point = |tenth: usize| {
        let own = choices.clone().filter(|own| (10.0 * greatest(own)) as usize == tenth);
        let stated = own.clone().map(|own| greatest(own)).sum::<f64>() / own.clone().count() as f64;
        Point::mean(stated, own.map(|own| hit(own))).filter(|point| point.count >= 30)
    };
    Series::new(name, (2..10).filter_map(point))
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
    let mut chances: [Vec<Vec<f64>>; 3] = Default::default();
    // The folds are in an order that lets each share the learner's work with the one before.
    let mut tasks = respondent.tasks.clone();
    tasks.shuffle(random);
    let ranks = learn(&tasks).ranks();
    for fold in (0..FOLDS).rev() {
        let held = fold * tasks.len() / FOLDS..(fold + 1) * tasks.len() / FOLDS;
        let given = [&tasks[..held.start], &tasks[held.end..]].concat();
        let (estimate, given, held) = (learn(&given), choices(&given), choices(&tasks[held]));
        chances[0].extend(held.iter().map(|&own| estimate.takes(own).expect("they are rows")));
        for (people, chances) in
            baselines.iter().zip(&mut chances[1..]).filter(|each| !each.0.is_empty())
        {
            let fit = |person: &Chooser| given.iter().map(|own| person(own.choices(), 0)).product();
            let fits: Vec<f64> = people.iter().map(fit).collect();
            let predicted = |shown: &[usize], place: usize| {
                let weighted =
                    people.iter().zip(&fits).map(|(person, fit)| fit * person(shown, place));
                weighted.sum::<f64>() / fits.iter().sum::<f64>()
            };
            let of_set =
                |shown: &[usize]| (0..shown.len()).map(|place| predicted(shown, place)).collect();
            chances.extend(held.iter().map(|own| of_set(own.choices())));
        }
    }
    Scores { chances, ranks }
}

/// The rows of each task in which one was chosen, that one first.
pub(super) fn choices(tasks: &[Mark]) -> Vec<Question> {
    let shown = |mark: &Mark| match *mark {
        Mark::Prefer(chosen, other) => Some(Question::new(chosen, other)),
        Mark::Choose(shown) => Some(shown),
        _ => None,
    };
    tasks.iter().filter_map(shown).collect()
}

/// The chance that of some rows the one at a place is chosen.
type Chooser<'a> = Box<dyn Fn(&[usize], usize) -> f64 + 'a>;

/// A Bayesian multinomial logit that knows the directions: Dirichlet weights on scaled columns, a
/// uniform worth for each word, and lapses.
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
        Box::new(move |shown, place| {
            let total: f64 = shown.iter().map(|&row| appeals[row]).sum();
            (1.0 - LAPSE) * appeals[shown[place]] / total + LAPSE / shown.len() as f64
        })
    };
    (0..draws).map(draw).collect()
}

/// Every p-skyline relation, with a lot drawn among the rows that it leaves unbeaten. With words there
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
            all.push(Box::new(move |shown, place| {
                let beats = |a: usize, b: usize| {
                    let compare = |at: usize| columns[at][a].total_cmp(&columns[at][b]);
                    relation
                        .dominates(Comparison::from_fn(attributes, |each| compare(each.index())))
                };
                let is_unbeaten = |row: &usize| !shown.iter().any(|&rival| beats(rival, *row));
                let unbeaten = shown.iter().copied().filter(is_unbeaten).count() as f64;
                (1.0 - slips) * f64::from(is_unbeaten(&shown[place])) / unbeaten
                    + slips / shown.len() as f64
            }));
        }
    }
    all
}
