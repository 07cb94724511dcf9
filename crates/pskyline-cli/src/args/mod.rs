//! The command line.

mod file;
mod shared;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use pskyline::elicit::Answer;
use pskyline::{Approach, Dialect};

pub(crate) use self::file::File;
use self::file::positive;
pub(crate) use self::shared::{Conditions, Examples, Format, Printing, Rows};

const EXPRESSIONS: &str = "\
Expressions:
  low(c), high(c)        smaller or larger is better
  around(c, 15.6)        nearer is better
  order(c, v1, v2, ...)  listed values, best first
  between(c, 14, 16)     the range ties as best; outside it, nearer is better
  true(c contains oled)  rows that meet a condition are better
  low(c, within=10%)     near values tie; also for high and around
  low(price / carat)     terms: + - * / abs log sqrt min max round floor coalesce position number
  low(median(c))         with --per: mean (the default), median, geomean, quantile(c, 0.95)
  high(c, error=se)      c has this standard error
  P * Q                  equally important
  P & Q                  P is more important; Q only breaks its ties

Exit status: 0 done, 1 no preference fits, 2 bad input, 3 time limit reached.

Start with: pskyline demo";

/// Which rows of this table are best for me?
#[derive(Parser)]
#[command(name = "pskyline", version, after_help = EXPRESSIONS, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 900, value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
}

impl Cli {
    /// Like `parse`, and keeps the order of the answers, on which the samples depend.
    pub(crate) fn parse_in_order(arguments: impl IntoIterator<Item = OsString>) -> Self {
        let matches = Self::command().get_matches_from(arguments);
        let mut cli = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if let (Command::Learn(learn), Some((_, matches))) =
            (&mut cli.command, matches.subcommand())
        {
            let mut answers = Vec::new();
            for (flag, answer) in [
                ("better", Answer::First),
                ("tradeoff", Answer::Neither),
                ("best_of", Answer::First),
                ("toss_up", Answer::Neither),
                ("none_of", Answer::NoneOfThese),
            ] {
                let mut places = matches.indices_of(flag).into_iter().flatten();
                for rows in matches.get_occurrences::<String>(flag).into_iter().flatten() {
                    let rows = Vec::from_iter(rows.cloned());
                    answers.push((places.nth(rows.len() - 1), (answer, rows)));
                }
            }
            answers.sort_by_key(|&(place, _)| place);
            learn.examples.answers = answers.into_iter().map(|(_, answer)| answer).collect();
        }
        cli
    }
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// See a preference learned from answers, and from liked rows, on a table of cars
    #[command(after_help = "Example:\n  pskyline demo --write cars.csv")]
    Demo(Demo),
    /// The best rows under a preference that you write
    #[command(
        after_help = "Example:\n  pskyline best cars.csv --prefer 'high(year) & (high(mpg) * high(horsepower))'"
    )]
    Best(Best),
    /// Learn what matters most from rows that you like or dislike
    #[command(
        after_help = "Example:\n  pskyline learn cars.csv --attrs 'high(mpg), high(horsepower), high(year)' --like 341"
    )]
    Learn(Learn),
    /// Learn what matters most from your limits, and from choices among a few rows
    #[command(
        after_help = "Example:\n  pskyline ask cars.csv --attrs 'high(mpg), high(horsepower), high(year)' --save answers.json"
    )]
    Ask(Ask),
    /// Open a page on which to see the front, point at rows, and watch the list shrink
    #[command(
        after_help = "Example:\n  pskyline serve cars.csv",
        mut_arg("paths", |paths| paths.required(false))
    )]
    Serve(Serve),
    /// The rows that suit several people, from the answers that each has saved
    #[command(
        after_help = "Example:\n  pskyline together cars.csv ana.json ben.json",
        override_usage = "pskyline together [OPTIONS] <FILE> <ANSWERS.json>...",
        mut_arg("paths", |paths| paths.help("The table, and then each person's file from ask --save or serve --save"))
    )]
    Together(Together),
    /// Explain why a row is or is not among the best
    #[command(
        after_help = "Example:\n  pskyline why cars.csv --prefer 'high(year) & high(mpg)' --row 330"
    )]
    Why(Why),
    /// Draw which columns outrank which in an expression
    #[command(
        after_help = "Example:\n  pskyline graph 'high(year) & (high(mpg) * low(weight))' --format dot"
    )]
    Graph(Graph),
    /// Write a preference as a query, to run where the data lives
    #[command(
        after_help = "Example:\n  pskyline sql 'high(year) & high(mpg)' --table cars --dialect postgres",
        mut_arg("per", |per| per.hide(true)),
        mut_arg("across", |across| across.hide(true))
    )]
    Sql(Sql),
    /// Show how each column of a file is read
    #[command(after_help = "Example:\n  pskyline columns cars.csv")]
    Columns(Columns),
    /// Print a script that completes commands in your shell
    #[command(after_help = "Example:\n  pskyline completions bash")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(crate) struct Demo {
    /// Also write the table to this file
    #[arg(long, value_name = "FILE")]
    pub(crate) write: Option<PathBuf>,
    /// How to print the result
    #[arg(long, default_value = "table")]
    pub(crate) format: Format,
}

