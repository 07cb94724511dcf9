//! Units of one kind, and exact conversion between them.

use pskyline_algebra::Decimal;

use super::currency::{is_currency, split_currency};

/// Digits kept where a conversion does not end, as from kilograms to pounds.
const DIGITS: u32 = 30;
const SECOND: u128 = 1_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Family {
    Data,
    Time,
    Length,
    /// One of [`OTHERS`].
    Other(usize),
    /// Words for large numbers.
    Count,
}

/// The names of each unit, and its size in some tiny step.
type Sizes = &'static [(&'static str, u128)];

const DATA: [&str; 6] = ["b byte", "kb ko", "mb mo", "gb go", "tb to", "pb"];
const BITS: [&str; 6] = ["bit", "kbit", "mbit", "gbit", "tbit", "pbit"];
const BINARY_DATA: [&str; 6] = ["b", "kib", "mib", "gib", "tib", "pib"];
const TIME: Sizes = &[
    ("ns", 1),
    ("us µs μs", 1000),
    ("ms msec millisecond", 1_000_000),
    ("s sec second", SECOND),
    ("m min minute", 60 * SECOND),
    ("h hr hour", 3600 * SECOND),
    ("d day", 86_400 * SECOND),
    ("wk week", 604_800 * SECOND),
];
const LENGTH: Sizes = &[
    ("nm", 1),
    ("µm μm", 1000),
    ("mm", 1_000_000),
    ("cm", 10_000_000),
    ("m metre meter", 1_000_000_000),
    ("km", 1_000_000_000_000),
    ("\" in inch inches", 25_400_000),
    ("ft foot feet", 304_800_000),
    ("mi mile", 1_609_344_000_000),
];
const OTHERS: [Sizes; 9] = [
    &[
        ("mg", 1_000_000),
        ("g gram", 1_000_000_000),
        ("kg kilogram", 1_000_000_000_000),
        ("oz ounce", 28_349_523_125),
        ("lb pound", 453_592_370_000),
    ],
    &[("hz", 1), ("khz", 1000), ("mhz", 1_000_000), ("ghz", 1_000_000_000)],
    &[("bps", 1), ("kbps", 1000), ("mbps", 1_000_000), ("gbps", 1_000_000_000)],
    &[("w watt", 1), ("kw", 1000)],
    &[("wh", 1), ("kwh", 1000)],
    &[("mah", 1), ("ah", 1000)],
    &[("ml", 1), ("cl", 10), ("l litre liter", 1000)],
    &[("mo month", 1), ("yr year", 12)],
    &[("sqft ft²", 9_290_304), ("sqm m²", 100_000_000)],
];
const COUNT: Sizes = &[
    ("", 1),
    ("k thousand", 1000),
    ("万 萬", 10_000),
    ("l lac lakh", 100_000),
    ("m mn million", 1_000_000),
    ("cr crore", 10_000_000),
    ("億 亿", 100_000_000),
    ("b bn billion", 1_000_000_000),
    ("t tn trillion", 1_000_000_000_000),
];

/// A unit as it was written: `$B`, `GB`, `MB/s`.
#[derive(Clone, Copy)]
pub(super) struct Unit<'a> {
    pub(super) currency: &'a str,
    pub(super) name: &'a str,
    pub(super) per: &'a str,
}

