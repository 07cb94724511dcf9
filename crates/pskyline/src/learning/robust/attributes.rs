use std::fmt;
use std::str::FromStr;

use pskyline_algebra::{
    Attribute, AttributeOrder, AttributeSet, Criterion, Preference, parse_open_criteria,
};
use pskyline_table::{Kind, find_column, fold};

use crate::{Error, Measured, Source};

/// A column is an identifier if its name ends in one of these words.
const IDENTIFIERS: &[&str] = &[
    "id", "index", "idx", "key", "code", "row", "no", "nr", "sku", "vin", "isbn", "ean", "zip",
    "postcode", "phone", "serial",
];

/// What to learn about, such as `low(price), high(year), size`.
///
/// A bare name is *open*: it may matter in either direction, or not at all. Only the robust
/// method can find that out.
#[derive(Clone, Debug)]
pub struct Attributes {
    preference: Preference,
    open: AttributeSet,
}

impl Attributes {
    /// The columns of `source` that have an order and tell rows apart, all open. Identifiers are
    /// left out, and so are columns that are mostly missing.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if there is no such column.
    pub fn usable(source: &dyn Source) -> Result<Self, Error> {
        let names = source.column_names();
        let columns: Vec<usize> = (0..names.len()).collect();
        let usable =
            names.iter().zip(source.measured_each(&columns, None)).filter(|(name, measured)| {
                find_column(names, name).is_ok()
                    && measured.as_ref().is_ok_and(|each| Self::is_usable(name, each))
            });
        let criteria = usable.map(|(name, _)| Criterion::new(name, AttributeOrder::High));
        let criteria: Vec<_> = criteria.take(Attribute::LIMIT).collect::<Result<_, _>>()?;
        if criteria.is_empty() {
            let advice = "no column holds numbers or dates to choose by; name the attributes, such \
                          as order(grade, good, fair)";
            return Err(Error::Argument(advice.into()));
        }
        let preference = Preference::skyline(criteria)?;
        Ok(Self { open: preference.expression().attributes(), preference })
    }

    pub(crate) fn is_usable(name: &str, measured: &Measured<'_>) -> bool {
        !is_identifier(name) && tells_rows_apart(measured)
    }

    /// The attributes as equally important, for [`Problem::new`](crate::Problem::new). An open
    /// one stands there as `high`.
    pub fn preference(&self) -> &Preference {
        &self.preference
    }

    /// Those that were given as bare names.
    pub fn open(&self) -> AttributeSet {
        self.open
    }
}

fn is_identifier(name: &str) -> bool {
    let folded = fold(name);
    let last = folded.rsplit(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
    let in_camel_case = name.strip_suffix("Id").or(name.strip_suffix("ID"));
    last.is_none_or(|word| IDENTIFIERS.contains(&word))
        || in_camel_case.is_some_and(|start| start.ends_with(char::is_lowercase))
}

fn tells_rows_apart(measured: &Measured<'_>) -> bool {
    let rows = measured.values.len();
    let values: Vec<f64> = (0..rows).filter_map(|row| measured.values.float(row)).collect();
    let numbers_the_rows = measured.kind == Kind::Number
        && values.first().is_some_and(|&first| first == 0.0 || first == 1.0)
        && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    2 * values.len() > rows && values.iter().any(|value| *value != values[0]) && !numbers_the_rows
}

/// The text of each attribute of `preference`, with the `open` ones as bare names.
pub(crate) fn spelled(preference: &Preference, open: AttributeSet) -> Vec<String> {
    let each = preference.expression().attributes().iter().zip(preference.criteria());
    each.map(|(attribute, criterion)| match open.contains(attribute) {
        true => criterion.term().to_string(),
        false => criterion.to_string(),
    })
    .collect()
}

impl FromStr for Attributes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (criteria, open) = parse_open_criteria(text)?;
        Ok(Self { preference: Preference::skyline(criteria)?, open })
    }
}

impl fmt::Display for Attributes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&spelled(&self.preference, self.open).join(", "))
    }
}
