#![doc = include_str!("../README.md")]

mod cell;
mod error;
mod format;
mod grid;
mod input;
mod kind;
mod layout;
mod limits;
mod measures;
mod names;
mod notation;
mod note;
mod options;
mod placeholder;
mod reading;
mod remedy;
mod scan;
mod store;
mod table;
#[cfg(feature = "arrow")]
mod typed;

pub use cell::{Sum, canonical, is_missing, same_value, unit_in_name};
pub use error::{ErrorKind, TableError};
pub use kind::Kind;
pub use measures::{Measures, UnitsBeside};
pub use names::{find_column, fold, is_money, words_of};
pub use notation::Notation;
pub use note::Note;
pub use options::{DecimalMark, ReadOptions};
pub use placeholder::Placeholder;
pub use remedy::Remedy;
pub use scan::{Files, Scan};
pub use table::{Table, unit_column};
#[cfg(feature = "arrow")]
pub use typed::ArrowColumn;

// The types in this crate's signatures, so that it is the only dependency needed.
#[doc(no_inline)]
pub use {
    pskyline_algebra::Decimal,
    pskyline_winnow::{FixedBitSet, Values},
};
