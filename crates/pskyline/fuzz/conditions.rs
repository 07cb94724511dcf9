//! A condition that parses can be applied, and means the same once printed.

#![no_main]

mod alone;

use pskyline::algebra::{Condition, Term};
use pskyline::{Filter, ReadOptions, Table};

const TABLE: &str = "a,b,c,d\n1.5,x,2024-01-31,8 GB\n-0,y y,,1 TB\n1e300,,2023-01-01,None\n";

libfuzzer_sys::fuzz_target!(init: alone::on_this_thread(), |text: &str| {
    let Ok(condition) = text.parse::<Condition>().map_err(|error| error.to_string()) else { return };
    let printed = Term::from(condition).to_string();
    match printed.parse::<Term>() {
        Ok(again) => assert_eq!(again.to_string(), printed),
        // `true(...)` is one level more.
        Err(error) => assert!(error.message().contains("deep"), "{error}"),
    }
    let table = Table::from_bytes(TABLE.into(), &ReadOptions::new()).unwrap();
    let _ = text.parse::<Filter>().unwrap().rows(&table).map_err(|error| error.to_string());
});
