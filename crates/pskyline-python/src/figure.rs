//! A plot, for matplotlib to paint. Its side in Python is `_plot.py`.

use pskyline_app::{COLOURS, Layout, Plot};
use pyo3::prelude::*;

use crate::run::{decoded, encoded};

#[pyclass(frozen)]
pub(crate) struct Figure(pub(crate) Plot);

#[pymethods]
impl Figure {
    fn names(&self) -> Vec<&str> {
        self.0.names()
    }

    fn most_telling(&self) -> [usize; 2] {
        self.0.most_telling()
    }

    fn colours(&self) -> (Vec<&str>, &str, &str) {
        (COLOURS.0.into(), COLOURS.1, COLOURS.2)
    }

    fn layout<'py>(
        &self,
        py: Python<'py>,
        chosen: Option<[usize; 2]>,
    ) -> PyResult<Bound<'py, PyAny>> {
        encoded(py, &self.0.layout(chosen))
    }

    fn draw<'py>(
        &self,
        py: Python<'py>,
        #[pyo3(from_py_with = decoded)] layout: Layout,
    ) -> PyResult<Bound<'py, PyAny>> {
        encoded(py, &self.0.draw(layout))
    }
}
