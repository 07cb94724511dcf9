//! Turns criteria, conditions and their columns into something that the engine can compare.

mod arithmetic;
mod binding;
mod condition;
pub(crate) mod groups;
mod labels;
mod term;
mod units;
pub(crate) mod words;

use std::sync::Arc;

use pskyline_algebra::{AttributeOrder, Criterion, Interval, Term};
use pskyline_table::{ErrorKind, Kind, Notation, Placeholder, TableError, is_money};
use pskyline_winnow::{Bands, Column, FixedBitSet, Values};
use rayon::prelude::*;

pub(crate) use self::binding::Binding;
pub(crate) use self::term::{Reader, Uses, is_exact, rows_that_meet};
use self::words::{Words, are_words, has_no_order, reason};
pub(crate) use crate::error::unsupported;
use crate::query::notes::{Notes, Tally};
use crate::{Error, Measured};

/// How many times a target must go into every value to get a note.
const FAR: f64 = 100.0;

/// An attribute whose values are read, and not yet limited to the rows in scope.
#[derive(Clone, Debug)]
pub(crate) struct Bound<'a> {
    pub(crate) criterion: Criterion,
    pub(crate) values: Values<'a>,
    pub(crate) kind: Kind,
    pub(crate) notation: Notation,
    /// For a bare column of text. Its criterion is then an order of the commonest words.
    pub(crate) words: Option<Arc<Words>>,
    /// See [`Measured`].
    unlike_units: Option<TableError>,
}

impl<'a> Bound<'a> {
    /// Evaluates each criterion's term, and adds to `notes` what a person should know of that.
    pub(crate) fn each(
        reader: &Reader<'a, '_>,
        criteria: &[Criterion],
        notes: &mut Notes,
    ) -> Result<Vec<Self>, Error> {
        let bound: Vec<_> = criteria.par_iter().map(|each| Self::new(reader, each)).collect();
        let keep_notes = |result: Result<(Self, Notes), Error>| {
            let (bound, own) = result?;
            notes.append(own);
            Ok(bound)
        };
        bound.into_iter().map(keep_notes).collect()
    }

    pub(crate) fn new(
        reader: &Reader<'a, '_>,
        criterion: &Criterion,
    ) -> Result<(Self, Notes), Error> {
        let (name, mut notes) = (criterion.column(), Notes::default());
        let Measured { values, kind, notation, unlike_units, .. } = match criterion.order() {
            AttributeOrder::Listed(listed) => {
                Measured::new(reader.places(name, listed, "order", &mut notes)?, Kind::Category)
            }
            _ => {
                let measured = reader.evaluate(criterion.term(), &mut notes);
                if criterion.is_bare() && criterion.term().as_column().is_some() {
                    let refusal =
                        reader.refusal_as_words(name).or(measured.as_ref().err().cloned());
                    if let Some(refusal) = refusal.filter(are_words) {
                        return Self::of_words(reader, name, &refusal);
                    }
                }
                measured.map_err(|error| located(criterion, error))?
            }
        };
        let refused = |cause| Err(Error::Column { column: name.to_owned(), cause });
        let needs_numbers =
            |what| format!("{what} needs numbers, and its cells each hold a {kind}");
        match (criterion.order(), criterion.width(), kind) {
            (.., Kind::Number) => {}
            (AttributeOrder::Around(_), ..) => return refused(needs_numbers("around")),
            (AttributeOrder::Between(_), ..) => {
                let advice = "; to favour a period, write true(c >= start) * true(c <= end)";
                return refused(needs_numbers("between") + advice);
            }
            (_, Some(_), Kind::Category) => {
                return refused(needs_numbers("within") + "; number them with position(...)");
            }
            (_, Some(width), Kind::Date) if width.is_percentage() => {
                let message = "a date has no percentage; give the width in days";
                return Err(criterion.error_at(None, message).into());
            }
            _ => {}
        }
        let bound = Self::plain(criterion.clone(), values, kind);
        let bound = Self { notation, unlike_units, ..bound };
        bound.note_far_target(reader.rows, &mut notes);
        Ok((bound, notes))
    }

    /// Each of `rows`, or of all, with its value. Read in batches, they come many times as fast.
    pub(crate) fn floats_in(
        &self,
        rows: Option<&FixedBitSet>,
    ) -> impl Iterator<Item = (usize, Option<f64>)> {
        const BATCH: usize = 512;
        let (mut batch, all) = ([0.0; BATCH], 0..self.values.len());
        all.filter_map(move |row| {
            if row % BATCH == 0 {
                self.values.fill_floats(row, &mut batch);
            }
            let value = Some(batch[row % BATCH]).filter(|value| !value.is_nan());
            rows.is_none_or(|rows| rows[row]).then_some((row, value))
        })
    }

    fn plain(criterion: Criterion, values: Values<'a>, kind: Kind) -> Self {
        let notation = Notation::plain(kind);
        Self { criterion, values, kind, notation, words: None, unlike_units: None }
    }

    /// A target far below all values was likely meant in another unit, or with a point for thousands.
    fn note_far_target(&self, rows: Option<&FixedBitSet>, notes: &mut Notes) {
        let target = match self.criterion.order() {
            AttributeOrder::Around(target) => *target,
            AttributeOrder::Between(range) => range.high(),
            _ => return,
        };
        let reach = FAR * target.to_f64();
        let in_scope =
            (0..self.values.len()).filter(|&row| rows.is_none_or(|rows| rows.contains(row)));
        let mut values = in_scope.filter_map(|row| self.values.float(row));
        let Some(first) = values.next() else { return };
        let is_far = first > reach && values.all(|value| value > reach);
        let unit =
            self.notation.unit().map_or(String::new(), |unit| format!(", which is in {unit}"));
        let note = format!(
            "{target} is far below every value of {}{unit}; in an expression a point is a decimal mark",
            self.criterion.term()
        );
        notes.add(note, Tally::Fact(reach > 0.0 && is_far));
    }

