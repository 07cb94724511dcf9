//! Each job of the application, on a frame.

use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use pskyline::table::Note;
use pskyline::{Person, Problem, Request};
use pskyline_app::{Change, Extent, Flags, Plot, Resumed, Saved, Spec, as_keyword};
use pyo3::prelude::*;

use crate::errors::raised;
use crate::figure::Figure;
use crate::found::{Explanation, Found};
use crate::opened::{Opened, on_table};
use crate::rows::{Naming, masked};
use crate::run::{decoded, detached, encoded};
use crate::text::parse;

/// What a dialogue keeps from one answer to the next.
#[pyclass(frozen)]
#[derive(Default)]
pub(crate) struct Memory {
    work: pskyline::Memory,
    others: OnceLock<Vec<Person>>,
    saved: Mutex<Option<Saved>>,
}

#[pymethods]
impl Memory {
    #[new]
    fn new() -> Self {
        Self::default()
    }
}

/// How hard to try. Its side in Python is `_request.Search`.
#[derive(FromPyObject)]
pub(crate) struct Search {
    pub(crate) tries: usize,
    pub(crate) time_limit: f64,
    pub(crate) lenient: bool,
    top: Option<usize>,
    others: Vec<PathBuf>,
    plots: bool,
}

/// With a figure if it `plots`.
#[pyfunction]
pub(crate) fn best(
    frame: &Bound<'_, PyAny>,
    prefer: &str,
    #[pyo3(from_py_with = decoded)] spec: Spec,
    #[pyo3(from_py_with = decoded)] extent: Extent,
    plots: bool,
) -> PyResult<Found> {
    let (preference, spec, naming) = (parse(prefer)?, masked(spec, frame)?, Naming::of(frame)?);
    on_table(frame, (&preference, &spec), f64::INFINITY, plots, |source, table, _| {
        let problem = Problem::new(source, &preference, &spec.scope_in_groups()?)?;
        let outcome = pskyline_app::best(problem, extent)?;
        let mut found = Found::of(&outcome)?;
        found.notes.extend((!extent.as_measured).then(|| outcome.idle_note()).flatten());
        if extent.as_measured && !spec.per.is_empty() {
            let runs = Spec { per: Vec::new(), across: Vec::new(), ..spec.clone() };
            found.with_runs(&outcome.problem, &runs.rows_in_scope(source)?);
        }
        let plot =
            || naming.explain(&outcome.problem, table, |case| Plot::of(case, &outcome.list, &spec));
        found.figure = plots.then(plot).transpose()?.map(Figure);
        Ok(found)
    })
}

#[pyfunction]
pub(crate) fn why(
    frame: &Bound<'_, PyAny>,
    prefer: &str,
    #[pyo3(from_py_with = decoded)] spec: Spec,
    row: usize,
    versus: Option<usize>,
) -> PyResult<Explanation> {
    let (preference, spec, naming) = (parse(prefer)?, masked(spec, frame)?, Naming::of(frame)?);
    on_table(frame, (&preference, &spec), f64::INFINITY, true, |source, table, _| {
        let problem = Problem::new(source, &preference, &spec.scope_in_groups()?)?;
        let why = pskyline_app::why(&problem, row, versus)?;
        Ok(Explanation::of(
            &problem,
            &why,
            naming.explain(&problem, table, |case| case.of_why(&why)),
        ))
    })
}

type Remarks = Vec<(String, String)>;

/// `spec` with the columns that may matter; what to know of some; and those left out, with the reasons.
#[pyfunction]
pub(crate) fn propose<'py>(
    frame: &Bound<'py, PyAny>,
    opened: &Opened,
    #[pyo3(from_py_with = decoded)] spec: Spec,
) -> PyResult<(Bound<'py, PyAny>, Remarks, Remarks)> {
    let (py, spec) = (frame.py(), masked(spec, frame)?);
    let source = opened.data(py)?.source();
    let propose = || Ok((spec.changed([Change::Propose], source)?, spec.proposal(source)?));
    let (spec, proposal) =
        detached(py, f64::INFINITY, |_| propose().map_err(|error| opened.raised(error)))?;
    // A frame has been read already, so no keyword for reading can mend it.
    let is_file = source.as_table().is_some();
    let worded = |(name, note): (&str, &Note)| {
        (name.to_owned(), if is_file { note.worded(&as_keyword) } else { note.fact().into() })
    };
    let cautions = proposal.caution_remarks().map(worded).collect();
    Ok((encoded(py, &spec)?, cautions, proposal.left_out_remarks().map(worded).collect()))
}

