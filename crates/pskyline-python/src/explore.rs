//! The page, on a frame. Its side in Python is `_explore.py`.

use std::path::PathBuf;

use numpy::PyArray1;
use pskyline::Budget;
use pskyline_web::{Choice, Explorer, Origin, Server, Settings};
use pyo3::prelude::*;

use crate::frame::whole;
use crate::query::positions;
use crate::run::{InputError, interruptible, raised};
use crate::scope::Scope;

#[pyclass(frozen)]
pub(crate) struct Page(Server);

#[pymethods]
impl Page {
    #[new]
    fn new(
        frame: &Bound<'_, PyAny>,
        attributes: Option<&str>,
        scope: Scope,
        others: Vec<PathBuf>,
        port: u16,
    ) -> PyResult<Self> {
        let (py, origin) = (frame.py(), Origin::Frame(whole(frame)?.into()));
        let (mut explorer, mut choice) =
            (Explorer::default().with_others(others), Choice::default());
        (choice.per, choice.across) = (scope.per, scope.across);
        if let Some(text) = attributes {
            choice.set_attributes(&text.parse().map_err(raised)?);
        }
        interruptible(py, |flag| {
            Ok(explorer.open(origin, choice, &Budget::unlimited().cancelled_by(flag)))
        })?
        .map_err(|refusal| InputError::new_err(refusal.to_string()))?;
        Ok(Self(Server::start(explorer, Settings { port, example: None, is_embedded: true })?))
    }

    fn address(&self) -> &str {
        self.0.address()
    }

    /// The list and the expression, once some column counts.
    fn result<'py>(&self, py: Python<'py>) -> (Bound<'py, PyArray1<isize>>, Option<String>) {
        let (rows, expression) = self.0.view().result().unzip();
        (positions(py, &rows.unwrap_or_default()), expression)
    }
}
