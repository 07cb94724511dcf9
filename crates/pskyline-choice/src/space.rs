//! The table as both kinds of person see it.

use pskyline_algebra::{AttributeSet, Decimal, Interval};
use pskyline_winnow::{Column, Dataset, FixedBitSet};
use rand::prelude::*;
use rayon::prelude::*;

use crate::feature::Banding;
use crate::jury::List;
use crate::math::{Random, random_for};
use crate::sheet::{Sheet, Waves};
use crate::{ChoiceError, Direction, Feature, sample};

/// The widths of the bands that a ranker may have, as shares of the usual spread of the values.
const BAND_SHARES: [f64; 2] = [0.12, 0.35];
/// Bands come with an attribute that breaks their ties, so there must be room for twice as many.
const MOST_BANDED: usize = 32;
/// With more open features than this, nearly every row is on some skyline.
const MOST_OPEN_FOR_SKYLINES: usize = 3;
/// A row near an ideal value may be on no skyline. In a larger table it is passed over for speed.
const MOST_ROWS_FOR_IDEALS: usize = 2500;
/// Where outliers squeeze the usual values into less of the range than this, weights make up.
const LEAST_SPREAD: f64 = 0.15;
/// How often a person may answer at random, and the prior of each rate.
pub(crate) const SLIPS: [(f32, f32); 5] =
    [(0.01, 0.25), (0.07, 0.2), (0.15, 0.25), (0.23, 0.22), (0.4, 0.08)];

pub(crate) struct Space {
    pub(crate) axes: Vec<Axis>,
    pub(crate) waves: Waves,
    /// Rows that stand for all, in ascending order.
    pub(crate) sample: Vec<usize>,
    /// The rows that can be someone's best, in ascending order. Lists hold positions in this.
    pub(crate) candidates: Vec<usize>,
    pub(crate) sheet: Sheet,
}

/// One attribute. A *way* is an index of its `directions`, and a *level* one of its `widths`.
pub(crate) struct Axis {
    /// NaN where missing.
    values: Vec<f64>,
    /// The least finite value and the greatest.
    pub(crate) range: [f64; 2],
    /// The finite values of the sample, in ascending order.
    usual: Vec<f64>,
    pub(crate) directions: Vec<Direction>,
    /// Level 0 has no bands.
    pub(crate) widths: Vec<Option<f64>>,
    /// Whether the only level to use is the last.
    pub(crate) has_given_bands: bool,
    is_distance: bool,
    /// What the prior's weights are multiplied by.
    pub(crate) stretch: f32,
}

