//! What is lost without each part of the model, for the people whom it is there for.

use pskyline::choice::{Part, Prior};

use super::dialogue::{Cohort, Standing};
use super::persona::Taste;
use super::shopper::Habit;
use super::{QUESTIONS, WRONG, cohort_under, replay, shoppers};
use crate::report::Point;
use crate::{Catalogue, Claim, Figure, Findings, Setting};

pub(crate) fn run(setting: &Setting) -> Findings {
    let (cars, people) = (Catalogue::cars(false), setting.pick(2, 100));
    let mut findings = Findings::default();
    let mut compare = |part: Part, cohort: &dyn Fn(&Prior) -> Cohort| {
        let [with, mut without] =
            [Prior::default(), Prior::default().without(part)].map(|own| cohort(&own));
        without.name = format!("without {part:?}").to_lowercase();
        findings.claims.extend((!setting.quick).then(|| claim(&with, &without)));
        let figure = Figure::new(&format!("parts-{part:?}").to_lowercase(), &with.name);
        let curves = [&with, &without].map(|own| own.curve(|s| s.covered));
        findings
            .figures
            .push(figure.axes("questions", "share with their favourite on the list").with(curves));
    };
    // On a short front a straight gain finds a tapering person's favourite as well.
    let diamonds = setting.catalogues.iter().find(|table| table.name == "diamonds");
    for (part, table, taste) in [
        (Part::Tapers, diamonds.unwrap_or(&cars), Taste::Tapering),
        (Part::Limits, &cars, Taste::Thresholds),
        (Part::Balance, &cars, Taste::WeakestLink),
    ] {
        compare(part, &|prior| {
            cohort_under(prior, people, setting, table, taste, (WRONG, QUESTIONS))
        });
    }
    for shop in setting.shops.iter().take(1) {
        for (part, habit) in [(Part::Ratios, Habit::Ratios), (Part::Ideals, Habit::Size)] {
            compare(part, &|prior| shoppers::cohort(prior, people, setting, shop, habit));
        }
    }
    if !setting.rated.is_empty() {
        compare(Part::Appeal, &|prior| {
            let studies: Vec<_> =
                setting.rated.iter().map(|own| replay::cohort(prior, setting, own)).collect();
            Cohort::pooled("real people's ratings", studies.iter())
        });
    }
    if setting.shops.is_empty() || setting.rated.is_empty() {
        findings.skipped.push("Three parts need --monitors FILE and --rated DIR.".into());
    }
    findings
}

/// The same people meet both priors, so their differences are paired.
fn claim(with: &Cohort, without: &Cohort) -> Claim {
    let measures: [fn(&Standing) -> f64; 3] =
        [|s| s.covered, |s| s.first_is_best, |s| s.stated_cover];
    let [listed, first, stated] =
        measures.map(|own| [with, without].map(|all| all.after(usize::MAX, own)));
    let last = |all: &Vec<Standing>| all.last().map_or(0.0, |own| own.covered);
    let gains = with.dialogues.iter().zip(&without.dialogues).map(|(a, b)| last(a) - last(b));
    let margin = Point::mean(0.0, gains).and_then(|gain| gain.margin).unwrap_or_default();
    Claim::new(
        format!("{}: fewer have their favourite listed {}", with.name, without.name),
        listed[0] > listed[1],
        format!(
            "listed {listed:.3?} (the gap ± {margin:.3}), first {first:.3?}, covers {stated:.3?}"
        ),
    )
}
