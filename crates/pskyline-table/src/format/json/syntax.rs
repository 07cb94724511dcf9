//! JSON as programs write it, which is not always to the standard.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::{TableError, limits};

/// Checks the nesting, quotes the `NaN` and `Infinity` that Python writes, and replaces half a
/// surrogate pair, which is what cutting a text in JavaScript can leave.
pub(super) fn standard(text: &str) -> Result<Cow<'_, str>, TableError> {
    let (mut depth, mut in_string) = (0_usize, false);
    let (mut mended, mut copied) = (String::new(), 0);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => {
                bytes.next();
                let unit = |at: usize| {
                    u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok()
                };
                match (unit(at), unit(at + 6)) {
                    (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => drop(bytes.nth(5)),
                    (Some(0xd800..0xe000), _) if at >= copied => {
                        mended.extend([&text[copied..at], "\\ufffd"]);
                        copied = at + 6;
                    }
                    _ => {}
                }
            }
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

/// The members of an object in their own order, with any repeats.
pub(super) struct Members<'a>(pub(super) Vec<(String, &'a RawValue)>);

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

pub(super) fn members(value: &RawValue) -> Option<Vec<(String, &RawValue)>> {
    let object = Some(value.get()).filter(|text| text.starts_with('{'))?;
    serde_json::from_str(object).ok().map(|Members(members)| members)
}

pub(super) fn items(value: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(Some(value.get()).filter(|text| text.starts_with('['))?).ok()
}

pub(super) fn text_of(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        quoted if quoted.starts_with('"') => {
            serde_json::from_str::<String>(quoted).map_or(quoted.into(), Cow::from)
        }
        other => other.into(),
    }
}

pub(super) fn is_number(value: &RawValue) -> bool {
    value.get().starts_with(|first: char| first == '-' || first.is_ascii_digit())
}