    fn of_words(
        reader: &Reader<'a, '_>,
        name: &str,
        refusal: &Error,
    ) -> Result<(Self, Notes), Error> {
        let words = Words::read(reader.source, reader.find(name)?, reader.rows)?;
        let remark = match refusal {
            _ if !has_no_order(refusal) => Some(reason(refusal).after("taken as words, since ")),
            _ if words.are_all_different() => {
                Some("each row has a word of its own, so little can be learned of them".into())
            }
            _ => None,
        };
        let mut notes = Notes::default();
        notes.add(format!("column {name:?}"), Tally::Remark(remark));
        let (listed, values) = words.by_frequency();
        // Filters may leave no word to list.
        let order =
            if listed.is_empty() { AttributeOrder::Low } else { AttributeOrder::Listed(listed) };
        let bound = Self::plain(Criterion::new(name, order)?, values, Kind::Category);
        Ok((Self { words: Some(words.into()), ..bound }, notes))
    }

    /// For a column in which less may be better: its name, and any number that may mean none.
    fn placeholder(
        &self,
        is_positive: bool,
        rows: Option<&FixedBitSet>,
    ) -> Option<(&str, Placeholder)> {
        let Self { criterion, values, kind, notation, .. } = self;
        let name = criterion.term().as_column().filter(|_| *kind == Kind::Number)?;
        (*criterion.order() == AttributeOrder::Low || criterion.is_bare()).then_some(())?;
        let is_price = is_money(name) && !notation.has_free();
        Some((name, Placeholder::find(values, is_price, is_positive, rows)))
    }

    /// The same attribute of other rows.
    pub(crate) fn with_floats<'b>(&self, floats: Vec<f64>) -> Bound<'b> {
        Bound::plain(self.criterion.clone(), floats.into(), self.kind)
    }

    /// Whether it was given as a bare name.
    pub(crate) fn is_open(&self) -> bool {
        self.words.is_some() || self.criterion.is_bare()
    }

    /// The rows outside `rows` become missing, so that they dominate nothing and set no band.
    pub(crate) fn column(
        &self,
        rows: Option<&FixedBitSet>,
        groups: &[Column<'_>],
    ) -> Result<Column<'a>, Error> {
        let Self { criterion, values, .. } = self;
        let values = values.clone().with_missing(rows.into_iter().flat_map(FixedBitSet::zeroes));
        let in_floats = !is_exact(criterion.term());
        let bands = criterion.width().map(|t| Bands::new(t).group_by(groups).in_floats(in_floats));
        let column = match (criterion.order(), bands) {
            (AttributeOrder::Low | AttributeOrder::Listed(_), None) => Ok(Column::low(values)),
            (AttributeOrder::High, None) => Ok(Column::high(values)),
            (AttributeOrder::Low, Some(bands)) => bands.low(values),
            (AttributeOrder::High, Some(bands)) => bands.high(values),
            (AttributeOrder::Around(target), Some(bands)) => bands.around(values, *target),
            (AttributeOrder::Around(target), None) => {
                Ok(nearest(values, (*target).into(), in_floats))
            }
            (AttributeOrder::Between(range), _) => Ok(nearest(values, *range, in_floats)),
            _ => return Err(unsupported(criterion)),
        };
        column.map_err(|error| criterion.error_at(None, error).into())
    }
}

fn nearest(values: Values<'_>, range: Interval, in_floats: bool) -> Column<'_> {
    match in_floats {
        true => Column::low(arithmetic::distances(&values, range)),
        false => Column::between(values, range),
    }
}

/// Points at the column that a term cannot compute with.
pub(crate) fn located(criterion: &Criterion, error: Error) -> Error {
    let (column, cause) = match &error {
        _ if criterion.term().as_column().is_some() && criterion.error().is_none() => return error,
        // Its own remedy is for a column that stands alone.
        Error::Table(table) if table.kind() == ErrorKind::Text => {
            let name = table.column().unwrap_or(criterion.column());
            let row = table.row().map_or(String::new(), |row| format!(", row {}", row + 1));
            (table.column(), format!("column {name:?}{row}: {}", table.cause_alone()))
        }
        Error::Column { column, .. } => (Some(column.as_str()), error.to_string()),
        _ => return error,
    };
    let advice = column.filter(|name| Uses::of_term(criterion.term()).numbers.contains(name));
    let advice = advice.map(Term::column).map_or(String::new(), |name| {
        format!(
            "; to compute with text, write number({name}) or position({name}, first, second, ...)"
        )
    });
    criterion.error_at(column.or(Some(criterion.column())), cause + &advice).into()
}

#[test]
fn floats_in_batches_are_those_of_each_row() {
    let cell = |row: usize| if row.is_multiple_of(7) { "NA".into() } else { format!("{row}.5") };
    let text = (0..1300).fold("a,b\n".to_owned(), |text, row| text + &cell(row) + ",1\n");
    let table = crate::Table::from_bytes(text.into(), &crate::ReadOptions::new()).unwrap();
    let problem = crate::Problem::new(&table, &"low(a)".parse().unwrap(), &crate::Scope::new());
    let bound = &problem.unwrap().attributes[0];
    let some: FixedBitSet = (0..1300).step_by(3).collect();
    let plainly = |row| (row, bound.values.float(row));
    assert!(bound.floats_in(None).eq((0..1300).map(plainly)));
    assert!(bound.floats_in(Some(&some)).eq(some.ones().map(plainly)));
}
