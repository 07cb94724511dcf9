//! The table as every kind of person sees it.

mod axis;
mod candidates;
mod sample;
mod scale;
mod vocabulary;

use pskyline_algebra::{AttributeSet, Decimal, Interval};
use pskyline_elicit::Question;
use pskyline_winnow::{Column, Dataset, WinnowError};
use rayon::prelude::*;

pub(crate) use self::axis::{Axis, Blanks, ChoiceSet, Seen, Side};
use self::vocabulary::Vocabulary;
use crate::error::ChoiceError;
use crate::feature::Feature;
use crate::prior::Prior;

pub(crate) struct Space {
    pub(crate) prior: Prior,
    pub(crate) axes: Vec<Axis>,
    /// Rows that stand for all, in ascending order.
    pub(crate) sample: Vec<usize>,
    /// The rows that can be someone's best by their values, in ascending order.
    pub(crate) candidates: Vec<usize>,
    /// The rows that marks may name, and that are never best or asked about.
    pub(crate) withdrawn: Vec<usize>,
    /// The [key](Space::key) of each.
    pub(crate) keys: Vec<u64>,
    /// 1 for a short list, and less in proportion for a longer table.
    pub(crate) shortness: f32,
    /// The share of the attributes that are words.
    pub(crate) wordiness: f32,
    /// The chance that an open attribute matters.
    pub(crate) minds: f32,
}

