//! The robust method, on recorded and on simulated people.

mod buyer;
mod buyers;
mod dialogue;
mod logit;
mod others;
mod parts;
mod people;
mod persona;
mod purchase;
mod replay;
mod shopper;
mod shoppers;
mod together;

use pskyline::choice::{Feature, Prior};
use pskyline::elicit::Question;
use pskyline::winnow::{Column, Dataset};
use rand::prelude::*;

pub(super) use self::buyers::run as buyers;
use self::dialogue::{Cohort, converse, favourites, forced, honesty_figures};
pub(super) use self::others::run as others;
pub(super) use self::parts::run as parts;
pub(super) use self::people::run as people;
use self::persona::Taste;
pub(super) use self::replay::run as replay;
pub(super) use self::shoppers::run as shoppers;
pub(super) use self::together::run as together;
use crate::simulate::Person;
use crate::{Catalogue, Claim, Family, Figure, Findings, Random, Setting};

const WRONG: f64 = 0.1;
const QUESTIONS: usize = 15;
/// The setting of the best published figure: Chen and Wong's, on diamonds.
const PUBLISHED: (f64, usize) = (0.05, 20);

pub(super) fn weighers(setting: &Setting) -> Findings {
    let cars = Catalogue::cars(false);
    let tables = [&cars].into_iter().chain(&setting.catalogues);
    let cases =
        tables.flat_map(|table| [Taste::Linear, Taste::Tapering].map(|taste| (table, taste)));
    let cohorts: Vec<_> =
        cases.map(|(table, taste)| cohort(setting, table, taste, (WRONG, QUESTIONS))).collect();
    let mut findings = shown("weighers", "Weighers, 10% wrong answers", &cohorts);
    findings.claims.extend(cohorts.iter().map(|cohort| {
        let (covered, length) =
            (cohort.within(QUESTIONS, |s| s.covered), cohort.within(QUESTIONS, |s| s.length));
        let text = format!(
            "{}: within {QUESTIONS} questions, 90% have their favourite in 5 rows",
            cohort.name
        );
        Claim::new(text, covered >= 0.9 && length <= 5.0, outcome(cohort, QUESTIONS))
    }));
    if let Some(diamonds) = setting.catalogues.iter().find(|table| table.name == "diamonds") {
        let mut cohort = cohort(setting, diamonds, Taste::Linear, PUBLISHED);
        cohort.name += ", 5% wrong";
        let text = format!(
            "{}: after 20 questions the first row is the favourite for over 90%",
            cohort.name
        );
        let first = [15, 20].map(|questions| cohort.after(questions, |s| s.first_is_best));
        let evidence = format!("{first:.2?} after 15 and 20; {}", outcome(&cohort, PUBLISHED.1));
        findings.claims.extend([Claim::new(text, first[1] > 0.9, evidence), cohort.honesty()]);
    }
    findings.claims.retain(|_| !setting.quick);
    findings
}

pub(super) fn outsiders(setting: &Setting) -> Findings {
    let (cars, wide) = (Catalogue::cars(false), Catalogue::cars(true));
    let cases = [
        Taste::Thresholds,
        Taste::IdealPoint,
        Taste::Interaction,
        Taste::WeakestLink,
        Taste::Tally,
    ]
    .map(|taste| (&cars, taste));
    let cases = cases.into_iter().chain([(&wide, Taste::Sparse)]);
    let cohorts: Vec<_> =
        cases.map(|(table, taste)| cohort(setting, table, taste, (WRONG, 20))).collect();
    let mut findings = shown("outsiders", "Other tastes, 10% wrong answers", &cohorts);
    findings.claims.extend(cohorts.iter().map(|cohort| {
        let text =
            format!("{}: within 20 questions, 80% have their favourite on the list", cohort.name);
        Claim::new(text, cohort.within(20, |s| s.covered) >= 0.8, outcome(cohort, 20))
    }));
    findings.claims.retain(|_| !setting.quick);
    findings
}

