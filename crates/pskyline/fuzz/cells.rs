//! A column is read or refused, and a refusal names a row.

#![no_main]

mod alone;

use std::num::NonZeroU32;

use pskyline::table::{canonical, same_value};
use pskyline::{ReadOptions, Table};

libfuzzer_sys::fuzz_target!(init: alone::on_this_thread(), |text: &str| {
    let cells: Vec<&str> = text.split('\n').collect();
    let rows = cells.iter().map(|cell| format!("a\t\"{}\"\n", cell.replace('"', "\"\"")));
    let file: String = ["name\tx\n".to_owned()].into_iter().chain(rows).collect();
    let format = (cells.len() % 4 == 3).then(|| "%d/%m/%Y".to_owned());
    let options = ReadOptions::new().delimiter('\t').header_row(1).date_format(format);
    // Enough zero bytes would make it UTF-16.
    let options = options.encoding("utf-8".to_owned());
    let Ok(table) = Table::from_bytes(file.into(), &options) else { return };
    match table.measures(1) {
        Ok(measures) => drop(measures.compare_with(cells[0])),
        Err(error) => assert!(error.row().is_some_and(|row| row < cells.len()), "{error}"),
    }
    let _ = table.numbers_in(1, NonZeroU32::MIN);
    let last = cells[cells.len() - 1];
    assert_eq!(same_value(cells[0], last), same_value(last, cells[0]));
    let _ = canonical(last);
});
