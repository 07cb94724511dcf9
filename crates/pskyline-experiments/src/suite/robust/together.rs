//! Simulated couples and groups who choose one monitor.

use pskyline::Budget;
use pskyline::choice::{Compromise, Direction, Estimate, Learner, Role};
use pskyline::elicit::Response;
use rand::prelude::*;

use super::WRONG;
use super::dialogue::forced;
use super::shopper::{Habit, Shopper};
use crate::data::Shop;
use crate::report::{Point, Series};
use crate::{Claim, Figure, Findings, Setting};

const QUESTIONS: usize = 12;
const LISTS: [&str; 3] = ["joint list", "union of their own lists", "their weights averaged"];

pub(crate) fn run(setting: &Setting) -> Findings {
    let Some(shop) = setting.shops.iter().find(|shop| shop.name == "monitors") else {
        let skipped = vec!["Name the table with --monitors.".into()];
        return Findings { skipped, ..Findings::default() };
    };
    let (features, rows) = (shop.features(), Vec::from_iter(0..shop.size.len()));
    let people = setting.each("together: answers", setting.pick(5, 160), |at, random| {
        let shopper = Shopper::draw(shop, Habit::USUAL[at % Habit::USUAL.len()], random);
        let mut learner = Learner::new(&features, random.random()).expect("it has rows");
        let mut learn = |marks: &[_]| {
            learner.estimate(marks, &[], &Budget::unlimited()).expect("nobody is refused")
        };
        let mut marks = Vec::new();
        for _ in 0..setting.pick(4, QUESTIONS) {
            marks.extend(learn(&marks).question().and_then(|asked| {
                let answer = forced(shopper.lead(asked.rows().0, asked.rows().1), WRONG, random);
                Response::new(asked, answer).mark()
            }));
        }
        (learn(&marks), places(&shopper.utilities()))
    });

    let (mut findings, mut points) = (Findings::default(), [const { Vec::new() }; 3]);
    for size in [2, 5] {
        let trials = setting.trials(&format!("together: {size}"), setting.pick(2, 120), |random| {
            let group: Vec<_> = people.sample(random, size).collect();
            let estimates: Vec<&Estimate> = group.iter().map(|own| &own.0).collect();
            let worst = |row: usize| group.iter().map(|own| own.1[row]).max().unwrap_or(0);
            let good = rows.iter().map(|&row| worst(row)).min().unwrap_or(0) + rows.len() / 100;
            let joint = Compromise::new(&estimates, &rows, None).expect("they are its rows");
            let mut union: Vec<usize> = estimates.iter().flat_map(|own| own.rows()).collect();
            union.sort_unstable();
            union.dedup();
            [joint.rows().to_vec(), union, by_average(shop, &estimates)].map(|list| {
                [f64::from(u8::from(list.iter().any(|&row| worst(row) <= good))), list.len() as f64]
            })
        });
        let mean = |list: usize, part: usize| {
            Point::mean(size as f64, trials.iter().map(|own| own[list][part]))
        };
        points.iter_mut().enumerate().for_each(|(list, own)| own.extend(mean(list, 0)));
        let [shares, lengths] =
            [0, 1].map(|part| [0, 1, 2].map(|list| mean(list, part).map_or(0.0, |own| own.mean)));
        findings.claims.push(Claim::new(
            format!("Groups of {size}: for 85% the joint list holds a row within a hundredth of the table of the best compromise"),
            shares[0] >= 0.85,
            format!("{}: {shares:.2?} on {lengths:.1?} rows", LISTS.join(", ")),
        ));
    }
    let series =
        LISTS.into_iter().zip(points).map(|(name, points)| Series::new(name, points.into_iter()));
    let figure = Figure::new("together", "Lists that hold a good compromise");
    findings.figures.push(figure.axes("people", "share of the groups").with(series));
    findings.claims.retain(|_| !setting.quick);
    findings
}

/// Every row with a utility beats one without.
fn places(utilities: &[f64]) -> Vec<usize> {
    let mut sorted: Vec<f64> = utilities.iter().copied().filter(|own| !own.is_nan()).collect();
    sorted.sort_by(|a, b| b.total_cmp(a));
    utilities
        .iter()
        .map(|&own| 1 + sorted.partition_point(|&other| other > own || own.is_nan()))
        .collect()
}

/// The seven best rows under the mean of their weighted sums. A ranker weighs alike what matters to them.
fn by_average(shop: &Shop, people: &[&Estimate]) -> Vec<usize> {
    let numbers: Vec<_> = shop.lows.iter().chain(&shop.highs).chain([&shop.size]).collect();
    let utility = |row: usize, estimate: &Estimate| {
        let gain = |(at, role): (usize, &Role)| match numbers.get(at) {
            Some(values) => gain(role, values[row]),
            None => {
                let word =
                    role.words().iter().find(|own| own.text == shop.words[at - numbers.len()][row]);
                word.map_or(0.0, |own| own.gain)
            }
        };
        let weight = |role: &Role| {
            estimate.priorities().map_or(role.weight(), |all| 1.0 / all.attributes().len() as f64)
        };
        estimate.roles().iter().enumerate().map(|own| weight(own.1) * gain(own)).sum::<f64>()
    };
    let sums = Vec::from_iter(
        (0..shop.size.len()).map(|row| people.iter().map(|own| utility(row, own)).sum::<f64>()),
    );
    let mut rows: Vec<usize> = (0..sums.len()).collect();
    rows.sort_by(|&a, &b| sums[b].total_cmp(&sums[a]));
    rows.truncate(7);
    rows
}

fn gain(role: &Role, value: f64) -> f64 {
    let felt = |value: f64| {
        role.ratios_from().map_or(value, |origin| libm::log(value.max(role.ends()[0]) - origin))
    };
    let [low, high] = role.ends().map(felt);
    let place = |value: f64| (felt(value) - low) / (high - low);
    match (role.ideal(), role.direction()) {
        _ if value.is_nan() => role.blank(),
        (Some(ideal), _) => 1.0 - (place(value) - place(ideal)).abs(),
        (_, Some(Direction::Low)) => 1.0 - place(value),
        (_, Some(Direction::High)) => place(value),
        _ => 0.0,
    }
}
