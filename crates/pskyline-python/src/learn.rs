//! A request's finding, by any method.

use std::sync::OnceLock;

use numpy::PyArray1;
use pskyline::choice::Estimate;
use pskyline::{Error, Finding, Person, Source, Table};
use pyo3::prelude::*;

use crate::frame::whole;
use crate::request::{Marks, Request};
use crate::run::{detached, interruptible};
use crate::summaries::Summaries;

/// The robust method's work, which a dialogue keeps from one answer to the next.
#[pyclass(frozen)]
#[derive(Default)]
pub(crate) struct Memory {
    work: pskyline::Memory,
    /// With others, the whole frame and their answers about it.
    others: OnceLock<(Table, Vec<Person>)>,
}

/// What was believed at one time, whatever is answered later.
#[pyclass(frozen)]
pub(crate) struct Belief(Estimate);

#[derive(IntoPyObject)]
pub(crate) struct Found {
    expression: String,
    rows: Positions,
    skyline_size: usize,
    cut_short: bool,
    dropped: Marks,
    confidence: Option<Confidence>,
    robust: Option<Robust>,
    summaries: Option<Summaries>,
    notes: Vec<String>,
}

#[derive(IntoPyObject)]
struct Confidence {
    edges: Vec<(String, String, f64)>,
    rows: Vec<(usize, f64)>,
    expected_f: f64,
    covers: Option<f64>,
    ranks: Option<f64>,
    others: Option<f64>,
}

#[derive(IntoPyObject)]
struct Robust {
    words: String,
    doubted: Marks,
    question: Option<(usize, usize)>,
    settled: bool,
    belief: Belief,
}

struct Positions(Vec<usize>);

#[pyfunction]
pub(crate) fn learn(
    frame: &Bound<'_, PyAny>,
    request: Request,
    memory: &Memory,
) -> PyResult<Found> {
    if !request.others.is_empty() {
        return with_others(frame, &request, memory);
    }
    let (py, held) = (frame.py(), request.hold(frame)?);
    let frame = held.frame()?;
    interruptible(py, |flag| {
        let bound = request.on(frame.problem()?)?.memory(memory.work.clone());
        Found::of(&bound.budget(request.budget(flag)).learn()?, frame.column_names())
    })
}

fn with_others(frame: &Bound<'_, PyAny>, request: &Request, memory: &Memory) -> PyResult<Found> {
    let (py, scope) = (frame.py(), request.scope.parsed()?);
    let (table, people) = match memory.others.get() {
        Some(known) => known,
        None => {
            let table = whole(frame)?;
            let people = detached(py, || Person::open_all(&request.others, &table, &scope))?;
            memory.others.get_or_init(|| (table, people))
        }
    };
    interruptible(py, |flag| {
        let bound = request.on_whole(table, &scope)?.others(people).memory(memory.work.clone());
        let mut found = Found::of(&bound.budget(request.budget(flag)).learn()?, table.names())?;
        found.notes.extend(people.iter().flat_map(Person::notes).cloned());
        Ok(found)
    })
}

impl Found {
    fn of(finding: &Finding<'_>, names: &[String]) -> Result<Self, Error> {
        let edge = |(more, less, chance): (&str, &str, f64)| (more.into(), less.into(), chance);
        let confidence =
            finding.chances().zip(finding.expected_f()).map(|(rows, expected_f)| Confidence {
                edges: finding.edge_chances().into_iter().map(edge).collect(),
                rows,
                expected_f,
                covers: finding.covers(),
                others: finding.estimate().and_then(Estimate::others).map(|own| own.1),
                ranks: finding.estimate().map(Estimate::ranks),
            });
        let robust = finding.estimate().map(|estimate| Robust {
            words: finding.account().to_string(),
            doubted: Marks::of(finding.doubted()),
            question: finding.question().map(|question| question.rows()),
            settled: finding.is_settled(),
            belief: Belief(estimate.clone()),
        });
        Ok(Self {
            summaries: Summaries::of(finding.problem(), names, finding.rows())?,
            expression: finding.preference().to_string(),
            rows: Positions(finding.rows().to_vec()),
            skyline_size: finding.skyline_size(),
            cut_short: finding.is_cut_short(),
            dropped: Marks::of(finding.dropped()),
            confidence,
            robust,
            notes: [finding.problem().notes(), finding.notes()].concat(),
        })
    }
}

impl<'py> IntoPyObject<'py> for Positions {
    type Target = PyArray1<isize>;
    type Output = Bound<'py, Self::Target>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> Result<Self::Output, Self::Error> {
        Ok(crate::query::positions(py, &self.0))
    }
}

#[pymethods]
impl Memory {
    #[new]
    fn new() -> Self {
        Self::default()
    }
}

#[pymethods]
impl Belief {
    fn prefers(&self, py: Python<'_>, first: usize, second: usize) -> PyResult<f64> {
        detached(py, || Ok(self.0.prefers(first, second)?))
    }
}
