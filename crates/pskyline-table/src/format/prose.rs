//! Text that is meant to be read, and holds no table.

use crate::{ReadOptions, Remedy, TableError};

const EXAMINED: usize = 200;
/// A line with so many words is a sentence or part of one.
const SENTENCE: usize = 6;

/// Fails if `text` is mostly sentences under a title or in paragraphs. It has `no_columns` if no
/// delimiter splits most of its lines alike.
pub(super) fn check(
    text: &str,
    options: &ReadOptions,
    no_columns: impl Fn() -> bool,
) -> Result<(), TableError> {
    let lines: Vec<&str> = text.trim().lines().take(EXAMINED).collect();
    let words = |line: &str| {
        line.split(' ').filter(|word| word.starts_with(char::is_alphabetic)).take(SENTENCE).count()
    };
    let bytes =
        |least| lines.iter().filter(|line| words(line) >= least).map(|line| line.len()).sum();
    let [in_sentences, in_all]: [usize; 2] = [SENTENCE, 0].map(bytes);
    let has_no_header = lines.first().is_some_and(|line| line.starts_with('#') || words(line) > 3)
        || lines.iter().any(|line| line.is_empty());
    let is_given = options.delimiter.is_some() || options.header_row.is_some() || options.no_header;
    if !is_given && 2 * in_sentences > in_all && has_no_header && no_columns() {
        let cause = "this looks like prose, and no table was found in it";
        let remedy = Remedy::setting(
            "if there is one, {} and {} say where and how",
            &["header-row", "delimiter"],
        );
        return Err(TableError::malformed(cause).advising(remedy));
    }
    Ok(())
}
