//! Attributes as SQL. The types of the columns are not known, so they are read through their text
//! wherever a type would matter.

use pskyline_algebra::{
    Arithmetic, AttributeOrder, Criterion, Decimal, Function, Interval, Rounding, Term, TermNode,
    Width,
};

use super::{Dialect, Key, Steps, partition_by, refusal};
use crate::Error;
use crate::bind::{is_exact, unsupported};

/// A value this near to an edge, for its size, stands for a decimal that is on it.
const SNAP: f64 = 2e-15;
/// Distances from a range are compared to so many digits of its ends.
const DISTANCE_DIGITS: i32 = 12;

impl Steps {
    /// A column with null for NaN.
    pub(super) fn present(&mut self, name: &str) -> Result<String, Error> {
        let input = self.input(name)?;
        if self.dialect == Dialect::Sqlite {
            return Ok(input);
        }
        let text = self.dialect.to_text(&input);
        Ok(self.name(format!("CASE WHEN {text} NOT IN ('NaN', 'nan', '-nan') THEN {input} END")))
    }

    pub(super) fn text(&mut self, name: &str) -> Result<String, Error> {
        let present = self.present(name)?;
        Ok(self.name(format!("TRIM({})", self.dialect.to_text(&present))))
    }

    /// A column in its own order, exactly. Text would sort by its letters, so it is an error.
    pub(super) fn ordered(&mut self, name: &str) -> Result<String, Error> {
        let (dialect, cell) = (self.dialect, self.present(name)?);
        let (is_text, failure) =
            (dialect.is_text(&cell), dialect.failure("text has no order", &cell));
        if dialect != Dialect::Sqlite {
            let guard =
                format!("CASE WHEN {is_text} AND {cell} IS NOT NULL THEN {failure} ELSE 0 END");
            return Ok(self.name(format!("CASE WHEN {guard} = 0 THEN {cell} END")));
        }
        // SQLite keeps dates as text, and so does its import of CSV keep everything.
        Ok(self.name(format!(
            "CASE WHEN NOT {is_text} THEN {cell} WHEN TRIM({cell}) = '' THEN NULL \
             WHEN CAST({cell} AS NUMERIC) = {cell} THEN CAST({cell} AS NUMERIC) \
             WHEN {cell} LIKE '____-__-__%' THEN {} ELSE {failure} END",
            dialect.days(&cell)
        )))
    }

    /// A column as floats: dates in days, and true as 1.
    pub(super) fn number(&mut self, name: &str) -> Result<String, Error> {
        let dialect = self.dialect;
        let number = if dialect == Dialect::Sqlite {
            dialect.to_float(&self.ordered(name)?)
        } else {
            let text = self.text(name)?;
            format!(
                "CASE WHEN {text} LIKE '____-__-__%' THEN {} WHEN {text} = 'true' THEN 1 \
                 WHEN {text} = 'false' THEN 0 ELSE {} END",
                dialect.days(&text),
                dialect.to_float(&text)
            )
        };
        Ok(self.name(number))
    }

    /// What the criterion measures, which is null where it is missing.
    pub(super) fn value(&mut self, criterion: &Criterion) -> Result<String, Error> {
        match (criterion.order(), criterion.term().as_column(), criterion.width()) {
            (AttributeOrder::Listed(listed), ..) => self.position(criterion.column(), listed),
            (AttributeOrder::Low | AttributeOrder::High, Some(name), None) => self.ordered(name),
            _ => self.named_term(criterion.term()),
        }
    }

