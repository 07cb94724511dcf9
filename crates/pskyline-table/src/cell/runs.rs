//! The stretches of digits within a longer text.

use super::amount::Amount;
use super::currency::{CURRENCY_SIGNS, is_currency};
use super::unit::{Family, Unit};
use crate::DecimalMark;

/// What sets thousands apart and nothing else.
const GROUPERS: [char; 4] = ['\'', '’', '\u{a0}', '\u{202f}'];

/// Digits with the marks between them. They spell one number or several.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    before: &'a str,
    is_negative: bool,
    pub(super) digits: &'a str,
    exponent: &'a str,
    pub(super) after: &'a str,
}

pub(super) fn runs(text: &str) -> impl Iterator<Item = Run<'_>> {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut done = 0;
    std::iter::from_fn(move || {
        let mut start = done + text[done..].find(is_digit)?;
        // The dash of `i5-8250` and of `10-20` is no sign, and the point of `No.5` no mark.
        let stands_alone = |before: &str| !before.ends_with(char::is_alphanumeric);
        let is_fraction = |before: &str| stands_alone(before) && !before.ends_with('.');
        start -= usize::from(text[..start].strip_suffix('.').is_some_and(is_fraction));
        let is_negative = text[..start].strip_suffix(['-', '−']).is_some_and(stands_alone);
        let continues = |&(at, next): &(usize, char)| {
            let is_mark = matches!(next, '.' | ',') || GROUPERS.contains(&next);
            is_digit(next)
                || (is_mark && text[start + at + next.len_utf8()..].starts_with(is_digit))
        };
        let length = text[start..].char_indices().find(|each| !continues(each));
        let (digits, rest) =
            text[start..].split_at(length.map_or(text.len() - start, |(at, _)| at));
        let power = rest.strip_prefix(['e', 'E']).map(|x| x.strip_prefix(['-', '+']).unwrap_or(x));
        let after = (power.filter(|power| power.starts_with(is_digit)))
            .map(|power| power.trim_start_matches(is_digit))
            .filter(|after| !after.starts_with(char::is_alphabetic))
            .unwrap_or(rest);
        done = text.len() - after.len();
        let exponent = &rest[..rest.len() - after.len()];
        Some(Run { before: &text[..start], is_negative, digits, exponent, after })
    })
}

impl<'a> Run<'a> {
    /// The word that the digits end, as in `float64`.
    pub(super) fn word(self) -> Option<String> {
        let letters = &self.before[self.before.trim_end_matches(char::is_alphabetic).len()..];
        (!letters.is_empty() && !is_currency(letters)).then(|| format!("{letters}{}", self.digits))
    }

    /// All of its word up to the end of its digits.
    pub(super) fn name(self) -> String {
        format!("{}{}", self.before.rsplit(' ').next().unwrap_or_default(), self.digits)
    }

    /// Whether it stands in the same word as the `first` run, and that word starts with a letter.
    pub(super) fn is_in_first_name(self, first: Self) -> bool {
        let start = first.before.rsplit([' ', '(']).next().unwrap_or_default();
        let is_name = start.starts_with(char::is_alphabetic)
            && !is_currency(start)
            && !start.ends_with(is_currency_sign);
        is_name && !self.before[first.before.len()..].contains([' ', '(', '/'])
    }

    /// What the number is an amount of: `GB`, `$`, `€/month`.
    pub(super) fn unit(self) -> String {
        fn first_word(text: &str) -> (&str, &str) {
            let text = text.trim_start();
            text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()))
        }
        let before = self.before.trim_end_matches([' ', '-']);
        let before = before.rsplit([' ', '(']).next().unwrap_or_default();
        // Something else may cling to the sign, as in `~$4` and `from$4`.
        let endings = before.char_indices().map(|(at, _)| &before[at..]);
        let mut endings =
            endings.filter(|end| end.len() == before.len() || end.ends_with(is_currency_sign));
        let sign = self.after.trim_start().split([' ', '/', ',', ')']).next();
        let currency =
            endings.find(|text| is_currency(text)).or(sign.filter(|text| is_currency(text)));
        let after = self.after.trim_start();
        let after = currency.and_then(|own| after.strip_prefix(own)).unwrap_or(after);
        let (name, rest) = Some(first_word(after))
            .filter(|(name, _)| !["per", "a", "an", "to"].contains(name))
            .unwrap_or(("", after));
        let period =
            ["/", "per ", "a ", "an "].iter().find_map(|sign| rest.trim_start().strip_prefix(sign));
        let period = period.map(|rest| first_word(rest).0).filter(|word| !word.is_empty());
        let period = period.map_or(String::new(), |word| format!("/{}", word.to_lowercase()));
        // After an amount of money, a word such as "each" is no unit.
        let is_remark = currency.is_some() && Unit::new(name).size(Family::Count, 1000).is_none();
        [currency.unwrap_or_default(), if is_remark { "" } else { name }, &period].concat()
    }

    /// Whether it and the `next` are the ends of a range, as in `55-65k`.
    pub(super) fn starts_range_to(self, next: Self) -> bool {
        let between = self.text_up_to(next).trim_matches(|c: char| c == ' ' || is_currency_sign(c));
        // The lower end may have a unit of its own, as in `$90k - $120k`.
        let dash = between.trim_start_matches(char::is_alphabetic).trim_start();
        [between, dash].iter().any(|own| ["-", "–", "—", "~", "to"].contains(own))
    }

    /// Whether no word stands between its own and the `next`.
    pub(super) fn is_just_before(self, next: Self) -> bool {
        !self.text_up_to(next).trim_end().contains(' ')
    }

    pub(super) fn text_up_to(self, next: Self) -> &'a str {
        let end = self.before.len() + self.digits.len() + self.exponent.len();
        &next.before[next.before.len().min(end)..]
    }

    pub(super) fn numbers(self, mark: DecimalMark, separator: Option<char>) -> Vec<String> {
        let mut numbers = Vec::new();
        for piece in self.digits.split(|c| Some(c) == separator) {
            match plain(piece, mark) {
                Some(number) => numbers.push(number),
                None => numbers.extend(
                    (piece.split(|c: char| !c.is_ascii_digit()))
                        .filter(|digits| !digits.is_empty())
                        .map(String::from),
                ),
            }
        }
        if let Some(first) = numbers.first_mut().filter(|_| self.is_negative) {
            first.insert(0, '-');
        }
        if let Some(last) = numbers.last_mut() {
            last.push_str(self.exponent);
        }
        numbers
    }
}

fn is_currency_sign(character: char) -> bool {
    CURRENCY_SIGNS.contains(character)
}

pub(super) fn plain(digits: &str, mark: DecimalMark) -> Option<String> {
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return (!digits.is_empty()).then(|| digits.to_owned());
    }
    Amount::parse(digits)?.plain(mark)
}
