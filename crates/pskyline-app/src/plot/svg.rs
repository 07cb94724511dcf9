//! A plot as a picture: a scatter of two attributes, or parallel coordinates of more.

use super::points::{Axis, Plot, Point, Standing};
use crate::on_one_line;

const HEIGHT: f64 = 480.0;
/// The left, top, right and bottom margins.
const EDGES: [f64; 4] = [90.0, 70.0, 50.0, 50.0];
/// The label, the colour and the size of each standing. The colours are Okabe and Ito's.
const LOOKS: [(&str, &str, f64); 3] =
    [("beaten", "#b4bcc6", 2.2), ("rest of the front", "#0072b2", 3.6), ("best", "#d55e00", 5.5)];

impl Plot {
    pub fn to_svg(&self) -> String {
        let width = 720_f64.max(130.0 * self.axes.len() as f64);
        let body = if self.axes.len() == 2 { self.scatter(width) } else { self.parallel(width) };
        let entries = [Standing::List, Standing::List, Standing::Front, Standing::Beaten];
        let (mut legend, mut x) = (String::new(), EDGES[0]);
        for (at, standing) in
            entries.into_iter().enumerate().filter(|own| self.is_noisy || own.0 != 1)
        {
            let label = match at {
                0 if self.is_noisy => "surely best",
                1 => "perhaps best",
                _ => LOOKS[standing as usize].0,
            };
            legend +=
                &(dot(standing, at == 1, [x, 20.0], "") + &text(x + 10.0, 24.0, "start", label));
            x += 38.0 + 6.0 * label.len() as f64;
        }
        let remarks = [
            (self.axes.len() > 2, "better is up"),
            (self.is_sample, "a sample of the rows"),
            (self.is_noisy, "bars are two standard errors each way"),
        ];
        let remarks: Vec<_> = remarks.iter().filter(|each| each.0).map(|each| each.1).collect();
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {HEIGHT}" width="{width}" height="{HEIGHT}" font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="#fff"/>{legend}{}{body}</svg>{}"##,
            text(
                width - EDGES[2],
                if self.is_noisy { 42.0 } else { 24.0 },
                "end",
                &remarks.join("; ")
            ),
            "\n",
        )
    }

    fn scatter(&self, width: f64) -> String {
        let ([left, top, right, bottom], [across, up]) = (EDGES, [&self.axes[0], &self.axes[1]]);
        let x = |value| left + across.share(value) * (width - left - right);
        let y = |value| height_of(up.share(value));
        let mut parts = vec![
            text((left + width - right) / 2.0, HEIGHT - 10.0, "middle", &across.title()),
            text(10.0, top - 14.0, "start", &up.title()),
        ];
        for (value, label) in &across.ticks {
            parts.push(
                rule([x(*value), top], [x(*value), HEIGHT - bottom])
                    + &text(x(*value), HEIGHT - bottom + 16.0, "middle", label),
            );
        }
        for (value, label) in &up.ticks {
            parts.push(
                rule([left, y(*value)], [width - right, y(*value)])
                    + &text(left - 6.0, y(*value) + 4.0, "end", label),
            );
        }
        let point = |point: &Point| {
            let place = [x(point.values[0]?), y(point.values[1]?)];
            let across = point.bar(0).map(|ends| ends.map(|end| [x(end), place[1]]));
            let up = point.bar(1).map(|ends| ends.map(|end| [place[0], y(end)]));
            let bars: String = across.into_iter().chain(up).map(|ends| bar(point, ends)).collect();
            Some(bars + &dot(point.standing, point.is_doubtful, place, &point.name))
        };
        parts.into_iter().chain(self.points.iter().filter_map(point)).collect()
    }

    fn parallel(&self, width: f64) -> String {
        let x = |at: usize| {
            EDGES[0] + at as f64 * (width - 2.0 * EDGES[0]) / (self.axes.len() - 1) as f64
        };
        let y = |axis: &Axis, value| {
            height_of(if axis.is_low_better { 1.0 - axis.share(value) } else { axis.share(value) })
        };
        let listed =
            Vec::from_iter(self.points.iter().filter(|own| own.standing == Standing::List));
        let line = |point: &Point| {
            // A missing value leaves a gap.
            let step = |(at, axis): (usize, &Axis)| {
                let verb = if at > 0 && point.values[at - 1].is_some() { 'L' } else { 'M' };
                Some(format!("{verb}{:.1} {:.1}", x(at), y(axis, point.values[at]?)))
            };
            let path: String = self.axes.iter().enumerate().filter_map(step).collect();
            let (colour, (thickness, opacity)) = (
                LOOKS[point.standing as usize].1,
                [(1, 0.25), (1, 0.4), (2, 1.0)][point.standing as usize],
            );
            let dashes = if point.is_doubtful { r#" stroke-dasharray="5 4""# } else { "" };
            // The bars of all rows would lie on each other, so those of the list stand side by side.
            let bars = self.axes.iter().enumerate().filter_map(|(at, axis)| {
                let ends = point.bar(at).filter(|_| point.standing == Standing::List)?;
                let rank = listed.iter().position(|own| std::ptr::eq(*own, point))? % 8;
                Some(bar(point, ends.map(|end| [x(at) + 3.0 * (rank + 1) as f64, y(axis, end)])))
            });
            let bars: String = bars.collect();
            format!(
                r#"{bars}<path d="{path}" fill="none" stroke="{colour}" stroke-width="{thickness}" opacity="{opacity}"{dashes}><title>{}</title></path>"#,
                escaped(&point.name)
            )
        };
        let ruler = |(at, axis): (usize, &Axis)| {
            let ticks = axis
                .ticks
                .iter()
                .map(|(value, label)| text(x(at) - 5.0, y(axis, *value) + 4.0, "end", label));
            rule([x(at), EDGES[1]], [x(at), HEIGHT - EDGES[3]])
                + &text(x(at), EDGES[1] - 12.0, "middle", &axis.title())
                + &ticks.collect::<String>()
        };
        self.points.iter().map(line).chain(self.axes.iter().enumerate().map(ruler)).collect()
    }
}

impl Axis {
    fn title(&self) -> String {
        format!("{}{}", self.name, if self.is_logarithmic { " (log scale)" } else { "" })
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }
}

fn height_of(share: f64) -> f64 {
    HEIGHT - EDGES[3] - share * (HEIGHT - EDGES[1] - EDGES[3])
}

impl Point {
    fn bar(&self, axis: usize) -> Option<[f64; 2]> {
        *self.bars.get(axis)?
    }
}

fn bar(point: &Point, [[x1, y1], [x2, y2]]: [[f64; 2]; 2]) -> String {
    let colour = LOOKS[point.standing as usize].1;
    format!(
        r#"<path class="bar" d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}" opacity="0.7"/>"#
    )
}

fn dot(standing: Standing, is_doubtful: bool, [x, y]: [f64; 2], title: &str) -> String {
    let (_, colour, radius) = LOOKS[standing as usize];
    let (fill, stroke) = if standing == Standing::Front || is_doubtful {
        ("#fff", colour)
    } else {
        (colour, "none")
    };
    format!(
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="{stroke}" stroke-width="1.5"><title>{}</title></circle>"#,
        escaped(title)
    )
}

fn rule([x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> String {
    format!(r##"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="#d3d9e0"/>"##)
}

fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!(
        r##"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="#222" stroke="#fff" stroke-width="3" paint-order="stroke">{}</text>"##,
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
