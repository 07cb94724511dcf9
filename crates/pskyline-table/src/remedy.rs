use pskyline_algebra::Term;

/// How a program spells a setting, given its name as in the command's flag and any value.
pub(crate) type Spell<'a> = &'a dyn Fn(&str, Option<&str>) -> String;

/// What lets a refused file or column be read. A [`TableError`](crate::TableError) ends with it,
/// spelled for the command line.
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
    /// Any other advice: a sentence with a `{}` for each of these settings, and their values if
    /// the reader can tell them.
    #[doc(hidden)]
    Settings(&'static str, Vec<(&'static str, Option<String>)>),
}

impl Remedy {
    /// For settings whose values only the person knows, or that take none.
    pub(crate) fn setting(sentence: &'static str, names: &[&'static str]) -> Self {
        Self::Settings(sentence, names.iter().map(|&name| (name, None)).collect())
    }

    pub(crate) fn keep_total() -> Self {
        Self::setting("{} keeps such rows", &["keep-total"])
    }

    pub(crate) fn some_header_row() -> Self {
        Self::setting("{} says where the header is", &["header-row"])
    }

    pub(crate) fn some_records() -> Self {
        Self::setting("{} names the rows", &["records"])
    }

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

    /// The advice for `column`. `spell` is given each setting that it names, such as `header-row`,
    /// and the value if there is one.
    #[doc(hidden)]
    pub fn worded(&self, column: &str, spell: Spell<'_>) -> String {
        let term = Term::column(column);
        let set = |name: &str, value: &dyn ToString| spell(name, Some(&value.to_string()));
        let text = match self {
            // Unlike a word, such a number is likely to be a true value in other columns.
            Self::Missing(word) if word.parse::<i16>().is_ok() => {
                format!("if it means no value in any column, pass {}", set("na", word))
            }
            Self::Missing(word) => {
                format!("if it means no value, and so may rank last, pass {}", set("na", word))
            }
            Self::Decimal => {
                let [point, comma] =
                    ['.', ','].map(|mark| set("decimal", &format!("{column}={mark}")));
                format!("name the decimal mark with {point} or {comma}")
            }
            Self::DateFormat(formats) => {
                let [day, month] = formats.each_ref().map(|format| set("date-format", format));
                format!("pass {day} or {month}")
            }
            Self::LastRow(rows) => {
                format!("if another table starts here, pass {}", set("last-row", rows))
            }
            Self::Number => format!(
                "to use the first number in each cell, though units that cannot be converted are \
                 then ignored, write number({term})"
            ),
            Self::NoHeader => {
                format!("if that is a row of data, pass {}", spell("no-header", None))
            }
            Self::HeaderRow(line) => format!(
                "the table in line {line} has it, and to read that, pass {}",
                set("header-row", line)
            ),
            Self::Transpose => format!(
                "it is the name of a row, and if the alternatives are columns, pass {}",
                spell("transpose", None)
            ),
            Self::Order(values) => {
                let values = values.iter().map(|value| format!(", {}", Term::column(value)));
                let values: String = values.collect();
                format!("to rank text, list its values best first, as in order({term}{values})")
            }
            Self::Filter(test) => {
                format!("to leave such rows out, pass {}", set("where", &format!("{term} {test}")))
            }
            Self::Settings(sentence, settings) => {
                let mut spelled =
                    settings.iter().map(|(name, value)| spell(name, value.as_deref()));
                let with_next =
                    |words: &str| words.to_owned() + &spelled.next().unwrap_or_default();
                sentence.split("{}").map(with_next).collect()
            }
        };
        text.replace(char::is_control, " ")
    }
}

/// The command line's spelling of a setting.
pub(crate) fn as_flag(name: &str, value: Option<&str>) -> String {
    value.map_or_else(|| format!("--{name}"), |value| format!("--{name} {}", in_shell(value)))
}

fn in_shell(word: &str) -> String {
    let is_bare = word.chars().all(|c| c.is_alphanumeric() || "%/.,=_-".contains(c));
    if is_bare { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
