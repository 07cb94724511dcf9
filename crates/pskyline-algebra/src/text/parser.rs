use std::ops::Range;
use std::str::FromStr;

use super::ParseError;
use super::lexer::{Token, tokenize};
use crate::{
    Attribute, AttributeOrder, AttributeSet, Criterion, Expression, ExpressionError, Operator,
    Preference,
};

const DEEPEST_NESTING: usize = 200;
const EXPECTED_CRITERION: &str =
    "expected low(column), high(column), around(column, number) or order(column, values...)";

/// Reads a list such as `high(year), low(price)`.
pub fn parse_criteria(text: &str) -> Result<Vec<Criterion>, ParseError> {
    let mut parser = Parser::new(text, Parser::criterion)?;
    parser.criterion()?;
    while parser.eat(&Token::Comma) {
        parser.criterion()?;
    }
    parser.expect(&Token::End, "expected a comma between attributes")?;
    Ok(parser.criteria)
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
    text: &'a str,
    tokens: Vec<(Token, Range<usize>)>,
    position: usize,
    leaf: Leaf<'a>,
    criteria: Vec<Criterion>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, leaf: Leaf<'a>) -> Result<Self, ParseError> {
        Ok(Self { text, tokens: tokenize(text)?, position: 0, leaf, criteria: Vec::new() })
    }

    fn whole(&mut self) -> Result<Expression, ParseError> {
        let expression = self.expression(0)?;
        let message = match self.peek() {
            Token::Close => "this parenthesis closes nothing",
            _ => "expected * (equally important) or & (more important than)",
        };
        self.expect(&Token::End, message)?;
        Ok(expression)
    }

    fn expression(&mut self, depth: usize) -> Result<Expression, ParseError> {
        let start = self.start();
        let mut operands = vec![self.operand(depth)?];
        let mut spans = vec![self.since(start)];
        let mut operators = Vec::new();
        while let Token::Operator(operator) = *self.peek() {
            operators.push((operator, self.here()));
            self.position += 1;
            let start = self.start();
            operands.push(self.operand(depth)?);
            spans.push(self.since(start));
        }
        let first = operators.first().map_or(Operator::Pareto, |(operator, _)| *operator);
        if let Some((_, place)) = operators.iter().find(|(operator, _)| *operator != first) {
            let operators: Vec<_> = operators.iter().map(|(operator, _)| *operator).collect();
            let message = format!(
                "mixing * and & needs parentheses; write either\n    {}\nor\n    {}\nin place of",
                self.reading(&spans, &operators, Operator::Pareto),
                self.reading(&spans, &operators, Operator::Prioritized),
            );
            return Err(self.error(place.clone(), message));
        }
        Expression::join(first, operands).map_err(|error| self.error(self.since(start), error))
    }

    /// The operands with the parentheses that they would have if `tighter` bound first.
    fn reading(&self, spans: &[Range<usize>], operators: &[Operator], tighter: Operator) -> String {
        let (inner, outer) = match tighter {
            Operator::Pareto => (" * ", " & "),
            Operator::Prioritized => (" & ", " * "),
        };
        let mut operands = spans.iter().map(|span| &self.text[span.clone()]);
        let groups = operators.split(|&operator| operator != tighter).map(|run| {
            let group = operands.by_ref().take(run.len() + 1).collect::<Vec<_>>().join(inner);
            if run.is_empty() { group } else { format!("({group})") }
        });
        groups.collect::<Vec<_>>().join(outer).replace(char::is_control, " ")
    }

    fn operand(&mut self, depth: usize) -> Result<Expression, ParseError> {
        let open = self.here();
        if !self.eat(&Token::Open) {
            return (self.leaf)(self).map(Expression::from);
        }
        if depth == DEEPEST_NESTING {
            let message = format!("parentheses are nested deeper than {DEEPEST_NESTING}");
            return Err(self.error(open, message));
        }
        let inner = self.expression(depth + 1)?;
        if *self.peek() == Token::End {
            return Err(self.error(open, "this parenthesis is never closed"));
        }
        self.expect(&Token::Close, "expected *, & or a closing parenthesis")?;
        Ok(inner)
    }

    fn criterion(&mut self) -> Result<Attribute, ParseError> {
        let place = self.here();
        let mut order = match self.word(EXPECTED_CRITERION)?.to_lowercase().as_str() {
            "low" | "min" => AttributeOrder::Low,
            "high" | "max" => AttributeOrder::High,
            "around" => AttributeOrder::Around(Default::default()),
            "order" => AttributeOrder::Listed(Vec::new()),
            _ => return Err(self.error(place, EXPECTED_CRITERION)),
        };
        self.expect(&Token::Open, "expected a column name in parentheses")?;
        let column = self.word("expected a column name")?;
        self.arguments(&mut order)?;
        self.expect(&Token::Close, "expected a closing parenthesis")?;
        self.add(column, order).map_err(|error| self.error(self.since(place.start), error))
    }

    fn arguments(&mut self, order: &mut AttributeOrder) -> Result<(), ParseError> {
        match order {
            AttributeOrder::Low | AttributeOrder::High => {}
            AttributeOrder::Around(target) => {
                self.expect(&Token::Comma, "expected a comma and the ideal number")?;
                let place = self.here();
                let number = self.word("expected the ideal number")?;
                *target = number.parse().map_err(|error| self.error(place, error))?;
            }
            AttributeOrder::Listed(values) => {
                while self.eat(&Token::Comma) {
                    values.push(self.word("expected a value")?);
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, column: String, order: AttributeOrder) -> Result<Attribute, ExpressionError> {
        if self.criteria.iter().any(|earlier| earlier.column() == column) {
            return Err(ExpressionError::RepeatedColumn(column));
        }
        let attribute = Attribute::new(self.criteria.len())?;
        self.criteria.push(Criterion::new(column, order)?);
        Ok(attribute)
    }

    fn numbered_attribute(&mut self) -> Result<Attribute, ParseError> {
        const EXPECTED: &str = "expected an attribute from A1 to A64";
        let place = self.here();
        let word = self.word(EXPECTED)?;
        let mut all = AttributeSet::from_bits(u64::MAX).iter();
        all.find(|each| each.to_string() == word).ok_or_else(|| self.error(place, EXPECTED))
    }

    fn word(&mut self, message: &str) -> Result<String, ParseError> {
        let Token::Word(word) = self.peek().clone() else {
            return Err(self.error(self.here(), message));
        };
        self.position += 1;
        Ok(word)
    }

    fn expect(&mut self, token: &Token, message: &str) -> Result<(), ParseError> {
        if self.eat(token) {
            return Ok(());
        }
        let two_words = matches!(
            self.tokens[self.position - 1..],
            [(Token::Word(_), _), (Token::Word(_), _), ..]
        );
        let hint =
            if two_words { "; a name or value with spaces goes in double quotes" } else { "" };
        Err(self.error(self.here(), format!("{message}{hint}")))
    }

    fn eat(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.position += usize::from(found && *token != Token::End);
        found
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.position].0
    }

    fn here(&self) -> Range<usize> {
        self.tokens[self.position].1.clone()
    }

    fn start(&self) -> usize {
        self.here().start
    }

    /// From `start` to the end of the last token read.
    fn since(&self, start: usize) -> Range<usize> {
        start..self.tokens[self.position - 1].1.end
    }

    fn error(&self, span: Range<usize>, message: impl ToString) -> ParseError {
        ParseError::new(self.text, span, message)
    }
}
