use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};
use std::num::{NonZeroU32, NonZeroU64};

use pskyline_algebra::Decimal;
use pskyline_table::{Kind, Measures, Notation, Table, TableError, UnitsBeside, find_column};
use pskyline_winnow::{Column, FixedBitSet, Values};
use rayon::prelude::*;

use crate::Error;
use crate::bind::groups;

/// Named columns of equal length: a [`Table`], or a data frame of your own.
///
/// Only the columns in use are asked for, by their position among the names.
pub trait Source: Sync {
    /// The names of the columns.
    fn column_names(&self) -> &[String];

    /// The number of rows.
    fn row_count(&self) -> usize;

    /// A column for `low`, `high` or `around`. If `rows` is given, only those need be readable.
    fn measured(&self, column: usize, rows: Option<&FixedBitSet>) -> Result<Measured<'_>, Error>;

    /// [`Source::measured`] for each of `columns`. Override it if they are faster read together.
    fn measured_each(
        &self,
        columns: &[usize],
        rows: Option<&FixedBitSet>,
    ) -> Vec<Result<Measured<'_>, Error>> {
        columns.par_iter().map(|&column| self.measured(column, rows)).collect()
    }

    /// A column as text for `order`, with `None` for a null.
    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error>;

    /// The labels of a few rows. Override it if that is faster than giving all.
    fn labels_of(&self, column: usize, rows: &[usize]) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        let labels = self.labels(column)?;
        Ok(rows.iter().map(|&row| labels.get(row).cloned().flatten()).collect())
    }

    /// The number at `place` within each label, for `number(column, place)`.
    fn numbers_in(&self, column: usize, place: NonZeroU32) -> Result<Measured<'_>, Error> {
        let labels = self.labels(column)?;
        let texts = labels.iter().map(|label| label.as_deref().unwrap_or_default());
        Ok(Measures::of_numbers_in(texts, place)?.into())
    }

    /// The labels that saved answers hash. They must stay the same when the labels improve.
    #[doc(hidden)]
    fn hashed_labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        self.labels(column)
    }

    /// Whether a label stands for a missing value. By default none does.
    fn is_missing(&self, _label: &str) -> bool {
        false
    }

    /// A column in which exactly the rows of one group tie. By default those have the same label,
    /// apart from outer spaces and Unicode form.
    fn groups(&self, column: usize) -> Result<Column<'_>, Error> {
        Ok(groups::of(&self.labels(column)?, |own| self.is_missing(own), |_| None))
    }

    /// The different labels of a column of groups, for a note on those that may be meant alike.
    #[doc(hidden)]
    fn group_labels(&self, _column: usize) -> BTreeSet<String> {
        BTreeSet::new()
    }

    /// The source, if it is a file's table. A file may hold subtotals, and numbers that mean none.
    #[doc(hidden)]
    fn as_table(&self) -> Option<&Table> {
        None
    }

    /// A table of the same rows that knows which of them are data.
    #[doc(hidden)]
    fn audited(&self) -> Option<&Table> {
        self.as_table()
    }

    /// If another column gives `column` several units, what one of each row's is in the common one.
    #[doc(hidden)]
    fn unit_factors(&self, _column: usize, _rows: Option<&FixedBitSet>) -> Option<Vec<f64>> {
        None
    }
}

/// The values of a column that has an order of its own.
#[derive(Clone, Debug)]
pub struct Measured<'a> {
    pub(crate) values: Values<'a>,
    pub(crate) kind: Kind,
    pub(crate) note: Option<String>,
    pub(crate) notation: Notation,
    /// Why the values cannot all be compared, if another column gives them unlike units.
    pub(crate) unlike_units: Option<TableError>,
    tick: NonZeroU64,
}

impl<'a> Measured<'a> {
    /// Values, and what they stand for. Only a [`Kind::Number`] can be used with `around`.
    ///
    /// Dates count nanoseconds from 1970, and times from midnight, unless [`Measured::ticking`]
    /// says otherwise.
    pub fn new(values: impl Into<Values<'a>>, kind: Kind) -> Self {
        let notation = Notation::plain(kind);
        Self {
            values: values.into(),
            kind,
            note: None,
            notation,
            unlike_units: None,
            tick: NonZeroU64::MIN,
        }
        .ticking(NonZeroU64::MIN)
    }

