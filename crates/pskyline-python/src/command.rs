//! The `pskyline` command. Its side in Python is `__main__.py`.

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
pub(crate) fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| pskyline_cli::main(arguments))
}
