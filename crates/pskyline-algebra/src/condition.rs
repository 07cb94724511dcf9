use std::cmp::Ordering;
use std::fmt;

use crate::text::Word;
use crate::{Decimal, Term};

/// A test of one column or term, such as `price <= 1500`, `make in (bmw, kia)` or
/// `name contains wagon`, or several joined by `or`.
///
/// Values stay text here, since only the column can tell what `30k` or `01/02/2024` means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    subject: Term,
    /// The left side as it was written, while it may yet turn out to be a column's name.
    written: Option<String>,
    test: Test,
    /// What an `or` is a word of instead, while a side may yet turn out to name no column.
    literal: Option<Box<Self>>,
}

/// What a [`Condition`] asks of its subject.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Test {
    /// It stands in this relation to the value.
    Compare(Relation, String),
    /// It equals one of the values.
    In(Vec<String>),
    /// It has a value, and differs from all of these.
    NotIn(Vec<String>),
    /// Its text holds this text.
    Contains(String),
    /// It has a text, which lacks this one.
    NotContains(String),
    /// One of these holds, each of a subject of its own. None of them is an `Any` itself.
    Any(Vec<Condition>),
}

/// The six ways to compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `=`
    Equal,
    /// `!=`
    Unequal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

impl Condition {
    pub(crate) fn new(subject: Term, written: &str, test: Test) -> Self {
        let written = (subject.as_column() != Some(written)).then(|| written.to_owned());
        Self { subject, written, test, literal: None }
    }

    /// There must be `alternatives`.
    pub(crate) fn any(alternatives: Vec<Self>, literal: Option<Self>) -> Self {
        let subject = alternatives[0].subject.clone();
        Self {
            subject,
            written: None,
            test: Test::Any(alternatives),
            literal: literal.map(Box::new),
        }
    }

    /// The same tests of what `change` makes of each subject.
    pub(crate) fn about<E>(&self, change: &impl Fn(&Term) -> Result<Term, E>) -> Result<Self, E> {
        if let Test::Any(all) = &self.test {
            let changed = all.iter().map(|each| each.about(change)).collect::<Result<_, _>>()?;
            return Ok(Self::any(changed, self.literal.as_deref().cloned()));
        }
        let subject = change(&self.subject)?;
        let written = self.written.clone().filter(|_| subject == self.subject);
        Ok(Self { subject, written, test: self.test.clone(), literal: None })
    }

    /// The conditions that `or` joins, or else this one alone.
    pub fn alternatives(&self) -> &[Self] {
        if let Test::Any(all) = &self.test { all } else { std::slice::from_ref(self) }
    }

    /// The left side, or the first of several. `p / q` is a term until [`Condition::resolve`] finds
    /// a column of that name.
    pub fn subject(&self) -> &Term {
        &self.subject
    }

    /// The sign or word, and the right side.
    pub fn test(&self) -> &Test {
        &self.test
    }

    /// The same condition with each column called what `find` calls it. If `find` knows the
    /// whole left side, it is that column. An `or` is part of a value unless it knows every side.
    ///
    /// # Errors
    ///
    /// The first error of `find` on the columns of the left side.
    pub fn resolve<E>(&self, find: &impl Fn(&str) -> Result<String, E>) -> Result<Self, E> {
        if let Test::Any(all) = &self.test {
            let resolved = all.iter().map(|each| each.resolve(find)).collect::<Result<_, _>>();
            let as_a_word =
                |error| self.literal.as_ref().and_then(|own| own.resolve(find).ok()).ok_or(error);
            return resolved.map(|all| Self::any(all, None)).or_else(as_a_word);
        }
        let subject = match self.written.as_deref().map(find) {
            Some(Ok(name)) => Term::column(name),
            _ => self.subject.resolve(find)?,
        };
        let written = self.written.clone().filter(|_| subject.as_column().is_none());
        Ok(Self { subject, written, test: self.test.clone(), literal: None })
    }

    /// The text inside `true(...)`.
    pub(crate) fn spelled(&self) -> String {
        let is_plain =
            |text: &&String| !text.contains(|c: char| c.is_control() || "\"'\\".contains(c));
        let left = self.written.as_ref().filter(is_plain);
        let left = left.cloned().unwrap_or_else(|| self.subject.to_string());
        let value = |value: &String| match value.parse::<Decimal>() {
            Ok(_) => value.clone(),
            Err(_) => Word(value).to_string(),
        };
        let list = |values: &[String]| values.iter().map(value).collect::<Vec<_>>().join(", ");
        match &self.test {
            Test::Compare(relation, bound) => format!("{left} {relation} {}", value(bound)),
            Test::In(values) => format!("{left} in ({})", list(values)),
            Test::NotIn(values) => format!("{left} not in ({})", list(values)),
            Test::Contains(text) => format!("{left} contains {}", value(text)),
            Test::NotContains(text) => format!("{left} not contains {}", value(text)),
            Test::Any(all) => all.iter().map(Self::spelled).collect::<Vec<_>>().join(" or "),
        }
    }
}

impl Relation {
    /// Whether a subject that compares so with the value meets the condition.
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
            Self::AtLeast => ordering.is_ge(),
            Self::Greater => ordering.is_gt(),
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["<", "<=", "=", "!=", ">=", ">"][*self as usize])
    }
}
