//! The chain of common table expressions.

use std::collections::HashMap;

use super::dialect::{Dialect, refusal};
use crate::Error;

/// What the table goes by, which no column is likely to be called.
const SOURCE: &str = "pskyline_source";

/// A column that ties exactly where an attribute does, and which way is better.
pub(super) struct Key {
    pub(super) column: String,
    pub(super) is_descending: bool,
}

pub(super) struct Steps {
    pub(super) dialect: Dialect,
    table: String,
    /// What the steps' names start with. It never hides the table.
    prefix: String,
    /// The quoted names of the table's columns in use, which become `c1`, `c2` and so on.
    inputs: Vec<String>,
    /// Those after the first, which reads the inputs.
    steps: Vec<Step>,
    /// For each computed column, its name and how many of `steps` it takes to have it.
    named: HashMap<String, (String, usize)>,
    /// How many steps come before the last that drops rows.
    settled: usize,
}

#[derive(Default)]
struct Step {
    added: Vec<String>,
    condition: Option<String>,
    /// A table that the condition looks into, as it stands before the step.
    rivals: Option<String>,
}

impl Steps {
    pub(super) fn new(dialect: Dialect, table: &[&str]) -> Result<Self, Error> {
        let name = table.last().ok_or_else(|| refusal("a table without a name"))?.to_lowercase();
        let parts = table.iter().map(|part| dialect.identifier(part));
        Ok(Self {
            dialect,
            table: parts.collect::<Result<Vec<_>, _>>()?.join("."),
            prefix: if name.starts_with("step") { "stage" } else { "step" }.into(),
            inputs: Vec::new(),
            steps: Vec::new(),
            named: HashMap::new(),
            settled: 0,
        })
    }

    /// What the table's column `name` goes by.
    pub(super) fn input(&mut self, name: &str) -> Result<String, Error> {
        let quoted = self.dialect.identifier(name)?;
        let known = self.inputs.iter().position(|each| *each == quoted);
        self.inputs.extend(known.is_none().then_some(quoted));
        Ok(format!("c{}", known.map_or(self.inputs.len(), |index| index + 1)))
    }

    /// Computes `expression` in the earliest step that can, and returns its name. Naming keeps
    /// the text short where a value is needed twice.
    pub(super) fn name(&mut self, expression: String) -> String {
        if expression.chars().all(|c| c.is_ascii_alphanumeric()) {
            return expression;
        }
        // The same window gives other values once rows are dropped.
        let key = if expression.contains(" OVER (") {
            format!("{}: {expression}", self.settled)
        } else {
            expression.clone()
        };
        if let Some((name, _)) = self.named.get(&key) {
            return name.clone();
        }
        let words: Vec<&str> = expression.split(|c: char| !c.is_ascii_alphanumeric()).collect();
        let needed = self.named.values().filter(|(name, _)| words.contains(&name.as_str()));
        let index = needed.map(|&(_, steps)| steps).fold(self.settled, usize::max);
        if index == self.steps.len() {
            self.steps.push(Step::default());
        }
        let name = format!("v{}", self.named.len() + 1);
        self.steps[index].added.push(format!("{expression} AS {name}"));
        self.named.insert(key, (name.clone(), index + 1));
        name
    }

    /// Drops the rows that fail any of `conditions`.
    pub(super) fn keep(&mut self, conditions: &[String]) {
        if !conditions.is_empty() {
            self.settled = self.steps.len();
            let condition = Some(conditions.join("\n    AND "));
            self.steps.push(Step { condition, ..Step::default() });
        }
    }

    /// Drops each row `own` for which some row `rival` meets all `conditions`. The rivals are what
    /// `choose` selects from the rows so far.
    pub(super) fn keep_unrivalled(
        &mut self,
        choose: impl Fn(&str) -> String,
        conditions: &[String],
    ) {
        let (last, conditions) =
            (format!("{}{}", self.prefix, self.steps.len() + 1), conditions.join("\n      AND "));
        let rival = format!("SELECT 1 FROM {last}_rivals AS rival\n    WHERE {conditions}");
        self.keep(&[format!("NOT EXISTS (\n    {rival})")]);
        self.steps.last_mut().into_iter().for_each(|step| step.rivals = Some(choose(&last)));
    }

    /// Whether any cell of the table's column `name` passes `test`, whatever rows were dropped.
    pub(super) fn some_cell(
        &self,
        name: &str,
        test: impl Fn(&str) -> String,
    ) -> Result<String, Error> {
        let test = test(&format!("{SOURCE}.{}", self.dialect.identifier(name)?));
        Ok(format!("((SELECT COUNT(*) FROM {} AS {SOURCE} WHERE {test}) > 0)", self.table))
    }

    pub(super) fn finish(self) -> String {
        let Self { dialect, table, prefix, .. } = &self;
        let inputs = || self.inputs.iter().zip(1..);
        let whole_row = match dialect {
            Dialect::Sqlite => None,
            Dialect::Spark => Some(format!("STRUCT({SOURCE}.*) AS whole")),
            _ => Some(format!("{SOURCE} AS whole")),
        };
        let read = inputs().map(|(name, number)| format!("{SOURCE}.{name} AS c{number}"));
        let read = whole_row.into_iter().chain(read).collect::<Vec<_>>().join(",\n    ");
        let mut text =
            format!("WITH {prefix}1 AS (\n  SELECT {read}\n  FROM {table} AS {SOURCE}\n)");
        // What is read twice must be computed once. Spark has no word for that.
        let once =
            |is_needed| if is_needed && *dialect != Dialect::Spark { "MATERIALIZED " } else { "" };
        for (Step { added, condition, rivals }, before) in self.steps.iter().zip(1..) {
            if let Some(rivals) = rivals {
                text += &format!(", {prefix}{before}_rivals AS {}(\n  {rivals}\n)", once(true));
            }
            let once = once(self.steps.get(before).is_some_and(|next| next.rivals.is_some()));
            let added: String = added.iter().map(|column| format!(",\n    {column}")).collect();
            let condition =
                condition.as_ref().map_or(String::new(), |each| format!("\n  WHERE {each}"));
            let from = format!("{prefix}{before} AS own{condition}");
            text += &format!(
                ", {prefix}{} AS {once}(\n  SELECT own.*{added}\n  FROM {from}\n)",
                before + 1
            );
        }

        let best = format!("{prefix}{}", self.steps.len() + 1);
        match dialect {
            Dialect::Postgres => format!("{text}\nSELECT (whole).* FROM {best}"),
            Dialect::Sqlite => {
                // SQLite cannot carry a row as one value. Rows with the same inputs fare the same.
                let columns =
                    inputs().map(|(_, number)| format!("c{number} COLLATE BINARY AS c{number}"));
                let same =
                    inputs().map(|(name, number)| format!("best.c{number} IS {SOURCE}.{name}"));
                format!(
                    "{text}\nSELECT {SOURCE}.* FROM {table} AS {SOURCE}\nJOIN (SELECT DISTINCT {} FROM {best}) AS best\n  ON {}",
                    columns.collect::<Vec<_>>().join(", "),
                    same.collect::<Vec<_>>().join("\n  AND "),
                )
            }
            _ => format!("{text}\nSELECT whole.* FROM {best}"),
        }
    }
}

pub(super) fn partition_by(columns: &[String]) -> String {
    if columns.is_empty() { String::new() } else { format!("PARTITION BY {} ", columns.join(", ")) }
}
