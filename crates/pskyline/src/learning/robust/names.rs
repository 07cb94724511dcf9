//! What a column's name says of it.

use pskyline_choice::Direction;
use pskyline_table::words_of;

/// A column is an identifier if its name ends in one of these words.
const IDENTIFIERS: &str = "id index idx key code row no nr sku vin isbn ean zip postcode phone \
                           serial";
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
const MEASURES: &str = "rate mean median total percent seconds hours";

/// Beside these, more of a score or a rating is still better.
const SCALES: &str = "rate mean median avg max total percent pct points pts stars out of to hz px \
                      p k dpi ppi mp fps qps rps tps mbps gbps mpg";
/// A score or rating of any other thing may be better low, as a Brier score and a difficulty are.
const MERITS: &str = "user users customer guest review reviews critic expert star imdb overall \
                      average final test exam benchmark performance quality safety product seller \
                      elo";
/// After one of these, the last word may not be what is measured: `signal to noise`, `pay after rent`.
const RELATIONS: &str = "to for vs until after before minus less net in and between since";
/// These may turn what follows them round: `neg_log_loss`, `resale price`, `weight loss`.
const TURNING: &str = "neg negative inverse reciprocal rank std sd stdev var resale buyback trade \
                       discount reduction weight fat return layer";
const SPENT: &str = "ns us μs ms s sec second wh kwh j w l litres gal dollar usd euro eur";
const GOT: &str = "op ops iter it req requests tok token tokens items mb gb km mi mile miles";

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|own| own == word)
}

pub(super) fn is_identifier(name: &str) -> bool {
    words_of(name).last().is_none_or(|word| is_in(IDENTIFIERS, word))
}

pub(super) fn is_rating(name: &str) -> bool {
    named_direction(name).is_some_and(|(_, length)| is_a_mark(&words_of(name)[length - 1]))
}

fn is_a_mark(word: &str) -> bool {
    ["rating", "score"].iter().any(|own| word.starts_with(own))
}

/// Which way is better in the column called `name`, whose cells are in `unit`, if that is plain.
/// What the name says outright outranks the unit, and the unit the rest of the name: a score in
/// ns/op is better low, and one in seconds is in doubt.
pub(super) fn direction(name: &str, unit: Option<&str>) -> Option<Direction> {
    stated_direction(name).or_else(|| implied_direction(name, unit))
}

/// That of `FID ↓` and `Score (lower is better)`.
fn stated_direction(name: &str) -> Option<Direction> {
    let text = words_of(name).join(" ");
    let says = |arrows: [char; 2], words: [&str; 3]| {
        let is_better = |word: &str| {
            [" is better", " better", " the better"]
                .iter()
                .any(|end| text.contains(&format!("{word}{end}")))
        };
        name.contains(arrows) || words.into_iter().any(is_better)
    };
    let is_low = says(['↓', '⬇'], ["lower", "less", "smaller"]);
    let is_high = says(['↑', '⬆'], ["higher", "more", "larger"]);
    (is_low != is_high).then_some(if is_low { Direction::Low } else { Direction::High })
}

fn implied_direction(name: &str, unit: Option<&str>) -> Option<Direction> {
    let (by_name, length) = named_direction(name)?;
    let mut words = words_of(name);
    let mut measure = words.split_off(length);
    measure.extend(unit.into_iter().flat_map(words_of));
    let by_rate = rate_direction(&measure);
    let (last, qualifiers) = words.split_last()?;
    let turns = |word: &String| is_in(RELATIONS, word) || is_in(TURNING, word);
    // As in `Cost (1-5, 5 best)`.
    let is_a_verdict = name.contains(char::is_numeric)
        && measure.iter().any(|word| is_in("best worst stars", word));
    if qualifiers.iter().any(turns) || (is_a_verdict && by_name == Direction::Low) {
        return None;
    }
    if by_name == Direction::Low
        || ["warranty", "life", "mpg"].iter().any(|own| last.starts_with(own))
    {
        return Some(by_name).filter(|&own| by_rate.is_none_or(|other| other == own));
    }
    let is_harmless =
        |word: &String| word.ends_with(|c: char| c.is_ascii_digit()) || is_in(SCALES, word);
    let is_plain = match last.as_str() {
        // Cars state their efficiency either way round.
        "efficiency" => name.contains('%') || unit == Some("%"),
        _ if is_a_mark(last) => qualifiers.last().is_none_or(|word| {
            is_harmless(word) || is_in(MERITS, word) || direction_of(qualifiers).is_some()
        }),
        _ => true,
    };
    by_rate.or((is_plain && measure.iter().all(is_harmless)).then_some(by_name))
}

/// That of a rate in these `words`: less is better where what is spent comes before what is got.
fn rate_direction(words: &[String]) -> Option<Direction> {
    let place = |among: &str| {
        let is_it = |word: &String| is_in(among, word.trim_start_matches(char::is_numeric));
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
    let is_measure = |word: &String| word.len() <= 3 || is_in(MEASURES, word);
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
        ("Cost (miles per dollar)", None, None),
        ("cost per kWh", None, Some(Low)),
        ("Score ↓", Some("ops/s"), Some(Low)),
        ("Loss (higher is better)", None, Some(High)),
        ("Brier score", None, None),
        ("Signal to noise", None, None),
        ("rank_test_score", None, None),
        ("test_neg_log_loss", None, None),
        ("Salary after rent", None, None),
        ("Resale price", None, None),
        ("Out of pocket cost", None, Some(Low)),
        ("Drop in accuracy", None, None),
        ("Cost (1-5, 5 best)", None, None),
        ("f1 score", None, Some(High)),
    ] {
        assert_eq!(direction(name, unit), wanted, "{name} in {unit:?}");
    }
}
