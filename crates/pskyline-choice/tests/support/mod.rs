use pskyline_choice::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

pub(crate) fn table(seed: u64, rows: usize, width: usize, values: u32) -> Vec<Vec<f64>> {
    let random = &mut Random::seed_from_u64(seed);
    (0..width).map(|_| (0..rows).map(|_| random.random_range(0..values).into()).collect()).collect()
}

pub(crate) fn highs(columns: &[Vec<f64>]) -> Vec<Feature<'_>> {
    columns.iter().map(Feature::high).collect()
}

pub(crate) fn learn(features: &[Feature<'_>], marks: &[Mark]) -> Estimate {
    Learner::new(features, 0).unwrap().estimate(marks, &[], &Budget::unlimited()).unwrap()
}

/// Asks until the learner is settled.
pub(crate) fn converse(
    features: &[Feature<'_>],
    mut say: impl FnMut(usize, usize) -> Mark,
) -> (Estimate, Vec<Mark>) {
    let (mut learner, mut marks) = (Learner::new(features, 0).unwrap(), Vec::new());
    loop {
        let estimate = learner.estimate(&marks, &[], &Budget::unlimited()).unwrap();
        let Some(question) = estimate.question().filter(|_| !estimate.is_settled()) else {
            return (estimate, marks);
        };
        marks.push(say(question.rows().0, question.rows().1));
    }
}

pub(crate) fn by_utility(utility: impl Fn(usize) -> f64) -> impl Fn(usize, usize) -> Mark {
    move |a, b| if utility(a) > utility(b) { Mark::Prefer(a, b) } else { Mark::Prefer(b, a) }
}

pub(crate) fn attribute(index: usize) -> Attribute {
    Attribute::new(index).unwrap()
}
