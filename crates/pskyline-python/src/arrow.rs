//! One column that came through the Arrow C interface.

use std::borrow::Cow;
use std::num::NonZeroU64;
use std::sync::{Arc, OnceLock};

use arrow_array::cast::AsArray;
use arrow_array::types::{
    Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type, UInt8Type, UInt16Type,
    UInt32Type, UInt64Type,
};
use arrow_array::{Array, ArrayRef, UInt64Array, new_empty_array};
use arrow_cast::{CastOptions, cast_with_options};
use arrow_schema::{ArrowError, DataType, TimeUnit};
use pskyline::Error;
use pskyline::algebra::Decimal;
use pskyline::table::Kind;
use pskyline::winnow::Values;
use pyo3_arrow::PyChunkedArray;

pub(crate) struct ArrowColumn {
    name: String,
    chunks: Vec<ArrayRef>,
    /// In one piece, as a type that `values` reads. `None` if the column has no order.
    ordered: Option<(ArrayRef, Kind)>,
    text: OnceLock<Result<ArrayRef, String>>,
}

impl ArrowColumn {
    pub(crate) fn new(name: &str, column: PyChunkedArray) -> Result<Self, Error> {
        let (mut chunks, field) = column.into_inner();
        if chunks.is_empty() {
            chunks.push(new_empty_array(field.data_type()));
        }
        let ordered = match field.dict_is_ordered() {
            Some(true) => category_numbers(&chunks).map(|numbers| Some((numbers, Kind::Category))),
            _ => readable_type(field.data_type())
                .map(|(to, kind)| Ok((joined(&chunks, &to)?, kind)))
                .transpose(),
        };
        let ordered = ordered
            .map_err(|error| Error::Column { column: name.into(), cause: error.to_string() })?;
        Ok(Self { name: name.into(), chunks, ordered, text: OnceLock::new() })
    }

    pub(crate) fn values(&self) -> Result<(Values<'_>, Kind), Error> {
        let (array, kind) = self.ordered.as_ref().ok_or_else(|| {
            let found = self.chunks[0].data_type();
            self.error(format!(
                "{found} has no order of its own; list its values, best first, with order(...)"
            ))
        })?;
        macro_rules! borrowed {
            ($($type:ty),*) => {
                None$(.or_else(|| Some(Values::from(&array.as_primitive_opt::<$type>()?.values()[..]))))*
            };
        }
        let values = borrowed!(
            Float64Type,
            Float32Type,
            Int64Type,
            Int32Type,
            Int16Type,
            Int8Type,
            UInt64Type,
            UInt32Type,
            UInt16Type,
            UInt8Type
        );
        let values = values.map_or_else(|| self.decimals(array), Ok)?;
        let nulls = array.nulls().into_iter().flat_map(|nulls| nulls.iter().enumerate());
        Ok((values.with_missing(nulls.filter(|(_, valid)| !valid).map(|(row, _)| row)), *kind))
    }

    /// The nanoseconds that a date or a time counts in.
    pub(crate) fn tick(&self) -> NonZeroU64 {
        fn nanoseconds(found: &DataType) -> u64 {
            match found {
                DataType::Dictionary(_, values) => nanoseconds(values),
                DataType::Date32 => 86_400_000_000_000,
                DataType::Date64 => 1_000_000,
                DataType::Timestamp(unit, _)
                | DataType::Time32(unit)
                | DataType::Time64(unit)
                | DataType::Duration(unit) => match unit {
                    TimeUnit::Second => 1_000_000_000,
                    TimeUnit::Millisecond => 1_000_000,
                    TimeUnit::Microsecond => 1000,
                    TimeUnit::Nanosecond => 1,
                },
                _ => 1,
            }
        }
        NonZeroU64::new(nanoseconds(self.chunks[0].data_type())).unwrap_or(NonZeroU64::MIN)
    }

    pub(crate) fn labels(&self) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        let text = self
            .text
            .get_or_init(|| joined(&self.chunks, &DataType::LargeUtf8).map_err(|e| e.to_string()));
        let mut labels: Vec<_> = text
            .as_ref()
            .map_err(|cause| self.error(cause))?
            .as_string::<i64>()
            .iter()
            .map(|l| l.map(Cow::from))
            .collect();
        // A float that is NaN has a label, and is missing all the same.
        if let Ok((values, _)) = self.values() {
            values.missing_rows().ones().for_each(|row| labels[row] = None);
        }
        Ok(labels)
    }

    fn decimals(&self, text: &ArrayRef) -> Result<Values<'static>, Error> {
        let parse = |cell: Option<&str>| cell.map_or(Ok(Decimal::default()), str::parse);
        let decimals: Result<Vec<_>, _> = text.as_string::<i64>().iter().map(parse).collect();
        Ok(decimals.map_err(|error| self.error(error))?.into())
    }

    fn error(&self, cause: impl ToString) -> Error {
        Error::Column { column: self.name.clone(), cause: cause.to_string() }
    }
}

/// Times become the integers that they are stored as, and decimals go through their digits.
fn readable_type(found: &DataType) -> Option<(DataType, Kind)> {
    Some(match found {
        DataType::Dictionary(_, values) => return readable_type(values),
        DataType::Null | DataType::Float16 => (DataType::Float32, Kind::Number),
        DataType::Boolean => (DataType::UInt8, Kind::Boolean),
        DataType::Date32 => (DataType::Int32, Kind::Date),
        DataType::Date64 | DataType::Timestamp(..) => (DataType::Int64, Kind::Date),
        DataType::Time32(_) => (DataType::Int32, Kind::Time),
        DataType::Time64(_) | DataType::Duration(_) => (DataType::Int64, Kind::Time),
        _ if found.is_integer() || found.is_floating() => (found.clone(), Kind::Number),
        _ if found.is_numeric() => (DataType::LargeUtf8, Kind::Number),
        _ => return None,
    })
}

/// A single chunk of the wanted type is not copied.
fn joined(chunks: &[ArrayRef], to: &DataType) -> Result<ArrayRef, ArrowError> {
    let strict = CastOptions { safe: false, ..CastOptions::default() };
    let cast: Vec<_> = chunks
        .iter()
        .map(|chunk| cast_with_options(chunk, to, &strict))
        .collect::<Result<_, _>>()?;
    arrow_select::concat::concat(&cast.iter().map(AsRef::as_ref).collect::<Vec<_>>())
}

fn category_numbers(chunks: &[ArrayRef]) -> Result<ArrayRef, ArrowError> {
    let categories = chunks[0].as_any_dictionary().values();
    let numbers: ArrayRef = Arc::new(UInt64Array::new(
        (0..categories.len() as u64).collect(),
        categories.logical_nulls(),
    ));
    let numbered = chunks.iter().map(|chunk| match chunk.as_any_dictionary() {
        chunk if chunk.values() == categories => Ok(chunk.with_values(Arc::clone(&numbers))),
        _ => Err(ArrowError::InvalidArgumentError(
            "its chunks order their categories differently".into(),
        )),
    });
    joined(&numbered.collect::<Result<Vec<_>, _>>()?, &DataType::UInt64)
}
