//! The rows that meet a condition.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::HashMap;

use pskyline_algebra::{Condition, Decimal, Relation, Term, Test};
use pskyline_table::{ErrorKind, Kind, find_column, fold, is_missing, same_value};
use pskyline_winnow::FixedBitSet;

use crate::error::unsupported;
use crate::query::notes::{Notes, Tally};
use crate::{Error, Measured, Source};

/// For a single test, whose subject has been `measured` unless it is text.
pub(super) fn test<'a>(
    source: &'a dyn Source,
    condition: &Condition,
    measured: Result<Measured<'a>, Error>,
    notes: &mut Notes,
) -> Result<FixedBitSet, Error> {
    let subject = Subject { source, term: condition.subject(), measured, labels: OnceCell::new() };
    if let Test::Compare(_, text) | Test::Contains(text) | Test::NotContains(text) =
        condition.test()
    {
        subject.note_connective(text, notes);
    }
    if let Test::Compare(_, value) = condition.test() {
        subject.note_bare_number(value, notes);
    }
    match condition.test() {
        Test::Compare(Relation::Equal, value) => subject.among(std::slice::from_ref(value)),
        Test::Compare(Relation::Unequal, value) => subject.not_among(std::slice::from_ref(value)),
        Test::Compare(relation, value) => subject.related(*relation, value),
        Test::In(values) => subject.among(values),
        Test::NotIn(values) => subject.not_among(values),
        Test::Contains(text) | Test::NotContains(text) => {
            let text = fold(text);
            let must_be_there = matches!(condition.test(), Test::Contains(_));
            subject.with_label(|label| fold(label).contains(&text) == must_be_there)
        }
        _ => Err(unsupported(&Term::from(condition.clone()))),
    }
}

type Labels<'a> = Vec<Option<Cow<'a, str>>>;

struct Subject<'a, 's> {
    source: &'a dyn Source,
    term: &'s Term,
    /// An error if it is a column of text.
    measured: Result<Measured<'a>, Error>,
    labels: OnceCell<Result<Labels<'a>, Error>>,
}

