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

pub(super) fn is_identifier(name: &str) -> bool {
    words_of(name).last().is_none_or(|word| IDENTIFIERS.contains(&word.as_str()))
}

/// Whether it is what a person pays, or is paid.
pub(crate) fn is_money(name: &str) -> bool {
    words_of(name).iter().any(|word| MONEY.iter().chain(&["salary"]).any(|own| word.contains(own)))
}

/// The direction that the last word of substance makes plain, unless another word contradicts it:
/// that of `price_usd` and `cost per km`, but not of `rating_count` or `risk score`.
pub(super) fn direction(name: &str) -> Option<Direction> {
    let mut words = words_of(name.split(['/', '(', '[']).next()?);
    words.truncate(words.iter().position(|word| word == "per").unwrap_or(words.len()));
    let is_measure = |word: &String| word.len() <= 3 || MEASURES.contains(&word.as_str());
    let last = (1..=words.len())
        .rev()
        .find(|&end| direction_of(&words[..end]).is_some() || !is_measure(&words[end - 1]))?;
    let own = direction_of(&words[..last])?;
    (1..last).filter_map(|end| direction_of(&words[..end])).all(|other| other == own).then_some(own)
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
        names.iter().for_each(|name| assert_eq!(direction(name), wanted, "{name}"));
    }
}
