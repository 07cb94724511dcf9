//! A whole table: of files, or of a frame. Its side in Python is `_files.py`.

use std::path::PathBuf;
use std::sync::OnceLock;

use numpy::IntoPyArray;
use pskyline::table::{Files, Kind, Values};
use pskyline::{Budget, Error, Preference, Source, Table};
use pskyline_app::{Data, Origin, ReadFlags, Spec, as_keyword};
use pyo3::prelude::*;

use crate::errors::raised_on;
use crate::frame::Frame;
use crate::run::{decoded, detached, encoded};

/// A float tells all whole numbers apart up to here.
const EXACT: f64 = (1_u64 << 53) as f64;

#[pyclass(frozen)]
pub(crate) struct Opened {
    pub(crate) origin: Origin,
    pub(crate) flags: ReadFlags,
    /// Saved answers may yet say how to read it.
    pub(crate) data: OnceLock<Data>,
}

#[derive(IntoPyObject)]
struct Shape {
    names: Vec<String>,
    row_count: usize,
    /// The rows that sum up others.
    summaries: Vec<usize>,
    notes: Vec<String>,
}

#[pymethods]
impl Opened {
    #[staticmethod]
    fn files(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        #[pyo3(from_py_with = decoded)] flags: ReadFlags,
    ) -> PyResult<Self> {
        let files =
            py.detach(|| paths.iter().try_fold(Files::new(&flags.to_options()), Files::with_path));
        let files = files.map_err(|error| raised_on(error.into(), true))?;
        let names = paths.iter().map(|path| path.display().to_string()).collect();
        Ok(Self { origin: Origin::Files(names, files.into()), flags, data: OnceLock::new() })
    }

    #[staticmethod]
    fn frame(frame: &Bound<'_, PyAny>) -> PyResult<Self> {
        let origin = Origin::Frame(Data::new(Frame::whole(frame)?));
        Ok(Self { origin, flags: ReadFlags::default(), data: OnceLock::new() })
    }

    fn flags<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        encoded(py, &self.flags)
    }

    fn shape(&self, py: Python<'_>) -> PyResult<Shape> {
        let table = self.data(py)?.table();
        let notes = table.remarks().iter().map(|note| note.worded(&as_keyword)).collect();
        let summaries = table.summary_rows().unwrap_or_default().ones().collect();
        Ok(Shape { names: table.names().into(), row_count: table.row_count(), summaries, notes })
    }

    /// The kind of a column, its unit, and these `rows` of it: texts, or floats with NaN for no value.
    fn column<'py>(
        &self,
        py: Python<'py>,
        column: usize,
        rows: Vec<usize>,
    ) -> PyResult<(&'static str, Option<String>, Bound<'py, PyAny>)> {
        let table = self.data(py)?.table();
        if let Some(measures) =
            table.measures(column).ok().filter(|own| own.unlike_units().is_none())
        {
            let (kind, unit, values) =
                (measures.kind(), measures.unit().map(String::from), Values::from(measures));
            let all = || (0..values.len()).filter_map(|row| values.float(row));
            let are_whole = |step: f64| all().all(|value| (value / step).fract() == 0.0);
            let kind = match kind {
                Kind::Number if table.cells(column).any(is_code) => None,
                Kind::Number if !are_whole(1.0) => Some("float"),
                Kind::Number => all().all(|value| value.abs() < EXACT).then_some("integer"),
                Kind::Date => Some(if are_whole(86_400e9) { "date" } else { "timestamp" }),
                Kind::Time => Some("duration"),
                Kind::Boolean => Some("boolean"),
                _ => None,
            };
            if let Some(kind) = kind {
                let floats =
                    Vec::from_iter(rows.iter().map(|&row| values.float(row).unwrap_or(f64::NAN)));
                return Ok((kind, unit, floats.into_pyarray(py).into_any()));
            }
        }
        let cells = rows.iter().map(|&row| {
            Some(table.cell(row, column).trim()).filter(|cell| !table.is_missing(cell))
        });
        Ok(("text", None, Vec::from_iter(cells).into_pyobject(py)?))
    }
}

impl Opened {
    pub(crate) fn raised(&self, error: Error) -> PyErr {
        raised_on(error, !self.origin.names().is_empty())
    }

    pub(crate) fn data(&self, py: Python<'_>) -> PyResult<&Data> {
        if let Some(data) = self.data.get() {
            return Ok(data);
        }
        let data = detached(py, f64::INFINITY, |_| {
            self.origin.read(&self.flags).map_err(|error| self.raised(error))
        })?;
        Ok(self.data.get_or_init(|| data))
    }
}

/// Does `work` on `frame`: on all of it if that has been opened, and else on the columns in use.
pub(crate) fn on_frame<T: Send>(
    frame: &Bound<'_, PyAny>,
    in_use: (&Preference, &Spec),
    seconds: f64,
    work: impl FnOnce(&dyn Source, Budget) -> Result<T, Error> + Send,
) -> PyResult<T> {
    on_table(frame, in_use, seconds, false, |source, _, budget| work(source, budget))
}

/// The same with a table of those columns. It has their cells if it is opened, or `with_cells`.
pub(crate) fn on_table<T: Send>(
    frame: &Bound<'_, PyAny>,
    (preference, spec): (&Preference, &Spec),
    seconds: f64,
    with_cells: bool,
    work: impl FnOnce(&dyn Source, &Table, Budget) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let run = |source: &dyn Source, table: &Table| {
        let is_file = source.as_table().is_some();
        detached(frame.py(), seconds, |budget| {
            work(source, table, budget).map_err(|error| raised_on(error, is_file))
        })
    };
    match frame.getattr("opened")?.cast::<Opened>() {
        Ok(opened) => {
            opened.get().data(frame.py()).and_then(|data| run(data.source(), data.table()))
        }
        Err(_) => Frame::lend(frame, preference, spec, with_cells, |lent| run(lent, &lent.table)),
    }
}

/// As `007`, whose zeros a number would lose.
fn is_code(cell: &str) -> bool {
    cell.len() > 1 && cell.starts_with('0') && cell.bytes().all(|own| own.is_ascii_digit())
}
