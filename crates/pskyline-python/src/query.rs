//! Best rows, levels and explanations.

use numpy::{IntoPyArray, PyArray1};
use pskyline::algebra::AttributeSet;
use pskyline::{Duel, Problem};
use pyo3::prelude::*;

use crate::frame::Held;
use crate::run::detached;
use crate::scope::Scope;
use crate::text::parse;

#[derive(IntoPyObject)]
pub(crate) struct Ranked<'py> {
    rows: Bound<'py, PyArray1<isize>>,
    levels: Bound<'py, PyArray1<u32>>,
    notes: Vec<String>,
}

/// `levels` is `None` for all of them, and `at_least` or `top` takes its place if given.
#[pyfunction]
pub(crate) fn rank<'py>(
    frame: &Bound<'py, PyAny>,
    prefer: &str,
    scope: Scope,
    levels: Option<usize>,
    at_least: Option<usize>,
    top: Option<usize>,
) -> PyResult<Ranked<'py>> {
    let (py, held) = (frame.py(), Held::new(frame, parse(prefer)?, &scope)?);
    let frame = held.frame()?;
    let (ranking, notes) = detached(py, || {
        let problem = frame.problem()?;
        let ranking = match (top, at_least) {
            (Some(rows), _) => problem.top(rows),
            (_, Some(rows)) => problem.at_least(rows),
            _ => problem.levels(levels.unwrap_or(usize::MAX)),
        };
        Ok((ranking?, problem.notes().to_vec()))
    })?;
    Ok(Ranked {
        rows: positions(py, ranking.rows()),
        levels: PyArray1::from_slice(py, ranking.levels()),
        notes,
    })
}

#[pyfunction]
pub(crate) fn anchors<'py>(
    frame: &Bound<'py, PyAny>,
    prefer: &str,
    scope: Scope,
) -> PyResult<Bound<'py, PyArray1<isize>>> {
    let (py, held) = (frame.py(), Held::new(frame, parse(prefer)?, &scope)?);
    let frame = held.frame()?;
    Ok(positions(py, &detached(py, || frame.anchors())?))
}

pub(crate) fn positions<'py>(py: Python<'py>, rows: &[usize]) -> Bound<'py, PyArray1<isize>> {
    rows.iter().map(|&row| row as isize).collect::<Vec<_>>().into_pyarray(py)
}

#[derive(Default, IntoPyObject)]
pub(crate) struct Explanation {
    best: bool,
    versus: Option<usize>,
    verdict: Option<String>,
    better_in: Vec<String>,
    worse_in: Vec<String>,
    reasons: Vec<(String, Vec<String>)>,
    near_ties: Vec<String>,
    values: Vec<(String, [Option<f64>; 2])>,
    notes: Vec<String>,
}

#[pyfunction]
pub(crate) fn why(
    frame: &Bound<'_, PyAny>,
    prefer: &str,
    scope: Scope,
    row: usize,
    versus: Option<usize>,
) -> PyResult<Explanation> {
    let (py, held) = (frame.py(), Held::new(frame, parse(prefer)?, &scope)?);
    let frame = held.frame()?;
    detached(py, || {
        let problem = frame.problem()?;
        let beaten = problem.why(row)?.map(|duel| duel.reversed());
        let best = beaten.is_none();
        let duel = versus.map(|other| problem.compare(row, other)).transpose()?.or(beaten);
        let details = duel.map(|duel| explained(&problem, &duel)).unwrap_or_default();
        Ok(Explanation { best, notes: problem.notes().to_vec(), ..details })
    })
}

fn explained(problem: &Problem<'_>, duel: &Duel) -> Explanation {
    let (preference, rows) = (problem.preference(), <[usize; 2]>::from(duel.rows()));
    let name = |attribute| preference.name(attribute).to_owned();
    let names = |attributes: AttributeSet| attributes.iter().map(name).collect();
    Explanation {
        versus: Some(duel.rows().1),
        verdict: Some(duel.verdict().to_string()),
        better_in: names(duel.comparison().better_in()),
        worse_in: names(duel.comparison().worse_in()),
        reasons: duel
            .reasons()
            .into_iter()
            .map(|step| (name(step.gain()), names(step.losses())))
            .collect(),
        near_ties: names(duel.near_ties()),
        values: (preference.expression().attributes().iter())
            .map(|each| (name(each), rows.map(|row| problem.value(each, row))))
            .collect(),
        ..Explanation::default()
    }
}
