//! A frame that is held in parts, as Spark does.

use pskyline::Error;
use pskyline::elicit::{Options, Outcome};
use pskyline::internal::{self, PartSummary};
use pskyline_app::Spec;
use pyo3::prelude::*;

use crate::errors::raised;
use crate::found::{Array, positions};
use crate::jobs::Search;
use crate::opened::on_frame;
use crate::run::{decoded, detached};
use crate::text::parse;

#[pyfunction]
pub(crate) fn anchors(
    frame: &Bound<'_, PyAny>,
    prefer: &str,
    #[pyo3(from_py_with = decoded)] spec: Spec,
) -> PyResult<Array<isize>> {
    let preference = parse(prefer)?;
    on_frame(frame, (&preference, &spec), f64::INFINITY, |source, _| {
        Ok(positions(&internal::anchors(source, &preference, &spec.scope_in_groups()?)?))
    })
}

#[pyfunction]
pub(crate) fn summarize(
    frame: &Bound<'_, PyAny>,
    #[pyo3(from_py_with = decoded)] spec: Spec,
) -> PyResult<Vec<u8>> {
    let liked = Vec::from_iter(spec.said.all_marks().filter_map(|mark| mark.liked()));
    on_frame(frame, (&spec.skyline().map_err(raised)?, &spec), f64::INFINITY, |source, _| {
        Ok(internal::summarize(&spec.bind(source)?, &liked)?.to_bytes())
    })
}

#[pyfunction]
pub(crate) fn merge_summaries(py: Python<'_>, first: &[u8], second: &[u8]) -> PyResult<Vec<u8>> {
    let merged =
        || Ok::<_, Error>(PartSummary::from_bytes(first)?.merge(&PartSummary::from_bytes(second)?));
    detached(py, f64::INFINITY, |_| Ok(merged().map_err(raised)?.to_bytes()))
}

#[pyfunction]
pub(crate) fn candidates(
    frame: &Bound<'_, PyAny>,
    #[pyo3(from_py_with = decoded)] spec: Spec,
    search: Search,
    summary: &[u8],
) -> PyResult<Vec<String>> {
    on_frame(
        frame,
        (&spec.skyline().map_err(raised)?, &spec),
        search.time_limit,
        |source, budget| {
            let options = Options::new()
                .tries(search.tries)
                .seed(spec.seed)
                .lenient(search.lenient)
                .budget(budget);
            match internal::candidates(
                &spec.bind(source)?,
                spec.said.marks(),
                &PartSummary::from_bytes(summary)?,
                &options,
            )? {
                Outcome::Found(all) => Ok(all.iter().map(ToString::to_string).collect()),
                Outcome::Impossible(conflict) => Err(Error::Conflict(conflict)),
                Outcome::Unknown => Err(Error::OutOfTime),
            }
        },
    )
}
