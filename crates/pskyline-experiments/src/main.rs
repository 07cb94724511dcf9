//! The program behind `cargo xtask experiments` and `cargo xtask download-nhl`.

use std::process::ExitCode;

use clap::Parser;
use pskyline_experiments::Command;

fn main() -> ExitCode {
    Command::parse().run().map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}
