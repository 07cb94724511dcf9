//! Any bytes are a table or an error, and batches give the rows that the whole does.

#![no_main]

mod alone;

use pskyline::table::Files;
use pskyline::{Error, Needs, ReadOptions, Reading, Scope};

libfuzzer_sys::fuzz_target!(init: alone::on_this_thread(), |bytes: &[u8]| {
    let Some((&batch, bytes)) = bytes.split_first() else { return };
    let files = Files::new(&ReadOptions::new()).with_reader(bytes).unwrap();
    let best = |batch: u64| -> Result<Vec<(usize, String)>, Error> {
        let reading = Reading::in_batches_of(&files, batch)?;
        let excerpt = reading.keep(&"low(a)".parse()?, &Scope::new(), &Needs::levels(1), |_| ())?;
        let (table, best) = (excerpt.table(), excerpt.problem()?.best()?);
        Ok(best.rows().iter().map(|&row| (table.file_row(row), table.cell(row, 1).into())).collect())
    };
    assert_eq!(best(batch.into()).ok(), best(u64::MAX).ok());
});
