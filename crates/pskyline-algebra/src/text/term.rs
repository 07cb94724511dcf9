//! The grammar of terms.

use std::num::NonZeroU32;
use std::ops::Range;
use std::str::FromStr;

use super::cursor::Cursor;
use super::lexer::Token;
use super::{ParseError, condition};
use crate::criterion::check_list;
use crate::{Arithmetic, Decimal, Function, Operator, Rounding, Summary, Term, TermNode};

const FUNCTIONS: &str = "abs, log, sqrt, min, max, round, floor, coalesce, position, number, true, \
    mean, median, geomean, quantile";

const PLAIN_SUMMARIES: [Summary; 3] = [Summary::Mean, Summary::Median, Summary::Geomean];
/// With several arguments they are functions of one row, and outside any attribute `low` and `high`.
const EXTREMES: [Summary; 2] = [Summary::Min, Summary::Max];

pub(super) fn is_summary(name: &str) -> bool {
    let names = PLAIN_SUMMARIES.map(|each| each.to_string());
    names.iter().map(String::as_str).chain(["quantile"]).any(|own| own.eq_ignore_ascii_case(name))
}

impl FromStr for Term {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        whole(text, 0)
    }
}

/// All of `text` as a term that stands `depth` levels down.
pub(super) fn whole(text: &str, depth: usize) -> Result<Term, ParseError> {
    let mut cursor = Cursor::new(text)?;
    let term = cursor.lone_term(depth)?;
    cursor.expect(&Token::End, "expected +, -, * or /")?;
    Ok(term)
}

