//! A table that keeps its columns reads as one that does not.

use std::num::NonZeroU32;

use pskyline_table::{FixedBitSet, Measures, ReadOptions, Table, TableError, Values};

const TEXT: &str = "\
floats,whole,huge,long,date,amount,text,odd,time,time_unit,price,currency,screen
1.5,3,9007199254740993,0.10000000000000001,2024-01-31,2 kg,a,1,5,ms,5,EUR,1920 x 1080
,NA,9007199254740992,0.10000000000000002,2023-05-01,500 g,b,2,2,s,4,EUR,800 x 600
inf,-1,,0.1,,1 kg,a,3,7,ms,3,USD,
-0.25,7,1,2,2025-12-24,,c,late,1,s,6,EUR,640
";

/// All that a caller can see of a column.
fn seen(read: Result<Measures, TableError>) -> Result<String, TableError> {
    let own = read?;
    let compared = ["1.5", "0.1", "9007199254740993", "2024-01-31"].map(|at| own.compare_with(at));
    let missing = Vec::from_iter(own.missing().ones());
    let facts = (own.notation(), own.note(), missing, own.extremes(), own.unlike_units());
    let values = Values::from(own.clone());
    let floats = Vec::from_iter((0..values.len()).map(|row| values.float(row)));
    let exactly = values.compare_with("9007199254740993".parse().unwrap());
    Ok(format!("{facts:?} {compared:?} {floats:?} {exactly:?}"))
}

#[test]
fn kept_columns_are_the_same_however_often_they_are_asked_for() {
    let some = [FixedBitSet::from_iter([0, 1]), FixedBitSet::from_iter([1, 2, 3])];
    for options in [ReadOptions::new(), ReadOptions::new().missing(["-1"])] {
        let open = || Table::from_bytes(TEXT.into(), &options).unwrap();
        // The last is past the end, and one is asked for twice.
        let columns: Vec<usize> = (0..=open().names().len()).chain([0]).collect();
        let all = |table: &Table, rows| {
            let places = columns.iter().flat_map(|&column| {
                [1, 2].map(|place| table.numbers_in(column, NonZeroU32::new(place).unwrap()))
            });
            table.measures_of_each(&columns, rows).into_iter().chain(places).map(seen).collect()
        };
        let begun = open();
        begun.measures_of_each(&[0, 4, 6], None);
        for kept in [open().keeping_columns(), begun.keeping_columns()] {
            assert_eq!(seen(kept.measures(1)), seen(open().measures(1)));
            for rows in [Some(&some[0]), None, Some(&some[1]), Some(&some[0]), None] {
                let expected: Vec<_> = all(&open(), rows);
                assert_eq!(all(&kept, rows), expected, "{rows:?}");
            }
        }
    }
}
