//! One cell as a number that a person wrote: `-$1,234.50`, `(12 %)`, `30k`, `16 GB`, `102.3 ± 1.2`.

use std::borrow::Cow;

use pskyline_algebra::Decimal;

use super::currency::{CURRENCY_SIGNS, is_currency};
use super::exact;
use super::short::short_decimal;
use crate::DecimalMark;

const MULTIPLIERS: [(&str, i32); 4] = [("k", 3), ("K", 3), ("M", 6), ("bn", 9)];

#[derive(Debug)]
pub(super) struct Amount {
    negative: bool,
    /// Digits with their marks and separators, or `inf`.
    digits: String,
    exponent: i32,
    /// The currency and the unit; empty if there is neither.
    pub(super) unit: String,
    /// Whether it had a multiplier, such as `k`.
    pub(super) is_scaled: bool,
    /// Whether `± 1.2` or the like followed it.
    pub(super) has_spread: bool,
}

/// What one cell says about its decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Evidence {
    /// It reads the same with either.
    None,
    /// Like `1,234`, or like `1920,1080`, which may be two numbers.
    Ambiguous,
    /// It has a fraction after this mark and no thousands, like `12,5`.
    Suggests(DecimalMark),
    /// It has thousands that only this mark allows, like `1.234,5`.
    Proves(DecimalMark),
}

impl Evidence {
    /// `None` if `cell` is no number.
    pub(super) fn of(cell: &str) -> Option<Self> {
        let digits = cell.strip_prefix('-').unwrap_or(cell);
        Self::of_plain(digits).or_else(|| Some(Amount::parse(cell)?.evidence()))
    }

    /// The same for the usual digits, which need not be spelled out with each mark to tell.
    fn of_plain(digits: &str) -> Option<Self> {
        match (short_decimal(digits)?.1, digits.as_bytes()) {
            (false, _) => Some(Self::None),
            (_, [b'1'..=b'9', .., b'.', _, _, _]) if digits.len() <= "123.456".len() => {
                Some(Self::Ambiguous)
            }
            (_, [b'0'..=b'9', .., b'0'..=b'9']) => Some(Self::Suggests(DecimalMark::Point)),
            _ => None,
        }
    }
}

impl Amount {
    pub(super) fn one(unit: &str) -> Self {
        let is_scaled = MULTIPLIERS.iter().any(|(letters, _)| *letters == unit);
        let unit = unit.to_owned();
        Self {
            negative: false,
            digits: "1".into(),
            exponent: 0,
            unit,
            is_scaled,
            has_spread: false,
        }
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        Self::parse_alone(text).or_else(|| Self::of_stars(text)).or_else(|| {
            let (value, spread) = ["±", "+/-"].iter().find_map(|sign| text.split_once(sign))?;
            if value.trim().is_empty() {
                return Self::parse_alone(spread);
            }
            let (value, spread) = (Self::parse_alone(value)?, Self::parse_alone(spread)?);
            // `1.2 ± 0.1 ms` names its unit once, but `1.2 ± 3%` is no percentage.
            let is_shared = value.unit.is_empty() && spread.unit != "%";
            let unit = if is_shared { spread.unit } else { value.unit };
            (value.is_scaled || !spread.is_scaled).then_some(Self {
                unit,
                has_spread: true,
                ..value
            })
        })
    }

    /// A rating such as `★★★½☆`.
    fn of_stars(text: &str) -> Option<Self> {
        let halves = |sign: char| match sign {
            '★' | '⭐' | '🌟' => Some(2),
            '½' => Some(1),
            '☆' | '✩' | '\u{fe0f}' | ' ' => Some(0),
            _ => None,
        };
        let halves: usize = text.chars().map(halves).sum::<Option<_>>()?;
        // In tenths, since a decimal point would say something of the file's mark.
        let rating = Self { digits: (5 * halves).to_string(), exponent: -1, ..Self::one("") };
        text.contains(['★', '⭐', '🌟', '☆']).then_some(rating)
    }

