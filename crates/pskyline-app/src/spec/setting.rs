use std::fmt;

use serde::{Deserialize, Serialize};

use super::ReadFlags;
use crate::words::list;

/// A part of a spec that one table can use and the next may not.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Setting {
    Reading(ReadFlags),
    Limit(String),
    By(String),
    Per(String),
    Across(String),
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reading(flags) => {
                let each = flags.arguments().into_iter().map(|(name, value)| {
                    value.map_or(name.into(), |value| format!("{name} {value:?}"))
                });
                write!(f, "the way of reading ({})", list(each))
            }
            Self::Limit(condition) => write!(f, "the limit {condition}"),
            Self::By(column) => write!(f, "the best of each {column}"),
            Self::Per(column) => write!(f, "repeats of each {column}"),
            Self::Across(column) => write!(f, "runs measured alike by {column}"),
        }
    }
}
