#![doc = include_str!("../README.md")]

// From the ground up.
mod error;
mod math;
mod matrix;

mod pooling;
mod repeats;
mod summary;
mod wild;

mod blocks;
mod scale;

mod measure;

mod gaps;
mod own;
mod population;

mod estimate;
mod posterior;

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
