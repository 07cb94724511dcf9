//! What a person may say about a cell that they are looking at.

use std::num::NonZeroU32;

use pskyline::algebra::{AttributeOrder, Criterion, Term, TermNode};
use pskyline::internal::spelled_in;
use pskyline::table::{Kind, Measures, Values};
use pskyline::{Error, Table};
use serde::Serialize;

use crate::Spec;
use crate::spec::quoted;

/// Of a cell such as `2560 x 1440`, so many numbers can each be limited.
const NUMBERS_IN_A_CELL: u32 = 3;
const ORDINALS: [&str; NUMBERS_IN_A_CELL as usize] = ["first", "second", "third"];

#[derive(Debug, Serialize)]
pub struct Offer {
    pub label: String,
    /// The statement, as it would be typed.
    pub text: String,
}

impl Offer {
    fn new(label: impl Into<String>, text: String) -> Self {
        Self { label: label.into(), text }
    }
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
    if table.find(name) != Ok(column) {
        return Ok(Vec::new());
    }
    let term = Term::column(name);
    let counting = spec.attributes.iter().find(|own| own.term().columns().contains(&name.as_str()));
    let mut all = match table.measures(column) {
        _ if table.is_missing(&cell) => {
            vec![Offer::new("Only rows that have a value", format!("{term} != NA"))]
        }
        Ok(read) if read.kind() != Kind::Boolean => {
            let ideal = (read.kind() == Kind::Number).then(|| finite(read, row)).flatten();
            about_an_amount(&term, &cell, ideal)
        }
        _ => {
            let are_words =
                counting.is_none_or(|own| matches!(own.term().node(), TermNode::Column(_)));
            let mut all = about_a_word(&term, &cell);
            all.extend(are_words.then(|| first_in_order(&term, &cell, counting)));
            if !are_words || cell.starts_with(|own: char| own.is_ascii_digit()) {
                all.extend(about_numbers(&term, &numbers_in(table, row, column)));
            }
            all
        }
    };
    all.extend(counting.map(|_| Offer::new("Ignore this column", format!("ignore {term}"))));
    Ok(all)
}

fn about_an_amount(term: &Term, cell: &str, ideal: Option<f64>) -> Vec<Offer> {
    let value = quoted(cell);
    let mut all = vec![
        Offer::new("No more than this", format!("{term} <= {value}")),
        Offer::new("At least this", format!("{term} >= {value}")),
    ];
    all.extend(ideal.map(|ideal| Offer::new("This is ideal", format!("around({term}, {ideal})"))));
    all.push(Offer::new("Lower is better", format!("low({term})")));
    all.push(Offer::new("Higher is better", format!("high({term})")));
    all
}

fn about_a_word(term: &Term, cell: &str) -> Vec<Offer> {
    let value = quoted(cell);
    vec![
        Offer::new("Not this", format!("{term} != {value}")),
        Offer::new("Only this", format!("{term} = {value}")),
    ]
}

/// Any order that the column is `counting` in goes on after it.
fn first_in_order(term: &Term, cell: &str, counting: Option<&Criterion>) -> Offer {
    let earlier = match counting.map(Criterion::order) {
        Some(AttributeOrder::Listed(words)) => &words[..],
        _ => &[],
    };
    let rest = earlier.iter().map(String::as_str).filter(|&word| word != cell);
    let words = Vec::from_iter([cell].into_iter().chain(rest).map(quoted));
    Offer::new("This is best", format!("order({term}, {})", words.join(", ")))
}

fn about_numbers(term: &Term, numbers: &[String]) -> Vec<Offer> {
    let mut all = Vec::new();
    for (place, number) in numbers.iter().enumerate() {
        let subject = match place {
            0 => format!("number({term})"),
            _ => format!("number({term}, {})", place + 1),
        };
        let which = match numbers.len() {
            1 => String::new(),
            _ => format!(" in its {} number", ORDINALS[place]),
        };
        for (words, sign) in [("At least", ">="), ("At most", "<=")] {
            let text = format!("{subject} {sign} {}", quoted(number));
            all.push(Offer::new(format!("{words} {number}{which}"), text));
        }
    }
    all
}

/// As a condition on them would have them.
fn numbers_in(table: &Table, row: usize, column: usize) -> Vec<String> {
    let number = |place| {
        let read = table.numbers_in(column, NonZeroU32::new(place)?).ok()?;
        let notation = read.notation();
        let number = spelled_in(&notation, finite(read, row)?)?;
        let unit = notation.unit().filter(|own| own.starts_with(char::is_alphabetic));
        Some(unit.map_or(number.clone(), |unit| format!("{number} {unit}")))
    };
    (1..=NUMBERS_IN_A_CELL).map_while(number).collect()
}

fn finite(column: Measures, row: usize) -> Option<f64> {
    Values::from(column).float(row).filter(|own| own.is_finite())
}
