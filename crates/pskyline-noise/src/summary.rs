use crate::math::{mean, normal_density, normal_quantile, variance};
use crate::pooling::Spread;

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
}

/// What noise adds to, and what it is alike on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    Differences,
    /// Logarithms: a slow program's times vary more than a quick one's.
    Ratios,
}

impl Scale {
    pub(crate) fn of(self, value: f64) -> f64 {
        if self == Self::Ratios { libm::log(value) } else { value }
    }

    pub(crate) fn back(self, scaled: f64) -> f64 {
        if self == Self::Ratios { libm::exp(scaled) } else { scaled }
    }
}

impl Summary {
    pub(crate) fn level(self) -> Option<f64> {
        match self {
            Self::Median => Some(0.5),
            Self::Quantile(level) => Some(level),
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

    /// The variance of the summary on `scale`, times the number of values, which are finite.
    pub(crate) fn spread(self, sorted: &[f64], scale: Scale) -> Spread {
        if sorted.len() < 2 {
            return Spread::default();
        }
        let (values, count) = (sorted.iter().copied(), sorted.len() as f64);
        let Some(level) = self.level() else {
            let variance = match (self, scale) {
                (Self::Mean, Scale::Ratios) => {
                    let centre = mean(values.clone());
                    variance(values.map(|value| value / centre))
                }
                _ => variance(values.map(|value| scale.of(value))),
            };
            return Spread { variance, freedom: count - 1.0 };
        };
        // The values that bound the quantile's interval tell how dense they lie there.
        let (place, reach) = (level * (count - 1.0), 2.0 * (count * level * (1.0 - level)).sqrt());
        let (low, high) =
            ((place - reach).floor().max(0.0), (place + reach).ceil().min(count - 1.0));
        let [from, to] = [low, high].map(|at| normal_quantile((at + 0.625) / (count + 0.25)));
        let deviation =
            (scale.of(sorted[high as usize]) - scale.of(sorted[low as usize])) / (to - from);
        let sparsity = deviation / normal_density(normal_quantile(level));
        Spread { variance: level * (1.0 - level) * sparsity * sparsity, freedom: high - low }
    }

    /// The share of its variance that is an alternative's own, if that is so of this share of each
    /// value's. Quantiles correlate less than their values do, by Sheppard's formula.
    pub(crate) fn own_share(self, of_values: f64) -> f64 {
        match self.level() {
            Some(_) if of_values < 1.0 => libm::acos(1.0 - of_values) / std::f64::consts::FRAC_PI_2,
            _ => of_values,
        }
    }
}
