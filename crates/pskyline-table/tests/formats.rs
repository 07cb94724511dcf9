//! One small table as xlsx, ods and Parquet, whole and damaged.

use std::io::{Cursor, Write};
use std::sync::Arc;

use parquet::basic::Compression;
use parquet::column::writer::ColumnWriter;
use parquet::data_type::{ByteArray, Int96};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use pskyline_table::*;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus as Random;

const ROWS: [[&str; 4]; 2] =
    [["Café", "1.234", "2024-01-31", "true"], ["Kia", "", "2023-12-01", "false"]];

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(contents.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with an empty first sheet, and `rows` in the second.
fn xlsx_of(rows: &str) -> Vec<u8> {
    let relationship = |id, kind, target| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="{id}" Type="{kinds}/{kind}" Target="{target}"/>"#)
    };
    let sheets = relationship("a", "worksheet", "worksheets/a.xml")
        + &relationship("b", "worksheet", "worksheets/b.xml");
    zipped(&[
        ("[Content_Types].xml", "<Types/>"),
        (
            "_rels/.rels",
            &format!(
                "<Relationships>{}</Relationships>",
                relationship("w", "officeDocument", "xl/workbook.xml")
            ),
        ),
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="Cover" r:id="a"/><sheet name="Cars" r:id="b"/></sheets></workbook>"#,
        ),
        ("xl/_rels/workbook.xml.rels", &format!("<Relationships>{sheets}</Relationships>")),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#,
        ),
        ("xl/worksheets/a.xml", "<worksheet><sheetData></sheetData></worksheet>"),
        ("xl/worksheets/b.xml", &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ])
}

fn xlsx() -> Vec<u8> {
    let text =
        |at: &str, text: &str| format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let header =
        text("B3", "name") + &text("C3", "price") + &text("D3", "sold") + &text("E3", "new");
    xlsx_of(&format!(
        r#"<row>{}</row><row>{header}</row>
        <row>{}<c r="C4"><v>1.234</v></c><c r="D4" s="1"><v>45322</v></c><c r="E4" t="b"><v>1</v></c></row>
        <row>{}<c r="D6" s="1"><v>45261</v></c><c r="E6" t="b"><v>0</v></c></row>"#,
        text("B1", "Cars"),
        text("B4", "Café"),
        text("B6", "Kia"),
    ))
}

fn ods_of(rows: &str) -> Vec<u8> {
    let table = format!(r#"<table:table table:name="Cars">{rows}</table:table>"#);
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &format!("<office:document-content>{table}</office:document-content>")),
    ])
}

