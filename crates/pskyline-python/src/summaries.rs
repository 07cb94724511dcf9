//! What stands for an alternative's repeats. Its side in Python is `_summaries.py`.

use pskyline::table::find_column;
use pskyline::{Error, Problem};
use pyo3::prelude::*;

#[derive(IntoPyObject)]
pub(crate) struct Summaries {
    /// Those in use that are the same in all repeats.
    columns: Vec<String>,
    /// The text of each other attribute, and its value in each row.
    values: Vec<(String, Vec<Option<f64>>)>,
    repeats: Vec<usize>,
}

impl Summaries {
    /// `None` if there are no repeats. `names` are those of the frame's columns.
    pub(crate) fn of(
        problem: &Problem<'_>,
        names: &[String],
        rows: &[usize],
    ) -> Result<Option<Self>, Error> {
        let Some(repeats) = problem.repeats() else { return Ok(None) };
        let (mut columns, mut values) = (repeats.columns().to_vec(), Vec::new());
        let attributes = problem.dataset().attributes().iter();
        for (attribute, criterion) in attributes.zip(problem.preference().criteria()) {
            match criterion.term().as_column().map(|name| find_column(names, name)).transpose()? {
                Some(column) => columns.extend((!columns.contains(&column)).then_some(column)),
                None => {
                    let own = rows.iter().map(|&row| problem.value(attribute, row));
                    values.push((criterion.term().to_string(), own.collect()));
                }
            }
        }
        let columns = columns.into_iter().map(|at| names[at].clone()).collect();
        Ok(Some(Self {
            columns,
            values,
            repeats: rows.iter().map(|&row| repeats.count(row)).collect(),
        }))
    }
}