    /// `None` if the column's type has no order of its own.
    #[cfg(feature = "arrow")]
    #[doc(hidden)]
    pub fn of_arrow(column: &'a pskyline_table::ArrowColumn) -> Option<Result<Self, Error>> {
        let measured = |(values, kind, tick)| Self::new(values, kind).ticking(tick);
        Some(column.values()?.map(measured).map_err(Error::from))
    }

    /// These values of a `column` of `table`, by the units that another column gives them.
    #[doc(hidden)]
    #[must_use]
    pub fn with_units_beside(
        self,
        table: &Table,
        column: usize,
        rows: Option<&FixedBitSet>,
    ) -> Self {
        let is_number = self.kind == Kind::Number;
        match is_number.then(|| table.units_beside(column, &self.values, rows)).flatten() {
            Some(UnitsBeside::Alike(notation)) => Self { notation, ..self },
            Some(UnitsBeside::Converted(converted)) => converted.into(),
            Some(UnitsBeside::Unlike(error)) => self.in_unlike_units(error),
            Some(UnitsBeside::Doubtful(note)) => Self { note: Some(note), ..self },
            None => self,
        }
    }

    pub(crate) fn in_unit_of_name(self, name: &str) -> Self {
        Self { notation: self.notation.or_named(name), ..self }
    }

    fn in_unlike_units(self, error: TableError) -> Self {
        let beside = error.column().unwrap_or_default();
        let note = format!("its units differ, by column {beside:?}, and were not converted");
        Self { note: Some(note), unlike_units: Some(error), ..self }
    }

    /// Says that dates or times count steps of this many nanoseconds, which must divide a day for
    /// dates and a second for times. Terms and widths take dates in days, and times in seconds.
    #[must_use]
    pub fn ticking(self, nanoseconds: NonZeroU64) -> Self {
        let Some(unit) = self.nanoseconds_in_unit() else { return self };
        let unit = unit.get();
        let counts = NonZeroU64::new(unit / nanoseconds).unwrap_or(NonZeroU64::MIN);
        Self { values: self.values.with_unit(counts), tick: nanoseconds, ..self }
    }

    fn nanoseconds_in_unit(&self) -> Option<NonZeroU64> {
        const SECOND: u64 = 1_000_000_000;
        match self.kind {
            Kind::Date => NonZeroU64::new(86_400 * SECOND),
            Kind::Time => NonZeroU64::new(SECOND),
            _ => None,
        }
    }

    /// What [`Values::float`] would give for one more cell, read as the column's own are.
    pub(crate) fn float_of(&self, cell: &str) -> Option<f64> {
        let number = self.notation.read(cell).ok().filter(|_| self.kind != Kind::Category)?;
        Some(number.to_f64() / self.nanoseconds_in_unit().map_or(1.0, |unit| unit.get() as f64))
    }

    /// As floats, with `more` after them.
    pub(crate) fn extended(self, more: impl Iterator<Item = Option<f64>>) -> Self {
        let own = (0..self.values.len()).map(|row| self.values.float(row));
        self.with_floats(own.chain(more).map(|value| value.unwrap_or(f64::NAN)).collect())
    }

    /// Other values in the unit of [`Values::float`].
    pub(crate) fn with_floats<'b>(&self, floats: Vec<f64>) -> Measured<'b> {
        Measured {
            values: floats.into(),
            kind: self.kind,
            note: self.note.clone(),
            notation: self.notation.clone(),
            unlike_units: self.unlike_units.clone(),
            tick: self.nanoseconds_in_unit().unwrap_or(NonZeroU64::MIN),
        }
    }

    /// A value that a person typed, as a number that compares with the stored ones as it does.
    pub(crate) fn read(&self, value: &str) -> Result<Decimal, TableError> {
        let number = self.notation.read(value)?;
        let in_ticks = || {
            let (digits, exponent) = number.to_parts();
            let nanoseconds =
                digits.checked_mul(10_i128.checked_pow(exponent.try_into().ok()?)?)?;
            let tick = i128::from(self.tick.get());
            let tenths = 10 * nanoseconds.div_euclid(tick) + i128::from(nanoseconds % tick != 0);
            format!("{tenths}e-1").parse().ok()
        };
        Ok((self.tick != NonZeroU64::MIN).then(in_ticks).flatten().unwrap_or(number))
    }
}

