//! Starting from other people's answers: on real ratings and choices, and for someone who differs.

use pskyline::choice::{Feature, Learner};
use pskyline::elicit::Question;
use pskyline::internal::renumbered;
use pskyline::{Budget, Mark};
use rand::prelude::*;

use super::dialogue::{Cohort, converse_with, favourites, forced};
use super::logit::Logit;
use super::people::choices as choices_in;
use super::shopper::Shopper;
use super::{QUESTIONS, WRONG, replay};
use crate::data::{Rated, Respondent, Shop, Survey, as_features};
use crate::report::{Point, Series};
use crate::{Claim, Figure, Findings, Random, Setting};

const OTHERS: usize = 30;
/// The first of a survey's new person's tasks are "a few".
const FEW: usize = 3;

pub(crate) fn run(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    let monitors = setting.shops.iter().find(|shop| shop.name == "monitors");
    if setting.rated.is_empty() || setting.surveys.is_empty() || monitors.is_none() {
        findings.skipped.push("Each part needs its data: --rated, --people and --monitors.".into());
    }
    if !setting.rated.is_empty() {
        ratings(setting, &mut findings);
    }
    setting.surveys.iter().for_each(|survey| choices(setting, survey, &mut findings));
    monitors.into_iter().for_each(|shop| opposite(setting, shop, &mut findings));
    findings.claims.retain(|_| !setting.quick);
    findings
}

fn following(learner: &Learner, others: &[Vec<Mark>]) -> Learner {
    learner.with_others(others, &Budget::unlimited()).expect("they marked these rows")
}

fn curves(id: &str, title: &str, cohorts: &[Cohort]) -> Figure {
    let series = cohorts.iter().map(|cohort| cohort.curve(|s| s.first_is_best));
    Figure::new(id, title).axes("questions", "share whose favourite is first").with(series)
}

fn ratings(setting: &Setting, findings: &mut Findings) {
    let cohorts: Vec<[Cohort; 2]> =
        setting.rated.iter().map(|study| replayed(setting, study)).collect();
    let each = |side: usize, measure| {
        Vec::from_iter(cohorts.iter().map(|own| own[side].after(replay::QUESTIONS, measure)))
    };
    let mean = |all: &[f64]| all.iter().sum::<f64>() / all.len() as f64;
    let [alone, helped] = [0, 1].map(|side| each(side, |s| s.first_is_best));
    let (stated, covered) = (each(1, |s| s.stated_cover), each(1, |s| s.covered));
    findings.claims.extend([
        Claim::new(
            "Ratings: with 30 others the favourite is first 5 points more often",
            mean(&helped) >= mean(&alone) + 0.05,
            format!("{helped:.3?} against {alone:.3?}"),
        ),
        Claim::new(
            "Ratings: with 30 others covers is within 0.07 of the truth",
            (mean(&stated) - mean(&covered)).abs() <= 0.07,
            format!("{stated:.3?} against {covered:.3?}"),
        ),
    ]);
    findings.figures.push(curves(
        "others-rated",
        "Real people's ratings, replayed",
        cohorts.as_flattened(),
    ));
}

/// Everyone alone, and with others from outside their fold, who each answered alone.
fn replayed(setting: &Setting, study: &Rated) -> [Cohort; 2] {
    let features: Vec<_> = as_features(&study.words).collect();
    // Much depends on who the others are, so each fold has its own.
    let (people, folds) = setting.pick((5, 5), (study.ratings.len(), 30));
    let converse = |learner: Learner, person: usize| {
        let ratings = &study.ratings[person];
        converse_with(learner, &favourites(ratings), replay::QUESTIONS, |asked| {
            replay::answer(ratings, asked)
        })
    };
    let new = |random: &mut Random| Learner::new(&features, random.random()).expect("it has items");
    let alone = setting.each(&format!("others: {} alone", study.name), people, |at, random| {
        converse(new(random), at)
    });
    let learners = setting.each(&format!("others: {} folds", study.name), folds, |fold, random| {
        let outside = (0..people).filter(|person| person % folds != fold).sample(random, OTHERS);
        following(
            &new(random),
            &Vec::from_iter(outside.iter().map(|&person| alone[person].1.clone())),
        )
    });
    let helped = setting.each(&format!("others: {}", study.name), people, |at, _| {
        converse(learners[at % folds].clone(), at).0
    });
    [
        Cohort {
            name: format!("{}, alone", study.name),
            dialogues: alone.into_iter().map(|own| own.0).collect(),
        },
        Cohort { name: format!("{}, with others", study.name), dialogues: helped },
    ]
}

