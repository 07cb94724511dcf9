//! The native module of the Python package. It converts arguments and results, and nothing else.

#![cfg(feature = "extension")]

mod command;
mod errors;
mod explore;
mod figure;
mod found;
mod frame;
mod jobs;
mod opened;
mod parts;
mod rows;
mod run;
mod text;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::command::command;
    #[pymodule_export]
    use crate::explore::Page;
    #[pymodule_export]
    use crate::figure::Figure;
    #[pymodule_export]
    use crate::found::Belief;
    #[pymodule_export]
    use crate::jobs::{Memory, best, learn, propose, resume, save, together, why};
    #[pymodule_export]
    use crate::opened::Opened;
    #[pymodule_export]
    use crate::parts::{anchors, candidates, merge_summaries, summarize};
    #[pymodule_export]
    use crate::text::{
        canonical, columns_read, edges, has_bands, holds, number, quoted, skyline, sql, svg, term,
    };
}