impl Space {
    pub(crate) fn new(
        features: &[Feature<'_>],
        withdrawn: &[usize],
        prior: Prior,
    ) -> Result<Self, ChoiceError> {
        let (mut columns, vocabularies) = columns(features, &prior)?;
        if let Some(&row) = withdrawn.iter().find(|&&row| row >= columns[0].len()) {
            return Err(WinnowError::NoSuchRow(row).into());
        }
        let (mut sample, candidates) = on_offer(features, &mut columns, withdrawn, &prior)?;
        if sample.is_empty() {
            return Err(ChoiceError::NoRows);
        }

        let fences: Vec<_> = columns
            .iter()
            .map(|values| scale::Fences::new(values, &sample, &prior.table))
            .collect();
        let is_sane = |&row: &usize| {
            columns.iter().zip(&fences).all(|(values, fences)| !fences.is_absurd(values[row]))
        };
        if sample.iter().any(is_sane) {
            sample.retain(is_sane);
        }
        let rows = axis::Rows { sample: &sample, candidates: &candidates };
        let may_band = features.len() <= axis::MOST_BANDED;
        let axes = (features, columns, vocabularies, fences).into_par_iter().map(
            |(feature, values, words, fences)| {
                Axis::new(feature, values, words, &fences, rows).banded(feature, may_band, &prior)
            },
        );
        let axes = axes.collect();
        let open = features.iter().filter(|feature| feature.direction.is_none()).count().max(1);
        let minds = prior.anyone.minds.0 / libm::powf(open as f32, prior.anyone.minds.1);
        let shortness = (prior.table.short / sample.len().max(candidates.len()) as f32).min(1.0);
        let minds = minds + shortness * (prior.anyone.minds_if_short - minds);
        let words = features.iter().filter(|feature| feature.words.is_some()).count();
        let wordiness = words as f32 / features.len() as f32;
        let (withdrawn, keys) = (withdrawn.to_vec(), Vec::new());
        let mut space =
            Self { prior, axes, sample, candidates, withdrawn, keys, shortness, wordiness, minds };
        space.keys =
            space.candidates.par_iter().with_min_len(4096).map(|&row| space.key(row)).collect();
        Ok(space)
    }

    pub(crate) fn attributes(&self) -> AttributeSet {
        AttributeSet::first_n(self.axes.len()).expect("the features formed a dataset")
    }

    pub(crate) fn has_open_axis(&self) -> bool {
        self.axes.iter().any(|axis| axis.is_open)
    }

    pub(crate) fn row_count(&self) -> usize {
        self.axes[0].values.len()
    }

    /// A hash of a row's places, which units do not change. Rows with the same one are *twins*.
    pub(crate) fn key(&self, row: usize) -> u64 {
        self.key_of(self.axes.iter().map(|axis| axis.values[row]))
    }

    /// The same for a row with these values, one for each axis.
    pub(crate) fn key_of(&self, values: impl Iterator<Item = f64>) -> u64 {
        let places = self.axes.iter().zip(values).map(|(axis, value)| axis.scales[0].place(value));
        places.fold(0, |hash, place| sample::mixed(hash, place.into()))
    }

    /// Whether `row` has a value in every attribute in which any row has one.
    pub(crate) fn is_complete(&self, row: usize) -> bool {
        self.axes.iter().all(|axis| !axis.values[row].is_nan() || axis.is_empty())
    }

    /// The `count` other candidates that are most like `row`.
    pub(crate) fn nearest(&self, row: usize, count: usize) -> Vec<usize> {
        /// Between two words, in the same terms as between places.
        const WORD_GAP: f32 = 0.1;
        let distance = |other: usize| {
            let gap = |axis: &Axis| match (axis.value(Seen::rated(row)), axis.values[other]) {
                (own, theirs) if axis.words.is_some() => WORD_GAP * f32::from(own != theirs),
                (own, theirs) => {
                    (axis.scales[0].place(own) - axis.scales[0].place(theirs)).abs().min(1.0)
                }
            };
            self.axes.iter().map(gap).sum::<f32>()
        };
        let others = self.candidates.par_iter().with_min_len(4096).filter(|&&other| other != row);
        let mut all: Vec<(f32, usize)> = others.map(|&other| (distance(other), other)).collect();
        let by_distance =
            |a: &(f32, usize), b: &(f32, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        if count < all.len() {
            all.select_nth_unstable_by(count, by_distance);
            all.truncate(count);
        }
        all.sort_unstable_by(by_distance);
        all.into_iter().map(|own| own.1).collect()
    }

    /// A blank takes the value of the first complete row beside it, so in a pair it says nothing for or
    /// against its row. The order in which they are shown changes nothing.
    pub(crate) fn side_by_side(&self, shown: Question) -> ChoiceSet {
        let seen = |&row: &usize| {
            if self.is_complete(row) {
                return Seen::listed(row);
            }
            let others = shown.choices().iter().copied().filter(|&other| other != row);
            let other = others.min_by_key(|&other| (!self.is_complete(other), other));
            Seen { row, blanks: Blanks::AsIn(other.unwrap_or(row)) }
        };
        shown.choices().iter().map(seen).collect()
    }
}

/// Some rows on which a [`Learner`](crate::Learner) learns just what it would on all: those that can
/// be best, a sample, and the extremes. They are also the telling rows among those of a table's
/// parts. It is hidden because it serves `pskyline::Reading`, and changes with the model.
#[doc(hidden)]
pub fn telling_rows(features: &[Feature<'_>]) -> Result<Vec<usize>, ChoiceError> {
    let prior = Prior::default();
    let (mut columns, _) = columns(features, &prior)?;
    let (mut rows, candidates) = on_offer(features, &mut columns, &[], &prior)?;
    rows.extend(candidates);
    for values in &columns {
        let ends = scale::range_of(values.iter().copied());
        rows.extend(ends.iter().filter_map(|end| values.iter().position(|value| value == end)));
    }
    Ok(rows)
}

/// The sample and the candidates, as if the `withdrawn` rows were blank. It leaves `columns` as they were.
fn on_offer(
    features: &[Feature<'_>],
    columns: &mut [Vec<f64>],
    withdrawn: &[usize],
    prior: &Prior,
) -> Result<(Vec<usize>, Vec<usize>), ChoiceError> {
    let mut blanked = Vec::new();
    for (at, values) in columns.iter_mut().enumerate() {
        let blank = |&row: &usize| (at, row, std::mem::replace(&mut values[row], f64::NAN));
        blanked.extend(withdrawn.iter().map(blank));
    }
    let sample = sample::of(columns, prior.table.sample);
    let mut features = features.to_vec();
    for feature in &mut features {
        feature.values = feature.values.clone().with_missing(withdrawn.iter().copied());
    }
    let candidates = candidates::of(&features, columns, &prior.table)?;
    blanked.into_iter().rev().for_each(|(at, row, value)| columns[at][row] = value);
    Ok((sample, candidates))
}

type Columns = (Vec<Vec<f64>>, Vec<Option<Vocabulary>>);

fn columns(features: &[Feature<'_>], prior: &Prior) -> Result<Columns, ChoiceError> {
    Dataset::new(features.iter().map(|each| Column::low(each.values.clone())).collect())?;
    let column = |feature: &Feature<'_>| {
        let mut values = vec![0.0; feature.values.len()];
        feature.values.fill_floats(0, &mut values);
        feature.ideal.into_iter().for_each(|ideal| to_distances(&mut values, ideal));
        let words = feature.words.as_ref();
        let vocabulary = words.map(|words| Vocabulary::new(words, &mut values, prior.table.words));
        (values, vocabulary)
    };
    Ok(features.par_iter().map(column).unzip())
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
