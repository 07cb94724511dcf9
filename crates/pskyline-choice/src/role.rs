use crate::Direction;

/// How the gains in an attribute taper off. Each maps a value's place z, from 0 for the worst to
/// 1 for the best, to what it is worth on the same scale.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Taper {
    /// z
    #[default]
    Straight,
    /// log(1 + 3z) / log(4)
    Mild,
    /// √z
    Root,
    /// log(1 + 20z) / log(21)
    Strong,
}

/// The part that one attribute plays in the preference of an [`Estimate`](crate::Estimate).
#[derive(Clone, Debug, PartialEq)]
pub struct Role {
    pub(crate) direction: Option<Direction>,
    pub(crate) certainty: f64,
    pub(crate) width: Option<f64>,
    pub(crate) weight: f64,
    pub(crate) taper: Taper,
    pub(crate) limit: Option<Limit>,
    pub(crate) cap: Option<Limit>,
    pub(crate) ideal: Option<f64>,
    pub(crate) blank: f64,
    pub(crate) range: [f64; 2],
    pub(crate) ends: [f64; 2],
    pub(crate) ratios_from: Option<f64>,
    pub(crate) words: Vec<Word>,
}

/// One word of a column, or all its rare ones.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Word {
    /// `None` for the words that are too rare to have a worth of their own.
    pub text: Option<String>,
    /// From 0 for the worst word, and for a blank, to 1 for the best. For a ranker only the order
    /// of the gains means anything.
    pub gain: f64,
    /// How many rows have it.
    pub rows: usize,
}

/// A value that a weigher wants reached, so that a row that misses it loses much at once.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// The last value that still reaches it.
    pub value: f64,
    /// The share of the attribute's weight that goes with reaching it.
    pub share: f64,
    /// The chance that they have a limit in this attribute, if they weigh.
    pub chance: f64,
}

impl Role {
    /// That of an attribute that does not matter.
    pub(crate) fn idle(range: [f64; 2], certainty: f64) -> Self {
        Self {
            direction: None,
            certainty,
            width: None,
            weight: 0.0,
            taper: Taper::Straight,
            limit: None,
            cap: None,
            ideal: None,
            blank: 0.0,
            range,
            ends: range,
            ratios_from: None,
            words: Vec::new(),
        }
    }

    /// Which values are better, or `None` if the attribute does not matter, has an
    /// [ideal](Role::ideal) or holds [words](Role::words).
    pub fn direction(&self) -> Option<Direction> {
        self.direction
    }

    /// The chance that [`Role::direction`] is right, which is 1 unless the feature is open.
    pub fn certainty(&self) -> f64 {
        self.certainty
    }

    /// For a ranker, the width of the bands, if there are any.
    pub fn width(&self) -> Option<f64> {
        self.width
    }

    /// For a weigher, what going from the worst value to the best is worth. The weights add up
    /// to 1. For a ranker it is 0.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// For a weigher, how the gains taper off.
    pub fn taper(&self) -> Taper {
        self.taper
    }

    /// For a weigher, the limit that they seem to have on the worse side. With an ideal, that is the lower.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    /// The same on the other side of an open feature, as for one who likes a large screen up to a size.
    pub fn cap(&self) -> Option<Limit> {
        self.cap
    }

    /// For a weigher, the value of an open feature that they seem to want, neither more nor less.
    /// The gain is then 1 less the distance between its [place](Role::ends) and a value's.
    pub fn ideal(&self) -> Option<f64> {
        self.ideal
    }

    /// For a weigher, the gain of a missing value, which is at most 0.
    pub fn blank(&self) -> f64 {
        self.blank
    }

    /// The least finite value and the greatest. A missing value is no better than the worse.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The [range](Role::range) without absurd values. A value's *place* runs from 0 at the worse
    /// of these to 1 at the better, and is at most 2.
    pub fn ends(&self) -> [f64; 2] {
        self.ends
    }

    /// If a weigher feels ratios, the value from which they count, which is usually 0. Places then
    /// go by the logarithm of the distance from it, and a value below the lower
    /// [end](Role::ends) counts as that.
    pub fn ratios_from(&self) -> Option<f64> {
        self.ratios_from
    }

    /// For a column of words that matters, those words, best first.
    pub fn words(&self) -> &[Word] {
        &self.words
    }
}
