//! A frame's own terms for its rows: a mask that picks some, and what each is called.

use numpy::PyReadonlyArray1;
use pskyline::{Problem, Table};
use pskyline_app::{Explanation, Labels, RowNames, Spec};
use pyo3::prelude::*;

/// `spec` within the mask of `frame`, if it has one.
pub(crate) fn masked(spec: Spec, frame: &Bound<'_, PyAny>) -> PyResult<Spec> {
    let mask: Option<PyReadonlyArray1<'_, bool>> = frame.getattr("mask")?.extract()?;
    let rows = |mask: PyReadonlyArray1<'_, bool>| {
        let mut rows = pskyline::FixedBitSet::with_capacity(mask.as_array().len());
        rows.extend(mask.as_array().iter().enumerate().filter(|own| *own.1).map(|own| own.0));
        rows
    };
    Ok(Spec { within: mask.map(rows), ..spec })
}

/// Asks the frame's `_ids.Ids` what a row is called, from any thread.
pub(crate) struct Naming(Py<PyAny>);

impl Naming {
    pub(crate) fn of(frame: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(frame.getattr("ids")?.unbind()))
    }

    pub(crate) fn explain<T>(
        &self,
        problem: &Problem<'_>,
        table: &Table,
        work: impl FnOnce(Explanation<'_>) -> T,
    ) -> T {
        let label = |row: usize| {
            let ask = |py: Python<'_>| self.0.call_method1(py, "spelled", (row,))?.extract(py);
            Python::attach(ask).unwrap_or_else(|_: PyErr| (None, format!("position {row}")))
        };
        work(Explanation { problem, names: RowNames::new(table, problem).labelled(Labels(&label)) })
    }
}
