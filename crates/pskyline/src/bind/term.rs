//! From a term to its value in each row.

use std::collections::HashMap;

use pskyline_algebra::{
    Arithmetic, AttributeOrder, Condition, Criterion, Function, Relation, Term, TermNode, Test,
};
use pskyline_table::{Kind, find_column};
use pskyline_winnow::{FixedBitSet, Values};

use super::arithmetic::Formula;
use super::units::{Quantity, Unit};
use super::words::has_no_order;
use super::{condition, labels};
use crate::error::unsupported;
use crate::query::notes::{Notes, Tally};
use crate::{Error, Measured, Source};

/// The columns that some terms read as numbers, and those whose text they need.
#[derive(Default)]
pub(crate) struct Uses<'t> {
    pub(crate) numbers: Vec<&'t str>,
    pub(crate) texts: Vec<&'t str>,
}

impl<'t> Uses<'t> {
    pub(crate) fn of(criteria: &'t [Criterion]) -> Self {
        let mut uses = Self::default();
        for criterion in criteria {
            match criterion.order() {
                AttributeOrder::Listed(_) => uses.texts.push(criterion.column()),
                _ => criterion.terms().for_each(|term| uses.add(term)),
            }
        }
        uses
    }

    pub(crate) fn of_term(term: &'t Term) -> Self {
        let mut uses = Self::default();
        uses.add(term);
        uses
    }

    pub(crate) fn add(&mut self, term: &'t Term) {
        match term.node() {
            TermNode::Column(name) => self.numbers.push(name),
            TermNode::Position(name, _) | TermNode::NumberIn(name, _) => self.texts.push(name),
            TermNode::Holds(condition) => self.add_condition(condition),
            _ => term.operands().into_iter().for_each(|operand| self.add(operand)),
        }
    }

    /// Its left sides, which may be columns of any type.
    pub(crate) fn add_condition(&mut self, condition: &'t Condition) {
        for subject in condition.alternatives().iter().map(Condition::subject) {
            match subject.as_column() {
                Some(name) => self.texts.push(name),
                None => self.add(subject),
            }
        }
    }
}

/// Whether a term's values are as a person wrote them, so that exact decimals apply.
pub(crate) fn is_exact(term: &Term) -> bool {
    match term.node() {
        TermNode::Summary(_, inner) => is_exact(inner),
        other => matches!(other, TermNode::Column(_) | TermNode::NumberIn(..)),
    }
}

/// `condition` must be resolved. Only `rows` need be readable.
pub(crate) fn rows_that_meet(
    source: &dyn Source,
    condition: &Condition,
    rows: Option<&FixedBitSet>,
    notes: &mut Notes,
) -> Result<FixedBitSet, Error> {
    let mut uses = Uses::default();
    uses.add_condition(condition);
    Reader::new(source, &uses, rows)?.meeting(condition, notes)
}

/// Evaluates terms whose names are resolved. Each column is read once.
pub(crate) struct Reader<'a, 'r> {
    pub(crate) source: &'a dyn Source,
    /// Only these rows need be readable.
    pub(crate) rows: Option<&'r FixedBitSet>,
    measured: HashMap<usize, Result<Measured<'a>, Error>>,
    /// Terms whose values do not come from the source's own rows, such as summaries.
    pub(crate) known: HashMap<Term, Measured<'a>>,
}

impl<'a, 'r> Reader<'a, 'r> {
    pub(crate) fn new(
        source: &'a dyn Source,
        uses: &Uses<'_>,
        rows: Option<&'r FixedBitSet>,
    ) -> Result<Self, Error> {
        let found = uses.numbers.iter().map(|name| find_column(source.column_names(), name));
        let mut columns: Vec<usize> = found.collect::<Result<_, _>>()?;
        columns.sort_unstable();
        columns.dedup();
        let measured = columns.iter().copied().zip(source.measured_each(&columns, rows)).collect();
        Ok(Self { source, rows, measured, known: HashMap::new() })
    }

