//! Constraints, elicitation, dislikes and sampling.

use std::time::Instant;

use criterion::{BatchSize, Criterion};
use pskyline::constraints::NegativeSystem;
use pskyline::elicit::{Elicit, Interview, Method, Options, Outcome, learn};
use pskyline::winnow::Dataset;
use pskyline_benches::{five_values, marks, nhl};
use pskyline_experiments::{as_dataset, random_for};

/// Sets of marks in each benchmark with dislikes.
const CASES: usize = 41;

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let (synthetic, liked) = five_values(50_000);
    let table = as_dataset(&synthetic.columns);
    for likes in [50, 150] {
        likes_alone(&mut criterion, &table, &liked[..likes]);
    }
    dislikes(&mut criterion, "50k by 20", &table, 50);
    if let Some(nhl) = nhl() {
        dislikes(&mut criterion, "NHL", &nhl, 10);
        let likes = &marks(&nhl, 10, true, &mut random_for(0, "likely"))[..10];
        let likely = Options::new().method(Method::Likely);
        criterion.bench_function("likely/NHL", |bench| bench.iter(|| learn(&nhl, likes, &likely)));
        criterion.bench_function("first question/NHL", |bench| {
            bench.iter(|| Interview::new(&nhl, &[], &[], 0))
        });
    }
    criterion.final_summary();
}

fn likes_alone(criterion: &mut Criterion, table: &Dataset<'_>, liked: &[usize]) {
    let all = NegativeSystem::favoring(table, liked).unwrap();
    let reduced = all.clone().without_redundant();
    let mut group = criterion.benchmark_group(format!("{} likes", liked.len()));
    group.bench_function("constraint generation", |bench| {
        bench.iter(|| NegativeSystem::favoring(table, liked))
    });
    group.bench_function("reduction", |bench| {
        bench.iter_batched(
            || all.clone(),
            NegativeSystem::without_redundant,
            BatchSize::PerIteration,
        );
    });
    group.bench_function("reduced as made", |bench| {
        bench.iter(|| NegativeSystem::favoring_reduced(table, liked))
    });
    group.bench_function("elicit", |bench| bench.iter(|| Elicit::new(&reduced).run()));
}

/// The cases differ a thousandfold, so each is run once, and criterion then repeats the median one.
fn dislikes(criterion: &mut Criterion, name: &str, table: &Dataset<'_>, count: usize) {
    for (kind, consistent) in [("feasible", true), ("infeasible", false)] {
        let mut cases = Vec::new();
        criterion.bench_function(&format!("dislikes/{name}/{kind}"), |bench| {
            let random = &mut random_for(0, kind);
            while cases.len() < CASES {
                let marks = marks(table, count, consistent, random);
                let start = Instant::now();
                let outcome = learn(table, &marks, &Options::new()).unwrap();
                if consistent || !matches!(outcome, Outcome::Found(_)) {
                    cases.push((start.elapsed(), outcome == Outcome::Unknown, marks));
                }
            }
            cases.sort_by_key(|(time, ..)| *time);
            bench.iter(|| learn(table, &cases[CASES / 2].2, &Options::new()));
        });
        if let Some((slowest, ..)) = cases.last() {
            let unknown = cases.iter().filter(|(_, unknown, _)| *unknown).count();
            println!(
                "  {CASES} cases: median {:.1?}, slowest {slowest:.1?}, {unknown} unknown\n",
                cases[CASES / 2].0
            );
        }
    }
}
