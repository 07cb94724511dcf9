//! An estimate by the names of a preference's keys.

use std::fmt;

use pskyline_algebra::{Attribute, AttributeOrder, Decimal};
use pskyline_graph::PGraph;
use pskyline_winnow::{Facet, KeyValues, Prefer};

use crate::{Direction, Estimate, Hint, Need, Role};

/// What seems to matter to a person: the one preference that explains their marks best. After few marks
/// it is a guess. `Display` gives a line for each factor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Deserialize, serde::Serialize))]
pub struct Explanation {
    /// One for each key, the most important first.
    pub factors: Vec<Factor>,
}

/// The part that one key plays. Someone who weighs has weights, and someone who ranks has priorities.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Deserialize, serde::Serialize))]
pub struct Factor {
    /// The key's name.
    pub name: String,
    /// Which values they want, as it was given or learned.
    pub want: Want,
    /// If they weigh, what going from the worst value to the best is worth. The weights add up to 1.
    pub weight: Option<f64>,
    /// If they rank, the names of the keys that this one outranks.
    pub outranks: Vec<String>,
    /// If they rank, the width of the bands in which they take near values for equal.
    pub within: Option<f64>,
    /// The limits that they seem to have, and have not stated. These remove no item. Of an
    /// [`order`](crate::order), only listed words are named.
    pub seems_to_need: Vec<Need>,
}

/// Which values of a key a person wants.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Deserialize, serde::Serialize),
    serde(rename_all = "snake_case")
)]
pub enum Want {
    /// The key does not seem to matter.
    Nothing,
    /// The smaller, or for [`ordered_by`](crate::ordered_by) the earlier.
    Low,
    /// The larger.
    High,
    /// Those nearest to this range, which may be one point.
    Near(f64, f64),
    /// Neither end of an open key that has only an order.
    Middle,
    /// These words, best first. Any others come after them.
    Words(Vec<String>),
}

impl Explanation {
    pub(super) fn new<T>(wish: &Prefer<'_, T>, estimate: &Estimate) -> Self {
        let keys = wish.keys_to_learn().expect("the estimate is of these keys");
        let graph = estimate.priorities().map(PGraph::from);
        let factor = |attribute: Attribute| {
            let (key, role) = (&keys[attribute.index()], &estimate.roles()[attribute.index()]);
            let below = graph.iter().flat_map(|graph| graph.children(attribute));
            let hints = estimate.hints().iter().filter(|hint| hint.attribute == attribute);
            Factor {
                name: wish.name(attribute).into(),
                want: want(key, role),
                weight: graph.is_none().then(|| role.weight()),
                outranks: below.map(|less| wish.name(less).into()).collect(),
                within: role.width(),
                seems_to_need: hints.flat_map(|hint| needs(key, hint)).collect(),
            }
        };
        let mut factors =
            Vec::from_iter(estimate.posterior.space().attributes().iter().map(factor));
        let importance = |own: &Factor| {
            (own.want != Want::Nothing, own.weight.unwrap_or(own.outranks.len() as f64))
        };
        factors
            .sort_by(|a, b| importance(b).partial_cmp(&importance(a)).expect("weights are finite"));
        Self { factors }
    }
}

fn has_only_an_order<T>(key: &Facet<'_, T>) -> bool {
    matches!(key.values(&[]), Ok(KeyValues::Ranks(_)))
}

fn want<T>(key: &Facet<'_, T>, role: &Role) -> Want {
    if let Some(range) = key.target() {
        return Want::Near(range.low().to_f64(), range.high().to_f64());
    }
    if let AttributeOrder::Listed(words) = key.criterion().order() {
        return Want::Words(words.clone());
    }
    // The worst tie, unless there is just one of them.
    let worst = role.words().iter().filter(|word| word.gain == 0.0).count();
    let better = role.words().iter().filter(|word| word.gain > 0.0 || worst == 1);
    let words = Vec::from_iter(better.filter_map(|word| word.text.clone()));
    match (&words[..], role.ideal(), role.direction()) {
        ([_, ..], ..) => Want::Words(words),
        (_, Some(_), _) if has_only_an_order(key) => Want::Middle,
        (_, Some(ideal), _) => Want::Near(ideal, ideal),
        (.., Some(Direction::Low)) => Want::Low,
        (.., Some(Direction::High)) => Want::High,
        _ => Want::Nothing,
    }
}

/// In the key's own terms. A bound on a mere rank would mean nothing to a reader.
fn needs<T>(key: &Facet<'_, T>, hint: &Hint) -> Vec<Need> {
    match (key.criterion().order(), key.target(), &hint.need) {
        (AttributeOrder::Listed(words), _, &Need::AtMost(place)) => {
            let worse = words.get(place as usize + 1..).filter(|own| !own.is_empty());
            Vec::from_iter(worse.map(|worse| Need::Not(worse.to_vec())))
        }
        (_, Some(range), &Need::AtMost(distance)) => {
            let [low, high] = [range.low(), range.high()].map(Decimal::to_f64);
            vec![Need::AtLeast(low - distance), Need::AtMost(high + distance)]
        }
        (AttributeOrder::Listed(_), ..) | (_, Some(_), _) => Vec::new(),
        (.., need) => Vec::from_iter((!has_only_an_order(key)).then(|| need.clone())),
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.factors.iter().map(Factor::to_string)).join("\n"))
    }
}

/// As `price: low, weight 0.62, seems to need at most 400`.
impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.want)?;
        if let Some(weight) = self.weight.filter(|_| self.want != Want::Nothing) {
            write!(f, ", weight {weight:.2}")?;
        }
        self.within.iter().try_for_each(|&width| write!(f, ", within {}", rounded(width)))?;
        if !self.outranks.is_empty() {
            write!(f, ", outranks {}", self.outranks.join(" and "))?;
        }
        self.seems_to_need.iter().try_for_each(|need| match need {
            Need::AtLeast(bound) => write!(f, ", seems to need at least {}", rounded(*bound)),
            Need::AtMost(bound) => write!(f, ", seems to need at most {}", rounded(*bound)),
            Need::Not(words) => write!(f, ", seems to refuse {}", words.join(" and ")),
        })
    }
}

impl fmt::Display for Want {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("does not seem to matter"),
            Self::Low => f.write_str("low"),
            Self::High => f.write_str("high"),
            Self::Middle => f.write_str("neither low nor high"),
            Self::Near(low, high) if low == high => write!(f, "around {}", rounded(*low)),
            Self::Near(low, high) => write!(f, "from {low} to {high}"),
            Self::Words(words) => write!(f, "first {}", words.join(", then ")),
        }
    }
}

/// Without the last digits of a sum of floats.
fn rounded(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}
