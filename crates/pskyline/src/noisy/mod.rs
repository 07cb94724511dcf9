//! Noisy measurements by column name: repeats and standard errors become the measures of
//! `pskyline-noise`, and its draws become attributes again.

mod alternatives;
mod chances;
mod contenders;
mod digest;
mod draws;
mod measures;
mod remarks;
mod repeats;

use std::collections::HashMap;
use std::sync::OnceLock;

use pskyline_algebra::Term;
use pskyline_noise::{Measure, Truth};

pub use self::chances::{Chances, Depth, StandardErrors};
pub(crate) use self::digest::Digest;
pub(crate) use self::draws::Draws;
pub use self::repeats::{Repeats, groups_of};
use crate::Measured;

/// All that a problem knows of its noise.
pub(crate) struct Noise {
    pub(crate) repeats: Option<Repeats>,
    /// The row of each alternative that the measures are about.
    pub(crate) rows: Vec<usize>,
    measures: Vec<Measure>,
    /// What each of them measures.
    subjects: Vec<Subject>,
    /// The summaries in every row of the source.
    pub(crate) summaries: Vec<(Term, Measured<'static>)>,
    /// What the terms with summaries are built from, for each alternative.
    leaves: HashMap<Term, Measured<'static>>,
    truth: OnceLock<Truth>,
}

#[derive(PartialEq)]
enum Subject {
    Summary(Term),
    /// The attribute with this index, whose error is given.
    Attribute(usize),
}
