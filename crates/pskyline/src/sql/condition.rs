//! Conditions as SQL.

use pskyline_algebra::{Condition, Decimal, Relation, Term, Test};
use pskyline_table::{Kind, Notation, is_missing};

use super::{Dialect, Steps, refusal};
use crate::Error;
use crate::bind::unsupported;

const DAY_IN_NANOSECONDS: f64 = 86_400e9;

impl Steps {
    /// True where the condition is met, and false or null elsewhere.
    pub(super) fn condition(&mut self, condition: &Condition) -> Result<String, Error> {
        let subject = condition.subject();
        match condition.test() {
            Test::Compare(Relation::Equal, value) => {
                self.among(subject, std::slice::from_ref(value))
            }
            Test::Compare(Relation::Unequal, value) => {
                self.not_among(subject, std::slice::from_ref(value))
            }
            Test::Compare(relation, value) => self.related(subject, *relation, value),
            Test::In(values) => self.among(subject, values),
            Test::NotIn(values) => self.not_among(subject, values),
            Test::Contains(part) => {
                let name = subject.as_column().ok_or_else(|| refusal("the text of a term"))?;
                let [text, part] = [self.text(name)?, self.dialect.string(part.trim())?];
                Ok(self.dialect.contains(&format!("LOWER({text})"), &format!("LOWER({part})")))
            }
            _ => Err(unsupported(&Term::from(condition.clone()))),
        }
    }

    /// Whether `text` is `value` but for case, or spells the same number.
    pub(super) fn resembles(&mut self, text: &str, value: &str) -> Result<String, Error> {
        let same = format!("LOWER({text}) = LOWER({})", self.dialect.string(value.trim())?);
        let Some(number) = value.trim().parse().ok().and_then(faithful) else { return Ok(same) };
        let spelled = self.name(self.dialect.try_number(text));
        Ok(format!("({same} OR COALESCE({spelled} = {}, FALSE))", self.dialect.float(number)))
    }

    fn among(&mut self, subject: &Term, values: &[String]) -> Result<String, Error> {
        let each = values.iter().map(|value| self.equal_to(subject, value));
        Ok(format!("({})", each.collect::<Result<Vec<_>, _>>()?.join(" OR ")))
    }

    fn not_among(&mut self, subject: &Term, values: &[String]) -> Result<String, Error> {
        Ok(format!("(NOT {} AND NOT {})", self.is_null(subject)?, self.among(subject, values)?))
    }

    fn is_null(&mut self, subject: &Term) -> Result<String, Error> {
        let value = match subject.as_column() {
            Some(name) => self.present(name)?,
            None => self.named_term(subject)?,
        };
        Ok(format!("({value} IS NULL)"))
    }

    fn equal_to(&mut self, subject: &Term, value: &str) -> Result<String, Error> {
        let read = |kind| Notation::plain(kind).read(value).ok();
        let name = match subject.as_column() {
            _ if is_missing(value) => return self.is_null(subject),
            Some(name) if read(Kind::Date).is_none() => name,
            _ => return self.related(subject, Relation::Equal, value),
        };
        let text = self.text(name)?;
        let mut spellings = vec![value.to_owned()];
        spellings.extend(read(Kind::Number).map(|number| number.to_string()));
        if let Some(truth) = read(Kind::Boolean) {
            let words = if truth == Decimal::default() {
                ["false", "no", "0"]
            } else {
                ["true", "yes", "1"]
            };
            // SQLite stores truth as a number.
            let count = if self.dialect == Dialect::Sqlite { 3 } else { 2 };
            spellings.extend(words[..count].iter().map(|&word| word.to_owned()));
        }
        spellings.dedup();
        let each = spellings.iter().map(|spelling| self.resembles(&text, spelling));
        Ok(each.collect::<Result<Vec<_>, _>>()?.join(" OR "))
    }

    fn related(
        &mut self,
        subject: &Term,
        relation: Relation,
        value: &str,
    ) -> Result<String, Error> {
        let read = |kind| Notation::plain(kind).read(value).ok();
        let bound = match (read(Kind::Number), read(Kind::Date), subject.as_column()) {
            // An integer column may hold more digits than a float.
            (Some(number), _, Some(name))
                if faithful(number).is_none() && number.to_f64().is_finite() =>
            {
                return Ok(format!("{} {relation} {number}", self.ordered(name)?));
            }
            (Some(number), ..) => number.to_f64(),
            (_, Some(nanoseconds), Some(_)) => nanoseconds.to_f64() / DAY_IN_NANOSECONDS,
            _ => {
                return Err(refusal(format!(
                    "a comparison with {value:?}; write a plain number, or a date such as 2024-01-31"
                )));
            }
        };
        Ok(format!("{} {relation} {}", self.named_term(subject)?, self.dialect.float(bound)))
    }
}

/// The float of a number that shares it with no integer.
fn faithful(number: Decimal) -> Option<f64> {
    Some(number.to_f64()).filter(|float| float.abs() < 1e15)
}
