//! Simulated buyers with limits, in each format of conversation.

use super::purchase::{Format, Purchase};
use crate::data::Shop;
use crate::report::{Point, Series};
use crate::{Claim, Figure, Findings, Setting};

const EFFORT: f64 = 15.0;

pub(crate) fn run(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    if setting.shops.is_empty() {
        findings.skipped.push("Name the tables with --monitors, --diamonds and --laptops.".into());
        return findings;
    }
    let (people, effort) = setting.pick((1, 5.0), (100, EFFORT));
    let mut figure = Figure::new("buyers", "Buyers with limits, 10% wrong answers")
        .axes("limits", "share with their favourite in five rows");
    let mut remarks = Vec::new();
    for format in Format::ALL {
        // The same buyers meet each format.
        let in_shop = |shop: &Shop| {
            let task = format!("buyers: {}", shop.name);
            setting.trials(&task, people, |random| Purchase::make(shop, format, effort, random))
        };
        let by_shop: Vec<Vec<Purchase>> = setting.shops.iter().map(in_shop).collect();
        for (shop, own) in setting.shops.iter().zip(&by_shop) {
            remarks.push(format!("{}, {}: {}.", shop.name, format.name(), outcome(own)));
        }
        let all = by_shop.concat();
        let point = |limits: usize| {
            let own = all.iter().filter(|own| own.limits == limits);
            Point::mean(limits as f64, own.map(|own| own.is_listed.into()))
        };
        figure.add(Series::new(format.name(), (0..=4).filter_map(point)));
        findings.claims.extend((!setting.quick).then(|| claim(format, &all)));
    }
    findings.figures.push(figure.remarking(remarks.join(" ")));
    findings
}

fn claim(format: Format, all: &[Purchase]) -> Claim {
    let least = match format {
        Format::ForcedPairs | Format::Pairs => 0.8,
        Format::Fours => 0.88,
        Format::Statements => 0.9,
    };
    let (listed, covers) = (mean(all, |own| own.is_listed.into()), mean(all, |own| own.covers));
    let text = format!(
        "{}: {:.0}% have their favourite in five rows, and covers is within 0.1 of the truth",
        format.name(),
        100.0 * least
    );
    Claim::new(text, listed >= least && (covers - listed).abs() <= 0.1, outcome(all))
}

fn outcome(all: &[Purchase]) -> String {
    let total = |count: fn(&Purchase) -> usize| all.iter().map(count).sum::<usize>();
    format!(
        "{:.3} in five rows and {:.3} in three, on a list of {:.1} after an effort of {:.1}; covers {:.3}; \
         {:.0}% of the listed rows are unacceptable, and all rows in {:.0}% of the questions; {} of {} \
         hints are right, and {} of {} answers called slips were meant",
        mean(all, |own| own.is_listed.into()),
        mean(all, |own| own.is_in_three.into()),
        mean(all, |own| own.length as f64),
        mean(all, |own| own.effort),
        mean(all, |own| own.covers),
        100.0 * mean(all, |own| own.unwanted_rows),
        100.0 * mean(all, |own| own.wasted_questions),
        total(|own| own.right_hints),
        total(|own| own.hints),
        total(|own| own.wrong_doubts),
        total(|own| own.doubts),
    )
}

fn mean(all: &[Purchase], measure: fn(&Purchase) -> f64) -> f64 {
    all.iter().map(measure).sum::<f64>() / all.len() as f64
}
