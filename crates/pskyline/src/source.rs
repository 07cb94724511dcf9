use std::borrow::Cow;
use std::collections::HashMap;

use pskyline_table::{Kind, Measures, Table};
use pskyline_winnow::{Column, FixedBitSet, Values};
use rayon::prelude::*;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::Error;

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

    /// Whether a label stands for a missing value. By default none does.
    fn is_missing(&self, _label: &str) -> bool {
        false
    }

    /// A column in which exactly the rows of one group tie. By default those have the same label,
    /// apart from outer spaces and Unicode form.
    fn groups(&self, column: usize) -> Result<Column<'_>, Error> {
        let labels = self.labels(column)?;
        let mut numbers = HashMap::new();
        let groups = labels.iter().map(|label| {
            let label = label.as_deref().filter(|label| !self.is_missing(label)).map(str::trim);
            let label = label
                .map(|text| if is_nfc(text) { Cow::Borrowed(text) } else { text.nfc().collect() });
            let next = numbers.len() as u64;
            *numbers.entry(label).or_insert(next)
        });
        Ok(Column::low(groups.collect::<Vec<_>>()))
    }
}

/// The values of a column that has an order of its own.
#[derive(Clone, Debug)]
pub struct Measured<'a> {
    pub(crate) values: Values<'a>,
    pub(crate) kind: Kind,
    pub(crate) note: Option<String>,
}

impl<'a> Measured<'a> {
    /// Values, and what they stand for. Only a [`Kind::Number`] can be used with `around`.
    pub fn new(values: impl Into<Values<'a>>, kind: Kind) -> Self {
        Self { values: values.into(), kind, note: None }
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
        let measured = |measures: Measures| Measured {
            kind: measures.kind(),
            note: measures.note().map(str::to_owned),
            values: measures.into(),
        };
        self.measures_of_each(columns, rows).into_iter().map(|each| Ok(measured(each?))).collect()
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        Ok(self.cells(column).map(|cell| Some(cell.into())).collect())
    }

    fn is_missing(&self, label: &str) -> bool {
        pskyline_table::is_missing(label)
    }
}
