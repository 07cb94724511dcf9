use crate::math::{Few, mean, normal_density, rough_normal_quantile, variance};
use crate::pooling::Spread;
use crate::scale::Scale;

/// How the repeats of an alternative are summed up. Missing values are left out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Summary {
    /// The arithmetic mean.
    Mean,
    /// The quantile at one half.
    Median,
    /// The geometric mean, of positive values.
    Geomean,
    /// The quantile at this level, between 0 and 1. It interpolates linearly, as NumPy does.
    Quantile(f64),
    /// The least. Its true value is that which so many repeats usually reach.
    Min,
    /// The greatest, likewise.
    Max,
}

impl Summary {
    pub(crate) fn level(self) -> Option<f64> {
        match self {
            Self::Median => Some(0.5),
            Self::Quantile(level) => Some(level),
            Self::Min => Some(0.0),
            Self::Max => Some(1.0),
            Self::Mean | Self::Geomean => None,
        }
    }

    /// NaN if there are no values. Since they are sorted, their order in the table cannot count.
    pub(crate) fn of(self, sorted: &[f64]) -> f64 {
        match (sorted, self.level()) {
            ([], _) => f64::NAN,
            ([only], _) => *only,
            ([first, .., last], _) if first == last => *first,
            (_, Some(level)) => {
                let place = level * (sorted.len() - 1) as f64;
                let [below, above] = [place.floor(), place.ceil()].map(|at| sorted[at as usize]);
                let share = place.fract();
                if below == above { below } else { (1.0 - share) * below + share * above }
            }
            _ if self == Self::Mean => mean(sorted.iter().copied()),
            _ => libm::exp(mean(sorted.iter().copied().map(libm::log))),
        }
    }

    /// The variance of the summary, times the number of values, which are finite and on `scale`.
    pub(crate) fn spread(self, sorted: &[f64], scale: Scale) -> Spread {
        if sorted.len() < 2 {
            return Spread::default();
        }
        let (values, count) = (sorted.iter().copied(), sorted.len() as f64);
        let share_below = |place: f64| (place + 0.625) / (count + 0.25);
        let Some(level) = self.level() else {
            let variance = match (self, scale) {
                (Self::Mean, Scale::Ratios) => {
                    let sizes = Few::from_iter(values.map(|value| scale.back(value)));
                    variance(sizes.iter().copied()) / mean(sizes.iter().copied()).powi(2)
                }
                _ => variance(values),
            };
            return Spread { variance, freedom: count - 1.0 };
        };
        let level = match self {
            Self::Min | Self::Max => share_below(level * (count - 1.0)),
            _ => level,
        };
        // The values that bound the quantile's interval tell how dense they lie there.
        let (place, reach) = (level * (count - 1.0), 2.0 * (count * level * (1.0 - level)).sqrt());
        let (low, high) =
            ((place - reach).floor().max(0.0), (place + reach).ceil().min(count - 1.0));
        let [from, to] = [low, high].map(|at| rough_normal_quantile(share_below(at)));
        let deviation = (sorted[high as usize] - sorted[low as usize]) / (to - from);
        let sparsity = deviation / normal_density(rough_normal_quantile(level));
        Spread { variance: level * (1.0 - level) * sparsity * sparsity, freedom: high - low }
    }

    /// The part of the `whole` [spread](Self::spread) of `count` values that is an alternative's own, if
    /// that is so of `own` out of each value's `total` variance.
    pub(crate) fn own_variance(self, whole: f64, [own, total]: [f64; 2], count: usize) -> f64 {
        let Some(level) = self.level().filter(|_| own < total) else { return whole * own / total };
        // Quantiles correlate less than their values do, by Sheppard's formula. But among a few
        // blocks that lie far apart, a quantile has just the noise of the one or two that give it.
        let share = libm::acos(1.0 - own / total) / std::f64::consts::FRAC_PI_2;
        let between = (level * (count - 1) as f64).fract();
        (whole * share).min(own * count as f64 * (1.0 - 2.0 * between * (1.0 - between)))
    }
}
