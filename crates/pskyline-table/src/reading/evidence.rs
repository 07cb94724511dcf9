//! Whether a row's numbers are what its label says of some rows above, and how easily an ordinary
//! row could have been so by chance.

use super::label::Role;

/// A median is checked on up to so many values.
const KEPT_VALUES: usize = 4096;
/// So many values show how round a column's numbers are.
const ROUNDNESS_SAMPLE: usize = 64;
/// What a sum in 32-bit floats may be off by.
const RELATIVE_SLACK: f64 = 1e-6;
/// Agreement that is this unlikely counts even if most other columns disagree.
const BEYOND_DOUBT: f64 = 1e-6;
/// About so many ordinary rows have no number at all. A total whose formulas were lost has none.
const WITHOUT_NUMBERS: f64 = 0.05;

/// A cell as a number, under a decimal point and under a decimal comma.
pub(super) type Number = [Option<f64>; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Finding {
    Agrees {
        chance: f64,
        in_every_column: bool,
    },
    Contradicts,
    /// Nothing can tell, as where one row stands above.
    Silent,
}

/// The numbers of some rows, for each column and decimal mark.
#[derive(Clone, Debug, Default)]
pub(super) struct Group(Vec<[Tally; 2]>);

/// What the earlier rows of a label stated.
#[derive(Default)]
pub(super) struct History {
    pub(super) rows: Group,
    /// Whether one of them was unlike the rows just above it.
    pub(super) has_missed: bool,
}

#[derive(Clone, Debug, Default)]
struct Tally {
    count: usize,
    sum: f64,
    /// Of the distances from the mean.
    squares: f64,
    /// The least and the greatest.
    range: Option<[f64; 2]>,
    /// The first few.
    values: Vec<f64>,
}

impl Group {
    pub(super) fn add(&mut self, row: &[Number]) {
        self.0.resize_with(row.len(), Default::default);
        for (tallies, number) in self.0.iter_mut().zip(row) {
            for (tally, value) in tallies.iter_mut().zip(number) {
                value.iter().for_each(|&value| tally.add(value));
            }
        }
    }

    pub(super) fn merge(&mut self, later: &Self) {
        self.merge_keeping(later, KEPT_VALUES);
    }

    fn merge_keeping(&mut self, later: &Self, kept: usize) {
        self.0.resize_with(self.0.len().max(later.0.len()), Default::default);
        for (own, later) in self.0.iter_mut().flatten().zip(later.0.iter().flatten()) {
            own.merge(later, kept);
        }
    }

    /// These rows and the `later` ones, with only as many of their values as `role` is checked on.
    pub(super) fn joined(&self, later: &Self, role: Role) -> Self {
        let kept = if role == Role::Median { KEPT_VALUES } else { ROUNDNESS_SAMPLE };
        let mut both = Self::default();
        both.merge_keeping(self, kept);
        both.merge_keeping(later, kept);
        both
    }

    /// Whether `row` is what `role` says of these rows, in at least half of the columns that tell.
    pub(super) fn check(&self, role: Role, row: &[Number], history: &History) -> Finding {
        let has_numbers = self.0.iter().flatten().any(|tally| tally.count > 1);
        if role == Role::Sum && has_numbers && row.iter().flatten().all(Option::is_none) {
            return Finding::Agrees { chance: WITHOUT_NUMBERS, in_every_column: true };
        }
        let of_column = |column: usize| {
            let of_mark = |mark: usize| {
                let stated = row[column][mark]?;
                self.0[column][mark].check(role, stated, history.repeats(column, mark, stated))
            };
            Finding::best((0..2).filter_map(of_mark))
        };
        let mut telling = 0;
        let mut agreeing = 0;
        let mut chance = 1.0;
        for finding in (0..self.0.len().min(row.len())).filter_map(of_column) {
            telling += usize::from(finding != Finding::Silent);
            if let Finding::Agrees { chance: own, .. } = finding {
                agreeing += 1;
                chance *= own;
            }
        }
        let chance = f64::min(1.0, chance * ways_to_choose(agreeing, telling));
        match telling {
            0 => Finding::Silent,
            _ if 2 * agreeing < telling && chance > BEYOND_DOUBT => Finding::Contradicts,
            _ => Finding::Agrees { chance, in_every_column: agreeing == telling },
        }
    }
}

impl History {
    /// Every hotel graded "average" has three stars, and the second shows no more than the first.
    /// True means may recur too, but they vary with their rows, and never miss.
    fn repeats(&self, column: usize, mark: usize, stated: f64) -> bool {
        self.rows.0.get(column).is_some_and(|tallies| match self.has_missed {
            true => tallies[mark].sample().any(|earlier| earlier == stated),
            false => tallies[mark].range == Some([stated; 2]),
        })
    }
}

impl Finding {
    /// Agreement that an ordinary row would show as well.
    pub(super) const PROVES_NOTHING: Self = Self::Agrees { chance: 1.0, in_every_column: true };

    /// The one that speaks most for a summary.
    pub(super) fn best(all: impl Iterator<Item = Self>) -> Option<Self> {
        let rank = |finding: &Self| match finding {
            Self::Agrees { chance, .. } => *chance,
            Self::Silent => 2.0,
            Self::Contradicts => 3.0,
        };
        all.min_by(|a, b| rank(a).total_cmp(&rank(b)))
    }
}

impl Tally {
    fn add(&mut self, value: f64) {
        let distance = value - self.mean();
        self.count += 1;
        self.sum += value;
        self.squares += distance * (value - self.mean());
        self.widen([value; 2]);
        if self.values.len() < KEPT_VALUES {
            self.values.push(value);
        }
    }

    fn merge(&mut self, later: &Self, kept: usize) {
        let pairs = (self.count * later.count) as f64 / (self.count + later.count).max(1) as f64;
        self.squares += later.squares + pairs * (later.mean() - self.mean()).powi(2);
        self.count += later.count;
        self.sum += later.sum;
        later.range.into_iter().for_each(|range| self.widen(range));
        self.values.extend(later.values.iter().take(kept - self.values.len()));
    }

    fn widen(&mut self, [least, greatest]: [f64; 2]) {
        let own = self.range.unwrap_or([least, greatest]);
        self.range = Some([own[0].min(least), own[1].max(greatest)]);
    }

    fn mean(&self) -> f64 {
        self.sum / self.count.max(1) as f64
    }

    fn sample(&self) -> impl Iterator<Item = f64> {
        self.values.iter().take(ROUNDNESS_SAMPLE).copied()
    }

    fn median(&self) -> Option<f64> {
        let mut values = (self.values.len() == self.count).then(|| self.values.clone())?;
        values.sort_by(f64::total_cmp);
        Some(f64::midpoint(values[(self.count - 1) / 2], values[self.count / 2]))
    }

    /// `None` if there are no values to compare `stated` with.
    fn check(&self, role: Role, stated: f64, is_repeated: bool) -> Option<Finding> {
        let [least, greatest] = self.range?;
        let largest = f64::max(least.abs(), greatest.abs());
        let count = self.count as f64;
        let own_step = last_place(stated);
        let slack = f64::max(own_step.min(1.0) / 2.0, stated.abs() * RELATIVE_SLACK);
        let is = |value: f64| (value - stated).abs() <= slack;
        let deviation = (self.squares / (count - 1.0).max(1.0)).sqrt();
        // Nothing is shown by equal values, or by a sum of one value and some zeros.
        let is_lone_addend = role == Role::Sum && is(self.sum) && least >= 0.0 && is(greatest);
        if is_lone_addend || (deviation <= largest * 1e-12 && is(self.mean())) {
            return Some(Finding::Silent);
        }

        // The chance of an ordinary value, for each unit of the target's width.
        let in_the_middle = 1.0 / (2.0 * deviation);
        // An ordinary value seldom tops all others, and more seldom the further it does.
        let of_a_sum = match stated.abs() > largest {
            true => largest / (stated * stated * (count + 1.0)),
            false => in_the_middle,
        };
        // Subtotals may have been counted too, by the table's author or here.
        let counts_subtotals =
            || self.count > 2 && stated > largest && (is(2.0 * self.sum) || is(self.sum / 2.0));
        let density = match role {
            Role::Sum if is(self.sum) => of_a_sum,
            Role::Sum if counts_subtotals() => 2.0 * of_a_sum,
            // A row of totals often has the mean of what cannot be added up.
            Role::Sum if is(self.mean()) => 2.0 * in_the_middle,
            Role::Mean if is(self.mean()) => in_the_middle,
            Role::Median if is(self.median()?) => in_the_middle,
            Role::Extreme if is(least) || is(greatest) => return Some(Finding::PROVES_NOTHING),
            Role::Deviation if is(deviation) || is((self.squares / count).sqrt()) => {
                2.0 * in_the_middle
            }
            _ => return Some(Finding::Contradicts),
        };
        if is_repeated && stated.abs() <= largest {
            return Some(Finding::PROVES_NOTHING);
        }
        // Round numbers meet by chance more easily, and one with more places than all is unusual.
        let steps = self.sample().filter(|&value| value != 0.0).map(last_place);
        let usual_step = steps.fold(f64::INFINITY, f64::min);
        let rarity = if own_step < usual_step { 1.0 / (count + 1.0) } else { 1.0 };
        let common_step = self.sample().fold(stated, common_divisor);
        let width = f64::max(2.0 * slack, own_step.min(usual_step)).max(common_step);
        // Sizes such as 256 and 512 recur, however far apart they lie.
        let of_a_tie =
            self.sample().filter(|&value| value == stated).count() as f64 / (count + 1.0);
        let chance = (density * width * rarity).max(of_a_tie).min(1.0);
        Some(Finding::Agrees { chance, in_every_column: true })
    }
}

/// Whether `row` holds what people write as weights: marks out of ten, or shares of a whole.
pub(super) fn are_weights(row: &[Number]) -> bool {
    let under_mark = |mark: usize| {
        let weights: Vec<f64> = row.iter().filter_map(|number| number[mark]).collect();
        let is_a_mark = |weight: &f64| *weight <= 10.0 && (2.0 * weight).fract() == 0.0;
        // The last may be the sum of the others.
        let are_shares = |count: usize| {
            let sum: f64 = weights[..count].iter().sum();
            count > 1 && [1.0, 100.0].iter().any(|whole| (sum / whole - 1.0).abs() < 0.011)
        };
        weights.len() > 1
            && weights.iter().all(|&weight| weight >= 0.0)
            && (weights.iter().all(is_a_mark)
                || (weights.len() - 1..=weights.len()).any(are_shares))
    };
    under_mark(0) || under_mark(1)
}

/// The greatest, as 128 is of 256 and 384. It is next to nothing unless both are whole.
fn common_divisor(first: f64, second: f64) -> f64 {
    let is_whole = |value: f64| value.fract() == 0.0;
    match second {
        _ if !is_whole(first) || !is_whole(second) => f64::MIN_POSITIVE,
        0.0 => first.abs(),
        _ => common_divisor(second, first % second),
    }
}

/// The power of ten of the last digit that is not zero, which is the same in every format.
fn last_place(value: f64) -> f64 {
    let spelled = format!("{:e}", value.abs());
    let (digits, exponent) = spelled.split_once('e').unwrap_or_default();
    let places = digits.len().saturating_sub("1.".len()) as i32;
    10_f64.powi(exponent.parse::<i32>().unwrap_or(0) - places)
}

pub(super) fn ways_to_choose(chosen: usize, among: usize) -> f64 {
    let fewer = chosen.min(among - chosen);
    (0..fewer).map(|taken| (among - taken) as f64 / (taken + 1) as f64).product()
}