impl<'a> Unit<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let (currency, rest) = split_currency(text);
        let (name, per) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        Self { currency, name: name.trim_end_matches('.'), per }
    }

    /// Whether its name can only be a word for a large number, as `B` can and `m` cannot.
    pub(super) fn is_multiple(self) -> bool {
        let is_clear = self.name.len() > 1 || self.name == "B" || !self.currency.is_empty();
        is_clear && self.size(Family::Count, 1000).is_some_and(|size| size > 1)
    }

    /// Apart from plurals and case. Case tells milli from mega, and bits from bytes in a rate.
    pub(super) fn is_same(self, other: Self) -> bool {
        let stem = |name: &str| {
            let lower = name.to_lowercase();
            lower.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(&lower).to_owned()
        };
        let is_milli = |unit: Self| unit.name.len() <= 3 && unit.name.starts_with('m');
        self.goes_with(other)
            && stem(self.name) == stem(other.name)
            && is_milli(self) == is_milli(other)
    }

    /// Whether its case says bits, as in `Mb`, or bytes, as in `MB`. People often mix the two up.
    pub(super) fn says_bits(self) -> Option<bool> {
        match self.name.as_bytes() {
            [b'K' | b'M' | b'G' | b'T', .., b'b'] if self.size(Family::Data, 1).is_some() => {
                Some(true)
            }
            [.., b'B'] if self.size(Family::Data, 1).is_some() => Some(false),
            _ => None,
        }
    }

    pub(super) fn mixes_bits_and_bytes(self, other: Self) -> bool {
        self.says_bits().zip(other.says_bits()).is_some_and(|(own, others)| own != others)
    }

    pub(super) fn name_alone(self) -> Self {
        Self { currency: "", per: "", ..self }
    }

    /// Whether they differ in nothing but the name.
    pub(super) fn goes_with(self, other: Self) -> bool {
        let is_byte_rate = |unit: Self| {
            unit.name.ends_with("Bps") || (unit.per == "/s" && unit.name.ends_with('B'))
        };
        (self.currency, self.per, is_byte_rate(self))
            == (other.currency, other.per, is_byte_rate(other))
    }

    /// `kilo` is what a kilobyte holds.
    pub(super) fn size(self, family: Family, kilo: u128) -> Option<u128> {
        // Only their case tells the Mi that Kubernetes prints from miles.
        let lower = match (self.name, family) {
            ("Ki" | "Mi" | "Gi" | "Ti", Family::Data) => self.name.to_lowercase() + "b",
            _ => self.name.to_lowercase(),
        };
        let singular = lower.strip_suffix('s').filter(|stem| stem.len() > 1);
        let among =
            |names: &str| names.split(' ').any(|name| name == lower || Some(name) == singular);
        let sizes = match family {
            Family::Data => {
                let power = |all: [&str; 6], base: u128| {
                    all.into_iter().position(among).map(|power| base.pow(power as u32))
                };
                let bytes = power(DATA, kilo).or(power(BINARY_DATA, 1024));
                return bytes.map(|bytes| 8 * bytes).or(power(BITS, kilo));
            }
            Family::Time => TIME,
            Family::Length => LENGTH,
            Family::Other(index) => OTHERS[index],
            Family::Count => COUNT,
        };
        sizes.iter().find(|(names, _)| among(names)).map(|&(_, size)| size)
    }
}

impl Family {
    /// The kind that all of `units` are of, unless they are words for large numbers.
    pub(super) fn of(units: &[Unit<'_>]) -> Option<Self> {
        let mut all = [Self::Data, Self::Time, Self::Length]
            .into_iter()
            .chain((0..OTHERS.len()).map(Self::Other));
        all.find(|&family| {
            units.iter().all(|unit| unit.goes_with(units[0]) && unit.size(family, 1000).is_some())
        })
    }
}

/// The plain number `value` times `from / to`, unless it has too many digits.
pub(super) fn convert(value: &str, from: u128, to: u128) -> Option<String> {
    if from == to || value.ends_with("inf") {
        return Some(value.to_owned());
    }
    let (digits, mut exponent) = value.parse::<Decimal>().ok()?.to_parts();
    let product = digits.unsigned_abs().checked_mul(from)?;
    let (mut quotient, mut rest) = (product / to, product % to);
    while rest != 0 && quotient < 10_u128.pow(DIGITS) {
        (quotient, rest) = (10 * quotient + 10 * rest / to, 10 * rest % to);
        exponent = exponent.checked_sub(1)?;
    }
    let sign = if digits < 0 { "-" } else { "" };
    Some(format!("{sign}{quotient}e{exponent}").parse::<Decimal>().ok()?.to_string())
}

/// Whether `text` is a currency, or a unit that can be converted.
pub(crate) fn is_known_unit(text: &str) -> bool {
    is_currency(text) || Family::of(&[Unit::new(text)]).is_some()
}

/// Whether `text` is a unit that can be converted, and no money.
pub(crate) fn is_measure(text: &str) -> bool {
    is_known_unit(text) && Unit::new(text).currency.is_empty()
}
