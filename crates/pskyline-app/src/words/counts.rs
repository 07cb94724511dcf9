//! Counts, lists and chances in words.

use pskyline::algebra::AttributeSet;
use pskyline::{Preference, Problem};

use crate::on_one_line;

/// How many items a list names.
const NAMED: usize = 20;

/// `price and year`
pub fn column_list(preference: &Preference, attributes: AttributeSet) -> String {
    list(attributes.iter().map(|each| on_one_line(preference.name(each)).into()))
}

/// `1 row`, `2 rows`
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// What the rows in scope are called.
pub fn noun(problem: &Problem<'_>) -> &'static str {
    if problem.repeats().is_some() { "alternative" } else { "row" }
}

/// `a, b and c`
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > NAMED {
        let more = items.split_off(NAMED - 1).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// Rounds down, so that only what every sample agrees on is 100%.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 100.0).floor())
}

/// A chance under a model, which is never quite sure either way.
pub fn chance(chance: f64) -> String {
    if chance < 0.01 { "<1%".into() } else { percent(chance.min(0.99)) }
}

/// An expected place, which has a decimal only near the top.
pub fn place(place: f64) -> String {
    if place < 9.95 { format!("{place:.1}") } else { format!("{place:.0}") }
}

/// The names of our `own` columns, made distinct from the table's `names`, and then those.
pub fn header_of<'a>(own: impl Iterator<Item = &'a str>, names: &[&str]) -> Vec<String> {
    let distinct = |own: &str| {
        let mut own = own.to_owned();
        while names.contains(&own.as_str()) {
            own.push('_');
        }
        own
    };
    own.map(distinct).chain(names.iter().map(|&name| name.to_owned())).collect()
}
