//! The call that gives a list again: for a shell, for Python and for a database.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pskyline::internal::{as_response, name_of_answer, name_of_mark, renumbered};
use pskyline::table::{find_column, unit_column};
use pskyline::{Dialect, Error, Mark, Missing, Preference, Problem, to_sql};
use serde_json::{Value, json};

use crate::spec::spelled;
use crate::{List, ReadFlags, Spec};

#[derive(Debug)]
pub struct Export {
    /// None for a data frame.
    files: Vec<String>,
    call: Call,
    marks: Vec<Mark>,
    /// The marked rows that the table no longer holds. They are numbered on from its end.
    earlier: Vec<Value>,
    /// Each by the name of its flag, with a value unless it is a switch.
    arguments: Vec<(&'static str, Option<String>)>,
    /// What SQL can say: a preference's best rows, in this scope.
    query: Option<(Preference, Spec)>,
}

#[derive(Debug)]
enum Call {
    /// With the text of a preference.
    Best(String),
    /// With that of the attributes.
    Learn(String),
    /// With each one's file of answers.
    Together(Vec<String>),
}

impl Export {
    /// `problem` is on the spec's attributes, and `others` are the files that the list started from.
    pub fn new(
        files: &[String],
        spec: &Spec,
        problem: &Problem<'_>,
        list: &List,
        others: &[PathBuf],
    ) -> Self {
        let mut query = spec.clone();
        // The preference need not read each attribute whose gaps have dropped a row.
        if spec.missing != Missing::Drop || spec.per.is_empty() {
            let criteria =
                problem.preference().criteria().iter().filter(|_| spec.missing == Missing::Drop);
            query.limits.extend(criteria.map(|own| format!("{} != NA", own.term())));
            query.missing = Missing::Worst;
        }
        let is_learned = list.ranking.is_none();
        let call = if is_learned { spec } else { &query };
        let mut arguments = Vec::new();
        let mut add = |name, values: Vec<String>| {
            arguments.extend(values.into_iter().map(|own| (name, Some(own))))
        };
        if is_learned {
            add("method", vec![spec.method.to_string()]);
            add("seed", Vec::from_iter((spec.seed != 0).then(|| spec.seed.to_string())));
            add("others", others.iter().map(|path| path.display().to_string()).collect());
        }
        add("where", call.conditions().cloned().collect());
        add("by", call.by.clone());
        add("per", call.per.clone());
        add("across", call.across.clone());
        add("missing", Vec::from_iter((call.missing == Missing::Drop).then(|| "drop".into())));
        arguments.extend(spec.reading.arguments());

        let marks = Vec::from_iter(list.heard.counted.all_marks().filter(|_| is_learned));
        let (marks, earlier) = with_earlier_rows(marks, spec, problem);
        let call = match is_learned {
            true => Call::Learn(spelled(&spec.attributes)),
            false => Call::Best(list.preference.to_string()),
        };
        let query = Some((list.preference.clone(), query));
        Self { files: files.into(), call, marks, earlier, arguments, query }
    }

    /// The joint list of the people who saved these `answers`. Of the `spec` it takes what holds for all.
    pub fn joint(files: &[String], spec: &Spec, answers: &[PathBuf]) -> Self {
        let drop = Vec::from_iter((spec.missing == Missing::Drop).then(|| "drop".to_owned()));
        let shared = [
            ("where", &spec.filters),
            ("per", &spec.per),
            ("across", &spec.across),
            ("missing", &drop),
        ];
        let shared = shared
            .into_iter()
            .flat_map(|(name, all)| all.iter().map(move |own| (name, Some(own.clone()))));
        Self {
            files: files.into(),
            call: Call::Together(answers.iter().map(|path| path.display().to_string()).collect()),
            marks: Vec::new(),
            earlier: Vec::new(),
            arguments: shared.chain(spec.reading.arguments()).collect(),
            query: None,
        }
    }

