//! The units of a term's operands, so that `2 min + 30 s` is not 32.

use pskyline_algebra::{Arithmetic, Term, TermNode};
use pskyline_table::{Kind, Notation, Sum};

use super::arithmetic::Formula;
use crate::query::notes::Notes;
use crate::{Error, Measured};

/// A weight within this factor of a rate is taken for it, as in `margin_ms / 1960`.
const NEAR: f64 = 3.0;

pub(super) struct Quantity<'a> {
    pub(super) formula: Formula<'a>,
    pub(super) unit: Option<Unit>,
}

/// The unit of the column with this name.
#[derive(Clone)]
pub(super) struct Unit {
    column: String,
    name: String,
    notation: Notation,
    /// If it was multiplied or divided, the constant factors. One may be a rate, so a sum no longer
    /// converts it.
    weights: Option<Vec<f64>>,
}

impl Unit {
    pub(super) fn column(&self) -> &str {
        &self.column
    }

    /// The notation of a whole term in this unit, so that a limit on it may name one.
    pub(super) fn of_result(self) -> Option<Notation> {
        (!self.is_weighted()).then(|| self.notation.of_results())
    }

    fn is_guessed(&self) -> bool {
        self.notation.is_guessed()
    }

    fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    /// Whether one of their weights, or all together, are about the `rate` from this unit to the
    /// other, as in `build_ms / 1000 + test_s`.
    fn is_converted_by_hand(&self, other: &Self, rate: f64) -> bool {
        let theirs = other.weights.iter().flatten().map(|weight| weight.recip());
        let weights = self.weights.iter().flatten().copied().chain(theirs);
        let distance = |a: f64, b: f64| (a / b).abs().ln().abs();
        let is_rate = |weight| distance(weight, rate) < distance(weight, 1.0).min(NEAR.ln());
        is_rate(weights.clone().product()) || weights.clone().any(is_rate)
    }

    pub(super) fn factor_to(&self, other: &Self, notes: &mut Notes) -> Result<f64, Error> {
        match self.notation.sum_with(&other.notation) {
            Sum::Converted([own, theirs])
                if own != theirs && (self.is_weighted() || other.is_weighted()) =>
            {
                let (factor, remark) = match self.is_converted_by_hand(other, own / theirs) {
                    true => (1.0, format!("is taken to be in {} already", other.name)),
                    false => (own / theirs, format!("is converted from {}", self.name)),
                };
                let remark = format!("its error {remark}");
                notes.remark(format!("the term on {:?}", other.column), remark);
                Ok(factor)
            }
            Sum::Converted([own, theirs]) => Ok(own / theirs),
            Sum::AsWritten => Ok(1.0),
            // A product has another unit than its first factor.
            _ if self.is_weighted() || other.is_weighted() => Ok(1.0),
            _ if self.is_guessed() || other.is_guessed() => Ok(1.0),
            _ => Err(Error::Argument(format!(
                "{:?} is in {} and {:?} in {}, which cannot be converted",
                self.column, self.name, other.column, other.name
            ))),
        }
    }
}

impl<'a> From<Formula<'a>> for Quantity<'a> {
    fn from(formula: Formula<'a>) -> Self {
        Self { formula, unit: None }
    }
}

impl<'a> Quantity<'a> {
    pub(super) fn of_column(
        column: &str,
        Measured { values, kind, notation, .. }: Measured<'a>,
    ) -> Self {
        let name = match kind {
            Kind::Date => Some("days"),
            Kind::Time => Some("seconds"),
            _ => notation.unit(),
        };
        let (column, name) = (column.to_owned(), name.map(String::from));
        let unit = name.map(|name| Unit { column, name, notation, weights: None });
        Self { formula: Formula::Values(values), unit }
    }

    /// `operands` under `join`. If it adds or compares them, they are first brought to one unit.
    pub(super) fn joined(
        operands: Vec<Self>,
        is_sum: bool,
        join: impl FnOnce(Vec<Formula<'a>>) -> Formula<'a>,
        term: &Term,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        let is_bare =
            |each: &Self| each.unit.is_none() && matches!(each.formula, Formula::Values(_));
        let mut units = operands.iter().filter_map(|each| each.unit.as_ref());
        if let Some(unit) =
            units.find(|own| own.notation.has_unobvious_unit() && !own.is_weighted())
            && is_sum
            && operands.iter().any(is_bare)
        {
            let Unit { column, name, .. } = unit;
            let remark = format!("{column:?} counts in {name}, and so does a column with no unit");
            notes.remark(term.to_string(), remark);
        }
        let (mut formulas, mut common): (Vec<Formula<'a>>, Option<Unit>) = (Vec::new(), None);
        for Self { mut formula, unit } in operands {
            let (Some(own), Some(other)) = (&unit, &common) else {
                common = common.or(unit);
                formulas.push(formula);
                continue;
            };
            let both = format!(
                "{:?} is in {} and {:?} in {}",
                other.column, other.name, own.column, own.name
            );
            let mut remark = |text: String| notes.remark(term.to_string(), text);
            let is_plain_sum = is_sum && !own.is_weighted() && !other.is_weighted();
            match other.notation.sum_with(&own.notation) {
                Sum::AsWritten if !own.notation.differs_from(&other.notation) => {}
                Sum::Converted([1.0, 1.0]) => {}
                Sum::Converted([earlier, latest]) if is_plain_sum => {
                    let smaller = if latest < earlier { own } else { other }.clone();
                    remark(format!("{both}, so it is worked out in {}", smaller.name));
                    formulas = formulas.into_iter().map(|each| times(each, earlier)).collect();
                    (formula, common) = (times(formula, latest), Some(smaller));
                }
                Sum::Refused if is_plain_sum && !own.is_guessed() && !other.is_guessed() => {
                    let cause =
                        format!("{both}, which cannot be converted; multiply one by the rate");
                    return Err(Error::Argument(format!("in {term}, {cause}")));
                }
                Sum::AsWritten | Sum::Refused if !is_plain_sum => {}
                Sum::Converted([earlier, latest])
                    if own.is_converted_by_hand(other, latest / earlier) => {}
                // The names of a ratio's columns show their units.
                _ if !is_sum && own.is_guessed() && other.is_guessed() => {}
                _ => remark(format!("{both}, and each is taken in its own")),
            }
            formulas.push(formula);
        }
        let unit = common.map(|unit| match is_sum {
            true => unit,
            false => Unit { weights: Some(constant_factors(term)), ..unit },
        });
        Ok(Self { formula: join(formulas), unit })
    }
}

fn times(formula: Formula<'_>, factor: f64) -> Formula<'_> {
    Formula::Arithmetic(Arithmetic::Multiply, vec![formula, Formula::Constant(factor)])
}

/// The constants that `term` is multiplied by, or divided. A sum or a call has its first part's.
fn constant_factors(term: &Term) -> Vec<f64> {
    match (term.node(), &term.operands()[..]) {
        (TermNode::Constant(value), _) => vec![value.to_f64()],
        (TermNode::Arithmetic(Arithmetic::Multiply, ..), both) => {
            both.iter().flat_map(|each| constant_factors(each)).collect()
        }
        (TermNode::Arithmetic(Arithmetic::Divide, ..), [above, below]) => {
            let inverses = constant_factors(below).into_iter().map(f64::recip);
            constant_factors(above).into_iter().chain(inverses).collect()
        }
        (_, parts) => {
            let first = parts.iter().find(|part| !matches!(part.node(), TermNode::Constant(_)));
            first.map_or(Vec::new(), |part| constant_factors(part))
        }
    }
}
