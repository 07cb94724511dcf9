use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, anyhow};
use clap::Parser;
use pskyline::{ReadOptions, Table};

use super::learn;
use crate::Status;
use crate::args::{Cli, Command, Demo};
use crate::output::say;

const CARS: &str = include_str!("../../data/cars.csv");
const ATTRIBUTES: &str = "high(mpg), high(horsepower), low(acceleration), low(weight), high(year)";
const LIKED: &str = "351,389,392";

pub(super) fn run(args: &Demo) -> Result<Status> {
    if let Some(path) = &args.write {
        write(path).map_err(|error| anyhow!("cannot write {path:?}: {error}"))?;
        say(format!("Wrote the table to {path:?}.\n"));
    }
    say(format!(
        "406 cars from 1970 to 1982 (Donoho and Ramos 1982, StatLib). You want one that is frugal,\n\
         strong, quick, light and new, and cannot say which matters most. But you like rows {}.\n",
        LIKED.replace(',', ", ")
    ));
    // Parsing the command that is printed below keeps the two the same.
    let command = ["pskyline", "learn", "cars.csv", "--attrs", ATTRIBUTES, "--like", LIKED];
    let Command::Learn(mut learn) = Cli::try_parse_from(command)?.command else { unreachable!() };
    learn.printing.format = Some(args.format);
    let table = Table::from_bytes(CARS.into(), &ReadOptions::new())?;
    let status =
        learn::on_table(&table, &pskyline::parse_attributes(ATTRIBUTES)?, &learn, Instant::now())?;
    say(format!(
        "\nTo do the same on a file:\n  pskyline demo --write cars.csv\n  \
         pskyline learn cars.csv --like {LIKED} \\\n    --attrs '{ATTRIBUTES}'"
    ));
    Ok(status)
}

/// Never replaces a file that holds anything else.
fn write(path: &Path) -> std::io::Result<()> {
    if path.is_file() && fs::read(path)? == CARS.as_bytes() {
        return Ok(());
    }
    File::create_new(path)?.write_all(CARS.as_bytes())
}
