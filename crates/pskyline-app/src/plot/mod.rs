//! The trade-offs as a figure. A [`Plot`] has rows and axes, and a [`Drawing`] says where each thing
//! goes. The command paints that as SVG, the page as elements, and Python with matplotlib.

mod axis;
mod drawing;
mod labels;
mod parallel;
mod points;
mod scatter;
mod svg;
mod text;
mod wording;

pub use drawing::{Drawing, Layout};
pub use points::{Plot, Standing};
pub use svg::COLOURS;
