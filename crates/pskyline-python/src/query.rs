//! Best rows, levels and explanations.

use numpy::{IntoPyArray, PyArray1};
use pskyline::algebra::AttributeSet;
use pskyline::{Duel, Preference};
use pyo3::prelude::*;

use crate::frame::Held;
use crate::run::detached;
use crate::text::parse;

#[derive(IntoPyObject)]
pub(crate) struct Ranked<'py> {
    rows: Bound<'py, PyArray1<isize>>,
    levels: Bound<'py, PyArray1<u32>>,
    notes: Vec<String>,
}

/// `levels` is `None` for all of them, and `at_least` takes its place if given.
#[pyfunction]
pub(crate) fn rank<'py>(
    frame: &Bound<'py, PyAny>,
    prefer: &str,
    by: Vec<String>,
    missing: &str,
    levels: Option<usize>,
    at_least: Option<usize>,
) -> PyResult<Ranked<'py>> {
    let (py, held) = (frame.py(), Held::new(frame, parse(prefer)?, by, missing)?);
    let frame = held.frame()?;
    let (ranking, notes) = detached(py, || {
        let problem = frame.problem()?;
        let ranking = at_least.map_or_else(
            || problem.levels(levels.unwrap_or(usize::MAX)),
            |rows| problem.at_least(rows),
        );
        Ok((ranking?, problem.notes().to_vec()))
    })?;
    Ok(Ranked {
        rows: positions(py, ranking.rows()),
        levels: PyArray1::from_slice(py, ranking.levels()),
        notes,
    })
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
    notes: Vec<String>,
}

#[pyfunction]
pub(crate) fn why(
    frame: &Bound<'_, PyAny>,
    prefer: &str,
    by: Vec<String>,
    missing: &str,
    row: usize,
    versus: Option<usize>,
) -> PyResult<Explanation> {
    let (py, held) = (frame.py(), Held::new(frame, parse(prefer)?, by, missing)?);
    let frame = held.frame()?;
    detached(py, || {
        let problem = frame.problem()?;
        let beaten = problem.why(row)?.map(|duel| duel.reversed());
        let best = beaten.is_none();
        let duel = versus.map(|other| problem.compare(row, other)).transpose()?.or(beaten);
        let details = duel.map(|duel| explained(problem.preference(), &duel)).unwrap_or_default();
        Ok(Explanation { best, notes: problem.notes().to_vec(), ..details })
    })
}

fn explained(preference: &Preference, duel: &Duel) -> Explanation {
    let name = |attribute| preference.column(attribute).to_owned();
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
        ..Explanation::default()
    }
}