impl Cursor<'_> {
    /// A term that is part of no other. One word alone is then a column, even `1`.
    pub(super) fn lone_term(&mut self, depth: usize) -> Result<Term, ParseError> {
        match (self.peek(), self.peek_second()) {
            (Token::Word(_), Token::Close | Token::Comma | Token::End) => {
                self.word("").map(Term::column)
            }
            _ => self.term(depth),
        }
    }

    pub(super) fn term(&mut self, depth: usize) -> Result<Term, ParseError> {
        self.chain(0, depth)
    }

    /// Operands joined from left to right by the operators that bind this tightly.
    fn chain(&mut self, binding: u8, depth: usize) -> Result<Term, ParseError> {
        let operand = |cursor: &mut Self| {
            if binding == 0 { cursor.chain(1, depth) } else { cursor.atom(depth) }
        };
        let mut left = operand(self)?;
        while let Some(operation) = self.operation().filter(|next| next.binding() == binding) {
            let place = self.here();
            self.advance();
            let right = operand(self)?;
            left = self.checked(TermNode::Arithmetic(operation, left, right), place)?;
        }
        Ok(left)
    }

    fn operation(&self) -> Option<Arithmetic> {
        match (self.peek(), self.spelling()) {
            (_, "+") => Some(Arithmetic::Add),
            (_, "-") => Some(Arithmetic::Subtract),
            (Token::Operator(Operator::Pareto), "*") => Some(Arithmetic::Multiply),
            (Token::Slash, _) => Some(Arithmetic::Divide),
            _ => None,
        }
    }

    pub(super) fn atom(&mut self, depth: usize) -> Result<Term, ParseError> {
        let (place, spelling) = (self.here(), self.spelling());
        if depth > Term::DEEPEST {
            return Err(self.too_deep(place));
        }
        if self.operation().is_some() {
            let message = "expected a column, a number or a function; write 0 - x to negate x";
            return Err(self.error(place, message));
        }
        if self.eat(&Token::Open) {
            let inner = self.term(depth + 1)?;
            return self.close().map(|()| inner);
        }
        if let Token::Condition(inside) = self.peek().clone() {
            self.advance();
            let condition = condition::in_expression(self.text, inside, depth + 1)?;
            return self.checked(TermNode::Holds(condition), place);
        }
        let word = self.word("expected a column name")?;
        if !self.eat(&Token::Open) {
            return Ok(Term::new(
                spelling.parse().map_or(TermNode::Column(word), TermNode::Constant),
            ));
        }
        let node = self.call(&word, place.clone(), depth + 1)?;
        self.close()?;
        self.checked(node, place)
    }

    fn call(&mut self, name: &str, at: Range<usize>, depth: usize) -> Result<TermNode, ParseError> {
        let is_called = |each: &dyn ToString| each.to_string().eq_ignore_ascii_case(name);
        if let Some(function) = Function::ALL.into_iter().find(|each| is_called(each)) {
            let mut arguments = vec![self.term(depth)?];
            while self.eat(&Token::Comma) {
                arguments.push(self.term(depth)?);
            }
            if function.takes_one() == (arguments.len() == 1) {
                return Ok(TermNode::Call(function, arguments));
            }
            if let Some(extreme) = EXTREMES.into_iter().find(|each| is_called(each)) {
                return Ok(TermNode::Summary(extreme, self.summable(arguments.remove(0), at)?));
            }
            let count = if function.takes_one() { "one argument" } else { "two or more" };
            return Err(self.error(at, format!("inside a term, {function} takes {count}")));
        }
        let roundings = [Rounding::Nearest, Rounding::Down];
        if let Some(rounding) = roundings.into_iter().find(|each| is_called(each)) {
            return Ok(TermNode::Multiple(rounding, self.term(depth)?, self.step(rounding)?));
        }
        if is_called(&"position") {
            let (column, values) = (self.word("expected a column name")?, self.values()?);
            check_list(&column, &values).map_err(|e| self.error(self.since(at.start), e))?;
            return Ok(TermNode::Position(column, values));
        }
        if is_called(&"number") {
            return Ok(TermNode::NumberIn(self.word("expected a column name")?, self.ordinal()?));
        }
        if is_summary(name) {
            let term = self.term(depth)?;
            let term = self.summable(term, at)?;
            let summary = PLAIN_SUMMARIES.into_iter().find(|each| is_called(each));
            let summary = summary.map_or_else(|| self.level().map(Summary::Quantile), Ok)?;
            return Ok(TermNode::Summary(summary, term));
        }
        let message = format!(
            "there is no function {name:?}; the functions are {FUNCTIONS}, and a column's name \
             with parentheses goes in double quotes"
        );
        Err(self.error(at, message))
    }

    /// `at` is the name of the summary.
    fn summable(&self, term: Term, at: Range<usize>) -> Result<Term, ParseError> {
        if !term.summaries().is_empty() || term.columns().is_empty() {
            let message = "a summary takes a term that reads a column and holds no summary";
            return Err(self.error(self.since(at.start), message));
        }
        Ok(term)
    }

    fn step(&mut self, rounding: Rounding) -> Result<Decimal, ParseError> {
        let expected = format!("expected a positive step, as in {rounding}(price, 100)");
        self.expect(&Token::Comma, &expected)?;
        let place = self.here();
        let step = self.number(&expected)?;
        if step > Decimal::default() { Ok(step) } else { Err(self.error(place, expected)) }
    }

    fn level(&mut self) -> Result<Decimal, ParseError> {
        const EXPECTED: &str = "expected a level between 0 and 1, as in quantile(latency, 0.95)";
        self.expect(&Token::Comma, EXPECTED)?;
        let place = self.here();
        let level = self.number(EXPECTED)?;
        let is_inside = level.to_f64() > 0.0 && level.to_f64() < 1.0;
        if is_inside { Ok(level) } else { Err(self.error(place, EXPECTED)) }
    }

    fn ordinal(&mut self) -> Result<NonZeroU32, ParseError> {
        const EXPECTED: &str = "expected which number of the cell is meant, counted from 1";
        if !self.eat(&Token::Comma) {
            return Ok(NonZeroU32::MIN);
        }
        let place = self.here();
        self.word(EXPECTED)?.parse().map_err(|_| self.error(place, EXPECTED))
    }

    fn checked(&self, node: TermNode, place: Range<usize>) -> Result<Term, ParseError> {
        let term = Term::new(node);
        if term.depth() > Term::DEEPEST { Err(self.too_deep(place)) } else { Ok(term) }
    }

    fn too_deep(&self, place: Range<usize>) -> ParseError {
        self.error(place, format!("this term is nested deeper than {}", Term::DEEPEST))
    }
}
