//! What a person says that they know: a limit, an attribute, or that a column does not count.

use pskyline::algebra::{Condition, Criterion, Relation, Term, Test};
use pskyline::{Attributes, Error};

use super::value::spelling;

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Limit(Condition),
    Attributes(Vec<Criterion>),
    Ignore(String),
}

/// A condition that sets a least or a greatest value.
pub(crate) struct Cutoff<'a> {
    pub(crate) subject: &'a Term,
    pub(crate) is_upper: bool,
    pub(crate) value: &'a str,
}

impl Statement {
    /// `text` is about a table with these column `names`.
    pub(crate) fn parse(text: &str, names: &[String]) -> Result<Self, Error> {
        let (text, find) = (text.trim(), |name: &str| spelling(name, names));
        if let Ok(name) = find(text) {
            return Ok(Self::Attributes(vec![Criterion::bare(Term::column(name))?]));
        }
        let (verb, rest) = text.split_once(' ').unwrap_or_default();
        if verb.eq_ignore_ascii_case("ignore") {
            return column_named(rest, names).map(Self::Ignore);
        }
        let attributes = text.parse::<Attributes>().and_then(|all| {
            all.preference().criteria().iter().map(|own| own.resolve(&find)).collect()
        });
        let limit = text.parse::<Condition>().map_err(|error| Error::Argument(error.to_string()));
        // `true(x > 1)` compares, and is an attribute. `x in (a, b)` ends as an attribute does.
        let is_a_call = text.split_once('(').is_some_and(|own| !own.0.contains(' '));
        match (attributes, limit) {
            (Ok(attributes), _) => Ok(Self::Attributes(attributes)),
            (_, Ok(limit)) => limit.resolve(&find).map(Self::Limit),
            (Err(error), _) if is_a_call && text.ends_with(')') => Err(error),
            (_, Err(error)) if text.contains(['<', '>', '=', '(']) => Err(error),
            _ => Err(Error::Argument(format!(
                "{text:?} is no answer, limit, attribute or column; say for example COL <= 400, COL in (a, b) or high(COL)"
            ))),
        }
    }

    /// Those that it is about.
    pub(crate) fn columns(&self) -> Vec<String> {
        let terms: Vec<&Term> = match self {
            Self::Limit(limit) => limit.alternatives().iter().map(Condition::subject).collect(),
            Self::Attributes(all) => all.iter().map(Criterion::term).collect(),
            Self::Ignore(name) => return vec![name.clone()],
        };
        terms.into_iter().flat_map(Term::columns).map(String::from).collect()
    }
}

impl<'a> Cutoff<'a> {
    pub(crate) fn of(limit: &'a Condition) -> Option<Self> {
        let Test::Compare(relation, value) = limit.test() else { return None };
        let is_upper = match relation {
            Relation::Less | Relation::AtMost => true,
            Relation::Greater | Relation::AtLeast => false,
            _ => return None,
        };
        Some(Self { subject: limit.subject(), is_upper, value })
    }

    pub(crate) fn replaces(&self, earlier: &Cutoff<'_>) -> bool {
        (self.subject, self.is_upper) == (earlier.subject, earlier.is_upper)
    }
}

/// The column that `text` names, bare or in quotes.
pub(crate) fn column_named(text: &str, names: &[String]) -> Result<String, Error> {
    let quoted = text.parse::<Term>().ok();
    spelling(quoted.as_ref().and_then(Term::as_column).unwrap_or(text.trim()), names)
}

/// A value as a statement takes it.
pub(crate) fn quoted(text: &str) -> String {
    let is_plain = text.chars().all(|own| own.is_ascii_digit() || own == '.');
    if is_plain { text.into() } else { Term::column(text).to_string() }
}
