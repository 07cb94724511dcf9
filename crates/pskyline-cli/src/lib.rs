//! The `pskyline` command: arguments and printing. All else is in `pskyline-app` and the crates above it.
//!
//! It is a library only so that the Python package can be the same command.

mod args;
mod command;
mod input;
mod output;

use std::ffi::OsString;
use std::io;

use pskyline::table::ErrorKind;
use pskyline::{Error, Remedy};

use crate::args::Cli;
use crate::command::Status;

const BAD_INPUT: u8 = 2;

/// Does what the `arguments` say, of which the first is the program's name, and gives the exit status.
#[doc(hidden)]
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match run(Cli::parse_in_order(arguments)) {
        Ok(status) => status as u8,
        Err(error) if is_closed_pipe(&error) => Status::Done as u8,
        Err(error) => {
            output::say(format!("error: {error}{}", hint(&error)));
            BAD_INPUT
        }
    }
}

fn run(cli: Cli) -> anyhow::Result<Status> {
    if let Some(threads) = cli.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    command::run(cli.command)
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// The error's remedies as flags.
fn hint(error: &anyhow::Error) -> String {
    let Some(error) = error.downcast_ref::<Error>() else { return String::new() };
    if let Error::Table(table) = error
        && matches!(table.kind(), ErrorKind::Text | ErrorKind::Cell | ErrorKind::Name)
    {
        return "\n`pskyline columns FILE` shows how each column was read.".into();
    }
    if error.remedies().contains(&Remedy::Per) {
        return "\nName those columns with --per.".into();
    }
    let spelled = error.remedies().into_iter().filter_map(|remedy| match remedy {
        Remedy::Direction(term) => Some(format!("write low({term}) or high({term})")),
        Remedy::Robust => Some("pass --method robust".into()),
        _ => None,
    });
    let joined = spelled.reduce(|first, second| format!("{first}, or {second}"));
    joined.map_or(String::new(), |advice| format!("; {advice}"))
}
