//! Simulated people: a hidden relation, and marks and answers drawn from it.

use pskyline::algebra::{Attribute, AttributeSet, Expression, Operator};
use pskyline::elicit::{Answer, Learned, Method, Options, Question, Response, learn};
use pskyline::graph::{minimal_extensions, sample_relation};
use pskyline::winnow::{Dataset, FixedBitSet, winnow};
use pskyline::{Budget, Mark};
use rand::prelude::*;
use sha2::{Digest, Sha256};

/// A generator whose stream is the same on every platform.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// The generator of one task. Tasks do not share one, so the number of threads changes nothing.
pub fn random_for(seed: u64, task: &str) -> Random {
    Random::from_seed(Sha256::digest(format!("{seed}/{task}")).into())
}

/// A way to draw hidden relations. The paper does not say which it used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Shuffle the attributes, split at a uniform position, recurse, and join with `&` one time
    /// in four. Of the three, this comes nearest to the paper's curves.
    Split,
    /// From the skyline, take between 1 and one for each attribute of random minimal extensions.
    Walk,
    /// All relations are equally likely.
    Uniform,
}

impl Family {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Split, Self::Walk, Self::Uniform];

    /// How the figures call it.
    pub fn name(self) -> &'static str {
        ["split", "walk", "uniform"][self as usize]
    }

    /// One relation on `attributes`, of which there must be some.
    pub fn draw(self, attributes: AttributeSet, random: &mut Random) -> Expression {
        match self {
            Self::Uniform => {
                sample_relation(attributes, random.random()).expect("there is an attribute")
            }
            Self::Split => {
                let mut attributes: Vec<_> = attributes.iter().collect();
                attributes.shuffle(random);
                split(&attributes, random)
            }
            Self::Walk => {
                let skyline = Expression::skyline(attributes).expect("there is an attribute");
                (0..random.random_range(1..=attributes.len())).fold(skyline, |relation, _| {
                    let extended =
                        minimal_extensions(&relation).choose(random).map(|step| step.apply());
                    extended.unwrap_or(relation)
                })
            }
        }
    }
}

fn split(attributes: &[Attribute], random: &mut Random) -> Expression {
    if let [only] = attributes {
        return (*only).into();
    }
    let (first, second) = attributes.split_at(random.random_range(1..attributes.len()));
    let operator = if random.random_bool(0.25) { Operator::Prioritized } else { Operator::Pareto };
    Expression::join(operator, [split(first, random), split(second, random)])
        .expect("the halves are disjoint")
}

pub(crate) struct Person {
    relation: Expression,
    pub(crate) best: FixedBitSet,
    /// The best rows, in the order in which the person would like them.
    pub(crate) favourites: Vec<usize>,
}

/// How a learned list compares with a person's own.
#[derive(Clone, Copy)]
pub(crate) struct Score {
    pub(crate) precision: f64,
    pub(crate) recall: f64,
    pub(crate) f: f64,
}

impl Person {
    pub(crate) fn new(table: &Dataset<'_>, family: Family, random: &mut Random) -> Self {
        let relation = family.draw(table.attributes(), random);
        let best = winnow(table, &relation).expect("these are the table's attributes");
        let mut favourites: Vec<_> = best.ones().collect();
        favourites.shuffle(random);
        Self { relation, best, favourites }
    }

    pub(crate) fn score(&self, learned: &FixedBitSet) -> Score {
        let common = self.best.intersection_count(learned) as f64;
        let (listed, wanted) = (learned.count_ones(..) as f64, self.favourites.len() as f64);
        Score {
            precision: common / listed,
            recall: common / wanted,
            f: 2.0 * common / (listed + wanted),
        }
    }

    pub(crate) fn prefers(&self, table: &Dataset<'_>, first: usize, second: usize) -> bool {
        self.relation.dominates(table.compare(first, second).expect("the rows exist"))
    }

    /// With probability `error_rate`, one of the two wrong answers.
    pub(crate) fn respond(
        &self,
        table: &Dataset<'_>,
        question: Question,
        error_rate: f64,
        random: &mut Random,
    ) -> Response {
        let (first, second) = question.rows();
        let wins = [self.prefers(table, first, second), self.prefers(table, second, first)];
        let truth = wins.iter().position(|&wins| wins).unwrap_or(2);
        let slip = if random.random_bool(error_rate) { random.random_range(1..3) } else { 0 };
        Response::new(
            question,
            [Answer::First, Answer::Second, Answer::Neither][(truth + slip) % 3],
        )
    }
}

/// Learns from likes of skyline rows, with three tries.
pub(crate) fn learn_from(
    table: &Dataset<'_>,
    liked: &[usize],
    method: Method,
    random: &mut Random,
) -> Learned {
    let marks: Vec<_> = liked.iter().map(|&row| Mark::Like(row)).collect();
    let options = Options::new().method(method).seed(random.random()).budget(Budget::unlimited());
    learn(table, &marks, &options)
        .ok()
        .and_then(|outcome| outcome.found())
        .expect("skyline rows can be liked")
}

/// A draw from the standard normal distribution.
pub(crate) fn normal(random: &mut Random) -> f64 {
    let radius = (-2.0 * libm::log(1.0 - random.random::<f64>())).sqrt();
    radius * libm::cos(std::f64::consts::TAU * random.random::<f64>())
}
