//! A Python frame as a [`Source`]. Its side in Python is `_frames.Frame`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::num::{NonZeroU64, NonZeroUsize};

use numpy::{Element, PyReadonlyArray1};
use pskyline::table::Kind;
use pskyline::winnow::{Column, FixedBitSet, Value, Values};
use pskyline::{Error, Measured, Preference, Problem, Scope, Source};
use pyo3::prelude::*;
use pyo3_arrow::input::AnyArray;

use crate::arrow::ArrowColumn;
use crate::run::{InputError, raised};

/// The columns in use, kept alive and unchanged by their Python objects.
pub(crate) struct Held<'py> {
    names: Vec<String>,
    row_count: usize,
    numpy: Vec<(usize, Box<dyn Strided + 'py>, NonZeroUsize)>,
    arrow: HashMap<usize, ArrowColumn>,
    preference: Preference,
    scope: Scope,
}

/// The same without Python objects, for use on any thread.
pub(crate) struct Frame<'a> {
    names: &'a [String],
    row_count: usize,
    numpy: HashMap<usize, Values<'a>>,
    arrow: &'a HashMap<usize, ArrowColumn>,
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

impl<'py> Held<'py> {
    pub(crate) fn new(
        frame: &Bound<'py, PyAny>,
        preference: Preference,
        scope: &crate::scope::Scope,
    ) -> PyResult<Self> {
        let (scope, names) = (scope.parsed()?, frame.getattr("names")?.extract::<Vec<String>>()?);
        let (mut numpy, mut arrow) = (Vec::new(), HashMap::new());
        for (column, as_text) in scope.columns_read(&names, &preference).map_err(raised)? {
            let data = frame.call_method1("column", (column, as_text))?;
            if let Ok((array, stride)) = data.extract::<(Bound<'py, PyAny>, NonZeroUsize)>() {
                numpy.push((column, borrowed(&array)?, stride));
            } else {
                let converted = ArrowColumn::new(
                    &names[column],
                    data.extract::<AnyArray>()?.into_chunked_array()?,
                );
                arrow.insert(column, converted.map_err(raised)?);
            }
        }
        Ok(Self {
            names,
            row_count: frame.getattr("row_count")?.extract()?,
            numpy,
            arrow,
            preference,
            scope,
        })
    }

    pub(crate) fn frame(&self) -> PyResult<Frame<'_>> {
        let numpy =
            self.numpy.iter().map(|(column, array, stride)| Ok((*column, array.values(*stride)?)));
        let Self { names, row_count, arrow, preference, scope, .. } = self;
        Ok(Frame {
            names,
            row_count: *row_count,
            numpy: numpy.collect::<PyResult<_>>()?,
            arrow,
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

    fn values(&self, column: usize) -> Result<(Values<'_>, Kind), Error> {
        match self.numpy.get(&column) {
            Some(values) => Ok((values.clone(), Kind::Number)),
            None => self.arrow[&column].values(),
        }
    }
}

impl Source for Frame<'_> {
    fn column_names(&self) -> &[String] {
        self.names
    }

    fn row_count(&self) -> usize {
        self.row_count
    }

    fn measured(&self, column: usize, _: Option<&FixedBitSet>) -> Result<Measured<'_>, Error> {
        let (values, kind) = self.values(column)?;
        let tick = self.arrow.get(&column).map_or(NonZeroU64::MIN, ArrowColumn::tick);
        Ok(Measured::new(values, kind).ticking(tick))
    }

    fn labels(&self, column: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        self.arrow[&column].labels()
    }

    /// Text is grouped exactly as it is, as a data frame would.
    fn groups(&self, column: usize) -> Result<Column<'_>, Error> {
        if let Ok((values, _)) = self.values(column) {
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
