//! An attribute and its amounts as a person would say them: `screen size`, `$1,200`, `8 GB`.

use pskyline_algebra::{AttributeOrder, TermNode};
use pskyline_table::{Kind, unit_in_name};

use crate::bind::Bound;

const CURRENCY_SIGNS: [char; 5] = ['$', '€', '£', '¥', '₹'];

pub(super) struct Quantity {
    pub(super) name: String,
    unit: Option<String>,
}

impl Quantity {
    pub(super) fn of(bound: &Bound<'_>) -> Self {
        let own = match bound.criterion.term().node() {
            TermNode::Column(name) => Self::named(name),
            TermNode::NumberIn(name, place) if place.get() == 1 => Self::named(name),
            _ => Self { name: bound.criterion.term().to_string(), unit: None },
        };
        // Cells that have a unit are read in it, whatever their column is called.
        Self { unit: bound.notation.unit().map(String::from).or(own.unit), ..own }
    }

    fn named(column: &str) -> Self {
        let (name, unit) = unit_in_name(column).unzip();
        let name = name.unwrap_or(column).replace('_', " ").replace(char::is_control, " ");
        Self { name: name.trim().to_owned(), unit }
    }

    pub(super) fn is_in_currency(&self) -> bool {
        self.unit.as_ref().is_some_and(|unit| unit.ends_with(CURRENCY_SIGNS))
    }

    pub(super) fn amount(&self, value: f64) -> String {
        let sign = if value < 0.0 { "-" } else { "" };
        let (size, is_money) = (value.abs(), self.is_in_currency());
        let text = match size {
            _ if size != 0.0 && !(1e-6..1e15).contains(&size) => format!("{size:e}"),
            _ if is_money && size >= 0.1 && size.fract() != 0.0 => grouped(&format!("{size:.2}")),
            // Years have no comma.
            _ if is_money || size >= 10_000.0 => grouped(&size.to_string()),
            _ => size.to_string(),
        };
        match self.unit.as_deref() {
            None => format!("{sign}{text}"),
            Some(unit) if is_money => format!("{sign}{unit}{text}"),
            Some(unit @ ("%" | "\"" | "°")) => format!("{sign}{text}{unit}"),
            Some(unit) => format!("{sign}{text} {unit}"),
        }
    }
}

/// Whether it is a number of which more is better, or less.
pub(super) fn is_plain_number(Bound { criterion, kind, .. }: &Bound<'_>) -> bool {
    matches!(criterion.order(), AttributeOrder::Low | AttributeOrder::High)
        && *kind == Kind::Number
        && !matches!(criterion.term().node(), TermNode::Holds(_))
}

/// With a comma between thousands.
fn grouped(number: &str) -> String {
    let mut text = number.to_owned();
    let whole = number.find('.').unwrap_or(number.len());
    (1..whole).rev().skip(2).step_by(3).for_each(|at| text.insert(at, ','));
    text
}

/// To so many significant digits.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

#[test]
fn a_name_gives_its_unit_to_the_amounts() {
    for (column, value, said) in [
        ("price_usd", 1200.0, "price $1,200"),
        ("Price (€)", 2.5, "Price €2.50"),
        ("latency [ms]", 0.25, "latency 0.25 ms"),
        ("cost per km", 3.0, "cost per km 3"),
        ("model_year", 2008.0, "model year 2008"),
        ("km", -1_234_567.0, "km -1,234,567"),
    ] {
        let quantity = Quantity::named(column);
        assert_eq!(format!("{} {}", quantity.name, quantity.amount(value)), said);
    }
}
