//! From bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fault::bad_option;
use crate::TableError;
use crate::error::quote;
use crate::note::Note;
use crate::remedy::Remedy;

/// How many bytes are looked at to tell the encoding.
const EXAMINED: usize = 1 << 16;

/// The text, and a note if its encoding had to be guessed.
pub(super) fn decode(
    mut bytes: Vec<u8>,
    label: Option<&str>,
) -> Result<(String, Option<Note>), TableError> {
    let unknown = |label| {
        let usual = ["utf-8", "windows-1252"].map(|label| ("encoding", Some(label.to_owned())));
        bad_option(format!("unknown encoding {}", quote(label)))
            .advising(Remedy::Settings("try {} or {}", usual.into()))
    };
    let given = label.map(|label| named(label).ok_or_else(|| unknown(label)));
    let given = given.transpose()?;
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    let known = marked.or(given).or_else(|| unmarked_utf16(&bytes));

    let (text, note) = match known {
        Some(encoding) if encoding != UTF_8 => (strictly(encoding, &bytes)?, None),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let (bytes, valid) = (error.as_bytes(), error.utf8_error().valid_up_to());
                let line_start = memchr::memrchr(b'\n', &bytes[..valid]).map_or(0, |at| at + 1);
                if known.is_some() || mostly_utf8(&bytes[..bytes.len().min(valid + EXAMINED)]) {
                    let line = memchr::memchr_iter(b'\n', &bytes[..valid]).count() + 1;
                    let cause =
                        format!("line {line} has a byte that is not UTF-8, though the rest is");
                    let remedy =
                        Remedy::setting("retype the character, or name another {}", &["encoding"]);
                    return Err(TableError::malformed(cause).advising(remedy));
                }
                let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
                detector.feed(&bytes[line_start..bytes.len().min(valid + EXAMINED)], false);
                let guess = detector.guess(None, Utf8Detection::Deny);
                let examined = &bytes[line_start..bytes.len().min(valid + EXAMINED)];
                let guess = if has_western_prices(examined, guess) { WINDOWS_1252 } else { guess };
                let name = guess.name();
                let fact = format!("the file is not UTF-8 and was read as {name}");
                let note = Note::new(fact, Remedy::setting("{} says otherwise", &["encoding"]));
                (strictly(guess, bytes)?, Some(note))
            }
        },
    };
    let start = &text.as_bytes()[..text.len().min(EXAMINED)];
    let controls = start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=26)).count();
    if controls > 2 && controls * 20 > start.len() {
        return Err(TableError::malformed(
            "this is not a table in a known format: CSV, TSV, Markdown, a workbook, Parquet, Arrow or JSON",
        ));
    }
    Ok((text, note))
}

/// By its WHATWG label, or as Python and others spell it: `latin-1`, `utf_8`, `utf-8-sig`.
pub(super) fn named(label: &str) -> Option<&'static Encoding> {
    let dashed = label.trim().to_ascii_lowercase().replace(['_', ' '], "-");
    let joined = dashed.replace('-', "");
    let alias = match &*joined {
        "utf8sig" | "utf8bom" => "utf-8",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "ansi" | "win1252" => "windows-1252",
        "latin9" => "iso-8859-15",
        "macroman" => "macintosh",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    [label, &dashed, alias]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// Other code pages have letters where the Western one has £ and ¥, and no letter starts a number.
fn has_western_prices(bytes: &[u8], guess: &'static Encoding) -> bool {
    let is_sign = |byte: &u8| matches!(byte, 0xa3 | 0xa5);
    let is_price = |three: &[u8]| {
        three[0].is_ascii()
            && !three[0].is_ascii_alphabetic()
            && is_sign(&three[1])
            && three[2].is_ascii_digit()
    };
    bytes.windows(3).any(is_price)
        && (guess.is_single_byte() || bytes.iter().all(|byte| byte.is_ascii() || is_sign(byte)))
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, TableError> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or_else(|| {
        let name = encoding.name();
        TableError::malformed(format!("the file is not valid {name}"))
            .advising(Remedy::setting("it is cut short, or needs another {}", &["encoding"]))
    })
}

/// Delimiters and digits in UTF-16 have a zero as every second byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(EXAMINED)].as_chunks::<2>().0;
    let zero_at = |side: usize| {
        3 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len()
    };
    zero_at(1).then_some(UTF_16LE).or(zero_at(0).then_some(UTF_16BE))
}

/// Legacy code pages rarely form a valid multi-byte sequence by chance.
fn mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= invalid
}
