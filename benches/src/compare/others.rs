//! What other people's answers cost: once, and at each question.

use anyhow::Result;
use pskyline::choice::{Feature, Learner};
use pskyline::{Budget, Mark};
use pskyline_benches::Shape;
use pskyline_experiments::{Random, Workload, random_for};
use rand::prelude::*;

use crate::measure::{heading, once, time, verdict};

const OTHERS: usize = 100;
const QUESTIONS: usize = 15;
const NEW_PEOPLE: usize = 12;

pub(crate) fn run() -> Result<()> {
    heading(
        "Starting from 100 others",
        &["table", "once", "target", "a question alone", "with the others"],
    );
    let shape = Shape(Workload::AntiCorrelated, 5000, 6);
    let (columns, random) = (shape.columns(), &mut random_for(0, "others"));
    let alone = Learner::new(&columns.iter().map(Feature::high).collect::<Vec<_>>(), 0)?;
    let others = (0..OTHERS).map(|_| Ok(dialogue(alone.clone(), &columns, random)?.0));
    let others: Vec<_> = others.collect::<Result<_>>()?;
    let (start, helped) = once(|| alone.with_others(&others, &Budget::unlimited()));

    let (learners, mut totals) = ([alone, helped?], [0.0; 2]);
    for person in 0..NEW_PEOPLE {
        for (learner, total) in learners.iter().zip(&mut totals) {
            *total += dialogue(learner.clone(), &columns, &mut random_for(person as u64, "new"))?.1;
        }
    }
    let [alone, helped] = totals.map(|total| time(total / (NEW_PEOPLE * QUESTIONS) as f64));
    println!("| {shape} | {} | {} | {alone} | {helped} |", time(start), verdict(start <= 3.0));
    Ok(())
}

/// The marks of a simulated weigher who minds the earlier columns more, and their seconds of waiting.
fn dialogue(
    mut learner: Learner,
    columns: &[Vec<f64>],
    random: &mut Random,
) -> Result<(Vec<Mark>, f64)> {
    let weights: Vec<f64> =
        (1..=columns.len()).map(|at| random.random::<f64>() / at as f64).collect();
    let utility =
        |row: usize| weights.iter().zip(columns).map(|(w, all)| w * all[row]).sum::<f64>();
    let (mut marks, mut waited) = (Vec::new(), 0.0);
    for _ in 0..QUESTIONS {
        let (wait, estimate) = once(|| learner.estimate(&marks, &[], &Budget::unlimited()));
        waited += wait;
        marks.extend(estimate?.question().map(|asked| match asked.rows() {
            (a, b) if utility(a) > utility(b) => Mark::Prefer(a, b),
            (a, b) => Mark::Prefer(b, a),
        }));
    }
    Ok((marks, waited))
}
