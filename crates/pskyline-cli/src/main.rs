//! The `pskyline` command.

use std::process::ExitCode;

/// The system's allocator gives each batch of a large file fresh pages, which takes a third of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    pskyline_cli::main(std::env::args_os()).into()
}
