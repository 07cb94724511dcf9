//! Checks the quoting of delimited text, which the csv crate would forgive by merging rows.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use crate::grid::each_block;
use crate::{TableError, limits};

/// About how many bytes one thread parses at a time.
const PIECE: usize = 1 << 19;

/// Returns stretches of whole records, from byte `first` on, that can be parsed apart.
/// An opening quote is moved in front of any spaces before it, where csv expects it.
pub(super) fn pieces(
    file: &mut String,
    first: usize,
    delimiter: u8,
) -> Result<Vec<Range<usize>>, TableError> {
    if let Some((mut cuts, _, false)) = regular_cuts(&file.as_bytes()[first..], delimiter) {
        cuts.push(file.len() - first);
        return Ok(cuts.windows(2).map(|pair| first + pair[0]..first + pair[1]).collect());
    }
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
        position = 1 + close.ok_or_else(|| unclosed(text, open))?;
        if start < open {
            file.replace_range(start..=start, "\"");
            file.replace_range(open..=open, " ");
        }
    }
    cuts.push(file.len());
    Ok(cuts.windows(2).map(|pair| pair[0]..pair[1]).collect())
}

fn unclosed(text: &[u8], open: usize) -> TableError {
    TableError::unclosed_quote(format!(
        "the quote that opens a cell on line {} is never closed; a quote inside a quoted cell is \
         written twice",
        line_breaks(&text[..open]).count() + 1
    ))
}

/// Fails if the unfinished record from byte `start` on has a quote open for longer than a cell may be.
pub(crate) fn check_open_quote(text: &[u8], start: usize, delimiter: u8) -> Result<(), TableError> {
    let mut position = start;
    while let Some(at) = memchr::memchr(b'"', &text[position..]) {
        let open = position + at;
        match if opens_a_cell(text, open, delimiter) {
            closing_quote(text, open)
        } else {
            Some(open)
        } {
            Some(close) => position = close + 1,
            None if (text.len() - open) as u64 > limits::CELL_BYTES.most => {
                return Err(unclosed(text, open));
            }
            None => break,
        }
    }
    Ok(())
}

fn opens_a_cell(text: &[u8], quote: usize, delimiter: u8) -> bool {
    let before = text[..quote].iter().rfind(|&&byte| byte != b' ' || delimiter == b' ');
    before.is_none_or(|byte| [delimiter, b'\n', b'\r'].contains(byte))
}

/// If the quotes are regular: the starts of the pieces, the end of the last whole record, and
/// whether the text ends inside quotes.
fn regular_cuts(text: &[u8], delimiter: u8) -> Option<(Vec<usize>, usize, bool)> {
    let (mut cuts, mut due, mut last) = (vec![0], PIECE, 0);
    let is_open = dispatch!(Level::new(), simd => each_block(simd, text, delimiter, #[inline(always)] |offset, block| {
        let breaks = block.breaks & !u64::MAX.unbounded_shl((text.len() - offset).min(64) as u32);
        if breaks != 0 {
            last = offset + 64 - breaks.leading_zeros() as usize;
            if last >= due {
                cuts.push(last);
                due = last + PIECE;
            }
        }
        Some(())
    }))?;
    Some((cuts, last, is_open))
}

/// The length of the whole records that `text` starts with. More may follow it.
pub(crate) fn whole_records(text: &[u8], delimiter: u8) -> usize {
    if memchr::memchr(b'"', text).is_none() {
        return memchr::memrchr2(b'\n', b'\r', text).map_or(0, |at| at + 1);
    }
    regular_cuts(text, delimiter)
        .map_or_else(|| record_ends(text, delimiter).last().unwrap_or(0), |(_, end, _)| end)
}

/// Past each line break that is not quoted, by the rules of `pieces`.
pub(super) fn record_ends(text: &[u8], delimiter: u8) -> impl Iterator<Item = usize> {
    let mut position = 0;
    std::iter::from_fn(move || {
        loop {
            let at = position + memchr::memchr3(b'"', b'\n', b'\r', &text[position..])?;
            position = at + 1;
            if text[at] != b'"' {
                return Some(position);
            }
            if opens_a_cell(text, at, delimiter) {
                position = closing_quote(text, at)? + 1;
            }
        }
    })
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
