//! The flags that say how a file is read.

use std::path::PathBuf;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use pskyline_app::ReadFlags;

#[derive(Args, Clone)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct File {
    /// A CSV, TSV, Markdown, Excel, ods, Parquet, Arrow or JSON table; - is standard input. Several, a folder or a quoted pattern are one table
    #[arg(value_name = "FILE", help_heading = None, required = true)]
    pub(crate) paths: Vec<PathBuf>,
    /// The sheet of a workbook, by name or number
    #[arg(long, value_name = "NAME")]
    pub(crate) sheet: Option<String>,
    /// The member of a JSON file that holds the rows, such as data.items; . is the whole
    #[arg(long, value_name = "PATH")]
    pub(crate) records: Option<String>,
    /// The character between cells, or tab
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    pub(crate) delimiter: Option<char>,
    /// The encoding of the text, such as windows-1252
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,
    /// The decimal mark, . or , of the file or of one column; may be repeated
    #[arg(long, value_name = "[COL=]MARK", value_parser = decimal_mark)]
    pub(crate) decimal: Vec<(Option<String>, char)>,
    /// A word that means no value, such as unavailable; may be repeated
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    pub(crate) na: Vec<String>,
    /// How dates are written, such as %d/%m/%Y
    #[arg(long, value_name = "FORMAT")]
    pub(crate) date_format: Option<String>,
    /// The line or sheet row that holds the column names
    #[arg(long, value_name = "N", value_parser = positive())]
    pub(crate) header_row: Option<usize>,
    /// The first line is data; the columns are called 1, 2 and so on
    #[arg(long)]
    pub(crate) no_header: bool,
    /// The criteria are rows and the alternatives are columns, numbered from the left
    #[arg(long)]
    pub(crate) transpose: bool,
    /// Leave out all that follows row N of a file
    #[arg(long, value_name = "N")]
    pub(crate) last_row: Option<usize>,
    /// Keep rows that sum up others, such as Total or Mean, and a row of weights
    #[arg(long)]
    pub(crate) keep_total: bool,
}

impl File {
    pub(crate) fn flags(&self) -> ReadFlags {
        let own = self.clone();
        ReadFlags {
            sheet: own.sheet,
            records: own.records,
            delimiter: own.delimiter,
            encoding: own.encoding,
            decimal: own.decimal,
            na: own.na,
            date_format: own.date_format,
            header_row: own.header_row,
            no_header: own.no_header,
            transpose: own.transpose,
            last_row: own.last_row,
            keep_total: own.keep_total,
        }
    }
}

pub(super) fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    if matches!(text, "tab" | "\\t") {
        Ok('\t')
    } else {
        text.parse().map_err(|_| "expected one character, or tab")
    }
}

fn decimal_mark(text: &str) -> Result<(Option<String>, char), &'static str> {
    let (column, mark) =
        text.rsplit_once('=').map_or((None, text), |(column, mark)| (Some(column.into()), mark));
    match mark {
        "." | "point" => Ok((column, '.')),
        "," | "comma" => Ok((column, ',')),
        _ => Err("expected . or , or COL=. or COL=,"),
    }
}