/// Also gives the spec after the `changes`, which is saved if `memory` has a file.
#[pyfunction]
pub(crate) fn learn<'py>(
    frame: &Bound<'py, PyAny>,
    #[pyo3(from_py_with = decoded)] spec: Spec,
    #[pyo3(from_py_with = decoded)] changes: Vec<Change>,
    search: Search,
    memory: &Memory,
) -> PyResult<(Found, Bound<'py, PyAny>)> {
    // Other people's answers are about whole rows, and a statement may be about any column.
    if !search.others.is_empty() || changes.iter().any(Change::restates) {
        frame.call_method0("whole")?;
    }
    let (spec, naming) = (masked(spec, frame)?, Naming::of(frame)?);
    let (found, spec) = on_table(
        frame,
        (&spec.skyline().map_err(raised)?, &spec),
        search.time_limit,
        search.plots,
        |source, table, budget| {
            let spec = spec.changed(changes, source)?;
            let others = match memory.others.get() {
                Some(known) => known,
                None => {
                    let people = pskyline_app::people(&search.others, source, &spec)?;
                    memory.others.get_or_init(|| people)
                }
            };
            let request =
                Request::on(spec.bind(source)?).others(others).memory(memory.work.clone());
            let request =
                request.top(search.top).tries(search.tries).lenient(search.lenient).budget(budget);
            let outcome = pskyline_app::learn(&request, &spec, None)?;
            let mut found = Found::of(&outcome)?;
            let plot = || {
                naming
                    .explain(request.problem(), table, |case| Plot::of(case, &outcome.list, &spec))
            };
            found.figure = search.plots.then(plot).transpose()?.map(Figure);
            found.notes.extend(others.iter().flat_map(Person::notes).cloned());
            found.notes.extend(spec.news.iter().cloned());
            let mut saved = memory.saved.lock().unwrap_or_else(PoisonError::into_inner);
            saved.iter_mut().try_for_each(|own| own.save(&spec, Some(&request), source))?;
            Ok((found, spec))
        },
    )?;
    Ok((found, encoded(frame.py(), &spec)?))
}

/// The table as the file at `path` says to read it, its spec, and notes. From now on
/// `memory` saves there. `given` says whether the call has named `missing`, and the seed.
#[pyfunction]
pub(crate) fn resume<'py>(
    py: Python<'py>,
    opened: &Opened,
    #[pyo3(from_py_with = decoded)] spec: Spec,
    given: (bool, bool),
    path: PathBuf,
    others: Vec<PathBuf>,
    memory: &Memory,
) -> PyResult<(Opened, Bound<'py, PyAny>, Vec<String>)> {
    let (has_missing, has_seed) = given;
    let (reading, seed) = (opened.flags.clone(), has_seed.then_some(spec.seed));
    let flags = Flags { reading, seed, has_missing, ..Flags::of(&spec) };
    let mut saved = Saved::open(&path, &others).map_err(raised)?;
    let Resumed { data, spec: resumed, notes } = detached(py, f64::INFINITY, |_| {
        opened.origin.resume(Some(&mut saved), &flags).map_err(|error| opened.raised(error))
    })?;
    *memory.saved.lock().unwrap_or_else(PoisonError::into_inner) = Some(saved);
    let mut notes = [notes, resumed.notes()].concat();
    if resumed.method != spec.method {
        notes.push(format!("the saved method is {}; going on with the robust one", resumed.method));
    }
    let spec = Spec { uncounted: spec.uncounted, method: spec.method, ..resumed };
    let opened =
        Opened { origin: opened.origin.clone(), flags: spec.reading.clone(), data: data.into() };
    Ok((opened, encoded(py, &spec)?, notes))
}

#[pyfunction]
pub(crate) fn save(
    py: Python<'_>,
    opened: &Opened,
    #[pyo3(from_py_with = decoded)] spec: Spec,
    path: PathBuf,
) -> PyResult<()> {
    let (source, spec) =
        (opened.data(py)?.source(), Spec { reading: opened.flags.clone(), ..spec });
    let save =
        || Saved::open(&path, &[])?.save(&spec, Some(&Request::on(spec.bind(source)?)), source);
    detached(py, f64::INFINITY, |_| save().map_err(raised))
}

#[pyfunction]
pub(crate) fn together(
    frame: &Bound<'_, PyAny>,
    opened: &Opened,
    #[pyo3(from_py_with = decoded)] spec: Spec,
    paths: Vec<PathBuf>,
    top: Option<usize>,
) -> PyResult<Found> {
    let (py, spec) = (frame.py(), masked(spec, frame)?);
    let source = opened.data(py)?.source();
    let decide = |budget| {
        let members = pskyline_app::members(&paths, source, &spec)?;
        Found::of(&pskyline_app::together(source, &spec, &members, top, &budget)?)
    };
    detached(py, f64::INFINITY, |budget| decide(budget).map_err(|error| opened.raised(error)))
}