impl<'a> Subject<'a, '_> {
    fn among(&self, values: &[String]) -> Result<FixedBitSet, Error> {
        let mut rows = self.rows_where(|_| false);
        for value in values {
            rows.union_with(&self.equal_to(value)?);
        }
        Ok(rows)
    }

    fn not_among(&self, values: &[String]) -> Result<FixedBitSet, Error> {
        let mut rows = self.present()?;
        rows.difference_with(&self.among(values)?);
        Ok(rows)
    }

    fn equal_to(&self, value: &str) -> Result<FixedBitSet, Error> {
        let means_missing = is_missing(value) || self.source.is_missing(value);
        let is_value = |each: &Measured<'_>| {
            each.kind != Kind::Category && (means_missing || each.read(value).is_ok())
        };
        // Among numbers a word may stand for a missing value, as `None` does.
        if !self.measured.as_ref().is_ok_and(is_value) && self.term.as_column().is_some() {
            let equal = self.labelled(value)?;
            let is_text = self.measured.as_ref().map_or(true, |each| each.kind == Kind::Category);
            // In a typed column NA may be a value, as it is for Namibia.
            if !equal.is_clear() || (is_text && !means_missing) {
                return Ok(equal);
            }
        }
        if !means_missing {
            return self.related(Relation::Equal, value);
        }
        let mut rows = self.present()?;
        rows.toggle_range(..);
        Ok(rows)
    }

    /// The rows whose text is `value`. If the column has numbers that cannot be read together, each
    /// is compared by itself, and the column's error stands where that leaves a doubt.
    fn labelled(&self, value: &str) -> Result<FixedBitSet, Error> {
        let (text, number) = (fold(value), value.trim().parse::<Decimal>().ok());
        let refusal = self.measured.as_ref().err();
        let refusal = refusal.filter(
            |error| matches!(error, Error::Table(table) if table.kind() == ErrorKind::Cell),
        );
        let is_in_doubt = std::cell::Cell::new(false);
        let equal = self.with_label(|label| {
            let by_value = || {
                same_value(label.trim(), value.trim()).unwrap_or_else(|| is_in_doubt.replace(true))
            };
            fold(label) == text
                || (number.is_some() && label.trim().parse().ok() == number)
                || (refusal.is_some() && by_value())
        })?;
        refusal.filter(|_| is_in_doubt.get()).map_or(Ok(equal), |error| Err(error.clone()))
    }

    fn related(&self, relation: Relation, value: &str) -> Result<FixedBitSet, Error> {
        let measured = self.measured.as_ref().map_err(Clone::clone)?;
        let orderings = match measured.kind {
            Kind::Category => {
                let row = self.equal_to(value)?.minimum();
                let place = row.and_then(|row| Decimal::from_f64(measured.values.float(row)?));
                let place = place.ok_or_else(|| self.error(format!("no row has {value:?}")))?;
                measured.values.compare_with(place)
            }
            _ => {
                self.check_typed(value)?;
                let bound = measured.read(value).map_err(|error| self.error(error))?;
                self.compare(measured, bound)?
            }
        };
        Ok(self.rows_where(|row| orderings[row].is_some_and(|each| relation.accepts(each))))
    }

    fn check_typed(&self, value: &str) -> Result<(), Error> {
        let Some(table) = self.source.as_table() else { return Ok(()) };
        let in_a_term = self.term.as_column().is_none();
        self.term.columns().into_iter().try_for_each(|name| {
            let checked =
                table.check_typed(find_column(self.source.column_names(), name)?, value, in_a_term);
            checked.map_err(|error| self.error(error))
        })
    }

    /// An `or` or an `and` within a `text` that no cell has was likely meant to join conditions.
    fn note_connective(&self, text: &str, notes: &mut Notes) {
        let folded = fold(text);
        let advice = if folded.contains(" or ") {
            "or joins only whole conditions on columns that exist, as in c = a or c = b"
        } else if folded.contains(" and ") {
            "for rows that meet two conditions, give each by itself"
        } else {
            return;
        };
        let having = self.with_label(|label| fold(label).contains(&folded));
        let note = format!("{text:?} was taken as one text, which no cell has; {advice}");
        notes.add(note, Tally::Fact(having.is_ok_and(|rows| rows.is_clear())));
    }

    fn note_bare_number(&self, value: &str, notes: &mut Notes) {
        let Ok(Measured { notation, .. }) = &self.measured else { return };
        let is_bare =
            value != "0" && value.chars().all(|each| each.is_ascii_digit() || ".,".contains(each));
        if let Some(unit) = notation.unit().filter(|_| is_bare && notation.has_unobvious_unit()) {
            let remark = format!("{value} counts as {value} {unit}");
            notes.remark(format!("the limit on {}", self.term), remark);
        }
    }

    /// A cell may have more digits than its float, which matters if the bound has too.
    fn compare(
        &self,
        measured: &Measured<'_>,
        bound: Decimal,
    ) -> Result<Vec<Option<Ordering>>, Error> {
        let (mut orderings, rough) = (measured.values.compare_with(bound), bound.to_f64());
        if measured.kind == Kind::Number
            && self.term.as_column().is_some()
            && Decimal::from_f64(rough) != Some(bound)
        {
            for (row, label) in self.labels()?.iter().enumerate() {
                if measured.values.float(row) == Some(rough)
                    && let Some(Ok(written)) = label.as_deref().map(|label| measured.read(label))
                {
                    orderings[row] = Some(written.cmp(&bound));
                }
            }
        }
        Ok(orderings)
    }

    fn present(&self) -> Result<FixedBitSet, Error> {
        let Ok(measured) = &self.measured else { return self.with_label(|_| true) };
        let mut rows = measured.values.missing_rows();
        rows.toggle_range(..);
        Ok(rows)
    }

    /// The rows that have a label, and one that passes.
    fn with_label(&self, passes: impl Fn(&str) -> bool) -> Result<FixedBitSet, Error> {
        let (labels, mut known) = (self.labels()?, HashMap::new());
        let passes = |label| !self.source.is_missing(label) && passes(label);
        Ok(self.rows_where(|row| {
            let label = labels[row].as_deref();
            label.is_some_and(|label| *known.entry(label).or_insert_with(|| passes(label)))
        }))
    }

    fn labels(&self) -> Result<&Labels<'a>, Error> {
        let read = || {
            let name = self.term.as_column().ok_or_else(|| self.error("a term has no text"))?;
            self.source.labels(find_column(self.source.column_names(), name)?)
        };
        self.labels.get_or_init(read).as_ref().map_err(Clone::clone)
    }

    fn rows_where(&self, mut passes: impl FnMut(usize) -> bool) -> FixedBitSet {
        let mut rows = FixedBitSet::with_capacity(self.source.row_count());
        rows.extend((0..self.source.row_count()).filter(|&row| passes(row)));
        rows
    }

    fn error(&self, cause: impl ToString) -> Error {
        let column = self.term.as_column().map_or_else(|| self.term.to_string(), String::from);
        Error::Column { column, cause: cause.to_string() }
    }
}
