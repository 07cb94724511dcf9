//! A table with rows of an earlier one after its own.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::HashMap;
use std::num::NonZeroU32;

use pskyline_algebra::Term;
use pskyline_table::{Measures, Sum, unit_column};
use pskyline_winnow::FixedBitSet;

use crate::bind::Bound;
use crate::{Answers, Error, Measured, Problem, Source};

/// The earlier rows have the amounts that were kept. Where none was, as in a file of version 3, their
/// cells are read as the table's own are, and have no say in how that is.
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

    /// A note on the first attribute in which a `wanted` earlier row has cells, and no value.
    pub(super) fn unread(&self, attributes: &[Bound<'_>], wanted: &[usize]) -> Option<String> {
        attributes.iter().find_map(|Bound { criterion, values, .. }| {
            let name = criterion.term().as_column()?;
            let unread = self
                .earlier
                .clone()
                .filter(|&row| wanted.contains(&row) && values.float(row).is_none());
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
        self.extended(&name, own.clone(), |_, row| self.answers.cell(row, &name)?.parse().ok())
    }

    /// Each earlier row has its amount of `term`, or else the value that `read` gives it.
    fn extended<'m>(
        &self,
        term: &str,
        measured: Measured<'m>,
        read: impl Fn(&Measured<'m>, usize) -> Option<f64>,
    ) -> Measured<'m> {
        let amount = |row| self.answers.seen().get(&row)?.amount(term, &measured.notation);
        let value = |row| amount(row).unwrap_or_else(|| read(&measured, row));
        let values: Vec<_> = self.earlier.clone().map(value).collect();
        if values.is_empty() { measured } else { measured.extended(values.into_iter()) }
    }

    fn cell(&self, row: usize, column: usize) -> Option<&'a str> {
        let cell = self.answers.cell(row, &self.source.column_names()[column]);
        cell.filter(|cell| !cell.is_empty() && !self.is_missing(cell))
    }

    /// The values of the table's own cells that have the text of an earlier one.
    fn known(
        &self,
        column: usize,
        own: &Measured<'_>,
    ) -> Result<HashMap<&'a str, Option<f64>>, Error> {
        let cells = self.earlier.clone().filter_map(|row| self.cell(row, column));
        let mut known: HashMap<_, _> = cells.map(|cell| (cell, None)).collect();
        let labels = if known.is_empty() { Vec::new() } else { self.source.labels(column)? };
        for (row, label) in labels.iter().enumerate() {
            if let Some(value) = label.as_deref().and_then(|label| known.get_mut(label.trim())) {
                *value = value.or(own.values.float(row));
            }
        }
        Ok(known)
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
        let (names, known) = (self.source.column_names(), self.known(column, &measured)?);
        let beside = unit_column(names, column).filter(|_| measured.notation.unit().is_some());
        Ok(self.extended(&names[column], measured, |own, row| {
            let cell = self.cell(row, column)?;
            // The same digits may stand beside another unit in this table.
            let is_bare = cell.ends_with(|last: char| last.is_ascii_digit());
            match beside.and_then(|beside| self.cell(row, beside)).filter(|_| is_bare) {
                Some(unit) => own.float_of(&format!("{cell} {unit}")),
                None => known[cell].filter(|_| beside.is_none()).or_else(|| own.float_of(cell)),
            }
        }))
    }

    fn numbers_in(&self, column: usize, place: NonZeroU32) -> Result<Measured<'_>, Error> {
        let labels = self.labels(column)?;
        let texts = labels.iter().map(|label| label.as_deref().unwrap_or_default());
        let together = LazyCell::new(|| Measures::of_numbers_in(texts, place).map(Measured::from));
        let measured = self.source.numbers_in(column, place)?;
        let (name, known) = (&self.source.column_names()[column], self.known(column, &measured)?);
        let term = format!("number({}, {place})", Term::column(name)).parse::<Term>()?.to_string();
        Ok(self.extended(&term, measured, |own, row| {
            known[self.cell(row, column)?].or_else(|| {
                // With the earlier cells, the smallest unit may be another.
                let together = together.as_ref().ok()?;
                let factor = match together.notation.sum_with(&own.notation) {
                    Sum::Converted([theirs, ours]) => theirs / ours,
                    _ => 1.0,
                };
                Some(together.values.float(row)? * factor)
            })
        }))
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        let mut labels = self.source.labels(column)?;
        labels.extend(self.earlier.clone().map(|row| self.cell(row, column).map(Cow::from)));
        Ok(labels)
    }

    fn is_missing(&self, label: &str) -> bool {
        self.source.is_missing(label)
    }
}
