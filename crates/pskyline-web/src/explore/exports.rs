//! The same query for the command line, for Python and for a database.

use std::path::PathBuf;

use pskyline::{Error, Mark, Problem, Scope, to_sql};
use pskyline_app::in_shell;
use serde_json::{Value, json};

use super::choice::{Choice, Flags, Missing};
use super::loaded::Origin;
use super::outcome::{Basis, Outcome};

/// Null while there is no list. `problem` is on the wishes.
pub(super) fn all(
    (origin, others): (&Origin, &[PathBuf]),
    choice: &Choice,
    problem: &Problem<'_>,
    outcome: &Outcome,
) -> Result<Value, Error> {
    if outcome.basis == Basis::Nothing && !choice.attributes()?.open().is_empty() {
        return Ok(Value::Null);
    }
    let files = match origin {
        Origin::Files(names, _) => names.clone(),
        Origin::Frame(_) => vec!["FILE".into()],
    };
    let stem = files.first().and_then(|name| std::path::Path::new(name).file_stem()?.to_str());
    let conditions = conditions(choice, problem);
    let filtered = |scope: Scope, text: &String| text.parse().map(|each| scope.filter(each));
    let scope =
        conditions.iter().try_fold(Scope::new().by(&choice.by).per(&choice.per), filtered)?;
    let query = |name: &str| {
        let sql = name.parse().and_then(|dialect| {
            to_sql(&outcome.preference, &[stem.unwrap_or("t")], &scope, dialect)
        });
        (
            name.to_owned(),
            Value::from(sql.unwrap_or_else(|error| {
                format!("-- {}", error.to_string().replace('\n', "\n-- "))
            })),
        )
    };
    // Only learning again gives the rows that cover what is uncertain, and a command can name only
    // the rows of this table.
    let is_learned = outcome.basis == Basis::Marks && choice.by.is_empty();
    let row_count = problem.dataset().row_count();
    let are_named =
        outcome.heard.counted.iter().flat_map(|mark| mark.rows()).all(|row| row < row_count);
    let others = Vec::from_iter(others.iter().map(|path| path.display().to_string()));
    let call = match is_learned && are_named {
        true => Call {
            choice,
            marks: Some(&outcome.heard.counted),
            conditions: &choice.filters,
            others: &others,
            outcome,
        },
        false => Call { choice, marks: None, conditions: &conditions, others: &[], outcome },
    };
    Ok(json!({
        "command": call.command(&files),
        "python": call.python(),
        "sql": serde_json::Map::from_iter(["duckdb", "postgres", "spark", "sqlite"].map(query)),
        "areOfExpression": is_learned && !are_named,
    }))
}

/// Those that leave the page's rows, whichever of the wishes an expression reads.
fn conditions(choice: &Choice, problem: &Problem<'_>) -> Vec<String> {
    let criteria = problem
        .preference()
        .criteria()
        .iter()
        .filter(|_| choice.missing == Missing::Drop && choice.per.is_empty());
    let present = criteria.map(|each| format!("{} != NA", each.term()));
    choice.filters.iter().cloned().chain(present).collect()
}

struct Call<'a> {
    choice: &'a Choice,
    outcome: &'a Outcome,
    /// Those to learn from. With none, it is a query for the expression's best rows.
    marks: Option<&'a [Mark]>,
    conditions: &'a [String],
    others: &'a [String],
}

