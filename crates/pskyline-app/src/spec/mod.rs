//! What a person wants of a table, as a plain value, and the ways in which it changes.

mod arrangement;
mod change;
mod flags;
mod limit;
mod numbers;
mod reading;
mod setting;
mod stated;
mod statement;
mod text;
mod units;
mod value;
mod wish;

pub use arrangement::{Arrangement, tiers_of};
pub use change::Change;
pub use flags::Flags;
pub(crate) use numbers::Units;
pub use reading::ReadFlags;
pub use setting::Setting;
pub use stated::Stated;
pub(crate) use statement::quoted;
pub use text::attributes::spelled;
pub use value::Spec;
pub(crate) use value::spelled_among;
pub use wish::Wish;
