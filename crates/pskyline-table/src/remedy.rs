use pskyline_algebra::Term;

/// What lets a refused column be read. A [`TableError`](crate::TableError) ends with it, spelled
/// for the command line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Take this text for a missing value: [`ReadOptions::missing`](crate::ReadOptions::missing).
    Missing(String),
    /// Name the column's decimal mark: [`ReadOptions::decimal_of`](crate::ReadOptions::decimal_of).
    Decimal,
    /// Say whether the day or the month comes first, with one of these formats.
    DateFormat([String; 2]),
    /// Read only so many rows: [`ReadOptions::last_row`](crate::ReadOptions::last_row).
    LastRow(usize),
    /// Use `number(column)`, the first number in each cell.
    Number,
    /// Use `order(column, ...)`, with values such as these, best first.
    Order(Vec<String>),
    /// Keep only the rows whose cell passes this test, such as `contains kg`.
    Filter(String),
    /// Take the first line for data: [`ReadOptions::no_header`](crate::ReadOptions::no_header).
    NoHeader,
    /// Read the table under this line: [`ReadOptions::header_row`](crate::ReadOptions::header_row).
    HeaderRow(usize),
    /// Swap rows and columns: [`ReadOptions::transpose`](crate::ReadOptions::transpose).
    Transpose,
}

impl Remedy {
    pub(crate) fn keeping(part: &str) -> Self {
        Self::Filter(format!("contains {}", Term::column(part)))
    }

    pub(crate) fn lacking(part: &str) -> Self {
        Self::Filter(format!("not contains {}", Term::column(part)))
    }

    pub(crate) fn only(cell: &str) -> Self {
        Self::Filter(format!("= {}", Term::column(cell)))
    }

    pub(crate) fn skipping(cell: &str) -> Self {
        Self::Filter(format!("!= {}", Term::column(cell)))
    }

    pub(crate) fn spelled(&self, column: &str) -> String {
        let term = Term::column(column);
        let text = match self {
            Self::Missing(word) => {
                format!("if it means no value, and so may rank last, pass --na {}", in_shell(word))
            }
            Self::Decimal => {
                let [point, comma] = ['.', ','].map(|mark| in_shell(&format!("{column}={mark}")));
                format!("name the decimal mark with --decimal {point} or --decimal {comma}")
            }
            Self::DateFormat(formats) => {
                let [day, month] = formats.each_ref().map(|format| in_shell(format));
                format!("pass --date-format {day} or --date-format {month}")
            }
            Self::LastRow(rows) => format!("if another table starts here, pass --last-row {rows}"),
            Self::Number => format!(
                "to use the first number in each cell, though units that cannot be converted are \
                 then ignored, write number({term})"
            ),
            Self::NoHeader => "if that is a row of data, pass --no-header".into(),
            Self::HeaderRow(line) => {
                format!(
                    "the table in line {line} has it, and to read that, pass --header-row {line}"
                )
            }
            Self::Transpose => {
                "it is the name of a row, and if the alternatives are columns, pass --transpose"
                    .into()
            }
            Self::Order(values) => {
                let values = values.iter().map(|value| format!(", {}", Term::column(value)));
                let values: String = values.collect();
                format!("to rank text, list its values best first, as in order({term}{values})")
            }
            Self::Filter(test) => {
                format!(
                    "to leave such rows out, pass --where {}",
                    in_shell(&format!("{term} {test}"))
                )
            }
        };
        text.replace(char::is_control, " ")
    }
}

fn in_shell(word: &str) -> String {
    let is_bare = word.chars().all(|c| c.is_alphanumeric() || "%/.,=_-".contains(c));
    if is_bare { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
