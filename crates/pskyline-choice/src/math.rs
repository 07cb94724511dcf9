//! Arithmetic and random draws that give the same bits on every processor.

use fearless_simd::prelude::*;
use rand::prelude::*;

pub(crate) type Random = rand::rngs::Xoshiro256PlusPlus;

/// So many values are worked on at once, which vector instructions take whole.
pub(crate) const LANES: usize = 16;
pub(crate) type Lanes = [f32; LANES];
/// The same in registers. The compiler does not keep a sum of plain lanes there from one term to the next.
pub(crate) type Vector<S> = fearless_simd::f32x16<S>;

/// A generator for one task, whatever the order in which the tasks run.
pub(crate) fn random_for(seed: u64, task: impl IntoIterator<Item = usize>) -> Random {
    let mix = |seed: u64, part: usize| {
        (seed.rotate_left(29) ^ part as u64).wrapping_add(1).wrapping_mul(0xd134_2543_de82_ef95)
    };
    Random::seed_from_u64(task.into_iter().fold(seed, mix))
}

/// Evaluates `work`, given the token for the widest vectors that the processor has.
macro_rules! with_simd {
    ($simd:pat => $work:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $work)
    };
}
pub(crate) use with_simd;

/// Runs `work` with the widest vectors that the processor has, if it is inlined with all it calls.
/// No operation is fused or reordered, so the result is the same on all.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    with_simd!(_simd => work())
}

/// `own`, but `most` where it is greater. A NaN stays one, whatever the processor.
#[inline(always)]
pub(crate) fn at_most<S: Simd>(own: Vector<S>, most: impl SimdInto<Vector<S>, S>) -> Vector<S> {
    let most = most.simd_into(own.simd);
    own.simd_gt(most).select(most, own)
}

/// `own` where it is above `floor`. Elsewhere, and for a NaN, `floor`.
#[inline(always)]
pub(crate) fn above<S: Simd>(own: Vector<S>, floor: f32) -> Vector<S> {
    own.simd_gt(floor).select(own, Vector::splat(own.simd, floor))
}

/// Unlike `array::from_fn`, this is always inlined, and so vectorised with its caller.
#[inline(always)]
pub(crate) fn each(of_lane: impl Fn(usize) -> f32) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (lane, value) in lanes.iter_mut().enumerate() {
        *value = of_lane(lane);
    }
    lanes
}

/// eˣ to five digits, from e⁻⁴⁰ to e⁴⁰. It has no branch or call, so loops of it are vectorised.
#[inline(always)]
pub(crate) fn exp(x: f32) -> f32 {
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
    let x = x.clamp(-40.0, 40.0);
    let shifted = x * std::f32::consts::LOG2_E + ROUNDER;
    let rest = x - (shifted - ROUNDER) * std::f32::consts::LN_2;
    let series = [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    let power_of_two = f32::from_bits(shifted.to_bits().wrapping_add(127) << 23);
    series.into_iter().fold(0.0, |sum, term| sum * rest + term) * power_of_two
}

#[inline(always)]
pub(crate) fn logistic(x: f32) -> f32 {
    1.0 / (1.0 + exp(-x))
}

/// The natural logarithm of a positive number, to within 10⁻⁵, in the same manner.
#[inline(always)]
pub(crate) fn ln(x: f32) -> f32 {
    let octaves =
        (x.to_bits().wrapping_sub(std::f32::consts::FRAC_1_SQRT_2.to_bits()) as i32) >> 23;
    let rest = f32::from_bits(x.to_bits().wrapping_sub((octaves << 23) as u32));
    let z = (rest - 1.0) / (rest + 1.0);
    octaves as f32 * std::f32::consts::LN_2 + z * (2.0 + z * z * (2.0 / 3.0 + z * z * 0.4))
}

/// The share of the standard normal distribution below `score`, to within 2·10⁻⁴.
#[inline(always)]
pub(crate) fn normal_share(score: f32) -> f32 {
    logistic(score * (1.5976 + 0.070_566 * score * score))
}

/// Spreads the bits of `word` over all of the result.
#[inline(always)]
pub(crate) fn stir(word: u64) -> u64 {
    let once = |word: u64| (word ^ word >> 32).wrapping_mul(0xd134_2543_de82_ef95);
    once(once(word))
}

/// In eight lanes, which fixes the order of the sum and lets it be vectorised.
#[inline(always)]
pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a, rest_of_a), (b, rest_of_b)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| lanes[lane] += a[lane] * b[lane]);
    }
    lanes.into_iter().chain(rest_of_a.iter().zip(rest_of_b).map(|(a, b)| a * b)).sum()
}

pub(crate) fn normal(random: &mut Random) -> f32 {
    loop {
        let [x, y] = [(); 2].map(|()| 2.0 * random.random::<f32>() - 1.0);
        let square = x * x + y * y;
        if square > 0.0 && square < 1.0 {
            return x * (-2.0 * ln(square) / square).sqrt();
        }
    }
}

/// The index of `shares`, which add up to 1, whose stretch holds `place`.
pub(crate) fn index_at(shares: impl IntoIterator<Item = f32>, place: f32) -> usize {
    let (mut left, mut last) = (place, 0);
    for (index, share) in shares.into_iter().enumerate() {
        (left, last) = (left - share, index);
        if left < 0.0 {
            break;
        }
    }
    last
}

/// `count` indices of `shares`, each in proportion to its share.
pub(crate) fn systematic(shares: &[f64], count: usize, random: &mut Random) -> Vec<usize> {
    let (mut due, mut picks) = (random.random::<f64>(), Vec::with_capacity(count));
    let total: f64 = shares.iter().sum();
    for (index, share) in shares.iter().enumerate() {
        due += share / total * count as f64;
        picks.resize((due as usize).min(count), index);
    }
    picks.resize(count, picks.last().copied().unwrap_or(0));
    picks
}

/// The value below which lies `level` of the shares, unless there is none.
pub(crate) fn quantile(mut weighted: Vec<(f64, f64)>, level: f64) -> Option<f64> {
    weighted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = level * weighted.iter().map(|(_, share)| share).sum::<f64>();
    let reached = |(_, share): &(f64, f64)| {
        left -= share;
        left <= 0.0
    };
    weighted.into_iter().find(reached).map(|(value, _)| value)
}

#[test]
fn the_quick_functions_are_as_exact_as_they_claim() {
    for step in -4000..=4000 {
        let x = step as f32 / 100.0;
        assert!((exp(x) / libm::expf(x) - 1.0).abs() < 1e-5, "{x}");
        assert!((ln(libm::expf(x)) - x).abs() < 1e-5, "{x}");
        let share = 0.5 * libm::erfcf(-x * std::f32::consts::FRAC_1_SQRT_2);
        assert!((normal_share(x) - share).abs() < 2e-4, "{x}");
    }
}
