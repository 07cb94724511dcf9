//! One small table, saved as text in many ways.

use pskyline_table::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

const CLEAN: &str = "name,price,size\nCafé crème,10,1\nDéjà vu,20,2\n";

fn read(bytes: impl Into<Vec<u8>>) -> Result<Table, TableError> {
    Table::from_bytes(bytes.into(), &ReadOptions::new())
}

#[track_caller]
fn check_with(bytes: impl Into<Vec<u8>>, options: &ReadOptions, notes: usize) {
    let table = Table::from_bytes(bytes.into(), options).unwrap();
    let column = |name| table.cells(table.find(name).unwrap()).map(str::trim).collect::<Vec<_>>();
    assert_eq!(
        ["name", "price", "size"].map(column),
        [["Café crème", "Déjà vu"], ["10", "20"], ["1", "2"]]
    );
    assert_eq!(table.notes().len(), notes, "{:?}", table.notes());
}

#[track_caller]
fn check(bytes: impl Into<Vec<u8>>, notes: usize) {
    check_with(bytes, &ReadOptions::new(), notes);
}

#[track_caller]
fn check_refused(bytes: impl Into<Vec<u8>>, cause: &str) {
    let error = read(bytes).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn encodings() {
    let marked = format!("\u{feff}{CLEAN}");
    check(marked.as_str(), 0);
    for text in [CLEAN, &marked] {
        check(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), 0);
        check(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), 0);
    }
    let latin: Vec<u8> = CLEAN.chars().map(|character| character as u8).collect();
    check(latin.clone(), 1);
    check_with(latin, &ReadOptions::new().encoding("latin1".to_owned()), 0);
    check_refused([CLEAN.as_bytes(), b"Caf\xe9,30,3\n"].concat(), "line 4");

    let japanese = encoding_rs::SHIFT_JIS.encode("名前,値段\nりんごのジュース,100\n").0;
    assert_eq!(read(japanese).unwrap().names(), ["名前", "値段"]);
}

#[test]
fn delimiters_and_line_endings() {
    for delimiter in [",", ";", "\t", "|", ", "] {
        for ending in ["\n", "\r\n", "\r", "\n\n", "\n  \n"] {
            check(CLEAN.replace(',', delimiter).replace('\n', ending), 0);
        }
    }
    check(CLEAN.trim_end(), 0);
    check(format!("```csv\n{CLEAN}```\n"), 0);
    check(format!("sep=:\n{}", CLEAN.replace(',', ":")), 0);
    check_with(CLEAN.replace(',', "~"), &ReadOptions::new().delimiter('~'), 0);
    assert_eq!(read("a, kg;b\n1,5;2\n").unwrap().names(), ["a, kg", "b"]);
}

#[test]
fn what_surrounds_the_table() {
    check(format!("Price list\n\nExported,2024-01-31\n{CLEAN}"), 1);
    check(format!("Price list,,\n,,\n{CLEAN},,\n"), 1);
    check_with(format!("a,b,c\n\n{CLEAN}"), &ReadOptions::new().header_row(3), 0);
    check(CLEAN.replace('\n', ",,\n"), 0);
    check(format!("{CLEAN}TOTAL:,30,3\nAverage,15\n"), 2);
    check(CLEAN.replace("name,price", " NAME ,Ｐrice"), 0);

    let kept = Table::from_bytes(
        format!("{CLEAN}Total,30,3").into(),
        &ReadOptions::new().keep_total(true),
    );
    assert_eq!(kept.unwrap().row_count(), 3);
    assert_eq!(read(format!("{CLEAN}Total Recall,30,3")).unwrap().row_count(), 3);
    assert_eq!(read("grade,a\naverage,1\ngood,2\naverage,3").unwrap().row_count(), 3);
    assert_eq!(read(",a\n0,5\n1,6\n").unwrap().names(), ["", "a"]);
}

#[test]
fn quotes() {
    let table = read("a,b\n\"x\r\n\"\"y\"\"\", \"1,2\"\n15.6\",3\n").unwrap();
    assert_eq!(
        [table.cell(0, 0), table.cell(0, 1).trim(), table.cell(1, 0)],
        ["x\r\n\"y\"", "1,2", "15.6\""]
    );
    check_refused("a,b\n1,2\n3,\"4\n5,6\n", "line 3 is never closed");
    check_refused("a,b\n\"x,1\n\"y\",2\n", "line 2 is never closed");
}