/// The last quarter of each new person's tasks is held out.
fn choices(setting: &Setting, Survey { name, respondents }: &Survey, findings: &mut Findings) {
    let random = &mut crate::random_for(setting.seed, name);
    let mut everyone: Vec<&Respondent> =
        respondents.iter().filter(|own| own.tasks.len() > FEW + 1).collect();
    everyone.shuffle(random);
    let (scored, most) = setting.pick((2, 3), (70, 100));
    everyone.truncate(scored + most);
    let (table, mut tasks) = joined(&everyone);
    tasks.iter_mut().for_each(|own| own.shuffle(random));
    let (scored, others) = tasks.split_at(scored);

    let features: Vec<_> =
        table.columns.iter().map(Feature::high).chain(as_features(&table.words)).collect();
    let alone = Learner::new(&features, random.random()).expect("they saw some rows");
    let helped = following(&alone, others);
    let logit = Logit::fit(&table, others, setting.pick(50, 6000), random);
    let losses = setting.each(&format!("others: {name}"), scored.len(), |at, _| {
        let (given, held) =
            scored[at].split_at((scored[at].len() * 3 / 4).min(setting.pick(FEW + 1, usize::MAX)));
        let (held, mut learners) = (choices_in(held), [alone.clone(), helped.clone()]);
        [&given[..FEW], given].map(|given| {
            let [alone, helped] = learners.each_mut().map(|learner| {
                let estimate = learner.estimate(given, &[], &Budget::unlimited());
                let estimate = estimate.expect("nobody is refused");
                held.iter().map(|&own| estimate.takes(own).expect("they are rows")[0]).collect()
            });
            [alone, helped, logit.predict(given, &held)]
        })
    });

    let loss = |stage: usize, model: usize| {
        let chances = losses.iter().flat_map(|own: &[[Vec<f64>; 3]; 2]| &own[stage][model]);
        -chances.clone().map(|&chance| libm::log(chance)).sum::<f64>() / chances.count() as f64
    };
    for (stage, given) in ["3 answers", "all answers"].into_iter().enumerate() {
        let [alone, helped, logit] = [0, 1, 2].map(|model| loss(stage, model));
        findings.claims.push(Claim::new(
            format!(
                "{name}, {given}: the log loss is below that alone, and within 0.02 of the logit's"
            ),
            helped < alone && helped <= logit + 0.02,
            format!(
                "{helped:.3} with {} others, {alone:.3} alone, {logit:.3} by the logit",
                others.len()
            ),
        ));
    }
    let usual = (scored[0].len() * 3 / 4) as f64;
    let series = ["alone", "with others", "hierarchical Bayes logit"].into_iter().enumerate().map(
        |(model, name)| {
            Series::new(
                name,
                [(FEW as f64, 0), (usual, 1)]
                    .into_iter()
                    .map(|(x, stage)| Point::exact(x, loss(stage, model))),
            )
        },
    );
    let figure =
        Figure::new(&format!("others-{name}"), &format!("{name}: held-out choices of real people"));
    findings.figures.push(figure.axes("the new person's answers", "log loss").with(series));
}

/// All their rows as one table, and each one's tasks in that.
fn joined(everyone: &[&Respondent]) -> (Respondent, Vec<Vec<Mark>>) {
    let (width, words) = (everyone[0].columns.len(), everyone[0].words.len());
    let mut table = Respondent {
        columns: vec![Vec::new(); width],
        words: vec![Vec::new(); words],
        tasks: Vec::new(),
    };
    let tasks = everyone.iter().map(|own| {
        let start = table.columns[0].len();
        table.columns.iter_mut().zip(&own.columns).for_each(|(all, own)| all.extend(own));
        table.words.iter_mut().zip(&own.words).for_each(|(all, own)| all.extend_from_slice(own));
        own.tasks.iter().map(|&mark| renumbered(mark, |row| start + row)).collect()
    });
    let tasks = tasks.collect();
    (table, tasks)
}

fn opposite(setting: &Setting, shop: &Shop, findings: &mut Findings) {
    let (features, questions) = (shop.features(), setting.pick(3, QUESTIONS));
    let converse = |learner: Learner, shopper: &Shopper, random: &mut Random| {
        converse_with(learner, &favourites(&shopper.utilities()), questions, |asked: Question| {
            forced(shopper.lead(asked.rows().0, asked.rows().1), WRONG, random)
        })
    };
    let new = |random: &mut Random| Learner::new(&features, random.random()).expect("it has rows");
    let crowd = setting.trials("others: the crowd", setting.pick(3, OTHERS), |random| {
        converse(new(random), &Shopper::of_a_crowd(shop, false, random), random).1
    });
    let learners = setting.trials("others: their prior", setting.pick(1, 4), |random| {
        following(&new(random), &crowd)
    });
    let cohorts =
        [(true, "opposite", 240), (false, "alike", 30)].map(|(is_opposite, name, people)| {
            let both =
                setting.each(&format!("others: {name}"), setting.pick(1, people), |at, random| {
                    let shopper = Shopper::of_a_crowd(shop, is_opposite, random);
                    // Both dialogues have their wrong answers in the same places.
                    let learners = [new(random), learners[at % learners.len()].clone()];
                    learners.map(|learner| converse(learner, &shopper, &mut random.clone()).0)
                });
            [(0, "alone"), (1, "with others")].map(|(side, how)| Cohort {
                name: format!("{name}, {how}"),
                dialogues: both.iter().map(|own| own[side].clone()).collect(),
            })
        });
    let shares = |measure| {
        cohorts.each_ref().map(|own| own.each_ref().map(|side| side.after(questions, measure)))
    };
    let ([listed, alike], [first, _]) = (shares(|s| s.covered), shares(|s| s.first_is_best));
    findings.claims.push(Claim::new(
        "Someone whose taste is opposite to 30 others loses at most 3 points after 15 questions",
        listed[1] >= listed[0] - 0.03,
        format!("alone and with others: listed {listed:.3?}, first {first:.2?}; for someone like them, listed {alike:.2?}"),
    ));
    findings.figures.push(curves(
        "others-opposite",
        "Simulated shoppers after a crowd",
        cohorts.as_flattened(),
    ));
}
