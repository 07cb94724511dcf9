use std::fmt::{self, Write};
use std::iter::Peekable;
use std::ops::Range;
use std::str::CharIndices;

use super::ParseError;
use crate::Operator;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A plain word, a number, or the contents of a pair of quotes.
    Word(String),
    Operator(Operator),
    Open,
    Close,
    Comma,
    Slash,
    Equals,
    Percent,
    /// `true(...)`, and the place of what is inside.
    Condition(Range<usize>),
    End,
}

type Characters<'a> = Peekable<CharIndices<'a>>;

/// Splits `text` into tokens and their places. The last token is `End`.
pub(super) fn tokenize(text: &str) -> Result<Vec<(Token, Range<usize>)>, ParseError> {
    let mut tokens = Vec::new();
    let mut characters = text.char_indices().peekable();
    while let Some((start, first)) = characters.next() {
        let fail = |message: &str| ParseError::new(text, start..start + first.len_utf8(), message);
        let token = match first {
            '(' => Token::Open,
            ')' => Token::Close,
            ',' => Token::Comma,
            '/' => Token::Slash,
            '=' => Token::Equals,
            '%' => Token::Percent,
            '*' | '⊗' => Token::Operator(Operator::Pareto),
            '&' => Token::Operator(Operator::Prioritized),
            '"' => Token::Word(quoted(&mut characters).map_err(fail)?),
            _ if first.is_whitespace() => continue,
            _ if is_word_character(first) => {
                let mut word = String::from(first);
                while let Some((_, next)) = characters.next_if(|&(_, c)| is_word_character(c)) {
                    word.push(next);
                }
                let rest = text[start + word.len()..].trim_start();
                if word.eq_ignore_ascii_case("true") && rest.starts_with('(') {
                    let (closed, _) = outside_quotes(&rest[1..], true)
                        .find(|&(_, depth)| depth < 0)
                        .ok_or_else(|| fail("this condition is never closed"))?;
                    let inside = text.len() - rest.len() + 1;
                    while characters.next_if(|&(at, _)| at <= inside + closed).is_some() {}
                    Token::Condition(inside..inside + closed)
                } else {
                    Token::Word(word)
                }
            }
            _ => {
                return Err(fail(&format!(
                    "unexpected {first:?}; names and values that are not plain words go in \
                     double quotes"
                )));
            }
        };
        tokens.push((token, start..characters.peek().map_or(text.len(), |&(end, _)| end)));
    }
    tokens.push((Token::End, text.len()..text.len()));
    Ok(tokens)
}

/// Where `text` first names `column`.
pub(crate) fn place_of(text: &str, column: &str) -> Option<Range<usize>> {
    let is_name = |pair: &&[(Token, Range<usize>)]| {
        matches!(&pair[0].0, Token::Word(word) if word == column) && pair[1].0 != Token::Open
    };
    Some(tokenize(text).ok()?.windows(2).find(is_name)?[0].1.clone())
}

/// The place of each character that is not quoted, and how many parentheses are open after it.
/// A quote opens only where a word could start, so `o'brien` and `15.6"` need no care.
pub(super) fn outside_quotes(text: &str, has_escapes: bool) -> impl Iterator<Item = (usize, i32)> {
    let (mut characters, mut previous, mut depth) = (text.char_indices(), ' ', 0);
    std::iter::from_fn(move || {
        loop {
            let (at, character) = characters.next()?;
            let opens = matches!(character, '"' | '\'')
                && (previous.is_whitespace() || "(,*/<=>≤≥≠".contains(previous));
            previous = character;
            let (mut ahead, mut is_escaped) = (characters.clone(), false);
            let closes = |(_, next)| {
                let closes = next == character && !is_escaped;
                is_escaped = has_escapes && character == '"' && next == '\\' && !is_escaped;
                closes
            };
            if opens && ahead.any(closes) {
                characters = ahead;
                continue;
            }
            depth += i32::from(character == '(') - i32::from(character == ')');
            return Some((at, depth));
        }
    })
}

fn is_word_character(character: char) -> bool {
    let combining_accent = ('\u{300}'..='\u{36f}').contains(&character);
    character.is_alphanumeric() || "_.-+".contains(character) || combining_accent
}

fn quoted(characters: &mut Characters<'_>) -> Result<String, &'static str> {
    let mut word = String::new();
    loop {
        match characters.next().ok_or("this quote is never closed")?.1 {
            '"' => return Ok(word),
            '\\' => word.push(escaped(characters).ok_or(
                r#"between quotes, a backslash must begin \", \\, \n, \r, \t or \u{hex}"#,
            )?),
            other => word.push(other),
        }
    }
}

fn escaped(characters: &mut Characters<'_>) -> Option<char> {
    match characters.next()?.1 {
        literal @ ('"' | '\\') => Some(literal),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'u' if characters.next()?.1 == '{' => {
            let hex: String = characters.map(|(_, c)| c).take_while(|&c| c != '}').collect();
            char::from_u32(u32::from_str_radix(&hex, 16).ok()?)
        }
        _ => None,
    }
}

/// Prints a name or a value so that it reads back as one token, free of control characters.
pub(crate) struct Word<'a>(pub(crate) &'a str);

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.is_empty() && self.0.chars().all(|c| c.is_alphanumeric() || c == '_') {
            return f.write_str(self.0);
        }
        f.write_char('"')?;
        for character in self.0.chars() {
            if character.is_control() || matches!(character, '"' | '\\') {
                write!(f, "{}", character.escape_default())?;
            } else {
                f.write_char(character)?;
            }
        }
        f.write_char('"')
    }
}
