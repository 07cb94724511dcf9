//! The limits that a person seems to have, as conditions and in words.

use pskyline_algebra::{AttributeOrder, Term};
use pskyline_choice::{Estimate, Need};

use super::quantity::{Quantity, is_plain_number};
use crate::Problem;
use crate::bind::Bound;
use crate::internal::spelled_in;

/// A limit that is only suspected. It removes no row until the person states it.
#[derive(Clone, Debug, PartialEq)]
pub struct Hint {
    /// As `--where` takes it.
    pub condition: String,
    /// What they have done, and the question whether that is a limit.
    pub sentence: String,
    /// That they have some such limit.
    pub chance: f64,
}

/// Those that can be written as a condition, the likeliest first.
pub(super) fn of(problem: &Problem<'_>, estimate: &Estimate) -> Vec<Hint> {
    let hint = |own: &pskyline_choice::Hint| {
        let bound = &problem.attributes[own.attribute.index()];
        let (condition, sentence) = match (&own.need, bound.criterion.order()) {
            (Need::Not(words), _) => without_words(bound, words),
            (&Need::AtMost(place), AttributeOrder::Listed(words)) => {
                let places = bound.floats_in(problem.rows.as_ref()).filter_map(|own| own.1);
                let has_unlisted = places.fold(0.0, f64::max) > words.len() as f64;
                without_words(
                    bound,
                    words.get(place as usize..).filter(|own| !own.is_empty() && !has_unlisted)?,
                )
            }
            (&Need::AtMost(value), _) => cutoff(bound, ("<=", "above"), value)?,
            (&Need::AtLeast(value), _) => cutoff(bound, (">=", "below"), value)?,
            _ => return None,
        };
        Some(Hint {
            condition,
            sentence: sentence.replace(char::is_control, " "),
            chance: own.chance,
        })
    };
    estimate.hints().iter().filter_map(hint).collect()
}

fn cutoff(bound: &Bound<'_>, (sign, beyond): (&str, &str), value: f64) -> Option<(String, String)> {
    let (term, quantity) = (bound.criterion.term(), Quantity::of(bound));
    let number = spelled_in(&bound.notation, value).filter(|_| is_plain_number(bound))?;
    let number = if number.contains(',') { format!("\"{number}\"") } else { number };
    let (name, amount) = (&quantity.name, quantity.amount(value));
    Some((
        format!("{term} {sign} {number}"),
        format!(
            "You have passed over every row shown with {name} {beyond} {amount}. Is that your limit?"
        ),
    ))
}

fn without_words(bound: &Bound<'_>, words: &[String]) -> (String, String) {
    let (term, name) = (bound.criterion.term(), Quantity::of(bound).name);
    let spelled = Vec::from_iter(words.iter().map(|word| Term::column(word).to_string()));
    let (test, them) = match &spelled[..] {
        [only] => (format!("!= {only}"), "it"),
        several => (format!("not in ({})", several.join(", ")), "those"),
    };
    let words = words.join(" or ");
    let sentence = format!(
        "You have passed over every row shown whose {name} is {words}. Do you rule {them} out?"
    );
    (format!("{term} {test}"), sentence)
}
