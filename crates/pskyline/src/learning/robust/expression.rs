//! An estimate as a preference that can be written down and used again.

use pskyline_algebra::{
    Attribute, AttributeOrder, AttributeSet, Criterion, Decimal, Expression, Operator, Preference,
    Width,
};
use pskyline_choice::{Direction, Role};
use pskyline_table::Kind;

use super::gain::{Curve, worths};
use crate::bind::Bound;
use crate::{Error, Problem};

impl Problem<'_> {
    /// The attribute in the direction that was learned, with any bands that were.
    pub(super) fn directed(&self, attribute: Attribute, role: &Role) -> Result<Criterion, Error> {
        let Bound { criterion, kind, .. } = &self.attributes[attribute.index()];
        if let Some(listed) = listed(role) {
            return Ok(Criterion::of(criterion.term().clone(), AttributeOrder::Listed(listed))?);
        }
        let ideal = role.ideal().and_then(Decimal::from_f64).filter(|_| *kind == Kind::Number);
        if let Some(ideal) = ideal {
            return Ok(Criterion::of(criterion.term().clone(), AttributeOrder::Around(ideal))?);
        }
        let order = match (criterion.order(), role.direction()) {
            (AttributeOrder::High, Some(Direction::Low)) => AttributeOrder::Low,
            (order, _) => order.clone(),
        };
        let learned = role.width().and_then(Decimal::from_f64).map(Width::new).transpose()?;
        Ok(Criterion::of(criterion.term().clone(), order)?.within(criterion.width().or(learned))?)
    }

    /// A ranker's preference, the problem's attribute behind each of its own, and those of its
    /// own that only break the ties that bands leave.
    pub(super) fn ranked(
        &self,
        priorities: &Expression,
        roles: &[Role],
    ) -> Result<(Preference, Vec<Attribute>, AttributeSet), Error> {
        let mut origins: Vec<Attribute> = priorities.attributes().iter().collect();
        let criteria = origins.iter().map(|&each| self.directed(each, &roles[each.index()]));
        let mut criteria: Vec<Criterion> = criteria.collect::<Result<_, _>>()?;
        let own = AttributeSet::first_n(criteria.len())?;
        let renumbered = |old| own.iter().nth(origins.partition_point(|&each| each < old));
        let main: Expression =
            priorities.display_with(&|old| renumbered(old).unwrap_or(old)).parse()?;
        for at in 0..criteria.len() {
            let exact = criteria[at].clone().within(None)?;
            if !criteria.contains(&exact) && criteria.len() < Attribute::LIMIT {
                criteria.push(exact);
                origins.push(origins[at]);
            }
        }
        let tie_breakers = AttributeSet::first_n(criteria.len())? - own;
        let operands = [main].into_iter().chain(Expression::skyline(tie_breakers).ok());
        let whole = Expression::join(Operator::Prioritized, operands)?;
        Ok((Preference::new(criteria, whole)?, origins, tie_breakers))
    }

    /// A weigher's preference: one term that adds up each weight times a gain from 0 to 1, less
    /// `balance` times the greatest shortfall.
    pub(super) fn weighed(&self, roles: &[Role], balance: f64) -> Result<Preference, Error> {
        let mut parts: Vec<_> = self.dataset.attributes().iter().zip(roles).collect();
        parts.sort_by(|a, b| b.1.weight().total_cmp(&a.1.weight()));
        let heaviest = parts[0];
        parts.retain(|(_, role)| counts(role));
        let needs_a_sum = |&(attribute, role): &(Attribute, &Role)| {
            let is_number = self.attributes[attribute.index()].kind == Kind::Number;
            !role.words().is_empty() || (role.ideal().is_some() && !is_number)
        };
        if parts.len() < 2 && !parts.iter().any(needs_a_sum) {
            let (only, role) = parts.first().copied().unwrap_or(heaviest);
            return Ok(Preference::skyline(vec![self.directed(only, role)?.within(None)?])?);
        }
        let (mut summands, mut shortfalls) = (Vec::new(), Vec::new());
        for (attribute, role) in parts {
            let (bound, weight) = (&self.attributes[attribute.index()], role.weight());
            let summand = match role.words() {
                [] => format!("{weight:.3} * {}", self.gain(bound, Curve::from(role))?),
                words => worths(bound.criterion.term(), words, weight),
            };
            shortfalls.push(format!("{weight:.3} - {summand}"));
            summands.push(summand);
        }
        let mut sum = summands.join(" + ");
        if balance > 0.0 && shortfalls.len() > 1 {
            sum += &format!(" - {balance} * max({})", shortfalls.join(", "));
        }
        Ok(format!("high({sum})").parse()?)
    }

    /// The sum with these weights, one for each attribute, and straight gains.
    pub(crate) fn weighed_by(&self, weights: &[f64]) -> Result<Preference, Error> {
        let mut summands = Vec::new();
        for (bound, &weight) in self.attributes.iter().zip(weights).filter(|each| *each.1 > 0.0) {
            let measure = |value: f64| match bound.criterion.order() {
                AttributeOrder::Around(target) => (value - target.to_f64()).abs(),
                AttributeOrder::Between(ends) => {
                    (ends.low().to_f64() - value).max(value - ends.high().to_f64()).max(0.0)
                }
                _ => value,
            };
            let values = self
                .rows()
                .filter_map(|row| bound.values.float(row))
                .filter(|value| value.is_finite());
            let range = values
                .map(|value| [measure(value); 2])
                .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
            if let Some(range) = range.filter(|range| range[0] < range[1]) {
                let is_low = *bound.criterion.order() != AttributeOrder::High;
                let curve = Curve { is_low, ends: range, ..Curve::default() };
                summands.push(format!("{weight} * {}", self.gain(bound, curve)?));
            }
        }
        if summands.is_empty() {
            return Err(Error::Argument(
                "give a weight to some column in which the rows differ".into(),
            ));
        }
        Ok(format!("high({})", summands.join(" + ")).parse()?)
    }
}

/// A column's words in the order that was learned, without those that tie for last.
pub(crate) fn listed(role: &Role) -> Option<Vec<String>> {
    let last = role.words().iter().filter(|word| word.gain == 0.0).count();
    let listed = role.words().iter().filter(|word| word.gain > 0.0 || last == 1);
    Some(listed.filter_map(|word| word.text.clone()).collect::<Vec<_>>())
        .filter(|all| !all.is_empty())
}

/// Whether the attribute is in a weigher's sum.
pub(super) fn counts(role: &Role) -> bool {
    role.weight() >= 0.0005 && role.ends()[0] < role.ends()[1]
}