impl Call<'_> {
    fn missing(&self) -> Option<&'static str> {
        match self.choice.missing {
            Missing::Drop if self.marks.is_some() || !self.choice.per.is_empty() => Some("drop"),
            _ => None,
        }
    }

    fn lists(&self) -> [(&'static str, &[String]); 5] {
        let Choice { by, per, across, .. } = self.choice;
        [
            ("where", self.conditions),
            ("by", by),
            ("per", per),
            ("across", across),
            ("others", self.others),
        ]
    }

    fn command(&self, files: &[String]) -> String {
        let mut words =
            vec![format!("pskyline {}", if self.marks.is_some() { "learn" } else { "best" })];
        words.extend(files.iter().map(|name| {
            in_shell(&if name.starts_with('-') && name != "-" {
                format!("./{name}")
            } else {
                name.clone()
            })
            .into()
        }));
        match &self.marks {
            None => words.push(flag("prefer", &self.outcome.preference.to_string())),
            Some(marks) => {
                words.extend([
                    flag("attrs", &self.choice.wishes_as_text()),
                    flag("method", &self.choice.method.to_string()),
                ]);
                words.extend(marks.iter().map(|mark| {
                    let rows: String = mark.rows().map(|row| format!(" {}", row + 1)).collect();
                    format!("--{}{rows}", keyword(*mark))
                }));
            }
        }
        for (name, list) in self.lists() {
            words.extend(list.iter().map(|text| flag(name, text)));
        }
        words.extend(self.missing().map(|word| flag("missing", word)));
        words.extend(reading_flags(&self.choice.flags));
        words.join(" ")
    }

    /// JSON's strings and lists are Python's too.
    fn python(&self) -> String {
        let mut arguments = vec!["frame".to_owned()];
        match &self.marks {
            None => arguments.push(json!(self.outcome.preference.to_string()).to_string()),
            Some(marks) => {
                arguments.push(json!(self.choice.wishes_as_text()).to_string());
                arguments.push(format!("method=\"{}\"", self.choice.method));
                let items: Vec<_> = marks.iter().copied().filter_map(in_python).collect();
                for own in items.chunk_by(|a, b| a.0 == b.0) {
                    let list = own.iter().map(|each| &*each.1).collect::<Vec<_>>().join(", ");
                    arguments.push(format!("{}=[{list}]", own[0].0));
                }
            }
        }
        let lists = self.lists();
        arguments.extend(
            lists
                .iter()
                .filter(|each| !each.1.is_empty())
                .map(|(name, list)| format!("{name}={}", json!(list))),
        );
        arguments.extend(self.missing().map(|word| format!("missing={word:?}")));
        let (function, rows) = if self.marks.is_some() { ("learn", ".rows") } else { ("best", "") };
        format!("pskyline.{function}({}){rows}", arguments.join(", "))
    }
}

/// Its argument, and its item in that. Comparisons go into one list, since their order counts.
fn in_python(mark: Mark) -> Option<(&'static str, String)> {
    Some(match mark {
        Mark::Like(row) | Mark::Dislike(row) => (keyword(mark), row.to_string()),
        Mark::Prefer(a, b) => ("answers", format!("({a}, {b}, \"first\")")),
        Mark::TradeOff(a, b) => ("answers", format!("({a}, {b}, \"neither\")")),
        _ => return None,
    })
}

fn keyword(mark: Mark) -> &'static str {
    match mark {
        Mark::Like(_) => "like",
        Mark::Dislike(_) => "dislike",
        Mark::Prefer(..) => "better",
        _ => "tradeoff",
    }
}

fn flag(name: &str, value: &str) -> String {
    format!("--{name}{}{}", if value.starts_with('-') { '=' } else { ' ' }, in_shell(value))
}

fn reading_flags(flags: &Flags) -> impl Iterator<Item = String> {
    let Flags {
        sheet,
        records,
        delimiter,
        encoding,
        decimal,
        na,
        date_format,
        header_row,
        no_header,
        transpose,
        last_row,
        keep_total,
    } = flags.clone();
    let single = [
        ("sheet", sheet),
        ("records", records),
        ("delimiter", delimiter.map(String::from)),
        ("encoding", encoding),
        ("date-format", date_format),
        ("header-row", header_row.map(|row| row.to_string())),
        ("last-row", last_row.map(|row| row.to_string())),
    ];
    let marks = decimal.into_iter().map(|(column, mark)| {
        flag("decimal", &column.map_or(mark.into(), |name| format!("{name}={mark}")))
    });
    let switches = [
        no_header.then_some("--no-header"),
        transpose.then_some("--transpose"),
        keep_total.then_some("--keep-total"),
    ];
    (single.into_iter().filter_map(|(name, value)| Some(flag(name, &value?))))
        .chain(marks)
        .chain(na.into_iter().map(|word| flag("na", &word)))
        .chain(switches.into_iter().flatten().map(String::from))
}
