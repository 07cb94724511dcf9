//! A typed number is read in its column's unit and notation, and the next table may have others.
//!
//! A *statement* here is a limit, an attribute or a typed arrangement.

use std::collections::BTreeMap;
use std::fmt;

use pskyline::algebra::{Criterion, TermNode};
use pskyline::table::{Kind, Notation};
use pskyline::{Preference, Problem, Scope, Source, internal};

use super::numbers::{Number, is_quantity};
use super::{Arrangement, Setting, Spec, Wish};

/// Converting between units rounds by less than this share.
const ROUNDING: f64 = 1e-9;

/// How a number would change its meaning, from the gravest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Shift {
    Notation { typed: String },
    Unit { then: String, now: String },
    NoUnit { then: String },
}

impl Spec {
    /// Records what the numbers of each statement mean on `source`, unless it has a record.
    pub(super) fn record_units(&mut self, source: &dyn Source) {
        let mut new = self.statements();
        new.retain(|text, _| !self.units.contains_key(text));
        for (text, numbers) in new {
            let entry = |own: &Number| {
                let amount = self.amount_of(own, source).filter(|amount| *amount != own.typed)?;
                Some((own.to_string(), amount))
            };
            let amounts = numbers.iter().filter_map(entry).collect();
            self.units.insert(text, amounts);
        }
    }

    /// Drops the records of what was taken back since `before`, and old ones of what was said anew.
    pub(super) fn forget_units_since(&mut self, before: &Self) {
        let (then, now) = (before.statements(), self.statements());
        self.units.retain(|text, _| then.contains_key(text) == now.contains_key(text));
    }

    /// Fails if `setting` is a limit that would mean something else on `source`.
    pub(super) fn try_unit(&self, setting: &Setting, source: &dyn Source) -> Result<(), String> {
        let Setting::Limit(limit) = setting else { return Ok(()) };
        let numbers = self.statements().remove(limit).unwrap_or_default();
        match self.shift_of(limit, &numbers, source) {
            None | Some(Shift::NoUnit { .. }) => Ok(()),
            Some(shift) => Err(format!("it {shift}")),
        }
    }

    /// Converts the targets and widths to the units of `source`. Gives a note on each, and on every
    /// other statement that may mean something else there.
    pub(crate) fn convert_units(&mut self, source: &dyn Source) -> Vec<String> {
        let mut notes = Vec::new();
        for (text, numbers) in self.statements() {
            let Some(shift) = self.shift_of(&text, &numbers, source) else { continue };
            let mut fate = "check it".into();
            if let Some(own) = self.attributes.iter_mut().find(|own| own.to_string() == text)
                && let Some(converted) = shift.converted(own)
            {
                // The record of the old text stays, for a flag that gives it again.
                self.units.remove(&converted.to_string());
                (fate, *own) = (format!("it is now {converted}"), converted);
            }
            notes.push(format!("{text} {shift}; {fate}"));
        }
        self.record_units(source);
        notes
    }

    /// Those in force that have numbers.
    fn statements(&self) -> BTreeMap<String, Vec<Number>> {
        let mut all = BTreeMap::new();
        for limit in self.conditions() {
            all.extend(limit.parse().map(|own| (limit.clone(), Number::in_condition(&own))));
        }
        all.extend(self.attributes.iter().map(|own| (own.to_string(), Number::in_attribute(own))));
        if let Some(Arrangement::Text(text)) = &self.arrangement
            && let Ok(typed) = text.parse::<Preference>()
        {
            let numbers = typed.criteria().iter().flat_map(Number::in_attribute);
            all.insert(text.clone(), numbers.collect());
        }
        all.retain(|_, numbers| !numbers.is_empty());
        all
    }

    fn shift_of(&self, statement: &str, numbers: &[Number], source: &dyn Source) -> Option<Shift> {
        let meant = self.units.get(statement)?;
        let shift = |own: &Number| {
            Shift::of(&own.typed, meant.get(&own.to_string())?, &self.amount_of(own, source)?)
        };
        numbers.iter().filter_map(shift).min()
    }

    /// A plain number, and then any unit. Times have none, since they are written in one way only.
    fn amount_of(&self, number: &Number, source: &dyn Source) -> Option<String> {
        let any = format!("high({})", number.quantity).parse().ok()?;
        let bind = |scope: Scope| Problem::new(source, &any, &scope.uncounted()).ok();
        // A limit may rescue the column.
        let limits = self.conditions().filter_map(|own| own.parse().ok());
        let problem =
            bind(Scope::new()).or_else(|| bind(limits.fold(Scope::new(), Scope::filter)))?;
        let only = problem.dataset().attributes().iter().next()?;
        if problem.kind(only) == Some(Kind::Time) {
            return None;
        }
        let notation = internal::notation(&problem, only);
        let value = notation.read(&number.typed).ok()?.to_f64();
        Some(notation.unit().map_or(value.to_string(), |unit| format!("{value} {unit}")))
    }
}

impl Shift {
    /// `None` if what was `typed` means `now` what it did `then`.
    fn of(typed: &str, then: &str, now: &str) -> Option<Self> {
        let parts = |amount: &str| {
            let (value, unit) = amount.split_once(' ').unwrap_or((amount, ""));
            Some((value.parse::<f64>().ok()?, unit.to_owned()))
        };
        let ((old, then), (new, now)) = (parts(then)?, parts(now)?);
        let is_new = |value: f64| (value - new).abs() <= ROUNDING * new.abs();
        match rate(&then, &now) {
            Some(rate) if is_new(old * rate) => {
                (now.is_empty() && !then.is_empty()).then_some(Self::NoUnit { then })
            }
            _ if is_new(old) => Some(Self::Unit { then, now }),
            _ => Some(Self::Notation { typed: typed.into() }),
        }
    }

    /// If the units have a rate, and the target and the width are all that counts in them.
    fn converted(&self, attribute: &Criterion) -> Option<Criterion> {
        let Self::Unit { then, now } = self else { return None };
        let term = match attribute.term().node() {
            TermNode::Summary(_, inner) => inner,
            _ => attribute.term(),
        };
        let rate = rate(then, now).filter(|_| is_quantity(term))?;
        Wish::from(attribute).scaled(rate).criterion().ok()
    }
}

impl fmt::Display for Shift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Notation { typed } => {
                write!(f, "was typed for a table in which {typed} meant something else")
            }
            Self::Unit { then, now } => {
                write!(f, "was meant in {then}, and this table counts in {now}")
            }
            Self::NoUnit { then } => write!(f, "was meant in {then}, and this table names no unit"),
        }
    }
}

/// What one of the first unit is in the second.
fn rate(from: &str, to: &str) -> Option<f64> {
    Notation::in_unit(from).converted(1.0, &Notation::in_unit(to))
}
