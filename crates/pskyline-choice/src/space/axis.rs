//! One attribute of every row.

use pskyline_algebra::{Attribute, Interval};
use pskyline_elicit::Question;
use smallvec::SmallVec;

use super::scale::{self, Fences, Scale};
use super::vocabulary::Vocabulary;
use crate::feature::{Banding, Direction, Feature};
use crate::prior::Prior;

/// Bands come with an attribute that breaks their ties, so there must be room for twice as many.
pub(super) const MOST_BANDED: usize = Attribute::LIMIT / 2;
/// Enough to place an ideal or a limit to within a percent of the rows.
const LANDMARKS: usize = 128;

/// A *way* is an index of its `directions`, and a *level* one of its `widths`.
pub(crate) struct Axis {
    /// NaN where missing. For words, indices of the vocabulary.
    pub(crate) values: Vec<f64>,
    pub(crate) words: Option<Vocabulary>,
    /// The least finite value and the greatest.
    pub(crate) range: [f64; 2],
    /// The median, or the commonest word. NaN if there is no value.
    typical: f64,
    /// Of differences, and of ratios.
    pub(crate) scales: [Scale; 2],
    /// Where an ideal may be, in ascending order: quantiles of the rows and as many of the
    /// distinct values, so that a rare size has its chance too.
    pub(crate) landmarks: Vec<f64>,
    /// Where a limit may be, in ascending order: the landmarks, and round numbers near them.
    pub(crate) cutoffs: Vec<f64>,
    /// Whether it may not matter at all.
    pub(crate) is_open: bool,
    pub(crate) directions: Vec<Direction>,
    /// Level 0 has no bands.
    pub(crate) widths: Vec<Option<f64>>,
    /// Whether the only level to use is the last.
    pub(crate) has_given_bands: bool,
    /// If it has one, its values are the distances from this.
    ideal: Option<Interval>,
    /// The spread of the middle 90% of the values, and the mean gap between different ones.
    spread: f64,
    gap: f64,
}

/// Which values a limit lets pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    AtLeast,
    AtMost,
}

impl From<Direction> for Side {
    fn from(better: Direction) -> Self {
        if better == Direction::High { Self::AtLeast } else { Self::AtMost }
    }
}

impl From<Side> for Direction {
    fn from(side: Side) -> Self {
        if side == Side::AtLeast { Self::High } else { Self::Low }
    }
}

/// The rows of one question, as they are judged side by side.
pub(crate) type ChoiceSet = SmallVec<[Seen; Question::MOST_CHOICES]>;

/// A row as a person judges it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Seen {
    pub(crate) row: usize,
    pub(crate) blanks: Blanks,
}

/// What a missing value is taken for. In a list it is the worst, but in a mark it is unknown.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Blanks {
    Worst,
    /// The value of this other row.
    AsIn(usize),
    Typical,
}

#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) sample: &'a [usize],
    pub(super) candidates: &'a [usize],
}

impl Seen {
    pub(crate) fn listed(row: usize) -> Self {
        Self { row, blanks: Blanks::Worst }
    }

    pub(crate) fn rated(row: usize) -> Self {
        Self { row, blanks: Blanks::Typical }
    }
}

impl Axis {
    pub(super) fn new(
        feature: &Feature<'_>,
        values: Vec<f64>,
        words: Option<Vocabulary>,
        fences: &Fences,
        rows: Rows<'_>,
    ) -> Self {
        let range = scale::range_of(values.iter().copied());
        let usual = scale::sorted(&values, rows.sample);
        // An excerpt holds just these of the table, so nothing else may set a scale.
        let telling = rows.sample.iter().chain(rows.candidates).map(|&row| values[row]);
        let scales = fences.scales(&telling.chain(range).collect::<Vec<_>>(), &usual);
        let mut distinct = usual.clone();
        distinct.dedup();
        let mut landmarks: Vec<f64> = quantiles(&usual).chain(quantiles(&distinct)).collect();
        landmarks.sort_unstable_by(f64::total_cmp);
        let typical = match usual.get(usual.len() / 2) {
            Some(_) if words.is_some() => 0.0,
            Some(&median) => median,
            None => values.iter().copied().find(|value| !value.is_nan()).unwrap_or(f64::NAN),
        };
        let directions = match feature.direction {
            Some(direction) => vec![direction],
            None if words.is_some() => vec![Direction::Low],
            None => vec![Direction::High, Direction::Low],
        };
        let spread = fences.middle[1] - fences.middle[0];
        Self {
            cutoffs: cutoffs(&landmarks, spread),
            spread,
            gap: (scales[0].ends[1] - scales[0].ends[0]) / (distinct.len().max(2) - 1) as f64,
            scales: if feature.ideal.is_some() { [scales[0]; 2] } else { scales },
            is_open: feature.direction.is_none(),
            ideal: feature.ideal,
            widths: vec![None],
            has_given_bands: false,
            values,
            words,
            range,
            typical,
            landmarks,
            directions,
        }
    }

