//! Keeps users' text as text, in a terminal and in a spreadsheet.

use std::borrow::Cow;

/// Control characters, and those that reverse the direction of the text around them.
fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escaping(text: &str, escape: impl Fn(char) -> Option<String>) -> Cow<'_, str> {
    if !text.contains(is_active) {
        return text.into();
    }
    let spell =
        |c: char| Some(c).filter(|&c| is_active(c)).and_then(&escape).unwrap_or_else(|| c.into());
    text.chars().map(spell).collect()
}

pub fn on_one_line(text: &str) -> Cow<'_, str> {
    escaping(text, |character| Some(character.escape_default().to_string()))
}

pub fn keeping_lines(text: &str) -> Cow<'_, str> {
    escaping(text, |character| (character != '\n').then(|| character.escape_default().to_string()))
}

/// JSON escapes only the first 32 control characters by itself.
pub fn escaped_json(text: &str) -> Cow<'_, str> {
    escaping(text, |character| Some(format!("\\u{:04x}", u32::from(character))))
}

/// Puts `'` before text that a spreadsheet would run. Signed numbers are not text.
pub fn not_a_formula(cell: &str) -> Cow<'_, str> {
    let text = cell.trim_start();
    let is_number = |rest: &str| {
        text.parse::<f64>().is_ok()
            || rest.chars().all(|c| c.is_ascii_digit() || ".,'% \u{a0}$€£¥".contains(c))
    };
    let runs = cell.starts_with(['\t', '\r'])
        || text.starts_with(['=', '@', '＝', '＠', '＋', '－'])
        || text.strip_prefix(['+', '-']).is_some_and(|rest| !is_number(rest));
    if runs { format!("'{cell}").into() } else { cell.into() }
}

/// Whether a cell is an address on the web. No other scheme is ever made a link.
pub fn is_address(cell: &str) -> bool {
    let is_web =
        |scheme: &str| ["http", "https"].iter().any(|own| own.eq_ignore_ascii_case(scheme));
    cell.trim().split_once("://").is_some_and(|(scheme, rest)| {
        is_web(scheme)
            && !rest.is_empty()
            && !rest.contains(|c: char| c.is_whitespace() || is_active(c))
    })
}

/// As one word of a POSIX shell.
pub fn in_shell(text: &str) -> Cow<'_, str> {
    let is_bare =
        !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "/.,=_-".contains(c));
    if is_bare { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")).into() }
}

/// As one word of PowerShell, which also takes curly quotes for straight ones.
pub fn in_powershell(text: &str) -> Cow<'_, str> {
    if !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
        return text.into();
    }
    let times = |c: char| 1 + usize::from("'‘’‚‛".contains(c));
    let doubled: String = text.chars().flat_map(|c| std::iter::repeat_n(c, times(c))).collect();
    format!("'{doubled}'").into()
}

#[test]
fn each_shell_gets_a_text_as_one_word() {
    let text = "order(\"it's\", ‘$x’) & `a`";
    assert_eq!(in_shell(text), r#"'order("it'\''s", ‘$x’) & `a`'"#);
    assert_eq!(in_powershell(text), r#"'order("it''s", ‘‘$x’’) & `a`'"#);
    // A comma would make a list of it.
    assert_eq!([in_shell("a,b"), in_powershell("a,b")], ["a,b", "'a,b'"]);
}
