//! The unit in a column's name: `price_usd`, `Latency (ms)`.

use super::currency::is_currency;
use super::unit::{Family, Unit, is_known_unit, is_measure};
use crate::{is_money, words_of};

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

/// After these, as after another unit, a unit is part of a rate or an area: `tokens_s`, `sq_km`.
const COMPOUNDING: [&str; 13] = [
    "per", "sq", "square", "cubic", "tok", "tokens", "ops", "req", "requests", "items", "samples",
    "frames", "rows",
];

/// The rest of `name` and the unit in which it ends, if it does.
#[doc(hidden)]
pub fn unit_in_name(name: &str) -> Option<(&str, String)> {
    let name = name.trim();
    let bracketed = name.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
    let (rest, last) = bracketed.or_else(|| name.rsplit_once([' ', '_']))?;
    let rest = rest.trim_end_matches([' ', '_']);
    let before = words_of(rest).pop()?;
    // The km of `cost per km` is not what the cost is counted in.
    let is_compound = match bracketed {
        Some(_) => before == "per",
        None => COMPOUNDING.contains(&&*before) || (last == "s" && is_known_unit(&before)),
    };
    if is_compound || rest.ends_with('/') {
        return None;
    }
    // The capital of `Model S` is no unit.
    let may_be_capital = last.len() > 1 || !name.contains(char::is_lowercase);
    let is_it = |&&(ending, unit): &&(&str, &str)| {
        let is_its_sign = unit == last && is_currency(unit);
        ending == last || (may_be_capital && ending.eq_ignore_ascii_case(last)) || is_its_sign
    };
    let unit = match (bracketed, last) {
        (Some(_), "B") if before.starts_with("param") || is_money(rest) => Some("bn"),
        // `Size (B)` may be bytes or billions, and `CCT (K)` is in kelvins.
        (Some(_), "B" | "K") if !is_money(rest) => return None,
        // `Price (min)` is the least.
        (Some(_), "min") if is_money(rest) => None,
        (Some(_), _) if is_measure(last) => Some(last),
        _ => ENDINGS.iter().find(is_it).map(|&(_, unit)| unit),
    };
    // The k of `top_k` is no thousand, and the m of `price_m` may be a month.
    let may_count = bracketed.is_some() || (is_money(rest) && (last == "k" || last.len() > 1));
    Some((rest, unit.map(String::from).or_else(|| large_number(last).filter(|_| may_count))?))
}

/// That of `in thousands`, `$k` or `k€`, with any currency first.
fn large_number(text: &str) -> Option<String> {
    let text = text.strip_prefix("in ").unwrap_or(text);
    let splits = (0..=text.len()).filter_map(|at| text.split_at_checked(at));
    let mut readings = splits.flat_map(|(a, b)| [(a.trim(), b.trim()), (b.trim(), a.trim())]);
    let (currency, word) = readings.find(|&(currency, word)| {
        let size = Unit { currency: "", name: word, per: "" }.size(Family::Count, 1000);
        (currency.is_empty() || is_currency(currency)) && size.is_some_and(|size| size > 1)
    })?;
    Some([currency, word].concat())
}
