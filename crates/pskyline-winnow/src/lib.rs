#![doc = include_str!("../README.md")]

mod around;
mod column;
mod dataset;
mod engine;
mod error;
mod kernel;
mod query;
mod rows;
mod sort;
mod values;

pub use column::Column;
pub use dataset::Dataset;
pub use error::WinnowError;
/// The type of sets of rows.
pub use fixedbitset::FixedBitSet;
pub use query::{Query, Ranking, winnow};
pub use values::{Value, Values};
