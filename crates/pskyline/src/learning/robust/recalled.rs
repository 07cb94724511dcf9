//! A table with rows of an earlier one after its own.

use std::borrow::Cow;
use std::collections::HashMap;
use std::num::NonZeroU32;

use pskyline_algebra::Term;
use pskyline_table::{Measures, Sum, unit_column};
use pskyline_winnow::FixedBitSet;

use crate::bind::Bound;
use crate::{Answers, Error, Measured, Problem, Source};

/// The earlier cells are read as the table's own are, and have no say in how that is.
pub(super) struct Recalled<'a> {
    source: &'a dyn Source,
    /// Only these of the table's rows need be readable.
    readable: Option<&'a FixedBitSet>,
    answers: &'a Answers,
    earlier: std::ops::Range<usize>,
}

impl<'a> Recalled<'a> {
    /// With as many rows as it takes to hold the `wanted` ones.
    pub(super) fn new(problem: &'a Problem<'_>, answers: &'a Answers, wanted: &[usize]) -> Self {
        let (source, readable) = (problem.source, problem.rows.as_ref());
        let end = wanted.iter().map(|row| row + 1).fold(source.row_count(), usize::max);
        Self { source, readable, answers, earlier: source.row_count()..end }
    }

    /// A note on the first attribute in which an earlier row has cells, and no value.
    pub(super) fn unread(&self, attributes: &[Bound<'_>]) -> Option<String> {
        attributes.iter().find_map(|Bound { criterion, values, .. }| {
            let name = criterion.term().as_column()?;
            let unread = self.earlier.clone().filter(|&row| values.float(row).is_none());
            let mut cells = unread.filter_map(|row| self.answers.cell(row, name));
            let cell = cells.find(|cell| !cell.is_empty() && !self.is_missing(cell))?;
            Some(format!(
                "column {name:?}: saved cells such as {cell:?} are unlike this table's, and count \
                 as unknown"
            ))
        })
    }

    /// The table's `own` values of a summary, and then those that the person saw.
    pub(super) fn summary<'m>(&self, term: &Term, own: &Measured<'m>) -> Measured<'m> {
        let name = term.to_string();
        own.clone()
            .extended(self.earlier.clone().map(|row| self.answers.cell(row, &name)?.parse().ok()))
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = Option<&'a str>> {
        let (answers, name) = (self.answers, &self.source.column_names()[column]);
        self.earlier.clone().map(move |row| answers.cell(row, name))
    }

    /// A cell has the value of one with the same text, or else the one that `read` gives its row.
    fn extended<'m>(
        &self,
        column: usize,
        measured: Measured<'m>,
        read: impl Fn(&Measured<'m>, usize, &str) -> Option<f64>,
    ) -> Result<Measured<'m>, Error> {
        if self.earlier.is_empty() {
            return Ok(measured);
        }
        let mut known: HashMap<&str, Option<f64>> =
            self.cells(column).flatten().map(|cell| (cell, None)).collect();
        for (row, label) in self.source.labels(column)?.iter().enumerate() {
            if let Some(value) = label.as_deref().and_then(|label| known.get_mut(label.trim())) {
                *value = value.or(measured.values.float(row));
            }
        }
        let value = |(row, cell): (usize, Option<&str>)| {
            let cell = cell.filter(|cell| !self.is_missing(cell))?;
            known[cell].or_else(|| read(&measured, row, cell))
        };
        let values: Vec<_> = self.earlier.clone().zip(self.cells(column)).map(value).collect();
        Ok(measured.extended(values.into_iter()))
    }
}

impl Source for Recalled<'_> {
    fn column_names(&self) -> &[String] {
        self.source.column_names()
    }

    fn row_count(&self) -> usize {
        self.earlier.end
    }

    fn measured(&self, column: usize, rows: Option<&FixedBitSet>) -> Result<Measured<'_>, Error> {
        let measured = self.source.measured(column, rows.and(self.readable))?;
        let names = self.source.column_names();
        let Some(beside) =
            unit_column(names, column).filter(|_| measured.notation.unit().is_some())
        else {
            return self.extended(column, measured, |measured, _, cell| measured.float_of(cell));
        };
        // The same digits may stand beside another unit in this table.
        let value = |(cell, unit): (Option<&str>, Option<&str>)| {
            let cell = cell.filter(|cell| !self.is_missing(cell))?;
            let is_bare = cell.ends_with(|last: char| last.is_ascii_digit());
            let unit = unit.filter(|unit| is_bare && !self.is_missing(unit));
            measured.float_of(&format!("{cell} {}", unit.unwrap_or_default()))
        };
        let values: Vec<_> = self.cells(column).zip(self.cells(beside)).map(value).collect();
        Ok(if values.is_empty() { measured } else { measured.extended(values.into_iter()) })
    }

    fn numbers_in(&self, column: usize, place: NonZeroU32) -> Result<Measured<'_>, Error> {
        let labels = self.labels(column)?;
        let texts = labels.iter().map(|label| label.as_deref().unwrap_or_default());
        let together = Measures::of_numbers_in(texts, place).ok().map(Measured::from);
        let measured = self.source.numbers_in(column, place)?;
        // With the earlier cells, the smallest unit may be another.
        self.extended(column, measured, |own, row, _| {
            let together = together.as_ref()?;
            let factor = match together.notation.sum_with(&own.notation) {
                Sum::Converted([theirs, ours]) => theirs / ours,
                _ => 1.0,
            };
            Some(together.values.float(row)? * factor)
        })
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        let mut labels = self.source.labels(column)?;
        labels.extend(self.cells(column).map(|cell| cell.map(Cow::from)));
        Ok(labels)
    }

    fn is_missing(&self, label: &str) -> bool {
        self.source.is_missing(label)
    }
}
