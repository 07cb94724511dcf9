//! A bare column of text, whose words are to be learned.

use std::collections::HashMap;

use pskyline_algebra::Decimal;
use pskyline_table::{ErrorKind, Note, fold};
use pskyline_winnow::{FixedBitSet, Values};

use crate::{Error, Source};

/// So many of the commonest words stand in the order that a column has until one is learned.
const LISTED: usize = 30;

/// The words of the rows in scope. Spellings that a condition takes for equal are one word.
#[derive(Debug)]
pub(crate) struct Words {
    /// Each word as it is first spelled, and how many rows have it; the commonest first.
    pub(crate) counted: Vec<(String, usize)>,
    of_rows: Vec<Option<usize>>,
}

/// Whether a column was refused for having no order, and not for a fault in its cells.
pub(crate) fn has_no_order(error: &Error) -> bool {
    match error {
        Error::Table(table) => table.kind() == ErrorKind::Text,
        other => matches!(other, Error::Column { .. }),
    }
}

/// Whether a column with this `refusal` is words, if it is bare.
pub(crate) fn are_words(refusal: &Error) -> bool {
    has_no_order(refusal) || matches!(refusal, Error::Table(table) if table.leaves_words())
}

/// With its remedy, and without the column's name.
pub(crate) fn reason(error: &Error) -> Note {
    match error {
        Error::Table(table) => {
            let row = table.row().map_or(String::new(), |row| format!("row {}: ", row + 1));
            table.cause_as_note().after(&row)
        }
        Error::Column { cause, .. } => cause.as_str().into(),
        other => other.to_string().into(),
    }
}

impl Words {
    pub(crate) fn read(
        source: &dyn Source,
        column: usize,
        rows: Option<&FixedBitSet>,
    ) -> Result<Self, Error> {
        let labels = source.labels(column)?;
        let mut counted: Vec<(String, usize)> = Vec::new();
        let (mut by_label, mut by_meaning) = (HashMap::new(), HashMap::new());
        let mut of_rows = vec![None; labels.len()];
        for (row, label) in labels.iter().enumerate() {
            let label = label.as_deref().map(str::trim).filter(|label| !label.is_empty());
            let Some(label) = label.filter(|_| rows.is_none_or(|rows| rows[row])) else { continue };
            of_rows[row] = *by_label.entry(label).or_insert_with(|| {
                let meaning = label.parse::<Decimal>().map_err(|_| fold(label));
                (!source.is_missing(label)).then(|| {
                    *by_meaning.entry(meaning).or_insert_with(|| {
                        counted.push((label.to_owned(), 0));
                        counted.len() - 1
                    })
                })
            });
            of_rows[row].into_iter().for_each(|word| counted[word].1 += 1);
        }

        let mut sorted: Vec<_> = counted.into_iter().enumerate().collect();
        sorted.sort_by_key(|(_, (_, count))| std::cmp::Reverse(*count));
        let mut places = vec![0; sorted.len()];
        sorted.iter().enumerate().for_each(|(place, &(word, _))| places[word] = place);
        of_rows.iter_mut().flatten().for_each(|word| *word = places[*word]);
        Ok(Self { counted: sorted.into_iter().map(|(_, word)| word).collect(), of_rows })
    }

    pub(crate) fn cell(&self, row: usize) -> Option<&str> {
        self.of_rows[row].map(|word| self.counted[word].0.as_str())
    }

    /// How many rows have a word.
    pub(crate) fn filled(&self) -> usize {
        self.counted.iter().map(|(_, count)| count).sum()
    }

    /// Whether there are many words, and none occurs twice.
    pub(super) fn are_all_different(&self) -> bool {
        self.counted.len() > LISTED && self.counted[0].1 == 1
    }

    /// The commonest words, and each row's place among them as `order` would give it.
    pub(super) fn by_frequency(&self) -> (Vec<String>, Values<'static>) {
        let listed = self.counted.iter().take(LISTED).map(|(word, _)| word.clone()).collect();
        let place = |word: &Option<usize>| word.map_or(f64::NAN, |at| (at.min(LISTED) + 1) as f64);
        (listed, self.of_rows.iter().map(place).collect::<Vec<_>>().into())
    }
}
