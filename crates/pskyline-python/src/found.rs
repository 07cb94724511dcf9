//! The results of the jobs, as Python's dicts. `_native.pyi` has their types.

use numpy::{Element, IntoPyArray, PyArray1};
use pskyline::algebra::AttributeSet;
use pskyline::choice::Estimate;
use pskyline::{Duel, Error, Finding, FixedBitSet, Problem};
use pskyline_app::{AS_ARRANGED, Basis, Demand, Joint, List, Outcome, Summaries, Why, as_keyword};
use pyo3::prelude::*;

use crate::errors::{Marks, raised};
use crate::figure::Figure;

#[derive(IntoPyObject)]
pub(crate) struct Found {
    expression: String,
    rows: Array<isize>,
    /// For each of the rows. A level is 0 if only its chance has listed the row.
    levels: Array<u32>,
    best: Array<bool>,
    chances: Option<Vec<(usize, f64)>>,
    measure_next: Vec<usize>,
    summaries: Option<Summed>,
    /// Only for levels: the repeats that the conditions leave, and the row that stands for each.
    runs: Option<(Array<isize>, Array<isize>)>,
    pub(crate) figure: Option<Figure>,
    learned: Option<Learned>,
    joint: Option<Decided>,
    pub(crate) notes: Vec<String>,
}

#[derive(IntoPyObject)]
struct Decided {
    people: Vec<Person>,
    remarks: Vec<String>,
    /// Names with limits: those that clash, and those that each row breaks.
    clash: Vec<(String, String)>,
    breaks: Vec<Vec<(String, String)>>,
    /// And those that the table cannot be tested by.
    unchecked: Vec<(String, String)>,
}

/// Its keys are the fields of Python's `Person`.
#[derive(IntoPyObject)]
struct Person {
    name: String,
    expression: String,
    favourite: usize,
    places: Vec<f64>,
    limits: Vec<String>,
}

#[derive(IntoPyObject)]
struct Summed {
    columns: Vec<String>,
    /// The text of each attribute that is no column, and in each row its value and its standard error.
    values: Vec<(String, Floats, Floats)>,
    repeats: Vec<usize>,
}

type Floats = Vec<Option<f64>>;

/// Those of a question.
#[derive(IntoPyObject)]
struct Shown {
    rows: Array<isize>,
    summaries: Option<Summed>,
}

#[derive(IntoPyObject)]
struct Learned {
    skyline_size: usize,
    cut_short: bool,
    dropped: Marks,
    edges: Vec<(String, String, f64)>,
    expected_f: Option<f64>,
    covers: Option<f64>,
    ranks: Option<f64>,
    others: Option<f64>,
    words: Option<String>,
    doubted: Marks,
    choices: Option<Vec<usize>>,
    shown: Shown,
    stop: Option<String>,
    /// Each one's condition and chance.
    hints: Vec<(String, f64)>,
    /// The row, and the limit that it breaks.
    near_miss: Option<(usize, String)>,
    settled: bool,
    belief: Option<Belief>,
}

/// What was believed at one time, whatever is answered later.
#[pyclass(frozen)]
pub(crate) struct Belief(Estimate);

#[pymethods]
impl Belief {
    fn prefers(&self, py: Python<'_>, first: usize, second: usize) -> PyResult<f64> {
        crate::run::detached(py, f64::INFINITY, |_| self.0.prefers(first, second).map_err(raised))
    }
}

pub(crate) struct Array<T>(Vec<T>);

pub(crate) fn positions(rows: &[usize]) -> Array<isize> {
    Array(rows.iter().map(|&row| row as isize).collect())
}

impl<'py, T: Element> IntoPyObject<'py> for Array<T> {
    type Target = PyArray1<T>;
    type Output = Bound<'py, Self::Target>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> Result<Self::Output, Self::Error> {
        Ok(self.0.into_pyarray(py))
    }
}

fn notes_of(problem: &Problem<'_>) -> Vec<String> {
    problem.remarks().iter().map(|note| note.worded(&as_keyword)).collect()
}

impl Found {
    pub(crate) fn of(Outcome { problem, list, finding }: &Outcome<'_>) -> Result<Self, Error> {
        Ok(Self {
            runs: None,
            figure: None,
            expression: list.preference.to_string(),
            rows: positions(&list.rows),
            levels: Array(list.levels().map(Option::unwrap_or_default).collect()),
            best: Array(list.are_best().collect()),
            chances: finding.as_ref().map_or_else(|| list.chances.clone(), Finding::chances),
            measure_next: list.measure_next.clone(),
            summaries: Summed::of(problem, &list.rows)?,
            learned: finding.as_ref().map(|finding| Learned::of(finding, list)).transpose()?,
            joint: list.joint.as_ref().map(Decided::of),
            notes: [
                notes_of(finding.as_ref().map_or(problem, Finding::problem)),
                list.notes.clone(),
                list.joint.iter().filter_map(Joint::warning).collect(),
            ]
            .concat(),
        })
    }

    pub(crate) fn with_runs(&mut self, problem: &Problem<'_>, runs: &FixedBitSet) {
        let firsts = Vec::from_iter(runs.ones().map(|row| problem.alternative(row)));
        self.runs = Some((positions(&Vec::from_iter(runs.ones())), positions(&firsts)));
    }
}

