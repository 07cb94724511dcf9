//! One cell as a length of time: `2h 50m`, `1 days 02:00:00`, `-0:30:00`, `PT1H30M`.

use super::clock::{Clock, is_digit};
use super::unit::{Family, Unit, convert};

pub(super) struct Duration {
    pub(super) nanoseconds: i128,
    /// Whether it is one number with a unit, which on its own is read as that.
    pub(super) is_simple: bool,
}

pub(super) fn parse(text: &str) -> Option<Duration> {
    let (sign, unsigned) = text.strip_prefix(['-', '−']).map_or((1, text), |rest| (-1, rest));
    if text.len() > 64 {
        return None;
    }
    if unsigned.starts_with('P') {
        let span: jiff::Span = unsigned.parse().ok()?;
        let length = span.to_duration(jiff::SpanRelativeTo::days_are_24_hours()).ok()?;
        return Some(Duration { nanoseconds: sign * length.as_nanos(), is_simple: false });
    }
    let clock_start =
        unsigned.find(':').map(|colon| unsigned[..colon].trim_end_matches(is_digit).len());
    let (words, clock) = unsigned.split_at(clock_start.unwrap_or(unsigned.len()));
    let (mut total, mut sizes, mut rest) = (0_i128, Vec::new(), words);
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(|c: char| !is_digit(c) && c != '.')?);
        let after = after.trim_start();
        let (name, after) =
            after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let size = Unit::new(name).size(Family::Time, 0)?;
        let count: pskyline_algebra::Decimal = convert(number, size, 1)?.parse().ok()?;
        let (digits, exponent) = count.to_parts();
        total = total
            .checked_add(digits.checked_mul(10_i128.checked_pow(exponent.try_into().ok()?)?)?)?;
        sizes.push(size);
        rest = after.trim_start_matches([' ', ',', '+']);
    }
    let nanoseconds = match clock {
        _ if !sizes.is_sorted_by(|a, b| a > b) => return None,
        "" if sizes.is_empty() => return None,
        "" => sign * total,
        _ if sizes.is_empty() && sign < 0 => -Clock::length_of(clock)?,
        // As pandas and Python write it, the sign is that of the days alone.
        _ if words.contains(['d', 'D']) && sizes.len() == 1 => {
            (sign * total).checked_add(Clock::length_of(clock)?)?
        }
        _ => return None,
    };
    Some(Duration { nanoseconds, is_simple: sizes.len() == 1 && clock.is_empty() })
}
