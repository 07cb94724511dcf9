//! A column of dates or times: one order of day and month, and one kind of clock.

use super::conventions::Conventions;
use super::duration;
use super::moment::{Moment, Order, in_format};
use super::refusal::misfit;
use super::word::Present;
use crate::error::quote;
use crate::{Kind, Remedy, TableError};

#[derive(Clone, Debug)]
pub(crate) struct MomentStyle {
    pub(super) kind: Kind,
    pub(super) has_short_years: bool,
    /// The orders in which every cell can be read.
    orders: Vec<Order>,
    format: Option<String>,
}

impl MomentStyle {
    pub(super) fn plain(kind: Kind) -> Self {
        let orders = vec![Order::DayFirst, Order::MonthFirst];
        Self { kind, has_short_years: false, orders, format: None }
    }

    pub(super) fn read_value(&self, text: &str) -> Option<String> {
        let moment = parse(self.format.as_deref(), text)?;
        let mut readings = self.orders.iter().filter_map(|&order| moment.nanoseconds(order));
        let first = readings.next().filter(|_| moment.has_date() == (self.kind == Kind::Date))?;
        readings.all(|other| other == first).then(|| first.to_string())
    }
}

fn parse(format: Option<&str>, text: &str) -> Option<Moment> {
    let given = format.and_then(|format| in_format(format, text));
    given
        .or_else(|| Moment::parse(text))
        .or_else(|| Some(Moment::lasting(duration::parse(text)?.nanoseconds)))
}

pub(super) fn read(
    cells: &[Present<'_>],
    conventions: &Conventions<'_>,
) -> Result<(MomentStyle, Vec<String>), TableError> {
    let format = conventions.date_format;
    let read_cell = |&(row, cell): &Present<'_>| {
        parse(format, cell.text).ok_or_else(|| misfit(row, cell.text, Kind::Date, conventions.name))
    };
    let moments: Vec<Moment> = cells.iter().map(read_cell).collect::<Result<_, _>>()?;
    let clash = |at: usize, other: usize, cause: &str| {
        let ((row, cell), (other_row, other)) = (cells[at], cells[other]);
        let remedy = Remedy::Missing(cell.text.to_owned());
        let (cell, other) = (quote(cell.text), quote(other.text));
        Err(TableError::cell(row, format!("{cell} and {other} in row {} {cause}", other_row + 1))
            .mended_by(remedy))
    };
    let differing = |property: fn(&Moment) -> bool| {
        moments.iter().position(|moment| property(moment) != property(&moments[0]))
    };
    if let Some(at) = differing(|moment| moment.has_date()) {
        return clash(at, 0, "cannot be compared: only one has a date; write all cells alike");
    }
    if let Some(at) = differing(|moment| moment.has_zone) {
        return clash(at, 0, "cannot be compared: only one has a time zone; write all cells alike");
    }
    if let Some(at) = differing(|moment| moment.has_two_parts && !moment.has_date()) {
        return clash(at, 0, "may not both start with hours; write all cells as h:mm:ss");
    }

    let unreadable = |order| moments.iter().position(|moment| moment.nanoseconds(order).is_none());
    let orders = match (unreadable(Order::DayFirst), unreadable(Order::MonthFirst)) {
        (None, None) => vec![Order::DayFirst, Order::MonthFirst],
        (None, Some(_)) => vec![Order::DayFirst],
        (Some(_), None) => vec![Order::MonthFirst],
        (Some(a), Some(b)) => {
            return clash(
                a.max(b),
                a.min(b),
                "put day and month in opposite orders; write all cells alike",
            );
        }
    };
    let two_ways =
        |moment: &Moment| moment.nanoseconds(orders[0]) != moment.nanoseconds(Order::MonthFirst);
    if let Some(at) = moments.iter().position(two_ways).filter(|_| orders.len() == 2) {
        let (row, cell) = cells[at];
        let cause = "may have the day or the month first, and no row settles which";
        let between = cell
            .text
            .trim_start_matches(|c: char| c.is_ascii_digit())
            .chars()
            .next()
            .unwrap_or('/');
        let formats =
            ["%d/%m/%Y", "%m/%d/%Y"].map(|format| format.replace('/', &between.to_string()));
        let error = TableError::cell(row, format!("{} {cause}", quote(cell.text)));
        return Err(error.mended_by(Remedy::DateFormat(formats)));
    }

    let plain = moments.iter().filter_map(|moment| moment.nanoseconds(orders[0]));
    let plain = plain.map(|nanoseconds| nanoseconds.to_string()).collect();
    let style = MomentStyle {
        kind: if moments[0].has_date() { Kind::Date } else { Kind::Time },
        has_short_years: moments.iter().any(|moment| moment.has_short_year),
        orders,
        format: format.map(str::to_owned),
    };
    Ok((style, plain))
}
