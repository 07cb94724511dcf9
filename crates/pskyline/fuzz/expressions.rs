//! Text that parses prints as text that parses alike, and can be run and written as SQL.

#![no_main]

mod alone;

use pskyline::{Attributes, Dialect, Preference, Problem, ReadOptions, Scope, Table};

const TABLE: &str = "a,b,c,d\n1.5,x,2024-01-31,8 GB\n-0,y y,,1 TB\n1e300,,2023-01-01,None\n";

libfuzzer_sys::fuzz_target!(init: alone::on_this_thread(), |text: &str| {
    let _ = text.parse::<Attributes>().map_err(|error| error.to_string());
    let Ok(preference) = text.parse::<Preference>().map_err(|error| error.to_string()) else { return };
    let printed = preference.to_string();
    assert_eq!(printed.parse::<Preference>().unwrap().to_string(), printed);
    let _ = pskyline::to_sql(&preference, &["t"], &Scope::new(), Dialect::default());
    let table = Table::from_bytes(TABLE.into(), &ReadOptions::new()).unwrap();
    let best = Problem::new(&table, &preference, &Scope::new()).and_then(|problem| problem.best());
    if let Ok(best) = best.map_err(|error| error.to_string()) {
        assert!(!best.rows().is_empty());
    }
});
