//! What each database spells in its own way.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// The kind of SQL that [`to_sql`](crate::to_sql) writes. It parses from its lower-case name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// SQLite 3.35 or later, with its mathematical functions.
    Sqlite,
    /// DuckDB.
    #[default]
    DuckDb,
    /// PostgreSQL 12 or later.
    Postgres,
    /// Spark SQL 4.
    Spark,
}

/// What a query may need to know of a column.
#[derive(Clone, Copy)]
pub(super) enum Type {
    /// Words, also those of an enum.
    Text,
    /// What would sort by its spelling or its bytes.
    Unordered,
    /// A number that may be NaN.
    Float,
    Boolean,
    /// A date and time with a zone.
    Instant,
    /// A time of day, or a duration.
    Time,
}

impl Dialect {
    pub(super) fn identifier(self, name: &str) -> Result<String, Error> {
        check_printable(name)?;
        match self {
            _ if name.is_empty() => Err(refusal("an empty name")),
            Self::Spark if name.contains("${") => {
                Err(refusal(format!("{name:?}, in which Spark would substitute a variable")))
            }
            Self::Spark => Ok(format!("`{}`", name.replace('`', "``"))),
            _ => Ok(format!("\"{}\"", name.replace('"', "\"\""))),
        }
    }

    pub(super) fn string(self, text: &str) -> Result<String, Error> {
        check_printable(text)?;
        let escaped = || text.replace('\\', r"\\").replace('\'', r"\'");
        Ok(match self {
            Self::Spark => format!("'{}'", escaped().replace('{', r"\u007b")),
            // This means the same whatever `standard_conforming_strings` is.
            Self::Postgres if text.contains('\\') => {
                format!("E'{}'", text.replace('\\', r"\\").replace('\'', "''"))
            }
            _ => format!("'{}'", text.replace('\'', "''")),
        })
    }

    pub(super) fn float(self, value: f64) -> String {
        let sign = if value < 0.0 { "-" } else { "" };
        match self {
            Self::Sqlite if value.is_infinite() => format!("{sign}9e999"),
            _ if value.is_infinite() => self.to_float(&format!("'{sign}Infinity'")),
            Self::Postgres => self.to_float(&format!("{value:e}")),
            _ => format!("{value:e}"),
        }
    }

    pub(super) fn to_float(self, value: &str) -> String {
        format!(
            "CAST({value} AS {})",
            if self == Self::Spark { "DOUBLE" } else { "DOUBLE PRECISION" }
        )
    }

    pub(super) fn to_text(self, value: &str) -> String {
        format!("CAST({value} AS {})", if self == Self::Spark { "STRING" } else { "TEXT" })
    }

    /// A cell's text, whatever the connection's styles of dates and money. Of JSON, what it holds.
    pub(super) fn spelling(self, cell: &str) -> String {
        let text = self.to_text(cell);
        if self != Self::Postgres {
            return text;
        }
        let is_among = |names| postgres_type_among(cell, names);
        format!(
            "CASE WHEN {} THEN TO_JSON({cell}) #>> '{{}}' \
             WHEN {} THEN CAST(CAST(CAST({text} AS MONEY) AS NUMERIC) AS TEXT) ELSE {text} END",
            is_among(&["date", "timestamp", "timestamptz", "json", "jsonb"]),
            is_among(&["money"]),
        )
    }

    pub(super) fn is_no_json_null(self, cell: &str) -> String {
        if self != Self::Postgres {
            return "TRUE".into();
        }
        let is_json = postgres_type_among(cell, &["json", "jsonb"]);
        format!("NOT {is_json} OR {} <> 'null'", self.to_text(cell))
    }

    /// The number that `text` spells, or else null.
    pub(super) fn try_number(self, text: &str) -> String {
        match self {
            Self::Sqlite => {
                format!(
                    "CASE WHEN CAST({text} AS NUMERIC) = {text} THEN CAST({text} AS NUMERIC) END"
                )
            }
            Self::Postgres => format!(
                "CASE WHEN {text} ~ '^[-+]?[0-9]*[.]?[0-9]+([eE][-+]?[0-9][0-9]?)?$' THEN {} END",
                self.to_float(text)
            ),
            _ => format!("TRY_CAST({text} AS DOUBLE)"),
        }
    }

    /// The seconds from 1970 to the date or the time without a zone that `text` spells.
    pub(super) fn seconds_of_date(self, text: &str) -> String {
        match self {
            Self::Spark => {
                let moment = format!("CAST({text} AS TIMESTAMP_NTZ)");
                let micros =
                    format!("TIMESTAMPDIFF(MICROSECOND, TIMESTAMP_NTZ '1970-01-01', {moment})");
                format!("{} / 1e6", self.to_float(&micros))
            }
            _ => self.epoch(text, "TIMESTAMP"),
        }
    }

    /// The same for a [`Type::Instant`], whose `text` is in the connection's zone.
    pub(super) fn seconds_of_instant(self, value: &str, text: &str) -> String {
        if self != Self::Spark {
            return self.epoch(text, "TIMESTAMPTZ");
        }
        // Spark's text has no offset, so it is the same for two hours of each autumn. Its JSON has.
        let format = "MAP('timestampFormat', 'yyyy-MM-dd HH:mm:ss.SSSSSSXXX', 'timeZone', 'UTC')";
        let spelled = format!("TRIM(BOTH '[\"]' FROM TO_JSON(ARRAY({value}), {format}))");
        format!(
            "{} / 1e6",
            self.to_float(&format!("UNIX_MICROS(TRY_CAST({spelled} AS TIMESTAMP))"))
        )
    }

