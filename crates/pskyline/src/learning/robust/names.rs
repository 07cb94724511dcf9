//! What a column's name says of it.

use pskyline_choice::Direction;
use pskyline_table::words_of;

/// A column is an identifier if its name ends in one of these words.
const IDENTIFIERS: &[&str] = &[
    "id", "index", "idx", "key", "code", "row", "no", "nr", "sku", "vin", "isbn", "ean", "zip",
    "postcode", "phone", "serial",
];
const MONEY: &[&str] = &["price", "cost", "rent", "fee", "fare"];
/// Beside money. Words such as size, weight, time and memory are left out: they go either way.
const BETTER_LOW: &[&str] =
    &["latency", "delay", "error", "loss", "risk", "noise", "penalty", "response time"];
const BETTER_HIGH: &[&str] = &[
    "rating",
    "score",
    "accuracy",
    "throughput",
    "efficiency",
    "mpg",
    "warranty",
    "resolution",
    "refresh",
    "battery life",
];
/// These say how a thing is measured, and so do short words such as `usd`, `ms` and `p99`.
const MEASURES: &[&str] = &["rate", "mean", "median", "total", "percent", "seconds", "hours"];

/// Beside these, more of a score or a rating is still better.
const SCALES: &[&str] = &[
    "rate", "mean", "median", "avg", "max", "total", "percent", "pct", "points", "pts", "stars",
    "out", "of", "to", "hz", "px", "p", "k", "dpi", "ppi", "mp", "fps", "qps", "rps", "tps",
    "mbps", "gbps", "mpg",
];
const SPENT: &[&str] =
    &["ns", "us", "μs", "ms", "s", "sec", "second", "wh", "kwh", "j", "w", "l", "litres", "gal"];
const GOT: &[&str] = &[
    "op", "ops", "iter", "it", "req", "requests", "tok", "token", "tokens", "items", "mb", "gb",
    "km", "mi", "mile", "miles",
];

pub(super) fn is_identifier(name: &str) -> bool {
    words_of(name).last().is_none_or(|word| IDENTIFIERS.contains(&word.as_str()))
}

/// Whether it is what a person pays, or is paid.
pub(crate) fn is_money(name: &str) -> bool {
    words_of(name).iter().any(|word| {
        let is_joined = ["price", "salary"].iter().any(|own| word.contains(own));
        is_joined || MONEY.contains(&word.strip_suffix('s').unwrap_or(word))
    })
}

pub(super) fn is_rating(name: &str) -> bool {
    let words = words_of(name);
    words.last().is_some_and(|word| ["rating", "stars"].contains(&word.as_str()))
}

/// Which way is better in the column called `name`, whose cells are in `unit`, if that is plain.
/// The unit outranks the name: a score in ns/op is better low, and one in seconds is in doubt.
pub(super) fn direction(name: &str, unit: Option<&str>) -> Option<Direction> {
    let (by_name, length) = named_direction(name)?;
    let mut words = words_of(name);
    let mut measure = words.split_off(length);
    measure.extend(unit.into_iter().flat_map(words_of));
    let ends_in = |last: &[&str]| last.iter().any(|own| words[length - 1].starts_with(own));
    if by_name == Direction::Low || ends_in(&["warranty", "life", "mpg"]) {
        return Some(by_name);
    }
    let is_share = name.contains('%') || unit == Some("%");
    let is_harmless = |word: &String| {
        word.ends_with(|c: char| c.is_ascii_digit()) || SCALES.contains(&word.as_str())
    };
    // Cars state their efficiency either way round.
    let stands = measure.iter().all(is_harmless) && (is_share || !ends_in(&["efficiency"]));
    rate_direction(&measure).or(stands.then_some(by_name))
}

/// That of a rate in these `words`: less is better where what is spent comes before what is got.
fn rate_direction(words: &[String]) -> Option<Direction> {
    let place = |among: &[&str]| {
        let is_it = |word: &String| among.contains(&word.trim_start_matches(char::is_numeric));
        words.iter().position(is_it)
    };
    Some(if place(SPENT)? < place(GOT)? { Direction::Low } else { Direction::High })
}

/// The direction that the last word of substance makes plain, unless another word contradicts it:
/// that of `price_usd` and `cost per km`, but not of `rating_count` or `risk score`. With it comes
/// the number of words up to that one.
fn named_direction(name: &str) -> Option<(Direction, usize)> {
    let mut words = words_of(name.split(['/', '(', '[']).next()?);
    words.truncate(words.iter().position(|word| word == "per").unwrap_or(words.len()));
    let is_measure = |word: &String| word.len() <= 3 || MEASURES.contains(&word.as_str());
    let last = (1..=words.len())
        .rev()
        .find(|&end| direction_of(&words[..end]).is_some() || !is_measure(&words[end - 1]))?;
    let own = direction_of(&words[..last])?;
    let mut earlier = (1..last).filter_map(|end| direction_of(&words[..end]));
    earlier.all(|other| other == own).then_some((own, last))
}

/// That of the phrase in which `words` end.
fn direction_of(words: &[String]) -> Option<Direction> {
    let text = format!(" {}", words.join(" "));
    let ends_in = |phrase: &&str| {
        [Some(text.as_str()), text.strip_suffix('s')]
            .iter()
            .flatten()
            .any(|own| own.ends_with(&format!(" {phrase}")))
    };
    let is_low = MONEY.iter().chain(BETTER_LOW).any(ends_in);
    is_low.then_some(Direction::Low).or(BETTER_HIGH.iter().any(ends_in).then_some(Direction::High))
}

#[test]
fn only_plain_names_have_a_direction() {
    let low =
        ["Price", "price_usd", "Price (€)", "costPerKm", "latency p99 ms", "error_rate", "fees"];
    let high = ["rating", "userScore", "refresh_rate", "mpg", "city mpg", "Battery life [h]"];
    let open = ["rating_count", "risk score", "size", "speed / price", "current", "time", "ms", ""];
    for (names, wanted) in
        [(&low[..], Some(Direction::Low)), (&high, Some(Direction::High)), (&open, None)]
    {
        names.iter().for_each(|name| assert_eq!(direction(name, None), wanted, "{name}"));
    }
}

#[test]
fn the_unit_outranks_the_name() {
    use Direction::{High, Low};
    for (name, unit, wanted) in [
        ("Score", Some("ns/op"), Some(Low)),
        ("Score", Some("ops/s"), Some(High)),
        ("Score", Some("ms"), None),
        ("Score (out of 10)", None, Some(High)),
        ("Efficiency", Some("Wh/km"), Some(Low)),
        ("Efficiency (kWh/100km)", None, Some(Low)),
        ("efficiency_km_per_kwh", None, Some(High)),
        ("Efficiency", None, None),
        ("Efficiency", Some("%"), Some(High)),
        ("accuracy (m)", None, None),
        ("resolution", Some("nm"), None),
        ("warranty", Some("years"), Some(High)),
    ] {
        assert_eq!(direction(name, unit), wanted, "{name} in {unit:?}");
    }
}

#[test]
fn money_goes_by_whole_words() {
    assert!(["Fees", "monthly rent", "saleprice"].into_iter().all(is_money));
    assert!(!["square_feet", "current", "coffee", "welfare"].into_iter().any(is_money));
}
