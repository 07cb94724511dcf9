//! Simulation-based calibration (Talts et al. 2018): for a person drawn from the prior, whose marks
//! are drawn from the likelihood, the truth's rank among the particles is uniform.

use pskyline_constraints::Budget;
use pskyline_elicit::{Answer, Mark, Question, Response};
use rand::prelude::*;
use rayon::prelude::*;

use super::{Described, ROWS, space};
use crate::kind::Stratum;
use crate::marks::{ANSWERS, Choice, Marks, NONE, TOSS_UP};
use crate::math::{LANES, Random, index_at, random_for};
use crate::prior::Prior;
use crate::ranker::Rankers;
use crate::sampler::Run;
use crate::space::Space;
use crate::weigher::Weighers;

const TRIALS: usize = 300;
const CHOICES: usize = 6;
const BINS: usize = 5;
/// χ² with four degrees of freedom passes this once in 10,000.
const MOST_CHI_SQUARED: f64 = 23.5;

/// Prepares a kind for ratings.
type Rating<'a, K> = &'a (dyn Fn(&Marks, &mut Random) -> K + Sync);

#[derive(Clone, Copy, PartialEq)]
enum Told {
    Choices,
    WithLikes,
    /// As with likes, but the learner hears of another row than was taken.
    Lies,
}

/// One like and one dislike, of rows picked evenly and kept by their likelihood. A person is kept
/// only with them, so that the two are drawn jointly.
fn rater<K: Described>(
    space: &Space,
    rating: Rating<'_, K>,
    random: &mut Random,
) -> (K::Person, Marks) {
    loop {
        let mut marks = Marks::default();
        marks.ratings.liked.extend(space.candidates.choose(random));
        marks.ratings.disliked.extend(space.candidates.choose(random));
        let kind = rating(&marks, random);
        let person = kind.draw(random);
        let chance: f32 = kind.chances(&person).iter().map(|each| each.total()).product();
        if marks.ratings.liked != marks.ratings.disliked && random.random::<f32>() < chance {
            return (person, marks);
        }
    }
}

/// Each statistic, with the share of the particles that are below the truth.
fn ranks<K: Described>(
    space: &Space,
    rating: Rating<'_, K>,
    told: Told,
    trial: usize,
) -> Vec<(String, f64)> {
    let random = &mut random_for(4, [trial]);
    let (truth, mut marks) = match told {
        Told::Choices => (rating(&Marks::default(), random).draw(random), Marks::default()),
        _ => rater(space, rating, random),
    };
    let run =
        Run { effort: &space.prior.effort, seed: random.random(), budget: &Budget::unlimited() };
    let mut posterior = Stratum::new(rating(&marks, random), run).unwrap();
    let mut truths = marks.clone();
    for asked in 0..CHOICES {
        let rows = Vec::from_iter((0..ROWS).sample(random, 2 + asked % 4));
        let (question, mut says) = (Question::among(&rows).unwrap(), [[[0.0; LANES]; ANSWERS]]);
        // The rows are marked, whatever the answer.
        truths.choices.extend(Choice::new(Mark::Reject(question)));
        posterior.kind.with(&truths).predict(&[&truth], &[space.side_by_side(question)])(
            0, &mut says,
        );
        let answer = match index_at(says[0].map(|lanes| lanes[0]), random.random()) {
            TOSS_UP => Answer::Neither,
            NONE => Answer::NoneOfThese,
            place => {
                Answer::taking((place + usize::from(told == Told::Lies)) % rows.len()).unwrap()
            }
        };
        marks.choices.extend(Response::new(question, answer).mark().and_then(Choice::new));
        posterior = posterior.after(&marks, 1.0, run).unwrap();
    }

    let Stratum { kind, particles } = &posterior;
    // The likelihood as a statistic shows a posterior that ignores the marks (Modrák et al. 2023).
    let statistics = |person: &K::Person| {
        let scratch = &mut K::Scratch::default();
        let fits = [
            kind.log_likelihood(person, 0, scratch),
            kind.log_likelihood_of_ratings(person, 1.0, scratch),
        ];
        let fits = ["choices' fit", "ratings' fit"].map(String::from).into_iter().zip(fits);
        kind.statistics(person).into_iter().chain(fits).collect::<Vec<_>>()
    };
    let particles: Vec<_> =
        particles.iter().map(|(person, share)| (statistics(person), share)).collect();
    let rank = |(at, (name, truth)): (usize, (String, f64))| {
        let share = |is_counted: fn(&f64, &f64) -> bool| {
            particles
                .iter()
                .filter(|(own, _)| is_counted(&own[at].1, &truth))
                .map(|each| each.1)
                .sum::<f64>()
        };
        (name, share(f64::lt) + random.random::<f64>() * share(f64::eq))
    };
    statistics(&truth).into_iter().enumerate().map(rank).collect()
}

/// The statistics whose ranks are not uniform.
fn uneven<K: Described>(
    space: &Space,
    rating: Rating<'_, K>,
    told: Told,
) -> Vec<(String, [usize; BINS])> {
    let all: Vec<_> =
        (0..TRIALS).into_par_iter().map(|trial| ranks(space, rating, told, trial)).collect();
    let histogram = |at: usize| {
        let mut bins = [0; BINS];
        all.iter().for_each(|own| bins[((own[at].1 * BINS as f64) as usize).min(BINS - 1)] += 1);
        (all[0][at].0.clone(), bins)
    };
    let expected = (TRIALS / BINS) as f64;
    let chi_squared = |bins: &[usize; BINS]| {
        bins.iter().map(|&own| (own as f64 - expected).powi(2) / expected).sum::<f64>()
    };
    (0..all[0].len())
        .map(histogram)
        .filter(|(_, bins)| chi_squared(bins) > MOST_CHI_SQUARED)
        .collect()
}

fn small_space() -> std::sync::Arc<Space> {
    let mut prior = Prior::default();
    // One answer about five rows can leave a hundredth of the weighers with nearly all the weight.
    // The open columns make them 512.
    (prior.effort.rankers, prior.effort.weighers, prior.effort.surplus_for_ratings) = (192, 256, 1);
    space(prior)
}

#[test]
fn rankers_are_calibrated() {
    let space = small_space();
    let kind = Rankers::new(&space);
    for told in [Told::Choices, Told::WithLikes] {
        let rating = |marks: &Marks, random: &mut Random| {
            kind.rating(marks, &[], random, &Budget::unlimited()).unwrap()
        };
        assert_eq!(uneven(&space, &rating, told), []);
    }
}

#[test]
fn weighers_are_calibrated_unless_they_are_lied_to() {
    let space = small_space();
    let kind = Weighers::new(&space);
    for told in [Told::Choices, Told::WithLikes, Told::Lies] {
        let uneven = uneven(&space, &|marks, random| kind.rating(marks, &[], random), told);
        assert_eq!(uneven.is_empty(), told != Told::Lies, "{uneven:?}");
    }
}
