//! What the reader left out or had to guess.

use std::fmt;

#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub(crate) fact: String,
    /// How to overrule it on the command line.
    advice: Option<&'static str>,
}

impl Note {
    pub(crate) fn new(fact: impl Into<String>, advice: &'static str) -> Self {
        Self { fact: fact.into(), advice: Some(advice) }
    }

    pub(crate) fn in_file(&self, label: &str) -> Self {
        Self { fact: format!("{label}: {}", self.fact), advice: self.advice }
    }
}

impl From<String> for Note {
    fn from(fact: String) -> Self {
        Self { fact, advice: None }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.fact)?;
        self.advice.map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}