    /// With the widths of the bands that a ranker may have.
    pub(super) fn banded(mut self, feature: &Feature<'_>, may_band: bool, prior: &Prior) -> Self {
        let widths: Vec<f64> = match feature.banding {
            _ if self.words.is_some() => Vec::new(),
            Banding::Learned if may_band => {
                let rounded = |share: &f64| format!("{:.0e}", share * self.spread).parse().ok();
                // Bands that hold one value each are none.
                let widths = prior.ranker.band_widths.iter().filter_map(rounded);
                widths.filter(|&width| width >= self.gap).collect()
            }
            Banding::Given(Some(width)) => {
                let best = match (feature.ideal, feature.direction) {
                    (Some(ideal), _) => ideal.low().to_f64(),
                    (_, Some(Direction::Low)) => self.range[0],
                    _ => self.range[1],
                };
                let unit = if width.is_percentage() { best.abs() / 100.0 } else { 1.0 };
                vec![width.amount().to_f64() * unit]
            }
            _ => Vec::new(),
        };
        self.widths.extend(widths.into_iter().filter(|width| width.is_normal()).map(Some));
        self.has_given_bands =
            matches!(feature.banding, Banding::Given(_)) && self.widths.len() > 1;
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.typical.is_nan()
    }

    pub(crate) fn value(&self, seen: Seen) -> f64 {
        match (self.values[seen.row], seen.blanks) {
            (value, Blanks::AsIn(other)) if value.is_nan() => self.values[other],
            (value, Blanks::Typical) if value.is_nan() => self.typical,
            (value, _) => value,
        }
    }

    /// Smaller for a better value, equal within a band, and infinite for a missing value.
    pub(crate) fn cost(&self, seen: Seen, way: usize, level: usize) -> f64 {
        self.cost_of(self.value(seen), way, level)
    }

    /// Values of its feature as it would hold them.
    pub(crate) fn in_own_terms(&self, mut values: Vec<f64>) -> Vec<f64> {
        self.ideal.into_iter().for_each(|ideal| super::to_distances(&mut values, ideal));
        values
    }

    pub(crate) fn cost_of(&self, value: f64, way: usize, level: usize) -> f64 {
        /// Keeps a decimal that is on the edge of a band inside it.
        const SLACK: f64 = 1e-9;
        let (cost, least) = match self.directions[way] {
            Direction::High => (-value, -self.range[1]),
            Direction::Low => (value, if self.ideal.is_some() { 0.0 } else { self.range[0] }),
        };
        match self.widths[level] {
            _ if cost.is_nan() => f64::INFINITY,
            Some(width) => libm::ceil((cost - least) / width - SLACK).clamp(1.0, f64::MAX),
            None => cost.min(f64::MAX),
        }
    }
}

fn quantiles(sorted: &[f64]) -> impl Iterator<Item = f64> {
    let at = |step: usize| (2 * step + 1) * sorted.len() / (2 * LANDMARKS);
    (0..LANDMARKS).map(move |step| sorted.get(at(step)).copied().unwrap_or_default())
}

/// Each landmark as it is, to two digits, and to a multiple of five in the second. People set limits
/// at round numbers, but no step is wide beside the `spread` of the values.
fn cutoffs(landmarks: &[f64], spread: f64) -> Vec<f64> {
    let power_of_ten = |size: f64| libm::floor(libm::log10(size) + 1e-9);
    let forms = |&value: &f64| {
        let exponent = (power_of_ten(value.abs()) - 1.0).min(power_of_ten(spread / 20.0));
        let rounded = |step: f64| {
            let digits = step * libm::round(value / libm::exp10(exponent) / step);
            format!("{digits}e{exponent}").parse().unwrap_or(value)
        };
        [value, rounded(1.0), rounded(5.0)]
    };
    let mut cutoffs: Vec<f64> = landmarks.iter().flat_map(forms).collect();
    cutoffs.sort_unstable_by(f64::total_cmp);
    cutoffs
}