    fn parse_alone(text: &str) -> Option<Self> {
        let text: String = text.chars().filter_map(plain_character).collect();
        let text = text.trim();
        let unsigned = text.trim_start_matches(['-', '+']);
        if ["inf", "infinity", "∞"].iter().any(|word| word.eq_ignore_ascii_case(unsigned)) {
            let negative = text.starts_with('-');
            return Some(Self { negative, digits: "inf".into(), ..Self::one("") });
        }

        let (prefix, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        let (prefix, rest) = match prefix.strip_suffix(['.', ',']) {
            Some(shorter) if !shorter.ends_with(char::is_alphabetic) => {
                text.split_at(shorter.len())
            }
            _ => (prefix, rest),
        };
        let (digits, rest) = rest.split_at(digits_length(rest));
        let (mut exponent, mut suffix) = split_exponent(rest)?;
        let unscaled = suffix.len();
        for (letters, power) in MULTIPLIERS {
            if let Some(after) = suffix.strip_prefix(letters)
                && !after.starts_with(|next: char| next.is_alphanumeric() || next == '/')
            {
                (exponent, suffix) = (exponent.checked_add(power)?, after);
                break;
            }
        }

        let count = |text: &str, wanted: &[char]| text.matches(wanted).count();
        let parentheses = count(prefix, &['(']);
        let signs = count(prefix, &['-', '+']) + parentheses;
        let balanced = count(suffix, &[')']) == parentheses;
        let currency = prefix.trim_matches(['-', '+', '(', ' ']);
        let unit = &*with_raised_power(suffix.trim_matches([')', ' ']));
        let amount = Self {
            negative: prefix.contains(['-', '(']),
            digits: digits.to_owned(),
            exponent,
            unit: [currency, unit].concat(),
            is_scaled: suffix.len() < unscaled,
            has_spread: false,
        };
        let readable = short_decimal(digits).is_some()
            || [DecimalMark::Point, DecimalMark::Comma].iter().any(|&m| amount.plain(m).is_some());
        let currency_fits = currency.is_empty() || is_currency(currency);
        (signs <= 1 && balanced && currency_fits && is_unit(unit) && readable).then_some(amount)
    }

    /// The number as Rust spells it, if the cell is well formed with this decimal mark.
    pub(super) fn plain(&self, mark: DecimalMark) -> Option<String> {
        let sign = if self.negative { "-" } else { "" };
        if self.digits == "inf" {
            return Some(format!("{sign}inf"));
        }
        let point = if mark == DecimalMark::Point { '.' } else { ',' };
        let (whole, fraction) = self.digits.split_once(point).unwrap_or((&self.digits, ""));
        if !all_digits(fraction) || !well_grouped(whole) {
            return None;
        }
        let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
        let point = if fraction.is_empty() { "" } else { "." };
        let exponent =
            if self.exponent == 0 { String::new() } else { format!("e{}", self.exponent) };
        Some(format!("{sign}{whole}{point}{fraction}{exponent}"))
    }

    pub(super) fn evidence(&self) -> Evidence {
        Evidence::of_plain(&self.digits).unwrap_or_else(|| self.spelled_evidence())
    }

    fn spelled_evidence(&self) -> Evidence {
        let mark = match (self.plain(DecimalMark::Point), self.plain(DecimalMark::Comma)) {
            (Some(a), Some(b)) => return if a == b { Evidence::None } else { Evidence::Ambiguous },
            (Some(_), None) => DecimalMark::Point,
            _ => DecimalMark::Comma,
        };
        let parts: Vec<_> = self.digits.split(|c: char| !c.is_ascii_digit()).collect();
        match parts[..] {
            [whole, fraction]
                if mark == DecimalMark::Comma && whole.len().min(fraction.len()) >= 3 =>
            {
                Evidence::Ambiguous
            }
            [_, _] => Evidence::Suggests(mark),
            _ => Evidence::Proves(mark),
        }
    }

    /// The number, unless it depends on the decimal mark.
    pub(super) fn sure_value(&self) -> Option<Decimal> {
        let mark = match self.evidence() {
            Evidence::Ambiguous => return None,
            Evidence::None => DecimalMark::Point,
            Evidence::Suggests(mark) | Evidence::Proves(mark) => mark,
        };
        exact(&self.plain(mark)?)
    }

    /// Whether it is surely far below any number that has thousands.
    pub(super) fn is_small(&self) -> bool {
        self.sure_value().is_some_and(|value| value.to_f64() != 0.0 && value.to_f64().abs() < 100.0)
    }

    /// Whether the number needs no unit to be understood beside numbers in `unit`.
    pub(super) fn goes_without(&self, unit: &str) -> bool {
        is_currency(unit)
            || self.digits == "inf"
            || !self.digits.contains(|c| ('1'..='9').contains(&c))
    }
}

fn plain_character(character: char) -> Option<char> {
    Some(match character {
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}' => return None,
        '−' | '–' => '-',
        '’' => '\'',
        '″' | '”' => '"',
        // Full-width forms.
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        _ if character.is_whitespace() => ' ',
        _ => character,
    })
}

