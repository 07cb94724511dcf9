//! How a weigher answers, given the utilities of the rows on show: a multinomial logit with an
//! outside option, a threshold of indifference and lapses.

use super::consideration::is_ruled_out;
use crate::marks::{ANSWERS, Guessing, NONE, TOSS_UP};
use crate::math::{LANES, Lanes, each, exp, index_at, logistic, normal_share};
use crate::prior::LogNormal;
use crate::space::Space;

/// The utility of a place at which no row is shown.
pub(super) const ABSENT: f32 = -1e9;

#[derive(Clone, Copy)]
pub(super) struct ResponseStyle {
    sharpness: f32,
    /// The log-odds that a lead must pass to be more than a toss-up.
    threshold: f32,
    /// The chance that they say "none" when no row on show is in their consideration set.
    refuses: f32,
    pub(super) lapse_rate: f32,
    /// The lapse rate when they choose among such rows all the same.
    careless_rate: f32,
    guessing: Guessing,
    pub(super) pickiness: f32,
}

/// A style for each lane. The lanes are several questions to one person, or several people.
pub(super) struct Styles {
    sharpness: Lanes,
    threshold: Lanes,
    refuses: Lanes,
    lapse_rate: Lanes,
    careless_rate: Lanes,
    toss_up_by_lapse: Lanes,
    none_by_lapse: Lanes,
}

/// The chances of each answer as it is meant and as a lapse, which add up to 1 together.
pub(super) struct Responses {
    pub(super) meant: [Lanes; ANSWERS],
    /// Of any one row, of a toss-up, and of none.
    pub(super) lapsed: [Lanes; 3],
}

impl ResponseStyle {
    pub(super) const SCORES: usize = 7;

    pub(super) fn new(scores: &[f32; Self::SCORES], space: &Space) -> Self {
        let [sharpness, decisive, toss_up, gap, lapses, pickiness, none] = *scores;
        let (anyone, weigher) = (&space.prior.anyone, &space.prior.weigher);
        let size = |(mean, deviation): LogNormal, score: f32| exp(mean + deviation * score);
        let boost =
            if normal_share(decisive) < weigher.decisive.0 { weigher.decisive.1 } else { 1.0 };
        let sharpness = boost * size(weigher.sharpness, sharpness) / space.shortness.sqrt();
        let says_toss_up = normal_share(toss_up) < weigher.says_toss_up;
        let says_none = normal_share(none) < weigher.says_none;
        let refusal =
            index_at(weigher.refusals.map(|each| each.1), normal_share(none) / weigher.says_none);
        let threshold = weigher.least_threshold + sharpness * size(weigher.even_gap, gap);
        let lapse_rate = index_at(anyone.lapses.map(|each| each.1), normal_share(lapses));
        let lapse_rate = anyone.lapses[lapse_rate].0;
        Self {
            sharpness,
            threshold: if says_toss_up { threshold } else { 0.0 },
            refuses: if says_none { weigher.refusals[refusal].0 } else { 0.0 },
            lapse_rate,
            careless_rate: lapse_rate.max(if says_none { 0.0 } else { weigher.careless }),
            guessing: Guessing::new(anyone, says_toss_up, says_none),
            pickiness: size(weigher.pickiness, pickiness),
        }
    }
}

impl Styles {
    #[inline(always)]
    pub(super) fn new(of_lane: impl Fn(usize) -> ResponseStyle) -> Self {
        Self {
            sharpness: each(|lane| of_lane(lane).sharpness),
            threshold: each(|lane| of_lane(lane).threshold),
            refuses: each(|lane| of_lane(lane).refuses),
            lapse_rate: each(|lane| of_lane(lane).lapse_rate),
            careless_rate: each(|lane| of_lane(lane).careless_rate),
            toss_up_by_lapse: each(|lane| of_lane(lane).guessing.toss_up),
            none_by_lapse: each(|lane| of_lane(lane).guessing.none),
        }
    }

    /// Given the utility of the row at each place, and how many rows are on show.
    #[inline(always)]
    pub(super) fn respond(&self, utilities: &[Lanes], sizes: &Lanes) -> Responses {
        let [mut top, mut second] = [[ABSENT; LANES]; 2];
        for own in utilities {
            for lane in 0..LANES {
                let lesser = if own[lane] < top[lane] { own[lane] } else { top[lane] };
                top[lane] = if own[lane] < top[lane] { top[lane] } else { own[lane] };
                second[lane] = if lesser < second[lane] { second[lane] } else { lesser };
            }
        }
        let (mut meant, mut total) = ([[0.0; LANES]; ANSWERS], [0.0; LANES]);
        for (odds, own) in meant.iter_mut().zip(utilities) {
            for lane in 0..LANES {
                odds[lane] = exp(self.sharpness[lane] * (own[lane] - top[lane]));
                total[lane] += odds[lane];
            }
        }

        let (mut scale, mut lapsed) = ([0.0; LANES], [[0.0; LANES]; 3]);
        for lane in 0..LANES {
            let (lapse_rate, refuses) = match is_ruled_out(top[lane]) {
                true => (self.careless_rate[lane], self.refuses[lane]),
                false => (self.lapse_rate[lane], 0.0),
            };
            let lead = self.sharpness[lane] * (top[lane] - second[lane]);
            let decides =
                logistic(lead - self.threshold[lane]) + logistic(-lead - self.threshold[lane]);
            let decides = if decides < 1.0 { decides } else { 1.0 };
            let weighs = (1.0 - lapse_rate) * (1.0 - refuses);
            scale[lane] = weighs * decides / total[lane];
            meant[TOSS_UP][lane] = weighs * (1.0 - decides);
            meant[NONE][lane] = (1.0 - lapse_rate) * refuses;

            let (toss_up, none) = (self.toss_up_by_lapse[lane], self.none_by_lapse[lane]);
            lapsed[0][lane] = lapse_rate / (sizes[lane] + toss_up + none);
            lapsed[1][lane] = lapsed[0][lane] * toss_up;
            lapsed[2][lane] = lapsed[0][lane] * none;
        }
        for odds in &mut meant[..utilities.len()] {
            *odds = each(|lane| odds[lane] * scale[lane]);
        }
        Responses { meant, lapsed }
    }
}

impl Responses {
    #[inline(always)]
    pub(super) fn lapsed(&self, answer: usize) -> &Lanes {
        &self.lapsed[(answer + 1).saturating_sub(TOSS_UP)]
    }

    #[inline(always)]
    pub(super) fn total(&self, answer: usize) -> Lanes {
        each(|lane| self.meant[answer][lane] + self.lapsed(answer)[lane])
    }
}
