//! From many weighers to the one plain sum that stands for them.

use super::Weighers;
use super::consideration::{Consideration, Limit, Rule};
use super::design::Design;
use super::person::{Weigher, table_of};
use super::utility::{Curve, Form, Gain, SHORTFALL, Shape, Utility};
use crate::contenders::List;
use crate::feature::Direction;
use crate::kind::{Kind, Leaning, Marginals, PointEstimate};
use crate::math::{LANES, Lanes, each, quantile, random_for, systematic, with_simd};
use crate::role::{self, Role, Taper};
use crate::sampler::Particles;
use crate::space::{Axis, Seen, Side};

/// A gain that matters has at least this weight, so that it breaks ties.
const LEAST_WEIGHT: f32 = 1e-6;
/// In the plain sum a hard limit costs this much, where the weights add up to about 1.
const WRITTEN_COST: f32 = 1.5;

/// A step for the better in one attribute.
#[derive(Clone, Copy)]
pub(crate) enum Change {
    /// One unit in this direction.
    Unit(usize, Direction),
    /// The first word in place of the second.
    Word(usize, [usize; 2]),
}

/// Some weighers with their shares, and the rows on which their gains are compared.
struct Fit<'a> {
    kind: &'a Weighers,
    people: Vec<(&'a Weigher, f64)>,
    rows: &'a Design,
    /// How sure it must be that a word is good, or bad.
    has_side: f64,
    /// See [`Estimate::balance`](crate::Estimate::balance).
    balance: f64,
}

impl Weighers {
    /// The fit to all of them, unless its best rows are unlikely favourites, as those of a mean of
    /// unlike tastes may be. Then it is the fit to those who have the likeliest, and if need be one
    /// that tells more words apart.
    pub(super) fn fit(
        &self,
        particles: &Particles<Weigher>,
        marginals: &Marginals<'_>,
    ) -> PointEstimate {
        let (draws, sample) = (&marginals.draws, &self.space().sample);
        let [people, count] = self.space().prior.effort.point_estimate;
        let likely = (0..count)
            .map(|at| self.contenders.row(draws[at * draws.len() / count].1.positions[0]));
        let rows = likely.chain((0..count).map(|at| sample[at * sample.len() / count]));
        let rows = &Design::new(&self.space().axes, &rows.map(Seen::listed).collect::<Vec<_>>());
        let backers = |best: &List| {
            let own = draws.iter().filter(|(_, list)| list.common(best) > 0);
            own.map(|&(who, _)| (&particles.states[who], 1.0)).collect::<Vec<_>>()
        };
        let groups = draws.iter().step_by(draws.len().div_ceil(count));
        let groups = groups.map(|(_, list)| backers(&List::new(vec![list.positions[0]])));
        let largest = groups.max_by_key(Vec::len).unwrap_or_default();
        let mean_backers = |point_estimate: &PointEstimate| {
            let best = List::new(point_estimate.best.clone());
            draws.iter().map(|(_, list)| list.common(&best)).sum::<usize>() / best.positions.len()
        };

        let picks = systematic(&particles.weights, people, &mut random_for(0, []));
        let all = picks.into_iter().map(|who| (&particles.states[who], 1.0)).collect();
        let [sure, bold] = self.space().prior.dialogue.has_side;
        let mut point_estimate = Fit::new(self, all, rows, sure).point_estimate(marginals);
        for has_side in [sure, bold] {
            if 3 * mean_backers(&point_estimate) < largest.len() {
                let next =
                    Fit::new(self, largest.clone(), rows, has_side).point_estimate(marginals);
                point_estimate = std::cmp::max_by_key(next, point_estimate, mean_backers);
            }
        }
        let is_passed_over = |row: usize| {
            let at = self.contenders.position(row).filter(|at| point_estimate.best.contains(at));
            let chance = |at| backers(&List::new(vec![at])).len() as f64 / draws.len() as f64;
            let (most, losses) = self.space().prior.dialogue.passed_over;
            self.marks.passed_over().filter(|&own| own == row).count() >= losses
                && at.is_some_and(|at| chance(at) < most)
        };
        PointEstimate { stand_outs: self.stand_outs(particles, is_passed_over), ..point_estimate }
    }

