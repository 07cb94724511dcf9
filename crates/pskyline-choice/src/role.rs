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

impl Taper {
    pub(crate) const ALL: [Self; 4] = [Self::Straight, Self::Mild, Self::Root, Self::Strong];

    pub(crate) fn gain(self, place: f32) -> f32 {
        let logarithmic = |bend: f32| libm::log1pf(bend * place) / libm::log1pf(bend);
        match self {
            Self::Straight => place,
            Self::Mild => logarithmic(3.0),
            Self::Root => place.sqrt(),
            Self::Strong => logarithmic(20.0),
        }
    }

    /// The slope around `place`.
    pub(crate) fn slope(self, place: f32) -> f32 {
        let [low, high] = [-0.1, 0.1].map(|step| (place + step).clamp(0.0, 1.0));
        (self.gain(high) - self.gain(low)) / (high - low)
    }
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
    pub(crate) ideal: Option<f64>,
    pub(crate) range: [f64; 2],
}

/// A value that a weigher wants reached, so that a worse row loses much at once.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// The worst value that still reaches it.
    pub value: f64,
    /// The share of the attribute's weight that goes with reaching it.
    pub share: f64,
    /// The chance that they have a limit in this attribute, if they weigh.
    pub chance: f64,
}

impl Role {
    /// Which values are better, or `None` if the attribute does not matter or has an
    /// [ideal](Role::ideal).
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

    /// For a weigher, the limit that they seem to have.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    /// For a weigher, the value of an open feature that they seem to want, neither more nor less.
    /// The gain is then 1 less the distance from it, as a share of the [range](Role::range).
    pub fn ideal(&self) -> Option<f64> {
        self.ideal
    }

    /// The least finite value and the greatest. A missing value counts as the worse of them.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }
}
