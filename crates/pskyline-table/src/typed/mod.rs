//! Columns that came with their types.

mod column;
mod convert;
mod meaning;
mod text;

pub use self::column::ArrowColumn;
#[cfg(feature = "parquet")]
pub(crate) use self::meaning::NANOSECONDS_KEY;
#[cfg(feature = "parquet")]
pub(crate) use self::text::{NESTED, nanoseconds};
