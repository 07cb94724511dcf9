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
/// Deeper in a term, an `or` is always an operator: reading each level twice would never end.
const READ_TWICE_ABOVE: usize = 8;
const EXPECTED: &str = "this is not one condition; write a column, one of < <= = != >= >, and a \
    value, such as price <= 1500; or c in (a, b), c not in (a, b), c contains text or c not \
    contains text; or several with or between them. Two that must both hold are given one by one";

/// Reads a condition as `--where` takes it, in which a backslash is nothing special unless it
/// keeps a quote from closing.
impl FromStr for Condition {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Reader { has_escapes: escapes_a_quote(text), depth: 0 }.read(text, 0..text.len())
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
        let part = self.unbracketed(whole, part);
        let sides = self.sides(whole, part.clone());
        if sides.len() == 1 {
            return self.single(whole, part);
        }
        let sides = sides.into_iter().map(|side| self.single(whole, self.unbracketed(whole, side)));
        let sides = sides.collect::<Result<_, _>>()?;
        let literal = (self.depth < READ_TWICE_ABOVE).then(|| self.single(whole, part).ok());
        Ok(Condition::any(sides, literal.flatten()))
    }

    /// Without parentheses around the whole.
    fn unbracketed(&self, whole: &str, part: Range<usize>) -> Range<usize> {
        let text = whole[part.clone()].trim_start();
        let inside = text.trim_end().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let stays_open =
            |inside: &&str| outside_quotes(inside, self.has_escapes).all(|(_, depth)| depth >= 0);
        let start = part.end - text.len() + 1;
        inside.filter(stays_open).map_or(part, |inside| start..start + inside.len())
    }

    /// Cuts at each `or` that has a condition on both sides. Any other is a word of a value or name.
    fn sides(&self, whole: &str, part: Range<usize>) -> Vec<Range<usize>> {
        let text = &whole[part.clone()];
        let mut pieces = Vec::new();
        let mut start = 0;
        for (at, depth) in outside_quotes(text, self.has_escapes) {
            let rest = (depth == 0 && at >= start).then(|| after_word(&text[at..], "or")).flatten();
            if let Some(rest) = rest.filter(|rest| rest.starts_with(char::is_whitespace)) {
                pieces.push(part.start + start..part.start + at);
                start = text.len() - rest.len();
            }
        }
        pieces.push(part.start + start..part.end);

        let mut sides: Vec<Range<usize>> = Vec::new();
        let mut has_condition = false;
        for piece in pieces {
            let is_condition =
                self.cut(whole[self.unbracketed(whole, piece.clone())].trim()).is_some();
            match sides.last_mut() {
                Some(last) if !(is_condition && has_condition) => last.end = piece.end,
                _ => sides.push(piece),
            }
            has_condition |= is_condition;
        }
        sides
    }

    /// The left side and the test of one condition.
    fn cut<'a>(&self, text: &'a str) -> Option<(&'a str, Test)> {
        let outermost: Vec<usize> = outside_quotes(text, self.has_escapes)
            .filter_map(|(at, depth)| (depth == 0).then_some(at))
            .collect();
        (self.at_sign(text, outermost.iter().copied()))
            .or_else(|| outermost.iter().find_map(|&at| self.at_word(text, at)))
            .or_else(|| self.at_sign(text, after_quoted_name(text)))
            .filter(|(left, _)| !left.is_empty())
    }

    fn single(&self, whole: &str, part: Range<usize>) -> Result<Condition, ParseError> {
        let text = whole[part.clone()].trim_end();
        let start = part.start + text.len() - text.trim_start().len();
        let cut = self.cut(text.trim_start());
        let (left, test) = cut.ok_or_else(|| ParseError::new(whole, part.clone(), EXPECTED))?;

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

    /// Cuts at `at`, if `in` or `contains` follows, with or without `not`.
    fn at_word<'a>(&self, text: &'a str, at: usize) -> Option<(&'a str, Test)> {
        let (left, right) = text.split_at(at);
        let denied = after_word(right, "not");
        let right = denied.unwrap_or(right);
        let test = if let Some(rest) = after_word(right, "contains") {
            let part = self.value(rest.strip_prefix(char::is_whitespace)?)?;
            if denied.is_some() { Test::NotContains(part) } else { Test::Contains(part) }
        } else {
            let values = self.list(after_word(right, "in")?)?;
            if denied.is_some() { Test::NotIn(values) } else { Test::In(values) }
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

/// Whether it is written as `"15.6\""` is, and not as `"C:\"`.
fn escapes_a_quote(text: &str) -> bool {
    let is_inch_mark = |at: usize| text[..at].ends_with(|last: char| last.is_ascii_digit());
    let is_stray = |(at, _): (usize, i32)| {
        text[at..].starts_with('\\') || (text[at..].starts_with('"') && !is_inch_mark(at))
    };
    text.contains("\\\"") && !outside_quotes(text, true).any(is_stray)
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
