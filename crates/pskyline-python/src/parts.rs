//! Learning from the summaries of a frame's parts, as Spark does.

use pskyline::{Error, Options, Outcome, PartSummary};
use pyo3::prelude::*;

use crate::request::Request;
use crate::run::{detached, interruptible};

#[pyfunction]
pub(crate) fn summarize(frame: &Bound<'_, PyAny>, request: Request) -> PyResult<Vec<u8>> {
    let (py, held) = (frame.py(), request.hold(frame)?);
    let frame = held.frame()?;
    detached(py, || Ok(frame.problem()?.summarize(&request.like)?.to_bytes()))
}

#[pyfunction]
pub(crate) fn merge_summaries(py: Python<'_>, first: &[u8], second: &[u8]) -> PyResult<Vec<u8>> {
    detached(py, || {
        Ok(PartSummary::from_bytes(first)?.merge(&PartSummary::from_bytes(second)?).to_bytes())
    })
}

#[pyfunction]
pub(crate) fn candidates(
    frame: &Bound<'_, PyAny>,
    request: Request,
    summary: &[u8],
) -> PyResult<Vec<String>> {
    let (py, held, marks) = (frame.py(), request.hold(frame)?, request.marks());
    let frame = held.frame()?;
    interruptible(py, |flag| {
        let options = Options::new().tries(request.tries).seed(request.seed);
        let options = options.lenient(request.lenient).budget(request.budget(flag));
        match frame.problem()?.candidates(&marks, &PartSummary::from_bytes(summary)?, &options)? {
            Outcome::Found(all) => Ok(all.iter().map(ToString::to_string).collect()),
            Outcome::Impossible(conflict) => Err(Error::Conflict(conflict)),
            Outcome::Unknown => Err(Error::OutOfTime),
        }
    })
}
