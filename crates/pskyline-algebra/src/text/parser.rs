//! The grammar of whole expressions.

use std::ops::Range;
use std::str::FromStr;

use super::ParseError;
use super::cursor::Cursor;
use super::lexer::Token;
use crate::preference::repeated;
use crate::{Attribute, AttributeSet, Criterion, Expression, Operator, Preference};

const DEEPEST_NESTING: usize = 200;

/// Reads a list such as `high(year), low(price)`.
///
/// # Errors
///
/// If the text is no such list. The error points at the place.
pub fn parse_criteria(text: &str) -> Result<Vec<Criterion>, ParseError> {
    list(text, false).map(|(criteria, _)| criteria)
}

/// Like [`parse_criteria`], and also takes bare names such as `size` or `number(size)`, whose
/// direction is left open. They become `high` criteria, and are returned as a set too.
///
/// # Errors
///
/// As for [`parse_criteria`].
pub fn parse_open_criteria(text: &str) -> Result<(Vec<Criterion>, AttributeSet), ParseError> {
    list(text, true)
}

fn list(text: &str, takes_bare: bool) -> Result<(Vec<Criterion>, AttributeSet), ParseError> {
    let (mut parser, mut open) = (Parser::new(text, Parser::criterion)?, AttributeSet::EMPTY);
    loop {
        let (start, cursor) = (parser.cursor.start(), &mut parser.cursor);
        let is_bare = match (cursor.peek(), cursor.peek_second()) {
            (Token::Word(_), Token::Comma | Token::End) => true,
            (Token::Word(name), Token::Open) => {
                cursor.spelling().eq_ignore_ascii_case("number") || super::term::is_summary(name)
            }
            _ => false,
        };
        if is_bare && takes_bare {
            let term = cursor.lone_term(0)?;
            let criterion =
                Criterion::bare(term).map_err(|e| cursor.error(cursor.since(start), e))?;
            open |= parser.add(criterion, start)?;
        } else {
            parser.criterion()?;
        }
        if !parser.cursor.eat(&Token::Comma) {
            break;
        }
    }
    parser.cursor.expect(&Token::End, "expected a comma between attributes")?;
    Ok((parser.criteria, open))
}

impl FromStr for Preference {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut parser = Parser::new(text, Parser::criterion)?;
        let expression = parser.whole()?;
        Self::new(parser.criteria, expression)
            .map_err(|error| ParseError::new(text, 0..text.len(), error))
    }
}

/// Reads an expression over the attributes `A1` to `A64`.
impl FromStr for Expression {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Parser::new(text, Parser::numbered_attribute)?.whole()
    }
}

type Leaf<'a> = fn(&mut Parser<'a>) -> Result<Attribute, ParseError>;

struct Parser<'a> {
    cursor: Cursor<'a>,
    leaf: Leaf<'a>,
    criteria: Vec<Criterion>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, leaf: Leaf<'a>) -> Result<Self, ParseError> {
        Ok(Self { cursor: Cursor::new(text)?, leaf, criteria: Vec::new() })
    }

    fn whole(&mut self) -> Result<Expression, ParseError> {
        let expression = self.expression(0)?;
        let message = match self.cursor.peek() {
            Token::Close => "this parenthesis closes nothing",
            _ => "expected * (equally important) or & (more important than)",
        };
        self.cursor.expect(&Token::End, message)?;
        Ok(expression)
    }

    fn expression(&mut self, depth: usize) -> Result<Expression, ParseError> {
        let start = self.cursor.start();
        let mut operands = vec![self.operand(depth)?];
        let mut spans = vec![self.cursor.since(start)];
        let mut operators = Vec::new();
        while let Token::Operator(operator) = *self.cursor.peek() {
            operators.push((operator, self.cursor.here()));
            self.cursor.advance();
            let start = self.cursor.start();
            operands.push(self.operand(depth)?);
            spans.push(self.cursor.since(start));
        }
        let first = operators.first().map_or(Operator::Pareto, |(operator, _)| *operator);
        if let Some((_, place)) = operators.iter().find(|(operator, _)| *operator != first) {
            let operators: Vec<_> = operators.iter().map(|(operator, _)| *operator).collect();
            let message = format!(
                "mixing * and & needs parentheses; write either\n    {}\nor\n    {}\nin place of",
                self.reading(&spans, &operators, Operator::Pareto),
                self.reading(&spans, &operators, Operator::Prioritized),
            );
            return Err(self.cursor.error(place.clone(), message));
        }
        Expression::join(first, operands)
            .map_err(|error| self.cursor.error(self.cursor.since(start), error))
    }

    /// The operands with the parentheses that they would have if `tighter` bound first.
    fn reading(&self, spans: &[Range<usize>], operators: &[Operator], tighter: Operator) -> String {
        let (inner, outer) = match tighter {
            Operator::Pareto => (" * ", " & "),
            Operator::Prioritized => (" & ", " * "),
        };
        let mut operands = spans.iter().map(|span| &self.cursor.text[span.clone()]);
        let groups = operators.split(|&operator| operator != tighter).map(|run| {
            let group = operands.by_ref().take(run.len() + 1).collect::<Vec<_>>().join(inner);
            if run.is_empty() { group } else { format!("({group})") }
        });
        groups.collect::<Vec<_>>().join(outer).replace(char::is_control, " ")
    }

    fn operand(&mut self, depth: usize) -> Result<Expression, ParseError> {
        let open = self.cursor.here();
        if !self.cursor.eat(&Token::Open) {
            return (self.leaf)(self).map(Expression::from);
        }
        if depth == DEEPEST_NESTING {
            let message = format!("parentheses are nested deeper than {DEEPEST_NESTING}");
            return Err(self.cursor.error(open, message));
        }
        let inner = self.expression(depth + 1)?;
        if *self.cursor.peek() == Token::End {
            return Err(self.cursor.error(open, "this parenthesis is never closed"));
        }
        self.cursor.expect(&Token::Close, "expected *, & or a closing parenthesis")?;
        Ok(inner)
    }

    fn criterion(&mut self) -> Result<Attribute, ParseError> {
        let start = self.cursor.start();
        let criterion = self.cursor.criterion()?;
        self.add(criterion, start)
    }

    fn add(&mut self, criterion: Criterion, start: usize) -> Result<Attribute, ParseError> {
        let attribute = match self.criteria.contains(&criterion) {
            true => Err(repeated(&criterion)),
            false => Attribute::new(self.criteria.len()),
        };
        self.criteria.push(criterion);
        attribute.map_err(|error| self.cursor.error(self.cursor.since(start), error))
    }

    fn numbered_attribute(&mut self) -> Result<Attribute, ParseError> {
        const EXPECTED: &str = "expected an attribute from A1 to A64";
        let place = self.cursor.here();
        let word = self.cursor.word(EXPECTED)?;
        let mut all = AttributeSet::from_bits(u64::MAX).iter();
        all.find(|each| each.to_string() == word).ok_or_else(|| self.cursor.error(place, EXPECTED))
    }
}
