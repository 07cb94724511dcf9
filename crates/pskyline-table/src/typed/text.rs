//! Arrow arrays as text. Saved answers hash this text, so a type's spelling never changes.

use std::convert::identity;

use arrow_array::cast::AsArray;
use arrow_array::types::{
    Decimal32Type, Decimal64Type, Decimal128Type, Decimal256Type, DecimalType, Float16Type,
    Float32Type, Float64Type, Int32Type, Int64Type, IntervalDayTimeType, IntervalMonthDayNanoType,
    IntervalYearMonthType,
};
use arrow_array::{Array, ArrayRef, downcast_integer_array};
use arrow_schema::{ArrowError, DataType, Field, IntervalUnit};
use fixedbitset::FixedBitSet;
use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::convert::{keys, numbers, plain};
use super::meaning::{DAY, Meaning};
use crate::Kind;
use crate::format::spell;

/// What stands in each cell of a column of lists or maps.
pub(crate) const NESTED: &str = "(nested)";
/// As databases count it when they compare intervals.
pub(crate) const MONTH: i128 = 30 * DAY;

#[derive(Debug, Default)]
pub(crate) struct Texts {
    text: String,
    ends: Vec<usize>,
    nulls: FixedBitSet,
}

impl Texts {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, row: usize) -> Option<&str> {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        (!self.nulls.contains(row)).then(|| &self.text[start..self.ends[row]])
    }

    fn extend<T, S: AsRef<str>>(
        &mut self,
        cells: impl IntoIterator<Item = Option<T>>,
        spell: impl Fn(T) -> S,
    ) {
        for cell in cells {
            match cell {
                Some(value) => self.text += spell(value).as_ref(),
                None => self.nulls.grow_and_insert(self.ends.len()),
            }
            self.ends.push(self.text.len());
        }
    }
}

pub(super) fn of(field: &Field, chunks: &[ArrayRef]) -> Result<Texts, String> {
    let mut texts = Texts::default();
    let added = chunks.iter().try_for_each(|chunk| {
        // Each value of a dictionary is spelled once, unless few of them are in use.
        let values = chunk.as_any_dictionary_opt().map(|own| own.values());
        let Some((values, keys)) = values.filter(|own| own.len() <= chunk.len()).zip(keys(chunk))
        else {
            return add(&mut texts, field, &plain(chunk)?);
        };
        let mut words = Texts::default();
        add(&mut words, field, &plain(values)?)?;
        texts.extend(keys.map(|key| words.get(key?)), identity);
        Ok(())
    });
    added.map(|()| texts).map_err(|error| error.to_string())
}

fn add(texts: &mut Texts, field: &Field, chunk: &ArrayRef) -> Result<(), ArrowError> {
    let meaning = match Meaning::of(field) {
        Meaning::Category => Meaning::of_type(chunk.data_type()),
        meaning => meaning,
    };
    let is_uuid = field.extension_type_name() == Some("arrow.uuid");
    let of_bytes = |each: &[u8]| bytes(each, is_uuid);
    match (chunk.data_type(), meaning) {
        (found, Meaning::Ticks(kind, _) | Meaning::Nanoseconds(kind)) => {
            texts.extend(nanoseconds(chunk)?, |count| match found {
                _ if kind == Kind::Time => spell::clock(count),
                DataType::Date32 | DataType::Date64 => {
                    timestamp(count).trim_end_matches("T00:00:00").into()
                }
                DataType::Timestamp(_, Some(_)) => timestamp(count) + "Z",
                _ => timestamp(count),
            });
        }
        (DataType::Float32, _) => texts.extend(chunk.as_primitive::<Float32Type>(), spell::float),
        (DataType::Float64, _) => texts.extend(chunk.as_primitive::<Float64Type>(), spell::float),
        (DataType::Float16, _) => {
            texts.extend(chunk.as_primitive::<Float16Type>(), |own| spell::float(f64::from(own)));
        }
        (DataType::Decimal32(..), _) => add_decimals::<Decimal32Type>(texts, chunk),
        (DataType::Decimal64(..), _) => add_decimals::<Decimal64Type>(texts, chunk),
        (DataType::Decimal128(..), _) => add_decimals::<Decimal128Type>(texts, chunk),
        (DataType::Decimal256(..), _) => add_decimals::<Decimal256Type>(texts, chunk),
        (DataType::Boolean, _) => texts.extend(chunk.as_boolean(), |own| own.to_string()),
        (DataType::Utf8, _) => texts.extend(chunk.as_string::<i32>(), identity),
        (DataType::LargeUtf8, _) => texts.extend(chunk.as_string::<i64>(), identity),
        (DataType::Utf8View, _) => texts.extend(chunk.as_string_view(), identity),
        (DataType::Binary, _) => texts.extend(chunk.as_binary::<i32>(), of_bytes),
        (DataType::LargeBinary, _) => texts.extend(chunk.as_binary::<i64>(), of_bytes),
        (DataType::BinaryView, _) => texts.extend(chunk.as_binary_view(), of_bytes),
        (DataType::FixedSizeBinary(_), _) => texts.extend(chunk.as_fixed_size_binary(), of_bytes),
        (DataType::Null, _) => texts.extend((0..chunk.len()).map(|_| None::<&str>), identity),
        _ => {
            let chunk = chunk.as_ref();
            downcast_integer_array!(
                chunk => texts.extend(chunk, |own| own.to_string()),
                _ => texts.extend((0..chunk.len()).map(|_| Some(NESTED)), identity),
            );
        }
    }
    Ok(())
}

