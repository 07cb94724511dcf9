//! The same query for the command line, for Python and for a database.

use pskyline_elicit::Mark;
use serde_json::{Value, json};

use super::choice::{Choice, Flags, Method};
use super::finding::{Finding, Said};
use super::loaded::Origin;
use crate::report::in_shell;
use crate::{Attributes, Error, to_sql};

pub(super) fn all(
    origin: &Origin,
    choice: &Choice,
    attributes: &Attributes,
    said: &Said,
    finding: &Finding,
) -> Result<Value, Error> {
    let files = match origin {
        Origin::Files(names, _) => names.clone(),
        Origin::Frame(_) => vec!["FILE".into()],
    };
    let stem = files.first().and_then(|name| std::path::Path::new(name).file_stem()?.to_str());
    let scope = choice.scope()?.by(&choice.by);
    let query = |name: &str| {
        let sql = name.parse().and_then(|dialect| {
            to_sql(&finding.preference, &[stem.unwrap_or("t")], &scope, dialect)
        });
        (
            name.to_owned(),
            Value::from(sql.unwrap_or_else(|error| {
                format!("-- {}", error.to_string().replace('\n', "\n-- "))
            })),
        )
    };
    // Only learning again gives the rows that cover what is uncertain.
    let marks = (finding.is_learned && choice.by.is_empty()).then(|| said.all());
    let call = Call { choice, attributes, marks, expression: finding.preference.to_string() };
    Ok(json!({
        "command": call.command(&files),
        "python": call.python(),
        "sql": serde_json::Map::from_iter(["duckdb", "postgres", "spark", "sqlite"].map(query)),
    }))
}

struct Call<'a> {
    choice: &'a Choice,
    attributes: &'a Attributes,
    marks: Option<Vec<Mark>>,
    expression: String,
}

impl Call<'_> {
    fn method(&self) -> &'static str {
        match self.choice.method {
            Method::Robust => "robust",
            Method::Likely => "likely",
            Method::Maximal => "maximal",
        }
    }

    fn missing(&self) -> Option<&String> {
        Some(&self.choice.missing).filter(|word| ["drop", "error"].contains(&word.as_str()))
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
            None => words.push(flag("prefer", &self.expression)),
            Some(marks) => {
                words.extend([
                    flag("attrs", &self.attributes.to_string()),
                    flag("method", self.method()),
                ]);
                words.extend(marks.iter().map(|mark| {
                    let rows: String = mark.rows().map(|row| format!(" {}", row + 1)).collect();
                    format!("--{}{rows}", keyword(*mark))
                }));
            }
        }
        words.extend(self.choice.filters.iter().map(|text| flag("where", text)));
        words.extend(self.choice.by.iter().map(|name| flag("by", name)));
        words.extend(self.missing().map(|word| flag("missing", word)));
        words.extend(reading_flags(&self.choice.flags));
        words.join(" ")
    }

    /// JSON's strings and lists are Python's too.
    fn python(&self) -> String {
        let mut arguments = vec!["frame".to_owned()];
        match &self.marks {
            None => arguments.push(json!(self.expression).to_string()),
            Some(marks) => {
                arguments.extend([
                    json!(self.attributes.to_string()).to_string(),
                    format!("method={:?}", self.method()),
                ]);
                for word in ["like", "dislike", "better", "tradeoff"] {
                    let rows =
                        marks.iter().filter(|mark| keyword(**mark) == word).map(|mark| match mark
                            .rows()
                            .collect::<Vec<_>>()[..]
                        {
                            [first, second] => format!("({first}, {second})"),
                            ref only => only[0].to_string(),
                        });
                    let rows = rows.collect::<Vec<_>>().join(", ");
                    arguments.extend((!rows.is_empty()).then(|| format!("{word}=[{rows}]")));
                }
            }
        }
        let lists = [("where", &self.choice.filters), ("by", &self.choice.by)];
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
        delimiter,
        encoding,
        decimal,
        na,
        date_format,
        header_row,
        no_header,
        last_row,
        keep_total,
    } = flags.clone();
    let single = [
        ("sheet", sheet),
        ("delimiter", delimiter.map(String::from)),
        ("encoding", encoding),
        ("date-format", date_format),
        ("header-row", header_row.map(|row| row.to_string())),
        ("last-row", last_row.map(|row| row.to_string())),
    ];
    let marks = decimal.into_iter().map(|(column, mark)| {
        flag("decimal", &column.map_or(mark.into(), |name| format!("{name}={mark}")))
    });
    let switches = [no_header.then_some("--no-header"), keep_total.then_some("--keep-total")];
    (single.into_iter().filter_map(|(name, value)| Some(flag(name, &value?))))
        .chain(marks)
        .chain(na.into_iter().map(|word| flag("na", &word)))
        .chain(switches.into_iter().flatten().map(String::from))
}
