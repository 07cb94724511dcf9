//! Variances moderated by each other, as in G. K. Smyth, *Linear Models and Empirical Bayes Methods
//! for Assessing Differential Expression in Microarray Experiments* (2004).
//!
//! Three repeats can agree by chance. The more alike the alternatives' variances are, the more each
//! is drawn towards their common one.

use crate::math::{digamma, mean, trigamma, variance};

/// The others never count for more than so many repeats.
const MOST_BORROWED: f64 = 20.0;
/// Among coarse values, fewer repeats than this may equal their first by chance.
pub(crate) const EQUAL_BY_CHANCE: f64 = 10.0;

/// An estimate of a variance, and its degrees of freedom.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spread {
    pub(crate) variance: f64,
    pub(crate) freedom: f64,
}

pub(crate) struct Pool {
    prior: Spread,
    typical: f64,
    /// Whether equal repeats are so common that they are no accident.
    has_exact: bool,
}

impl Spread {
    pub(crate) const EXACT: Self = Self { variance: 0.0, freedom: f64::MAX };

    pub(crate) fn times(self, factor: f64) -> Self {
        Self { variance: self.variance * factor, ..self }
    }
}

impl Pool {
    /// `None` if no alternative has two repeats.
    pub(crate) fn new(spreads: impl Iterator<Item = Spread>) -> Option<Self> {
        let known: Vec<_> = spreads.filter(|own| own.freedom > 0.0).collect();
        let noisy: Vec<_> = known.iter().filter(|own| own.variance > 0.0).collect();
        let equal = known.iter().filter(|own| own.variance == 0.0).map(|own| own.freedom);
        let has_exact = noisy.is_empty()
            || (2 * noisy.len() <= known.len() && equal.sum::<f64>() >= EQUAL_BY_CHANCE);
        if noisy.is_empty() {
            let exact = Self { prior: Spread::default(), typical: 0.0, has_exact };
            return (!known.is_empty()).then_some(exact);
        }
        let logs = noisy.iter().map(|own| libm::log(own.variance) - log_bias(own.freedom));
        let logs: Vec<f64> = logs.collect();
        let by_chance = mean(noisy.iter().map(|own| trigamma(own.freedom / 2.0)));
        let others = (noisy.len() - 1) as f64 * mean(noisy.iter().map(|own| own.freedom));
        let most = (others / 2.0).clamp(0.5, MOST_BORROWED);
        let freedom = freedom_at(variance(logs.iter().copied()) - by_chance, most);
        let typical = libm::exp(mean(logs.into_iter()));
        let prior = Spread { variance: typical * libm::exp(log_bias(freedom)), freedom };
        Some(Self { prior, typical, has_exact })
    }

    pub(crate) fn moderated(&self, own: Spread) -> Spread {
        if own.freedom == 0.0 {
            return Spread { variance: self.typical, freedom: self.prior.freedom.max(1.0) };
        }
        if own.variance == 0.0 && self.has_exact {
            return Spread::EXACT;
        }
        let freedom = own.freedom + self.prior.freedom;
        let squares = own.variance * own.freedom + self.prior.variance * self.prior.freedom;
        Spread { variance: squares / freedom, freedom }
    }
}

/// How far the logarithm of a sample's variance is expected to be from that of the true one.
fn log_bias(freedom: f64) -> f64 {
    digamma(freedom / 2.0) - libm::log(freedom / 2.0)
}

/// The degrees of freedom, up to `most`, at which a log variance has this variance.
fn freedom_at(scatter: f64, most: f64) -> f64 {
    let (mut low, mut high) = (0.01, most);
    for _ in 0..30 {
        let middle = f64::midpoint(low, high);
        *(if trigamma(middle / 2.0) > scatter { &mut low } else { &mut high }) = middle;
    }
    high
}