impl Summed {
    /// `None` if there are no repeats.
    fn of(problem: &Problem<'_>, rows: &[usize]) -> Result<Option<Self>, Error> {
        let Some((own, repeats)) = Summaries::of(problem).zip(problem.repeats()) else {
            return Ok(None);
        };
        let errors = problem.standard_errors()?;
        let summary = |&each: &_| {
            let values = rows.iter().map(|&row| problem.value(each, row));
            let errors =
                values.clone().zip(rows).map(|(own, &row)| own.map(|_| errors.of(each, row)));
            let term = problem.preference().criteria()[each.index()].term();
            (term.to_string(), values.collect(), errors.collect())
        };
        let names = problem.source().column_names();
        Ok(Some(Self {
            columns: own.columns.iter().map(|&at| names[at].clone()).collect(),
            values: own.attributes.iter().map(summary).collect(),
            repeats: rows.iter().map(|&row| repeats.count(row)).collect(),
        }))
    }
}

impl Decided {
    fn of(joint @ Joint { together, limits, clash, .. }: &Joint) -> Self {
        let person = |who: usize| Person {
            name: together.names()[who].clone(),
            expression: together.expressions()[who].clone(),
            favourite: together.favourites()[who],
            places: together.places()[who].clone(),
            limits: limits[who].clone(),
        };
        let named = |all: Vec<Demand>| {
            all.into_iter().map(|(who, limit)| (together.names()[who].clone(), limit)).collect()
        };
        let (clash, breaks) =
            clash.clone().unwrap_or((Vec::new(), vec![Vec::new(); together.rows().len()]));
        Self {
            people: (0..limits.len()).map(person).collect(),
            remarks: joint.warning().into_iter().chain(joint.remarks()).collect(),
            clash: named(clash),
            unchecked: named(joint.unchecked.clone()),
            breaks: breaks.into_iter().map(named).collect(),
        }
    }
}

impl Learned {
    fn of(finding: &Finding<'_>, list: &List) -> Result<Self, Error> {
        let (estimate, edges) = (finding.estimate(), finding.edge_chances().into_iter());
        let choices: Option<Vec<_>> = finding.question().map(|question| question.choices().into());
        let shown = choices.as_deref().unwrap_or_default();
        Ok(Self {
            shown: Shown {
                rows: positions(shown),
                summaries: Summed::of(finding.problem(), shown)?,
            },
            skyline_size: finding.skyline_size(),
            cut_short: finding.is_cut_short(),
            dropped: Marks::of(finding.dropped()),
            edges: edges.map(|(more, less, chance)| (more.into(), less.into(), chance)).collect(),
            expected_f: finding.expected_f(),
            covers: list.covers,
            ranks: estimate.map(Estimate::ranks),
            others: estimate.and_then(Estimate::others).map(|own| own.1),
            words: estimate.map(|_| match list.basis {
                Basis::Hand => AS_ARRANGED.into(),
                _ => finding.account().to_string(),
            }),
            doubted: Marks::of(finding.doubted()),
            choices,
            stop: list.heard.stop.map(|own| own.to_string()),
            hints: finding.hints().iter().map(|own| (own.condition.clone(), own.chance)).collect(),
            near_miss: list.near_miss.clone().map(|own| (own.row, own.limit)),
            settled: finding.is_settled(),
            belief: estimate.cloned().map(Belief),
        })
    }
}

type Pair<T> = (T, T);

/// Its keys are the fields of Python's `Explanation`, and the notes.
#[derive(Default, IntoPyObject)]
pub(crate) struct Explanation {
    best: bool,
    versus: Option<usize>,
    verdict: Option<String>,
    better_in: Vec<String>,
    worse_in: Vec<String>,
    reasons: Vec<(String, Vec<String>)>,
    near_ties: Vec<String>,
    values: Vec<(String, Pair<Option<f64>>)>,
    chance: Option<f64>,
    odds: Option<Pair<f64>>,
    words: String,
    notes: Vec<String>,
}

impl Explanation {
    pub(crate) fn of(problem: &Problem<'_>, why: &Why, words: String) -> Self {
        let duel = why.duel.as_ref().map(|duel| Self::of_duel(problem, duel)).unwrap_or_default();
        Self {
            words,
            best: why.is_best,
            chance: why.chance,
            odds: why.odds.map(Into::into),
            notes: notes_of(problem),
            ..duel
        }
    }

    fn of_duel(problem: &Problem<'_>, duel: &Duel) -> Self {
        let (preference, rows) = (problem.preference(), <[usize; 2]>::from(duel.rows()));
        let name = |attribute| preference.name(attribute).to_owned();
        let names = |attributes: AttributeSet| attributes.iter().map(name).collect();
        let values = |each| (name(each), rows.map(|row| problem.value(each, row)).into());
        Self {
            versus: Some(duel.rows().1),
            verdict: Some(duel.verdict().to_string()),
            better_in: names(duel.comparison().better_in()),
            worse_in: names(duel.comparison().worse_in()),
            reasons: duel
                .reasons()
                .iter()
                .map(|step| (name(step.gain()), names(step.losses())))
                .collect(),
            near_ties: names(duel.near_ties()),
            values: preference.expression().attributes().iter().map(values).collect(),
            ..Self::default()
        }
    }
}
