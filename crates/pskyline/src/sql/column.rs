//! The table's columns as SQL. Their types are not known when the query is written, so it asks the
//! database for them, and reads a cell through its text wherever a cast would depend on its type.

use super::dialect::Type;
use super::{Dialect, Steps};
use crate::Error;

const ISO_DATE: &str = "'____-__-__%'";

impl Steps {
    /// A column with null for NaN. SQLite's import of CSV leaves blanks, which are null too.
    pub(super) fn present(&mut self, name: &str) -> Result<String, Error> {
        let input = self.input(name)?;
        let is_present = match self.dialect {
            Dialect::Sqlite => format!("TYPEOF({input}) <> 'text' OR TRIM({input}) <> ''"),
            dialect => format!(
                "CASE WHEN {} THEN {} NOT IN ('NaN', 'nan', '-nan') ELSE {} END",
                dialect.has_type(&input, Type::Float),
                dialect.to_text(&input),
                dialect.is_no_json_null(&input),
            ),
        };
        Ok(self.name(format!("CASE WHEN {is_present} THEN {input} END")))
    }

    pub(super) fn text(&mut self, name: &str) -> Result<String, Error> {
        let present = self.present(name)?;
        Ok(self.name(format!("TRIM({})", self.dialect.spelling(&present))))
    }

    pub(super) fn has_type(&mut self, name: &str, wanted: Type) -> Result<String, Error> {
        let input = self.input(name)?;
        Ok(self.dialect.has_type(&input, wanted))
    }

    /// Whether a column holds words, and no dates or times. SQLite keeps those as text, so there
    /// all the cells decide.
    pub(super) fn holds_words(&mut self, name: &str) -> Result<String, Error> {
        if self.dialect != Dialect::Sqlite {
            return self.has_type(name, Type::Text);
        }
        self.some_cell(name, |cell| {
            let (is_date, is_time) = (format!("{cell} LIKE {ISO_DATE}"), is_clock(cell));
            format!(
                "TYPEOF({cell}) = 'text' AND TRIM({cell}) <> '' AND NOT ({is_date} OR {is_time})"
            )
        })
    }

    /// A column in its own order, exactly. Text would sort by its letters, so it is an error.
    pub(super) fn ordered(&mut self, name: &str) -> Result<String, Error> {
        let (dialect, cell) = (self.dialect, self.present(name)?);
        let is_text = dialect.has_type(&cell, Type::Unordered);
        let failure = dialect.failure("text has no order", &cell);
        if dialect != Dialect::Sqlite {
            let guard =
                format!("CASE WHEN {is_text} AND {cell} IS NOT NULL THEN {failure} ELSE 0 END");
            return Ok(self.name(format!("CASE WHEN {guard} = 0 THEN {cell} END")));
        }
        // SQLite keeps dates as text, and so does its import of CSV keep everything.
        let moment = self.moment(name)?;
        Ok(self.name(format!(
            "CASE WHEN NOT {is_text} THEN {cell} \
             WHEN CAST({cell} AS NUMERIC) = {cell} THEN CAST({cell} AS NUMERIC) \
             ELSE COALESCE({moment}, {failure}) END"
        )))
    }

    /// A column as floats: dates in days, times in seconds, and true as 1.
    pub(super) fn number(&mut self, name: &str) -> Result<String, Error> {
        let dialect = self.dialect;
        let number = if dialect == Dialect::Sqlite {
            dialect.to_float(&self.ordered(name)?)
        } else {
            let (text, moment) = (self.text(name)?, self.moment(name)?);
            format!(
                "CASE WHEN {moment} IS NOT NULL THEN {moment} WHEN {text} = 'true' THEN 1 \
                 WHEN {text} = 'false' THEN 0 ELSE {} END",
                dialect.to_float(&text)
            )
        };
        Ok(self.name(number))
    }

    /// A date in days from 1970 in UTC, or a time in seconds. Any other cell is null, and so is
    /// every cell where `is_skipped` holds: text that merely looks like a date would stop the query.
    pub(super) fn moment_unless(&mut self, name: &str, is_skipped: &str) -> Result<String, Error> {
        let (dialect, input) = (self.dialect, self.input(name)?);
        let moment = if dialect == Dialect::Sqlite {
            let (time, date) =
                (format!("SUBSTR(TRIM({input}), 12)"), format!("SUBSTR(TRIM({input}), 1, 10)"));
            format!(
                "CASE WHEN TYPEOF({input}) <> 'text' OR {is_skipped} THEN NULL \
                 WHEN TRIM({input}) LIKE {ISO_DATE} THEN (STRFTIME('%s', {date}) + {}) / 86400.0 \
                 WHEN {} THEN {} END",
                sqlite_seconds(&time),
                is_clock(&input),
                sqlite_seconds(&format!("TRIM({input})")),
            )
        } else {
            let text = self.text(name)?;
            let is = |wanted| dialect.has_type(&input, wanted);
            format!(
                "CASE WHEN {is_skipped} THEN NULL WHEN {} THEN {} WHEN {} THEN {} / 86400 \
                 WHEN {text} LIKE {ISO_DATE} THEN {} / 86400 END",
                is(Type::Time),
                dialect.seconds_of_time(&text),
                is(Type::Instant),
                dialect.seconds_of_instant(&input, &text),
                dialect.seconds_of_date(&text),
            )
        };
        Ok(self.name(moment))
    }

    fn moment(&mut self, name: &str) -> Result<String, Error> {
        self.moment_unless(name, "FALSE")
    }
}

fn is_clock(cell: &str) -> String {
    format!("{cell} GLOB '[0-9][0-9]:[0-9][0-9]*'")
}

/// The seconds of `hh:mm:ss.f` less its offset, or null if it has none that is known. SQLite's own
/// functions know only `+01:00`, and round to milliseconds.
fn sqlite_seconds(time: &str) -> String {
    let zone = format!("LTRIM({time}, '0123456789:.')");
    let clock = format!("SUBSTR({time}, 1, LENGTH({time}) - LENGTH({zone}))");
    let digits = format!("REPLACE(TRIM({zone}), ':', '')");
    format!(
        "(SUBSTR({clock}, 1, 2) * 3600 + SUBSTR({clock}, 4, 2) * 60 + SUBSTR({clock}, 7) - \
         CASE WHEN {digits} IN ('', 'Z', 'UTC') THEN 0 \
         WHEN {digits} GLOB '[+-][0-9][0-9]' THEN {digits} * 3600 \
         WHEN {digits} GLOB '[+-][0-9][0-9][0-9][0-9]' THEN {digits} / 100 * 3600 + {digits} % 100 * 60 END)"
    )
}
