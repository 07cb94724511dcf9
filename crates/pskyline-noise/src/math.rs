//! Special functions and random draws that give the same bits on every processor.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::sync::LazyLock;

/// Most alternatives have few repeats and few measures, and there may be millions of alternatives.
pub(crate) type Few = smallvec::SmallVec<[f64; 16]>;

const QUANTILES: usize = 1 << 12;

/// Even quantiles of the standard normal distribution, which reach 3.7 deviations.
static NORMAL: LazyLock<[f64; QUANTILES]> = LazyLock::new(|| {
    std::array::from_fn(|at| normal_quantile((at as f64 + 0.5) / QUANTILES as f64))
});

/// Endless standard normal numbers that depend on `key` alone, so any draw can be made again.
pub(crate) fn normals(key: [u64; 3]) -> impl FnMut() -> f64 {
    let (table, mut state) = (&*NORMAL, key.into_iter().fold(0, |all, part| stir(all ^ part)));
    move || {
        state = state.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(1);
        table[(state >> 52) as usize]
    }
}

fn stir(word: u64) -> u64 {
    let once = |word: u64| (word ^ word >> 32).wrapping_mul(0xd134_2543_de82_ef95);
    once(once(word.wrapping_add(0x9e37_79b9_7f4a_7c15)))
}

/// What turns a normal draw into one of Student's t, given another. The χ² is Wilson and Hilferty's.
pub(crate) fn student_factor(freedom: f64, normal: f64) -> f64 {
    let variance = 2.0 / (9.0 * freedom);
    let root = (1.0 - variance + normal * variance.sqrt()).max(0.1);
    1.0 / (root * root.sqrt())
}

pub(crate) fn normal_density(score: f64) -> f64 {
    libm::exp(-score * score / 2.0) / TAU.sqrt()
}

/// By Newton's method, from Tukey's approximation.
pub(crate) fn normal_quantile(share: f64) -> f64 {
    let start = 4.91 * (libm::pow(share, 0.14) - libm::pow(1.0 - share, 0.14));
    (0..4).fold(start, |score, _| {
        score - (libm::erfc(-score * FRAC_1_SQRT_2) / 2.0 - share) / normal_density(score)
    })
}

/// The same to three digits or so, from a table.
pub(crate) fn rough_normal_quantile(share: f64) -> f64 {
    let place = share * QUANTILES as f64 - 0.5;
    match NORMAL.get(place as usize..place as usize + 2).filter(|_| place >= 0.0) {
        Some(&[below, above]) => below + place.fract() * (above - below),
        _ => normal_quantile(share),
    }
}

pub(crate) fn digamma(x: f64) -> f64 {
    if x < 6.0 {
        return digamma(x + 1.0) - 1.0 / x;
    }
    libm::log(x) - 0.5 / x - 1.0 / (12.0 * x * x)
}

pub(crate) fn trigamma(x: f64) -> f64 {
    if x < 6.0 {
        return trigamma(x + 1.0) + 1.0 / (x * x);
    }
    (1.0 + (0.5 + 1.0 / (6.0 * x)) / x) / x
}

/// Whether its square can be summed. A larger value is taken as an infinite one is.
pub(crate) fn is_sane(value: f64) -> bool {
    value.abs() < 1e100
}

/// Enough of `count` alternatives to tell what is usual among them.
pub(crate) fn evenly(count: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
    (0..count).step_by(count.div_ceil(4096).max(1))
}

/// Those that are not missing.
pub(crate) fn present(values: &[f64]) -> impl Iterator<Item = f64> + Clone {
    values.iter().copied().filter(|value| !value.is_nan())
}

/// The same in ascending order.
pub(crate) fn sorted(values: impl Iterator<Item = f64>) -> Few {
    let mut own: Few = values.filter(|value| !value.is_nan()).collect();
    own.sort_unstable_by(f64::total_cmp);
    own
}

/// The mean of 0.1 and 0.5 must tie with that of 0.2 and 0.4. So a value that is within a few
/// roundings of a decimal of twelve digits is taken for that.
pub(crate) fn without_float_error(value: f64) -> f64 {
    let scale = libm::exp10(12.0 - libm::ceil(libm::log10(value.abs())));
    let short = libm::round(value * scale) / scale;
    let is_near = (short - value).abs() <= 16.0 * f64::EPSILON * value.abs();
    if is_near && (1.0..=1e22).contains(&scale) { short } else { value }
}

/// NaN if there are none.
pub(crate) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Of a sample. It is 0 for equal values, however their sum rounds, and for fewer than two.
pub(crate) fn variance(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let Some(first) = values.clone().next() else { return 0.0 };
    let shifted = values.map(|value| value - first);
    let (centre, count) = (mean(shifted.clone()), shifted.clone().count());
    shifted.map(|value| (value - centre) * (value - centre)).sum::<f64>()
        / (count.max(2) - 1) as f64
}

/// The upper middle one, or NaN.
pub(crate) fn middle(mut values: Vec<f64>) -> f64 {
    let half = values.len() / 2;
    if values.is_empty() {
        f64::NAN
    } else {
        *values.select_nth_unstable_by(half, f64::total_cmp).1
    }
}

#[test]
fn the_functions_have_their_known_values() {
    let near = |own: f64, known: f64| assert!((own - known).abs() < 1e-4, "{own} for {known}");
    near(normal_quantile(0.975), 1.959_964);
    near(normal_quantile(0.0001), -3.719_016);
    [0.00001, 0.01, 0.3, 0.5, 0.99999]
        .into_iter()
        .for_each(|own| near(rough_normal_quantile(own), normal_quantile(own)));
    near(digamma(0.5), -1.963_510);
    near(trigamma(1.0), std::f64::consts::PI.powi(2) / 6.0);

    // Student's t with four degrees of freedom passes 2.776 one time in twenty.
    let is_far = |draw: &u64| {
        let mut normal = normals([1, *draw, 2]);
        (normal() * student_factor(4.0, normal())).abs() > 2.776
    };
    assert!((4700..5400).contains(&(0..100_000).filter(is_far).count()));
}
