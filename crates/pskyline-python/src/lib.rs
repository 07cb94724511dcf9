//! The native module of the Python package. It converts arguments and results, and nothing else.

#![cfg(feature = "extension")]

mod command;
mod explore;
mod frame;
mod learn;
mod parts;
mod people;
mod query;
mod request;
mod run;
mod scope;
mod summaries;
mod text;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::command::command;
    #[pymodule_export]
    use crate::explore::Page;
    #[pymodule_export]
    use crate::learn::{Belief, Memory, learn};
    #[pymodule_export]
    use crate::parts::{candidates, merge_summaries, summarize};
    #[pymodule_export]
    use crate::people::{save, together};
    #[pymodule_export]
    use crate::query::{anchors, rank, why};
    #[pymodule_export]
    use crate::text::{
        canonical, columns_read, edges, has_bands, holds, number, quoted, skyline, sql, svg, term,
    };
}
