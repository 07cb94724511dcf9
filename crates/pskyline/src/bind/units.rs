//! The units of a term's operands, so that `2 min + 30 s` is not 32.

use pskyline_algebra::{Arithmetic, Term};
use pskyline_table::{Kind, Notation, Sum};

use super::arithmetic::Formula;
use crate::query::notes::{Notes, Tally};
use crate::{Error, Measured};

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
    /// Whether it was multiplied or divided. A weight may be a rate, so it is no longer converted.
    is_weighted: bool,
}

impl Unit {
    pub(super) fn column(&self) -> &str {
        &self.column
    }

    /// The notation of a whole term in this unit, so that a limit on it may name one.
    pub(super) fn of_result(self) -> Option<Notation> {
        (!self.is_weighted).then(|| self.notation.of_results())
    }

    fn is_guessed(&self) -> bool {
        self.notation.is_guessed()
    }

    /// A unit that only a name gives is the person's own to convert once they multiply.
    fn is_converted_by_hand(&self, other: &Self) -> bool {
        (self.is_weighted || other.is_weighted) && (self.is_guessed() || other.is_guessed())
    }

    pub(super) fn factor_to(&self, other: &Self, notes: &mut Notes) -> Result<f64, Error> {
        match self.notation.sum_with(&other.notation) {
            Sum::Converted([own, theirs]) if own != theirs && self.is_converted_by_hand(other) => {
                let remark = format!("its error is taken to be in {} already", other.name);
                notes.add(format!("the term on {:?}", other.column), Tally::Remark(Some(remark)));
                Ok(1.0)
            }
            Sum::Converted([own, theirs]) => Ok(own / theirs),
            Sum::AsWritten | Sum::Unrelated => Ok(1.0),
            // A product has another unit than its first factor.
            _ if self.is_weighted || other.is_weighted => Ok(1.0),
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
        let unit = name.map(|name| Unit { column, name, notation, is_weighted: false });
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
        // Durations count seconds, which nothing in their cells shows.
        let is_bare =
            |each: &Self| each.unit.is_none() && matches!(each.formula, Formula::Values(_));
        let duration = operands
            .iter()
            .filter_map(|each| each.unit.as_ref())
            .find(|unit| unit.notation.kind() == Kind::Time);
        if let Some(unit) =
            duration.filter(|unit| is_sum && !unit.is_weighted && operands.iter().any(is_bare))
        {
            let remark =
                format!("{:?} counts in seconds, and so does a column with no unit", unit.column);
            notes.add(term.to_string(), Tally::Remark(Some(remark)));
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
            let mut remark = |text: String| notes.add(term.to_string(), Tally::Remark(Some(text)));
            let is_plain_sum = is_sum && !own.is_weighted && !other.is_weighted;
            match other.notation.sum_with(&own.notation) {
                Sum::AsWritten | Sum::Converted([1.0, 1.0]) => {}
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
                Sum::Unrelated | Sum::Refused if !is_plain_sum => {}
                _ if own.is_converted_by_hand(other) => {}
                _ => remark(format!("{both}, and each is taken in its own")),
            }
            formulas.push(formula);
        }
        let unit = common.map(|unit| Unit { is_weighted: unit.is_weighted || !is_sum, ..unit });
        Ok(Self { formula: join(formulas), unit })
    }
}

fn times(formula: Formula<'_>, factor: f64) -> Formula<'_> {
    Formula::Arithmetic(Arithmetic::Multiply, vec![formula, Formula::Constant(factor)])
}