#[test]
fn a_large_file_is_cut_only_between_records() {
    let rows = (0..300_000).map(|row| format!("{row},\"two\nlines\"\n"));
    let table = read(std::iter::once("a,b\n".to_owned()).chain(rows).collect::<String>()).unwrap();
    assert!(table.cells(0).map(|cell| cell.parse::<u32>().unwrap()).eq(0..300_000));
    assert_eq!(table.cell(299_999, 1), "two\nlines");
}

#[test]
fn a_large_file_may_have_quotes_and_long_lines_here_and_there() {
    let long = "é".repeat(40_000);
    let note = |row| match row {
        100_000 => "one, two",
        400_000 => &long,
        _ => "plain",
    };
    let rows = (0..600_000).map(|row| match note(row) {
        "one, two" => format!("{row},\"one, two\"\r\n"),
        text => format!("{row},{text}\r\n"),
    });
    let text: String = std::iter::once("Title\na,b\n".to_owned()).chain(rows).collect();
    let table = read(text.as_str()).unwrap();
    assert!(table.cells(0).map(|cell| cell.parse::<u32>().unwrap()).eq(0..600_000));
    assert!(table.cells(1).eq((0..600_000).map(note)));
    check_refused(text + "7\n", "row 600001: it has 1 cell");
}

#[test]
fn names() {
    let table = read("a,A,b,b,cafe\u{301},price\n1,2,3,4,5,6\n").unwrap();
    assert_eq!(["a", "A", "café"].map(|name| table.find(name).unwrap()), [0, 1, 4]);
    assert!(table.find("b").unwrap_err().to_string().contains("columns 3 and 4"));
    assert!(table.find("prize").unwrap_err().to_string().contains("did you mean \"price\""));
}

#[test]
fn json() {
    let rows = [
        r#"{"name":"Caf\u00e9 crème","price":10,"size":1,"tags":[{}]}"#,
        r#"{"size":2,"price":"20","name":"Déjà vu"}"#,
    ];
    check(format!("[{}]", rows.join(",")), 0);
    check(rows.join("\n"), 0);
    assert_eq!(
        read(r#"[{"a":9007199254740993},{},{"a":null}]"#).unwrap().cells(0).collect::<Vec<_>>(),
        ["9007199254740993", "", ""]
    );
    check_refused(r#"[{"a":1},{"a":1,"a":2}]"#, "row 2: the key \"a\" occurs twice");
    check_refused(r#"[{"a":1},7]"#, "row 2");
    check_refused("// cars\n[{}]", "not a JSON array");
    let python = read(r#"[{"a":-1,"b":"NaN"},{"a":NaN},{"a":-Infinity},{"a":Infinity}]"#)
        .unwrap()
        .measures(0)
        .unwrap();
    assert!(python.missing().ones().eq([1]) && python.extremes() == Some((2, 3)));
    check_refused("{\"a\":1}\n{\"a\":", "line 2");
}

#[test]
fn refusals() {
    check_refused("a,b\n1,2\n3\n", "row 2: it has 1 cell");
    check_refused("a,b\n1,2,3\n", "row 1: it has 3 cells");
    check_refused("", "empty");
    check_refused(vec![0; 100], "known format");
    check_refused(format!("a\n{}", "x".repeat(1 << 21)), "bytes in one cell");
    check_refused("a,".repeat(20_000), "columns");
    check_refused(format!("[{{\"a\":{}", "[".repeat(100_000)), "nesting");
}

#[test]
fn arbitrary_bytes_are_read_or_refused() {
    let pieces: [&[u8]; 20] = [
        b"a",
        b"1",
        b",",
        b";",
        b"\t",
        b"\n",
        b"\r",
        b"\"",
        b" ",
        b"[",
        b"{",
        b"}",
        b"]",
        b":",
        b"\xff\xfe",
        b"\xef\xbb\xbf",
        b"\xe9",
        b"\0",
        b"sep=",
        b"Total",
    ];
    let random = &mut Random::seed_from_u64(1);
    for round in 0..30_000 {
        let bytes: Vec<u8> = if round % 10 == 0 {
            (0..round % 70).map(|_| random.random()).collect()
        } else {
            (0..round % 17).flat_map(|_| *pieces.choose(random).unwrap()).copied().collect()
        };
        match read(bytes) {
            Ok(table) => (0..table.names().len()).for_each(|column| {
                let rows =
                    table.measures(column).map_or(table.row_count(), |each| each.missing().len());
                assert_eq!(rows, table.cells(column).count());
            }),
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error}"),
        }
    }
}
