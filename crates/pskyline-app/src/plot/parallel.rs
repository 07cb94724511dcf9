//! An axis for each attribute with its better end up, a line for each row, and names at their ends.

use super::axis::Axis;
use super::drawing::{Drawing, EDGE, Trace};
use super::points::{Plot, Point, Standing};
use super::text::{Anchor, LINE, Place, Role, Text, widest, width_of, wrapped};

const LEAST_GAP: f64 = 96.0;
/// From the last axis to the names, and to numbers.
const LEADERS: [f64; 2] = [44.0, 30.0];
/// So many colours tell the named lines apart.
pub(super) const HUES: usize = 8;

impl Plot {
    /// Also how many rows are named.
    pub(super) fn parallel(&self, [width, height]: Place) -> (Drawing, usize) {
        let (count, mut drawing) = (self.axes.len() as f64, Drawing::default());
        // Numbers stand for names that would squeeze the axes.
        let names = Vec::from_iter(self.named.iter().map(|own| own.1.clone()));
        let spare = (width - (count - 0.5) * LEAST_GAP - LEADERS[0] - EDGE).min(width / 3.0);
        let has_key = widest(&names) > spare.max(width_of("00"));
        let leader = LEADERS[usize::from(has_key)];
        let beside = leader + if has_key { width_of("00") } else { widest(&names) } + EDGE;
        let margin = ((width - beside) / (2.0 * count - 1.0)).clamp(LEAST_GAP / 2.0, LEAST_GAP);
        let gap = ((width - margin - beside.max(margin)) / (count - 1.0)).max(LEAST_GAP);
        let room = (2.0 * margin).min(gap) - EDGE;
        let x = |at: usize| margin + at as f64 * gap;
        let last = x(self.axes.len() - 1);

        let titles = Vec::from_iter(self.axes.iter().map(|axis| title(axis, room)));
        let top = 2.0 * EDGE + titles.iter().map(Vec::len).max().unwrap_or(1) as f64 * LINE;
        let bottom = top + height.max(names.len() as f64 * LINE);
        let height_at = |axis: &Axis, share: f64| {
            top + (bottom - top) * if axis.is_low_better { share } else { 1.0 - share }
        };
        let y = |axis: &Axis, value: f64| height_at(axis, axis.share(value));
        drawing.area = [[margin, top], [last, bottom]];
        drawing.size = [last + beside.max(margin), bottom + LINE];
        for (at, (axis, lines)) in self.axes.iter().zip(titles).enumerate() {
            let first = top - EDGE - (lines.len() as f64 - 0.5) * LINE;
            drawing.write(lines, [x(at), first], Anchor::Middle, Role::Title);
            drawing.rules.push([[x(at), top], [x(at), bottom]]);
            // A label of several lines stays within the axis.
            let extent = |share: f64, lines: &[String]| {
                let tall = lines.len() as f64 * LINE;
                let reach = (tall - LINE) / 2.0;
                [height_at(axis, share).min(bottom - reach).max(top + reach), tall]
            };
            for (value, lines) in axis.labels(if at == 0 { margin } else { gap } - EDGE, extent) {
                let [middle, tall] = extent(axis.share(value), &lines);
                drawing.write(
                    lines,
                    [x(at) - 5.0, middle - (tall - LINE) / 2.0],
                    Anchor::End,
                    Role::Tick,
                );
            }
        }

        // The bars of all rows would lie on each other, so those of the list stand side by side.
        let mut listed = 0;
        let trace = |point: &Point| {
            let axes = || self.axes.iter().enumerate();
            let places = axes().map(|(at, axis)| Some([x(at), y(axis, point.values[at]?)]));
            let is_listed = point.look.standing == Standing::List;
            listed += usize::from(is_listed);
            let shift = 3.0 * (listed % HUES + 1) as f64;
            let bars = axes().filter(|_| is_listed).filter_map(|(at, axis)| {
                Some(point.bars[at]?.map(|end| [x(at) + shift, y(axis, end)]))
            });
            Trace::new(point, places.collect(), bars.collect())
        };
        drawing.rows = self.points.iter().map(trace).collect();

        let end = |at: usize| {
            drawing.rows[at].places.last().copied().flatten().map_or(bottom, |own| own[1])
        };
        let mut ends = Vec::from_iter(
            self.named.iter().zip(names).map(|(own, name)| (end(own.0), own.0, name)),
        );
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let heights = spread(ends.iter().map(|own| own.0).collect(), [top, bottom]);
        for (rank, ((end, at, name), height)) in ends.into_iter().zip(heights).enumerate() {
            let hue = rank % HUES;
            drawing.rows[at].look.hue = hue;
            drawing.leaders.push([[last, end], [last + leader - 4.0, height]]);
            drawing.key.extend(has_key.then(|| (name.clone(), hue)));
            let name = if has_key { (rank + 1).to_string() } else { name };
            let (anchor, role) = (Anchor::Start, Role::Name);
            drawing.texts.push(Text { text: name, at: [last + leader, height], anchor, role, hue });
        }
        drawing
            .remarks
            .push("Each line is a row. Better is up, unless an axis says otherwise.".into());
        (drawing, self.named.len())
    }
}

fn title(axis: &Axis, room: f64) -> Vec<String> {
    let whole = axis.title();
    let (name, about) = whole.split_at(axis.name.len());
    let mut parts = if width_of(&whole) <= room { vec![&*whole] } else { vec![name, about.trim()] };
    parts.extend((!axis.is_directed).then(|| axis.aim.as_deref().unwrap_or("no better end")));
    parts.iter().filter(|own| !own.is_empty()).flat_map(|own| wrapped(own, room)).collect()
}

/// Moves ascending `heights` a line apart, within these ends.
fn spread(mut heights: Vec<f64>, [top, bottom]: [f64; 2]) -> Vec<f64> {
    let mut least = top;
    for height in &mut heights {
        *height = height.max(least);
        least = *height + LINE;
    }
    let mut most = bottom;
    for height in heights.iter_mut().rev() {
        *height = height.min(most);
        most = *height - LINE;
    }
    heights
}
