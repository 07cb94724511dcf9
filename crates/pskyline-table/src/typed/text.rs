//! Arrow arrays as text. Saved answers hash this text, so a type's spelling never changes.

use arrow_array::cast::AsArray;
use arrow_array::types::{
    Decimal128Type, Float32Type, Float64Type, Int64Type, IntervalMonthDayNanoType,
};
use arrow_array::{Array, ArrayRef};
use arrow_cast::cast;
use arrow_schema::{ArrowError, DataType, Field, IntervalUnit};
use fixedbitset::FixedBitSet;
use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::column::plain;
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

    fn extend<T>(
        &mut self,
        cells: impl IntoIterator<Item = Option<T>>,
        spell: impl Fn(T) -> String,
    ) {
        for cell in cells {
            match cell {
                Some(value) => self.text += &spell(value),
                None => self.nulls.grow_and_insert(self.ends.len()),
            }
            self.ends.push(self.text.len());
        }
    }
}

pub(super) fn of(field: &Field, chunks: &[ArrayRef]) -> Result<Texts, String> {
    let mut texts = Texts::default();
    let added = chunks.iter().try_for_each(|chunk| add(&mut texts, field, &plain(chunk)?));
    added.map(|()| texts).map_err(|error| error.to_string())
}

fn add(texts: &mut Texts, field: &Field, chunk: &ArrayRef) -> Result<(), ArrowError> {
    let meaning = match Meaning::of(field) {
        Meaning::Category => Meaning::of_type(chunk.data_type()),
        meaning => meaning,
    };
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
        (DataType::Float16 | DataType::Float64, _) => {
            texts.extend(
                cast(chunk, &DataType::Float64)?.as_primitive::<Float64Type>(),
                spell::float,
            );
        }
        (
            DataType::Binary
            | DataType::LargeBinary
            | DataType::BinaryView
            | DataType::FixedSizeBinary(_),
            _,
        ) => {
            let is_uuid = field.extension_type_name() == Some("arrow.uuid");
            texts.extend(cast(chunk, &DataType::LargeBinary)?.as_binary::<i64>(), |each| {
                bytes(each, is_uuid)
            });
        }
        (nested, _) if nested.is_nested() => {
            texts.extend((0..chunk.len()).map(|_| Some(NESTED)), String::from);
        }
        _ => texts.extend(cast(chunk, &DataType::LargeUtf8)?.as_string::<i64>(), String::from),
    }
    Ok(())
}

/// The dates or times of a chunk without a dictionary.
pub(crate) fn nanoseconds(chunk: &ArrayRef) -> Result<Vec<Option<i128>>, ArrowError> {
    Ok(match (chunk.data_type(), Meaning::of_type(chunk.data_type())) {
        (DataType::Interval(_), _) => {
            let whole = cast(chunk, &DataType::Interval(IntervalUnit::MonthDayNano))?;
            let parts = whole.as_primitive::<IntervalMonthDayNanoType>().iter();
            let count = |[months, days, rest]: [i128; 3]| months * MONTH + days * DAY + rest;
            parts
                .map(|each| {
                    each.map(|x| count([x.months.into(), x.days.into(), x.nanoseconds.into()]))
                })
                .collect()
        }
        (_, Meaning::Ticks(_, tick)) => {
            let counts = cast(chunk, &DataType::Int64)?;
            let counts = counts.as_primitive::<Int64Type>().iter();
            counts.map(|count| count.map(|count| i128::from(count) * i128::from(tick))).collect()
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
