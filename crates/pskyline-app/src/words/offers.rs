//! What a person may say about a cell that they are looking at.

use std::num::NonZeroU32;

use pskyline::algebra::{AttributeOrder, Term, TermNode};
use pskyline::table::{Kind, Measures, Values};
use pskyline::{Error, Table};
use serde::Serialize;

use crate::Spec;

/// Of a cell such as `2560 x 1440`, so many numbers can each be limited.
const NUMBERS_IN_A_CELL: u32 = 3;
const ORDINALS: [&str; NUMBERS_IN_A_CELL as usize] = ["first", "second", "third"];

#[derive(Debug, Serialize)]
pub struct Offer {
    pub label: String,
    /// The statement, as it would be typed.
    pub text: String,
}

/// Each is a statement that can be obeyed, unless it would leave no row or no attribute.
pub fn offers(spec: &Spec, table: &Table, row: usize, column: usize) -> Result<Vec<Offer>, Error> {
    let row_count = table.row_count();
    let name = table
        .names()
        .get(column)
        .ok_or_else(|| Error::Argument("there is no such column".into()))?;
    let cell = (row < row_count)
        .then(|| table.cell_with_unit(row, column))
        .ok_or(Error::NoSuchRow { row, row_count })?;
    let (term, value) = (Term::column(name), quoted(&cell));
    let counting = spec.attributes.iter().find(|own| own.term().columns().contains(&name.as_str()));
    let mut all: Vec<(String, String)> = Vec::new();
    let mut offer = |label: &str, text: String| all.push((label.into(), text));
    match table.measures(column) {
        _ if table.find(name) != Ok(column) => return Ok(Vec::new()),
        _ if table.is_missing(&cell) => {
            offer("Only rows that have a value", format!("{term} != NA"))
        }
        Ok(read) if read.kind() != Kind::Boolean => {
            offer("No more than this", format!("{term} <= {value}"));
            offer("At least this", format!("{term} >= {value}"));
            if let Some(ideal) =
                Some(read).filter(|own| own.kind() == Kind::Number).and_then(|own| finite(own, row))
            {
                offer("This is ideal", format!("around({term}, {ideal})"));
            }
            offer("Lower is better", format!("low({term})"));
            offer("Higher is better", format!("high({term})"));
        }
        _ => {
            offer("Not this", format!("{term} != {value}"));
            offer("Only this", format!("{term} = {value}"));
            let are_words =
                counting.is_none_or(|own| matches!(own.term().node(), TermNode::Column(_)));
            if are_words {
                let earlier = counting.iter().flat_map(|own| match own.order() {
                    AttributeOrder::Listed(words) => &words[..],
                    _ => &[],
                });
                let rest = earlier
                    .filter(|word| **word != *cell)
                    .map(|word| format!(", {}", quoted(word)));
                offer(
                    "This is best",
                    format!("order({term}, {value}{})", rest.collect::<String>()),
                );
            }
            let numbers =
                Vec::from_iter(numbers_in(table, row, column).take_while(|_| {
                    !are_words || cell.starts_with(|own: char| own.is_ascii_digit())
                }));
            for (place, number) in numbers.iter().enumerate() {
                let (term, which) = match place {
                    0 if numbers.len() == 1 => (format!("number({term})"), String::new()),
                    0 => (format!("number({term})"), format!(" in its {} number", ORDINALS[0])),
                    _ => (
                        format!("number({term}, {})", place + 1),
                        format!(" in its {} number", ORDINALS[place]),
                    ),
                };
                offer(
                    &format!("At least {number}{which}"),
                    format!("{term} >= {}", quoted(number)),
                );
                offer(&format!("At most {number}{which}"), format!("{term} <= {}", quoted(number)));
            }
        }
    }
    if counting.is_some() {
        offer("Ignore this column", format!("ignore {term}"));
    }
    Ok(all.into_iter().map(|(label, text)| Offer { label, text }).collect())
}

/// As a condition on them would have them.
fn numbers_in(table: &Table, row: usize, column: usize) -> impl Iterator<Item = String> {
    (1..=NUMBERS_IN_A_CELL).map_while(move |place| {
        let read = table.numbers_in(column, NonZeroU32::new(place)?).ok()?;
        let notation = read.notation();
        let value = finite(read, row)?;
        let means_it = notation.read(&value.to_string()).is_ok_and(|own| own.to_f64() == value);
        let unit = notation.unit().filter(|own| own.starts_with(char::is_alphabetic));
        means_it.then(|| unit.map_or(value.to_string(), |unit| format!("{value} {unit}")))
    })
}

fn finite(column: Measures, row: usize) -> Option<f64> {
    Values::from(column).float(row).filter(|own| own.is_finite())
}

fn quoted(text: &str) -> String {
    let is_plain = text.chars().all(|own| own.is_ascii_digit() || own == '.');
    if is_plain { text.into() } else { Term::column(text).to_string() }
}
