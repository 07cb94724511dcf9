//! Minimal extensions, and graph to tree.

use criterion::Criterion;
use pskyline::algebra::AttributeSet;
use pskyline::graph::{PGraph, minimal_extensions};
use pskyline_experiments::{Family, random_for};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for width in [8, 20, 64] {
        let relation = Family::Split
            .draw(AttributeSet::first_n(width).unwrap(), &mut random_for(0, "relations"));
        let graph = PGraph::from(&relation);
        criterion.bench_function(&format!("minimal extensions/{width}"), |bench| {
            bench.iter(|| {
                minimal_extensions(&relation).map(|step| step.apply()).collect::<Vec<_>>()
            });
        });
        criterion.bench_function(&format!("graph to tree/{width}"), |bench| {
            bench.iter(|| graph.to_expression())
        });
    }
    criterion.final_summary();
}
