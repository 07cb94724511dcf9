//! One corpus, run on every engine and instruction set against the definition.

use pskyline_algebra::{AttributeSet, Comparison};
use pskyline_graph::sample_relation;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

use super::*;
use crate::{Column, kernel};

struct Case {
    /// Column after column; smaller is better.
    columns: Vec<Vec<i64>>,
    expression: Expression,
}

fn corpus() -> impl Iterator<Item = Case> {
    let sizes = [0, 1, 2, 9, 16, 17, 70, 400, 1500, 2600];
    (0..240).map(move |seed| {
        let random = &mut Random::seed_from_u64(seed);
        let rows = if seed % 80 == 79 { 9000 } else { sizes[seed as usize % sizes.len()] };
        let width = *[1, 2, 3, 4, 5, 6, 8, 12, 20].choose(random).unwrap();
        let spread = *[2, 3, 5, 20, 1000, 1 << 40].choose(random).unwrap();
        let shared: Vec<i64> = (0..rows).map(|_| random.random_range(0..spread)).collect();
        let correlation = *[0, 0, 1, -1, 30].choose(random).unwrap();
        let column = |index: usize| {
            let weight = if index == 0 { i64::abs(correlation) } else { correlation };
            shared.iter().map(|base| weight * base + random.random_range(0..spread)).collect()
        };
        let columns = (0..width).map(column).collect();
        let attributes = AttributeSet::first_n(width).unwrap();
        let half = AttributeSet::first_n(width / 2).unwrap();
        let expression = match random.random_range(0..3) {
            0 => sample_relation(attributes, seed),
            1 if width > 1 => {
                let rest = (attributes - half).iter().map(Expression::from);
                let operands = rest.chain(sample_relation(half, seed));
                Expression::join(pskyline_algebra::Operator::Pareto, operands)
            }
            _ => Expression::skyline(attributes),
        };
        Case { columns, expression: expression.unwrap() }
    })
}

impl Case {
    fn compare(&self, a: usize, b: usize) -> Comparison {
        let values = |attribute: Attribute| &self.columns[attribute.index()];
        Comparison::from_fn(self.expression.attributes(), |x| values(x)[b].cmp(&values(x)[a]))
    }

    /// By the definition: one deeper than the deepest dominator.
    fn levels(&self) -> Vec<u32> {
        let rows = 0..self.columns[0].len();
        let beats = |a, b| self.expression.dominates(self.compare(a, b));
        let dominators: Vec<FixedBitSet> =
            rows.clone().map(|b| rows.clone().filter(|&a| beats(a, b)).collect()).collect();
        let mut order: Vec<_> = rows.collect();
        order.sort_by_cached_key(|&row| dominators[row].count_ones(..));
        let mut levels = vec![0; order.len()];
        for row in order {
            levels[row] = 1 + dominators[row].ones().map(|other| levels[other]).max().unwrap_or(0);
        }
        levels
    }
}

fn instruction_sets() -> Vec<Level> {
    let mut all = vec![Level::fallback(), Level::baseline(), kernel::level()];
    #[cfg(target_arch = "x86_64")]
    all.extend(kernel::level().as_avx2().map(Level::Avx2));
    all
}

#[track_caller]
fn check(mut placed: Vec<Placed>, levels: &[u32], limit: u32, expression: &Expression) {
    let all = (0..).zip(levels).map(|(row, &level)| Placed { row, level });
    placed.sort_unstable();
    assert!(placed.into_iter().eq(all.filter(|each| each.level <= limit)), "{expression}, {limit}");
}

#[test]
fn every_engine_equals_the_definition() {
    let (mut screened, mut swept, mut too_wide, mut netted) = (0, 0, 0, 0);
    for case in corpus() {
        let dataset = Dataset::new(case.columns.iter().map(Column::low).collect()).unwrap();
        let (levels, rows) = (case.levels(), Rows::all(dataset.row_count()));
        for simd in instruction_sets() {
            let engine = Engine::new(&dataset, &case.expression, simd);
            let points = Points::new(&engine.dimensions, engine.part(rows));
            for limit in [1, 3, 9, 1_000_000] {
                let mut placed = Vec::new();
                engine.place(rows, Depth::Levels(limit as usize), &mut placed);
                check(placed, &levels, limit, &case.expression);

                let by_sweep = sweep::levels(&points, limit);
                swept += usize::from(by_sweep.is_some());
                too_wide += usize::from(by_sweep.is_none());
                for found in by_sweep.into_iter().chain([sieve::levels(simd, &points, limit)]) {
                    let placed = points.members().zip(found).flat_map(|(members, level)| {
                        members.map(move |row| Placed { row: row as u32, level })
                    });
                    let placed = placed.filter(|each| each.level <= limit).collect();
                    check(placed, &levels, limit, &case.expression);
                }
            }

            let mut sorted = levels.clone();
            sorted.sort_unstable();
            for wanted in [1, 5, 30, 300] {
                let mut placed = Vec::new();
                engine.place(rows, Depth::Rows(wanted), &mut placed);
                check(
                    placed,
                    &levels,
                    *sorted.get(wanted - 1).unwrap_or(&u32::MAX),
                    &case.expression,
                );
            }

            if let Some(part::Extract { rows: kept, .. }) =
                prefilter::survivors(&engine, engine.part(rows))
            {
                assert!(rows.iter().all(|row| levels[row as usize] > 1 || kept.contains(&row)));
                screened += usize::from(kept.len() < rows.len());
            }

            let (part, roots) = (engine.part(rows), prefilter::roots(&engine.graph));
            let strong: Vec<_> = (0..rows.len()).step_by(3).take(net::MOST_ROWS).collect();
            let net = net::Net::new(roots, part, &strong);
            let masks = fearless_simd::dispatch!(simd, simd => net.spared(simd, part));
            for row in (0..rows.len()).filter(|row| masks[row / 64] >> (row % 64) & 1 == 0) {
                assert!(strong.iter().any(|&by| case.expression.dominates(case.compare(by, row))));
                netted += 1;
            }

            if let Some(last) = rows.len().checked_sub(1) {
                let expected: Vec<_> = (0..=last).map(|row| case.compare(row, last)).collect();
                assert_eq!(kernel::compare_with_row(simd, dataset.columns(), rows, last), expected);
            }
        }
    }
    assert!(screened > 50 && swept > 50 && too_wide > 50, "{screened} {swept} {too_wide}");
    assert!(netted > 50_000, "{netted}");
}
