//! One table in many files, and large files that go wrong early.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use arrow_array::{ArrayRef, Int32Array, RecordBatch, StringArray};
use parquet::arrow::ArrowWriter;
use pskyline::table::Files;
use pskyline::{Needs, ReadOptions, Reading, Scope};

use crate::*;

fn write(path: &Path, bytes: impl AsRef<[u8]>) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, bytes).unwrap();
}

fn parquet(columns: Vec<(&str, ArrayRef)>) -> Vec<u8> {
    let batch = RecordBatch::try_from_iter(columns).unwrap();
    let mut writer = ArrowWriter::try_new(Vec::new(), batch.schema(), None).unwrap();
    writer.write(&batch).unwrap();
    writer.into_inner().unwrap()
}

fn numbers(all: &[i32]) -> ArrayRef {
    Arc::new(Int32Array::from(all.to_vec()))
}

/// The best rows with all their cells, which must be the same whole and in batches.
fn best(path: &Path, preference: &str) -> Vec<String> {
    let files = Files::new(&ReadOptions::new()).with_path(path).unwrap();
    let [whole, batched] = [u64::MAX, 1].map(|bytes| {
        let reading = Reading::in_batches_of(&files, bytes).unwrap();
        let preference = preference.parse().unwrap();
        let excerpt = reading.keep(&preference, &Scope::new(), &Needs::levels(1), |_| ()).unwrap();
        assert_eq!(excerpt.is_whole(), bytes > 1);
        let table = excerpt.table();
        let line = |&row: &usize| {
            Vec::from_iter((0..table.names().len()).map(|at| table.cell(row, at))).join(",")
        };
        excerpt.problem().unwrap().best().unwrap().rows().iter().map(line).collect::<Vec<_>>()
    });
    assert_eq!(whole, batched);
    whole
}

#[test]
fn a_folder_is_one_table_and_its_partitions_are_columns() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    let texts: ArrayRef = Arc::new(StringArray::from(vec!["new", "NA"]));
    let parts = [
        (
            "year=2023/city=New%20York",
            vec![
                ("price", numbers(&[1, 9])),
                ("tag", numbers(&[7, 8])),
                ("rooms", numbers(&[2, 3])),
            ],
        ),
        (
            "year=2024/city=__HIVE_DEFAULT_PARTITION__",
            vec![("rooms", numbers(&[4, 5])), ("tag", texts), ("price", numbers(&[6, 5]))],
        ),
    ];
    for (keys, columns) in parts {
        write(&at(&format!("{keys}/part-0.parquet")), parquet(columns));
    }
    for other in ["_SUCCESS", "year=2023/.part-0.parquet.crc", "_temporary/0.parquet", "README.md"]
    {
        write(&at(other), "no table");
    }
    let rows = ["1,7,2,2023,New York", "5,NA,5,2024,"];
    assert_eq!(best(folder.path(), "low(price) * high(year)"), rows);
    assert_eq!(best(&at("**/*.parquet"), "low(price) * high(year)"), rows);
    assert_eq!(best(&at("year=2024/*/*"), "low(price)"), ["5,NA,5,2024,"]);

    let command =
        |name: &str| run(&["best", at(name).to_str().unwrap(), "--prefer", "low(price)"], "");
    command("").fails(0, &["of the 3 files", "the 2 that end in \"parquet\""]);
    command("*.csv").fails(2, &["no file is there"]);
    write(&at("year=2025/a.parquet"), parquet(vec![("price", numbers(&[0]))]));
    command("").fails(2, &["columns differ", "year=2025"]);
    write(&at("_delta_log/0.json"), "{}");
    command("").fails(2, &["its log says which"]);
}

#[test]
fn dead_files_of_a_table_with_a_log_are_never_read_in_silence() {
    for (log, format) in [("_delta_log/0.json", "Delta"), ("metadata/1-a.metadata.json", "Iceberg")]
    {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        write(&at("lake/sales/data/year=2024/a.parquet"), parquet(vec![("price", numbers(&[1]))]));
        write(&at(&format!("lake/sales/{log}")), "{}");
        let command =
            |name: &str| run(&["best", at(name).to_str().unwrap(), "--prefer", "low(price)"], "");
        for path in ["lake", "lake/sales", "lake/sales/data/year=2024", "*/*/data/*/*.parquet"] {
            command(path).fails(2, &[format, "its log says which"]);
        }
        command("lake/sales/data/year=2024/a.parquet").fails(0, &[format, "deleted rows"]);
    }
}

