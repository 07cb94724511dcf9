//! An estimate as a preference that can be written down and used again.

use pskyline_algebra::{
    Attribute, AttributeOrder, AttributeSet, Criterion, Decimal, Expression, Operator, Preference,
    Width,
};
use pskyline_choice::{Direction, Role};
use pskyline_table::Kind;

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
        let directed = Criterion::of(criterion.term().clone(), order)?;
        Ok(directed
            .with_error(criterion.error().cloned())?
            .within(criterion.width().or(learned))?)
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
}

/// A column's words in the order that was learned, without those that tie for last.
fn listed(role: &Role) -> Option<Vec<String>> {
    let last = role.words().iter().filter(|word| word.gain == 0.0).count();
    let listed = role.words().iter().filter(|word| word.gain > 0.0 || last == 1);
    Some(listed.filter_map(|word| word.text.clone()).collect::<Vec<_>>())
        .filter(|all| !all.is_empty())
}
