//! Turns a criterion and its column into something that the engine can compare.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use pskyline_algebra::{AttributeOrder, Criterion, Decimal};
use pskyline_table::{Kind, fold};
use pskyline_winnow::{Column, FixedBitSet, Values};
use rayon::prelude::*;

use crate::{Error, Measured, Source};

/// How many values a note names.
const NAMED: usize = 10;

/// An attribute whose values are read, and not yet limited to the rows in scope.
pub(crate) struct Bound<'a> {
    pub(crate) values: Values<'a>,
    order: AttributeOrder,
    pub(crate) notes: Vec<String>,
}

impl<'a> Bound<'a> {
    /// Reads the column of each criterion.
    pub(crate) fn each(
        source: &'a dyn Source,
        criteria: &[Criterion],
        columns: &[usize],
        rows: Option<&FixedBitSet>,
    ) -> Result<Vec<Self>, Error> {
        let is_measured = |at: &usize| !matches!(criteria[*at].order(), AttributeOrder::Listed(_));
        let wanted: Vec<_> = (0..columns.len()).filter(is_measured).map(|at| columns[at]).collect();
        let mut measured = source.measured_each(&wanted, rows).into_iter();
        let measured: Vec<_> =
            (0..columns.len()).map(|at| is_measured(&at).then(|| measured.next())?).collect();
        let bound: Vec<_> = (columns, criteria, measured)
            .into_par_iter()
            .map(|(&column, criterion, read)| Self::new(source, column, criterion, read, rows))
            .collect();
        bound.into_iter().collect()
    }

    fn new(
        source: &'a dyn Source,
        column: usize,
        criterion: &Criterion,
        already_read: Option<Result<Measured<'a>, Error>>,
        rows: Option<&FixedBitSet>,
    ) -> Result<Self, Error> {
        let (name, order) = (criterion.column(), criterion.order().clone());
        let (values, notes) = if let AttributeOrder::Listed(listed) = &order {
            places(source, &source.labels(column)?, listed, rows)
        } else {
            let measured = already_read.unwrap_or_else(|| source.measured(column, rows))?;
            if matches!(order, AttributeOrder::Around(_)) && measured.kind != Kind::Number {
                let cause =
                    format!("around needs numbers, and its cells each hold a {}", measured.kind);
                return Err(Error::Column { column: name.to_owned(), cause });
            }
            (measured.values, measured.note.into_iter().collect())
        };
        let notes = notes.into_iter().map(|note| format!("column {name:?}: {note}")).collect();
        Ok(Self { values, order, notes })
    }

    /// The `excluded` rows become missing, so that they dominate nothing.
    pub(crate) fn into_column(self, excluded: impl Iterator<Item = usize>) -> Column<'a> {
        let values = self.values.with_missing(excluded);
        match self.order {
            AttributeOrder::High => Column::high(values),
            AttributeOrder::Around(target) => Column::around(values, target),
            _ => Column::low(values),
        }
    }
}

/// The place of each label in `listed`, and notes on what did not match.
fn places(
    source: &dyn Source,
    labels: &[Option<Cow<'_, str>>],
    listed: &[String],
    rows: Option<&FixedBitSet>,
) -> (Values<'static>, Vec<String>) {
    let folded: Vec<String> = listed.iter().map(|value| fold(value)).collect();
    let numbers: Vec<Option<Decimal>> = listed.iter().map(|value| value.parse().ok()).collect();
    let place_of = |label: &str| {
        let (key, number) = (fold(label), label.trim().parse::<Decimal>().ok());
        (listed.iter().position(|value| value == label.trim()))
            .or_else(|| folded.iter().position(|value| *value == key))
            .or_else(|| numbers.iter().position(|value| number.is_some() && *value == number))
            .or_else(|| (!source.is_missing(label)).then_some(listed.len()))
    };

    let mut known: HashMap<&str, Option<usize>> = HashMap::new();
    let (mut unlisted, mut missing) = (BTreeSet::new(), Vec::new());
    let mut places = Vec::with_capacity(labels.len());
    for (row, label) in labels.iter().enumerate() {
        let place = label
            .as_deref()
            .and_then(|label| *known.entry(label).or_insert_with(|| place_of(label)));
        if place == Some(listed.len()) && rows.is_none_or(|rows| rows.contains(row)) {
            unlisted.extend(label.as_deref().map(str::trim));
        }
        missing.extend(place.is_none().then_some(row));
        places.push(place.unwrap_or_default() as u32);
    }

    let used: BTreeSet<usize> = known.into_values().flatten().collect();
    let unused =
        (0..listed.len()).filter(|place| !used.contains(place)).map(|place| listed[place].as_str());
    let notes = [
        note("not listed in order(...), so tied for last", unlisted.into_iter().collect()),
        note("listed in order(...) but in no row", unused.collect()),
    ];
    (Values::from(places).with_missing(missing), notes.into_iter().flatten().collect())
}

fn note(what: &str, values: Vec<&str>) -> Option<String> {
    let named: Vec<_> = values.iter().take(NAMED).map(|value| format!("{value:?}")).collect();
    let more = values.len() - named.len();
    let more = if more > 0 { format!(" and {more} more") } else { String::new() };
    (!values.is_empty()).then(|| format!("{what}: {}{more}", named.join(", ")))
}