    /// Rows whose appeal is likely past the usual, or is what sinks a row that `is_passed_over`.
    fn stand_outs(
        &self,
        particles: &Particles<Weigher>,
        is_passed_over: impl Fn(usize) -> bool,
    ) -> Vec<(usize, f64)> {
        let prior = &self.space().prior;
        let stand_out = |&row: &usize| {
            let identity = self.marked.identity(row, self.space().key(row));
            let (mut mean, mut sides) = (0.0, [0.0; 2]);
            for (person, share) in particles.iter() {
                let appeal = person.appeal.of(identity);
                mean += share * f64::from(appeal);
                if appeal.abs() > person.appeal.reach() {
                    sides[usize::from(appeal > 0.0)] += share;
                }
            }
            let is_unusual = sides[0].max(sides[1]) >= prior.dialogue.has_trait;
            (is_unusual || (mean < 0.0 && is_passed_over(row))).then_some((row, mean))
        };
        let on_offer = self.marked.rows.iter().filter(|row| !self.space().withdrawn.contains(row));
        on_offer.filter_map(stand_out).collect()
    }

    /// What `change` adds for `person` at `row`, unless they want something else of the attribute.
    pub(crate) fn value_of(&self, person: &Weigher, change: Change, row: usize) -> Option<f64> {
        let (Change::Unit(at, _) | Change::Word(at, _)) = change;
        let (Gain { weight, form }, axis) = (person.utility.gains[at], &self.space().axes[at]);
        let gain = match (change, form) {
            (Change::Word(_, [word, other]), Form::Words(table)) => {
                f64::from(person.utility.worths[table][word] - person.utility.worths[table][other])
            }
            (Change::Unit(_, direction), Form::Curve(curve))
                if curve.direction() == Some(direction) =>
            {
                curve.slope(axis, axis.value(Seen::rated(row)))
            }
            _ => return None,
        };
        // A limit has a part in what a change is worth, if the change crosses it or lies beyond it.
        let Utility { unit, consideration, .. } = &person.utility;
        let part = |limit: &Limit| match (change, limit.rule) {
            (Change::Word(_, [word, other]), rule) => {
                f64::from(limit.cost) * (f64::from(rule.fails(other)) - f64::from(rule.fails(word)))
            }
            (Change::Unit(_, direction), Rule::Cutoff { side, value, .. }) => {
                let [least, most] = axis.scales[0].ends;
                let is_beyond = (axis.values[row] > value) == (side == Side::AtMost)
                    && axis.values[row] != value;
                f64::from(is_beyond && side == direction.into()) * f64::from(consideration.slope)
                    / (most - least)
            }
            _ => 0.0,
        };
        let of_limits: f64 = consideration.limits.iter().filter(|own| own.at == at).map(part).sum();
        Some(f64::from(unit * weight) * gain + of_limits)
    }
}