    /// The seconds of a [`Type::Time`].
    pub(super) fn seconds_of_time(self, text: &str) -> String {
        match self {
            Self::Spark => self.to_float(&format!(
                "CAST(CAST({text} AS INTERVAL DAY TO SECOND) AS DECIMAL(24, 6))"
            )),
            _ => self.epoch(text, "INTERVAL"),
        }
    }

    fn epoch(self, text: &str, type_name: &str) -> String {
        self.to_float(&format!("EXTRACT(EPOCH FROM CAST({text} AS {type_name}))"))
    }

    /// SQLite gives each value a type of its own, and keeps truth as an integer.
    pub(super) fn has_type(self, value: &str, wanted: Type) -> String {
        let among = |names| format!("(TYPEOF({value}) IN ({names}))");
        match (self, wanted) {
            (Self::Sqlite, Type::Text | Type::Unordered) => among("'text'"),
            (Self::Sqlite, Type::Boolean) => among("'integer'"),
            (Self::Sqlite, _) => "FALSE".into(),
            (Self::DuckDb, Type::Text) => {
                format!("(TYPEOF({value}) = 'VARCHAR' OR TYPEOF({value}) LIKE 'ENUM%')")
            }
            (Self::DuckDb, Type::Unordered) => among("'VARCHAR', 'JSON'"),
            (Self::DuckDb, Type::Float) => among("'FLOAT', 'DOUBLE'"),
            (Self::DuckDb, Type::Boolean) => among("'BOOLEAN'"),
            (Self::DuckDb, Type::Instant) => among("'TIMESTAMP WITH TIME ZONE'"),
            (Self::DuckDb, Type::Time) => among("'TIME', 'INTERVAL'"),
            // Strings, which include citext, and enums.
            (Self::Postgres, Type::Text) => postgres_category(value, "IN ('S', 'E')"),
            // All but numbers, truths, dates, spans of time and enums.
            (Self::Postgres, Type::Unordered) => {
                postgres_category(value, "NOT IN ('N', 'B', 'D', 'T', 'E')")
            }
            (Self::Postgres, Type::Float) => {
                postgres_type_among(value, &["float4", "float8", "numeric"])
            }
            (Self::Postgres, Type::Boolean) => postgres_type_among(value, &["bool"]),
            (Self::Postgres, Type::Instant) => postgres_type_among(value, &["timestamptz"]),
            (Self::Postgres, Type::Time) => postgres_type_among(value, &["time", "interval"]),
            (Self::Spark, Type::Text | Type::Unordered) => {
                format!("(TYPEOF({value}) LIKE 'string%')")
            }
            (Self::Spark, Type::Float) => among("'float', 'double'"),
            (Self::Spark, Type::Boolean) => among("'boolean'"),
            (Self::Spark, Type::Instant) => among("'timestamp'"),
            (Self::Spark, Type::Time) => among("'interval day to second'"),
        }
    }

    /// A float whose evaluation stops the query, with `cause` and then `value` in the message.
    pub(super) fn failure(self, cause: &'static str, value: &str) -> String {
        let message = format!("'pskyline: {cause}: ' || {}", self.to_text(value));
        match self {
            Self::Sqlite => format!("JSON_EXTRACT('0', {message})"),
            Self::DuckDb => self.to_float(&format!("ERROR({message})")),
            Self::Spark => self.to_float(&format!("RAISE_ERROR({message})")),
            Self::Postgres => self.to_float(&message),
        }
    }

    /// SQLite has no NaN: it gives null by itself.
    pub(super) fn without_nan(self, value: &str) -> String {
        match self {
            Self::Sqlite => value.to_owned(),
            _ => format!("NULLIF({value}, {})", self.to_float("'NaN'")),
        }
    }

    pub(super) fn contains(self, text: &str, part: &str) -> String {
        format!("{}({text}, {part}) > 0", if self == Self::Postgres { "STRPOS" } else { "INSTR" })
    }
}

/// Beside a null, a domain becomes the type that it is built on.
fn postgres_type(value: &str) -> String {
    format!("PG_TYPEOF(COALESCE({value}, NULL))")
}

fn postgres_type_among(value: &str, names: &[&str]) -> String {
    let types: Vec<_> = names.iter().map(|name| format!("'{name}'::regtype")).collect();
    format!("({} IN ({}))", postgres_type(value), types.join(", "))
}

fn postgres_category(value: &str, test: &str) -> String {
    let types = format!("SELECT oid FROM pg_catalog.pg_type WHERE typcategory {test}");
    format!("(CAST({} AS OID) IN ({types}))", postgres_type(value))
}

/// Such characters could not be printed without changing the query, or the terminal.
fn check_printable(text: &str) -> Result<(), Error> {
    let is_active = |c: char| {
        (c.is_control() && c != '\n')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if text.contains(is_active) {
        Err(refusal(format!("the control character in {text:?}")))
    } else {
        Ok(())
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["sqlite", "duckdb", "postgres", "spark"][*self as usize])
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let mut all = [Self::Sqlite, Self::DuckDb, Self::Postgres, Self::Spark].into_iter();
        all.find(|each| each.to_string() == name).ok_or_else(|| {
            Error::Argument(format!(
                "the dialect is sqlite, duckdb, postgres or spark, not {name:?}"
            ))
        })
    }
}

pub(super) fn refusal(what: impl std::fmt::Display) -> Error {
    Error::Argument(format!("SQL cannot say this: {what}"))
}
