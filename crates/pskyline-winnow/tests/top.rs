//! Exactly K rows, and rows without repeats.

use pskyline_algebra::{AttributeSet, Expression};
use pskyline_graph::sample_relation;
use pskyline_winnow::{Column, Dataset, Query};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

#[test]
fn the_all_rounder_comes_first_and_then_the_extremes() {
    let rising: Vec<i32> = (0..101).map(|x| x * x).collect();
    let table = Dataset::new(vec![Column::low(&rising), Column::high(&rising)]).unwrap();
    let both: Expression = "A1 * A2".parse().unwrap();
    let top = |count| Query::new(&both).top(count).run(&table).unwrap().rows().to_vec();
    assert_eq!([top(0), top(1), top(3)], [vec![], vec![50], vec![0, 50, 100]]);
    assert_eq!(top(5), [0, 25, 50, 75, 100]);
}

#[test]
fn top_is_exact_nested_whole_in_earlier_levels_and_free_of_units() {
    for seed in 0..60 {
        let random = &mut Random::seed_from_u64(seed);
        let (rows, width) = (random.random_range(1..260), random.random_range(1..8));
        let spread = *[2, 6, 1000].choose(random).unwrap();
        let mut draw = |most: i32| (0..rows).map(|_| random.random_range(0..most)).collect();
        let columns: Vec<Vec<i32>> = (0..width).map(|_| draw(spread)).collect();
        let group: Vec<i32> = draw(1 + seed as i32 % 2);
        let table = Dataset::new(columns.iter().map(Column::low).collect()).unwrap();
        let rescale = |(index, column): (usize, &Vec<i32>)| {
            let scaled = column.iter().map(|&x| 32.0 + f64::from(x) * 7_f64.powi(index as i32));
            Column::low(scaled.collect::<Vec<_>>())
        };
        let rescaled = Dataset::new(columns.iter().enumerate().map(rescale).collect()).unwrap();
        let attributes = AttributeSet::first_n(width).unwrap();
        let expression = match seed % 3 {
            0 => sample_relation(attributes, seed).unwrap(),
            _ => Expression::skyline(attributes).unwrap(),
        };
        let groups = [Column::low(&group)];
        let query = Query::new(&expression).group_by(&groups);
        let levels = query.all_levels().run(&table).unwrap().levels().to_vec();

        let mut fewer = Vec::new();
        for count in 1..=rows + 1 {
            let top = query.top(count).run(&table).unwrap();
            assert_eq!(top, query.top(count).run(&rescaled).unwrap());
            assert!(fewer.iter().all(|row| top.rows().contains(row)));
            assert!(top.rows().iter().zip(top.levels()).all(|(&row, &level)| levels[row] == level));
            for own in 0..2 {
                let (taken, left): (Vec<_>, Vec<_>) = (0..rows)
                    .filter(|&row| group[row] == own)
                    .partition(|row| top.rows().contains(row));
                assert_eq!(taken.len(), count.min(taken.len() + left.len()));
                assert!(taken.iter().all(|&a| left.iter().all(|&b| levels[a] <= levels[b])));
            }
            fewer = top.rows().to_vec();
        }

        let same = |a: usize, b: usize| columns.iter().chain([&group]).all(|all| all[a] == all[b]);
        let firsts = (0..rows).filter(|&row| !(0..row).any(|earlier| same(earlier, row)));
        assert!(query.distinct_rows(&table).unwrap().ones().eq(firsts));
    }
}