    pub(super) fn key(
        &mut self,
        criterion: &Criterion,
        value: &str,
        groups: &[String],
    ) -> Result<Key, Error> {
        let is_exact = is_exact(criterion.term());
        let extreme =
            |function| format!("{function}({value}) OVER ({})", partition_by(groups).trim_end());
        let (best, width) = match (criterion.order(), criterion.width()) {
            (AttributeOrder::Low, Some(width)) => (extreme("MIN"), width),
            (AttributeOrder::High, Some(width)) => (extreme("MAX"), width),
            (AttributeOrder::Around(target), Some(width)) => {
                (self.dialect.float(target.to_f64()), width)
            }
            (order, _) => {
                let column = match order {
                    AttributeOrder::Low | AttributeOrder::High | AttributeOrder::Listed(_) => {
                        value.into()
                    }
                    AttributeOrder::Around(target) => {
                        self.distance(value, (*target).into(), is_exact)
                    }
                    AttributeOrder::Between(range) => self.distance(value, *range, is_exact),
                    _ => return Err(unsupported(criterion)),
                };
                return Ok(Key { column, is_descending: *order == AttributeOrder::High });
            }
        };
        let best = self.name(best);
        Ok(Key { column: self.band(value, &best, width, is_exact), is_descending: false })
    }

    fn band(&mut self, value: &str, best: &str, width: Width, is_exact: bool) -> String {
        let dialect = self.dialect;
        let [mut amount, infinity, snap] =
            [width.amount().to_f64(), f64::INFINITY, SNAP].map(|x| dialect.float(x));
        if width.is_percentage() {
            let failure = dialect.failure("a percentage of this best value is no width", best);
            amount = self.name(format!(
                "CASE WHEN {best} = 0 OR ABS({best}) = {infinity} THEN {failure} \
                 ELSE ABS({best}) * {amount} / 100 END"
            ));
        }
        let distance = format!("ABS({value} - {best})");
        let slack = if is_exact {
            format!(" - (ABS({value}) + ABS({best})) * {snap}")
        } else {
            String::new()
        };
        let widths = self.name(format!(
            "CASE WHEN {value} = {best} THEN 0 WHEN {distance} = {infinity} THEN {infinity} \
             ELSE ({distance}{slack}) / {amount} END"
        ));
        let ceiling = self.floor(format!("0 - {widths}"));
        self.name(format!("CASE WHEN {widths} <= 1 THEN 1 ELSE 0 - {ceiling} END"))
    }

    fn distance(&mut self, value: &str, range: Interval, is_exact: bool) -> String {
        let ends = [range.low(), range.high()].map(Decimal::to_f64);
        let [low, high] = ends.map(|end| self.dialect.float(end));
        let mut distance = format!(
            "CASE WHEN {value} < {low} THEN {low} - {value} WHEN {value} > {high} \
             THEN {value} - {high} WHEN {value} IS NOT NULL THEN 0 END"
        );
        let size = ends[0].abs().max(ends[1].abs());
        if is_exact && size.is_normal() {
            let scale = libm::exp10(f64::from(DISTANCE_DIGITS) - libm::log10(size).ceil());
            let [scale, half] = [scale, 0.5].map(|x| self.dialect.float(x));
            distance = self.floor(format!("{distance} * {scale} + {half}"));
        }
        self.name(distance)
    }

    fn position(&mut self, name: &str, listed: &[String]) -> Result<String, Error> {
        let text = self.text(name)?;
        let mut cases = [String::new(), String::new()];
        for (value, place) in listed.iter().zip(1..) {
            cases[0] += &format!(" WHEN {text} = {} THEN {place}", self.dialect.string(value)?);
            cases[1] += &format!(" WHEN {} THEN {place}", self.resembles(&text, value)?);
        }
        let (cases, unlisted) = (cases.concat(), listed.len() + 1);
        Ok(self.name(format!("CASE{cases} WHEN {text} IS NOT NULL THEN {unlisted} END")))
    }

    /// A term as a float that is never NaN.
    pub(super) fn named_term(&mut self, term: &Term) -> Result<String, Error> {
        let value = self.term(term)?;
        let may_be_nan = matches!(term.node(), TermNode::Arithmetic(..));
        Ok(self.name(if may_be_nan { self.dialect.without_nan(&value) } else { value }))
    }

