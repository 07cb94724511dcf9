//! Names beside the dots of a scatter, where they cover nothing that matters.

use super::drawing::{Drawing, Segment};
use super::points::Standing;
use super::text::{Anchor, LINE, Place, Role, width_of};

/// The room that a listed dot takes around its centre.
const RADIUS: f64 = 7.0;
/// How far from its dot a name may start, and in how many directions.
const REACHES: [f64; 6] = [14.0, 22.0, 32.0, 46.0, 62.0, 80.0];
const DIRECTIONS: u32 = 16;
/// A name would rather be so many pixels further away than touch a beaten dot, or one of the front, whose
/// name it would seem to be.
const TOUCHING: [f64; 2] = [3.0, 15.0];

impl Drawing {
    /// Puts each name beside its dot. Where only a number fits, the key has the name. Gives how many
    /// have either.
    pub(super) fn label(&mut self, dots: &[(Place, &str)]) -> usize {
        // Each gets the room for a number first, so that no long name crowds another row out.
        let mut room = Room::new(self);
        let dots = Vec::from_iter(dots.iter().filter(|own| room.take(own.0, "00")));
        for &&(dot, name) in &dots {
            let number = room.labels.remove(0);
            if !room.take(dot, name) {
                room.labels.push(number);
            }
        }

        let mut labels = Vec::from_iter(room.labels.into_iter().zip(&dots));
        labels.sort_by(|(_, a), (_, b)| a.0[0].total_cmp(&b.0[0]));
        for (Label { mut text, corners: [near, far], leader }, (_, name)) in labels {
            if text != *name {
                self.key.push(((*name).into(), 0));
                text = self.key.len().to_string();
            }
            // The font may be narrower than the room, so a label keeps to the side of its leader.
            let (x, anchor) = match leader[1][0] {
                end if end <= near[0] => (near[0], Anchor::Start),
                end if end >= far[0] => (far[0], Anchor::End),
                end => (end, Anchor::Middle),
            };
            self.write(vec![text], [x, near[1] + LINE / 2.0], anchor, Role::Name);
            self.leaders.push(leader);
        }
        dots.len()
    }
}

/// The space among the dots, as labels fill it.
struct Room {
    area: Segment,
    /// The dots that no label may cover, and those that it should not touch.
    fixed: Vec<Place>,
    others: Vec<(Place, Standing)>,
    labels: Vec<Label>,
}

struct Label {
    text: String,
    corners: Segment,
    leader: Segment,
}

impl Room {
    fn new(drawing: &Drawing) -> Self {
        let dots = drawing.rows.iter().filter_map(|own| Some((own.places[0]?, own.look)));
        let (fixed, others): (Vec<_>, Vec<_>) = dots.partition(|own| own.1.stands_out());
        Self {
            area: drawing.area,
            fixed: fixed.into_iter().map(|own| own.0).collect(),
            others: others.into_iter().map(|(place, look)| (place, look.standing)).collect(),
            labels: Vec::new(),
        }
    }

    /// Puts `text` at the nearest free place beside `dot`, if there is one.
    fn take(&mut self, dot: Place, text: &str) -> bool {
        let half = [width_of(text) / 2.0, LINE / 2.0];
        let candidate = |reach: f64, turn: u32| {
            let (down, along) =
                libm::sincos(f64::from(turn) / f64::from(DIRECTIONS) * std::f64::consts::TAU);
            let at = |distance: f64| [dot[0] + along * distance, dot[1] + down * distance];
            // The leader meets a side of the label, or a corner.
            let side = |step: f64| if step.abs() < 0.1 { 0.0 } else { step.signum() };
            let level = if down.abs() < 0.5 { 0.0 } else { side(down) };
            let centre =
                [at(reach)[0] + side(along) * (half[0] + 1.0), at(reach)[1] + level * half[1]];
            let corners =
                [-1.0, 1.0].map(|way| [centre[0] + way * half[0], centre[1] + way * half[1]]);
            (reach, Label { text: text.into(), corners, leader: [at(RADIUS - 1.0), at(reach)] })
        };
        let cost = |(reach, label): &(f64, Label)| {
            let touched = self.others.iter().filter(|own| holds(label.corners, own.0, 5.0));
            reach + touched.map(|own| TOUCHING[own.1 as usize]).sum::<f64>().min(45.0)
        };
        let all = REACHES
            .iter()
            .flat_map(|&reach| (0..DIRECTIONS).map(move |turn| candidate(reach, turn)));
        let free = all.filter(|own| self.is_free(dot, &own.1)).map(|own| (cost(&own), own.1));
        let best = free.min_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, label)| self.labels.push(label)).is_some()
    }

    fn is_free(&self, dot: Place, label: &Label) -> bool {
        let is_near = |a: Place, b: Place, by: f64| holds([a, a], b, by);
        let crosses =
            |leader: Segment, corners: Segment| along(leader).any(|own| holds(corners, own, 0.0));
        let [near, far] = label.corners;
        let is_clear_of = |other: &Label| {
            let [low, high] = other.corners;
            (far[0] + 5.0 < low[0]
                || high[0] + 5.0 < near[0]
                || far[1] <= low[1]
                || high[1] <= near[1])
                && !crosses(label.leader, other.corners)
                && !crosses(other.leader, label.corners)
        };
        // A leader must not seem to come from another dot, unless that lies on its own.
        let passes = |other: Place| {
            !is_near(dot, other, RADIUS / 2.0)
                && along(label.leader).any(|own| is_near(own, other, RADIUS - 2.0))
        };
        label.corners.iter().all(|&corner| holds(self.area, corner, 0.0))
            && self.labels.iter().all(is_clear_of)
            && !self.fixed.iter().any(|&other| holds(label.corners, other, RADIUS) || passes(other))
    }
}

/// Whether `place` is within so much `margin` of the box with these corners.
fn holds([low, high]: Segment, place: Place, margin: f64) -> bool {
    (0..2).all(|at| (low[at] - margin..=high[at] + margin).contains(&place[at]))
}

/// Places a few pixels apart.
fn along([from, to]: Segment) -> impl Iterator<Item = Place> {
    let steps = (libm::hypot(to[0] - from[0], to[1] - from[1]) / 4.0).ceil().max(1.0);
    let place =
        move |step: u32| [0, 1].map(|at| from[at] + (to[at] - from[at]) * f64::from(step) / steps);
    (0..=steps as u32).map(place)
}
