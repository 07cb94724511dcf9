#![doc = include_str!("../README.md")]

mod cell;
mod error;
mod file;
mod format;
mod grid;
mod layout;
mod limits;
mod measures;
mod names;
mod notation;
mod options;
mod table;

pub use cell::is_missing;
pub use error::{ErrorKind, TableError};
pub use measures::{Kind, Measures};
pub use names::{find_column, fold};
pub use notation::Notation;
pub use options::{DecimalMark, ReadOptions};
pub use table::Table;
