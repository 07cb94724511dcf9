//! The unit in a column's name: `price_usd`, `Latency (ms)`.

use super::is_measure;
use crate::is_money;

/// Last words that are surely units, and how each is written. Others, such as `min`, need brackets.
const ENDINGS: [(&str, &str); 33] = [
    ("usd", "$"),
    ("eur", "€"),
    ("gbp", "£"),
    ("inr", "₹"),
    ("ns", "ns"),
    ("ms", "ms"),
    ("s", "s"),
    ("sec", "s"),
    ("seconds", "seconds"),
    ("minutes", "minutes"),
    ("mins", "min"),
    ("hours", "hours"),
    ("hrs", "h"),
    ("days", "days"),
    ("g", "g"),
    ("kg", "kg"),
    ("lb", "lb"),
    ("lbs", "lb"),
    ("mm", "mm"),
    ("cm", "cm"),
    ("km", "km"),
    ("miles", "miles"),
    ("inches", "inches"),
    ("kb", "kB"),
    ("mb", "MB"),
    ("gb", "GB"),
    ("tb", "TB"),
    ("hz", "Hz"),
    ("mhz", "MHz"),
    ("ghz", "GHz"),
    ("mah", "mAh"),
    ("kw", "kW"),
    ("kwh", "kWh"),
];

/// The rest of `name` and the unit in which it ends, if it does.
#[doc(hidden)]
pub fn unit_in_name(name: &str) -> Option<(&str, &str)> {
    let name = name.trim();
    let bracketed = name.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
    let (rest, last) = bracketed.or_else(|| name.rsplit_once([' ', '_']))?;
    let rest = rest.trim_end_matches([' ', '_']);
    // The km of `cost per km` is not what the cost is counted in.
    let is_rate = rest.ends_with('/') || rest.rsplit([' ', '_']).next() == Some("per");
    // The capital of `Model S` is no unit.
    let may_be_capital = last.len() > 1 || !name.contains(char::is_lowercase);
    let is_it = |&&(ending, unit): &&(&str, &str)| {
        let is_its_sign = unit == last && super::is_currency(unit);
        ending == last || (may_be_capital && ending.eq_ignore_ascii_case(last)) || is_its_sign
    };
    let unit = match bracketed {
        // `Price (min)` is the least, and `Size (B)` may be bytes or billions.
        Some(_) if is_measure(last) => {
            Some(last).filter(|_| !(last == "min" && is_money(rest)) && last != "B")
        }
        _ => ENDINGS.iter().find(is_it).map(|&(_, unit)| unit),
    };
    Some((rest, unit?)).filter(|_| !is_rate && !rest.is_empty())
}
