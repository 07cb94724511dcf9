//! Attributes as SQL.

use pskyline_algebra::{
    Arithmetic, AttributeOrder, Criterion, Decimal, Function, Interval, Rounding, Term, TermNode,
    Width,
};
use pskyline_table::{Kind, Notation, Sum};

use super::{Dialect, Key, Steps, partition_by, refusal};
use crate::Error;
use crate::bind::{is_exact, unsupported};

/// A value this near to an edge, for its size, stands for a decimal that is on it.
const SNAP: f64 = 2e-15;
/// A distance from a range is compared to so many digits of the value or of the end next to it.
const DISTANCE_DIGITS: i32 = 14;

impl Steps {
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
        let band = self.name(format!("CASE WHEN {widths} <= 1 THEN 1 ELSE 0 - {ceiling} END"));
        if !is_exact {
            return band;
        }
        let is_past = self.is_past_edge(value, best, &format!("{band} * {amount}"));
        self.name(format!("CASE WHEN {is_past} THEN {band} + 1 ELSE {band} END"))
    }

    /// Whether `value` is further than `reach` from `best`, where that edge is a short decimal. So
    /// 0.3 is on the edge at 0.3, and the float of 0.1 + 0.2 is past it.
    fn is_past_edge(&mut self, value: &str, best: &str, reach: &str) -> String {
        let dialect = self.dialect;
        let [tiny, huge, half, snap] = [1e-8, 1e14, 0.5, SNAP / 4.0].map(|x| dialect.float(x));
        let size = self.name(format!("ABS({value}) + ABS({best})"));
        let scale = self.name(format!(
            "CASE WHEN {size} BETWEEN {tiny} AND {huge} THEN {} END",
            scale_of_digits(dialect, &size)
        ));
        let side = self.name(format!("CASE WHEN {value} < {best} THEN -1 ELSE 1 END"));
        let rough = self.name(format!("{best} + {side} * {reach}"));
        let digits = self.floor(format!("{rough} * {scale} + {half}"));
        let edge = self.name(format!("{digits} / {scale}"));
        let mut edges = vec![edge.clone()];
        if dialect == Dialect::Sqlite {
            // It may read a decimal as the float next to the nearest.
            edges.push(dialect.to_float(&dialect.to_text(&edge)));
        }
        let past = edges.iter().map(|edge| format!(" AND {side} * {value} > {side} * {edge}"));
        format!("ABS({edge} - {rough}) <= {size} * {snap}{}", past.collect::<String>())
    }

    fn distance(&mut self, value: &str, range: Interval, is_exact: bool) -> String {
        let dialect = self.dialect;
        let [low, high] = [range.low(), range.high()].map(|end| dialect.float(end.to_f64()));
        let end = self.name(format!(
            "CASE WHEN {value} < {low} THEN {low} WHEN {value} > {high} THEN {high} END"
        ));
        let distance = self.name(format!(
            "CASE WHEN {end} IS NOT NULL THEN ABS({value} - {end}) WHEN {value} IS NOT NULL THEN 0 END"
        ));
        if !is_exact {
            return distance;
        }
        // Rounded, 0.7 - 0.6 and 0.6 - 0.5 are equal as their decimals are.
        let [tiny, huge, half] = [1e-280, 1e280, 0.5].map(|x| dialect.float(x));
        let greatest = if dialect == Dialect::Sqlite { "MAX" } else { "GREATEST" };
        let size = self.name(format!("{greatest}(ABS({value}), ABS({end}))"));
        let scale = self.name(format!(
            "CASE WHEN {distance} > 0 AND {size} BETWEEN {tiny} AND {huge} THEN {} END",
            scale_of_digits(dialect, &size)
        ));
        let steps = self.floor(format!("{distance} * {scale} + {half}"));
        self.name(format!("CASE WHEN {steps} > 0 THEN {steps} / {scale} ELSE {distance} END"))
    }

    fn position(&mut self, name: &str, listed: &[String]) -> Result<String, Error> {
        let text = self.text(name)?;
        let mut cases = [String::new(), String::new()];
        for (value, place) in listed.iter().zip(1..) {
            cases[0] += &format!(" WHEN {text} = {} THEN {place}", self.dialect.string(value)?);
            cases[1] += &format!(" WHEN {} THEN {place}", self.resembles(name, value)?);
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
        check_named_units(term)?;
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

/// The columns that `term` adds or compares whose names end in a unit, as `build_ms` does.
pub(super) fn named_units(term: &Term) -> Vec<(&str, Notation)> {
    match term.node() {
        TermNode::Column(name) => {
            let notation = Notation::plain(Kind::Number).or_named(name);
            Vec::from_iter(notation.unit().is_some().then_some((&**name, notation)))
        }
        TermNode::Arithmetic(Arithmetic::Multiply | Arithmetic::Divide, ..)
        | TermNode::Call(Function::Log | Function::Sqrt, _)
        | TermNode::Holds(_) => Vec::new(),
        _ => term.operands().into_iter().flat_map(named_units).collect(),
    }
}

/// Fails if `term` adds or compares columns such as `build_ms` and `test_s`, which `best` converts.
fn check_named_units(term: &Term) -> Result<(), Error> {
    let mut units = named_units(term).into_iter();
    let Some((first, own)) = units.next() else { return Ok(()) };
    let differs =
        |other: &Notation| matches!(own.sum_with(other), Sum::Converted([a, b]) if a != b);
    units.find(|(_, other)| differs(other)).map_or(Ok(()), |(name, _)| {
        Err(refusal(format!(
            "{term}, where {first:?} and {name:?} name different units; multiply one by the rate"
        )))
    })
}

/// The power of ten that makes a whole number of the digits of `size` that are compared.
fn scale_of_digits(dialect: Dialect, size: &str) -> String {
    format!("POWER({}, {DISTANCE_DIGITS} - CEIL(LOG10({size})))", dialect.float(10.0))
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
