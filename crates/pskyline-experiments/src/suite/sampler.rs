//! The sampler against the posterior that it is meant to draw from, worked out in full.

use std::collections::BTreeMap;

use pskyline::algebra::{AttributeSet, Expression, Operator};
use pskyline::elicit::{Method, Options, learn};
use pskyline::winnow::{Dataset, winnow};
use pskyline::{Budget, Mark};
use rand::prelude::*;

use crate::report::{Point, Series};
use crate::simulate::Person;
use crate::{
    Claim, Distribution, Family, Figure, Findings, Random, Setting, Synthetic, as_dataset,
    random_for,
};

/// Marks that leave fewer relations than this would hardly test the sampler.
const FEWEST_RELATIONS: usize = 10;

/// Probabilities by the text of each relation.
type Shares = BTreeMap<String, f64>;

pub(super) fn run(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    for width in [4, 5] {
        let random = &mut random_for(setting.seed, &format!("sampler/{width}"));
        let table = Synthetic::new(Distribution::Correlated, 400, width, random);
        let table = as_dataset(&table.columns);
        let figure = Figure::new(
            &format!("sampler-{width}"),
            &format!("Each relation on {width} attributes"),
        );
        let mut figure = figure.axes("exact probability", "share of the samples").with_diagonal();
        for (name, marks) in cases(&table, random) {
            let exact = posterior(&table, &marks);
            let samples = setting.trials(
                &format!("sampler: {width}, {name}"),
                setting.pick(12, 100),
                |random| {
                    let options = Options::new()
                        .method(Method::Likely)
                        .seed(random.random())
                        .budget(Budget::unlimited());
                    let learned =
                        learn(&table, &marks, &options).ok().and_then(|outcome| outcome.found());
                    let learned = learned.expect("the marks come from one relation");
                    let samples = learned.confidence().expect("this method samples").samples();
                    samples
                        .iter()
                        .map(|graph| graph.to_expression().to_string())
                        .collect::<Vec<_>>()
                },
            );
            let samples = samples.concat();
            let sampled = shares(samples.iter().map(|relation| (relation.clone(), 1.0)));

            let independent = independent_draws(&exact, samples.len(), random);
            let (found, floor) = (distance(&exact, &sampled), distance(&exact, &independent));
            findings.claims.push(Claim::new(
                format!("{width} attributes, {name}: the samples are within twice the distance of independent draws"),
                found < 2.0 * floor,
                format!("total variation {found:.3} against {floor:.3}, {} relations, {} samples", exact.len(), samples.len()),
            ));
            let point = |(relation, &exact)| {
                Point::exact(exact, sampled.get(relation).copied().unwrap_or(0.0))
            };
            figure.add(Series::new(name, exact.iter().map(point)).scattered());
        }
        findings.figures.push(figure);
    }
    findings
}

/// Marks of each kind, from a person who leaves some of the skyline out.
fn cases(table: &Dataset<'_>, random: &mut Random) -> [(&'static str, Vec<Mark>); 3] {
    let skyline = table.skyline();
    loop {
        let person = Person::new(table, Family::Split, random);
        let Some(&[a, b, c]) = person.favourites.get(..3) else { continue };
        let Some(loser) =
            skyline.difference(&person.best).find(|&row| person.prefers(table, a, row))
        else {
            continue;
        };
        let cases = [
            ("three likes", [a, b, c].map(Mark::Like).into()),
            ("two likes and a dislike", vec![Mark::Like(a), Mark::Like(b), Mark::Dislike(loser)]),
            ("two comparisons", vec![Mark::Prefer(a, loser), Mark::TradeOff(b, c)]),
        ];
        if cases.iter().all(|(_, marks)| posterior(table, marks).len() >= FEWEST_RELATIONS) {
            return cases;
        }
    }
}

/// Prior times likelihood, from the model's description and with none of the sampler's code.
fn posterior(table: &Dataset<'_>, marks: &[Mark]) -> Shares {
    let liked: Vec<usize> = marks.iter().filter_map(|mark| mark.liked()).collect();
    let joins = table.attributes().len() - 1;
    shares(splits(table.attributes()).into_iter().filter_map(|(relation, chance, priorities)| {
        let best = winnow(table, &relation).ok()?;
        let beats =
            |a, b| table.compare(a, b).is_ok_and(|comparison| relation.dominates(comparison));
        let fits = marks.iter().all(|&mark| match mark {
            Mark::Like(row) => best[row],
            Mark::Dislike(row) => liked.iter().any(|&winner| beats(winner, row)),
            Mark::Prefer(a, b) => beats(a, b),
            Mark::TradeOff(a, b) => !beats(a, b) && !beats(b, a),
            _ => false,
        });
        // The integral of p^a (1 - p)^(j - a) is 1 / ((j + 1) C(j, a)).
        let weight =
            || chance / binomial(joins, priorities) / binomial(best.count_ones(..), liked.len());
        fits.then(|| (relation.to_string(), weight()))
    }))
}

/// Every run of the random-split generator: its result, the chance of its splits, and its `&`s.
fn splits(attributes: AttributeSet) -> Vec<(Expression, f64, usize)> {
    if attributes.len() == 1 {
        return attributes.iter().map(|only| (only.into(), 1.0, 0)).collect();
    }
    let mut runs = Vec::new();
    let halves = (1..attributes.to_bits())
        .map(AttributeSet::from_bits)
        .filter(|half| half.is_subset(attributes));
    for half in halves {
        let chance = 1.0 / ((attributes.len() - 1) as f64 * binomial(attributes.len(), half.len()));
        let seconds = splits(attributes - half);
        for (first, p, a) in splits(half) {
            for (second, q, b) in &seconds {
                for (operator, count) in [(Operator::Pareto, 0), (Operator::Prioritized, 1)] {
                    let joined = Expression::join(operator, [&first, second])
                        .expect("the halves are disjoint");
                    runs.push((joined, chance * p * q, a + b + count));
                }
            }
        }
    }
    runs
}

fn binomial(n: usize, k: usize) -> f64 {
    (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product()
}

fn shares(weights: impl Iterator<Item = (String, f64)>) -> Shares {
    let mut shares = Shares::new();
    weights.for_each(|(relation, weight)| *shares.entry(relation).or_default() += weight);
    let total: f64 = shares.values().sum();
    shares.values_mut().for_each(|share| *share /= total);
    shares
}

fn independent_draws(exact: &Shares, count: usize, random: &mut Random) -> Shares {
    let relations: Vec<_> = exact.keys().collect();
    let index =
        rand::distr::weighted::WeightedIndex::new(exact.values()).expect("some relation fits");
    shares((0..count).map(|_| (relations[random.sample(&index)].clone(), 1.0)))
}

/// Total variation.
fn distance(first: &Shares, second: &Shares) -> f64 {
    1.0 - first
        .iter()
        .map(|(relation, share)| share.min(second.get(relation).copied().unwrap_or(0.0)))
        .sum::<f64>()
}
