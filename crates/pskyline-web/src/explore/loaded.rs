//! A table as it was read, and what its columns offer.

use pskyline::algebra::Term;
use pskyline::table::{ErrorKind, Kind, Measures, Note, Remedy, TableError, Values};
use pskyline::{Error, Problem, Proposal, Table};
use pskyline_app::{
    Data, Description, Explanation, Origin, RowNames, Wish, cause_of, distinct_texts,
    naming_columns,
};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::cells::picture_column;

/// More words than this are too many to put in order, and to pick from.
const MOST_ORDERED: usize = 30;
const MOST_OFFERED: usize = 200;

#[derive(Debug)]
pub(super) struct Loaded {
    pub(super) origin: Origin,
    pub(super) data: Result<Data, Error>,
    /// For each column that has an order.
    pub(super) ordered: Vec<Option<Ordered>>,
    /// The columns that could name a row, and the one that pictures it.
    naming: Vec<usize>,
    pub(super) pictures: Option<usize>,
    pub(super) json: Value,
}

#[derive(Debug)]
pub(super) struct Ordered {
    pub(super) values: Values<'static>,
    range: [f64; 2],
}

impl Loaded {
    pub(super) fn new(origin: Origin, data: Result<Data, Error>) -> Self {
        let name = Some(origin.names().join(", ")).filter(|names| !names.is_empty());
        let mut json = json!({ "name": name.unwrap_or("data frame".into()), "error": null, "rowCount": 0, "notes": [], "columns": [], "sheets": [] });
        let (mut ordered, mut naming, mut pictures) = (Vec::new(), Vec::new(), None);
        match data.as_ref().map(Data::table) {
            Err(error) => json["error"] = cause_of(error).into(),
            Ok(table) => {
                let read = table.measures_of_each(&Vec::from_iter(0..table.names().len()), None);
                let measured = read.iter().map(|each| Ok(each.clone()?.into()));
                json["proposal"] = proposed(&Proposal::with_columns(table, measured));
                let columns: Vec<_>;
                (columns, ordered) = read
                    .into_par_iter()
                    .enumerate()
                    .map(|(at, read)| column(table, at, read))
                    .unzip();
                (naming, pictures) = (naming_columns(table).collect(), picture_column(table));
                (json["rowCount"], json["columns"]) = (table.row_count().into(), columns.into());
                (json["notes"], json["pictures"]) =
                    (table.notes_alone().collect(), pictures.into());
                (json["sheets"], json["sheet"]) = (table.sheets().into(), table.sheet().into());
            }
        }
        Self { origin, data, ordered, naming, pictures, json }
    }

    pub(super) fn case<'a>(&'a self, problem: &'a Problem<'a>) -> Result<Explanation<'a>, Error> {
        let table = self.data.as_ref().map_err(Clone::clone)?.table();
        Ok(Explanation {
            problem,
            names: RowNames::among(table, problem, self.naming.iter().copied()),
        })
    }
}

impl Ordered {
    /// The length of a value's bar, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let [least, most] = self.range;
        let share = ((value - least) / (most - least)).clamp(0.03, 1.0);
        if share.is_nan() { 0.0 } else { share }
    }
}

pub(super) fn proposed(proposal: &Proposal) -> Value {
    let wishes = proposal
        .attributes()
        .map_or(Vec::new(), |all| all.preference().criteria().iter().map(Wish::from).collect());
    let fact = |(name, note): (&str, &Note)| json!([name, note.fact()]);
    let cautions: Value = proposal.caution_remarks().map(fact).collect();
    json!({ "wishes": wishes, "cautions": cautions, "leftOut": proposal.left_out_remarks().map(fact).collect::<Value>() })
}

fn column(
    table: &Table,
    at: usize,
    read: Result<Measures, TableError>,
) -> (Value, Option<Ordered>) {
    let (name, mut json) = (&table.names()[at], json!(Description::new(table, at, &read)));
    let term = Term::column(name).to_string();
    let remedy = read.as_ref().err().and_then(TableError::remedy);
    json["remedies"] = remedy.map_or(Vec::new(), |remedy| controls(remedy, name, &term)).into();
    // The page has controls where the command has flags.
    if let Err(error) = &read
        && (json["note"].is_string() || matches!(remedy, Some(Remedy::Missing(_) | Remedy::Number)))
    {
        let cause = error.cause_alone();
        json["note"] =
            error.row().map_or(cause.to_owned(), |row| format!("Row {}: {cause}.", row + 1)).into();
    }
    let is_named = table.find(name) == Ok(at);
    let words = distinct_texts(table, at).take(if read.is_err() { MOST_OFFERED + 1 } else { 0 });
    let words = Some(Vec::from_iter(words))
        .filter(|all| is_named && (1..=MOST_OFFERED).contains(&all.len()));
    json["canBeOrdered"] =
        words.as_ref().is_some_and(|all| (2..=MOST_ORDERED).contains(&all.len())).into();
    json["words"] = words.into();
    let has_digit = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
    let cells = || table.cells(at).take(MOST_OFFERED).filter(|cell| !table.is_missing(cell));
    json["holdsNumbers"] = (is_named
        && read.is_err()
        && 2 * cells().filter(|own| has_digit(own)).count() > cells().count())
    .into();
    json["isWords"] =
        (is_named && read.as_ref().is_err_and(|e| e.kind() == ErrorKind::Text)).into();
    json["term"] = term.into();

    let measures = read.ok().filter(|_| is_named);
    let ordered = measures.and_then(|measures| {
        let ((least, most), is_number) = (measures.extremes()?, measures.kind() == Kind::Number);
        let values = Values::from(measures);
        let range = [values.float(least)?, values.float(most)?];
        let middle = format!("{:.1e}", range[0].midpoint(range[1])).parse::<f64>().ok();
        json["middle"] = middle
            .filter(|middle| is_number && middle.is_finite())
            .map(|middle| middle.to_string())
            .into();
        Some(Ordered { values, range })
    });
    json["isOrdered"] = ordered.is_some().into();
    (json, ordered)
}

fn controls(remedy: &Remedy, name: &str, term: &str) -> Vec<Value> {
    let flags = |label: &str, flags: Value| json!({ "label": label, "flags": flags });
    match remedy {
        Remedy::Missing(word) => {
            vec![flags(&format!("Treat “{word}” as missing"), json!({ "na": [word] }))]
        }
        Remedy::Decimal => [("The point is decimal", '.'), ("The comma is decimal", ',')]
            .map(|(label, mark)| flags(label, json!({ "decimal": [[name, mark]] })))
            .into(),
        Remedy::DateFormat(formats) => {
            let labelled = ["Day first", "Month first"].into_iter().zip(formats);
            labelled.map(|(label, format)| flags(label, json!({ "dateFormat": format }))).collect()
        }
        Remedy::LastRow(rows) => {
            vec![flags(&format!("End the table at row {rows}"), json!({ "lastRow": rows }))]
        }
        Remedy::Number => {
            vec![json!({ "label": "Use the first number", "term": format!("number({term})") })]
        }
        Remedy::Filter(test) => {
            let filter = format!("{term} {test}");
            vec![
                json!({ "label": format!("Use the rows where {filter}"), "filter": filter, "term": term }),
            ]
        }
        _ => Vec::new(),
    }
}
