//! Checks the quoting of delimited text, which the csv crate would forgive by merging rows.

use std::ops::Range;

use crate::TableError;

/// About how many bytes one thread parses at a time.
const PIECE: usize = 1 << 19;

/// Returns stretches of whole records, from byte `first` on, that can be parsed apart.
/// An opening quote is moved in front of any spaces before it, where csv expects it.
pub(super) fn pieces(
    file: &mut String,
    first: usize,
    delimiter: u8,
) -> Result<Vec<Range<usize>>, TableError> {
    let is_boundary = |byte: u8| byte == delimiter || byte == b'\n' || byte == b'\r';
    let is_padding = |byte: &&u8| **byte == b' ' && delimiter != b' ';
    let mut cuts = vec![first];
    let mut position = first;
    while position < file.len() {
        let text = file.as_bytes();
        let open = memchr::memchr(b'"', &text[position..]).map_or(text.len(), |at| position + at);
        while let Some(from) =
            cuts.last().map(|last| position.max(last + PIECE)).filter(|&from| from < open)
            && let Some(at) = memchr::memchr2(b'\n', b'\r', &text[from..open])
        {
            cuts.push(from + at + 1);
        }
        position = open + 1;
        let start = open - text[..open].iter().rev().take_while(is_padding).count();
        if open == text.len()
            || start.checked_sub(1).is_some_and(|before| !is_boundary(text[before]))
        {
            continue;
        }

        let close = closing_quote(text, open).filter(|&close| {
            let ends_cell = text[close + 1..]
                .iter()
                .find(|byte| !is_padding(byte))
                .is_none_or(|&b| is_boundary(b));
            ends_cell || memchr::memchr2(b'\n', b'\r', &text[open..close]).is_none()
        });
        position = 1 + close.ok_or_else(|| {
            TableError::malformed(format!(
                "the quote that opens a cell on line {} is never closed; a quote inside a quoted \
                 cell is written twice",
                line_breaks(&text[..open]).count() + 1
            ))
        })?;
        if start < open {
            file.replace_range(start..=start, "\"");
            file.replace_range(open..=open, " ");
        }
    }
    cuts.push(file.len());
    Ok(cuts.windows(2).map(|pair| pair[0]..pair[1]).collect())
}

fn closing_quote(text: &[u8], open: usize) -> Option<usize> {
    let mut position = open + 1;
    loop {
        position += memchr::memchr(b'"', &text[position..])?;
        if text.get(position + 1) != Some(&b'"') {
            return Some(position);
        }
        position += 2;
    }
}

/// Where each line after the first starts, for any kind of line ending.
pub(super) fn line_breaks(text: &[u8]) -> impl Iterator<Item = usize> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text);
    ends.filter(|&at| !text[at..].starts_with(b"\r\n")).map(|at| at + 1)
}
