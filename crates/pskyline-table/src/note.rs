//! What was left out or had to be guessed, and how to overrule it.

use std::fmt;

use crate::remedy::{Remedy, Spell, as_flag};

/// A fact for a person, perhaps with a remedy. It displays as the command line spells it.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The fact, and then the remedy in flags.
    text: String,
    fact_length: usize,
    remedy: Option<Remedy>,
    column: Option<String>,
}

impl Note {
    /// A fact whose remedy needs no column.
    pub fn new(fact: impl Into<String>, remedy: Remedy) -> Self {
        Self::of(fact.into(), Some(remedy), None)
    }

    pub(crate) fn of(fact: String, remedy: Option<Remedy>, column: Option<String>) -> Self {
        let note = Self { fact_length: fact.len(), text: fact, remedy, column };
        Self { text: note.worded(&as_flag), ..note }
    }

    /// The same, with `start` put before its fact.
    #[must_use]
    pub fn after(self, start: &str) -> Self {
        let fact_length = start.len() + self.fact_length;
        Self { text: format!("{start}{}", self.text), fact_length, ..self }
    }

    /// It names no flag.
    pub fn fact(&self) -> &str {
        &self.text[..self.fact_length]
    }

    /// What overrules the fact.
    pub fn remedy(&self) -> Option<&Remedy> {
        self.remedy.as_ref()
    }

    /// The column that the remedy is for, if it needs one.
    pub fn column(&self) -> Option<&str> {
        self.column.as_deref()
    }

    /// The fact, and then the remedy as [`Remedy::worded`] gives it.
    pub fn worded(&self, spell: Spell<'_>) -> String {
        let advice = self.remedy().map(|own| own.worded(self.column().unwrap_or_default(), spell));
        self.fact().to_owned() + &advice.map_or(String::new(), |advice| format!("; {advice}"))
    }

    /// As it displays.
    pub fn as_str(&self) -> &str {
        &self.text
    }
}

impl From<String> for Note {
    fn from(fact: String) -> Self {
        Self::of(fact, None, None)
    }
}

impl From<&str> for Note {
    fn from(fact: &str) -> Self {
        fact.to_owned().into()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