/// Up to the last digit of the run of digits and single separators that `text` starts with.
fn digits_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digit_at = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    (0..bytes.len())
        .take_while(|&at| digit_at(at) || (b".,' ".contains(&bytes[at]) && digit_at(at + 1)))
        .count()
}

fn split_exponent(text: &str) -> Option<(i32, &str)> {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return Some((0, text)) };
    let digits = signed.strip_prefix(['-', '+']).unwrap_or(signed);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() == digits.len() {
        return Some((0, text));
    }
    Some((signed[..signed.len() - rest.len()].parse().ok()?, rest))
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// No separators, or one kind between groups of three: `1,234,567`, or in India `12,34,567`.
fn well_grouped(whole: &str) -> bool {
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else { return true };
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    let sized =
        |size| (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size);
    groups.iter().all(|group| all_digits(group))
        && !first.starts_with('0')
        && last.len() == 3
        && (sized(3) || (separator == ',' && sized(2)))
}

/// `m2` as `m²`, and `€/m2` as `€/m²`.
fn with_raised_power(unit: &str) -> Cow<'_, str> {
    const LENGTHS: [&str; 8] = ["mm", "cm", "dm", "m", "km", "in", "ft", "mi"];
    let raised = [('2', '²'), ('3', '³')].into_iter().find_map(|(digit, power)| {
        let base = unit.strip_suffix(digit)?.trim_end_matches('^');
        LENGTHS.contains(&base.rsplit('/').next()?).then(|| format!("{base}{power}"))
    });
    raised.map_or(unit.into(), Cow::from)
}

/// One short word. Digits are allowed only after a slash, as in `l/100km`, so that the start of a
/// longer text is never taken for a number.
fn is_unit(text: &str) -> bool {
    let (before, after) = text.split_once('/').unwrap_or((text, ""));
    let symbol =
        |c: char| c.is_alphabetic() || "%‰°\"'²³℃℉★⭐.".contains(c) || CURRENCY_SIGNS.contains(c);
    text.chars().count() <= 12
        && before.chars().all(symbol)
        && after.chars().all(|c| symbol(c) || c.is_ascii_digit())
        && !after.ends_with(|c: char| c.is_ascii_digit())
        && !text.starts_with('.')
}

#[test]
fn plain_digits_show_what_their_spellings_do() {
    for whole in ["0", "1", "01", "12", "123", "1234"] {
        for fraction in ["", ".0", ".25", ".000", ".125", ".1255"] {
            let amount = Amount::parse(&format!("{whole}{fraction}")).unwrap();
            assert_eq!(Evidence::of_plain(&amount.digits), Some(amount.spelled_evidence()));
        }
    }
}
