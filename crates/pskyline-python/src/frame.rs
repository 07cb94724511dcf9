//! A Python frame as a [`Source`]. Its side in Python is `_frames.Frame`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::num::NonZeroUsize;

use numpy::{Element, PyReadonlyArray1};
use pskyline::table::{ArrowColumn, Kind, find_column};
use pskyline::winnow::{Column, FixedBitSet, Value, Values};
use pskyline::{Error, Measured, Preference, Source, Table};
use pskyline_app::Spec;
use pyo3::prelude::*;
use pyo3_arrow::input::AnyArray;

use crate::errors::{InputError, raised};

/// Some columns of a frame, or all. It has no Python objects, for use on any thread.
pub(crate) struct Frame<'a> {
    numpy: HashMap<usize, Values<'a>>,
    /// The other columns that were fetched.
    pub(crate) table: Table,
    /// All columns, if a label gives cause to look for summary rows and `table` lacks some.
    audited: Option<Table>,
    fetched: Fetched,
}

#[derive(PartialEq)]
enum Fetched {
    All,
    ColumnsInUse,
    /// Other rows are elsewhere, so that these cannot settle how a text is read.
    Part,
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

fn all_columns(frame: &Bound<'_, PyAny>) -> PyResult<Table> {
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

impl Frame<'_> {
    /// With all its columns, which saved answers and the page look at.
    pub(crate) fn whole(frame: &Bound<'_, PyAny>) -> PyResult<Frame<'static>> {
        Ok(Frame {
            numpy: HashMap::new(),
            table: all_columns(frame)?,
            audited: None,
            fetched: Fetched::All,
        })
    }

    /// Lends `work` the columns that `preference` and `spec` read. Arrays of numbers are not copied.
    /// Only `with_cells` does its table have those too.
    pub(crate) fn lend<T>(
        frame: &Bound<'_, PyAny>,
        preference: &Preference,
        spec: &Spec,
        with_cells: bool,
        work: impl FnOnce(&Frame<'_>) -> PyResult<T>,
    ) -> PyResult<T> {
        let names: Vec<String> = frame.getattr("names")?.extract()?;
        let grouping = spec.by.iter().chain(&spec.per).chain(&spec.across);
        let groups: Vec<_> = grouping.filter_map(|name| find_column(&names, name).ok()).collect();
        let is_part: bool = frame.getattr("is_part")?.extract()?;
        let audited = (!is_part && has_labels(frame)?).then(|| all_columns(frame)).transpose()?;
        let read = spec
            .scope_in_groups()
            .and_then(|scope| scope.columns_read(&names, preference))
            .map_err(raised)?;
        frame.call_method1("fetch", (Vec::from_iter(read.iter().map(|&(column, _)| column)),))?;
        let (mut held, mut arrow) = (Vec::new(), Vec::from_iter(names.iter().map(|_| None)));
        for (column, as_text) in read {
            let data = frame.call_method1("column", (column, as_text, groups.contains(&column)))?;
            if let Ok((array, stride)) = data.extract::<(Bound<'_, PyAny>, NonZeroUsize)>() {
                held.push((column, borrowed(&array)?, stride));
                if with_cells {
                    let data = frame.call_method1("column", (column, true, false))?;
                    arrow[column] = Some(arrow_column(&data, &names[column])?);
                }
            } else {
                arrow[column] = Some(arrow_column(&data, &names[column])?);
            }
        }
        let numpy =
            held.iter().map(|(column, array, stride)| Ok((*column, array.values(*stride)?)));
        let lent = Frame {
            numpy: numpy.collect::<PyResult<_>>()?,
            table: Table::of_some_arrow(names, arrow, frame.getattr("row_count")?.extract()?),
            audited,
            fetched: if is_part { Fetched::Part } else { Fetched::ColumnsInUse },
        };
        work(&lent)
    }

    fn arrow(&self, column: usize) -> &ArrowColumn {
        self.table.typed(column).expect("the columns in use were fetched")
    }
}

impl Source for Frame<'_> {
    fn column_names(&self) -> &[String] {
        self.table.names()
    }

    fn row_count(&self) -> usize {
        self.table.row_count()
    }

    fn measured(&self, column: usize, rows: Option<&FixedBitSet>) -> Result<Measured<'_>, Error> {
        if let Some(values) = self.numpy.get(&column) {
            let measured = Measured::new(values.clone(), Kind::Number);
            return Ok(measured.with_units_beside(&self.table, column, rows));
        }
        let arrow = self.arrow(column);
        // An extension type need not be ordered like its storage.
        let extension = arrow.field().extension_type_name();
        if extension.is_none()
            && (arrow.has_order() || (arrow.is_text() && self.fetched != Fetched::Part))
        {
            return Source::measured(&self.table, column, rows);
        }
        let found = extension.map_or_else(|| arrow.field().data_type().to_string(), String::from);
        let cause = format!(
            "{found} has no order of its own; list its values, best first, with order(...)"
        );
        Err(Error::Column { column: self.table.names()[column].clone(), cause })
    }

    fn audited(&self) -> Option<&Table> {
        if self.fetched == Fetched::All { Some(&self.table) } else { self.audited.as_ref() }
    }

    fn unit_factors(&self, column: usize, rows: Option<&FixedBitSet>) -> Option<Vec<f64>> {
        self.table.unit_factors(column, rows)
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        match self.arrow(column).labels() {
            Ok(labels) => Ok(labels.map(|label| label.map(Cow::from)).collect()),
            // A column of lists keeps no row from being saved.
            Err(_) if self.fetched == Fetched::All => self.table.labels(column),
            Err(error) => Err(error.into()),
        }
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
