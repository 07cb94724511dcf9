//! A Python frame as a [`Source`]. Its side in Python is `_frames.Frame`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::num::NonZeroUsize;

use numpy::{Element, PyReadonlyArray1};
use pskyline::table::{ArrowColumn, Kind, find_column};
use pskyline::winnow::{Column, FixedBitSet, Value, Values};
use pskyline::{Error, Measured, Preference, Problem, Scope, Source, Table};
use pyo3::prelude::*;
use pyo3_arrow::input::AnyArray;

use crate::run::{InputError, raised};

/// The columns in use, kept alive and unchanged by their Python objects.
pub(crate) struct Held<'py> {
    names: Vec<String>,
    row_count: usize,
    numpy: Vec<(usize, Box<dyn Strided + 'py>, NonZeroUsize)>,
    /// The other columns in use.
    table: Table,
    /// All columns, if a label gives cause to look for summary rows.
    audited: Option<Table>,
    /// Whether other rows are elsewhere, so that these cannot settle how a text is read.
    is_part: bool,
    preference: Preference,
    scope: Scope,
}

/// The same without Python objects, for use on any thread.
pub(crate) struct Frame<'a> {
    names: &'a [String],
    row_count: usize,
    numpy: HashMap<usize, Values<'a>>,
    table: &'a Table,
    audited: Option<&'a Table>,
    is_part: bool,
    preference: &'a Preference,
    scope: &'a Scope,
}

trait Strided {
    fn values(&self, stride: NonZeroUsize) -> PyResult<Values<'_>>;
}

impl<T: Element + Value> Strided for PyReadonlyArray1<'_, T> {
    fn values(&self, stride: NonZeroUsize) -> PyResult<Values<'_>> {
        Ok(Values::strided(self.as_slice()?, stride))
    }
}

fn borrowed<'py>(array: &Bound<'py, PyAny>) -> PyResult<Box<dyn Strided + 'py>> {
    macro_rules! first_that_fits {
        ($($type:ty),*) => {$(
            if let Ok(array) = array.extract::<PyReadonlyArray1<'py, $type>>() {
                return Ok(Box::new(array));
            }
        )*};
    }
    first_that_fits!(f64, f32, i64, i32, i16, i8, u64, u32, u16, u8);
    Err(InputError::new_err("this NumPy array cannot be borrowed"))
}

fn arrow_column(data: &Bound<'_, PyAny>, name: &str) -> PyResult<ArrowColumn> {
    let (chunks, field) = data.extract::<AnyArray>()?.into_chunked_array()?.into_inner();
    Ok(ArrowColumn::new(field.as_ref().clone().with_name(name).into(), chunks))
}

