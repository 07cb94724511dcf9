//! A place among the tokens, which all the grammars share.

use std::ops::Range;

use super::ParseError;
use super::lexer::{Token, tokenize};
use crate::Decimal;

pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    tokens: Vec<(Token, Range<usize>)>,
    position: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, ParseError> {
        Ok(Self { text, tokens: tokenize(text)?, position: 0 })
    }

    pub(super) fn word(&mut self, message: &str) -> Result<String, ParseError> {
        let Token::Word(word) = self.peek().clone() else {
            return Err(self.error(self.here(), message));
        };
        self.advance();
        Ok(word)
    }

    pub(super) fn number(&mut self, message: &str) -> Result<Decimal, ParseError> {
        let place = self.here();
        self.word(message)?.parse().map_err(|error| self.error(place, error))
    }

    /// The words that follow, each after a comma.
    pub(super) fn values(&mut self) -> Result<Vec<String>, ParseError> {
        let mut values = Vec::new();
        while self.eat(&Token::Comma) {
            values.push(self.word("expected a value")?);
        }
        Ok(values)
    }

    pub(super) fn expect(&mut self, token: &Token, message: &str) -> Result<(), ParseError> {
        if self.eat(token) {
            return Ok(());
        }
        let before = self.position.checked_sub(1).map(|before| &self.tokens[before]);
        let ends_in_sign = |place: &Range<usize>| self.text[place.clone()].ends_with(['+', '-']);
        let hint = match (before, self.peek()) {
            (Some((_, place)), Token::Word(_))
                if self.spelling().starts_with(['+', '-']) || ends_in_sign(place) =>
            {
                "; + and - need a space on each side"
            }
            (Some((Token::Word(_), _)), Token::Word(_)) | (_, Token::Percent | Token::Equals) => {
                "; a name or value with spaces or signs goes in double quotes"
            }
            _ => "",
        };
        Err(self.error(self.here(), format!("{message}{hint}")))
    }

    pub(super) fn close(&mut self) -> Result<(), ParseError> {
        let hint = match self.peek() {
            Token::Slash => "; a name or value with a slash goes in double quotes",
            _ => "",
        };
        self.expect(&Token::Close, &format!("expected a closing parenthesis{hint}"))
    }

    pub(super) fn eat(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn advance(&mut self) {
        self.position += usize::from(*self.peek() != Token::End);
    }

    pub(super) fn peek(&self) -> &Token {
        &self.tokens[self.position].0
    }

    pub(super) fn peek_second(&self) -> &Token {
        self.tokens.get(self.position + 1).map_or(&Token::End, |(token, _)| token)
    }

    /// The next token as it was written, with any quotes.
    pub(super) fn spelling(&self) -> &'a str {
        &self.text[self.here()]
    }

    pub(super) fn here(&self) -> Range<usize> {
        self.tokens[self.position].1.clone()
    }

    pub(super) fn start(&self) -> usize {
        self.here().start
    }

    /// From `start` to the end of the last token read.
    pub(super) fn since(&self, start: usize) -> Range<usize> {
        start..self.tokens[self.position - 1].1.end
    }

    pub(super) fn error(&self, span: Range<usize>, message: impl ToString) -> ParseError {
        ParseError::new(self.text, span, message)
    }
}
