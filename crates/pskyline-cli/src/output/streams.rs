//! Results go to standard output, and all else to standard error.

use std::fmt::Display;
use std::io::{self, Write};

use pskyline_app::{escaped_json, keeping_lines};
use serde_json::Value;

pub(crate) fn print(text: impl Display) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{}", keeping_lines(&text.to_string()))
}

pub(crate) fn print_json(value: &Value) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{}", escaped_json(&value.to_string()))
}

pub(crate) fn say(text: impl Display) {
    // With standard error closed there is nowhere to report that.
    let _ = writeln!(io::stderr().lock(), "{}", keeping_lines(&text.to_string()));
}

pub(crate) fn note(text: impl Display) {
    say(format!("note: {text}"));
}