#[test]
#[cfg(unix)]
fn links_hidden_files_and_empty_parts_do_no_harm() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    for (name, text) in
        [("b/a.csv", "x\n1\n"), ("b/._a.csv", "\0\u{5}"), ("b/e.csv", ""), ("c.csv", "x\n")]
    {
        write(&at(name), text);
    }
    for (target, link) in [("", "b/loop"), ("b", "a"), ("gone", "broken.csv")] {
        std::os::unix::fs::symlink(at(target), at(link)).unwrap();
    }
    write(&at("metadata/run.metadata.json"), "{}");
    for path in ["", "**/*.csv", "a*/a.csv", "*/a.csv"] {
        assert_eq!(best(&at(path), "low(x)"), ["1"]);
    }
}

#[test]
fn a_folder_may_hold_more_files_than_can_be_open() {
    let folder = tempfile::tempdir().unwrap();
    for day in 0..300 {
        write(
            &folder.path().join(format!("day={day}/a.csv")),
            format!("name,x\nn{day},{}\n", day % 100),
        );
    }
    assert_eq!(best(folder.path(), "high(x) & high(day)"), ["n299,99,299"]);
    #[cfg(unix)]
    {
        let script = "ulimit -n 128; exec \"$0\" best \"$1\" --prefer 'high(x)'";
        let output = Command::new("sh").args(["-c", script, PROGRAM]).arg(folder.path()).output();
        assert!(output.as_ref().unwrap().status.success(), "{output:?}");
    }
}

#[test]
fn an_unclosed_quote_stops_the_reading_at_once() {
    let endless = "name,x\na,1\n\"b,2\n".as_bytes().chain(std::io::repeat(b'x').take(1 << 30));
    let mut counted = endless.take(u64::MAX);
    let error = Files::new(&ReadOptions::new()).with_reader(&mut counted).unwrap_err();
    assert!(error.to_string().contains("line 3 is never closed"), "{error}");
    assert!(u64::MAX - counted.limit() <= 32 << 20);
}

#[test]
fn a_total_in_the_middle_of_parquet_batches_is_found() {
    let names = (0..6000).map(|row| if row == 3000 { "East Total" } else { "shop" });
    let mut sold: Vec<i32> = (0..6000).map(|row| row % 7).collect();
    sold[3000] = sold[..3000].iter().sum();
    sold[5000] = 9;
    let names = Arc::new(StringArray::from_iter_values(names));
    let file = parquet(vec![("name", names), ("sold", numbers(&sold))]);
    let files = Files::new(&ReadOptions::new()).with_reader(&file[..]).unwrap();
    let needs = Needs::levels(1).only_columns([]);
    let reading = Reading::in_batches_of(&files, 100).unwrap();
    let excerpt =
        reading.keep(&"high(sold)".parse().unwrap(), &Scope::new(), &needs, |_| ()).unwrap();
    let best = excerpt.problem().unwrap().best().unwrap();
    assert!(!excerpt.is_whole() && excerpt.table().file_row(best.rows()[0]) == 5000);
}

#[test]
fn batches_agree_on_units_and_summaries() {
    let rows = |text: String| {
        let files = Files::new(&ReadOptions::new()).with_reader(text.as_bytes()).unwrap();
        let reading = Reading::in_batches_of(&files, 4000).unwrap();
        let preference = "low(time)".parse().unwrap();
        let excerpt = reading.keep(&preference, &Scope::new(), &Needs::levels(1), |_| ()).unwrap();
        let best = excerpt.problem().unwrap().best().unwrap();
        best.rows().iter().map(|&row| excerpt.table().file_row(row)).collect::<Vec<_>>()
    };
    let many = |line: &str| line.repeat(3000);
    assert_eq!(
        rows(format!("time,time_unit\n{}900,us\n{}", many("1,ms\n"), many("950,us\n"))),
        [3000]
    );
    assert_eq!(rows(format!("run,time\na,9\n{}mean,11.0\nstd,1\n", many("b,10\nc,12\n"))), [0]);
    let late =
        format!("run,time\n{}East Total,-7500\n{}", "a,-3\nb,-2\n".repeat(1500), many("c,-1\n"));
    assert_eq!(rows(late).len(), 1500);
    let groups = many("a,-2\nb,-3\nSubtotal,-5\n");
    assert_eq!(rows(format!("run,time\nc,-4\nd,1\nSubtotal,-3\n{groups}e,0\n")), [0]);
}
