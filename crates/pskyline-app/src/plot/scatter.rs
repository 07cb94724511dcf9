//! Two axes, a dot for each row, and names beside those of the list.

use super::axis::Axis;
use super::drawing::{Drawing, EDGE, Trace};
use super::points::{Plot, Point};
use super::text::{Anchor, LINE, Place, Role, widest, wrapped};

impl Plot {
    /// Also how many rows are named.
    pub(super) fn scatter(&self, chosen: [usize; 2], [width, height]: Place) -> (Drawing, usize) {
        let [across, up] = chosen.map(|at| &self.axes[at]);
        let mut drawing = framed(across, up, [width, height]);
        let [[left, top], [right, bottom]] = drawing.area;
        let x = |value| left + across.share(value) * (right - left);
        let y = |value| bottom - up.share(value) * (bottom - top);
        let place =
            |point: &Point| Some([x(point.values[chosen[0]]?), y(point.values[chosen[1]]?)]);
        let trace = |point: &Point| {
            let at = place(point)?;
            let wide = point.bars[chosen[0]].map(|ends| ends.map(|end| [x(end), at[1]]));
            let tall = point.bars[chosen[1]].map(|ends| ends.map(|end| [at[0], y(end)]));
            Some(Trace::new(point, vec![Some(at)], wide.into_iter().chain(tall).collect()))
        };
        drawing.rows = self.points.iter().filter_map(trace).collect();

        let dots = self
            .named
            .iter()
            .filter_map(|(at, name)| Some((place(&self.points[*at])?, name.as_str())));
        let dots = Vec::from_iter(dots);
        let named = drawing.label(&dots);
        (drawing, named)
    }
}

/// The titles, the ticks and the grid, with margins that hold them.
fn framed(across: &Axis, up: &Axis, [width, height]: Place) -> Drawing {
    let [title_across, title_up] = [across, up].map(|axis| {
        let aim = axis.aim.as_ref().map_or(String::new(), |aim| format!(": {aim}"));
        wrapped(&(axis.title() + &aim), width - 2.0 * EDGE)
    });
    let titles = vec![title_across.join("\n"), title_up.join("\n")];
    let tall = |lines: &[String]| lines.len() as f64 * LINE;

    let upwards = up.labels(width / 4.0, |share, lines| [share * height, tall(lines)]);
    let overhang = upwards.iter().map(|own| tall(&own.1)).fold(LINE, f64::max) / 2.0;
    let left = EDGE + 6.0 + upwards.iter().map(|own| widest(&own.1)).fold(0.0, f64::max);
    let (top, right) = (EDGE + tall(&title_up) + overhang, width - EDGE);
    let bottom = top + height;
    let x = |share: f64| left + share * (right - left);
    // A label near an edge moves in.
    let centre = |share, lines: &[String]| {
        x(share).min(width - widest(lines) / 2.0).max(widest(lines) / 2.0)
    };
    let slot = ((right - left) / across.ticks.len().max(1) as f64).max(90.0);
    let sideways = across.labels(slot, |share, lines| [centre(share, lines), widest(lines) + EDGE]);
    let below = bottom + overhang + LINE / 4.0;
    let first = below + sideways.iter().map(|own| tall(&own.1)).fold(LINE, f64::max) + 4.0;

    let shown = |axis: &Axis, labels: &[(f64, Vec<String>)]| {
        let ticks = labels.iter().map(|(value, lines)| (*value, lines.join("\n"))).collect();
        Axis { ticks, ..axis.clone() }
    };
    let mut drawing = Drawing {
        size: [width, first + tall(&title_across)],
        area: [[left, top], [right, bottom]],
        axes: vec![shown(across, &sideways), shown(up, &upwards)],
        titles,
        ..Drawing::default()
    };
    drawing.write(title_up, [EDGE, EDGE + LINE / 2.0], Anchor::Start, Role::Title);
    drawing.write(title_across, [width / 2.0, first], Anchor::Middle, Role::Title);
    for (value, lines) in upwards {
        let y = bottom - up.share(value) * height;
        drawing.rules.push([[left, y], [right, y]]);
        let first = y - (tall(&lines) - LINE) / 2.0;
        drawing.write(lines, [left - 6.0, first], Anchor::End, Role::Tick);
    }
    for (value, lines) in sideways {
        let share = across.share(value);
        drawing.rules.push([[x(share), top], [x(share), bottom]]);
        let place = [centre(share, &lines), below];
        drawing.write(lines, place, Anchor::Middle, Role::Tick);
    }
    drawing
}