fn ods() -> Vec<u8> {
    let text = |text| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let typed = |kind, value| format!(r#"<table:table-cell office:{kind}="{value}"/>"#);
    let rows = [
        ["name", "price", "sold", "new"].map(text),
        [
            text("Café"),
            typed("value", "1.234"),
            typed("date-value", "2024-01-31"),
            typed("boolean-value", "true"),
        ],
        [
            text("Kia"),
            "<table:table-cell/>".into(),
            typed("date-value", "2023-12-01"),
            typed("boolean-value", "false"),
        ],
    ];
    let rows = rows.map(|cells| format!("<table:table-row>{}</table:table-row>", cells.concat()));
    let padding = r#"<table:table-row table:number-rows-repeated="1048570"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>"#;
    ods_of(&(rows.concat() + padding))
}

enum Cells<'a> {
    Bool(&'a [bool]),
    I32(&'a [i32]),
    I64(&'a [i64]),
    I96(&'a [Int96]),
    F32(&'a [f32]),
    F64(&'a [f64]),
    Bytes(&'a [&'a [u8]]),
}

/// Two rows. A column with one value has a null in the second.
fn parquet_of(columns: &[(&str, Cells<'_>)], properties: WriterProperties) -> Vec<u8> {
    let fields: String = columns.iter().map(|(field, _)| format!("optional {field};")).collect();
    let schema =
        parquet::schema::parser::parse_message_type(&format!("message m {{ {fields} }}")).unwrap();
    let mut file =
        SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(properties)).unwrap();
    let mut group = file.next_row_group().unwrap();
    for (_, cells) in columns {
        let mut column = group.next_column().unwrap().unwrap();
        let levels = |count: usize| [1, count as i16 - 1];
        match (column.untyped(), cells) {
            (ColumnWriter::BoolColumnWriter(w), Cells::Bool(v)) => {
                w.write_batch(v, Some(&levels(v.len())), None)
            }
            (ColumnWriter::Int32ColumnWriter(w), Cells::I32(v)) => {
                w.write_batch(v, Some(&levels(v.len())), None)
            }
            (ColumnWriter::Int64ColumnWriter(w), Cells::I64(v)) => {
                w.write_batch(v, Some(&levels(v.len())), None)
            }
            (ColumnWriter::Int96ColumnWriter(w), Cells::I96(v)) => {
                w.write_batch(v, Some(&levels(v.len())), None)
            }
            (ColumnWriter::FloatColumnWriter(w), Cells::F32(v)) => {
                w.write_batch(v, Some(&levels(v.len())), None)
            }
            (ColumnWriter::DoubleColumnWriter(w), Cells::F64(v)) => {
                w.write_batch(v, Some(&levels(v.len())), None)
            }
            (ColumnWriter::ByteArrayColumnWriter(w), Cells::Bytes(v)) => {
                let values: Vec<ByteArray> = v.iter().map(|bytes| bytes.to_vec().into()).collect();
                w.write_batch(&values, Some(&levels(v.len())), None)
            }
            _ => panic!("the cells do not fit the schema"),
        }
        .unwrap();
        column.close().unwrap();
    }
    group.close().unwrap();
    file.into_inner().unwrap()
}

fn parquet(compression: Compression, dictionary: bool) -> Vec<u8> {
    let columns = [
        ("binary name (STRING)", Cells::Bytes(&["Café".as_bytes(), b"Kia"])),
        ("double price", Cells::F64(&[1.234])),
        ("int32 sold (DATE)", Cells::I32(&[19_753, 19_692])),
        ("boolean new", Cells::Bool(&[true, false])),
    ];
    let properties =
        WriterProperties::builder().set_compression(compression).set_dictionary_enabled(dictionary);
    parquet_of(&columns, properties.build())
}

#[track_caller]
fn check(bytes: Vec<u8>, options: ReadOptions) {
    let table = Table::from_bytes(bytes, &options.decimal(DecimalMark::Comma)).unwrap();
    let columns = ["name", "price", "sold", "new"].map(|name| table.find(name).unwrap());
    let rows: Vec<_> =
        (0..table.row_count()).map(|row| columns.map(|column| table.cell(row, column))).collect();
    assert_eq!(rows, ROWS);
    // A stored number has no thousands, whatever the decimal mark of text is.
    assert!(table.measures(columns[1]).unwrap().compare_with("2").unwrap()[0].unwrap().is_lt());
}

#[test]
fn workbooks() {
    check(ods(), ReadOptions::new());
    check(xlsx(), ReadOptions::new());
    check(xlsx(), ReadOptions::new().sheet("cars".to_owned()).header_row(3));
    check(xlsx(), ReadOptions::new().sheet("2".to_owned()));
    let error =
        Table::from_bytes(xlsx(), &ReadOptions::new().sheet("Bikes".to_owned())).unwrap_err();
    assert!(error.to_string().contains(r#"the sheets are "Cover", "Cars""#), "{error}");

    for options in [ReadOptions::new(), ReadOptions::new().sheet("2".to_owned()).transpose(true)] {
        let files = pskyline_table::Files::new(&options).with_reader(&xlsx()[..]).unwrap();
        let table = files.read().unwrap();
        assert_eq!(table.sheets(), ["Cover", "Cars"]);
        assert_eq!(table.sheet(), Some("Cars"));
    }
    let text = Table::from_bytes("a\n1\n".into(), &ReadOptions::new()).unwrap();
    assert!(text.sheets().is_empty() && text.sheet().is_none());
}

#[test]
fn parquet_compressions_and_dictionaries() {
    for compression in
        ["uncompressed", "snappy", "gzip(6)", "brotli(1)", "lz4", "lz4_raw", "zstd(3)"]
    {
        for dictionary in [false, true] {
            check(parquet(compression.parse().unwrap(), dictionary), ReadOptions::new());
        }
    }
}

#[test]
fn parquet_types() {
    let cases = [
        ("int32 a (INTEGER(8,true))", Cells::I32(&[-128]), "-128"),
        ("int32 b (INTEGER(32,false))", Cells::I32(&[-1]), "4294967295"),
        ("int64 c (INTEGER(64,false))", Cells::I64(&[-1]), "18446744073709551615"),
        ("int64 d", Cells::I64(&[i64::MIN]), "-9223372036854775808"),
        ("float e", Cells::F32(&[15.6]), "15.6"),
        ("int32 f (DECIMAL(5,2))", Cells::I32(&[-5]), "-0.05"),
        (
            "binary g (DECIMAL(30,3))",
            Cells::Bytes(&[&[0xff, 0, 0, 0, 0, 0, 0, 0, 0]]),
            "-18446744073709551.616",
        ),
        ("int64 h (TIMESTAMP(NANOS,false))", Cells::I64(&[-1]), "1969-12-31T23:59:59.999999999"),
        ("int64 i (TIMESTAMP(MILLIS,true))", Cells::I64(&[1500]), "1970-01-01T00:00:01.5Z"),
        ("int64 j (TIME(MICROS,false))", Cells::I64(&[3_600_000_001]), "01:00:00.000001"),
        (
            "int96 k",
            Cells::I96(&[Int96::from(vec![7, 0, 2_440_589])]),
            "1970-01-02T00:00:00.000000007",
        ),
    ];
    for (field, cells, expected) in cases {
        let bytes = parquet_of(&[(field, cells)], WriterProperties::new());
        let table = Table::from_bytes(bytes, &ReadOptions::new()).unwrap();
        assert_eq!(table.cells(0).collect::<Vec<_>>(), [expected, ""]);
        let compared = table.measures(0).unwrap().compare_with(expected).unwrap();
        assert_eq!(compared, [Some(std::cmp::Ordering::Equal), None], "{field}");
    }
}

#[test]
fn damaged_files_are_errors() {
    let random = &mut Random::seed_from_u64(1);
    for whole in [xlsx(), ods(), parquet(Compression::SNAPPY, true)] {
        for length in (5..whole.len()).step_by(7) {
            assert!(Table::from_bytes(whole[..length].to_vec(), &ReadOptions::new()).is_err());
        }
        let refused = (0..1000).filter(|_| {
            let mut bytes = whole.clone();
            *bytes.choose_mut(random).unwrap() = random.random();
            Table::from_bytes(bytes, &ReadOptions::new()).is_err()
        });
        assert!(refused.count() > 200);
    }
}

fn oversized_workbooks() -> Vec<Vec<u8>> {
    let repeated = |rows: u32, columns: u32, text: &str| {
        ods_of(&format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="{columns}" office:value-type="string"><text:p>{text}</text:p></table:table-cell></table:table-row>"#
        ))
    };
    let far_cells: String =
        (1..=5000).map(|row| format!(r#"<row><c r="XFD{row}"><v>1</v></c></row>"#)).collect();
    let long_cell = format!(
        r#"<row><c r="A1" t="inlineStr"><is><t>{}</t></is></c></row>"#,
        "x".repeat(20 << 20)
    );
    // The archive's directory claims that its last file unpacks to nearly 4 GiB.
    let mut inflated = xlsx();
    let entry = inflated.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    inflated[entry + 27] = 0xf0;
    vec![
        repeated(1_000_000, 99, "x"),
        repeated(2_000_000, 1, "x"),
        repeated(1, 20_000, "x"),
        repeated(1_000_000, 2, &"x".repeat(10_000)),
        xlsx_of(&far_cells),
        xlsx_of(&long_cell),
        inflated,
    ]
}

/// A file whose schema is `depth` groups, one inside the other, in Thrift's compact form.
fn nested_parquet(depth: usize) -> Vec<u8> {
    let nodes = depth + 2;
    let start =
        [0x15, 2, 0x19, 0xfc, nodes as u8 | 0x80, (nodes >> 7) as u8 | 0x80, (nodes >> 14) as u8];
    let (root, group, leaf) =
        (b"\x48\x01r\x15\x02\0", b"\x35\x02\x18\x01g\x15\x02\0", b"\x15\x02\x25\x02\x18\x01a\0");
    let footer = [&start, &root[..], &group.repeat(depth), leaf, b"\x16\0\x19\x0c\0"].concat();
    [b"PAR1", &footer[..], &(footer.len() as u32).to_le_bytes(), b"PAR1"].concat()
}

#[test]
fn files_past_a_limit_are_refused() {
    let keys: String = (0..10_000).map(|key| format!("\"{key}\":1,")).collect();
    let sparse_json = format!("{{{keys}\"last\":1}}{}", "{\"last\":1}".repeat(200_000));
    let texts =
        [sparse_json, ",".repeat(60 << 20) + "x", "x".repeat(30 << 20), "[".repeat(1 << 20)];
    for (case, bytes) in oversized_workbooks()
        .into_iter()
        .chain([200, 31_000, 1_000_000].map(nested_parquet))
        .chain(texts.map(String::into_bytes))
        .enumerate()
    {
        let error = Table::from_bytes(bytes, &ReadOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge, "{case}: {error}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_refusals_fit_in_half_a_gigabyte() {
    let script = r#"ulimit -d 524288 && exec "$0" --exact files_past_a_limit_are_refused"#;
    let mut command = std::process::Command::new("sh");
    command
        .args(["-c", script])
        .arg(std::env::current_exe().unwrap())
        .env("RAYON_NUM_THREADS", "2")
        // Otherwise the allocator keeps what one case has freed, and that counts against the next.
        .env("MALLOC_MMAP_THRESHOLD_", "131072");
    let output = command.output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
}