    fn term(&mut self, term: &Term) -> Result<String, Error> {
        let dialect = self.dialect;
        Ok(match term.node() {
            TermNode::Column(name) => self.number(name)?,
            TermNode::Constant(value) => dialect.float(value.to_f64()),
            TermNode::Arithmetic(Arithmetic::Divide, left, right) => {
                format!("({} / NULLIF({}, 0))", self.term(left)?, self.named_term(right)?)
            }
            TermNode::Arithmetic(sign, left, right) => {
                format!("({} {sign} {})", self.term(left)?, self.term(right)?)
            }
            TermNode::Call(function, arguments) => {
                let arguments = arguments.iter().map(|argument| self.named_term(argument));
                let arguments: Vec<_> = arguments.collect::<Result<_, _>>()?;
                call(dialect, *function, &arguments).ok_or_else(|| unsupported(term))?
            }
            TermNode::Multiple(rounding, inner, step) => {
                let value = self.named_term(inner)?;
                self.multiple(*rounding, &value, *step, is_exact(inner))
            }
            TermNode::Position(name, listed) => dialect.to_float(&self.position(name, listed)?),
            TermNode::Holds(condition) => dialect
                .to_float(&format!("CASE WHEN {} THEN 1 ELSE 0 END", self.condition(condition)?)),
            TermNode::NumberIn(..) => {
                return Err(refusal(format!(
                    "{term}; put that number in a column or a view first"
                )));
            }
            _ => return Err(unsupported(term)),
        })
    }

    fn multiple(
        &mut self,
        rounding: Rounding,
        value: &str,
        step: Decimal,
        is_exact: bool,
    ) -> String {
        let (dialect, snap) = (self.dialect, if is_exact { SNAP } else { 0.0 });
        let [size, more, less, half] =
            [step.to_f64(), 1.0 + snap, 1.0 - snap, 0.5].map(|x| dialect.float(x));
        let count = if rounding == Rounding::Down {
            self.floor(format!(
                "{value} / {size} * CASE WHEN {value} < 0 THEN {less} ELSE {more} END"
            ))
        } else {
            let count = self.floor(format!("ABS({value}) / {size} * {more} + {half}"));
            format!("CASE WHEN {value} < 0 THEN 0 - {count} ELSE {count} END")
        };
        match step.to_parts() {
            // Three times 0.1 is not 0.3, but 3 / 10 is.
            (digits, exponent @ -22..0) if is_exact => {
                let [digits, scale] =
                    [digits, 10_i128.pow(exponent.unsigned_abs())].map(|x| dialect.float(x as f64));
                format!("({count} * {digits} / {scale})")
            }
            _ => format!("({count} * {size})"),
        }
    }

    /// Spark's own `FLOOR` gives an integer, which cannot be infinite.
    fn floor(&mut self, value: String) -> String {
        if self.dialect != Dialect::Spark {
            return self.name(format!("FLOOR({value})"));
        }
        let x = self.name(value);
        self.name(format!("RINT({x}) - CASE WHEN RINT({x}) > {x} THEN 1 ELSE 0 END"))
    }
}

fn call(dialect: Dialect, function: Function, arguments: &[String]) -> Option<String> {
    let (x, all) = (&arguments[0], arguments.join(", "));
    let if_all_present = |name: &str| {
        let present: Vec<_> = arguments.iter().map(|each| format!("{each} IS NOT NULL")).collect();
        format!("CASE WHEN {} THEN {name}({all}) END", present.join(" AND "))
    };
    Some(match function {
        Function::Abs => format!("ABS({x})"),
        Function::Sqrt => format!("CASE WHEN {x} >= 0 THEN SQRT({x}) END"),
        Function::Log => {
            let of_zero = dialect.float(f64::NEG_INFINITY);
            format!("CASE WHEN {x} > 0 THEN LN({x}) WHEN {x} = 0 THEN {of_zero} END")
        }
        Function::Coalesce => format!("COALESCE({all})"),
        Function::Min if dialect == Dialect::Sqlite => format!("MIN({all})"),
        Function::Max if dialect == Dialect::Sqlite => format!("MAX({all})"),
        Function::Min => if_all_present("LEAST"),
        Function::Max => if_all_present("GREATEST"),
        _ => return None,
    })
}