#[derive(Args)]
pub(crate) struct Best {
    /// The preference, such as 'high(year) & (low(price) * high(mpg))'
    #[arg(long, value_name = "EXPR")]
    pub(crate) prefer: String,
    /// Find the best of each group of rows that agree in these columns
    #[arg(long, value_name = "COL,...")]
    pub(crate) by: Vec<String>,
    /// Also give the next best rows: this many levels, or all
    #[arg(long, value_name = "N|all", value_parser = levels)]
    pub(crate) levels: Option<usize>,
    /// Add whole levels until there are K rows
    #[arg(long, value_name = "K", conflicts_with = "levels", value_parser = positive())]
    pub(crate) at_least: Option<usize>,
    /// Give exactly K rows: whole levels while they fit, then rows spread over the next
    #[arg(long, value_name = "K", conflicts_with_all = ["levels", "at_least"], value_parser = positive())]
    pub(crate) top: Option<usize>,
    /// Print every row, with a column that says whether it is among the best
    #[arg(long)]
    pub(crate) all: bool,
    /// Keep only the first of rows that are equal on every attribute
    #[arg(long)]
    pub(crate) distinct: bool,
    /// With noise, also list what has this chance of being truly best [default: 0.1, or none with --top]
    #[arg(long, value_name = "P", value_parser = probability)]
    pub(crate) min_chance: Option<f64>,
    /// Also draw the result among the other rows, in this file
    #[arg(long, value_name = "OUT.svg")]
    pub(crate) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) printing: Printing,
    #[command(flatten)]
    pub(crate) rows: Rows,
}

#[derive(Args)]
pub(crate) struct Learn {
    /// The attributes, such as 'low(price), high(year)'; for robust, a bare name may go either way or hold words
    #[arg(long, value_name = "LIST")]
    pub(crate) attrs: String,
    #[command(flatten)]
    pub(crate) examples: Examples,
    /// Row A is better than row B; may be repeated
    #[arg(long, num_args = 2, value_names = ["A", "B"])]
    better: Vec<String>,
    /// Neither of these rows is better; may be repeated
    #[arg(long, num_args = 2, value_names = ["A", "B"])]
    tradeoff: Vec<String>,
    /// The first of these two to five rows is the best of them; may be repeated
    #[arg(long, num_args = 2..=5, value_name = "ROW")]
    best_of: Vec<String>,
    /// No one of these rows is the best; may be repeated
    #[arg(long, num_args = 2..=5, value_name = "ROW")]
    toss_up: Vec<String>,
    /// None of these rows will do; may be repeated
    #[arg(long, num_args = 2..=5, value_name = "ROW")]
    none_of: Vec<String>,
    /// A marked row that the table no longer holds, as the page exports it; such rows are numbered on from its end
    #[arg(long, value_name = "JSON")]
    pub(crate) earlier: Vec<String>,
    /// How to learn [default: maximal, or robust with --others]
    #[arg(long, value_parser = method(&[Approach::Maximal, Approach::Likely, Approach::Robust]))]
    pub(crate) method: Option<Approach>,
    /// Give exactly K rows under the learned preference
    #[arg(long, value_name = "K", value_parser = positive())]
    pub(crate) top: Option<usize>,
    /// Build this many maximal preferences and keep the one with the shortest list
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = positive())]
    pub(crate) tries: usize,
    /// Stop the search after this long, with the best so far if there is one
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    pub(crate) time_limit: Duration,
    /// Go on without marks that cannot hold, dropping dislikes before likes
    #[arg(long)]
    pub(crate) lenient: bool,
    /// Show the steps that built the preference from the likes
    #[arg(long)]
    pub(crate) trace: bool,
    #[command(flatten)]
    pub(crate) printing: Printing,
    #[command(flatten)]
    pub(crate) rows: Rows,
}

#[derive(Args)]
pub(crate) struct Ask {
    /// The attributes, such as 'low(price), high(year), size'; a bare name may go either way or hold words
    /// [default: those of --save, or else the usable columns]
    #[arg(long, value_name = "LIST")]
    pub(crate) attrs: Option<String>,
    #[command(flatten)]
    pub(crate) examples: Examples,
    /// How to learn [default: robust, unless --save names a file of the likely method]
    #[arg(long, value_parser = method(&[Approach::Robust, Approach::Likely]))]
    pub(crate) method: Option<Approach>,
    /// Give up if one answer takes this long
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    pub(crate) time_limit: Duration,
    /// Keep the answers in this file, and resume from it
    #[arg(long, value_name = "ANSWERS.json")]
    pub(crate) save: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) printing: Printing,
    #[command(flatten)]
    pub(crate) rows: Rows,
}

