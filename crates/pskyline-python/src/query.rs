//! Best rows, levels and explanations.

use numpy::{IntoPyArray, PyArray1};
use pskyline::algebra::AttributeSet;
use pskyline::{Depth, Duel, Problem, Source};
use pyo3::prelude::*;

use crate::frame::Held;
use crate::run::detached;
use crate::scope::Scope;
use crate::summaries::Summaries;
use crate::text::parse;

#[derive(IntoPyObject)]
pub(crate) struct Ranked<'py> {
    rows: Bound<'py, PyArray1<isize>>,
    levels: Bound<'py, PyArray1<u32>>,
    noise: Option<Noise>,
    summaries: Option<Summaries>,
    notes: Vec<String>,
}

/// For each of the rows, and then by position.
#[derive(IntoPyObject)]
struct Noise {
    chances: Vec<f64>,
    all: Vec<(usize, f64)>,
    measure_next: Vec<usize>,
}

/// With `min_chance`, noisy rows that have it are added, at level 0.
/// `levels` is `None` for all of them, and `at_least` or `top` takes its place if given.
#[pyfunction]
pub(crate) fn rank<'py>(
    frame: &Bound<'py, PyAny>,
    prefer: &str,
    scope: Scope,
    levels: Option<usize>,
    at_least: Option<usize>,
    top: Option<usize>,
    min_chance: Option<f64>,
) -> PyResult<Ranked<'py>> {
    let (py, held) = (frame.py(), Held::new(frame, parse(prefer)?, &scope)?);
    let frame = held.frame()?;
    let (rows, levels, noise, summaries, notes) = detached(py, || {
        let problem = frame.problem()?;
        let ranking = match (top, at_least) {
            (Some(rows), _) => problem.top(rows),
            (_, Some(rows)) => problem.at_least(rows),
            _ => problem.levels(levels.unwrap_or(usize::MAX)),
        }?;
        let depth = top.map_or(Depth::Best, Depth::Top);
        let chances = min_chance.map(|_| problem.chances(depth)).transpose()?.flatten();
        let (mut rows, mut levels) = (ranking.rows().to_vec(), ranking.levels().to_vec());
        let mut notes = problem.notes().to_vec();
        if let Some((chances, least)) = chances.as_ref().zip(min_chance) {
            rows = if least == 0.0 {
                problem.rows().collect()
            } else {
                chances.beside(&ranking, least)
            };
            let level =
                |row| ranking.rows().binary_search(row).map_or(0, |at| ranking.levels()[at]);
            levels = rows.iter().map(level).collect();
            notes.extend(problem.idle_note(&ranking));
        }
        let noise = chances.map(|chances| Noise {
            chances: rows.iter().map(|&row| chances.of(row)).collect(),
            all: chances.rows().to_vec(),
            measure_next: chances.measure_next().to_vec(),
        });
        let summaries = Summaries::of(&problem, frame.column_names(), &rows)?;
        Ok((rows, levels, noise, summaries, notes))
    })?;
    Ok(Ranked {
        rows: positions(py, &rows),
        levels: levels.into_pyarray(py),
        noise,
        summaries,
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
    chance: Option<f64>,
    odds: Option<[f64; 2]>,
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
        let chance = problem.chances(Depth::Best)?.map(|all| all.of(problem.alternative(row)));
        let odds =
            details.versus.map(|rival| problem.chances_of_beating(row, rival)).transpose()?;
        Ok(Explanation {
            best,
            chance,
            odds: odds.flatten(),
            notes: problem.notes().to_vec(),
            ..details
        })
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
