//! The grammar of conditions. It is looser than that of expressions: `body style != coupe` and
//! `price < $1,500` need no quotes. So the text is cut at its sign, and not into tokens.

use std::ops::Range;
use std::str::FromStr;

use super::lexer::{Token, outside_quotes, tokenize};
use super::{ParseError, term};
use crate::{Condition, Relation, Term, Test};

/// Longer signs come before those that they start with.
const SIGNS: [(&str, Relation); 11] = [
    ("<=", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("!=", Relation::Unequal),
    ("<>", Relation::Unequal),
    ("==", Relation::Equal),
    ("<", Relation::Less),
    (">", Relation::Greater),
    ("=", Relation::Equal),
    ("≤", Relation::AtMost),
    ("≥", Relation::AtLeast),
    ("≠", Relation::Unequal),
];
const EXPECTED: &str = "this is not one condition; write a column, one of < <= = != >= >, and a \
    value, such as price <= 1500; or c in (a, b), c not in (a, b) or c contains text";

/// Reads a condition as `--where` takes it, in which a backslash is nothing special.
impl FromStr for Condition {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Reader { has_escapes: false, depth: 0 }.read(text, 0..text.len())
    }
}

/// Reads the part of `text` that is `inside` a `true(...)`.
pub(super) fn in_expression(
    text: &str,
    inside: Range<usize>,
    depth: usize,
) -> Result<Condition, ParseError> {
    Reader { has_escapes: true, depth }.read(text, inside)
}

struct Reader {
    has_escapes: bool,
    depth: usize,
}

impl Reader {
    fn read(&self, whole: &str, part: Range<usize>) -> Result<Condition, ParseError> {
        let text = whole[part.clone()].trim_end();
        let start = part.start + text.len() - text.trim_start().len();
        let text = text.trim_start();
        let outermost: Vec<usize> = outside_quotes(text, self.has_escapes)
            .filter_map(|(at, depth)| (depth == 0).then_some(at))
            .collect();
        let (left, test) = (self.at_sign(text, outermost.iter().copied()))
            .or_else(|| outermost.iter().find_map(|&at| self.at_word(text, at)))
            .or_else(|| self.at_sign(text, after_quoted_name(text)))
            .filter(|(left, _)| !left.is_empty())
            .ok_or_else(|| ParseError::new(whole, part.clone(), EXPECTED))?;

        let (left, name) = (left.trim_end(), without_quotes(left));
        let subject = match term::whole(left, self.depth) {
            Ok(term) if !term.columns().is_empty() => term,
            Err(error) if error.message().contains("nested deeper") => {
                return Err(ParseError::new(whole, start..start + left.len(), error.message()));
            }
            _ => Term::column(name),
        };
        let is_quoted_column = self.has_escapes && left.starts_with('"');
        let name = if is_quoted_column { subject.as_column().unwrap_or(name) } else { name };
        Ok(Condition::new(subject.clone(), name, test))
    }

    /// Cuts at the first of `places` that has a sign.
    fn at_sign<'a>(
        &self,
        text: &'a str,
        mut places: impl Iterator<Item = usize>,
    ) -> Option<(&'a str, Test)> {
        let sign_at =
            |at: usize| Some((at, SIGNS.iter().find(|each| text[at..].starts_with(each.0))?));
        let (at, (sign, relation)) = places.find_map(sign_at)?;
        let value = text[at + sign.len()..].trim();
        let is_single =
            value.starts_with(['"', '\'']) || !SIGNS.iter().any(|(sign, _)| value.contains(sign));
        Some((&text[..at], Test::Compare(*relation, self.value(value).filter(|_| is_single)?)))
    }

    /// Cuts at `at`, if `in`, `not in` or `contains` follows.
    fn at_word<'a>(&self, text: &'a str, at: usize) -> Option<(&'a str, Test)> {
        let (left, right) = text.split_at(at);
        let test = if let Some(rest) = after_word(right, "contains") {
            Test::Contains(self.value(rest.strip_prefix(char::is_whitespace)?)?)
        } else if let Some(rest) = after_word(right, "not") {
            Test::NotIn(self.list(after_word(rest, "in")?)?)
        } else {
            Test::In(self.list(after_word(right, "in")?)?)
        };
        Some((left, test))
    }

    fn list(&self, text: &str) -> Option<Vec<String>> {
        let inside = text.trim().strip_prefix('(')?.strip_suffix(')')?;
        let (mut values, mut start) = (Vec::new(), 0);
        for (at, depth) in outside_quotes(inside, self.has_escapes) {
            match depth {
                // As in `price in (EUR) in (1, 2)`, where the first `in` is part of a name.
                ..0 => return None,
                0 if inside[at..].starts_with(',') => {
                    values.push(self.value(&inside[start..at])?);
                    start = at + 1;
                }
                _ => {}
            }
        }
        values.push(self.value(&inside[start..])?);
        Some(values)
    }

    fn value(&self, text: &str) -> Option<String> {
        let text = Some(text.trim()).filter(|text| !text.is_empty())?;
        if self.has_escapes
            && text.starts_with('"')
            && let Ok([(Token::Word(word), _), _]) = tokenize(text).as_deref()
        {
            return Some(word.clone());
        }
        Some(without_quotes(text).to_owned())
    }
}

/// What follows `word`, if `text` starts with a space and then that word.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let text = text.strip_prefix(char::is_whitespace)?.trim_start();
    let (first, rest) = text.split_at_checked(word.len())?;
    first.eq_ignore_ascii_case(word).then_some(rest)
}

/// Every place past a leading quoted name. A name such as `size (in` has no balanced form.
fn after_quoted_name(text: &str) -> impl Iterator<Item = usize> {
    let length = text.strip_prefix('"').and_then(|rest| rest.find('"')).map_or(0, |end| end + 2);
    text.char_indices().map(|(at, _)| at).filter(move |&at| at >= length)
}

fn without_quotes(text: &str) -> &str {
    let text = text.trim();
    let inner = ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote));
    inner.unwrap_or(text)
}