fn add_decimals<T: DecimalType>(texts: &mut Texts, chunk: &ArrayRef) {
    let decimals = chunk.as_primitive::<T>();
    let rows = (0..decimals.len()).map(|row| decimals.is_valid(row).then_some(row));
    texts.extend(rows, |row| decimals.value_as_string(row));
}

/// The dates or times of a chunk without a dictionary.
pub(crate) fn nanoseconds(chunk: &ArrayRef) -> Result<Vec<Option<i128>>, ArrowError> {
    fn each<T>(
        cells: impl IntoIterator<Item = Option<T>>,
        count: impl Fn(T) -> i128,
    ) -> Vec<Option<i128>> {
        cells.into_iter().map(|cell| cell.map(&count)).collect()
    }
    let span = |months: i32, days: i32, rest: i64| {
        i128::from(months) * MONTH + i128::from(days) * DAY + i128::from(rest)
    };
    Ok(match (chunk.data_type(), Meaning::of_type(chunk.data_type())) {
        (DataType::Interval(IntervalUnit::YearMonth), _) => {
            each(chunk.as_primitive::<IntervalYearMonthType>(), |months| span(months, 0, 0))
        }
        (DataType::Interval(IntervalUnit::DayTime), _) => {
            let cells = chunk.as_primitive::<IntervalDayTimeType>();
            each(cells, |own| span(0, own.days, i64::from(own.milliseconds) * 1_000_000))
        }
        (DataType::Interval(IntervalUnit::MonthDayNano), _) => {
            let cells = chunk.as_primitive::<IntervalMonthDayNanoType>();
            each(cells, |own| span(own.months, own.days, own.nanoseconds))
        }
        (_, Meaning::Ticks(_, tick)) => {
            let (counts, tick) = (numbers(ArrayRef::clone(chunk))?, i128::from(tick));
            match counts.as_primitive_opt::<Int32Type>() {
                Some(narrow) => each(narrow, |count| i128::from(count) * tick),
                None => each(counts.as_primitive::<Int64Type>(), |count| i128::from(count) * tick),
            }
        }
        _ => chunk.as_primitive::<Decimal128Type>().iter().collect(),
    })
}

fn bytes(bytes: &[u8], is_uuid: bool) -> String {
    let hex = || bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    match str::from_utf8(bytes) {
        _ if is_uuid && bytes.len() == 16 => {
            let hex = hex();
            [0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &hex[part]).join("-")
        }
        Ok(text) => text.to_owned(),
        Err(_) => format!("0x{}", hex()),
    }
}

fn timestamp(nanoseconds: i128) -> String {
    let seconds = i64::try_from(nanoseconds / 1_000_000_000).ok();
    let duration =
        seconds.map(|seconds| SignedDuration::new(seconds, (nanoseconds % 1_000_000_000) as i32));
    let moment = duration
        .and_then(|since| DateTime::constant(1970, 1, 1, 0, 0, 0, 0).checked_add(since).ok());
    moment.map_or("(a date out of range)".into(), |moment| moment.to_string())
}
