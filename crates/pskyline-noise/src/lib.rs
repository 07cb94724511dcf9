#![doc = include_str!("../README.md")]

// Each module uses only those in the groups above its own.
mod error;
mod math;
mod matrix;

mod pooling;
mod summary;

mod measure;
mod repeats;

mod blocks;
mod posterior;

mod estimate;
mod truth;

mod chances;

pub use chances::{Better, Chances};
pub use error::NoiseError;
pub use measure::Measure;
pub use repeats::Repeats;
pub use summary::Summary;
pub use truth::Truth;

#[doc(no_inline)]
pub use pskyline_winnow::{Expression, WinnowError};
