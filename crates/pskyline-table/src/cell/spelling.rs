//! How a column that has been read spells its values.

use super::amounts::AmountStyle;
use super::moments::MomentStyle;
use super::named_unit::unit_in_name;
use super::scale::{Scale, Sum};
use super::version;
use super::word::boolean;
use crate::Kind;

#[derive(Clone, Debug)]
pub(crate) enum Spelling {
    Amount(AmountStyle),
    Moment(MomentStyle),
    Version,
    Boolean,
    Category,
}

impl Spelling {
    pub(crate) fn plain(kind: Kind) -> Self {
        match kind {
            Kind::Date | Kind::Time => Self::Moment(MomentStyle::plain(kind)),
            Kind::Boolean => Self::Boolean,
            Kind::Category => Self::Category,
            Kind::Number => Self::Amount(AmountStyle::PLAIN),
        }
    }

    pub(crate) fn in_unit(unit: &str) -> Self {
        Self::Amount(AmountStyle::in_unit(unit))
    }

    /// In the unit that ends the column's `name`, if its numbers have none.
    pub(crate) fn or_named(self, name: &str) -> Self {
        match (self, unit_in_name(name)) {
            (Self::Amount(mut style), Some((_, unit))) if style.scale.is_none() => {
                style.scale = Scale::in_unit(&unit);
                Self::Amount(style.guessed())
            }
            (spelling, _) => spelling,
        }
    }

    /// With its own decimal mark, and the unit of `other`.
    pub(crate) fn in_unit_of(mut self, other: &Self) -> Self {
        if let (Self::Amount(own), Self::Amount(other)) = (&mut self, other) {
            own.scale = other.scale.clone();
        }
        self
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Amount(_) | Self::Version => Kind::Number,
            Self::Moment(style) => style.kind,
            Self::Boolean => Kind::Boolean,
            Self::Category => Kind::Category,
        }
    }

    pub(crate) fn unit(&self) -> Option<&str> {
        match self {
            Self::Amount(style) => style.unit(),
            _ => None,
        }
    }

    pub(crate) fn sum_with(&self, other: &Self) -> Sum {
        self.scale_in_terms().factors_with(&other.scale_in_terms())
    }

    pub(crate) fn has_unobvious_unit(&self) -> bool {
        match self {
            Self::Amount(style) => style.scale.is_unobvious() && !style.is_guessed,
            other => other.kind() == Kind::Time,
        }
    }

    pub(crate) fn differs_from(&self, other: &Self) -> bool {
        self.scale_in_terms().differs_from(&other.scale_in_terms())
    }

    pub(crate) fn of_results(&self) -> Self {
        let mut style = AmountStyle::PLAIN;
        style.scale = self.scale_in_terms();
        Self::Amount(style)
    }

    /// Terms take dates in days, and times in seconds.
    fn scale_in_terms(&self) -> Scale {
        match (self, self.kind()) {
            (Self::Amount(style), _) => style.scale.clone(),
            (_, Kind::Date) => Scale::in_unit("days"),
            (_, Kind::Time) => Scale::in_unit("s"),
            _ => Scale::NONE,
        }
    }

    pub(super) fn note(&self) -> Option<&str> {
        match self {
            Self::Moment(style) if style.has_short_years => {
                Some("read as dates, and two-digit years as 1969 to 2068")
            }
            Self::Version => Some("read as versions, so 1.10 comes after 1.9"),
            Self::Amount(style) => style.note.as_deref(),
            _ => None,
        }
    }

    /// A value that a person typed to compare with the column, as a plain number.
    pub(crate) fn read_value(&self, text: &str) -> Option<String> {
        match self {
            Self::Amount(style) => style.read_value(text.trim()),
            Self::Moment(style) => style.read_value(text.trim()),
            Self::Version => version::plain(text.trim()),
            Self::Category => None,
            Self::Boolean => boolean(text.trim()).map(str::to_owned),
        }
    }
}
