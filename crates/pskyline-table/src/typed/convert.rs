//! The few conversions between Arrow types that reading needs. arrow-cast has them all, and with
//! what it brings along takes a sixth of the whole build.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::{
    Float16Type, Float32Type, Int16Type, Int32Type, Int64Type, RunEndIndexType,
};
use arrow_array::{Array, ArrayRef, UInt8Array, UInt64Array, make_array, new_null_array};
use arrow_schema::{ArrowError, DataType};
use arrow_select::take::take;

/// Without a dictionary or runs.
pub(super) fn plain(chunk: &ArrayRef) -> Result<ArrayRef, ArrowError> {
    fn spread<R: RunEndIndexType>(chunk: &ArrayRef) -> Option<Result<ArrayRef, ArrowError>> {
        let runs = chunk.as_run_opt::<R>()?;
        let places = (0..runs.len()).map(|row| runs.get_physical_index(row) as u64);
        Some(take(runs.values(), &UInt64Array::from_iter_values(places), None))
    }
    let of_keys = chunk.as_any_dictionary_opt().map(|own| take(own.values(), own.keys(), None));
    let of_runs = || {
        spread::<Int16Type>(chunk)
            .or_else(|| spread::<Int32Type>(chunk))
            .or_else(|| spread::<Int64Type>(chunk))
    };
    of_keys.or_else(of_runs).map_or_else(|| Ok(Arc::clone(chunk)), |values| plain(&values?))
}

/// If the chunk has a dictionary, the place in that of each row's value. Nulls have none.
pub(super) fn keys(chunk: &ArrayRef) -> Option<impl Iterator<Item = Option<usize>>> {
    let (own, nulls) = (chunk.as_any_dictionary_opt()?, chunk.logical_nulls());
    let keys = if own.values().is_empty() { vec![0; chunk.len()] } else { own.normalized_keys() };
    let is_valid = move |row| nulls.as_ref().is_none_or(|nulls| nulls.is_valid(row));
    Some(keys.into_iter().enumerate().map(move |(row, key)| is_valid(row).then_some(key)))
}

/// The rows of a chunk of text in which `find` finds something.
pub(super) fn search<T: Copy>(
    chunk: &ArrayRef,
    find: &impl Fn(&str) -> Option<T>,
) -> Vec<(usize, T)> {
    let in_row = |(row, cell): (usize, Option<&str>)| Some((row, find(cell?)?));
    match chunk.data_type() {
        DataType::Utf8 => chunk.as_string::<i32>().iter().enumerate().filter_map(in_row).collect(),
        DataType::LargeUtf8 => {
            chunk.as_string::<i64>().iter().enumerate().filter_map(in_row).collect()
        }
        DataType::Utf8View => {
            chunk.as_string_view().iter().enumerate().filter_map(in_row).collect()
        }
        DataType::Dictionary(..) => {
            let words = search(chunk.as_any_dictionary().values(), find);
            let by_key = |(row, key): (usize, Option<usize>)| {
                let at = words.binary_search_by_key(&key?, |word| word.0).ok()?;
                Some((row, words[at].1))
            };
            let keys = (!words.is_empty()).then(|| keys(chunk)).flatten();
            keys.into_iter().flatten().enumerate().filter_map(by_key).collect()
        }
        _ => Vec::new(),
    }
}

/// A plain chunk as integers or floats of 32 or 64 bits, if it is not so yet: truth as 1, and dates
/// and times as they are counted.
pub(super) fn numbers(chunk: ArrayRef) -> Result<ArrayRef, ArrowError> {
    let counted =
        |as_type| Ok(make_array(chunk.to_data().into_builder().data_type(as_type).build()?));
    match chunk.data_type() {
        DataType::Null => Ok(new_null_array(&DataType::Float32, chunk.len())),
        DataType::Float16 => {
            Ok(Arc::new(chunk.as_primitive::<Float16Type>().unary::<_, Float32Type>(f32::from)))
        }
        DataType::Boolean => {
            let bits = chunk.as_boolean().values().iter().map(u8::from).collect();
            Ok(Arc::new(UInt8Array::new(bits, chunk.nulls().cloned())))
        }
        DataType::Date32 | DataType::Time32(_) => counted(DataType::Int32),
        DataType::Interval(_) => Ok(chunk),
        temporal if temporal.is_temporal() => counted(DataType::Int64),
        _ => Ok(chunk),
    }
}
