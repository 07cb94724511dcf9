//! The meaning of values, groups and errors, through the public interface.

use std::num::NonZeroUsize;

use pskyline_algebra::{Decimal, Expression};
use pskyline_winnow::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

fn tree(text: &str) -> Expression {
    text.parse().unwrap()
}

#[track_caller]
fn check_order(column: Column<'_>, levels: &[u32]) {
    let dataset = Dataset::new(vec![column]).unwrap();
    for dataset in [&dataset, &dataset.select(0..levels.len()).unwrap()] {
        assert_eq!(Query::new(&tree("A1")).all_levels().run(dataset).unwrap().levels(), levels);
    }
}

#[test]
fn floats_are_exact_and_nan_is_worst() {
    let values = [f64::NAN, f64::INFINITY, 0.0, -0.0, f64::NEG_INFINITY, 5e-324, -f64::NAN];
    check_order(Column::low(&values), &[5, 4, 2, 2, 1, 3, 5]);
    check_order(Column::high(&values), &[5, 1, 3, 3, 4, 2, 5]);
    check_order(Column::low(Values::from(&values).with_missing([4, 99])), &[4, 3, 1, 1, 4, 2, 4]);
}

#[test]
fn extreme_integers_stay_apart_from_missing_ones() {
    let signed = || Values::from(&[i64::MAX, i64::MIN, 0, i64::MAX - 1]).with_missing([2]);
    check_order(Column::low(signed()), &[3, 1, 4, 2]);
    check_order(Column::high(signed()), &[1, 3, 4, 2]);
    check_order(Column::high(Values::from(&[0, u64::MAX, 7]).with_missing([2])), &[2, 1, 3]);
    check_order(Column::high(&[false, true]), &[2, 1]);
}

#[test]
fn decimals_keep_all_their_digits() {
    let decimals =
        ["0.5", "9007199254740993", "9007199254740992", "0"].map(|text| text.parse().unwrap());
    let values = || Values::from(Vec::<Decimal>::from(decimals)).with_missing([3]);
    check_order(Column::high(values()), &[3, 1, 2, 4]);
    check_order(Column::around(values(), "9007199254740992.5".parse().unwrap()), &[2, 1, 1, 3]);
}

#[test]
fn equal_distances_tie() {
    let target = "15.6".parse().unwrap();
    let sizes = [15.5, 15.7, 15.6, 17.3, 13.9, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, 1e308];
    check_order(Column::around(&sizes, target), &[2, 2, 1, 3, 3, 5, 5, 6, 4]);
    check_order(Column::around(&[15.5_f32, 15.7, 15.8], target), &[1, 1, 2]);
    let large = (1_i64 << 60) + 1;
    check_order(Column::around(&[large - 1, large + 1, large + 2], large.into()), &[1, 1, 2]);
}

#[test]
fn unlisted_values_tie_before_missing_ones() {
    let grades = [Some("b"), None, Some("x"), Some("a"), Some("y")];
    check_order(Column::ordered(grades, &["a", "b"]), &[2, 4, 3, 1, 3]);
}

#[test]
fn groups_subsets_strides_and_threads_change_nothing_else() {
    let random = &mut Random::seed_from_u64(3);
    let rows = 40_000;
    let matrix: Vec<i32> = (0..rows * 5).map(|_| random.random_range(0..40)).collect();
    let stride = NonZeroUsize::new(5).unwrap();
    let columns = (0..5).map(|first| Column::low(Values::strided(&matrix[first..], stride)));
    let dataset = Dataset::new(columns.collect()).unwrap();
    // A few large groups and many tiny ones.
    let labels: Vec<u32> =
        (0..rows).map(|row| random.random_range(0..if row % 2 == 0 { 2 } else { 2000 })).collect();
    let groups = [Column::low(&labels)];
    let within: FixedBitSet = (0..rows).filter(|row| row % 7 != 0).collect();
    let expression = tree("(A1 & A2) * A3 * A4 * A5");

    let mut expected = Vec::new();
    for label in 0..2000 {
        let members: Vec<_> = within.ones().filter(|&row| labels[row] == label).collect();
        let beats = |a, b| expression.dominates(dataset.compare(a, b).unwrap());
        expected.extend(members.iter().filter(|&&b| !members.iter().any(|&a| beats(a, b))));
    }
    expected.sort_unstable();
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let query = Query::new(&expression).group_by(&groups).within(&within);
        assert_eq!(pool.install(|| query.run(&dataset)).unwrap().rows(), expected);
    }
}

#[test]
fn bad_input_is_an_error() {
    assert!(Dataset::new(vec![]).is_err());
    assert!(Dataset::new(vec![Column::low(&[1]); 65]).is_err());
    assert_eq!(
        Dataset::new(vec![Column::low(&[1]), Column::low(&[1, 2])]).unwrap_err(),
        WinnowError::UnequalLengths { expected: 1, found: 2 }
    );
    let dataset = Dataset::new(vec![Column::low(&[1, 2])]).unwrap();
    assert!(matches!(winnow(&dataset, &tree("A2")), Err(WinnowError::NoSuchAttribute(_))));
    assert_eq!(dataset.compare(0, 2), Err(WinnowError::NoSuchRow(2)));
    assert_eq!(dataset.compare_range(0..3, 0), Err(WinnowError::NoSuchRow(2)));
    let past_the_end = FixedBitSet::from_iter([5]);
    assert!(Query::new(&tree("A1")).within(&past_the_end).run(&dataset).is_err());
    assert!(Query::new(&tree("A1")).at_least(0).run(&dataset).unwrap().rows().is_empty());
}

/// Too large for the quadratic definition, so the result is certified: none of it is dominated
/// from within, and it dominates every other row.
#[test]
fn large_tables_reach_the_scouting_prefilter() {
    let random = &mut Random::seed_from_u64(4);
    for (values, text) in
        [(1 << 30, "A1 * A2 * A3 * A4"), (50, "(A1 & A2) * A3 * A4"), (9, "(A1 * A2) & (A3 * A4)")]
    {
        let mut columns: Vec<Vec<i64>> = (0..4)
            .map(|_| (0..300_000).map(|_| random.random_range(0..values)).collect())
            .collect();
        columns[0].sort_unstable_by(|a, b| b.cmp(a));
        let dataset = Dataset::new(columns.iter().map(Column::low).collect()).unwrap();
        let expression = tree(text);
        let best = winnow(&dataset, &expression).unwrap();
        let rows: Vec<_> = best.ones().collect();
        for row in 0..dataset.row_count() {
            let beaten = rows
                .iter()
                .any(|&other| expression.dominates(dataset.compare(other, row).unwrap()));
            assert_eq!(best[row], !beaten, "{text}, row {row}");
        }
    }
}
