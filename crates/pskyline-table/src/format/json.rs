//! JSON arrays of objects, and JSON Lines. Numbers keep their own digits.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Shape, Source};
use crate::error::quote;
use crate::grid::Grid;
use crate::{TableError, limits};

/// Whether `text` is JSON rather than delimited text whose first name starts with a bracket.
pub(super) fn starts(text: &str) -> bool {
    // JSON has no comments, but its own error is the one that names them.
    let lines = text.lines().skip_while(|line| line.trim_start().starts_with("//"));
    let mut visible = lines.flat_map(str::chars).filter(|character| !character.is_whitespace());
    matches!(
        (visible.next(), visible.next()),
        (Some('['), Some('{' | '[' | ']' | '"' | '0'..='9') | None)
            | (Some('{'), Some('"' | '}') | None)
    )
}

pub(super) fn read(text: &str) -> Result<Source, TableError> {
    let text = &*standard(text)?;
    let mut columns = Columns::default();
    if text.trim_start().starts_with('[') {
        let rows: Vec<&RawValue> = serde_json::from_str(text).map_err(not_a_table)?;
        for (index, row) in rows.into_iter().enumerate() {
            let members = serde_json::from_str(row.get());
            let not_an_object =
                |_| TableError::malformed(format!("{} is not a JSON object", quote(row.get())));
            members
                .map_err(not_an_object)
                .and_then(|each| columns.add(each))
                .map_err(|e| e.in_row(index))?;
        }
    } else {
        for (index, members) in serde_json::Deserializer::from_str(text).into_iter().enumerate() {
            columns.add(members.map_err(not_a_table)?).map_err(|error| error.in_row(index))?;
        }
    }
    Ok(Source::new(columns.grid, Shape::Named(columns.names)))
}

fn not_a_table(error: serde_json::Error) -> TableError {
    TableError::malformed(format!("this is not a JSON array of objects, or JSON Lines: {error}"))
}

/// Checks the nesting, and quotes the `NaN` and `Infinity` that Python writes.
fn standard(text: &str) -> Result<Cow<'_, str>, TableError> {
    let (mut depth, mut in_string) = (0_usize, false);
    let (mut mended, mut copied) = (String::new(), 0);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => in_string = !in_string,
            _ if in_string || at < copied => {}
            b'[' | b'{' => {
                depth += 1;
                limits::NESTING.check(depth)?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                if let Some(word) = ["NaN", "Infinity", "-Infinity"]
                    .iter()
                    .find(|word| text[at..].starts_with(*word))
                {
                    mended.extend([&text[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(if copied == 0 { text.into() } else { (mended + &text[copied..]).into() })
}

/// A column for each key, in the order in which they first appear.
#[derive(Default)]
struct Columns {
    grid: Grid,
    names: Vec<String>,
    positions: HashMap<String, usize>,
}

impl Columns {
    fn add(&mut self, Members(members): Members<'_>) -> Result<(), TableError> {
        let mut cells = Vec::with_capacity(members.len());
        for (key, value) in members {
            let position = self.positions.entry(key).or_insert_with_key(|key| {
                self.names.push(key.clone());
                self.names.len() - 1
            });
            cells.push((*position, value.get()));
        }
        cells.sort_unstable();
        if let Some(pair) = cells.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(TableError::malformed(format!(
                "the key {} occurs twice",
                quote(&self.names[pair[0].0])
            )));
        }
        for (position, value) in cells {
            self.grid.skip_to(position)?;
            match value.as_bytes() {
                b"null" => self.grid.push("", false),
                [b'"', ..] => self
                    .grid
                    .push(&serde_json::from_str::<String>(value).map_err(not_a_table)?, false),
                other => self.grid.push(value, matches!(other, [b'-' | b'0'..=b'9', ..])),
            }?;
        }
        self.grid.end_record();
        Ok(())
    }
}

/// The members of an object in their own order, with any repeats.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