/// All columns of a frame, which saved answers and the page look at.
pub(crate) fn whole(frame: &Bound<'_, PyAny>) -> PyResult<Table> {
    let columns: Vec<(String, Bound<'_, PyAny>)> = frame.call_method0("all_columns")?.extract()?;
    let columns = columns.iter().map(|(name, data)| arrow_column(data, name));
    Ok(Table::of_arrow(columns.collect::<PyResult<_>>()?, frame.getattr("row_count")?.extract()?))
}

/// Whether some row is labelled as a summary is.
fn has_labels(frame: &Bound<'_, PyAny>) -> PyResult<bool> {
    for column in frame.call_method0("label_columns")?.try_iter()? {
        if arrow_column(&column?, "")?.has_summary_label() {
            return Ok(true);
        }
    }
    Ok(false)
}

impl<'py> Held<'py> {
    pub(crate) fn new(
        frame: &Bound<'py, PyAny>,
        preference: Preference,
        scope: &crate::scope::Scope,
    ) -> PyResult<Self> {
        let names: Vec<String> = frame.getattr("names")?.extract()?;
        let grouping = scope.by.iter().chain(&scope.per).chain(&scope.across);
        let groups: Vec<_> = grouping.filter_map(|name| find_column(&names, name).ok()).collect();
        let scope = scope.parsed()?;
        let is_part: bool = frame.getattr("is_part")?.extract()?;
        let audited = (!is_part && has_labels(frame)?).then(|| whole(frame)).transpose()?;
        let mut numpy = Vec::new();
        let mut arrow: Vec<_> = names.iter().map(|_| None).collect();
        let read = scope.columns_read(&names, &preference).map_err(raised)?;
        frame
            .call_method1("fetch", (read.iter().map(|&(column, _)| column).collect::<Vec<_>>(),))?;
        for (column, as_text) in read {
            let data = frame.call_method1("column", (column, as_text, groups.contains(&column)))?;
            if let Ok((array, stride)) = data.extract::<(Bound<'py, PyAny>, NonZeroUsize)>() {
                numpy.push((column, borrowed(&array)?, stride));
            } else {
                arrow[column] = Some(arrow_column(&data, &names[column])?);
            }
        }
        let row_count = frame.getattr("row_count")?.extract()?;
        let table = Table::of_some_arrow(names.clone(), arrow, row_count);
        Ok(Self { names, row_count, numpy, table, audited, is_part, preference, scope })
    }

    pub(crate) fn frame(&self) -> PyResult<Frame<'_>> {
        let numpy =
            self.numpy.iter().map(|(column, array, stride)| Ok((*column, array.values(*stride)?)));
        let Self { names, row_count, table, preference, scope, .. } = self;
        Ok(Frame {
            names,
            row_count: *row_count,
            numpy: numpy.collect::<PyResult<_>>()?,
            table,
            audited: self.audited.as_ref(),
            is_part: self.is_part,
            preference,
            scope,
        })
    }
}

impl Frame<'_> {
    pub(crate) fn problem(&self) -> Result<Problem<'_>, Error> {
        Problem::new(self, self.preference, self.scope)
    }

    pub(crate) fn anchors(&self) -> Result<Vec<usize>, Error> {
        Problem::anchors(self, self.preference, self.scope)
    }

    fn arrow(&self, column: usize) -> &ArrowColumn {
        self.table.typed(column).expect("the columns in use were fetched")
    }
}

impl Source for Frame<'_> {
    fn column_names(&self) -> &[String] {
        self.names
    }

    fn row_count(&self) -> usize {
        self.row_count
    }

    fn measured(&self, column: usize, rows: Option<&FixedBitSet>) -> Result<Measured<'_>, Error> {
        if let Some(values) = self.numpy.get(&column) {
            let measured = Measured::new(values.clone(), Kind::Number);
            return Ok(measured.with_units_beside(self.table, column, rows));
        }
        let arrow = self.arrow(column);
        // An extension type need not be ordered like its storage.
        let extension = arrow.field().extension_type_name();
        if extension.is_none() && (arrow.has_order() || (arrow.is_text() && !self.is_part)) {
            return Source::measured(self.table, column, rows);
        }
        let found = extension.map_or_else(|| arrow.field().data_type().to_string(), String::from);
        let cause = format!(
            "{found} has no order of its own; list its values, best first, with order(...)"
        );
        Err(Error::Column { column: self.names[column].clone(), cause })
    }

    fn audited(&self) -> Option<&Table> {
        self.audited
    }

    fn unit_factors(&self, column: usize, rows: Option<&FixedBitSet>) -> Option<Vec<f64>> {
        self.table.unit_factors(column, rows)
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        Ok(self.arrow(column).labels()?.map(|label| label.map(Cow::from)).collect())
    }

    /// Text is grouped exactly as it is, as a data frame would.
    fn groups(&self, column: usize) -> Result<Column<'_>, Error> {
        if let Some(values) = self.numpy.get(&column) {
            return Ok(Column::low(values.clone()));
        }
        if let Some(Ok((values, ..))) = self.arrow(column).values() {
            return Ok(Column::low(values));
        }
        let mut numbers = HashMap::new();
        let number = |label| {
            let next = numbers.len() as u64;
            *numbers.entry(label).or_insert(next)
        };
        Ok(Column::low(self.labels(column)?.into_iter().map(number).collect::<Vec<_>>()))
    }
}