pub(super) fn rankers(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    let Some(table) = setting.catalogues.iter().find(|table| table.name != "diamonds") else {
        return findings;
    };
    let features: Vec<_> = table.columns.iter().map(Feature::high).collect();
    let dataset =
        Dataset::new(table.columns.iter().map(Column::high).collect()).expect("it is a table");
    let (mut cohorts, mut pooled) = (Vec::<Cohort>::new(), Vec::new());
    for (wrong, questions) in [(0.0, 15), (WRONG, 25)] {
        for family in Family::ALL {
            let name = format!("{}, {}% wrong", family.name(), 100.0 * wrong);
            let dialogues =
                setting.trials(&format!("rankers: {name}"), setting.pick(1, 20), |random| {
                    let (person, seed) = (Person::new(&dataset, family, random), random.random());
                    let answer =
                        |question| person.respond(&dataset, question, wrong, random).answer();
                    converse(
                        (&features, &Prior::default()),
                        &person.best,
                        setting.pick(6, questions),
                        seed,
                        answer,
                    )
                });
            let cohort = Cohort { name, dialogues };
            let f = cohort.within(questions, |s| s.f);
            let text = format!("{}: the mean F is 0.9 within {questions} questions", cohort.name);
            findings.claims.push(Claim::new(
                text,
                f >= 0.9,
                format!("{f:.3}; {}", cohort.stopping()),
            ));
            cohorts.push(cohort);
        }
        // The rows of one person err together, so one family has too few people to judge chances.
        let families = cohorts[cohorts.len() - Family::ALL.len()..].iter();
        pooled.push(Cohort::pooled(&format!("{}% wrong", 100.0 * wrong), families));
    }
    let title = format!("Rankers on {}", table.name);
    let curves = cohorts.iter().map(|cohort| cohort.curve(|s| s.f));
    findings.figures.push(Figure::new("rankers", &title).axes("questions", "F").with(curves));
    findings.figures.extend(honesty_figures("rankers", &title, &pooled));
    findings.claims.extend(pooled.iter().map(Cohort::honesty));
    findings.claims.retain(|_| !setting.quick);
    findings
}

fn cohort(setting: &Setting, table: &Catalogue, taste: Taste, manner: (f64, usize)) -> Cohort {
    cohort_under(&Prior::default(), setting.pick(3, 60), setting, table, taste, manner)
}

fn cohort_under(
    prior: &Prior,
    people: usize,
    setting: &Setting,
    table: &Catalogue,
    taste: Taste,
    (wrong, questions): (f64, usize),
) -> Cohort {
    let (name, scaled) = (format!("{}, {}", table.name, taste.name()), table.scaled());
    let feature = |(at, column)| {
        if taste.leaves_open(at) { Feature::open(column) } else { Feature::high(column) }
    };
    let features: Vec<_> = table.columns.iter().enumerate().map(feature).collect();
    let trial = |random: &mut Random| {
        let (utilities, seed) = (taste.draw(&scaled, random), random.random());
        let answer = |question: Question| {
            let (first, second) = question.rows();
            forced(utilities[first] - utilities[second], wrong, random)
        };
        converse(
            (&features, prior),
            &favourites(&utilities),
            setting.pick(6, questions),
            seed,
            answer,
        )
    };
    let dialogues = setting.trials(&format!("{name}, {wrong} wrong"), people, trial);
    Cohort { name, dialogues }
}

fn shown(id: &str, title: &str, cohorts: &[Cohort]) -> Findings {
    let curves = |part: &str, label: &str, measure| {
        let series = cohorts.iter().map(|cohort| cohort.curve(measure));
        Figure::new(&format!("{id}-{part}"), title).axes("questions", label).with(series)
    };
    let mut figures = vec![
        curves("listed", "share with their favourite on the list", |s| s.covered),
        curves("length", "rows on the list", |s| s.length),
    ];
    figures.extend(honesty_figures(id, title, cohorts));
    Findings { figures, claims: cohorts.iter().map(Cohort::honesty).collect(), skipped: Vec::new() }
}

fn outcome(cohort: &Cohort, questions: usize) -> String {
    format!(
        "{:.0}% on a list of {:.1} rows, {:.0}% first; {}",
        100.0 * cohort.within(questions, |s| s.covered),
        cohort.within(questions, |s| s.length),
        100.0 * cohort.within(questions, |s| s.first_is_best),
        cohort.stopping(),
    )
}
