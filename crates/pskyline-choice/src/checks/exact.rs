//! The evidence and the prior from other people, on cases small enough to be summed another way.

use std::sync::Arc;

use pskyline_constraints::Budget;
use pskyline_elicit::{Mark, Question};
use rayon::prelude::*;

use crate::feature::Feature;
use crate::kind::{Kind, Stratum};
use crate::marks::Marks;
use crate::math::random_for;
use crate::prior::Prior;
use crate::ranker::Rankers;
use crate::sampler::Run;
use crate::space::Space;
use crate::weigher::Weighers;

/// Of the mean over some seeds, since it is the evidence that is unbiased and not its logarithm.
fn log_evidence<K: Kind>(space: &Space, kind: impl Fn() -> K, marks: &Marks) -> f64 {
    const SEEDS: u64 = 12;
    let of_seed = |seed| {
        let run = Run { effort: &space.prior.effort, seed, budget: &Budget::unlimited() };
        let after = |last: Stratum<K>, count| last.after(&marks.up_to(count), 1.0, run).unwrap();
        let last = (1..=marks.choices.len()).fold(Stratum::new(kind(), run).unwrap(), after);
        last.particles.log_evidence.exp()
    };
    ((0..SEEDS).map(of_seed).sum::<f64>() / SEEDS as f64).ln()
}

/// On two attributes there are three rankers, with chances 1/4, 1/4 and 1/2.
#[test]
fn the_evidence_of_rankers_is_the_sum_over_all_of_them() {
    let features = [[2, 1, 0], [0, 1, 2]].map(|own| Feature::high(own.to_vec()).within(None));
    let space = Arc::new(Space::new(&features, &[], Prior::default()).unwrap());
    let all_three = Question::among(&[0, 1, 2]).unwrap();
    let said =
        [Mark::Choose(all_three), Mark::Prefer(1, 2), Mark::TossUp(all_three), Mark::Prefer(0, 2)];
    let (anyone, mut exact) = (&space.prior.anyone, 0.0);
    for (habit, habit_chance) in space.prior.ranker.habits {
        let odds = anyone.toss_up_by_lapse[usize::from(habit > 0.0)];
        let guess = |own: f32, rows: f32| own / (rows + odds + anyone.none_by_lapse[0]);
        let at_random = [guess(1.0, 3.0), guess(1.0, 2.0), guess(odds, 3.0), guess(1.0, 2.0)];
        let first_attribute_first = [1.0, 1.0, 0.0, 1.0];
        let equals = [(1.0 - habit) / 3.0, (1.0 - habit) / 2.0, habit, (1.0 - habit) / 2.0];
        for (meant, chance) in [(first_attribute_first, 0.25), ([0.0; 4], 0.25), (equals, 0.5)] {
            for (rate, rate_chance) in anyone.lapses {
                let each = meant
                    .iter()
                    .zip(at_random)
                    .map(|(own, guess)| (1.0 - rate) * own + rate * guess);
                exact += f64::from(habit_chance * chance * rate_chance * each.product::<f32>());
            }
        }
    }
    let sampled = log_evidence(&space, || Rankers::new(&space), &Marks::new(&said, 3).unwrap());
    assert!((sampled - exact.ln()).abs() < 0.08, "{sampled} {}", exact.ln());
}

/// Weighers are a continuum, so the sum is a plain mean over draws from the prior.
#[test]
fn the_evidence_of_weighers_is_their_mean_likelihood() {
    const DRAWS: usize = 400_000;
    let mut prior = Prior::default();
    prior.effort.weighers /= 2;
    let space = super::space(prior);
    let [three, four] = [&[1, 5, 9][..], &[2, 6, 7, 11]].map(|rows| Question::among(rows).unwrap());
    let said = [Mark::Like(4), Mark::Choose(three), Mark::Reject(four), Mark::Prefer(4, 3)];
    let marks = Marks::new(&said, super::ROWS).unwrap();
    let rated = Weighers::new(&space).rating(&marks.up_to(0), &[], &mut random_for(0, []));
    let whole = rated.with(&marks);
    let likelihood = |draw| {
        let person = crate::sampler::Model::draw(&whole, &mut random_for(9, [draw]));
        whole.chances(&person).iter().map(|own| f64::from(own.total())).product::<f64>()
    };
    let mean = (0..DRAWS).into_par_iter().map(likelihood).sum::<f64>() / DRAWS as f64;
    let sampled = log_evidence(&space, || rated.with(&marks.up_to(0)), &marks);
    assert!((sampled - mean.ln()).abs() < 0.15, "{sampled} {}", mean.ln());
}
