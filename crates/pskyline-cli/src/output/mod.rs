//! Everything that is printed.

mod rows;
mod sheet;
mod streams;
mod time;

pub(crate) use self::rows::{fitted, print_list, rows_that_fit, side_by_side};
pub(crate) use self::sheet::Sheet;
pub(crate) use self::streams::{note, print, print_json, say};
pub(crate) use self::time::{Timings, with_progress, with_shares};
