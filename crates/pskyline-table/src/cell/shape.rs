//! All that one cell adds to how its column is read. Cells of one shape add the same.

use super::amount::{Amount, Evidence};
use super::boolean;
use super::moment::{Moment, Order, in_format};
use crate::DecimalMark::{Comma, Point};

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    amount: Option<(Evidence, String, [bool; 5])>,
    moment: Option<[bool; 7]>,
    is_plain: bool,
    is_boolean: bool,
}

pub(crate) fn shape_of(text: &str, date_format: Option<&str>) -> Shape {
    let amount = Amount::parse(text).map(|amount| {
        let [by_point, by_comma] = [Point, Comma].map(|mark| amount.plain(mark).is_some());
        let traits =
            [by_point, by_comma, amount.goes_without(""), text.contains(','), text.contains('.')];
        (amount.evidence(), amount.unit, traits)
    });
    let is_plain = text.parse::<f64>().is_ok();
    let given = date_format.and_then(|format| in_format(format, text));
    let moment = given.or_else(|| Moment::parse(text)).map(|moment| {
        let [day, month] =
            [Order::DayFirst, Order::MonthFirst].map(|order| moment.nanoseconds(order));
        let Moment { has_zone, has_two_parts, has_short_year, .. } = moment;
        [
            moment.has_date(),
            has_zone,
            has_two_parts,
            has_short_year,
            day.is_some(),
            month.is_some(),
            day == month,
        ]
    });
    Shape { amount, moment, is_plain, is_boolean: boolean(text).is_some() }
}
