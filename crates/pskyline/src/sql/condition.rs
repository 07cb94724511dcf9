//! Conditions as SQL.

use pskyline_algebra::{Condition, Decimal, Relation, Term, Test};
use pskyline_table::{Kind, Notation, is_missing};

use super::dialect::Type;
use super::value::named_units;
use super::{Dialect, Steps, refusal};
use crate::Error;
use crate::bind::unsupported;

impl Steps {
    /// True where the condition is met, and false or null elsewhere.
    pub(super) fn condition(&mut self, condition: &Condition) -> Result<String, Error> {
        if let Test::Any(all) = condition.test() {
            let each: Vec<_> =
                all.iter().map(|own| self.condition(own)).collect::<Result<_, _>>()?;
            return Ok(format!("({})", each.join(" OR ")));
        }
        // No row has a summary of its own, so `mean(x)` is the column with that name.
        let named = condition.resolve(&|name| Ok::<_, Error>(name.to_owned()))?;
        let has_summary = !condition.subject().summaries().is_empty();
        let subject = if has_summary { named.subject() } else { condition.subject() };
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
            Test::Contains(part) | Test::NotContains(part) => {
                let name = subject.as_column().ok_or_else(|| refusal("the text of a term"))?;
                let [text, part] = [self.text(name)?, self.dialect.string(part.trim())?];
                let holds =
                    self.dialect.contains(&format!("LOWER({text})"), &format!("LOWER({part})"));
                let is_denied = matches!(condition.test(), Test::NotContains(_));
                Ok(if is_denied { format!("NOT ({holds})") } else { holds })
            }
            _ => Err(unsupported(&Term::from(condition.clone()))),
        }
    }

    /// Whether a cell's text is `value` but for case, or spells the same number.
    pub(super) fn resembles(&mut self, name: &str, value: &str) -> Result<String, Error> {
        let (dialect, text, value) = (self.dialect, self.text(name)?, value.trim());
        let mut tests = vec![format!("LOWER({text}) = LOWER({})", dialect.string(value)?)];
        if let Some(number) = value.parse().ok().and_then(faithful) {
            let mut spelled = dialect.try_number(&text);
            if dialect == Dialect::Sqlite {
                // Its text of a float has 15 digits, and so is 0.3 for 0.1 + 0.2 too.
                let cell = self.input(name)?;
                tests[0] = format!("(TYPEOF({cell}) <> 'real' AND {})", tests[0]);
                spelled =
                    format!("CASE WHEN TYPEOF({cell}) = 'real' THEN {cell} ELSE {spelled} END");
            }
            let spelled = self.name(spelled);
            tests.push(format!("COALESCE({spelled} = {}, FALSE)", dialect.float(number)));
        }
        if let (Dialect::Sqlite, Ok(truth)) = (dialect, value.to_lowercase().parse()) {
            tests.push(self.is_truth(name, truth)?);
        }
        Ok(format!("({})", tests.join(" OR ")))
    }

    fn is_truth(&mut self, name: &str, truth: bool) -> Result<String, Error> {
        let (is_boolean, text) = (self.has_type(name, Type::Boolean)?, self.text(name)?);
        Ok(format!("({is_boolean} AND {text} IN ('{truth}', '{}'))", u8::from(truth)))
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

    /// The column's type says what `value` means: `N` is a word among words, and false among truths.
    fn equal_to(&mut self, subject: &Term, value: &str) -> Result<String, Error> {
        let Some(name) = subject.as_column() else {
            return if is_missing(value) {
                self.is_null(subject)
            } else {
                self.related(subject, Relation::Equal, value)
            };
        };
        let (dialect, read) = (self.dialect, |kind| Notation::plain(kind).read(value).ok());
        let mut tests = vec![self.resembles(name, value)?];
        if is_missing(value) {
            // NA may be a value, as it is for Namibia.
            let word = dialect.string(value.trim())?;
            let is_word = self.some_cell(name, |cell| {
                let (is_text, text) = (dialect.has_type(cell, Type::Text), dialect.to_text(cell));
                let is_blank = if dialect == Dialect::Sqlite {
                    format!(" AND TRIM({text}) <> ''")
                } else {
                    String::new()
                };
                format!("{is_text} AND LOWER(TRIM({text})) = LOWER({word}){is_blank}")
            })?;
            tests.push(format!("({} AND NOT {is_word})", self.is_null(subject)?));
        }
        let number = number_beside(subject, value);
        if let Some(number) = number.filter(|_| value.trim().parse::<Decimal>().is_err()) {
            let is_text = self.has_type(name, Type::Text)?;
            tests.push(format!(
                "(NOT {is_text} AND {})",
                self.resembles(name, &number.to_string())?
            ));
        } else if let Some(number) = number.filter(|&number| faithful(number).is_none()) {
            tests.push(self.resembles(name, &number.to_string())?);
        }
        if let Some(truth) = read(Kind::Boolean) {
            tests.push(self.is_truth(name, truth != Decimal::default())?);
        }
        if let Some(bound) = moment(value) {
            let holds_words = self.holds_words(name)?;
            let own = self.moment_unless(name, &holds_words)?;
            let applies = if number.is_some() { self.is_moment(name)? } else { "TRUE".into() };
            tests.push(format!("COALESCE({applies} AND {own} = {}, FALSE)", dialect.float(bound)));
        }
        Ok(format!("COALESCE({}, FALSE)", tests.join(" OR ")))
    }

    /// Whether a cell is a time, and no number. SQLite keeps times as text.
    fn is_moment(&mut self, name: &str) -> Result<String, Error> {
        match self.dialect {
            Dialect::Sqlite => Ok(format!("({} LIKE '%:%')", self.text(name)?)),
            _ => self.has_type(name, Type::Time),
        }
    }

    fn related(
        &mut self,
        subject: &Term,
        relation: Relation,
        value: &str,
    ) -> Result<String, Error> {
        let bound = match (number_beside(subject, value), moment(value), subject.as_column()) {
            // `2 s` is 2000 beside numbers called `build_ms`, and 2 beside durations of that name.
            (Some(number), Some(moment), Some(name)) => {
                let [number, moment] = [number.to_f64(), moment].map(|own| self.dialect.float(own));
                let (own, is_moment) = (self.named_term(subject)?, self.is_moment(name)?);
                return Ok(format!(
                    "{own} {relation} CASE WHEN {is_moment} THEN {moment} ELSE {number} END"
                ));
            }
            // An integer column may hold more digits than a float.
            (Some(number), _, Some(name))
                if faithful(number).is_none() && number.to_f64().is_finite() =>
            {
                return Ok(format!("{} {relation} {number}", self.ordered(name)?));
            }
            (Some(number), ..) => number.to_f64(),
            (_, Some(moment), Some(_)) => moment,
            _ => {
                return Err(refusal(format!(
                    "a comparison with {value:?}; write a plain number, a date such as 2024-01-31, or a time"
                )));
            }
        };
        Ok(format!("{} {relation} {}", self.named_term(subject)?, self.dialect.float(bound)))
    }
}

/// `value` in the unit that the names in `subject` give it, if any.
fn number_beside(subject: &Term, value: &str) -> Option<Decimal> {
    let named = named_units(subject).pop().map(|(_, notation)| notation);
    named.unwrap_or(Notation::plain(Kind::Number)).read(value).ok()
}

/// A date in days or a time in seconds, rounded in the same steps as a cell is.
fn moment(value: &str) -> Option<f64> {
    let seconds = |kind| {
        let (digits, exponent) = Notation::plain(kind).read(value).ok()?.to_parts();
        format!("{digits}e{}", exponent - 9).parse::<f64>().ok()
    };
    seconds(Kind::Date).map(|seconds| seconds / 86_400.0).or_else(|| seconds(Kind::Time))
}

/// The float of a number that shares it with no integer.
fn faithful(number: Decimal) -> Option<f64> {
    Some(number.to_f64()).filter(|float| float.abs() < 1e15)
}
