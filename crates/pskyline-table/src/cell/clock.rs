//! The time in a date or a duration: `9:30 pm`, `02:00:00.5+01:00`.

pub(super) const SECOND: i128 = 1_000_000_000;

pub(super) struct Clock {
    /// From midnight, with any offset from UTC taken off.
    pub(super) nanoseconds: i128,
    pub(super) has_zone: bool,
    /// Whether it is like `12:30`, which may be minutes and seconds.
    pub(super) has_two_parts: bool,
}

impl Clock {
    pub(super) fn parse(text: &str, within_a_day: bool) -> Option<Self> {
        let length = text.find(|c: char| !is_digit(c) && !":.,".contains(c)).unwrap_or(text.len());
        let (clock, rest) = text.split_at(length);
        let (clock, fraction) = clock.split_once(['.', ',']).unwrap_or((clock, ""));
        let parts: Vec<&str> = clock.split(':').collect();
        let sixtieths = |part: &str| number(part).filter(|&value| part.len() == 2 && value < 60);
        let (mut hours, minutes, seconds) = match parts[..] {
            [hours, minutes] => (number(hours)?, sixtieths(minutes)?, 0),
            [hours, minutes, seconds] => (number(hours)?, sixtieths(minutes)?, sixtieths(seconds)?),
            _ => return None,
        };

        let rest = rest.replace(['.', ' '], "");
        let half = ["am", "pm"].iter().position(|half| rest.starts_with(half));
        if let Some(half) = half {
            hours = (1..=12).contains(&hours).then_some(hours % 12 + 12 * half as i32)?;
        }
        let zone = &rest[if half.is_some() { 2 } else { 0 }..];
        if (within_a_day && hours > 23) || fraction.len() > 9 {
            return None;
        }
        let minutes = i128::from(hours) * 60 + i128::from(minutes - offset_minutes(zone)?);
        let nanoseconds = number(&format!("{fraction:0<9}"))?;
        Some(Self {
            nanoseconds: (minutes * 60 + i128::from(seconds)) * SECOND + i128::from(nanoseconds),
            has_zone: !zone.is_empty(),
            has_two_parts: parts.len() == 2 && half.is_none(),
        })
    }

    /// The nanoseconds of `h:mm:ss`.
    pub(super) fn length_of(clock: &str) -> Option<i128> {
        let is_bare = clock.ends_with(is_digit) && clock.matches(':').count() == 2;
        Some(Self::parse(clock, false).filter(|time| is_bare && !time.has_zone)?.nanoseconds)
    }
}

fn offset_minutes(zone: &str) -> Option<i32> {
    let zone = ["z", "utc", "gmt"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    if zone.is_empty() {
        return Some(0);
    }
    let digits = zone.strip_prefix(['+', '-'])?.replace(':', "");
    let value = number(&digits)?;
    let (hours, minutes) = if digits.len() <= 2 { (value, 0) } else { (value / 100, value % 100) };
    let sign = if zone.starts_with('-') { -1 } else { 1 };
    (hours <= 14 && minutes % 15 == 0 && minutes < 60).then_some(sign * (hours * 60 + minutes))
}

pub(super) fn number(text: &str) -> Option<i32> {
    text.parse().ok().filter(|_| text.chars().all(is_digit))
}

pub(super) fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}
