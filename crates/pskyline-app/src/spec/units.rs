//! A bare number counts in its column's unit, and the next table may have another.

use pskyline::algebra::{Condition, Criterion, Term, Test};
use pskyline::table::{Notation, Sum};
use pskyline::{Problem, Scope, Source, internal};

use super::{Setting, Spec, Wish};

impl Spec {
    /// Records the unit on `source` of each bare number that has none yet.
    pub(super) fn record_units(&mut self, source: &dyn Source) {
        let mut known = std::mem::take(&mut self.units);
        let mut record = |text: String, unit: &dyn Fn() -> Option<String>| {
            self.units.extend(known.remove(&text).or_else(unit).map(|unit| (text, unit)));
        };
        for limit in &self.limits {
            record(limit.clone(), &|| unit_of_limit(limit, source));
        }
        for (setting, _) in &self.set_aside {
            if let Setting::Limit(limit) = setting {
                record(limit.clone(), &|| None);
            }
        }
        for own in self.attributes.iter().filter(|&own| Wish::from(own).has_amounts()) {
            record(own.to_string(), &|| unit_of(own.term(), source));
        }
    }

    /// Fails if `setting` is a limit that would mean something else on `source`.
    pub(super) fn try_unit(&self, setting: &Setting, source: &dyn Source) -> Result<(), String> {
        let Setting::Limit(limit) = setting else { return Ok(()) };
        let Some(then) = self.units.get(limit) else { return Ok(()) };
        let now = unit_of_limit(limit, source).filter(|now| now != then);
        now.map_or(Ok(()), |now| {
            Err(format!("it was meant in {then}, and this table counts in {now}"))
        })
    }

    /// Converts the targets and widths to the units of `source`, and gives a note on each.
    pub(crate) fn convert_attributes(&mut self, source: &dyn Source) -> Vec<String> {
        let mut notes = Vec::new();
        let mut convert = |own: &Criterion| {
            let then = self.units.get(&own.to_string())?;
            let now = unit_of(own.term(), source).filter(|now| now != then)?;
            let converted = match Notation::in_unit(then).sum_with(&Notation::in_unit(&now)) {
                Sum::Converted([theirs, ours]) => {
                    Wish::from(own).scaled(theirs / ours).criterion().ok()
                }
                _ => None,
            };
            let fate =
                converted.as_ref().map_or("check it".into(), |new| format!("it is now {new}"));
            notes
                .push(format!("{own} was meant in {then}, and this table counts in {now}; {fate}"));
            converted
        };
        self.attributes =
            self.attributes.iter().map(|own| convert(own).unwrap_or_else(|| own.clone())).collect();
        self.record_units(source);
        notes
    }
}

fn unit_of(term: &Term, source: &dyn Source) -> Option<String> {
    let any = format!("high({term})").parse().ok()?;
    let problem = Problem::new(source, &any, &Scope::new().uncounted()).ok()?;
    internal::units(&problem).next().map(String::from)
}

/// That of each of its sides which has a bare number.
fn unit_of_limit(limit: &str, source: &dyn Source) -> Option<String> {
    let unit = |own: &Condition| {
        let values = match own.test() {
            Test::Compare(_, value) => std::slice::from_ref(value),
            Test::In(values) | Test::NotIn(values) => values,
            _ => return None,
        };
        values.iter().find(|value| value.parse::<f64>().is_ok())?;
        unit_of(own.subject(), source)
    };
    let limit: Condition = limit.parse().ok()?;
    limit.alternatives().iter().filter_map(unit).reduce(|first, next| format!("{first}, {next}"))
}
