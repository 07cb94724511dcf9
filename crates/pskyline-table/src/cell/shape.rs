//! All that one cell adds to how its column is read. Cells of one shape add the same.

use super::amount::{Amount, Evidence};
use super::moment::{Moment, Order, in_format};
use super::poll::COUNTED;
use super::unit::{Family, Unit};
use super::word::{boolean, is_no_number, number_in_words};
use super::{duration, version};
use crate::DecimalMark::{Comma, Point};

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    amount: Option<(Evidence, String, [bool; 8])>,
    /// Whether it is a simple duration, if it is one.
    duration: Option<bool>,
    /// The cell itself, where no less will do.
    text: Option<String>,
    moment: Option<[bool; 7]>,
    is_plain: bool,
    is_boolean: bool,
    /// If it may be a version, whether it is no decimal.
    version: Option<bool>,
}

impl Shape {
    /// How many different cells of this shape may count.
    pub(crate) fn counted(&self) -> usize {
        let has_a_vote = self.amount.as_ref().is_some_and(|amount| amount.0 != Evidence::None);
        if has_a_vote { COUNTED } else { 1 }
    }
}

pub(crate) fn shape_of(text: &str, date_format: Option<&str>) -> Shape {
    let amount = Amount::parse(text).map(|amount| {
        let [by_point, by_comma] = [Point, Comma].map(|mark| amount.plain(mark).is_some());
        let (has_comma, has_point) = (text.contains(','), text.contains('.'));
        let traits = [
            by_point,
            by_comma,
            amount.goes_without(""),
            has_comma,
            has_point,
            amount.is_scaled,
            amount.has_spread,
            amount.is_small(),
        ];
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
    // Any size may settle whether a kilobyte is 1000 or 1024 bytes.
    let is_data = amount
        .as_ref()
        .is_some_and(|(_, unit, _)| Unit::new(unit).size(Family::Data, 1000).is_some());
    let duration = duration::parse(text).map(|each| each.is_simple);
    let own =
        (is_data || is_no_number(text) || number_in_words(text).is_some()).then(|| text.to_owned());
    let version = version::plain(text).map(|_| version::is_no_decimal(text));
    Shape {
        amount,
        duration,
        text: own,
        moment,
        is_plain,
        is_boolean: boolean(text).is_some(),
        version,
    }
}