impl<'a> Fit<'a> {
    fn new(
        kind: &'a Weighers,
        mut people: Vec<(&'a Weigher, f64)>,
        rows: &'a Design,
        has_side: f64,
    ) -> Self {
        let total: f64 = people.iter().map(|(_, share)| share).sum();
        people.iter_mut().for_each(|(_, share)| *share /= total);
        let fit = Self { kind, people, rows, has_side, balance: 0.0 };
        let shares = fit.median(|own| Some(own.utility.balance.into()).filter(|&own| own > 0.0));
        let share = shares.filter(|&(_, chance)| fit.is_told(chance)).map_or(0.0, |each| each.0);
        Self { balance: (f64::from(SHORTFALL) * share / (1.0 - share)).round(), ..fit }
    }

    fn point_estimate(&self, marginals: &Marginals<'_>) -> PointEstimate {
        let axes = &self.kind.space().axes;
        let (mut roles, mut gains, mut worths) = (Vec::new(), Vec::new(), Vec::new());
        let mut limits = Vec::new();
        let idleness = |at: usize| marginals.chance(at, Leaning::Ignores);
        let surest = (0..axes.len()).min_by(|&a, &b| idleness(a).total_cmp(&idleness(b)));
        for (at, axis) in axes.iter().enumerate() {
            // Something must matter.
            let must_count = Some(at) == surest;
            let allowed = marginals.leanings[at]
                .iter()
                .filter(|own| !must_count || own.0 != Leaning::Ignores);
            let likeliest = allowed.max_by(|a, b| a.1.total_cmp(&b.1));
            let leaning = likeliest.map_or(Leaning::Ignores, |own| own.0);
            let mut role = Role::idle(axis.range, marginals.chance(at, leaning));
            gains.push(match (leaning, &axis.words) {
                (Leaning::Ignores, _) => Gain { weight: 0.0, form: Form::Words(0) },
                (_, Some(words)) => {
                    let means = self.worths(at, words.len(), must_count);
                    worths.push(table_of(&means, 1.0));
                    let means: Vec<f64> = means.into_iter().map(f64::from).collect();
                    (role.words, role.weight) = words.valued(&means);
                    if role.weight == 0.0 {
                        role = Role::idle(axis.range, idleness(at));
                    }
                    Gain { weight: 1.0, form: Form::Words(worths.len() - 1) }
                }
                _ => {
                    let gain = self.curve(at, axis, leaning, &mut role);
                    limits.extend(self.limits(at, axis, &mut role));
                    gain
                }
            });
            roles.push(role);
        }
        let total: f64 = roles.iter().map(|role| role.weight).sum();
        roles.iter_mut().for_each(|role| role.weight /= total.max(f64::MIN_POSITIVE));

        let balance = self.balance;
        let utility = Utility {
            gains: gains.into_iter().collect(),
            worths: worths.into_iter().collect(),
            unit: 1.0,
            balance: balance as f32 / (SHORTFALL + balance as f32),
            consideration: Consideration { limits: limits.into_iter().collect(), slope: 0.0 },
        };
        let best = self.kind.search().favourites(&utility, None);
        PointEstimate { priorities: None, roles, balance, stand_outs: Vec::new(), best }
    }

    /// How far each word is above the average one. That is taken for 0 unless they agree on its
    /// side, or the column `must_count` and they agree on no word more.
    fn worths(&self, at: usize, count: usize, must_count: bool) -> Vec<f32> {
        let (mut means, mut sides, mut minding) = (vec![0.0; count], vec![0.0_f64; count], 0.0);
        for &(Weigher { utility, .. }, share) in &self.people {
            let Gain { weight, form: Form::Words(table) } = utility.gains[at] else { continue };
            let limit = utility.consideration.limits.iter().find(|own| own.at == at);
            if weight == 0.0 && limit.is_none() {
                continue;
            }
            let worth = |word: usize| {
                let cost = limit.filter(|own| own.rule.fails(word)).map_or(0.0, |own| own.cost);
                utility.unit * weight * utility.worths[table][word] - cost.min(WRITTEN_COST)
            };
            let average = (0..count).map(worth).sum::<f32>() / count as f32;
            for word in 0..count {
                means[word] += share as f32 * (worth(word) - average);
                sides[word] += if worth(word) > average { share } else { -share };
            }
            minding += share;
        }
        let usual = (2.0 * self.has_side - 1.0) * minding;
        let surest = sides.iter().fold(0.0, |most, side| side.abs().max(most));
        let needed = if must_count { usual.min(surest) } else { usual };
        means
            .into_iter()
            .zip(sides)
            .map(|(mean, side)| if side.abs() >= needed { mean } else { 0.0 })
            .collect()
    }

    /// Of the plain curves with the ideal that they agree on, the one nearest to their mean gain.
    fn curve(&self, at: usize, axis: &Axis, leaning: Leaning, role: &mut Role) -> Gain {
        let prior = &self.kind.space().prior;
        let direction = if let Leaning::Towards(own) = leaning { own } else { Direction::High };
        let ideal = (leaning == Leaning::Picks).then(|| self.ideal(at)).flatten();
        let plain = Shape { ideal, ..Shape::plain(direction) };
        let curved = [Shape { ratios: 1.0, ..plain }, Shape { taper: 1.0, ..plain }];
        let curved = &curved[..if ideal.is_some() { 1 } else { 2 }];

        let mut means = vec![[0.0; LANES]; self.rows.blocks().len()];
        for &(person, share) in &self.people {
            for (mean, block) in means.iter_mut().zip(self.rows.blocks()) {
                let gains: Lanes =
                    with_simd!(simd => person.utility.gain(simd, at, &block[at]).into());
                *mean = each(|lane| mean[lane] + share as f32 * gains[lane]);
            }
        }
        let fit = |shape: Shape| {
            let curve = Curve::new(shape, axis, prior.weigher.blank_cost);
            let (weight, error) = self.least_squares(at, &curve, means.as_flattened());
            (curve, weight.max(LEAST_WEIGHT), error)
        };
        let straight = fit(plain);
        let nearest = curved.iter().copied().map(fit).min_by(|a, b| a.2.total_cmp(&b.2));
        let (curve, weight, _) = nearest
            .filter(|own| own.2 < prior.dialogue.better_fit * straight.2)
            .unwrap_or(straight);

        let scale = axis.scales[usize::from(curve.shape.ratios > 0.0)];
        (role.direction, role.weight) = (ideal.is_none().then_some(direction), weight.into());
        (role.ends, role.ratios_from) = (scale.ends, scale.origin);
        role.taper = if curve.shape.taper > 0.0 { Taper::Root } else { Taper::Straight };
        role.blank = f64::from(1.0 - curve.blank_loss());
        role.ideal = ideal;
        Gain { weight, form: Form::Curve(curve) }
    }

    /// The median ideal, where one who has only a limit on each side wants their middle.
    fn ideal(&self, at: usize) -> Option<f64> {
        let ideal = |person: &Weigher| {
            let Utility { gains, consideration, .. } = &person.utility;
            let cutoffs = consideration.limits.iter().filter(|own| own.at == at);
            match gains[at] {
                _ if self.kind.leaning(person, at) != Leaning::Picks => None,
                Gain { weight: f32::MIN_POSITIVE.., form: Form::Curve(curve) } => curve.shape.ideal,
                _ => Some(cutoffs.filter_map(|own| own.rule.value()).sum::<f64>() / 2.0),
            }
        };
        self.median(ideal).map(|(value, _)| value)
    }

    /// The limits on a number that they agree on, which it adds to the `role`.
    fn limits(&self, at: usize, axis: &Axis, role: &mut Role) -> Vec<Limit> {
        let mut agreed = Vec::new();
        for (slot, own) in
            self.kind.table.layout.slots.iter().enumerate().filter(|own| own.1.at == at)
        {
            let limit_of = |person: &Weigher| {
                person.utility.consideration.limits.iter().copied().find(|own| own.slot == slot)
            };
            let cost = self.median(|own| Some(limit_of(own)?.cost.min(WRITTEN_COST).into()));
            let value = self.median(|own| limit_of(own)?.rule.value());
            if let (Some(side), Some((cost, chance)), Some((value, _))) = (own.side, cost, value)
                && self.is_told(chance)
            {
                role.weight += cost;
                let is_usual = (side == Side::AtMost) == (role.direction == Some(Direction::Low));
                *if is_usual { &mut role.limit } else { &mut role.cap } =
                    Some(role::Limit { value, share: cost, chance });
                agreed.push(Limit {
                    slot,
                    at,
                    rule: Rule::cutoff(side, value, axis),
                    cost: cost as f32,
                });
            }
        }
        role.limit.iter_mut().chain(&mut role.cap).for_each(|own| own.share /= role.weight);
        agreed
    }

    /// The weight with which `curve` comes nearest to `means`, and the squared error that is left.
    fn least_squares(&self, at: usize, curve: &Curve, means: &[f32]) -> (f32, f32) {
        let gains = (self.rows.blocks())
            .flat_map(|block| with_simd!(simd => Lanes::from(curve.of(simd, &block[at]))));
        let places = self.rows.blocks().flat_map(|block| block[at][0]);
        let points = gains.zip(means).zip(places).filter(|(_, place)| !place.is_nan());
        let points: Vec<_> = points.map(|((gain, &mean), _)| [gain, mean]).collect();
        let mean =
            |side: usize| points.iter().map(|own| own[side]).sum::<f32>() / points.len() as f32;
        // A sum ignores a constant, but shortfalls are compared with each other as they are.
        let means = if self.balance > 0.0 { [0.0; 2] } else { [mean(0), mean(1)] };
        let product = |a: usize, b: usize| {
            points.iter().map(|own| (own[a] - means[a]) * (own[b] - means[b])).sum::<f32>()
        };
        let weight = Some(product(0, 1) / product(0, 0)).filter(|own| own.is_finite());
        let weight = weight.unwrap_or_else(|| self.mean_weight(at));
        (weight, product(1, 1) - weight * product(0, 1))
    }

    fn mean_weight(&self, at: usize) -> f32 {
        let of = |&(Weigher { utility, .. }, share): &(&Weigher, f64)| {
            share as f32 * utility.unit * utility.gains[at].weight
        };
        self.people.iter().map(of).sum()
    }

    /// The median of `measure` among those who have it, and their share.
    fn median(&self, measure: impl Fn(&Weigher) -> Option<f64>) -> Option<(f64, f64)> {
        let own = self.people.iter().filter_map(|&(person, share)| Some((measure(person)?, share)));
        let own: Vec<_> = own.collect();
        let chance = own.iter().map(|(_, share)| share).sum::<f64>().min(1.0);
        Some((quantile(own, 0.5)?, chance))
    }

    fn is_told(&self, chance: f64) -> bool {
        chance >= self.kind.space().prior.dialogue.has_trait
    }
}
