//! A table of repeats as a person sees it, and so as saved answers keep it.

use std::borrow::Cow;

use pskyline_winnow::FixedBitSet;

use crate::{Error, Measured, Problem, Source};

/// The problem's source, in which a column that differs between repeats is blank, and after those
/// columns one for each summary. Without repeats it is the source as it is.
pub(crate) struct Digest<'p> {
    source: &'p dyn Source,
    names: Vec<String>,
    are_same: Vec<bool>,
    summaries: Vec<&'p Measured<'static>>,
}

impl<'p> Digest<'p> {
    pub(crate) fn of(problem: &'p Problem<'_>) -> Result<Self, Error> {
        let (source, summaries) =
            (problem.source, problem.noise.iter().flat_map(|own| &own.summaries));
        let are_same = (0..source.column_names().len()).map(|at| problem.is_same_in_repeats(at));
        let names = summaries.clone().map(|(term, _)| term.to_string());
        Ok(Self {
            source,
            names: source.column_names().iter().cloned().chain(names).collect(),
            are_same: are_same.collect::<Result<_, _>>()?,
            summaries: summaries.map(|(_, values)| values).collect(),
        })
    }
}

impl Source for Digest<'_> {
    fn column_names(&self) -> &[String] {
        &self.names
    }

    fn row_count(&self) -> usize {
        self.source.row_count()
    }

    fn measured(&self, column: usize, rows: Option<&FixedBitSet>) -> Result<Measured<'_>, Error> {
        match column.checked_sub(self.are_same.len()) {
            Some(summary) => Ok(self.summaries[summary].clone()),
            None => self.source.measured(column, rows),
        }
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        match self.are_same.get(column) {
            Some(true) => self.source.labels(column),
            _ => self.labels_of(column, &Vec::from_iter(0..self.row_count())),
        }
    }

    fn labels_of(&self, column: usize, rows: &[usize]) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        match self.are_same.get(column) {
            Some(true) => self.source.labels_of(column, rows),
            Some(false) => Ok(vec![None; rows.len()]),
            None => {
                let values = &self.summaries[column - self.are_same.len()].values;
                Ok(rows.iter().map(|&row| Some(values.float(row)?.to_string().into())).collect())
            }
        }
    }
}
