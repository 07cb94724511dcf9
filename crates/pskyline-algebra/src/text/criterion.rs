//! The grammar of one attribute.

use std::str::FromStr;

use super::ParseError;
use super::cursor::Cursor;
use super::lexer::Token;
use crate::{AttributeOrder, Criterion, Interval, Term, Width};

const EXPECTED: &str = "expected low(column), high(column), around(column, number), \
    between(column, number, number), order(column, values...) or true(condition)";

const STANDARD_ERROR: &str = "expected a standard error, such as error=se or error=0.5";

impl FromStr for Criterion {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut cursor = Cursor::new(text)?;
        let criterion = cursor.criterion()?;
        cursor.expect(&Token::End, "expected one attribute and nothing more")?;
        Ok(criterion)
    }
}

impl Cursor<'_> {
    pub(super) fn criterion(&mut self) -> Result<Criterion, ParseError> {
        let place = self.here();
        if let Token::Condition(_) = self.peek() {
            let term = self.atom(0)?;
            return Criterion::of(term, AttributeOrder::High).map_err(|e| self.error(place, e));
        }
        let name = self.word(EXPECTED)?.to_lowercase();
        if !["low", "min", "high", "max", "around", "between", "order"].contains(&name.as_str()) {
            return Err(self.error(place, EXPECTED));
        }
        self.expect(&Token::Open, "expected a column name in parentheses")?;
        let term = match name.as_str() {
            "order" => Term::column(self.word("expected a column name")?),
            _ => self.lone_term(0)?,
        };
        let order = match name.as_str() {
            "low" | "min" => AttributeOrder::Low,
            "high" | "max" => AttributeOrder::High,
            "around" => {
                self.expect(&Token::Comma, "expected a comma and the ideal number")?;
                AttributeOrder::Around(self.number("expected the ideal number")?)
            }
            "between" => AttributeOrder::Between(self.interval()?),
            _ => AttributeOrder::Listed(self.values()?),
        };
        let (mut width, mut error) = (None, None);
        while (width.is_none() || error.is_none()) && *self.peek() == Token::Comma {
            let start = self.start();
            self.advance();
            if error.is_none() && self.spelling().eq_ignore_ascii_case("error") {
                error = Some((self.standard_error()?, start..self.start()));
            } else if width.is_none() {
                width = Some((self.width()?, start..self.start()));
            } else {
                return Err(self.error(self.here(), STANDARD_ERROR));
            }
        }
        self.close()?;
        let mut criterion = Criterion::of(term, order)
            .map_err(|cause| self.error(self.since(place.start), cause))?;
        if let Some((width, place)) = width {
            criterion = criterion.within(width).map_err(|cause| self.error(place, cause))?;
        }
        if let Some((error, place)) = error {
            criterion = criterion.with_error(error).map_err(|cause| self.error(place, cause))?;
        }
        Ok(criterion)
    }

    fn standard_error(&mut self) -> Result<Term, ParseError> {
        self.advance();
        self.expect(&Token::Equals, STANDARD_ERROR)?;
        self.term(0)
    }

    fn interval(&mut self) -> Result<Interval, ParseError> {
        const ENDS: &str = "expected the two ends of the range, as in between(size, 14, 15.6)";
        self.expect(&Token::Comma, ENDS)?;
        let start = self.start();
        let low = self.number(ENDS)?;
        self.expect(&Token::Comma, ENDS)?;
        let high = self.number(ENDS)?;
        Interval::new(low, high).map_err(|error| self.error(self.since(start), error))
    }

    fn width(&mut self) -> Result<Width, ParseError> {
        const WITHIN: &str = "expected a width, such as within=0.5 or within=10%";
        if !self.spelling().eq_ignore_ascii_case("within") {
            return Err(self.error(self.here(), WITHIN));
        }
        self.advance();
        self.expect(&Token::Equals, WITHIN)?;
        let start = self.start();
        let amount = self.number(WITHIN)?;
        let width =
            if self.eat(&Token::Percent) { Width::percent(amount) } else { Width::new(amount) };
        width.map_err(|error| self.error(self.since(start), error))
    }
}
