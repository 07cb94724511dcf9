//! The robust method. Its side in Python is `_robust.py`.

use std::sync::{Mutex, PoisonError};

use numpy::PyArray1;
use pskyline::choice::Estimate;
use pskyline::elicit::Answer;
use pskyline::{Attributes, Error};
use pyo3::prelude::*;

use crate::frame::Held;
use crate::learn::{Marks, Request};
use crate::query::positions;
use crate::run::{InputError, detached, interruptible, raised};

#[pyclass(frozen)]
pub(crate) struct Dialogue {
    state: Mutex<pskyline::Dialogue>,
    request: Request,
    #[pyo3(get)]
    notes: Vec<String>,
}

/// What was believed at one time, whatever is answered later.
#[pyclass(frozen)]
pub(crate) struct Belief(Estimate);

#[derive(IntoPyObject)]
pub(crate) struct Advice<'py> {
    expression: String,
    words: String,
    rows: Bound<'py, PyArray1<isize>>,
    skyline_size: usize,
    edges: Vec<(String, String, f64)>,
    chances: Vec<(usize, f64)>,
    expected_f: f64,
    covers: f64,
    ranks: f64,
    doubted: Marks,
    belief: Belief,
}

#[pymethods]
impl Dialogue {
    #[new]
    fn new(frame: &Bound<'_, PyAny>, request: Request) -> PyResult<Self> {
        let (attributes, held) = hold(frame, &request)?;
        let (py, frame) = (frame.py(), held.frame()?);
        let (state, notes) = interruptible(py, |flag| {
            let (problem, budget) = (frame.problem()?, request.budget(flag));
            let state = problem.dialogue(
                attributes.open(),
                &request.marks(),
                &[],
                request.seed,
                &budget,
            )?;
            Ok((state, problem.notes().to_vec()))
        })?;
        Ok(Self { state: Mutex::new(state), request, notes })
    }

    fn belief(&self, py: Python<'_>) -> PyResult<Belief> {
        detached(py, || self.with(|state| Ok(Belief(state.estimate().clone()))))
    }

    fn answer(&self, py: Python<'_>, word: &str) -> PyResult<()> {
        let answer = match word {
            "first" => Answer::First,
            "second" => Answer::Second,
            "neither" => Answer::Neither,
            "skip" => Answer::Skip,
            _ => {
                let message =
                    format!("an answer is 'first', 'second', 'neither' or 'skip', not {word:?}");
                return Err(InputError::new_err(message));
            }
        };
        interruptible(py, |flag| {
            self.with(|state| state.answer(answer, &self.request.budget(flag)))
        })
    }

    fn take_back(&self, py: Python<'_>, index: usize) -> PyResult<()> {
        interruptible(py, |flag| {
            self.with(|state| {
                let kept = state.responses().iter().enumerate().filter(|(at, _)| *at != index);
                let responses = kept.map(|(_, response)| *response).collect();
                state.revise(state.marks().to_vec(), responses, &self.request.budget(flag))
            })
        })
    }

    fn advise<'py>(&self, frame: &Bound<'py, PyAny>, top: Option<usize>) -> PyResult<Advice<'py>> {
        let (py, (_, held)) = (frame.py(), hold(frame, &self.request)?);
        let frame = held.frame()?;
        let advice = detached(py, || self.with(|state| frame.problem()?.advise(state, top)))?;
        let (estimate, edges) = (advice.estimate(), advice.edge_chances().into_iter());
        Ok(Advice {
            expression: advice.preference().to_string(),
            words: advice.words().to_owned(),
            rows: positions(py, advice.rows()),
            skyline_size: advice.skyline_size(),
            edges: edges.map(|(more, less, chance)| (more.into(), less.into(), chance)).collect(),
            chances: estimate.chances().collect(),
            expected_f: estimate.expected_f(advice.rows()),
            covers: advice.covers(),
            ranks: estimate.ranks(),
            doubted: Marks::of(estimate.doubted()),
            belief: Belief(estimate.clone()),
        })
    }
}

impl Dialogue {
    /// Only without the GIL, which a thread that holds the lock may be waiting for.
    fn with<T>(
        &self,
        work: impl FnOnce(&mut pskyline::Dialogue) -> Result<T, Error>,
    ) -> Result<T, Error> {
        work(&mut self.state.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

#[pymethods]
impl Belief {
    fn question(&self) -> Option<(usize, usize)> {
        self.0.question().map(|question| question.rows())
    }

    fn is_settled(&self) -> bool {
        self.0.is_settled()
    }

    fn prefers(&self, py: Python<'_>, first: usize, second: usize) -> PyResult<f64> {
        detached(py, || Ok(self.0.prefers(first, second)?))
    }
}

fn hold<'py>(frame: &Bound<'py, PyAny>, request: &Request) -> PyResult<(Attributes, Held<'py>)> {
    let attributes: Attributes = request.attributes.parse().map_err(raised)?;
    let held = Held::new(frame, attributes.preference().clone(), &request.scope)?;
    Ok((attributes, held))
}
