//! From many weighers to the one plain sum that stands for them.

use super::Weighers;
use super::person::{Weigher, table_of};
use super::sheet::{LANES, Sheet};
use super::utility::{Curve, Form, Gain, Kink, SHORTFALL, Shape, Utility, each};
use crate::feature::Direction;
use crate::field::List;
use crate::kind::{Kind, Leaning, Portrait, Sitter};
use crate::math::{quantile, random_for, systematic};
use crate::role::{Limit, Role, Taper};
use crate::sampler::Population;
use crate::space::{Axis, Seen};

/// A gain that matters has at least this weight, so that it breaks ties.
const LEAST_WEIGHT: f32 = 1e-6;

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
    rows: &'a Sheet,
    /// How sure it must be that a word is good, or bad.
    has_side: f64,
    /// See [`Estimate::balance`](crate::Estimate::balance).
    balance: f64,
}

impl Weighers {
    /// The fit to all of them, unless its best rows are unlikely favourites, as those of a mean of
    /// unlike tastes may be. Then it is the fit to those who have the likeliest, and if need be one
    /// that tells more words apart.
    pub(super) fn fit(&self, population: &Population<Weigher>, sitter: &Sitter<'_>) -> Portrait {
        let (jurors, sample) = (&sitter.jurors, &self.space().sample);
        let [people, count] = self.space().prior.effort.portrait;
        let likely =
            (0..count).map(|at| self.field.row(jurors[at * jurors.len() / count].1.positions[0]));
        let rows = likely.chain((0..count).map(|at| sample[at * sample.len() / count]));
        let rows = &Sheet::new(&self.space().axes, &rows.map(Seen::listed).collect::<Vec<_>>());
        let backers = |best: &List| {
            let own = jurors.iter().filter(|(_, list)| list.common(best) > 0);
            own.map(|&(who, _)| (&population.people[who], 1.0)).collect::<Vec<_>>()
        };
        let camps = jurors.iter().step_by(jurors.len().div_ceil(count));
        let camps = camps.map(|(_, list)| backers(&List::new(vec![list.positions[0]])));
        let camp = camps.max_by_key(Vec::len).unwrap_or_default();
        let mean_backers = |portrait: &Portrait| {
            let best = List::new(portrait.best.clone());
            jurors.iter().map(|(_, list)| list.common(&best)).sum::<usize>() / best.positions.len()
        };

        let picks = systematic(&population.shares, people, &mut random_for(0, []));
        let all = picks.into_iter().map(|who| (&population.people[who], 1.0)).collect();
        let [sure, bold] = self.space().prior.dialogue.has_side;
        let mut portrait = Fit::new(self, all, rows, sure).portrait(sitter);
        for has_side in [sure, bold] {
            if 3 * mean_backers(&portrait) < camp.len() {
                let next = Fit::new(self, camp.clone(), rows, has_side).portrait(sitter);
                portrait = std::cmp::max_by_key(next, portrait, mean_backers);
            }
        }
        let is_passed_over = |row: usize| {
            let at = self.field.position(row).filter(|at| portrait.best.contains(at));
            let chance = |at| backers(&List::new(vec![at])).len() as f64 / jurors.len() as f64;
            let (most, losses) = self.space().prior.dialogue.passed_over;
            self.marks.losses(row) >= losses && at.is_some_and(|at| chance(at) < most)
        };
        Portrait { stand_outs: self.stand_outs(population, is_passed_over), ..portrait }
    }

