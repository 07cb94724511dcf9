//! How much room a text takes. No font is at hand, so the widths are those of a wide one, DejaVu Sans.

use serde::Serialize;

use crate::on_one_line;

/// In pixels: of the font, and from one line to the next.
pub(super) const SIZE: f64 = 12.0;
pub(super) const LINE: f64 = 15.0;

pub(super) type Place = [f64; 2];

/// One line, whose middle is at the height of `at`.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Text {
    pub(super) text: String,
    pub(super) at: Place,
    pub(super) anchor: Anchor,
    pub(super) role: Role,
    /// That of the row which it names.
    pub(super) hue: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Role {
    Title,
    Tick,
    Name,
}

/// `lines` one below the other, the first at `top`.
pub(super) fn stacked(
    lines: Vec<String>,
    [x, top]: Place,
    anchor: Anchor,
    role: Role,
) -> Vec<Text> {
    let line =
        |(text, at)| Text { text, at: [x, top + f64::from(at) * LINE], anchor, role, hue: 0 };
    lines.into_iter().zip(0..).map(line).collect()
}

pub(super) fn width_of(text: &str) -> f64 {
    let ems = |character: char| match character {
        'i' | 'j' | 'l' | 'I' | 'J' | ' ' | '.' | ',' | ':' | ';' | '\'' | '|' | '/' => 0.34,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' | '!' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        'a'..='z' | '0'..='9' | '_' | '*' | '"' | '$' => 0.64,
        '\u{2000}'.. => 1.25,
        _ => 0.8,
    };
    SIZE * text.chars().map(ems).sum::<f64>()
}

pub(super) fn widest(lines: &[String]) -> f64 {
    lines.iter().map(|line| width_of(line)).fold(0.0, f64::max)
}

/// As lines that fit in `room`. They break between words if they can, and nothing is cut off.
pub(super) fn wrapped(text: &str, room: f64) -> Vec<String> {
    let (text, mut lines) = (on_one_line(text), vec![String::new()]);
    let fits = |piece: &str| width_of(piece.trim_end()) <= room;
    // What is too long is split more finely.
    let split = |piece, after: fn(char) -> bool| match fits(piece) {
        true => vec![piece],
        false => str::split_inclusive(piece, after).collect(),
    };
    for word in text.split_inclusive(' ') {
        let parts = split(word, |own| "_-/(".contains(own)).into_iter();
        for piece in parts.flat_map(|part| split(part, |_| true)) {
            let last = lines.len() - 1;
            if lines[last].is_empty() || width_of(&lines[last]) + width_of(piece.trim_end()) <= room
            {
                lines[last].push_str(piece);
            } else {
                lines.push(piece.into());
            }
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}

#[test]
fn wrapping_loses_nothing() {
    assert_eq!(wrapped("refresh_rate (log scale)", 80.0), ["refresh_rate", "(log scale)"]);
    let long = "WWWWWWWWWWWWWWWWWWWW 液晶ディスプレイ";
    let lines = wrapped(long, 50.0);
    assert!(widest(&lines) <= 50.0);
    assert_eq!(lines.concat().replace(' ', ""), long.replace(' ', ""));
}
