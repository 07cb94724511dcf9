use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::str::FromStr;

use pskyline_table::{Table, fold, is_missing};
use pskyline_winnow::FixedBitSet;

use crate::Error;

/// Longer signs come before those that they start with.
const COMPARISONS: [(&str, &[Ordering]); 11] = [
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("!=", &[Less, Greater]),
    ("<>", &[Less, Greater]),
    ("==", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
    ("=", &[Equal]),
    ("≤", &[Less, Equal]),
    ("≥", &[Greater, Equal]),
    ("≠", &[Less, Greater]),
];

/// A condition on one column, such as `price <= 1500` or `"body style" != coupe`.
///
/// Numbers, dates and booleans are compared by value. Text can be tested with `=` and `!=`,
/// ignoring case. A missing cell passes no comparison with a value; `= NA` and `!= NA` test for
/// missing cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Filter {
    column: String,
    accepted: &'static [Ordering],
    value: String,
}

impl FromStr for Filter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let quoted_length =
            text.strip_prefix('"').and_then(|rest| rest.find('"')).map_or(0, |end| end + 2);
        let sign_at = |(at, _)| {
            let (sign, accepted) =
                COMPARISONS.iter().find(|(sign, _)| text[at..].starts_with(sign))?;
            Some((&text[..at], *accepted, text[at + sign.len()..].trim()))
        };
        let parts = text.char_indices().filter(|&(at, _)| at >= quoted_length).find_map(sign_at);
        let is_single = |value: &str| {
            value.starts_with(['"', '\''])
                || !COMPARISONS.iter().any(|(sign, _)| value.contains(sign))
        };
        match parts {
            Some((column, accepted, value))
                if !column.is_empty() && !value.is_empty() && is_single(value) =>
            {
                Ok(Self { column: unquoted(column), accepted, value: unquoted(value) })
            }
            _ => Err(Error::Argument(format!(
                "{text:?} is not one condition; write a column, one of < <= = != >= >, and a \
                 value, such as price <= 1500"
            ))),
        }
    }
}

fn unquoted(text: &str) -> String {
    let text = text.trim();
    let inner = ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote));
    inner.unwrap_or(text).to_owned()
}

impl Filter {
    /// The rows of `table` that meet the condition.
    pub fn rows(&self, table: &Table) -> Result<FixedBitSet, Error> {
        let column = table.find(&self.column)?;
        let is_equality = self.accepted.contains(&Less) == self.accepted.contains(&Greater);
        let as_text = |matches: &dyn Fn(&str) -> Option<bool>| {
            table
                .cells(column)
                .map(|cell| matches(cell).map(|same| if same { Equal } else { Less }))
                .collect()
        };
        let comparisons: Vec<Option<Ordering>> = match table.measures(column) {
            _ if is_equality && is_missing(&self.value) => as_text(&|cell| Some(is_missing(cell))),
            Ok(measures) => measures.compare_with(&self.value).map_err(|error| Error::Column {
                column: table.names()[column].clone(),
                cause: error.to_string(),
            })?,
            Err(_) if is_equality => {
                let value = fold(&self.value);
                as_text(&|cell| (!is_missing(cell)).then(|| fold(cell) == value))
            }
            Err(error) => return Err(error.into()),
        };
        let passes = |row: &usize| {
            comparisons[*row].is_some_and(|ordering| self.accepted.contains(&ordering))
        };
        Ok((0..table.row_count()).filter(passes).collect())
    }
}
