//! What the page shows of a spec, and how one view follows another.

mod cells;
mod explorer;
mod joint;
mod leeway;
mod loaded;
mod others;
mod outline;
mod refusal;
mod rows;
mod summed;
#[cfg(test)]
mod tests;
mod view;
mod why;

pub use self::explorer::Explorer;
pub(crate) use self::explorer::{Action, Status};
pub use self::refusal::Refusal;
pub(crate) use self::rows::Page;
pub use self::view::View;
