//! Advice that is followed gives the right answer.
#![cfg(unix)]

use std::collections::HashSet;

use pskyline::{ReadOptions, Table};

use crate::*;

/// Cells under "unit price", and the rows that are lowest once the advice is followed. Where the
/// advice offers two ways, it is the second.
const COLUMNS: &[(&str, &[usize])] = &[
    ("2;1;TBD", &[2]),
    ("it's late;2;1", &[3]),
    ("4;5;about 3", &[3]),
    ("1 TB HDD;256 GB SSD", &[2]),
    ("3s (cold);420ms (cold)", &[2]),
    ("DDR4 32GB;DDR5 16GB", &[2]),
    ("$55-65k;$38000-42000;$48-52k", &[2]),
    ("good;very good", &[1]),
    ("1,234;999", &[1]),
    ("1.5;2,5;1.25", &[3]),
    ("1,450;2,100;980,5", &[1]),
    ("6 kg;5 kg;3 km", &[2]),
    ("$5;€4;$4.5", &[3]),
    ("$6/mo;$3/yr;$5/mo", &[3]),
    ("$6;CA$3;$5", &[3]),
    ("2 years;6 months;90 days;1 year", &[2]),
    ("$12;$10;Sold out;Call;TBD", &[2]),
    ("1010 GB;1 TB;1020 GB", &[1]),
    ("01.04.2024;03.02.2024", &[1]),
    ("2024-01-31T10:00Z;2024-01-30T10:00", &[1]),
    ("13/02/2024;02/13/2024", &[1]),
    ("yes;no;maybe", &[2]),
    ("mm;2;1", &[3]),
    ("2;1;unit price;0", &[2]),
];

/// Whole files, in which a column called "unit price" is not found or not read as they stand.
const FILES: &[(&str, &[usize])] = &[
    ("what,a,b\nunit price,2,1\nmass,3,4\n", &[2]),
    ("|a|b|\n|-|---|\n|x|y|\n\n|a|unit price|\n|-|---|\n|x|2|\n|y|1|\n", &[2]),
    ("unit price,currency\n5,EUR\n3,USD\n4,EUR\n", &[3]),
    ("name,unit price\nx,2\ny,1\nz,3\nsee,also,these\n", &[2]),
];

const NO_HEADER: &str = "a,7\nb,1\n";

fn of_cells(cells: &str) -> String {
    let rows: String = cells.split(';').map(|cell| format!("a\t{cell}\n")).collect();
    format!("name\tunit price\n{rows}")
}

/// The rows that result from pasting the end of the refusal into a shell, and what is said of them.
fn followed(table: &str, preference: &str) -> (Vec<usize>, String) {
    let refusal = on(table, "best", &["--prefer", preference]);
    let error = refusal.err.lines().find(|line| line.starts_with("error")).expect(table);
    let arguments = match ["order(", "number(", " --"].map(|start| error.rfind(start)) {
        [Some(at), ..] => format!("--prefer '{}'", &error[at..]),
        [_, Some(at), _] => format!("--prefer 'low({})'", &error[at..]),
        [.., at] => format!("--prefer '{preference}' {}", &error[at.expect(error)..]),
    };
    let script = format!("printf %s \"$1\" | \"$0\" best - --format json {arguments}");
    let output = Command::new("sh").args(["-c", &script, PROGRAM, table]).output().unwrap();
    assert!(output.status.success(), "{error}\n{output:?}");
    let rows = serde_json::from_slice::<Value>(&output.stdout).unwrap()["rows"].take();
    (serde_json::from_value(rows).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn each_remedy_leads_to_the_right_rows() {
    let columns = COLUMNS.iter().map(|&(cells, rows)| (of_cells(cells), rows));
    for (table, rows) in columns.chain(FILES.iter().map(|&(text, rows)| (text.to_owned(), rows))) {
        assert_eq!(followed(&table, "low(\"unit price\")").0, rows, "{table}");
    }
    assert_eq!(followed(NO_HEADER, "low(2)").0, [2]);
}

#[test]
fn a_remedy_that_may_mislead_says_so() {
    for cells in ["128 Mb;64 MB", "5 kg net;3 km away"] {
        let (_, said) = followed(&of_cells(cells), "low(\"unit price\")");
        assert!(said.contains("ignores the unit"), "{cells}: {said}");
    }
}

#[test]
fn the_cases_offer_every_kind_of_remedy() {
    let files = FILES.iter().map(|(text, _)| text.to_string()).chain([NO_HEADER.to_owned()]);
    let kind = |text: String| {
        let table = Table::from_bytes(text.into(), &ReadOptions::new());
        let error = table.and_then(|table| table.measures(table.find("unit price")?)).err()?;
        error.remedy().map(std::mem::discriminant)
    };
    let tables = COLUMNS.iter().map(|(cells, _)| of_cells(cells)).chain(files);
    let declared = include_str!("../../../pskyline-table/src/remedy.rs");
    let variants = declared.split("pub enum Remedy {").nth(1).unwrap().split("\n}").next().unwrap();
    let count =
        variants.lines().filter(|line| line.ends_with(',') && !line.contains("///")).count();
    assert_eq!(tables.filter_map(kind).collect::<HashSet<_>>().len(), count);
}
