#![doc = include_str!("../README.md")]

mod around;
#[cfg(feature = "bands")]
mod bands;
mod column;
mod dataset;
mod engine;
mod error;
mod items;
mod kernel;
mod numbers;
mod query;
mod rows;
mod sort;
mod values;

#[cfg(feature = "bands")]
pub use bands::Bands;
pub use column::Column;
pub use dataset::Dataset;
pub use error::WinnowError;
/// The type of sets of rows.
pub use fixedbitset::FixedBitSet;
pub use items::{
    Batch, Defeat, Front, Insertion, Key, Prefer, Text, Why, around, between, high, low, open,
    order, ordered_by, words,
};
#[doc(hidden)]
pub use items::{Facet, KeyValues};
pub use query::{Query, Ranking, winnow};
pub use sort::counts_to_starts;
pub use values::{Value, Values};

// The types in this crate's signatures, so that it is the only dependency needed.
#[doc(no_inline)]
pub use pskyline_algebra::{
    Attribute, AttributeSet, Comparison, Decimal, Expression, ExpressionError, Interval, Rounding,
    Width,
};
