//! Dominance, winnow and levels.

use criterion::{Criterion, Throughput};
use pskyline::algebra::Expression;
use pskyline::graph::PGraph;
use pskyline::winnow::{Query, winnow};
use pskyline_benches::Shape;
use pskyline_experiments::{Family, Workload, as_dataset, random_for};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    dominance(&mut criterion);
    for (shape, _) in Shape::TARGETS {
        let columns = shape.columns();
        criterion.bench_function(&format!("winnow/{shape}"), |bench| {
            bench.iter(|| as_dataset(&columns).skyline())
        });
    }
    let columns = Shape(Workload::AntiCorrelated, 100_000, 8).tied_columns(20);
    let pairs: Expression = "(A1 & A2) * (A3 & A4) * (A5 & A6) * (A7 & A8)".parse().unwrap();
    criterion.bench_function("winnow/four prioritized pairs", |bench| {
        bench.iter(|| winnow(&as_dataset(&columns), &pairs))
    });
    for shape in Shape::LEVELS {
        let columns = shape.columns();
        let table = as_dataset(&columns);
        let skyline = Expression::skyline(table.attributes()).unwrap();
        criterion.bench_function(&format!("levels/{shape}"), |bench| {
            bench.iter(|| Query::new(&skyline).all_levels().run(&table))
        });
    }
    criterion.final_summary();
}

fn dominance(criterion: &mut Criterion) {
    const ROWS: usize = 10_000;
    let columns = Shape(Workload::Independent, ROWS, 12).tied_columns(5);
    let table = as_dataset(&columns);
    let relation = Family::Split.draw(table.attributes(), &mut random_for(0, "dominance"));
    let (graph, comparisons) = (PGraph::from(&relation), table.compare_range(0..ROWS, 0).unwrap());
    let mut group = criterion.benchmark_group("dominance");
    group.throughput(Throughput::Elements(ROWS as u64));
    group.bench_function("compare rows", |bench| bench.iter(|| table.compare_range(0..ROWS, 0)));
    group.bench_function("by the definition", |bench| {
        bench.iter(|| comparisons.iter().filter(|&&each| relation.dominates(each)).count());
    });
    group.bench_function("by the graph", |bench| {
        bench.iter(|| comparisons.iter().filter(|&&each| graph.dominates(each)).count());
    });
}
