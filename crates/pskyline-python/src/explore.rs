//! The page, on a frame. Its side in Python is `_explore.py`.

use std::path::PathBuf;

use pskyline_app::{Flags, Origin, Spec};
use pskyline_web::{Explorer, Server, Settings};
use pyo3::prelude::*;

use crate::errors::{InputError, raised};
use crate::found::{Array, positions};
use crate::opened::Opened;
use crate::run::{decoded, detached};

#[pyclass(frozen)]
pub(crate) struct Page(Server, Origin);

#[pymethods]
impl Page {
    #[new]
    fn new(
        py: Python<'_>,
        opened: &Opened,
        #[pyo3(from_py_with = decoded)] spec: Spec,
        save: Option<PathBuf>,
        others: Vec<PathBuf>,
        port: u16,
    ) -> PyResult<Self> {
        let mut explorer = Explorer::new(save.as_deref(), others).map_err(raised)?;
        let flags = Flags { reading: opened.flags.clone(), ..Flags::of(&spec) };
        detached(py, f64::INFINITY, |budget| {
            let started = explorer.start(opened.origin.clone(), flags, &budget);
            started.map_err(|refusal| InputError::new_err(refusal.to_string()))
        })?;
        let settings = Settings { port, example: None, is_embedded: true };
        Ok(Self(Server::start(explorer, settings)?, opened.origin.clone()))
    }

    fn address(&self) -> &str {
        self.0.address()
    }

    /// The list and the expression, once some column counts, and the table as the page has read it.
    fn result(&self) -> (Array<isize>, Option<String>, Opened) {
        let view = self.0.view();
        let (list, data) = (view.list(), view.data().cloned().map(Into::into).unwrap_or_default());
        let opened = Opened { origin: self.1.clone(), flags: Default::default(), data };
        (
            positions(list.map_or(&[], |own| &own.rows)),
            list.map(|own| own.preference.to_string()),
            opened,
        )
    }
}
