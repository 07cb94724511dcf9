//! Units that stand in a column of their own, as `time_unit` does beside `time`.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use pskyline_winnow::Values;

use super::Table;
use crate::error::quote;
use crate::{Measures, Remedy, TableError, cell, words_of};

const UNIT_WORDS: [&str; 4] = ["unit", "units", "uom", "currency"];
/// What a column that is called just `currency` is the currency of.
const MONEY: [&str; 9] =
    ["price", "cost", "amount", "value", "fee", "rent", "fare", "salary", "revenue"];
/// The same for `unit`, beside the column before it.
const MEASURED: [&str; 5] = ["value", "score", "amount", "quantity", "result"];

/// The column among `names` whose name says that it holds the units of `column`.
pub(crate) fn unit_column(names: &[String], column: usize) -> Option<usize> {
    let own = words_of(names.get(column)?);
    let has_any = |words: &[&str]| own.iter().any(|word| words.contains(&word.as_str()));
    let is_its_unit = |&other: &usize| match words_of(&names[other]).split_last() {
        Some((last, _)) if other == column || !UNIT_WORDS.contains(&last.as_str()) => false,
        Some((last, [])) if last == "currency" => has_any(&MONEY),
        Some((_, [])) => other == column + 1 || has_any(&MEASURED),
        Some((_, stem)) => own.starts_with(stem) || own.ends_with(stem),
        None => false,
    };
    // `price_usd` names its own.
    let names_its_own = own.len() > 1 && cell::is_currency(&own[own.len() - 1].to_uppercase());
    let may_be_one = |&other: &usize| {
        let name = names[other].to_ascii_lowercase();
        UNIT_WORDS.iter().any(|word| name.contains(word))
    };
    (0..names.len()).filter(may_be_one).find(is_its_unit).filter(|_| !names_its_own)
}

impl Table {
    /// The `values` of a column of bare numbers in one unit, if another column gives `rows` several.
    /// It is an error if they cannot be converted.
    #[doc(hidden)]
    pub fn in_one_unit(
        &self,
        column: usize,
        values: &Values<'_>,
        rows: Option<&FixedBitSet>,
    ) -> Option<Result<Measures, TableError>> {
        let beside = unit_column(&self.names, column)?;
        let cells = self.cells(beside).enumerate().map(|(row, unit)| {
            let value = values.float(row).filter(|_| rows.is_none_or(|rows| rows.contains(row)))?;
            Some((value, if self.is_missing(unit) { "" } else { unit.trim() }))
        });
        let units: BTreeSet<&str> = cells.clone().flatten().map(|(_, unit)| unit).collect();
        // A `unit` may as well be a flat or a team.
        let named = units.iter().filter(|unit| !unit.is_empty());
        if named.clone().count() < 2 || !named.clone().any(|unit| cell::is_known_unit(unit)) {
            return None;
        }
        let numbers = cells.map(|cell| cell.map(|(value, unit)| (format!("{value:e}"), unit)));
        Some(cell::read_in_units(numbers).map(Measures::new).map_err(|error| {
            let cause = format!(
                "it holds the units of {}, and {}",
                quote(&self.names[column]),
                error.cause()
            );
            let first = named.copied().next().unwrap_or_default();
            TableError::cell(error.row().unwrap_or_default(), cause)
                .mended_by(Remedy::only(first))
                .in_column(&self.names[beside])
        }))
    }
}
