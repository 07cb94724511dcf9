//! Simulated buyers, who rule rows out by their limits and weigh the rest. None is drawn from the
//! learner's own model, though its prior was tuned on such buyers and is much like them.

use std::collections::BTreeSet;

use pskyline::elicit::Answer;
use rand::prelude::*;

use super::shopper::{Habit, Shopper};
use crate::Random;
use crate::data::Shop;

const MOST_LIMITS: usize = 4;
const SOFT: f64 = 0.25;
/// Limits are drawn again until so many rows meet them all.
const FEWEST_ROWS: usize = 5;

pub(super) struct Buyer {
    shopper: Shopper,
    limits: Vec<Limit>,
}

struct Limit {
    /// The place of its column among the shop's features.
    at: usize,
    /// By how many deviations each row misses it, or 1 for a word. NaN for a blank.
    misses: Vec<f64>,
    /// For a soft one, the utility lost at once, and as much again for each deviation.
    softness: Option<f64>,
}

impl Buyer {
    /// With none to four limits, each on a column of its own. The price is twice as likely as another.
    pub(super) fn draw(shop: &Shop, random: &mut Random) -> Self {
        let count = random.random_range(0..=MOST_LIMITS);
        let habit = if random.random() { Habit::Differences } else { Habit::Ratios };
        let width = shop.lows.len() + shop.highs.len() + 1 + shop.words.len();
        loop {
            let mut columns = BTreeSet::new();
            while columns.len() < count.min(width) {
                columns.insert(random.random_range(0..=width) % width);
            }
            let limits: Vec<_> =
                columns.into_iter().map(|at| Limit::draw(shop, at, random)).collect();
            let meets_all = |&row: &usize| limits.iter().all(|limit| limit.misses[row] == 0.0);
            let within: Vec<usize> = (0..shop.size.len()).filter(meets_all).collect();
            // Half of them set their weights against the rows within their limits, and half against all.
            let compared = random.random::<bool>().then_some(&within[..]);
            let shopper = Shopper::among(shop, habit, compared, random);
            let utilities = shopper.utilities();
            if within.iter().filter(|&&row| utilities[row].is_finite()).count() >= FEWEST_ROWS {
                return Self { shopper, limits };
            }
        }
    }

    pub(super) fn limit_count(&self) -> usize {
        self.limits.len()
    }

    pub(super) fn has_limit_on(&self, at: usize) -> bool {
        self.limits.iter().any(|limit| limit.at == at)
    }

    /// NaN for a row that they would not buy.
    pub(super) fn utilities(&self) -> Vec<f64> {
        let net = |(row, utility): (usize, f64)| {
            let is_out =
                self.limits.iter().any(|own| own.misses[row].is_nan()) || !self.accepts(row);
            if is_out { f64::NAN } else { utility - self.soft_loss(row) }
        };
        self.shopper.utilities().into_iter().enumerate().map(net).collect()
    }

    pub(super) fn accepts(&self, row: usize) -> bool {
        self.broken(row).next().is_none()
    }

    /// The indices of the hard limits that `row` is seen to break.
    pub(super) fn broken(&self, row: usize) -> impl Iterator<Item = usize> {
        let breaks = move |&at: &usize| {
            self.limits[at].softness.is_none() && self.limits[at].misses[row] > 0.0
        };
        (0..self.limits.len()).filter(breaks)
    }

    /// Whether `row` is known to meet the limit with this index.
    pub(super) fn meets(&self, limit: usize, row: usize) -> bool {
        self.limits[limit].misses[row] == 0.0
    }

    /// At the rate `wrong` it is any other answer than they mean. If they may not refuse, they take
    /// the row that breaks the fewest limits.
    pub(super) fn answer(
        &self,
        shown: &[usize],
        may_refuse: bool,
        wrong: f64,
        random: &mut Random,
    ) -> Answer {
        let by_merit = |&a: &usize, &b: &usize| {
            let (a, b) = (shown[a], shown[b]);
            let lead = self.shopper.lead(a, b) - self.soft_loss(a) + self.soft_loss(b);
            self.broken(b).count().cmp(&self.broken(a).count()).then(lead.total_cmp(&0.0))
        };
        let best = (0..shown.len()).max_by(by_merit).expect("some rows are shown");
        let meant = if may_refuse && !self.accepts(shown[best]) { shown.len() } else { best };
        let others = (0..shown.len() + usize::from(may_refuse)).filter(|&other| other != meant);
        let slip = others.choose(random).filter(|_| random.random_bool(wrong));
        let given = Some(slip.unwrap_or(meant)).filter(|&place| place < shown.len());
        given.and_then(Answer::taking).unwrap_or(Answer::NoneOfThese)
    }

    fn soft_loss(&self, row: usize) -> f64 {
        let missed = self.limits.iter().filter(|limit| limit.misses[row] > 0.0);
        missed.filter_map(|limit| Some(limit.softness? * (1.0 + limit.misses[row]))).sum()
    }
}

impl Limit {
    /// On the column at this place among the shop's features. A size may have a limit on either side, or both.
    fn draw(shop: &Shop, at: usize, random: &mut Random) -> Self {
        let (lows, numbers) = (shop.lows.len(), shop.lows.len() + shop.highs.len());
        let misses = match at {
            _ if at < lows => beyond(&shop.lows[at], 1.0, random),
            _ if at < numbers => beyond(&shop.highs[at - lows], -1.0, random),
            _ if at == numbers => {
                let [above, below] = [1.0, -1.0].map(|sign| beyond(&shop.size, sign, random));
                match random.random_range(0..3) {
                    0 => above,
                    1 => below,
                    _ => above.into_iter().zip(below).map(|(a, b)| a + b).collect(),
                }
            }
            _ => unwanted(&shop.words[at - numbers - 1], random),
        };
        Self {
            at,
            misses,
            softness: random.random_bool(SOFT).then(|| random.random_range(0.05..0.3)),
        }
    }
}

/// The misses of an upper limit, or with a `sign` of −1 a lower, that a quarter to four fifths of the
/// rows meet. Half of such limits are rounded to two digits.
fn beyond(values: &[f64], sign: f64, random: &mut Random) -> Vec<f64> {
    let mut sorted =
        Vec::from_iter(values.iter().map(|own| sign * own).filter(|own| !own.is_nan()));
    sorted.sort_by(f64::total_cmp);
    let at = |share: f64| sorted[(share * sorted.len() as f64) as usize];
    let (exact, deviation) = (at(random.random_range(0.25..0.8)), (at(0.9) - at(0.1)) / 2.56);
    let limit =
        if random.random() { format!("{exact:.1e}").parse().unwrap_or(exact) } else { exact };
    let miss = |own: &f64| match sign * own - limit {
        ..=0.0 => 0.0,
        excess => excess / deviation.max(f64::MIN_POSITIVE.sqrt()),
    };
    values.iter().map(miss).collect()
}

/// The misses of a limit that rules out each word by the toss of a coin.
fn unwanted(cells: &[Option<String>], random: &mut Random) -> Vec<f64> {
    let mut words: BTreeSet<&String> = cells.iter().flatten().collect();
    words.retain(|_| random.random());
    let miss = |cell: &Option<String>| {
        cell.as_ref().map_or(f64::NAN, |word| f64::from(words.contains(word)))
    };
    cells.iter().map(miss).collect()
}
