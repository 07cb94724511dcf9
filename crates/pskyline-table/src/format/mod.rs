//! From the bytes of a file to a grid of text, or to typed columns.

#[cfg(feature = "compression")]
mod compressed;
mod delimited;
mod encoding;
mod fault;
#[cfg(feature = "parquet")]
mod fields;
#[cfg(feature = "parquet")]
mod ipc;
mod json;
mod markdown;
#[cfg(feature = "parquet")]
mod parquet;
mod prose;
mod quotes;
mod source;
mod spaced;
#[cfg(any(feature = "arrow", feature = "workbook"))]
pub(crate) mod spell;
#[cfg(feature = "parquet")]
mod typed;
#[cfg(feature = "workbook")]
mod workbook;

#[cfg(feature = "compression")]
pub(crate) use self::compressed::unpacker;
pub(crate) use self::delimited::{Dialect, after_records, split_batch};
use self::fault::bad_option;
#[cfg(feature = "compression")]
pub(crate) use self::fault::damaged;
#[cfg(feature = "parquet")]
pub(crate) use self::parquet::Parquet;
pub(crate) use self::quotes::{check_open_quote, whole_records};
pub(crate) use self::source::{Hints, Shape, Source};
#[cfg(feature = "parquet")]
pub(crate) use self::typed::{is_parquet, parquet_store, read_typed};
use crate::{ReadOptions, Remedy, TableError};

/// How much of a large file is checked before the rest is read or unpacked.
pub(crate) const CHECKED_START: u64 = 4 << 20;

pub(crate) fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Source, TableError> {
    let is_workbook =
        bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]);
    if options.sheet.is_some() && !is_workbook {
        let remedy = Remedy::setting("{} is for workbooks", &["sheet"]);
        return Err(bad_option("this file has no sheets").advising(remedy));
    }
    let no_json = || {
        bad_option("this file is not JSON")
            .advising(Remedy::setting("{} is for JSON", &["records"]))
    };
    if options.records.is_some() && (is_workbook || bytes.starts_with(b"PAR1")) {
        return Err(no_json());
    }
    if options.header_row == Some(0) {
        let remedy = Remedy::setting("{} counts from 1", &["header-row"]);
        return Err(bad_option("there is no line 0").advising(remedy));
    }
    let refusal = match bytes[..] {
        #[cfg(feature = "workbook")]
        _ if is_workbook => return fault::guarded("workbook", || workbook::read(&bytes, options)),
        #[cfg(not(feature = "workbook"))]
        _ if is_workbook => "this build cannot read workbooks; save it as CSV",
        [0x1f, 0x8b, ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            "this file is compressed; unpack it first"
        }
        _ => {
            let (mut text, note) = encoding::decode(bytes, options.encoding.as_deref())?;
            blank_out_fence(&mut text);
            let mut source = if json::starts(&text) {
                json::read(&text, options.records.as_deref())?
            } else if options.records.is_some() {
                return Err(no_json());
            } else if let Some(printed) =
                markdown::read(&text, options).or_else(|| spaced::read(&text, options))
            {
                printed?
            } else {
                prose::check(&text, options, || delimited::has_no_columns(text.as_bytes()))?;
                delimited::read(text, options)?
            };
            source.notes.extend(note);
            return Ok(source);
        }
    };
    Err(TableError::malformed(refusal))
}

/// How a file that starts with `bytes` is split, if it is delimited text in UTF-8.
pub(crate) fn dialect(bytes: &[u8], options: &ReadOptions) -> Option<Dialect> {
    let body = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let valid = str::from_utf8(body).or_else(|error| str::from_utf8(&body[..error.valid_up_to()]));
    let text = valid.ok().filter(|text| !text.is_empty())?;
    let is_utf8 = options
        .encoding
        .as_ref()
        .is_none_or(|label| encoding::named(label) == Some(encoding_rs::UTF_8));
    let is_plain = text.len() + 4 > body.len() && memchr::memchr(0, body).is_none();
    let is_delimited = !json::starts(text)
        && !text.starts_with("```")
        && !markdown::starts(text, options)
        && !spaced::starts(text, options)
        && options.header_row != Some(0);
    let found =
        (is_utf8 && is_plain && is_delimited).then(|| delimited::dialect(body, options).ok())??;
    Some(Dialect { start: found.start + bytes.len() - body.len(), ..found })
}

/// Fails if delimited text that starts with `bytes`, and goes on, leaves a quote open.
pub(crate) fn check_start(bytes: &[u8], options: &ReadOptions) -> Result<(), TableError> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let found = memchr::memchr(b'"', bytes).and_then(|_| dialect(bytes, options));
    let Some(Dialect { start, delimiter }) = found else { return Ok(()) };
    let end = start + whole_records(&bytes[start..], delimiter);
    quotes::pieces(&mut String::from_utf8_lossy(&bytes[..end]).into(), start, delimiter)?;
    check_open_quote(bytes, end, delimiter)
}

/// Removes the Markdown fence that comes along when a table is copied from a page.
fn blank_out_fence(text: &mut String) {
    const FENCE: &str = "```";
    if text.starts_with(FENCE)
        && let Some(inner) = text.trim_end().strip_suffix(FENCE)
        && let Some(first_break) = inner.find(['\r', '\n'])
    {
        *text = inner[first_break..].to_owned();
    }
}