#[derive(Args)]
pub(crate) struct Serve {
    /// The attributes to start with, as for ask
    #[arg(long, value_name = "LIST", requires = "paths")]
    pub(crate) attrs: Option<String>,
    /// How many rows a question shows, from 2 to 5 [default: up to 4, as many as fit]
    #[arg(long, value_name = "K", value_parser = choices())]
    pub(crate) choices: Option<usize>,
    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    pub(crate) port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    pub(crate) no_open: bool,
    /// Keep the answers in this file, as ask does, and resume from it
    #[arg(long, value_name = "ANSWERS.json")]
    pub(crate) save: Option<PathBuf>,
    /// Start from what other people said, and show what suits all; their files are never changed
    #[arg(long, value_name = "ANSWERS.json", num_args = 1.., requires = "paths")]
    pub(crate) others: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) conditions: Conditions,
    #[command(flatten)]
    pub(crate) file: File,
}

#[derive(Args)]
pub(crate) struct Together {
    /// Give exactly K rows, for each group if anyone has groups [default: up to 7, or 1 a group]
    #[arg(long, value_name = "K", value_parser = positive())]
    pub(crate) top: Option<usize>,
    #[command(flatten)]
    pub(crate) printing: Printing,
    #[command(flatten)]
    pub(crate) rows: Rows,
}

#[derive(Args)]
pub(crate) struct Why {
    /// The preference, as for best
    #[arg(long, value_name = "EXPR")]
    pub(crate) prefer: String,
    /// The row to explain
    #[arg(long, value_name = "N")]
    pub(crate) row: String,
    /// Compare it with this row
    #[arg(long, value_name = "M")]
    pub(crate) versus: Option<String>,
    /// Compare only rows that agree in these columns
    #[arg(long, value_name = "COL,...", conflicts_with = "versus")]
    pub(crate) by: Vec<String>,
    /// How to print the result
    #[arg(long, default_value = "table")]
    pub(crate) format: Format,
    /// In CSV, do not put ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    pub(crate) verbatim: bool,
    #[command(flatten)]
    pub(crate) rows: Rows,
}

#[derive(Args)]
pub(crate) struct Graph {
    /// The preference, as for best
    #[arg(value_name = "EXPR")]
    pub(crate) expression: String,
    /// How to draw it
    #[arg(long, default_value = "text")]
    pub(crate) format: Drawing,
}

#[derive(Args)]
pub(crate) struct Sql {
    /// The preference, as for best
    #[arg(value_name = "EXPR")]
    pub(crate) expression: String,
    /// The table or view, as the database spells it
    #[arg(long, value_name = "NAME")]
    pub(crate) table: String,
    /// Its schema, or catalog.schema
    #[arg(long, value_name = "NAME")]
    pub(crate) schema: Option<String>,
    /// Find the best of each group of rows that agree in these columns
    #[arg(long, value_name = "COL,...")]
    pub(crate) by: Vec<String>,
    /// The database: sqlite, duckdb, postgres or spark
    #[arg(long, default_value_t)]
    pub(crate) dialect: Dialect,
    #[command(flatten)]
    pub(crate) conditions: Conditions,
}

#[derive(Args)]
pub(crate) struct Columns {
    /// How to print the result [default: table on a terminal, else csv]
    #[arg(long)]
    pub(crate) format: Option<Format>,
    /// In CSV, do not put ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    pub(crate) verbatim: bool,
    #[command(flatten)]
    pub(crate) file: File,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Drawing {
    Text,
    Dot,
    Mermaid,
    Json,
}

fn method(offered: &[Approach]) -> impl TypedValueParser<Value = Approach> {
    let value = |approach: &Approach| {
        let (name, help) = match approach {
            Approach::Maximal => {
                ("maximal", "The strictest preference that fits, for a short list")
            }
            Approach::Likely => {
                ("likely", "The likeliest priorities of someone who ranks strictly, and never errs")
            }
            _ => ("robust", "For someone who ranks or weighs, and may slip; no mark is impossible"),
        };
        PossibleValue::new(name).help(help)
    };
    PossibleValuesParser::new(offered.iter().map(value)).try_map(|name| name.parse::<Approach>())
}

fn levels(text: &str) -> Result<usize, &'static str> {
    let count = if text == "all" { Some(usize::MAX) } else { text.parse().ok() };
    count.filter(|&count| count > 0).ok_or("expected a number from 1, or all")
}

fn probability(text: &str) -> Result<f64, &'static str> {
    let chance = text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance));
    chance.ok_or("expected a chance from 0 to 1, such as 0.05")
}

fn choices() -> impl TypedValueParser<Value = usize> {
    clap::value_parser!(u8).range(2..=5).map(usize::from)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
