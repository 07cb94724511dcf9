use unicode_normalization::UnicodeNormalization;

use crate::error::quote;
use crate::{ErrorKind, Remedy, TableError};

/// How many names an error lists.
const LISTED: usize = 20;

/// `text` without the differences that people do not mean: case, Unicode form and spacing.
pub fn fold(text: &str) -> String {
    let visible = text.nfkc().filter(|c| !matches!(c, '\u{200b}' | '\u{feff}' | '\0'));
    let lower: String = visible.flat_map(char::to_lowercase).collect();
    lower.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The words of a name, after [`fold`]. It is split at all but letters and digits, and at the humps
/// of `camelCase`.
pub fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(fold).collect()
}

/// Whether a column of this name holds what a person pays, or is paid.
#[doc(hidden)]
pub fn is_money(name: &str) -> bool {
    const WORDS: [&str; 7] = ["cost", "rent", "fee", "fare", "pay", "wage", "revenue"];
    words_of(name).iter().any(|word| {
        let is_joined = ["price", "salary"].iter().any(|own| word.contains(own));
        is_joined || WORDS.contains(&word.strip_suffix('s').unwrap_or(word))
    })
}

/// The position of the one name that is `wanted` exactly, or else after [`fold`]. If there is none,
/// the error suggests the nearest.
///
/// # Errors
///
/// If no name fits, or several do.
pub fn find_column(names: &[impl AsRef<str>], wanted: &str) -> Result<usize, TableError> {
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let key = fold(wanted);
    let mut found: Vec<usize> = (0..names.len()).filter(|&at| names[at] == wanted).collect();
    if found.is_empty() {
        found.extend((0..names.len()).filter(|&at| fold(names[at]) == key));
    }
    match found[..] {
        [only] => Ok(only),
        [first, second, ..] => {
            let message = format!(
                "columns {} and {} are both called {}; rename one of them",
                first + 1,
                second + 1,
                quote(wanted)
            );
            Err(TableError::new(ErrorKind::Name, message))
        }
        [] => Err(absent(&names, wanted)),
    }
}

fn absent(names: &[&str], wanted: &str) -> TableError {
    let key = fold(wanted);
    let distance = |name: &&str| (strsim::jaro_winkler(&fold(name), &key), quote(name));
    let nearest = names.iter().map(distance).rev().max_by(|a, b| a.0.total_cmp(&b.0));
    let hint = nearest.filter(|(likeness, _)| *likeness > 0.7);
    let hint = hint.map_or(".".into(), |(_, name)| format!("; did you mean {name}?"));
    let listed: Vec<_> = names.iter().take(LISTED).map(|name| quote(name)).collect();
    let more = if names.len() > LISTED { ", …" } else { "" };
    let message = format!(
        "there is no column {}{hint} The columns are {}{more}",
        quote(wanted),
        listed.join(", ")
    );
    let error = TableError::new(ErrorKind::Name, message);

    let numbers = names.iter().filter(|name| name.trim().parse::<f64>().is_ok()).count();
    let is_a_place = wanted.parse().is_ok_and(|place| (1..=names.len()).contains(&place));
    let is_numbered = (1..).zip(names).all(|(place, name)| name.parse() == Ok(place));
    match (is_a_place || 2 * numbers >= names.len()) && !is_numbered {
        true => error.advising(Remedy::NoHeader),
        false => error,
    }
}

#[test]
fn money_goes_by_whole_words() {
    assert!(["Fees", "monthly rent", "saleprice"].into_iter().all(is_money));
    assert!(!["square_feet", "current", "coffee", "welfare"].into_iter().any(is_money));
}
