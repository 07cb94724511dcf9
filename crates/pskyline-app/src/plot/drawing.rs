//! A plot laid out in pixels, from the top left.

use serde::{Deserialize, Serialize};

use super::axis::Axis;
use super::points::{Look, Plot, Point, Standing};
use super::text::{Anchor, Place, Role, Text, stacked};

/// The margin that is kept clear.
pub(super) const EDGE: f64 = 8.0;

pub(super) type Segment = [Place; 2];

/// What to draw, and how large.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Layout {
    pub width: f64,
    /// Of the part within the axes.
    pub height: f64,
    /// The axes of a scatter. Without them all are drawn, as parallel coordinates.
    pub across: Option<usize>,
    pub up: Option<usize>,
}

/// It is wider or higher than its layout if its axes or names need that.
#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Drawing {
    pub(super) size: Place,
    /// The corners of the part within the axes.
    pub(super) area: Segment,
    /// Of a scatter, for a painter that has axes of its own: each with the ticks that fit, and its title.
    pub(super) axes: Vec<Axis>,
    pub(super) titles: Vec<String>,
    pub(super) rules: Vec<Segment>,
    pub(super) rows: Vec<Trace>,
    /// From a row to its name.
    pub(super) leaders: Vec<Segment>,
    pub(super) texts: Vec<Text>,
    /// What goes below: a legend, the name and hue that each number from 1 stands for, and sentences.
    pub(super) legend: Vec<(Look, &'static str)>,
    pub(super) key: Vec<(String, usize)>,
    pub(super) remarks: Vec<String>,
}

/// One row: a dot, or a line that has a gap where a value is missing.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Trace {
    pub(super) row: usize,
    pub(super) name: String,
    pub(super) look: Look,
    pub(super) places: Vec<Option<Place>>,
    pub(super) bars: Vec<Segment>,
}

impl Drawing {
    pub(super) fn write(&mut self, lines: Vec<String>, first: Place, anchor: Anchor, role: Role) {
        self.texts.extend(stacked(lines, first, anchor, role));
    }
}

impl Trace {
    pub(super) fn new(point: &Point, places: Vec<Option<Place>>, bars: Vec<Segment>) -> Self {
        Self { row: point.row, name: point.name.clone(), look: point.look, places, bars }
    }
}

impl Plot {
    /// A scatter of the `chosen` axes, or of the only two. Otherwise parallel coordinates.
    pub fn layout(&self, chosen: Option<[usize; 2]>) -> Layout {
        match chosen.or((self.axes.len() == 2).then_some([0, 1])) {
            Some([across, up]) => {
                Layout { width: 800.0, height: 420.0, across: Some(across), up: Some(up) }
            }
            None => {
                let width = 800_f64.max(140.0 * self.axes.len() as f64 + 200.0);
                Layout { width, height: 420.0, across: None, up: None }
            }
        }
    }

    pub fn draw(&self, layout: Layout) -> Drawing {
        let size = [layout.width, layout.height].map(|own| own.clamp(160.0, 20_000.0));
        let [across, up] =
            [layout.across, layout.up].map(|own| own.filter(|&at| at < self.axes.len()));
        let (mut drawing, named) = match across.zip(up) {
            Some(axes) => self.scatter(axes.into(), size),
            None => self.parallel(size),
        };
        drawing.legend = self.legend(&drawing.rows);

        let has_gaps = drawing.rows.len() < self.points.len();
        let remarks = [
            (named < self.list_size)
                .then(|| format!("{named} of the {} listed rows are named.", self.list_size)),
            self.is_sample.then(|| "A sample of the rows is drawn.".into()),
            has_gaps.then(|| "Unlisted rows that lack a value are not drawn.".into()),
            self.is_noisy.then(|| "Bars are two standard errors each way.".into()),
        ];
        drawing.remarks.extend(self.grounds.iter().cloned().chain(remarks.into_iter().flatten()));
        drawing
    }

    /// Only of what is drawn.
    fn legend(&self, rows: &[Trace]) -> Vec<(Look, &'static str)> {
        let [beaten, front, list] =
            [Standing::Beaten, Standing::Front, Standing::List].map(Look::of);
        let [sure, doubtful] = self.titles;
        let entries = [
            (list, sure),
            (Look { is_doubtful: true, ..list }, doubtful),
            (front, "rest of the front"),
            (beaten, if self.has_front { "beaten" } else { "other rows" }),
            (Look { is_liked: true, ..beaten }, "liked"),
            (Look { is_disliked: true, ..beaten }, "disliked"),
        ];
        let stands_for = |entry: Look, own: Look| match entry {
            Look { is_liked: true, .. } => own.is_liked,
            Look { is_disliked: true, .. } => own.is_disliked,
            _ => (own.standing, own.is_doubtful) == (entry.standing, entry.is_doubtful),
        };
        let is_drawn = |entry: &(Look, _)| rows.iter().any(|own| stands_for(entry.0, own.look));
        entries.into_iter().filter(is_drawn).collect()
    }
}
