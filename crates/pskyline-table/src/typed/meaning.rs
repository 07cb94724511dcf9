//! What an Arrow type stands for.

use std::num::NonZeroU64;

use arrow_schema::{DataType, Field, TimeUnit};

use crate::Kind;

pub(super) const DAY: i128 = 86_400 * 1_000_000_000;
/// Marks a field of whole decimals as nanoseconds, where no Arrow type is wide enough. Its value
/// is `date` or `time`.
pub(crate) const NANOSECONDS_KEY: &str = "pskyline:nanoseconds";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Number,
    Decimal,
    Boolean,
    Category,
    /// Dates or times as integers, with the nanoseconds in one.
    Ticks(Kind, u64),
    /// Dates or times that may not fit in 64 bits.
    Nanoseconds(Kind),
    /// Text, bytes or something nested.
    Unordered,
}

impl Meaning {
    pub(super) fn of(field: &Field) -> Self {
        match field.metadata().get(NANOSECONDS_KEY).map(String::as_str) {
            _ if field.dict_is_ordered() == Some(true) => Self::Category,
            Some(kind) if matches!(field.data_type(), DataType::Decimal128(..)) => {
                Self::Nanoseconds(if kind == "date" { Kind::Date } else { Kind::Time })
            }
            _ => Self::of_type(field.data_type()),
        }
    }

    pub(super) fn of_type(found: &DataType) -> Self {
        let nanoseconds = |unit: &TimeUnit| match unit {
            TimeUnit::Second => 1_000_000_000,
            TimeUnit::Millisecond => 1_000_000,
            TimeUnit::Microsecond => 1000,
            TimeUnit::Nanosecond => 1,
        };
        match found {
            DataType::Dictionary(_, values) => Self::of_type(values),
            DataType::RunEndEncoded(_, values) => Self::of_type(values.data_type()),
            DataType::Boolean => Self::Boolean,
            DataType::Date32 => Self::Ticks(Kind::Date, DAY as u64),
            DataType::Date64 => Self::Ticks(Kind::Date, 1_000_000),
            DataType::Timestamp(unit, _) => Self::Ticks(Kind::Date, nanoseconds(unit)),
            DataType::Time32(unit) | DataType::Time64(unit) | DataType::Duration(unit) => {
                Self::Ticks(Kind::Time, nanoseconds(unit))
            }
            DataType::Interval(_) => Self::Nanoseconds(Kind::Time),
            _ if found.is_null() || found.is_integer() || found.is_floating() => Self::Number,
            _ if found.is_numeric() => Self::Decimal,
            _ => Self::Unordered,
        }
    }

    /// The kind, and the nanoseconds that dates or times count in.
    pub(super) fn kind(self) -> Option<(Kind, NonZeroU64)> {
        let (kind, tick) = match self {
            Self::Number | Self::Decimal => (Kind::Number, 1),
            Self::Boolean => (Kind::Boolean, 1),
            Self::Category => (Kind::Category, 1),
            Self::Ticks(kind, tick) => (kind, tick),
            Self::Nanoseconds(kind) => (kind, 1),
            Self::Unordered => return None,
        };
        Some((kind, NonZeroU64::new(tick)?))
    }
}
