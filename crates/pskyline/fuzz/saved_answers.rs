//! A file of answers is refused, or opens with rows that exist or were seen, and can be learned from.

#![no_main]

mod alone;

use pskyline::{AnswerFile, Approach, ReadOptions, Request, Table};

const CARS: &str = "make,price,year\nford,30k,2007\nbmw,45k,2008\nkia,20k,2007\nford,40k,2008\nbmw,50k,2006\n";

libfuzzer_sys::fuzz_target!(init: alone::on_this_thread(), |bytes: &[u8]| {
    let path = std::env::temp_dir().join(format!("pskyline-fuzz-{}.json", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let table = Table::from_bytes(CARS.into(), &ReadOptions::new()).unwrap();
    let request = Request::new(&table, "order(make, bmw, ford, kia), low(price), high(year)").unwrap();
    let file = AnswerFile::open(&path);
    std::fs::remove_file(&path).unwrap();
    let Ok(file) = file else { return };
    let _ = file.attributes();
    let Ok(answers) = file.answers_for(request.problem()) else { return };
    let finding = request.answers(answers).method(Approach::Maximal).dialogue(true).learn();
    assert!(!matches!(finding, Err(pskyline::Error::NoSuchRow { .. })));
});
