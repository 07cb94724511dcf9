//! The trade-offs as points on axes, which the page draws itself and the command as SVG.

mod points;
mod svg;

pub use points::{Plot, Standing};