impl From<Measures> for Measured<'_> {
    fn from(measures: Measures) -> Self {
        let (kind, notation) = (measures.kind(), measures.notation());
        let note = measures.note().map(str::to_owned);
        let unlike_units = measures.unlike_units().cloned();
        let measured = Self { note, notation, ..Self::new(measures, kind) };
        unlike_units.into_iter().fold(measured, Self::in_unlike_units)
    }
}

/// Finds how `names` spell a column.
pub(crate) fn spelling_in(names: &[String]) -> impl Fn(&str) -> Result<String, Error> {
    |name| Ok(names[find_column(names, name)?].clone())
}

/// The same for a `source`. A file's table also says where else it has the name.
pub(crate) fn spelling_of(source: &dyn Source) -> impl Fn(&str) -> Result<String, Error> {
    move |name| {
        let names = source.column_names();
        let column =
            source.as_table().map_or_else(|| find_column(names, name), |own| own.find(name));
        Ok(names[column?].clone())
    }
}

impl Source for Table {
    fn column_names(&self) -> &[String] {
        self.names()
    }

    fn row_count(&self) -> usize {
        self.row_count()
    }

    fn measured(&self, column: usize, rows: Option<&FixedBitSet>) -> Result<Measured<'_>, Error> {
        self.measured_each(&[column], rows).swap_remove(0)
    }

    fn measured_each(
        &self,
        columns: &[usize],
        rows: Option<&FixedBitSet>,
    ) -> Vec<Result<Measured<'_>, Error>> {
        let in_units = |&column: &usize| {
            Some(typed(self, column)?.map(|own| own.with_units_beside(self, column, rows)))
        };
        let typed: Vec<_> = columns.par_iter().map(in_units).collect();
        let others = columns.iter().zip(&typed).filter(|(_, typed)| typed.is_none());
        let others: Vec<usize> = others.map(|(&column, _)| column).collect();
        let mut read =
            self.measures_of_each(&others, rows).into_iter().map(|each| Ok(each?.into()));
        typed.into_iter().filter_map(|typed| typed.or_else(|| read.next())).collect()
    }

    fn unit_factors(&self, column: usize, rows: Option<&FixedBitSet>) -> Option<Vec<f64>> {
        let ones = Values::from(vec![1.0; self.row_count()]);
        let UnitsBeside::Converted(factors) = self.units_beside(column, &ones, rows)? else {
            return None;
        };
        let factors = Values::from(factors);
        Some((0..factors.len()).map(|row| factors.float(row).unwrap_or(1.0)).collect())
    }

    fn as_table(&self) -> Option<&Table> {
        Some(self)
    }

    fn numbers_in(&self, column: usize, place: NonZeroU32) -> Result<Measured<'_>, Error> {
        Ok(self.numbers_in(column, place)?.into())
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        Ok(self.cells(column).map(|cell| Some(cell.into())).collect())
    }

    fn labels_of(&self, column: usize, rows: &[usize]) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        Ok(rows.iter().map(|&row| Some(self.cell(row, column).into())).collect())
    }

    fn is_missing(&self, label: &str) -> bool {
        self.is_missing(label)
    }

    /// Equal numbers and dates are one group too, however they are spelled.
    fn groups(&self, column: usize) -> Result<Column<'_>, Error> {
        match typed(self, column) {
            Some(Ok(measured)) if measured.kind != Kind::Category => {
                Ok(Column::low(measured.values))
            }
            _ => Ok(groups::of(
                &self.labels(column)?,
                |own| self.is_missing(own),
                pskyline_table::canonical,
            )),
        }
    }

    fn group_labels(&self, column: usize) -> BTreeSet<String> {
        if typed(self, column).is_some() {
            return BTreeSet::new();
        }
        let distinct: HashSet<&str> = self.cells(column).collect();
        distinct
            .into_iter()
            .filter(|label| !self.is_missing(label))
            .map(|label| groups::tidy(label).into())
            .collect()
    }

    fn hashed_labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        let owned =
            |cells: Vec<String>| Ok(cells.into_iter().map(|cell| Some(cell.into())).collect());
        self.hashed_cells(column).map_or_else(|| self.labels(column), owned)
    }
}

/// A column that has an order by its type.
#[cfg_attr(not(feature = "arrow"), expect(unused_variables))]
fn typed(table: &Table, column: usize) -> Option<Result<Measured<'_>, Error>> {
    #[cfg(feature = "arrow")]
    return Measured::of_arrow(table.typed(column)?);
    #[cfg(not(feature = "arrow"))]
    None
}
