use anyhow::Result;
use pskyline_app::{Description, count};
use rayon::prelude::*;
use serde_json::json;

use crate::args::{Columns, Format};
use crate::input;
use crate::output::{Sheet, note, print, print_json, say, with_progress};

/// How many rows in doubt get a note.
const NAMED_ROWS: usize = 5;

pub(super) fn run(args: &Columns) -> Result<()> {
    let table = input::read(&args.file)?;
    let describe = |column| Description::new(&table, column, &table.measures(column));
    let all: Vec<_> = with_progress("reading", || {
        (0..table.names().len()).into_par_iter().map(describe).collect()
    });

    let format = Format::or_default(args.format);
    if format == Format::Json {
        return Ok(print_json(&json!({ "row_count": table.row_count(), "columns": all }))?);
    }
    let mut sheet = Sheet::new(["column", "type", "missing", "values"]);
    for each in &all {
        sheet.push([
            each.name.clone(),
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
    for (row, label) in table.doubtful_rows().take(NAMED_ROWS) {
        note(format!("row {} is labelled {label:?}; it is kept, as no summary is proved", row + 1));
    }
    all.iter().filter_map(|each| each.note.as_ref()).for_each(note);
    Ok(())
}