    /// The refusal of a column that is words as a whole, and so stays words whichever rows are in
    /// scope.
    pub(super) fn refusal_as_words(&self, name: &str) -> Option<Error> {
        self.rows?;
        self.source.measured(self.find(name).ok()?, None).err().filter(has_no_order)
    }

    pub(crate) fn find(&self, name: &str) -> Result<usize, Error> {
        Ok(find_column(self.source.column_names(), name)?)
    }

    /// A column that was read as numbers.
    pub(crate) fn numbers(&self, column: usize) -> Option<&Values<'a>> {
        Some(&self.measured.get(&column)?.as_ref().ok()?.values)
    }

    pub(crate) fn evaluate(&self, term: &Term, notes: &mut Notes) -> Result<Measured<'a>, Error> {
        if let Some(known) = self.known.get(term) {
            return Ok(known.clone());
        }
        let noted = |name: &str, measured: Measured<'a>, notes: &mut Notes| {
            notes.remark(format!("column {name:?}"), measured.note.clone());
            measured.in_unit_of_name(name)
        };
        let values = match term.node() {
            TermNode::Column(name) => {
                let column = self.find(name)?;
                let measured = self.measured.get(&column).cloned();
                let measured =
                    measured.unwrap_or_else(|| self.source.measured(column, self.rows))?;
                return Ok(noted(name, measured, notes));
            }
            TermNode::NumberIn(name, place) => {
                return Ok(noted(name, self.source.numbers_in(self.find(name)?, *place)?, notes));
            }
            TermNode::Position(name, listed) => self.places(name, listed, "position", notes)?,
            TermNode::Holds(condition) => {
                let met = self.meeting(condition, notes)?;
                notes.add(term.to_string(), Tally::Unmet(met.is_clear()));
                (0..self.source.row_count()).map(|row| met[row]).collect::<Vec<_>>().into()
            }
            TermNode::Multiple(rounding, inner, step) if is_exact(inner) => {
                self.operand(inner, notes)?.values.to_multiples(*rounding, *step)?
            }
            TermNode::Summary(..) => {
                let cause = "a condition picks repeats before they are summed up";
                return Err(Error::Argument(format!(
                    "{term} can stand only in an attribute: {cause}"
                )));
            }
            _ => return self.compute(term, notes),
        };
        Ok(Measured::new(values, Kind::Number))
    }

    fn meeting(&self, condition: &Condition, notes: &mut Notes) -> Result<FixedBitSet, Error> {
        let needs_order = match condition.test() {
            Test::Any(all) => {
                let each = all.iter().map(|own| self.meeting(own, notes));
                return each
                    .reduce(|met, more| Ok(&met? | &more?))
                    .unwrap_or(Ok(FixedBitSet::new()));
            }
            Test::Compare(relation, _) => !matches!(relation, Relation::Equal | Relation::Unequal),
            _ => false,
        };
        let term = condition.subject();
        let measured = match term.as_column() {
            None => Ok(self.evaluate(term, notes)?),
            Some(name) => {
                let as_words = (!needs_order).then(|| self.refusal_as_words(name)).flatten();
                as_words.map_or_else(|| self.evaluate(term, notes), Err)
            }
        };
        condition::test(self.source, condition, measured, notes)
    }

    /// The place of each cell in `listed`, which was given to the function called `caller`.
    pub(super) fn places(
        &self,
        name: &str,
        listed: &[String],
        caller: &str,
        notes: &mut Notes,
    ) -> Result<Values<'a>, Error> {
        let labels = self.source.labels(self.find(name)?)?;
        let (places, unlisted, unused) = labels::places(self.source, &labels, listed, self.rows);
        let subject = |what: String| format!("column {name:?}: {what}");
        notes.add(
            subject(format!("not listed in {caller}(...), so tied for last")),
            Tally::Unlisted(unlisted),
        );
        notes.add(subject(format!("listed in {caller}(...) but in no row")), Tally::Unused(unused));
        Ok(places)
    }

    pub(crate) fn operand(&self, term: &Term, notes: &mut Notes) -> Result<Measured<'a>, Error> {
        match (self.evaluate(term, notes)?, term.as_column()) {
            (Measured { kind: Kind::Category, .. }, Some(name)) => Err(Error::Column {
                column: name.to_owned(),
                cause: "its categories have an order, but are no numbers".into(),
            }),
            (measured, _) => Ok(measured),
        }
    }

    /// What brings each row's value of `term` to the unit of `other`, as 3 ms beside 2 s need. A
    /// column without a unit is in that of the other's cell in its row.
    pub(crate) fn factors_between(
        &self,
        term: &Term,
        other: &Term,
        notes: &mut Notes,
    ) -> Result<Vec<f64>, Error> {
        let all = |factor| vec![factor; self.source.row_count()];
        match (self.formula(term, notes)?.unit, self.formula(other, notes)?.unit) {
            (Some(own), Some(other)) => own.factor_to(&other, notes).map(all),
            (None, Some(unit)) if !term.columns().is_empty() => {
                let column = self.find(unit.column()).ok();
                let factors = column.and_then(|column| self.source.unit_factors(column, self.rows));
                Ok(factors.unwrap_or_else(|| all(1.0)))
            }
            _ => Ok(all(1.0)),
        }
    }

    fn compute(&self, term: &Term, notes: &mut Notes) -> Result<Measured<'a>, Error> {
        let Quantity { formula, unit } = self.formula(term, notes)?;
        let values = Values::from(formula.evaluate(self.source.row_count()));
        let mut undefined = values.missing_rows();
        if !undefined.is_clear() {
            self.rows.into_iter().for_each(|rows| undefined.intersect_with(rows));
            formula.keep_complete(&mut undefined);
        }
        notes.add(term.to_string(), Tally::Undefined(undefined.count_ones(..)));
        let mut measured = Measured::new(values, Kind::Number);
        measured.notation = unit.and_then(Unit::of_result).unwrap_or(measured.notation);
        Ok(measured)
    }

    fn formula(&self, term: &Term, notes: &mut Notes) -> Result<Quantity<'a>, Error> {
        let mut operands = || {
            let each = term.operands().into_iter().map(|each| self.formula(each, notes));
            each.collect::<Result<Vec<_>, _>>()
        };
        match term.node() {
            TermNode::Constant(value) => Ok(Formula::Constant(value.to_f64()).into()),
            TermNode::Arithmetic(operation, ..) => {
                let is_sum = matches!(operation, Arithmetic::Add | Arithmetic::Subtract);
                let join = |both| Formula::Arithmetic(*operation, both);
                Quantity::joined(operands()?, is_sum, join, term, notes)
            }
            TermNode::Call(function, _) => {
                let keeps_unit = !matches!(function, Function::Log | Function::Sqrt);
                let join = |all| Formula::Call(*function, all);
                Quantity::joined(operands()?, keeps_unit, join, term, notes)
            }
            TermNode::Multiple(rounding, inner, step) if !is_exact(inner) => {
                let Quantity { formula, unit } = self.formula(inner, notes)?;
                Ok(Quantity {
                    formula: Formula::Multiple(*rounding, formula.into(), step.to_f64()),
                    unit,
                })
            }
            TermNode::Multiple(_, inner, _) => {
                let unit = self.formula(inner, notes)?.unit;
                Ok(Quantity { formula: Formula::Values(self.operand(term, notes)?.values), unit })
            }
            TermNode::Column(name) | TermNode::NumberIn(name, _) => {
                Ok(Quantity::of_column(name, self.operand(term, notes)?))
            }
            TermNode::Summary(..) => {
                Ok(Quantity::of_column(&term.to_string(), self.operand(term, notes)?))
            }
            TermNode::Position(..) | TermNode::Holds(_) => {
                Ok(Formula::Values(self.operand(term, notes)?.values).into())
            }
            _ => Err(unsupported(term)),
        }
    }
}
