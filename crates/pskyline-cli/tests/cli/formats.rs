//! One table in every format, whole and in batches, and what goes wrong with files.

use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array, Int32Array, RecordBatch, StringArray};
use parquet::arrow::ArrowWriter;
use parquet::file::properties::WriterProperties;
use pskyline::table::Files;
use pskyline::{Needs, ReadOptions, Reading, Scope};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

use crate::*;

type Row = (&'static str, Option<f64>, i32);

const PREFERENCES: [&str; 3] =
    ["low(a) * high(b)", "high(b, within=3) & (low(a) * order(g, x, y))", "around(a / b, 1)"];

fn table(seed: u64) -> Vec<Row> {
    let random = &mut Random::seed_from_u64(seed);
    let row = |_| {
        let a = random.random_bool(0.9).then(|| f64::from(random.random_range(-40..40)) / 8.0);
        (*["x", "y", "z"].choose(random).unwrap(), a, random.random_range(0..20))
    };
    (0..60).map(row).collect()
}

fn batch(rows: &[Row]) -> RecordBatch {
    let columns: [(&str, ArrayRef); 3] = [
        ("g", Arc::new(StringArray::from_iter_values(rows.iter().map(|row| row.0)))),
        ("a", Arc::new(Float64Array::from_iter(rows.iter().map(|row| row.1)))),
        ("b", Arc::new(Int32Array::from_iter_values(rows.iter().map(|row| row.2)))),
    ];
    RecordBatch::try_from_iter(columns).unwrap()
}

fn csv(rows: &[Row]) -> Vec<u8> {
    let line =
        |(g, a, b): &Row| format!("{g},{},{b}\n", a.map_or(String::new(), |a| a.to_string()));
    ("g,a,b\n".to_owned() + &rows.iter().map(line).collect::<String>()).into()
}

fn parquet(rows: &[Row], group_rows: usize) -> Vec<u8> {
    let properties =
        WriterProperties::builder().set_max_row_group_row_count(Some(group_rows)).build();
    let mut writer =
        ArrowWriter::try_new(Vec::new(), batch(rows).schema(), Some(properties)).unwrap();
    writer.write(&batch(rows)).unwrap();
    writer.into_inner().unwrap()
}

/// Those whose end is marked, so that a cut can be told.
fn sealed_formats(rows: &[Row]) -> [Vec<u8>; 6] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(&csv(rows)).unwrap();
    let mut file =
        arrow_ipc::writer::FileWriter::try_new(Vec::new(), &batch(rows).schema()).unwrap();
    let mut stream =
        arrow_ipc::writer::StreamWriter::try_new(Vec::new(), &batch(rows).schema()).unwrap();
    file.write(&batch(rows)).and(stream.write(&batch(rows))).unwrap();
    let object = |(g, a, b): &Row| {
        format!(r#"{{"g":"{g}","a":{},"b":{b}}}"#, a.map_or("null".into(), |a| a.to_string()))
    };
    let objects: Vec<_> = rows.iter().map(object).collect();
    [
        parquet(rows, 7),
        gzip.finish().unwrap(),
        zstd::encode_all(&csv(rows)[..], 1).unwrap(),
        file.into_inner().unwrap(),
        stream.into_inner().unwrap(),
        format!("[{}]", objects.join(",")).into(),
    ]
}

#[test]
fn every_format_gives_the_same_rows() {
    for seed in 0..9 {
        let (rows, prefer) = (table(seed), PREFERENCES[seed as usize % 3]);
        let best = |bytes| {
            run(&["best", "-", "--prefer", prefer, "--by", "g", "--show", "g,a,b"], bytes).out
        };
        let expected = best(csv(&rows));
        assert!(expected.lines().count() > 3);
        sealed_formats(&rows).into_iter().for_each(|bytes| assert_eq!(best(bytes), expected));
    }
}

#[test]
fn a_typed_cell_is_spelled_rightly_wherever_it_lies_among_the_row_groups() {
    let rows: Vec<Row> = (0..50).flat_map(table).collect();
    let [text, typed] = [csv(&rows), parquet(&rows, 700)]
        .map(|bytes| pskyline::Table::from_bytes(bytes, &ReadOptions::new()).unwrap());
    for row in (0..=rows.len()).rev() {
        assert!((0..3).all(|column| typed.cell(row, column) == text.cell(row, column)), "{row}");
    }
}

#[test]
fn parquet_in_batches_equals_the_whole() {
    for seed in 0..60 {
        let (rows, preference) = (table(seed), PREFERENCES[seed as usize % 3].parse().unwrap());
        let add = |files: Files, part: &[Row]| {
            files.with_reader(&parquet(part, 1 + seed as usize % 4)[..]).unwrap()
        };
        let files = rows.chunks(35).fold(Files::new(&ReadOptions::new()), add);
        let scope = Scope::new().by((seed % 2 == 0).then_some("g"));
        let [whole, streamed] = [u64::MAX, 1].map(|bytes| {
            let reading = Reading::in_batches_of(&files, bytes).unwrap();
            let excerpt = reading.keep(&preference, &scope, &Needs::levels(2), |_| ()).unwrap();
            assert_eq!(excerpt.is_whole(), bytes > 1);
            let (table, ranking) = (excerpt.table(), excerpt.problem().unwrap().levels(2).unwrap());
            let line = |&row: &usize| {
                (table.file_row(row), [0, 1, 2].map(|at| table.cell(row, at).to_owned()))
            };
            (ranking.rows().iter().map(line).collect::<Vec<_>>(), ranking.levels().to_vec())
        });
        assert_eq!(streamed, whole, "{seed}");
    }
}

#[test]
fn a_filter_on_ordered_categories_streams_though_a_batch_lacks_the_one_that_it_names() {
    // Of its three row groups, only the first has a good row.
    let bytes = include_bytes!("files/grades_in_groups.parquet");
    let files = Files::new(&ReadOptions::new()).with_reader(&bytes[..]).unwrap();
    let scope = Scope::new().filter("grade >= good".parse().unwrap());
    let reading = Reading::in_batches_of(&files, 1).unwrap();
    let excerpt =
        reading.keep(&"high(b)".parse().unwrap(), &scope, &Needs::levels(1), |_| ()).unwrap();
    assert_eq!((excerpt.is_whole(), excerpt.problem().unwrap().row_count()), (false, 5));
}

#[test]
fn a_file_that_is_cut_short_gives_no_result() {
    for bytes in sealed_formats(&table(0)) {
        for length in [bytes.len() / 2, bytes.len() - 3] {
            let run = run(&["best", "-", "--prefer", "low(a)"], &bytes[..length]);
            assert!(
                run.status == 2 && run.out.is_empty() && !run.err.contains("panicked"),
                "{run:?}"
            );
        }
    }
    let mut encrypted = parquet(&table(0), 60);
    *encrypted.last_mut().unwrap() = b'E';
    run(&["best", "-", "--prefer", "low(a)"], encrypted).fails(2, &["encrypted"]);
}

#[test]
fn several_files_are_one_table_if_their_columns_agree() {
    let (folder, rows) = (tempfile::tempdir().unwrap(), table(1));
    let second = folder.path().join("second");
    let best =
        |first| run(&["best", "-", second.to_str().unwrap(), "--prefer", PREFERENCES[0]], first);
    std::fs::write(&second, parquet(&rows[30..], 9)).unwrap();
    assert_eq!(
        best(csv(&rows[..30])).out,
        run(&["best", "-", "--prefer", PREFERENCES[0]], csv(&rows)).out
    );
    best("g,c,a\nx,1,2\n".into()).fails(2, &["columns differ", "\"c\""]);
}

#[test]
#[cfg(unix)]
fn a_full_temporary_disk_is_an_error_and_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    // A limit on the size of files fails a write as a full disk does.
    let script =
        r#"trap '' XFSZ; ulimit -f 64; yes 1,2 | head -c 20000000 | "$0" best - --prefer 'low(1)'"#;
    let output = Command::new("sh")
        .args(["-c", script, PROGRAM])
        .env("TMPDIR", folder.path())
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("TMPDIR names another"), "{output:?}");
    assert!(output.stdout.is_empty() && folder.path().read_dir().unwrap().next().is_none());
}
