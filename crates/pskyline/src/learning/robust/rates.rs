//! What a weigher would give for a gain, in words.

use pskyline_algebra::{Attribute, AttributeOrder};
use pskyline_choice::{Direction, Estimate, Role, Word};
use pskyline_table::{Kind, is_money};

use super::quantity::{Quantity, is_plain_number, rounded};
use crate::Problem;
use crate::bind::Bound;

/// A rate that may be off by more than this factor from end to end is not told.
const NARROW: f64 = 4.0;

/// An attribute that counts.
pub(super) struct Part<'a> {
    pub(super) attribute: Attribute,
    pub(super) role: &'a Role,
    pub(super) bound: &'a Bound<'a>,
    pub(super) quantity: Quantity,
}

/// A sentence for each of `parts` against the price, or else against the first plain number.
pub(super) fn of(problem: &Problem<'_>, estimate: &Estimate, parts: &[&Part<'_>]) -> Vec<String> {
    let yardsticks = || parts.iter().filter(|part| is_plain_number(part.bound));
    let Some(price) = yardsticks().find(|part| part.is_money()).or(yardsticks().next()) else {
        return Vec::new();
    };
    let sentence = |good: &&Part<'_>| match good.role.words() {
        [] => rate(estimate, good, price),
        _ => premium(problem, estimate, good, price),
    };
    // One sum of money is not bought with another, such as a price for each gigabyte.
    parts
        .iter()
        .filter(|part| part.attribute != price.attribute && !part.is_money())
        .filter_map(sentence)
        .collect()
}

fn rate(estimate: &Estimate, good: &Part<'_>, price: &Part<'_>) -> Option<String> {
    let step = good.step();
    let amounts =
        estimate.worth(good.attribute, price.attribute).filter(is_narrow)?.map(|rate| rate * step);
    Some(format!("To {}, you would {}.", good.improvement(step), price.sacrifice(amounts)))
}

/// What their best word is worth against the commonest, or that against the worst.
fn premium(
    problem: &Problem<'_>,
    estimate: &Estimate,
    column: &Part<'_>,
    price: &Part<'_>,
) -> Option<String> {
    let named = || column.role.words().iter().filter(|word| word.text.is_some());
    let commonest = |gain: Option<f64>| {
        named().filter(|word| gain.is_none_or(|own| word.gain == own)).max_by_key(|word| word.rows)
    };
    let (best, usual) = (commonest(Some(named().next()?.gain))?, commonest(None)?);
    let other = if usual.gain < best.gain { usual } else { commonest(Some(0.0))? };
    let amounts = estimate.worth_of_word(column.attribute, [best, other], price.attribute);
    let amounts = amounts.filter(is_narrow)?;

    let [best, other] = [best, other].map(spelled);
    let paid = estimate.likeliest().next().and_then(|row| problem.value(price.attribute, row));
    let Some(paid) = paid.filter(|&paid| price.is_paid() && amounts[2] < paid) else {
        return Some(format!("For {best} over {other}, you would {}.", price.sacrifice(amounts)));
    };
    let share = |amount: f64| format!("{}%", rounded((100.0 * amount / paid).round(), 2));
    Some(format!(
        "{best} is worth about {} of the {} to you, against {other} ({}).",
        share(amounts[1]),
        price.quantity.name,
        range(amounts, share),
    ))
}

fn is_narrow(&[low, _, high]: &[f64; 3]) -> bool {
    low > 0.0 && high <= NARROW * low
}

fn range([low, _, high]: [f64; 3], said: impl Fn(f64) -> String) -> String {
    format!("{} to {}", said(low), said(high))
}

pub(super) fn spelled(word: &Word) -> &str {
    word.text.as_deref().unwrap_or("the rare ones")
}

impl Part<'_> {
    pub(super) fn is_low(&self) -> bool {
        self.role.direction() == Some(Direction::Low)
    }

    fn is_money(&self) -> bool {
        let is_one_column = self.bound.criterion.term().columns().len() == 1;
        is_one_column && (self.quantity.is_in_currency() || is_money(&self.quantity.name))
    }

    fn is_paid(&self) -> bool {
        self.is_money() && self.is_low()
    }

    /// A round amount that is neither tiny nor huge for the attribute.
    fn step(&self) -> f64 {
        let span = self.role.ends()[1] - self.role.ends()[0];
        let is_counted = matches!(self.bound.kind, Kind::Category | Kind::Boolean);
        if is_counted || span == 1.0 || (2.0..=100.0).contains(&span) {
            return 1.0;
        }
        rounded(libm::exp10(libm::log10(span / 5.0).floor()), 1)
    }

    /// `cut weight by 100 lb`, `get one step better in cut`
    fn improvement(&self, step: f64) -> String {
        let (Bound { criterion, kind, .. }, name) = (self.bound, &self.quantity.name);
        let (verb, amount) =
            (if self.is_low() { "cut" } else { "raise" }, self.quantity.amount(step));
        match (criterion.order(), kind) {
            (_, Kind::Category) => format!("get one step better in {name}"),
            (AttributeOrder::Around(_) | AttributeOrder::Between(_), _) => {
                format!("bring {name} {amount} nearer to your ideal")
            }
            (_, Kind::Date) => {
                let days = if step == 1.0 { "a day".into() } else { format!("{amount} days") };
                format!("have {name} {days} {}", if self.is_low() { "earlier" } else { "later" })
            }
            (_, Kind::Time) => format!("{verb} {name} by {amount} s"),
            _ if is_plain_number(self.bound) => format!("{verb} {name} by {amount}"),
            _ => format!("{} {name}", if self.is_low() { "avoid" } else { "have" }),
        }
    }

    /// `pay about $110 more ($80 to $150)`, given the 10th, 50th and 90th percentiles.
    fn sacrifice(&self, amounts: [f64; 3]) -> String {
        let said = |amount: f64| self.quantity.amount(rounded(amount, 2));
        let (middle, name, range) = (said(amounts[1]), &self.quantity.name, range(amounts, said));
        match (self.is_paid(), self.is_low()) {
            (true, _) => format!("pay about {middle} more ({range})"),
            (_, true) => format!("let {name} rise by about {middle} ({range})"),
            _ => format!("let {name} fall by about {middle} ({range})"),
        }
    }
}