impl Space {
    pub(crate) fn new(features: &[Feature<'_>], seed: u64) -> Result<Self, ChoiceError> {
        let (axes, sample) = axes_and_sample(features)?;
        if sample.is_empty() {
            return Err(ChoiceError::NoRows);
        }
        let candidates = candidates(features, &axes)?;
        let waves = Waves::new(axes.len(), &mut random_for(seed, []));
        let sheet = Sheet::new(&axes, &waves, &candidates);
        Ok(Self { axes, waves, sample, candidates, sheet })
    }

    pub(crate) fn attributes(&self) -> AttributeSet {
        AttributeSet::first_n(self.axes.len()).expect("the features formed a dataset")
    }

    pub(crate) fn row_count(&self) -> usize {
        self.axes[0].values.len()
    }

    /// Rows that are no candidates get positions past theirs, which no person's list holds.
    pub(crate) fn list_of(&self, rows: &[usize]) -> List {
        let past = |index: usize| self.candidates.len() + index;
        let position =
            |(index, row)| self.candidates.binary_search(row).unwrap_or(past(index)) as u32;
        List::new(rows.iter().enumerate().map(position).collect())
    }

    pub(crate) fn sheet_of(&self, rows: &[usize]) -> Sheet {
        Sheet::new(&self.axes, &self.waves, rows)
    }
}

/// Some rows on which a [`Learner`](crate::Learner) learns just what it would on all: those that can
/// be best, a sample, and the extremes. They are also the telling rows among those of a table's
/// parts. It is hidden because it serves `pskyline::Reading`, and changes with the model.
#[doc(hidden)]
pub fn telling_rows(features: &[Feature<'_>]) -> Result<Vec<usize>, ChoiceError> {
    let (axes, mut rows) = axes_and_sample(features)?;
    if !rows.is_empty() {
        rows.extend(candidates(features, &axes)?);
    }
    for Axis { values, range, .. } in &axes {
        rows.extend(range.iter().filter_map(|end| values.iter().position(|value| value == end)));
    }
    Ok(rows)
}

fn axes_and_sample(features: &[Feature<'_>]) -> Result<(Vec<Axis>, Vec<usize>), ChoiceError> {
    Dataset::new(features.iter().map(|each| Column::low(each.values.clone())).collect())?;
    let floats = |feature: &Feature<'_>| {
        let mut values = vec![0.0; feature.values.len()];
        feature.values.fill_floats(0, &mut values);
        feature.ideal.into_iter().for_each(|ideal| to_distances(&mut values, ideal));
        values
    };
    let columns: Vec<Vec<f64>> = features.par_iter().map(floats).collect();
    let (sample, may_band) = (sample::of(&columns), features.len() <= MOST_BANDED);
    let axis = |(feature, values)| Axis::new(feature, values, &sample, may_band);
    Ok((features.par_iter().zip(columns).map(axis).collect(), sample))
}

/// Whoever has a direction in each attribute has their best rows on the skyline of those.
fn candidates(features: &[Feature<'_>], axes: &[Axis]) -> Result<Vec<usize>, ChoiceError> {
    let open = axes.iter().filter(|axis| axis.is_open()).count();
    if open > MOST_OPEN_FOR_SKYLINES || (open > 0 && axes[0].values.len() <= MOST_ROWS_FOR_IDEALS) {
        let has_value = |&row: &usize| axes.iter().any(|axis| !axis.values[row].is_nan());
        return Ok((0..axes[0].values.len()).filter(has_value).collect());
    }
    let mut union = FixedBitSet::new();
    for mut ways in 0..1_usize << open {
        let columns = features.iter().zip(axes).map(|(feature, axis)| {
            let way = ways % axis.directions.len();
            ways /= axis.directions.len();
            match axis.directions[way] {
                _ if axis.is_distance => Column::low(&axis.values),
                Direction::Low => Column::low(feature.values.clone()),
                Direction::High => Column::high(feature.values.clone()),
            }
        });
        union.union_with(&Dataset::new(columns.collect())?.skyline());
    }
    Ok(union.ones().collect())
}

impl Axis {
    fn new(feature: &Feature<'_>, values: Vec<f64>, sample: &[usize], may_band: bool) -> Self {
        let finite = values.iter().filter(|value| value.is_finite()).map(|&value| [value; 2]);
        let range = finite.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default();
        let mut sample: Vec<f64> = sample.iter().map(|&row| values[row]).collect();
        sample.retain(|value| value.is_finite());
        sample.sort_unstable_by(f64::total_cmp);
        let trimmed = sample.len() / 20;
        let spread =
            sample.get(trimmed).map_or(0.0, |low| sample[sample.len() - 1 - trimmed] - low);
        let usual = sample.clone();
        sample.dedup();

        let mut widths = vec![None];
        match feature.banding {
            Banding::Learned if may_band => {
                // Bands that hold one value each are none.
                let gap = (range[1] - range[0]) / sample.len().saturating_sub(1).max(1) as f64;
                let rounded = |share| format!("{:.0e}", share * spread).parse().ok();
                let learned = BAND_SHARES.into_iter().filter_map(rounded);
                widths.extend(
                    learned.filter(|&width: &f64| width.is_normal() && width >= gap).map(Some),
                );
            }
            Banding::Given(Some(width)) => {
                let best = match (feature.ideal, feature.direction) {
                    (Some(ideal), _) => ideal.low().to_f64(),
                    (_, Some(Direction::Low)) => range[0],
                    _ => range[1],
                };
                let unit = if width.is_percentage() { best.abs() / 100.0 } else { 1.0 };
                widths.extend(
                    Some(width.amount().to_f64() * unit).filter(|t| t.is_normal()).map(Some),
                );
            }
            _ => {}
        }
        let share = Some(spread / (range[1] - range[0])).filter(|share| *share > 0.0);
        Self {
            has_given_bands: matches!(feature.banding, Banding::Given(_)) && widths.len() > 1,
            directions: feature
                .direction
                .map_or(vec![Direction::High, Direction::Low], |d| vec![d]),
            is_distance: feature.ideal.is_some(),
            stretch: share.map_or(1.0, |share| (LEAST_SPREAD / share).clamp(1.0, 1e4) as f32),
            values,
            range,
            usual,
            widths,
        }
    }

    pub(crate) fn is_open(&self) -> bool {
        self.directions.len() > 1
    }

    /// From the prior. `None` means that the attribute does not matter.
    pub(crate) fn draw_way(&self, random: &mut Random) -> Option<u8> {
        const IGNORED: f64 = 0.4;
        match self.is_open() {
            true => (!random.random_bool(IGNORED)).then(|| random.random_range(0..2)),
            false => Some(0),
        }
    }

    /// From 0 for the worst value, and for a missing one, to 1 for the best.
    pub(crate) fn goodness(&self, row: usize, way: usize) -> f32 {
        self.place_of(self.values[row], way)
    }

    /// The value that this share of the rows is below.
    pub(crate) fn quantile(&self, share: f32) -> f64 {
        let at = (share * self.usual.len() as f32) as usize;
        self.usual.get(at).or(self.usual.last()).copied().unwrap_or(f64::NAN)
    }

    /// The goodness of a row with this value.
    pub(crate) fn place_of(&self, value: f64, way: usize) -> f32 {
        let [least, most] = self.range;
        let gain =
            if self.directions[way] == Direction::High { value - least } else { most - value };
        let share = gain / (most - least);
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) as f32 }
    }

    /// Smaller for a better value, equal within a band, and infinite for a missing value.
    pub(crate) fn cost(&self, row: usize, way: usize, level: usize) -> f64 {
        /// Keeps a decimal that is on the edge of a band inside it.
        const SLACK: f64 = 1e-9;
        let (cost, least) = match self.directions[way] {
            Direction::High => (-self.values[row], -self.range[1]),
            Direction::Low => {
                (self.values[row], if self.is_distance { 0.0 } else { self.range[0] })
            }
        };
        match self.widths[level] {
            _ if cost.is_nan() => f64::INFINITY,
            Some(width) => libm::ceil((cost - least) / width - SLACK).clamp(1.0, f64::MAX),
            None => cost.min(f64::MAX),
        }
    }
}

/// Rounds them to 12 digits of the ideal, so that 15.5 and 15.7 are equally far from 15.6.
fn to_distances(values: &mut [f64], ideal: Interval) {
    let [low, high] = [ideal.low(), ideal.high()].map(Decimal::to_f64);
    let scale = libm::exp10(12.0 - libm::ceil(libm::log10(low.abs().max(high.abs()))));
    for value in values.iter_mut().filter(|value| !value.is_nan()) {
        let distance = (low - *value).max(*value - high).max(0.0);
        let rounded = libm::round(distance * scale) / scale;
        *value = if rounded.is_finite() { rounded } else { distance };
    }
}
