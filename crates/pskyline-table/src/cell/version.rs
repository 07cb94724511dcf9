//! Version numbers, in which 1.10 comes after 1.9 and 18.2.10 is no date.

use super::alone::is_amount;
use super::moment::Moment;
use super::word::Present;
use crate::names::words_of;

/// The digits kept for each part. So many parts of them fit in a decimal.
const PART_DIGITS: usize = 8;
const MOST_PARTS: usize = 4;

pub(super) fn is_their_name(name: &str) -> bool {
    words_of(name).iter().any(|word| ["version", "ver", "firmware"].contains(&word.as_str()))
}

/// Each of `cells` as a number that sorts as its version does, if versions are what they hold.
pub(super) fn read<'a>(
    cells: impl Iterator<Item = Present<'a>> + Clone,
    voters: &[Present<'_>],
    name: &str,
) -> Option<Vec<String>> {
    let is_nothing_else = |(_, cell): &&Present<'_>| {
        cell.text.matches('.').count() > 1
            && !is_amount(cell.text)
            && Moment::parse(cell.text).is_none()
    };
    let are_versions = 2 * voters.iter().filter(is_nothing_else).count() > voters.len()
        || (is_their_name(name) && cells.clone().any(|(_, cell)| is_no_decimal(cell.text)));
    are_versions.then(|| cells.map(|(_, cell)| plain(cell.text)).collect())?
}

/// Whether it is a version that would not sort rightly as a decimal.
pub(super) fn is_no_decimal(text: &str) -> bool {
    let is_plain = |minor: &str| minor.len() < 2 || minor.starts_with('0');
    plain(text).is_some()
        && (text.starts_with(['v', 'V'])
            || text.matches('.').count() > 1
            || !text.split('.').skip(1).all(is_plain))
}

pub(super) fn plain(text: &str) -> Option<String> {
    let parts: Vec<&str> = text.strip_prefix(['v', 'V']).unwrap_or(text).split('.').collect();
    let is_part = |part: &&str| {
        (1..=PART_DIGITS).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_date = || parts.len() == 3 && parts[2].len() == 4 && Moment::parse(text).is_some();
    (parts.len() <= MOST_PARTS && parts.iter().all(is_part) && !is_date()).then(|| {
        let rest: String = parts[1..].iter().map(|part| format!("{part:0>PART_DIGITS$}")).collect();
        format!("{}.{rest}0", parts[0])
    })
}
