use pskyline_algebra::{Attribute, AttributeOrder, Preference, Term};
use pskyline_choice::Role;
use pskyline_table::Kind;

use super::gain::{Curve, worths};
use crate::bind::Bound;
use crate::{Error, Problem};

/// A preference that adds up, for each attribute, a weight times a gain from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct WeightedSum {
    parts: Vec<(Attribute, f64, Term)>,
    balance: f64,
    preference: Preference,
}

/// An attribute, its weight, and the text of what it adds.
type Part = (Attribute, f64, String);

impl WeightedSum {
    /// With these `weights`, one for each attribute of `problem`, and gains that rise evenly from
    /// the worst value in scope to the best.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] unless there is a weight of 0 or more for each attribute, and one above
    /// 0 for an attribute in which the rows differ.
    pub fn new(problem: &Problem<'_>, weights: &[f64]) -> Result<Self, Error> {
        let is_weight = |weight: &f64| weight.is_finite() && *weight >= 0.0;
        if weights.len() != problem.attributes.len() || !weights.iter().all(is_weight) {
            return Err(Error::Argument("each attribute needs a weight of 0 or more".into()));
        }
        let mut parts = Vec::new();
        for (attribute, &weight) in problem.dataset.attributes().iter().zip(weights) {
            let bound = &problem.attributes[attribute.index()];
            if let Some(ends) = range_of(problem, bound).filter(|_| weight > 0.0) {
                let is_low = *bound.criterion.order() != AttributeOrder::High;
                let gain = problem.gain(bound, Curve { is_low, ends, ..Curve::default() })?;
                parts.push((attribute, weight, format!("{weight} * {gain}")));
            }
        }
        if parts.is_empty() {
            let advice = "give a weight to some column in which the rows differ";
            return Err(Error::Argument(advice.into()));
        }
        Self::of(parts, 0.0)
    }

    /// A weigher's, unless the order of one attribute says it all.
    pub(super) fn learned(
        problem: &Problem<'_>,
        roles: &[Role],
        balance: f64,
    ) -> Result<Option<Self>, Error> {
        let mut roles = by_weight(problem, roles);
        roles.retain(|(_, role)| counts(role));
        let needs_a_sum = |&(attribute, role): &(Attribute, &Role)| {
            let is_number = problem.kind(attribute) == Some(Kind::Number);
            !role.words().is_empty()
                || role.cap().is_some()
                || (role.ideal().is_some() && !is_number)
        };
        if roles.len() < 2 && !roles.iter().any(needs_a_sum) {
            return Ok(None);
        }
        let part = |&(attribute, role): &(Attribute, &Role)| {
            let (bound, weight) = (&problem.attributes[attribute.index()], role.weight());
            let summand = match role.words() {
                [] => format!("{weight:.3} * {}", problem.gain(bound, Curve::from(role))?),
                words => worths(bound.criterion.term(), words, weight),
            };
            Ok((attribute, weight, summand))
        };
        let parts = roles.iter().map(part).collect::<Result<Vec<_>, Error>>()?;
        let balance = if parts.len() > 1 { balance } else { 0.0 };
        Self::of(parts, balance).map(Some)
    }

    fn of(parts: Vec<Part>, balance: f64) -> Result<Self, Error> {
        let mut sum = parts.iter().map(|part| &*part.2).collect::<Vec<_>>().join(" + ");
        if balance > 0.0 {
            let shortfall = |(_, weight, summand): &Part| format!("{weight:.3} - {summand}");
            let shortfalls: Vec<_> = parts.iter().map(shortfall).collect();
            sum += &format!(" - {balance} * max({})", shortfalls.join(", "));
        }
        let parsed = |(attribute, weight, summand): Part| Ok((attribute, weight, summand.parse()?));
        let parts = parts.into_iter().map(parsed).collect::<Result<_, Error>>()?;
        Ok(Self { parts, balance, preference: format!("high({sum})").parse()? })
    }

    /// The sum as the single attribute of a preference.
    pub fn preference(&self) -> &Preference {
        &self.preference
    }

    /// Each attribute that counts, its weight, and the term that it adds to the sum.
    pub fn parts(&self) -> impl Iterator<Item = (Attribute, f64, &Term)> {
        self.parts.iter().map(|(attribute, weight, term)| (*attribute, *weight, term))
    }

    /// See [`Estimate::balance`](pskyline_choice::Estimate::balance).
    pub fn balance(&self) -> f64 {
        self.balance
    }
}

/// The attributes with their roles, the heaviest first.
pub(super) fn by_weight<'r>(
    problem: &Problem<'_>,
    roles: &'r [Role],
) -> Vec<(Attribute, &'r Role)> {
    let mut parts: Vec<_> = problem.dataset.attributes().iter().zip(roles).collect();
    parts.sort_by(|a, b| b.1.weight().total_cmp(&a.1.weight()));
    parts
}

/// Whether the attribute is in a weigher's sum.
pub(super) fn counts(role: &Role) -> bool {
    role.weight() >= 0.0005 && role.ends()[0] < role.ends()[1]
}

/// The least and the greatest of the values or distances in scope, if they differ.
fn range_of(problem: &Problem<'_>, bound: &Bound<'_>) -> Option<[f64; 2]> {
    let measure = |value: f64| match bound.criterion.order() {
        AttributeOrder::Around(target) => (value - target.to_f64()).abs(),
        AttributeOrder::Between(ends) => {
            (ends.low().to_f64() - value).max(value - ends.high().to_f64()).max(0.0)
        }
        _ => value,
    };
    let values = bound.floats_in(problem.rows.as_ref()).filter_map(|(_, value)| value);
    let values = values.filter(|value| value.is_finite()).map(|value| [measure(value); 2]);
    values.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).filter(|range| range[0] < range[1])
}
