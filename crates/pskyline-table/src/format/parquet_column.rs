//! The values of one Parquet column as text.
//!
//! This uses the column readers because the row interface rounds or mislabels nanosecond times.

use jiff::SignedDuration;
use jiff::civil::DateTime;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};

use super::parquet::broken;
use super::spell;
use crate::{TableError, limits};

const DAY: i128 = 86_400 * 1_000_000_000;
/// The Julian day of 1970-01-01, from which the old INT96 timestamps count.
const JULIAN_EPOCH: i128 = 2_440_588;

pub(super) struct ColumnText {
    reader: ColumnReader,
    meaning: Meaning,
    is_number: bool,
    batch: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Plain,
    Unsigned,
    Half,
    Decimal {
        scale: usize,
    },
    Date,
    /// With the nanoseconds in one unit.
    Time(i128),
    Timestamp {
        unit: i128,
        is_utc: bool,
    },
}

impl ColumnText {
    pub(super) fn new(reader: ColumnReader, column: ColumnDescPtr) -> Self {
        let meaning = Meaning::of(&column);
        let is_number = match meaning {
            Meaning::Plain => matches!(
                column.physical_type(),
                Type::INT32 | Type::INT64 | Type::FLOAT | Type::DOUBLE
            ),
            other => matches!(other, Meaning::Unsigned | Meaning::Half | Meaning::Decimal { .. }),
        };
        Self { reader, meaning, is_number, batch: Vec::new() }
    }

    /// The text of a row of the last batch, and whether it is a number.
    pub(super) fn get(&self, row: usize) -> (&str, bool) {
        (&self.batch[row], self.is_number)
    }

    pub(super) fn read(&mut self, rows: usize) -> Result<(), TableError> {
        let meaning = self.meaning;
        self.batch = match &mut self.reader {
            ColumnReader::BoolColumnReader(reader) => read(reader, rows, bool::to_string),
            ColumnReader::FloatColumnReader(reader) => {
                read(reader, rows, |&value| spell::float(value))
            }
            ColumnReader::DoubleColumnReader(reader) => {
                read(reader, rows, |&value| spell::float(value))
            }
            ColumnReader::Int32ColumnReader(reader) => {
                read(reader, rows, |&value| meaning.integer(value.into(), (value as u32).into()))
            }
            ColumnReader::Int64ColumnReader(reader) => {
                read(reader, rows, |&value| meaning.integer(value.into(), value as u64))
            }
            ColumnReader::Int96ColumnReader(reader) => read(reader, rows, |value| {
                let [low, high, day] = [0, 1, 2].map(|part| i128::from(value.data()[part]));
                timestamp((day - JULIAN_EPOCH) * DAY + (high << 32 | low))
            }),
            ColumnReader::ByteArrayColumnReader(reader) => {
                read(reader, rows, |value| meaning.bytes(value.data()))
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                read(reader, rows, |value| meaning.bytes(value.data()))
            }
        }?;
        Ok(())
    }
}

fn read<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    rows: usize,
    spell: impl Fn(&T::T) -> String,
) -> Result<Vec<String>, TableError> {
    let (mut levels, mut values) = (Vec::new(), Vec::new());
    let (found, ..) =
        reader.read_records(rows, Some(&mut levels), None, &mut values).map_err(broken)?;
    if found != rows {
        return Err(broken("a column has fewer rows than the others"));
    }
    let mut values = values.iter();
    let cell = |row: usize| {
        let value = if levels.get(row) == Some(&0) { None } else { values.next() };
        let text = value.map_or_else(String::new, &spell);
        limits::CELL_BYTES.check(text.len()).map(|()| text)
    };
    (0..rows).map(cell).collect()
}

impl Meaning {
    fn of(column: &ColumnDescriptor) -> Self {
        let nanoseconds = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1000,
            TimeUnit::NANOS => 1,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(kind)), _) => {
                Self::Timestamp { unit: nanoseconds(&kind.unit), is_utc: kind.is_adjusted_to_u_t_c }
            }
            (Some(LogicalType::Time(kind)), _) => Self::Time(nanoseconds(&kind.unit)),
            (Some(LogicalType::Float16), _) => Self::Half,
            (_, ConvertedType::TIMESTAMP_MILLIS) => {
                Self::Timestamp { unit: 1_000_000, is_utc: true }
            }
            (_, ConvertedType::TIMESTAMP_MICROS) => Self::Timestamp { unit: 1000, is_utc: true },
            (_, ConvertedType::TIME_MILLIS) => Self::Time(1_000_000),
            (_, ConvertedType::TIME_MICROS) => Self::Time(1000),
            (_, ConvertedType::DATE) => Self::Date,
            (_, ConvertedType::DECIMAL) => {
                Self::Decimal { scale: column.type_scale().clamp(0, 1000) as usize }
            }
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            _ => Self::Plain,
        }
    }

    fn integer(self, signed: i128, unsigned: u64) -> String {
        match self {
            Self::Unsigned => unsigned.to_string(),
            Self::Decimal { scale } if scale > 0 => {
                let digits = format!("{:0>width$}", signed.unsigned_abs(), width = scale + 1);
                let (whole, fraction) = digits.split_at(digits.len() - scale);
                format!("{}{whole}.{fraction}", if signed < 0 { "-" } else { "" })
            }
            Self::Date => timestamp(signed * DAY).trim_end_matches("T00:00:00").to_owned(),
            Self::Time(unit) => spell::clock(signed * unit),
            Self::Timestamp { unit, is_utc } => {
                timestamp(signed * unit) + if is_utc { "Z" } else { "" }
            }
            _ => signed.to_string(),
        }
    }

    fn bytes(self, bytes: &[u8]) -> String {
        match (self, bytes) {
            (Self::Half, &[low, high]) => {
                spell::float(half::f16::from_le_bytes([low, high]).to_f64())
            }
            (Self::Decimal { .. }, [first, rest @ ..]) => {
                let append =
                    |value: i128, &byte: &u8| Some(value.checked_mul(256)? | i128::from(byte));
                let value = rest.iter().try_fold(i128::from(*first as i8), append);
                value.map_or("(a decimal of over 38 digits)".into(), |value| self.integer(value, 0))
            }
            _ => match str::from_utf8(bytes) {
                Ok(text) => text.to_owned(),
                Err(_) => bytes
                    .iter()
                    .fold("0x".into(), |text: String, byte| text + &format!("{byte:02x}")),
            },
        }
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
