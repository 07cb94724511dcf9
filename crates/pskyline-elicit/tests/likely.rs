//! The sampler's bookkeeping, and the interview.

mod support;

use pskyline_algebra::Expression;
use pskyline_elicit::*;
use pskyline_graph::sample_relation;
use pskyline_winnow::{Dataset, winnow};
use rand::prelude::*;
use support::*;

fn truthful(dataset: &Dataset<'_>, hidden: &Expression, question: Question) -> Response {
    let (first, second) = question.rows();
    let comparison = dataset.compare(first, second).unwrap();
    let answer = match (hidden.dominates(comparison), hidden.dominates(comparison.reversed())) {
        (true, _) => Answer::First,
        (_, true) => Answer::Second,
        _ => Answer::Neither,
    };
    Response::new(question, answer)
}

#[test]
fn row_chances_are_shares_of_the_samples_on_any_number_of_threads() {
    let dataset = random_table(&mut Random::seed_from_u64(1), 1500, 8, 6);
    let marks: Vec<_> = dataset.skyline().ones().take(3).map(Mark::Like).collect();
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| learn(&dataset, &marks, &Options::new().method(Method::Likely)))
    };
    assert_eq!(run(1), run(3));
    let learned = run(2).unwrap().found().unwrap();
    let confidence = learned.confidence().unwrap();
    let lists: Vec<_> = confidence
        .samples()
        .iter()
        .map(|each| winnow(&dataset, &each.to_expression()).unwrap())
        .collect();
    for row in 0..dataset.row_count() {
        let share = lists.iter().filter(|list| list[row]).count() as f64 / lists.len() as f64;
        assert_eq!(confidence.of_row(row), share);
    }
    let chances = (0..dataset.row_count()).map(|row| (row, confidence.of_row(row)));
    assert!(confidence.rows().eq(chances.filter(|each| each.1 > 0.0)));
}

/// The share of the samples with no priority, once the first row is liked.
fn share_of_skylines(columns: &[&[u8]]) -> f64 {
    let dataset = Dataset::new(columns.iter().copied().map(Column::low).collect()).unwrap();
    let outcome = learn(&dataset, &[Mark::Like(0)], &Options::new().method(Method::Likely));
    let learned = outcome.unwrap().found().unwrap();
    let samples = learned.confidence().unwrap().samples();
    samples.iter().filter(|graph| graph.edges().count() == 0).count() as f64 / samples.len() as f64
}

#[test]
fn samples_follow_the_prior_and_the_likelihood() {
    // A like that every relation explains leaves the prior: the integral of (1 - p)⁴.
    let share = share_of_skylines(&[&[0_u8, 1][..]; 5]);
    assert!((share - 1.0 / 5.0).abs() < 0.06, "{share}");
    // The skyline has 1/2 · 1/4, and `A1 & A2` has 1/4 · 1.
    let share = share_of_skylines(&[&[0, 1, 2, 3], &[3, 2, 1, 0]]);
    assert!((share - 1.0 / 3.0).abs() < 0.06, "{share}");
}

#[test]
fn asking_until_no_question_is_left_finds_the_hidden_list() {
    for seed in 0..8 {
        let dataset = random_table(&mut Random::seed_from_u64(seed), 60, 4, 50);
        let hidden = sample_relation(dataset.attributes(), seed).unwrap();
        let mut interview = Interview::new(&dataset, &[], &[], seed).unwrap().found().unwrap();
        while let Some(question) = interview.question() {
            interview.respond(truthful(&dataset, &hidden, question)).unwrap().found().unwrap();
        }
        assert!(interview.is_settled());
        assert_eq!(*interview.estimate().best(), winnow(&dataset, &hidden).unwrap());
    }
}

#[test]
fn skipping_undoing_resuming_and_contradicting() {
    let dataset = random_table(&mut Random::seed_from_u64(1), 200, 6, 50);
    let start = |responses: &[Response]| {
        Interview::new(&dataset, &[], responses, 7).unwrap().found().unwrap()
    };
    let mut interview = start(&[]);
    let opening = interview.question().unwrap();

    interview.respond(Response::new(opening, Answer::Skip)).unwrap().found().unwrap();
    assert_ne!(interview.question(), Some(opening));
    interview.revise(Vec::new()).unwrap().found().unwrap();
    assert_eq!(interview.question(), Some(opening));

    let [said, denied] =
        [Answer::Neither, Answer::First].map(|answer| Response::new(opening, answer));
    interview.respond(said).unwrap().found().unwrap();
    let Outcome::Impossible(conflict) = interview.respond(denied).unwrap() else { panic!() };
    assert_eq!(conflict.marks(), [said, denied].map(|response| response.mark().unwrap()));
    assert_eq!(interview.responses(), [said]);

    let resumed = start(&[said]);
    assert_eq!(
        (resumed.question(), resumed.estimate()),
        (interview.question(), interview.estimate())
    );
}

#[test]
fn tables_with_nothing_to_ask_are_settled_at_once() {
    for (rows, width) in [(0, 2), (1, 3), (20, 1)] {
        let dataset = random_table(&mut Random::seed_from_u64(1), rows, width, 5);
        assert!(Interview::new(&dataset, &[], &[], 0).unwrap().found().unwrap().is_settled());
    }
}

#[test]
fn an_answer_can_contradict_a_like() {
    let dataset = random_table(&mut Random::seed_from_u64(1), 200, 6, 50);
    let [liked, other] = [0, 1].map(|nth| dataset.skyline().ones().nth(nth).unwrap());
    let mut interview =
        Interview::new(&dataset, &[Mark::Like(liked)], &[], 0).unwrap().found().unwrap();
    let response = Response::new(Question::new(liked, other), Answer::Second);
    let Outcome::Impossible(conflict) = interview.respond(response).unwrap() else { panic!() };
    assert_eq!(conflict.marks(), [Mark::Like(liked), Mark::Prefer(other, liked)]);
}

#[test]
fn another_seed_gives_other_samples() {
    let dataset = random_table(&mut Random::seed_from_u64(1), 60, 5, 50);
    let like = [Mark::Like(dataset.skyline().ones().next().unwrap())];
    let [first, second] = [0, 1]
        .map(|seed| learn(&dataset, &like, &Options::new().method(Method::Likely).seed(seed)));
    assert_ne!(first, second);
}
