//! The flags that several commands have.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use pskyline::elicit::Answer;
use pskyline::table::find_column;
use pskyline::{Attributes, Error, Missing};
use pskyline_app::{Flags, Spec};

use super::File;

#[derive(Args)]
pub(crate) struct Examples {
    /// Rows that are among the best for you, counted from 1; with --per, also by name
    #[arg(long, value_name = "N,...")]
    pub(crate) like: Vec<String>,
    /// Rows that lose to one you like
    #[arg(long, value_name = "N,...")]
    pub(crate) dislike: Vec<String>,
    /// Read the marks from a column that says like or dislike
    #[arg(long, value_name = "COL")]
    pub(crate) marks: Option<String>,
    /// Start from what other people said, in their files of saved answers; these are never changed
    #[arg(long, value_name = "ANSWERS.json", num_args = 1..)]
    pub(crate) others: Vec<PathBuf>,
    /// How many rows a question of the robust method shows, from 2 to 5 [default: up to 4 on a terminal, else 2]
    #[arg(long, value_name = "K", value_parser = super::choices())]
    pub(crate) choices: Option<usize>,
    /// The seed of all random choices [default: 0]
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// Those of `learn` in the order given, each with its rows.
    #[arg(skip)]
    pub(crate) answers: Vec<(Answer, Vec<String>)>,
}

#[derive(Args)]
#[command(next_help_heading = "Printing")]
pub(crate) struct Printing {
    /// How to print the result [default: table on a terminal, else csv]
    #[arg(long)]
    pub(crate) format: Option<Format>,
    /// Print these columns only
    #[arg(long, value_name = "COL,...")]
    pub(crate) show: Vec<String>,
    /// In CSV, do not put ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    pub(crate) verbatim: bool,
    /// Report the time spent reading and computing
    #[arg(long)]
    pub(crate) timings: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Choosing rows")]
pub(crate) struct Conditions {
    /// Use only rows that meet a condition such as 'price <= 1500' or 'make = kia or year > 2020'; may be repeated
    #[arg(long = "where", value_name = "CONDITION")]
    pub(crate) filters: Vec<String>,
    /// What a missing value means [default: worst]
    #[arg(long, value_parser = PossibleValuesParser::new(["worst", "drop", "error"]).try_map(|name| name.parse::<Missing>()))]
    pub(crate) missing: Option<Missing>,
    /// Rows that agree in these columns are repeated measurements of one alternative
    #[arg(long, value_name = "COL,...")]
    pub(crate) per: Vec<String>,
    /// Repeats that agree in these columns, such as a seed or a data set, were measured alike
    #[arg(long, value_name = "COL,...")]
    pub(crate) across: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Choosing rows")]
pub(crate) struct Rows {
    #[command(flatten)]
    pub(crate) conditions: Conditions,
    /// Name rows by this column, not by number; repeat a flag for each row
    #[arg(long, value_name = "COL")]
    pub(crate) id: Option<String>,
    #[command(flatten)]
    pub(crate) file: File,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
}

impl Format {
    pub(crate) fn or_default(chosen: Option<Self>) -> Self {
        chosen.unwrap_or(if io::stdout().is_terminal() { Self::Table } else { Self::Csv })
    }
}

impl Printing {
    pub(crate) fn format(&self) -> Format {
        Format::or_default(self.format)
    }

    /// Those to show, among `names`. A list is split at its commas, unless the whole is a name.
    pub(crate) fn columns(&self, names: &[String]) -> Result<Vec<usize>, Error> {
        let each = |list: &String| match find_column(names, list) {
            Ok(column) => vec![Ok(column)],
            Err(_) => list.split(',').map(|name| find_column(names, name)).collect(),
        };
        Ok(self.show.iter().flat_map(each).collect::<Result<_, _>>()?)
    }
}

impl Conditions {
    pub(crate) fn flags(&self, attributes: Option<&str>) -> Result<Flags, Error> {
        let attributes = attributes.map(str::parse::<Attributes>).transpose()?;
        Ok(Flags {
            attributes: attributes.map_or(Vec::new(), |all| all.preference().criteria().to_vec()),
            filters: self.filters.clone(),
            missing: self.missing.unwrap_or_default(),
            has_missing: self.missing.is_some(),
            per: self.per.clone(),
            across: self.across.clone(),
            ..Flags::default()
        })
    }

    /// For a table with these `names`, in groups `by` some of them.
    pub(crate) fn spec(&self, by: &[String], names: &[String]) -> Result<Spec, Error> {
        Ok(Spec { by: by.into(), ..self.flags(None)?.to_spec() }.spelled_as(names))
    }
}
