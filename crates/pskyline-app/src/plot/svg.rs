//! A drawing as a file of its own.

use super::drawing::{Drawing, EDGE, Segment, Trace};
use super::parallel::HUES;
use super::points::{Look, Standing};
use super::text::{Anchor, LINE, Place, Role, SIZE, Text, stacked, width_of, wrapped};
use crate::on_one_line;

/// Of the list's hues, of the front and of beaten rows. Most are Okabe and Ito's.
pub const COLOURS: ([&str; HUES], &str, &str) = (
    ["#d55e00", "#007a59", "#a8437f", "#8a6d00", "#5b3fa8", "#b2182b", "#00798c", "#5c4033"],
    "#0072b2",
    "#b4bcc6",
);
const INK: &str = "#222";

impl Drawing {
    pub fn to_svg(&self) -> String {
        let rules = self.rules.iter().map(|&own| line(own, "#d3d9e0", ""));
        let leaders = self.leaders.iter().map(|&own| line(own, "#777", r#" stroke-width="0.7""#));
        let body = rules.chain(self.rows.iter().map(trace)).chain(leaders);
        let body: String = body.chain(self.texts.iter().map(text)).collect();
        let ((caption, height), width) = (self.caption(), self.size[0].ceil());
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" font-family="sans-serif" font-size="{SIZE}"><rect width="100%" height="100%" fill="#fff"/>{body}{caption}</svg>{}"##,
            "\n",
        )
    }

    /// The legend, the key and the remarks, and the height at which they end.
    fn caption(&self) -> (String, f64) {
        let [width, mut y] = self.size;
        let (mut parts, mut x, has_lines) = (Vec::new(), EDGE, self.axes.is_empty());
        y += LINE;
        for &(look, label) in &self.legend {
            let sample = [[x, y], [x + 22.0, y]];
            parts.push(match has_lines {
                true => path(look, &sample.map(Some), ""),
                false => dot(look, [x + 14.0, y], ""),
            });
            parts.extend(
                stacked(vec![label.into()], [x + 27.0, y], Anchor::Start, Role::Tick)
                    .iter()
                    .map(text),
            );
            x += 40.0 + width_of(label);
        }
        y += LINE + 4.0;

        // The key runs down as many columns as fit.
        let entries = Vec::from_iter(
            self.key.iter().zip(1..).map(|((name, _), number)| format!("{number}: {name}")),
        );
        let column = entries
            .iter()
            .map(|own| width_of(own) + LINE)
            .fold(1.0, f64::max)
            .min(width - 2.0 * EDGE);
        let depth = entries.len().div_ceil(((width - 2.0 * EDGE) / column) as usize).max(1);
        let mut deepest = 0;
        for (at, entries) in entries.chunks(depth).enumerate() {
            let lines = Vec::from_iter(entries.iter().flat_map(|own| wrapped(own, column)));
            deepest = deepest.max(lines.len());
            let place = [EDGE + at as f64 * column, y];
            parts.extend(stacked(lines, place, Anchor::Start, Role::Tick).iter().map(text));
        }
        y += deepest as f64 * LINE + 4.0;
        let remarks = wrapped(&self.remarks.join(" "), width - 2.0 * EDGE);
        let end = y + remarks.len() as f64 * LINE;
        parts.extend(stacked(remarks, [EDGE, y], Anchor::Start, Role::Tick).iter().map(text));
        (parts.concat(), end.ceil())
    }
}

fn colour(look: Look) -> &'static str {
    match look.standing {
        Standing::List => COLOURS.0[look.hue],
        Standing::Front => COLOURS.1,
        Standing::Beaten => COLOURS.2,
    }
}

fn trace(Trace { name, look, places, bars, .. }: &Trace) -> String {
    let bars = bars.iter().map(|&own| line(own, colour(*look), r#" class="bar" opacity="0.7""#));
    let shape = match places[..] {
        [Some(place)] => dot(*look, place, name),
        _ => path(*look, places, name),
    };
    bars.chain([shape]).collect()
}

fn dot(look: Look, [x, y]: Place, title: &str) -> String {
    let radius = [2.2, 3.6, 5.5][look.standing as usize];
    let is_hollow = look.standing == Standing::Front || look.is_doubtful;
    let (fill, stroke) = if is_hollow { ("#fff", colour(look)) } else { (colour(look), "none") };
    format!(
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="{stroke}" stroke-width="1.5"><title>{}</title></circle>"#,
        escaped(title)
    )
}

fn path(look: Look, places: &[Option<Place>], title: &str) -> String {
    let step = |(at, place): (usize, &Option<Place>)| {
        let verb = if at > 0 && places[at - 1].is_some() { 'L' } else { 'M' };
        place.map(|[x, y]| format!("{verb}{x:.1} {y:.1}"))
    };
    let steps: String = places.iter().enumerate().filter_map(step).collect();
    let (thickness, opacity) = [(1, 0.3), (1, 0.25), (2, 1.0)][look.standing as usize];
    let opacity = if title.is_empty() { 1.0 } else { opacity };
    let dashes = if look.is_doubtful { r#" stroke-dasharray="5 4""# } else { "" };
    format!(
        r#"<path d="{steps}" fill="none" stroke="{}" stroke-width="{thickness}" opacity="{opacity}"{dashes}><title>{}</title></path>"#,
        colour(look),
        escaped(title)
    )
}

fn line([[x1, y1], [x2, y2]]: Segment, colour: &str, more: &str) -> String {
    format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"{more}/>"#)
}

fn text(Text { text, at: [x, y], anchor, role, hue }: &Text) -> String {
    let anchor = ["start", "middle", "end"][*anchor as usize];
    let fill = if *role == Role::Name { COLOURS.0[*hue] } else { INK };
    format!(
        r##"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}" fill="{fill}" stroke="#fff" stroke-width="3" paint-order="stroke">{}</text>"##,
        y + SIZE / 3.0,
        escaped(text)
    )
}

fn escaped(text: &str) -> String {
    on_one_line(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
