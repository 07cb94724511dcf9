//! One module for each command, and `report` for what `learn` and `ask` both print.

mod ask;
mod best;
mod columns;
mod demo;
mod graph;
mod learn;
mod report;
mod serve;
mod sql;
mod together;
mod why;

use std::io::{self, Write};

use clap::CommandFactory;

pub(crate) use self::report::Status;
use crate::args::{Cli, Command};

pub(crate) fn run(command: Command) -> anyhow::Result<Status> {
    match command {
        Command::Demo(args) => return demo::run(&args),
        Command::Learn(args) => return learn::run(&args),
        Command::Ask(args) => return ask::run(&args),
        Command::Best(args) => best::run(&args)?,
        Command::Serve(args) => serve::run(&args)?,
        Command::Together(args) => together::run(&args)?,
        Command::Why(args) => why::run(&args)?,
        Command::Graph(args) => graph::run(&args)?,
        Command::Sql(args) => sql::run(&args)?,
        Command::Columns(args) => columns::run(&args)?,
        Command::Completions { shell } => {
            // The generator panics if it cannot write, as into a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pskyline", &mut script);
            io::stdout().write_all(&script)?;
        }
    }
    Ok(Status::Done)
}
