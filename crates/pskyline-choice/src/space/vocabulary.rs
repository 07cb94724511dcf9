//! The words of a column that have a worth of their own.

use crate::role::Word;

/// The commonest word comes first, and the rare ones, as one, last.
pub(crate) struct Vocabulary(Vec<Word>);

impl Vocabulary {
    /// Turns `values` from indices of `words` into indices of the vocabulary.
    pub(super) fn new(words: &[String], values: &mut [f64], most: usize) -> Self {
        let mut counts = vec![0; words.len()];
        values.iter().filter(|value| !value.is_nan()).for_each(|&at| counts[at as usize] += 1);
        let fewest = if counts.iter().sum::<usize>() > most { 2 } else { 1 };
        let mut order: Vec<usize> = (0..words.len()).collect();
        order.sort_by_key(|&at| std::cmp::Reverse(counts[at]));
        let common = order.iter().take(most).take_while(|&&at| counts[at] >= fewest).count();
        // One word has nothing to share.
        let (own, rare) =
            order.split_at(if common + 1 == words.len() { common + 1 } else { common });

        let mut places = vec![own.len(); words.len()];
        own.iter().enumerate().for_each(|(place, &at)| places[at] = place);
        for value in values.iter_mut().filter(|value| !value.is_nan()) {
            *value = places[*value as usize] as f64;
        }
        let word = |text, rows| Word { text, gain: 0.0, rows };
        let own = own.iter().map(|&at| word(Some(words[at].clone()), counts[at]));
        let shared = word(None, rare.iter().map(|&at| counts[at]).sum());
        Self(own.chain((!rare.is_empty() || words.is_empty()).then_some(shared)).collect())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// How many have a text, and so can be listed in an order.
    pub(crate) fn named(&self) -> usize {
        self.0.iter().filter(|word| word.text.is_some()).count()
    }

    /// Of those that have one, in their order.
    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|word| word.text.as_deref())
    }

    /// As an axis has it. A word that it lacks is a rare one, or if there are none, a blank.
    pub(crate) fn index(&self, text: &str) -> f64 {
        let is_it = |word: &Word| word.text.as_deref().is_none_or(|own| own == text);
        self.0.iter().position(is_it).map_or(f64::NAN, |index| index as f64)
    }

    pub(crate) fn position(&self, word: &Word) -> Option<usize> {
        self.0.iter().position(|own| own.text == word.text)
    }

    /// The words, best first, with their `worths` scaled to run from 0 to 1; and the worths' span.
    pub(crate) fn valued(&self, worths: &[f64]) -> (Vec<Word>, f64) {
        let [least, most] = super::scale::range_of(worths.iter().copied());
        let gain = |worth: f64| if most > least { (worth - least) / (most - least) } else { 0.0 };
        let valued = |(word, &worth): (&Word, &f64)| Word { gain: gain(worth), ..word.clone() };
        let mut words: Vec<Word> = self.0.iter().zip(worths).map(valued).collect();
        words.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        (words, most - least)
    }
}