    /// Rows whose appeal is likely past the usual, or is what sinks a row that `is_passed_over`.
    fn stand_outs(
        &self,
        population: &Population<Weigher>,
        is_passed_over: impl Fn(usize) -> bool,
    ) -> Vec<(usize, f64)> {
        let prior = &self.space().prior;
        let stand_out = |&row: &usize| {
            let identity = self.marked.identity(row, self.space().key(row));
            let (mut mean, mut sides) = (0.0, [0.0; 2]);
            for (person, share) in population.iter() {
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
        Some(f64::from(weight) * gain)
    }
}

impl<'a> Fit<'a> {
    fn new(
        kind: &'a Weighers,
        mut people: Vec<(&'a Weigher, f64)>,
        rows: &'a Sheet,
        has_side: f64,
    ) -> Self {
        let total: f64 = people.iter().map(|(_, share)| share).sum();
        people.iter_mut().for_each(|(_, share)| *share /= total);
        let fit = Self { kind, people, rows, has_side, balance: 0.0 };
        let shares = fit.median(|own| Some(own.utility.balance.into()).filter(|&own| own > 0.0));
        let share = shares.filter(|&(_, chance)| fit.is_told(chance)).map_or(0.0, |each| each.0);
        Self { balance: (f64::from(SHORTFALL) * share / (1.0 - share)).round(), ..fit }
    }

    fn portrait(&self, sitter: &Sitter<'_>) -> Portrait {
        let axes = &self.kind.space().axes;
        let (mut roles, mut gains, mut worths) = (Vec::new(), Vec::new(), Vec::new());
        let idleness = |at: usize| sitter.chance(at, Leaning::Ignores);
        let surest = (0..axes.len()).min_by(|&a, &b| idleness(a).total_cmp(&idleness(b)));
        for (at, axis) in axes.iter().enumerate() {
            // Something must matter.
            let must_count = Some(at) == surest;
            let allowed =
                sitter.leanings[at].iter().filter(|own| !must_count || own.0 != Leaning::Ignores);
            let likeliest = allowed.max_by(|a, b| a.1.total_cmp(&b.1));
            let leaning = likeliest.map_or(Leaning::Ignores, |own| own.0);
            let mut role = Role::idle(axis.range, sitter.chance(at, leaning));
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
                _ => self.curve(at, axis, leaning, &mut role),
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
        };
        let best = self.kind.search().favourites(&[(&utility, None)]).swap_remove(0);
        Portrait { priorities: None, roles, balance, stand_outs: Vec::new(), best }
    }

    /// How far each word is above the average one. That is taken for 0 unless they agree on its
    /// side, or the column `must_count` and they agree on no word more.
    fn worths(&self, at: usize, count: usize, must_count: bool) -> Vec<f32> {
        let (mut means, mut sides, mut minding) = (vec![0.0; count], vec![0.0_f64; count], 0.0);
        for &(Weigher { utility, .. }, share) in &self.people {
            let Gain { weight: weight @ f32::MIN_POSITIVE.., form: Form::Words(table) } =
                utility.gains[at]
            else {
                continue;
            };
            let worths = &utility.worths[table][..count];
            let average = worths.iter().sum::<f32>() / count as f32;
            for (word, worth) in worths.iter().enumerate() {
                means[word] += share as f32 * utility.unit * weight * (worth - average);
                sides[word] += if *worth > average { share } else { -share };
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

    /// Of the plain curves with the kink that they agree on, the one nearest to their mean gain.
    fn curve(&self, at: usize, axis: &Axis, leaning: Leaning, role: &mut Role) -> Gain {
        let prior = &self.kind.space().prior;
        let direction = if let Leaning::Towards(own) = leaning { own } else { Direction::High };
        let kink = self.agreed_kink(at, leaning);
        let plain = Shape { kink: kink.map(|(kink, _)| kink), ..Shape::plain(direction) };
        let curved = [Shape { ratios: 1.0, ..plain }, Shape { taper: 1.0, ..plain }];
        let curved = &curved[..if plain.has_ideal() { 1 } else { 2 }];

        let mut means = vec![[0.0; LANES]; self.rows.blocks().len()];
        for &(person, share) in &self.people {
            for (mean, block) in means.iter_mut().zip(self.rows.blocks()) {
                let gains = person.utility.gain(at, &block[at]);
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
        (role.direction, role.weight) = (Some(direction), weight.into());
        (role.ends, role.ratios_from) = (scale.ends, scale.origin);
        role.taper = if curve.shape.taper > 0.0 { Taper::Root } else { Taper::Straight };
        role.blank = f64::from(1.0 - curve.blank_loss());
        match kink {
            Some(((value, Kink::Limit(cost)), chance)) => {
                role.weight += f64::from(cost);
                role.limit = Some(Limit { value, share: f64::from(cost) / role.weight, chance });
            }
            Some(((value, Kink::Ideal), _)) => (role.ideal, role.direction) = (Some(value), None),
            None => {}
        }
        Gain { weight, form: Form::Curve(curve) }
    }

    /// With the chance that they have one of its kind.
    fn agreed_kink(&self, at: usize, leaning: Leaning) -> Option<((f64, Kink), f64)> {
        let kink_of = |person: &Weigher| match person.utility.gains[at].form {
            Form::Curve(curve) if self.kind.leaning(person, at) == leaning => curve.shape.kink,
            _ => None,
        };
        let place_of = |is_wanted: fn(Kink) -> bool| {
            self.median(|person| kink_of(person).filter(|own| is_wanted(own.1)).map(|own| own.0))
        };
        if leaning == Leaning::Picks {
            return place_of(|_| true).map(|(value, chance)| ((value, Kink::Ideal), chance));
        }
        // The mean cost is what the mean gain holds. Any other would leak into the fitted slope.
        let costs = self.people.iter().map(|&(person, share)| match kink_of(person) {
            Some((_, Kink::Limit(cost))) => share as f32 * cost,
            _ => 0.0,
        });
        let cost = Kink::Limit(costs.sum());
        let limit = place_of(|kink| matches!(kink, Kink::Limit(_)));
        let limit = limit.map(|(value, chance)| ((value, cost), chance));
        limit.filter(|&(_, chance)| self.is_told(chance))
    }

    /// The weight with which `curve` comes nearest to `means`, and the squared error that is left.
    fn least_squares(&self, at: usize, curve: &Curve, means: &[f32]) -> (f32, f32) {
        let with = |weight| self.rows.blocks().flat_map(move |block| curve.of(&block[at], weight));
        let places = self.rows.blocks().flat_map(|block| block[at][0]);
        let all = with(1.0).zip(with(0.0)).zip(means).zip(places);
        // A limit's cost is there at any weight, so it is taken off both sides.
        let points = all.filter(|(_, place)| !place.is_nan());
        let points: Vec<_> =
            points.map(|(((one, none), mean), _)| [one - none, mean - none]).collect();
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
