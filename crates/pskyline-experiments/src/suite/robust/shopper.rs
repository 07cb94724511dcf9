//! Simulated shoppers. None is drawn from the learner's own model.

use rand::prelude::*;

use super::persona::{dirichlet, worths};
use crate::Random;
use crate::data::Shop;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Habit {
    /// A weighted sum of the numbers. The larger size is better.
    Differences,
    /// The same of their logarithms.
    Ratios,
    /// Ratios, but wants the size of some row, neither more nor less.
    Size,
    /// Ratios, and each word of one column is worth something.
    Words,
    /// Ratios, and a taste in every column of words.
    AllWords,
}

/// What each column adds to each row for one shopper. It is NaN where the cell is blank.
pub(super) struct Shopper(Vec<Vec<f64>>);

impl Habit {
    pub(super) const USUAL: [Self; 4] = [Self::Differences, Self::Ratios, Self::Size, Self::Words];

    pub(super) fn name(self) -> &'static str {
        ["differences", "ratios", "a certain size", "a taste in words", "tastes in all words"]
            [self as usize]
    }
}

impl Shopper {
    pub(super) fn draw(shop: &Shop, habit: Habit, random: &mut Random) -> Self {
        Self::among(shop, habit, None, random)
    }

    /// One who sets each weight against the values of these `rows`, where those differ.
    pub(super) fn among(
        shop: &Shop,
        habit: Habit,
        rows: Option<&[usize]>,
        random: &mut Random,
    ) -> Self {
        let felt = |values: &[f64], sign: f64| -> Vec<f64> {
            let feel = if habit == Habit::Differences { |value| value } else { libm::log };
            values.iter().map(|&value| sign * feel(value)).collect()
        };
        let mut parts: Vec<_> = shop.lows.iter().map(|values| felt(values, -1.0)).collect();
        parts.extend(shop.highs.iter().chain([&shop.size]).map(|values| felt(values, 1.0)));
        // Half of them set a column's weight against its range, and half against its usual spread.
        let unit = if random.random() { range } else { four_deviations };
        for part in &mut parts {
            let own = rows.map(|rows| Vec::from_iter(rows.iter().map(|&row| part[row])));
            let unit =
                own.filter(|own| range(own) > 0.0).map_or_else(|| unit(part), |own| unit(&own));
            part.iter_mut().for_each(|value| *value /= unit);
        }
        if let Some(sizes) = parts.last_mut().filter(|_| habit == Habit::Size) {
            let ideal = *sizes.choose(random).expect("the shop has rows");
            let loss = if random.random() { |gap: f64| 2.0 * gap } else { |gap| 8.0 * gap * gap };
            sizes.iter_mut().for_each(|size| *size = -loss((*size - ideal).abs()));
        }
        let cared_for = match habit {
            Habit::Words => 1,
            Habit::AllWords => shop.words.len(),
            _ => 0,
        };
        for words in shop.words.sample(random, cared_for).collect::<Vec<_>>() {
            parts.push(worths(words, random));
        }
        let weights = dirichlet(parts.len(), random);
        for (part, weight) in parts.iter_mut().zip(weights) {
            part.iter_mut().for_each(|value| *value *= weight);
        }
        Self(parts)
    }

    /// One of a crowd that minds the price most, and wants the larger size and the same words; or else
    /// someone who minds the price least, and wants the opposite.
    pub(super) fn of_a_crowd(shop: &Shop, is_opposite: bool, random: &mut Random) -> Self {
        let sign = if is_opposite { -1.0 } else { 1.0 };
        let felt = |values: &Vec<f64>, sign: f64| {
            let logs: Vec<f64> = values.iter().map(|&value| sign * libm::log(value)).collect();
            let unit = four_deviations(&logs);
            logs.into_iter().map(|own| own / unit).collect()
        };
        let mut parts: Vec<Vec<f64>> = shop.lows.iter().map(|own| felt(own, -1.0)).collect();
        parts.extend(shop.highs.iter().map(|own| felt(own, 1.0)).chain([felt(&shop.size, sign)]));
        let liked = worths(&shop.words[0], &mut crate::random_for(0, "the crowd's words"));
        parts.push(liked.into_iter().map(|worth| sign * worth).collect());
        for (at, part) in parts.iter_mut().enumerate() {
            let weight =
                (0.5 + random.random::<f64>()) * if at == 0 { libm::pow(3.0, sign) } else { 1.0 };
            part.iter_mut().for_each(|value| *value *= weight);
        }
        Self(parts)
    }

    /// NaN for a row that is blank in a column that they care for, since they would not buy it.
    pub(super) fn utilities(&self) -> Vec<f64> {
        (0..self.0[0].len()).map(|row| self.0.iter().map(|part| part[row]).sum()).collect()
    }

    /// How much better they find `first`, by the columns that both rows have.
    pub(super) fn lead(&self, first: usize, second: usize) -> f64 {
        self.0.iter().map(|part| part[first] - part[second]).filter(|lead| !lead.is_nan()).sum()
    }
}

fn range(values: &[f64]) -> f64 {
    let [least, most] =
        [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
    most - least
}

fn four_deviations(values: &[f64]) -> f64 {
    let present = || values.iter().filter(|value| !value.is_nan());
    let count = present().count() as f64;
    let mean = present().sum::<f64>() / count;
    4.0 * (present().map(|value| (value - mean) * (value - mean)).sum::<f64>() / count).sqrt()
}
