//! Priorities or weights that a person sets by hand, in place of what was learned.

use pskyline::algebra::{Criterion, Expression, Node, Operator};
use pskyline::{Error, Preference, Problem, WeightedSum};
use serde::{Deserialize, Serialize};

/// It names the attributes of its spec by their places. Saved answers hold it in this form.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Arrangement {
    /// An expression. Any but a single term over several attributes becomes tiers.
    Text(String),
    Tiers(Tiers),
    Weights(Vec<f64>),
}

/// Sets of equally important members, the most important first.
type Tiers = Vec<Vec<Member>>;

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged)]
pub enum Member {
    Attribute(usize),
    /// As the `a & b` of `(a & b) * c`.
    Nested(Tiers),
}

impl Arrangement {
    /// Fails if it is about other `attributes`. Those that tiers leave out matter least.
    pub(crate) fn checked(&self, attributes: &[Criterion]) -> Result<Self, Error> {
        let fits = match self {
            Self::Text(_) => true,
            Self::Tiers(tiers) => {
                mapped(tiers, &mut |at| (at >= attributes.len()).then_some(at)).is_empty()
            }
            Self::Weights(weights) => weights.len() == attributes.len(),
        };
        let misfit = || Error::Argument("that arrangement is about other attributes".into());
        fits.then(|| self.refitted(attributes, attributes)).ok_or_else(misfit)
    }

    /// For the attributes `new`, where it was for the `old`. Those that are added matter least.
    pub(crate) fn refitted(&self, old: &[Criterion], new: &[Criterion]) -> Self {
        match self {
            Self::Text(_) => self.clone(),
            Self::Tiers(tiers) => Self::Tiers(among(tiers, old, new)),
            Self::Weights(weights) => {
                let least = weights.iter().copied().reduce(f64::min).unwrap_or(1.0);
                let weight = |own| place_of(own, old).and_then(|at| weights.get(at).copied());
                Self::Weights(new.iter().map(|own| weight(own).unwrap_or(least)).collect())
            }
        }
    }

    /// With its parts, if it is a sum. Each attribute of `problem` counts as it is `directed`, and
    /// not at all without that. `None` if nothing counts.
    pub(crate) fn preference(
        &self,
        problem: &Problem<'_>,
        directed: &[Option<Criterion>],
    ) -> Result<Option<(Preference, Option<WeightedSum>)>, Error> {
        Ok(match self {
            Self::Text(text) => Some((text.parse()?, None)),
            _ if directed.iter().all(Option::is_none) => None,
            Self::Tiers(tiers) => {
                let counted = mapped(tiers, &mut |at| directed.get(at)?.as_ref().map(|_| at));
                Some((text_of(&counted, directed).parse()?, None))
            }
            // Limits may leave nothing to scale the weights by.
            Self::Weights(_) if problem.row_count() < 2 => None,
            Self::Weights(weights) => {
                let bound = problem.preference().criteria().iter().zip(directed);
                let criteria =
                    bound.map(|(own, directed)| directed.as_ref().unwrap_or(own).clone());
                let skyline = Preference::skyline(criteria.collect())?;
                let counted = weights.iter().zip(directed).map(|(&weight, own)| match own {
                    Some(_) => weight,
                    None => 0.0,
                });
                let turned = Problem::new(problem.source(), &skyline, &problem.scope())?;
                let sum = WeightedSum::new(&turned, &Vec::from_iter(counted))?;
                Some((sum.preference().clone(), Some(sum)))
            }
        })
    }
}

/// How `preference` ranks the `attributes`, and whether that says all that it does.
pub fn tiers_of(preference: &Preference, attributes: &[Criterion]) -> (Arrangement, bool) {
    fn nested(expression: &Expression) -> Tiers {
        let member = |own: &Expression| match own.node() {
            Node::Leaf(attribute) => Member::Attribute(attribute.index()),
            _ => Member::Nested(nested(own)),
        };
        let tiers = expression.operands(Operator::Prioritized).iter();
        tiers.map(|tier| tier.operands(Operator::Pareto).iter().map(member).collect()).collect()
    }
    let criteria = preference.criteria();
    let is_exact =
        criteria.len() == attributes.len() && criteria.iter().all(|own| attributes.contains(own));
    (Arrangement::Tiers(among(&nested(preference.expression()), criteria, attributes)), is_exact)
}

/// That of the same attribute, or else of one with the same term.
fn place_of(criterion: &Criterion, all: &[Criterion]) -> Option<usize> {
    let same = all.iter().position(|own| own == criterion);
    same.or_else(|| all.iter().position(|own| own.term() == criterion.term()))
}

/// Each of `new` once: where `tiers` has its like among the `old`, or else last.
fn among(tiers: &Tiers, old: &[Criterion], new: &[Criterion]) -> Tiers {
    let mut left: Vec<usize> = (0..new.len()).collect();
    let mut tiers = mapped(tiers, &mut |at| {
        let place = place_of(old.get(at)?, new)?;
        Some(left.remove(left.binary_search(&place).ok()?))
    });
    tiers.extend((!left.is_empty()).then(|| left.into_iter().map(Member::Attribute).collect()));
    tiers
}

/// Without the attributes that `map` gives no place, and the tiers and nests that this empties.
fn mapped(tiers: &Tiers, map: &mut dyn FnMut(usize) -> Option<usize>) -> Tiers {
    let mut members = |member: &Member| match member {
        Member::Attribute(at) => Vec::from_iter(map(*at).map(Member::Attribute)),
        Member::Nested(inner) => match mapped(inner, map) {
            few if few.len() < 2 => few.concat(),
            several => vec![Member::Nested(several)],
        },
    };
    let tiers = tiers.iter().map(|tier| tier.iter().flat_map(&mut members).collect::<Vec<_>>());
    tiers.filter(|tier| !tier.is_empty()).collect()
}

fn text_of(tiers: &Tiers, criteria: &[Option<Criterion>]) -> String {
    let member = |member: &Member| match member {
        Member::Attribute(at) => criteria[*at].iter().map(Criterion::to_string).collect(),
        Member::Nested(inner) => format!("({})", text_of(inner, criteria)),
    };
    let tier =
        |tier: &Vec<Member>| format!("({})", Vec::from_iter(tier.iter().map(member)).join(" * "));
    Vec::from_iter(tiers.iter().map(tier)).join(" & ")
}
