//! Learning, from a whole frame or from the summaries of its parts.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use numpy::PyArray1;
use pskyline::{Budget, Mark, Method, Options, Outcome, PartSummary};
use pyo3::prelude::*;

use crate::frame::Held;
use crate::query::positions;
use crate::run::{InputError, TimeLimitError, detached, interruptible, raised};
use crate::scope::Scope;

pyo3::import_exception!(pskyline._errors, ConflictError);

/// `_request.Request`
#[derive(FromPyObject)]
pub(crate) struct Request {
    pub(crate) attributes: String,
    like: Vec<usize>,
    dislike: Vec<usize>,
    better: Vec<(usize, usize)>,
    tradeoff: Vec<(usize, usize)>,
    method: String,
    tries: usize,
    pub(crate) seed: u64,
    time_limit: f64,
    lenient: bool,
    pub(crate) scope: Scope,
    top: Option<usize>,
}

impl Request {
    fn hold<'py>(&self, frame: &Bound<'py, PyAny>) -> PyResult<Held<'py>> {
        Held::new(frame, pskyline::parse_attributes(&self.attributes).map_err(raised)?, &self.scope)
    }

    pub(crate) fn marks(&self) -> Vec<Mark> {
        let likes = self.like.iter().copied().map(Mark::Like);
        let dislikes = self.dislike.iter().copied().map(Mark::Dislike);
        let better = self.better.iter().map(|&(a, b)| Mark::Prefer(a, b));
        let tradeoff = self.tradeoff.iter().map(|&(a, b)| Mark::TradeOff(a, b));
        likes.chain(dislikes).chain(better).chain(tradeoff).collect()
    }

    /// The options, once there is a flag that cancels the search.
    fn options(&self) -> PyResult<impl FnOnce(Arc<AtomicBool>) -> Options> {
        let method = match self.method.as_str() {
            "maximal" => Method::Maximal,
            "likely" => Method::Likely,
            other => {
                return Err(InputError::new_err(format!(
                    "method is 'maximal', 'likely' or 'robust', not {other:?}"
                )));
            }
        };
        let options =
            Options::new().method(method).tries(self.tries).seed(self.seed).lenient(self.lenient);
        Ok(move |flag| options.budget(self.budget(flag)))
    }

    pub(crate) fn budget(&self, flag: Arc<AtomicBool>) -> Budget {
        let limit = Duration::try_from_secs_f64(self.time_limit).unwrap_or(Duration::MAX);
        Budget::from_now(limit).cancelled_by(flag)
    }
}

fn found<T>(outcome: Outcome<T>) -> PyResult<T> {
    match outcome {
        Outcome::Found(found) => Ok(found),
        Outcome::Impossible(conflict) => {
            let Marks { like, dislike, better, tradeoff } = Marks::of(conflict.marks());
            Err(ConflictError::new_err((like, dislike, conflict.is_minimal(), better, tradeoff)))
        }
        Outcome::Unknown => Err(TimeLimitError::new_err(
            "time ran out before the search ended; a preference may still fit",
        )),
    }
}

#[derive(Default, IntoPyObject)]
pub(crate) struct Marks {
    like: Vec<usize>,
    dislike: Vec<usize>,
    better: Vec<(usize, usize)>,
    tradeoff: Vec<(usize, usize)>,
}

impl Marks {
    pub(crate) fn of(marks: &[Mark]) -> Self {
        let mut sorted = Self::default();
        for &mark in marks {
            match mark {
                Mark::Like(row) => sorted.like.push(row),
                Mark::Dislike(row) => sorted.dislike.push(row),
                Mark::Prefer(a, b) => sorted.better.push((a, b)),
                Mark::TradeOff(a, b) => sorted.tradeoff.push((a, b)),
                _ => {}
            }
        }
        sorted
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Learned<'py> {
    expression: String,
    rows: Bound<'py, PyArray1<isize>>,
    skyline_size: usize,
    cut_short: bool,
    dropped: (Vec<usize>, Vec<usize>),
    confidence: Option<Confidence<'py>>,
    notes: Vec<String>,
}

#[derive(IntoPyObject)]
struct Confidence<'py> {
    edges: Vec<(String, String, f64)>,
    rows: Bound<'py, PyArray1<f64>>,
    expected_f: f64,
}

#[pyfunction]
pub(crate) fn learn<'py>(frame: &Bound<'py, PyAny>, request: Request) -> PyResult<Learned<'py>> {
    let (py, held, options) = (frame.py(), request.hold(frame)?, request.options()?);
    let frame = held.frame()?;
    let (outcome, skyline_size, mut notes) = interruptible(py, |flag| {
        let problem = frame.problem()?;
        let outcome = match (problem.learn(&request.marks(), &options(flag))?, request.top) {
            (Outcome::Found(found), Some(rows)) => Outcome::Found(problem.resized(found, rows)?),
            (outcome, _) => outcome,
        };
        let skyline_size =
            if matches!(outcome, Outcome::Found(_)) { problem.skyline_size() } else { 0 };
        Ok((outcome, skyline_size, problem.notes().to_vec()))
    })?;
    let short_list = found(outcome)?;
    if short_list.is_cut_short() {
        notes.push(
            "the time limit cut the search short; this is the shortest list of the tries so far"
                .into(),
        );
    }
    let dropped = Marks::of(short_list.dropped());
    let confidence = short_list.confidence().map(|confidence| Confidence {
        edges: short_list
            .edge_chances()
            .into_iter()
            .map(|(a, b, chance)| (a.into(), b.into(), chance))
            .collect(),
        rows: PyArray1::from_iter(
            py,
            (0..pskyline::Source::row_count(&frame)).map(|row| confidence.of_row(row)),
        ),
        expected_f: confidence.expected_f(),
    });
    Ok(Learned {
        expression: short_list.preference().to_string(),
        rows: positions(py, short_list.rows()),
        skyline_size,
        cut_short: short_list.is_cut_short(),
        dropped: (dropped.like, dropped.dislike),
        confidence,
        notes,
    })
}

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
    let (py, held, options) = (frame.py(), request.hold(frame)?, request.options()?);
    let frame = held.frame()?;
    let outcome = interruptible(py, |flag| {
        frame.problem()?.candidates(
            &request.marks(),
            &PartSummary::from_bytes(summary)?,
            &options(flag),
        )
    })?;
    Ok(found(outcome)?.iter().map(ToString::to_string).collect())
}
