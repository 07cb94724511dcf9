use std::collections::HashSet;

use anyhow::Result;
use pskyline::Table;
use pskyline::table::ErrorKind;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::args::{Columns, Format};
use crate::input;
use crate::output::{Sheet, count, note, print, print_json, say, with_progress};

/// Up to this many distinct texts are all named. Of more, only a few are.
const FEW: usize = 8;
const EXAMPLES: usize = 2;

struct Description {
    kind: String,
    missing: usize,
    values: String,
    /// What is in the way of ranking by this column, or what was assumed.
    remark: Option<String>,
}

pub(super) fn run(args: &Columns) -> Result<()> {
    let table = input::read(&args.file)?;
    let all = (0..table.names().len()).into_par_iter().map(|column| describe(&table, column));
    let descriptions: Vec<_> = with_progress("reading", || all.collect());
    let described = || table.names().iter().zip(&descriptions);

    let format = Format::or_default(args.format);
    if format == Format::Json {
        let columns = described().map(|(name, Description { kind, missing, values, remark })| {
            json!({ "name": name, "type": kind, "missing": missing, "values": values, "note": remark })
        });
        return Ok(print_json(
            &json!({ "row_count": table.row_count(), "columns": columns.collect::<Value>() }),
        )?);
    }
    let mut sheet = Sheet::new(["column", "type", "missing", "values"]);
    for (name, each) in described() {
        sheet.push([
            name.clone(),
            each.kind.clone(),
            each.missing.to_string(),
            each.values.clone(),
        ]);
    }
    if format == Format::Csv {
        sheet.print_csv(args.verbatim)?;
    } else {
        print(sheet.to_plain_table())?;
        say(count(table.row_count(), "row"));
    }
    descriptions.iter().filter_map(|each| each.remark.as_ref()).for_each(note);
    Ok(())
}

fn describe(table: &Table, column: usize) -> Description {
    let missing = table.cells(column).filter(|cell| table.is_missing(cell)).count();
    match table.measures(column) {
        Ok(measures) => {
            let cell = |row| table.cell(row, column).trim();
            let range = measures
                .extremes()
                .map(|(least, most)| format!("{} to {}", cell(least), cell(most)));
            let unit = measures.unit().map_or(String::new(), |unit| format!(" in {unit}"));
            Description {
                kind: if range.is_some() {
                    format!("{}{unit}", measures.kind())
                } else {
                    "empty".into()
                },
                missing: measures.missing().count_ones(..),
                values: range.unwrap_or_default(),
                remark: measures
                    .note()
                    .map(|note| format!("column {:?}: {note}", table.names()[column])),
            }
        }
        Err(error) => {
            let mut seen = HashSet::new();
            let present = table.cells(column).map(str::trim).filter(|cell| !table.is_missing(cell));
            let distinct: Vec<&str> = present.filter(|cell| seen.insert(*cell)).collect();
            let values = match distinct.len() {
                0..=FEW => distinct.join(" | "),
                many => format!("{many} distinct: {} | …", distinct[..EXAMPLES].join(" | ")),
            };
            let remark = (error.kind() != ErrorKind::Text).then(|| error.to_string());
            Description { kind: "text".into(), missing, values, remark }
        }
    }
}
