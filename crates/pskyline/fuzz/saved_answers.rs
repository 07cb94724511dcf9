//! A file of answers is refused, or opens with rows that exist and can be learned from.

#![no_main]

mod alone;

use pskyline::{Mark, Problem, ReadOptions, SavedAnswers, Scope, Table, parse_attributes};

const CARS: &str = "make,price,year\nford,30k,2007\nbmw,45k,2008\nkia,20k,2007\nford,40k,2008\nbmw,50k,2006\n";

libfuzzer_sys::fuzz_target!(init: alone::on_this_thread(), |bytes: &[u8]| {
    let path = std::env::temp_dir().join(format!("pskyline-fuzz-{}.json", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let table = Table::from_bytes(CARS.into(), &ReadOptions::new()).unwrap();
    let attributes = parse_attributes("order(make, bmw, ford, kia), low(price), high(year)").unwrap();
    let problem = Problem::new(&table, &attributes, &Scope::new()).unwrap();
    let (_, saved) = (SavedAnswers::attributes_in(&path), SavedAnswers::open(&path, &problem));
    std::fs::remove_file(&path).unwrap();
    let Ok(saved) = saved else { return };
    let said = saved.responses().iter().filter_map(|response| response.mark());
    let marks: Vec<Mark> = saved.marks().iter().copied().chain(said).collect();
    assert!(marks.iter().flat_map(|mark| mark.rows()).all(|row| row < 5));
    let _ = problem.learn(&marks, &Default::default());
});