    /// `quote` makes one word of a text.
    pub fn command(&self, quote: fn(&str) -> Cow<'_, str>) -> String {
        let flag = |name: &str, value: &str| match value.starts_with('-') {
            true => quote(&format!("--{name}={value}")).into(),
            false => format!("--{name} {}", quote(value)),
        };
        let file = |name: &String| match name.starts_with('-') && name != "-" {
            true => quote(&format!("./{name}")).into(),
            false => quote(name).into(),
        };
        let files: Vec<String> = self.files.iter().map(file).collect();
        let files = if files.is_empty() { "FILE".into() } else { files.join(" ") };
        let start = match &self.call {
            Call::Best(text) => format!("pskyline best {files} {}", flag("prefer", text)),
            Call::Learn(text) => format!("pskyline learn {files} {}", flag("attrs", text)),
            Call::Together(answers) => {
                format!(
                    "pskyline together {files} {}",
                    Vec::from_iter(answers.iter().map(file)).join(" ")
                )
            }
        };
        let arguments = self.arguments.iter().map(|(name, value)| {
            value.as_ref().map_or(format!("--{name}"), |value| flag(name, value))
        });
        let marks = self.marks.iter().map(|&mark| {
            mark.rows().fold(format!("--{}", name_of_mark(mark)), |text, row| {
                format!("{text} {}", row + 1)
            })
        });
        let earlier = self.earlier.iter().map(|row| flag("earlier", &row.to_string()));
        [start]
            .into_iter()
            .chain(arguments)
            .chain(marks)
            .chain(earlier)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// JSON's strings, lists and objects are Python's too.
    pub fn python(&self) -> String {
        let table = match &self.files[..] {
            [] => "frame".into(),
            [only] => json!(only).to_string(),
            several => json!(several).to_string(),
        };
        let (function, second, part) = match &self.call {
            Call::Best(text) => ("best", json!(text), ""),
            Call::Learn(text) => ("learn", json!(text), ".rows"),
            Call::Together(answers) => ("together", json!(answers), ".rows"),
        };
        let mut words = vec![table, second.to_string()];
        for same in self.arguments.chunk_by(|a, b| a.0 == b.0) {
            words.push(match same {
                [(name, value)] => as_keyword(name, value.as_deref()),
                _ => format!(
                    "{}={}",
                    same[0].0,
                    json!(Vec::from_iter(same.iter().map(|own| &own.1)))
                ),
            });
        }
        // Comparisons go into one list, since their order counts.
        let items = Vec::from_iter(self.marks.iter().map(|&mark| {
            let rows = Vec::from_iter(mark.rows().map(|row| row.to_string())).join(", ");
            match as_response(mark) {
                Some(own) => ("answers", format!("({rows}, \"{}\")", name_of_answer(own.answer()))),
                None => (name_of_mark(mark), rows),
            }
        }));
        for same in items.chunk_by(|a, b| a.0 == b.0) {
            let list = Vec::from_iter(same.iter().map(|own| &*own.1)).join(", ");
            words.push(format!("{}=[{list}]", same[0].0));
        }
        words
            .extend((!self.earlier.is_empty()).then(|| format!("earlier={}", json!(self.earlier))));
        format!("pskyline.{function}({}){part}", words.join(", "))
    }

    /// The preference's best rows, in a table that is called as the file is.
    pub fn sql(&self, dialect: Dialect) -> Result<String, Error> {
        let stem = self.files.first().and_then(|name| Path::new(name).file_stem()?.to_str());
        let refusal = || Error::Argument("SQL cannot say what suits several people".into());
        let (preference, spec) = self.query.as_ref().ok_or_else(refusal)?;
        to_sql(preference, &[stem.unwrap_or("t")], &spec.scope_in_groups()?, dialect)
    }
}

/// Python's spelling of the flag called `name`.
pub fn as_keyword(name: &str, value: Option<&str>) -> String {
    let value = match value {
        None if ReadFlags::is_switch(name) => "True".into(),
        None => String::new(),
        Some(number) if ["header-row", "last-row", "seed"].contains(&name) => number.into(),
        Some(text) => json!(text).to_string(),
    };
    format!("{}={value}", name.replace('-', "_"))
}

/// The marks with no gap among the rows past the table's end, and what counts of each such row.
fn with_earlier_rows(
    marks: Vec<Mark>,
    spec: &Spec,
    problem: &Problem<'_>,
) -> (Vec<Mark>, Vec<Value>) {
    let (names, end) = (problem.source().column_names(), problem.dataset().row_count());
    let gone: BTreeSet<usize> =
        marks.iter().flat_map(|mark| mark.rows()).filter(|&row| row >= end).collect();
    let mut used = problem.columns_in_use();
    used.extend(used.clone().into_iter().filter_map(|column| unit_column(names, column)));
    let counts =
        |name: &str| find_column(names, name).map_or(true, |column| used.contains(&column));
    let seen = gone.iter().filter_map(|row| spec.said.seen().get(row));
    let place = |row: usize| if row < end { row } else { end + gone.range(..row).count() };
    let marks = marks.into_iter().map(|mark| renumbered(mark, place)).collect();
    (marks, seen.map(|own| json!(own.narrowed(counts))).collect())
}
