//! One cell as a date, a time or both: `2024-01-31T09:30Z`, `31/1/24`, `Jan 31, 2024 9:30 PM`.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;

use super::clock::{Clock, SECOND, is_digit, number};
use super::duration;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The order of three numbers that do not start with a full year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moment {
    /// What the date is in each order, if there is a date.
    dates: Option<[Option<Date>; 2]>,
    pub(super) has_short_year: bool,
    /// Nanoseconds from midnight, with any offset from UTC taken off.
    clock: i128,
    pub(super) has_zone: bool,
    /// Whether the time is like `12:30`, which may be minutes and seconds.
    pub(super) has_two_parts: bool,
}

impl Moment {
    pub(super) fn parse(text: &str) -> Option<Self> {
        if text.len() > 64 {
            return None;
        }
        if let Some(duration) = duration::parse(text).filter(|each| !each.is_simple) {
            return Some(Self::lasting(duration.nanoseconds));
        }
        let text = text.to_lowercase().replace(char::is_whitespace, " ");
        let time_start = text.find(':').map(|colon| text[..colon].trim_end_matches(is_digit).len());
        let (date, time) = text.split_at(time_start.unwrap_or(text.len()));
        let mut moment =
            if time.is_empty() { Self::default() } else { Self::of_time(time, !date.is_empty())? };
        if !date.is_empty() {
            let date =
                date.strip_suffix('t').filter(|rest| rest.ends_with(is_digit)).unwrap_or(date);
            let (dates, has_short_year) = parse_date(date)?;
            moment = Self { dates: Some(dates), has_short_year, ..moment };
        }
        let valid =
            moment.dates.map_or(!time.is_empty(), |dates| dates.iter().any(Option::is_some));
        valid.then_some(moment)
    }

    pub(super) fn lasting(nanoseconds: i128) -> Self {
        Self { clock: nanoseconds, ..Self::default() }
    }

    pub(super) fn has_date(self) -> bool {
        self.dates.is_some()
    }

    /// Nanoseconds from 1970, or from midnight if there is no date.
    pub(super) fn nanoseconds(self, order: Order) -> Option<i128> {
        let Some(dates) = self.dates else { return Some(self.clock) };
        let since_epoch = dates[order as usize]?.duration_since(Date::constant(1970, 1, 1));
        Some(since_epoch.as_nanos() + self.clock)
    }

    fn of_time(text: &str, within_a_day: bool) -> Option<Self> {
        let Clock { nanoseconds, has_zone, has_two_parts } = Clock::parse(text, within_a_day)?;
        Some(Self { has_zone, has_two_parts, ..Self::lasting(nanoseconds) })
    }
}

/// A cell in the format that a person gave. A time may follow it.
pub(super) fn in_format(format: &str, text: &str) -> Option<Moment> {
    let (mut parsed, length) = BrokenDownTime::parse_prefix(format, text).ok()?;
    let short_year = parsed
        .year()
        .filter(|&year| (0..100).contains(&year) && !text.contains(&format!("{year:04}")));
    if let Some(year) = short_year {
        parsed.set_year(Some(with_century(year.into()) as i16)).ok()?;
    }
    let date =
        parsed.to_date().or_else(|error| match (parsed.year(), parsed.month(), parsed.day()) {
            (Some(year), Some(month), None) => Date::new(year, month, 1),
            _ => Err(error),
        });
    let time = match text.get(length..)? {
        "" => {
            let clock =
                parsed.to_time().ok()?.duration_since(jiff::civil::Time::midnight()).as_nanos();
            let offset = parsed.offset().map(|offset| i128::from(offset.seconds()) * SECOND);
            Moment { has_zone: offset.is_some(), ..Moment::lasting(clock - offset.unwrap_or(0)) }
        }
        rest if parsed.hour().is_none() && !rest.starts_with(is_digit) => {
            Moment::of_time(&rest.trim_start_matches([' ', ',', 'T']).to_lowercase(), true)?
        }
        _ => return None,
    };
    let has_short_year = format.contains("%y") || short_year.is_some();
    Some(Moment {
        dates: Some([Some(date.ok()?); 2]),
        has_short_year,
        has_two_parts: false,
        ..time
    })
}

/// The date in each order, and whether its year has two digits.
fn parse_date(text: &str) -> Option<([Option<Date>; 2], bool)> {
    let abbreviates = |word: &str, name: &&str| word.len() >= 3 && name.starts_with(word);
    let (mut numbers, mut month) = (Vec::new(), None);
    for word in text.split(|c| " -/.,年月日".contains(c)).filter(|word| !word.is_empty()) {
        let digits =
            ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
        if let Some(value) = number(digits).filter(|_| matches!(digits.len(), 1 | 2 | 4)) {
            numbers.push((value, digits.len()));
        } else if let Some(index) = MONTHS.iter().position(|name| abbreviates(word, name)) {
            month.replace(index as i32 + 1).is_none().then_some(())?;
        } else if !["at", "of"].contains(&word)
            && !WEEKDAYS.iter().any(|name| abbreviates(word, name))
        {
            return None;
        }
    }
    let (year, day_first, month_first) = match (month, &numbers[..]) {
        (Some(month), &[year @ (_, 4)]) => (year, (month, 1), None),
        (Some(month), &[year @ (_, 4), (day, _)] | &[(day, _), year]) => (year, (month, day), None),
        (None, &[year @ (_, 4), (month, 1 | 2)] | &[(month, 2), year @ (_, 4)])
            if text.contains(['-', '/']) && !text.contains(" - ") && !text.starts_with('-') =>
        {
            (year, (month, 1), None)
        }
        (None, &[year @ (_, 4), (month, _), (day, _)]) => (year, (month, day), None),
        (None, &[(a, _), (b, _), year]) if !text.trim().contains(' ') || text.contains(". ") => {
            (year, (b, a), Some((a, b)))
        }
        _ => return None,
    };
    let full_year = match year {
        (value, 4) => value,
        (value, 2) => with_century(value),
        _ => return None,
    };
    let date = |(month, day): (i32, i32)| {
        Date::new(full_year as i16, month.try_into().ok()?, day.try_into().ok()?).ok()
    };
    Some(([date(day_first), date(month_first.unwrap_or(day_first))], year.1 == 2))
}

fn with_century(year: i32) -> i32 {
    year + if year < 69 { 2000 } else { 1900 }
}
