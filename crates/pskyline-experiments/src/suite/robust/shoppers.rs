//! Simulated shoppers, on real tables of things for sale.

use pskyline::choice::Prior;
use pskyline::elicit::Question;
use rand::prelude::*;

use super::dialogue::{Cohort, converse, favourites, forced};
use super::shopper::{Habit, Shopper};
use super::{QUESTIONS, WRONG, shown};
use crate::data::Shop;
use crate::{Claim, Findings, Random, Setting};

pub(crate) fn run(setting: &Setting) -> Findings {
    if setting.shops.is_empty() {
        let skipped = vec!["Name the tables with --monitors, --diamonds and --laptops.".into()];
        return Findings { skipped, ..Findings::default() };
    }
    let of = |shop, habit| cohort(&Prior::default(), setting.pick(2, 60), setting, shop, habit);
    let by_shop: Vec<_> =
        setting.shops.iter().map(|shop| Habit::USUAL.map(|habit| of(shop, habit))).collect();
    let by_habit = Habit::USUAL.iter().enumerate();
    let by_habit = by_habit
        .map(|(at, habit)| Cohort::pooled(habit.name(), by_shop.iter().map(|all| &all[at])));
    let by_habit: Vec<_> = by_habit.collect();
    let mut findings = shown("shoppers", "Shoppers, 10% wrong answers", &by_habit);

    let claim = |cohort: &Cohort, text: &str, holds: fn(f64, f64) -> bool| {
        let [listed, covered, stated] = shares(cohort);
        Claim::new(
            format!("{}: {text}", cohort.name),
            holds(listed, stated - covered),
            outcome(cohort),
        )
    };
    let all = Cohort::pooled("all", by_habit.iter());
    findings.claims = vec![
        claim(&all, "85% have their favourite in five rows", |listed, _| listed >= 0.85),
        claim(&all, "covers is within 0.07 of the truth", |_, excess| excess.abs() <= 0.07),
    ];
    let text = "75% have their favourite in five rows, and covers is at most 0.1 too high";
    let each = by_habit
        .iter()
        .map(|own| claim(own, text, |listed, excess| listed >= 0.75 && excess <= 0.1));
    findings.claims.extend(each);
    findings.claims.retain(|_| !setting.quick);

    let wide = setting.shops.iter().filter(|shop| shop.words.len() > 2);
    let cohorts: Vec<_> =
        by_shop.into_iter().flatten().chain(wide.map(|shop| of(shop, Habit::AllWords))).collect();
    let lines: Vec<_> =
        cohorts.iter().map(|own| format!("{}: {}.", own.name, outcome(own))).collect();
    findings.figures[0] = findings.figures[0].clone().remarking(lines.join(" "));
    findings
}

pub(super) fn cohort(
    prior: &Prior,
    people: usize,
    setting: &Setting,
    shop: &Shop,
    habit: Habit,
) -> Cohort {
    let (name, features) = (format!("{}, {}", shop.name, habit.name()), shop.features());
    let trial = |random: &mut Random| {
        let (shopper, seed) = (Shopper::draw(shop, habit, random), random.random());
        let answer = |question: Question| {
            let (first, second) = question.rows();
            forced(shopper.lead(first, second), WRONG, random)
        };
        let best = favourites(&shopper.utilities());
        converse((&features, prior), &best, setting.pick(6, QUESTIONS), seed, answer)
    };
    Cohort { dialogues: setting.trials(&format!("shoppers: {name}"), people, trial), name }
}

/// The favourite is in five rows; it is on the list; and the stated chance of that.
fn shares(cohort: &Cohort) -> [f64; 3] {
    let mean = |measure| cohort.within(QUESTIONS, measure);
    [mean(|own| own.in_five), mean(|own| own.covered), mean(|own| own.stated_cover)]
}

fn outcome(cohort: &Cohort) -> String {
    let [listed, covered, stated] = shares(cohort);
    format!(
        "{listed:.3} in five rows ({:.3} after ten questions), {:.3} first, on a list of {:.1}; \
         covers {stated:.3} against {covered:.3}",
        cohort.within(10, |own| own.in_five),
        cohort.within(QUESTIONS, |own| own.first_is_best),
        cohort.within(QUESTIONS, |own| own.length),
    )
}
