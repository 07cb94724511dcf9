//! Says how each column of a file is read. With no argument it reads a small built-in table.

use pskyline_table::{ReadOptions, Table, TableError};

fn main() -> Result<(), TableError> {
    let options = ReadOptions::new();
    let table = match std::env::args_os().nth(1) {
        Some(path) => Table::open(path, &options)?,
        None => Table::from_bytes("memory,sold\n8 GB,31 Jan 2024\n16 GB,n/a\n".into(), &options)?,
    };
    for (column, name) in table.names().iter().enumerate() {
        match table.measures(column) {
            Ok(measures) => println!("{name:?}: {}", measures.kind()),
            Err(error) => println!("{error}"),
        }
    }
    Ok(())
}
