use std::collections::HashSet;

use pskyline_algebra::{Attribute, AttributeSet, Criterion, Preference};
use pskyline_choice::{Estimate, Role};
use pskyline_winnow::FixedBitSet;

use super::sum::by_weight;
use super::verdicts::Verdicts;
use super::{WeightedSum, hints, words};
use crate::learning::finding::{Belief, Found, Grounds};
use crate::{Error, Mark, Problem};

const LIKELY: f64 = 0.05;

impl Problem<'_> {
    /// Puts `estimate` in this problem's names and units. With `top` the list has exactly so many
    /// rows: the likeliest, then the next best under the preference.
    pub(crate) fn advice(
        &self,
        open: AttributeSet,
        estimate: Estimate,
        marks: &[Mark],
        top: Option<usize>,
    ) -> Result<Found, Error> {
        let (attributes, roles) = (self.dataset.attributes(), estimate.roles());
        let bind = |preference: &Preference| Problem::new(self.source, preference, &self.scope());
        // With the directions known, a row that is off the front is nobody's best.
        let front: Option<FixedBitSet> =
            open.is_empty().then(|| estimate.candidates().iter().copied().collect());
        let (learned, sum, mut account) = match estimate.priorities() {
            Some(priorities) => {
                let (whole, origins, tie_breakers) = self.ranked(priorities, roles)?;
                let learned = bind(&whole)?;
                let hidden = learned.idle(whole.expression(), 1, front.as_ref()) | tie_breakers;
                (learned, None, words::of_ranker(self, &estimate, &whole, &origins, hidden))
            }
            None => {
                let sum = WeightedSum::learned(self, roles, estimate.balance())?;
                let learned = match &sum {
                    Some(sum) => bind(sum.preference())?,
                    None => {
                        let (only, role) = by_weight(self, roles)[0];
                        bind(&Preference::skyline(vec![self.directed(only, role)?.within(None)?])?)?
                    }
                };
                (learned, sum, words::of_weigher(self, &estimate))
            }
        };

        account.add(None, estimate.others().map(words::of_others));

        // These allow for noise in the values, which the estimate's own chances do not.
        let verdicts = Verdicts::new(self, &estimate)?;
        let chances =
            verdicts.as_ref().map_or_else(|| estimate.chances().collect(), Verdicts::chances);
        let mut rows = match (top, &verdicts) {
            (Some(count), None) => likeliest(estimate.likeliest(), &learned, count)?,
            (Some(count), Some(_)) => {
                let mut order = chances.clone();
                order.sort_by(|a, b| b.1.total_cmp(&a.1));
                likeliest(order.into_iter().map(|own| own.0), &learned, count)?
            }
            (None, _) => listed(&estimate, &learned, marks, front.as_ref())?,
        };
        verdicts.iter().filter(|_| top.is_none()).for_each(|own| own.extend(&mut rows));
        rows.sort_unstable();
        rows.dedup();
        let (covers, expected_f) = match &verdicts {
            Some(verdicts) => (verdicts.covers(&rows), verdicts.expected_f(&rows)),
            None => (estimate.covers(&rows), estimate.expected_f(&rows)),
        };

        let directed = attributes.iter().zip(roles).map(|(each, role)| self.mattering(each, role));
        let directed = directed.collect::<Result<Vec<_>, _>>()?;
        let mut skyline = None;
        if !open.is_empty() {
            let mut seen = HashSet::new();
            let distinct = directed.iter().flatten().filter(|each| seen.insert(each.to_string()));
            let learned = Preference::skyline(distinct.cloned().collect())?;
            let size = bind(&learned)?.front().count_ones(..);
            skyline = Some((learned, size));
        }
        let hints = hints::of(self, &estimate);
        let belief = Belief { estimate, covers, sum, account, hints, directed, skyline };
        let (chances, grounds) = (Some((chances, expected_f)), Grounds::Robust(belief.into()));
        Ok(Found { preference: learned.preference, rows, chances, grounds })
    }

    fn mattering(&self, attribute: Attribute, role: &Role) -> Result<Option<Criterion>, Error> {
        let matters =
            role.direction().is_some() || role.ideal().is_some() || !role.words().is_empty();
        matters.then(|| Ok(self.directed(attribute, role)?.within(None)?)).transpose()
    }
}

/// The liked rows, the estimate's list, and the best rows under the preference as it is written. A
/// weighted sum is only a summary, so its best rows must be likely favourites.
fn listed(
    estimate: &Estimate,
    learned: &Problem<'_>,
    marks: &[Mark],
    front: Option<&FixedBitSet>,
) -> Result<Vec<usize>, Error> {
    let trusted = marks.iter().filter(|mark| !estimate.doubted().contains(mark));
    let liked = trusted.filter_map(|mark| mark.liked()).filter(|&row| learned.in_scope(row));
    let query = learned.query(learned.preference.expression());
    let best = front.map_or(query, |rows| query.within(rows)).run(&learned.dataset)?;
    let is_likely =
        |&row: &usize| estimate.priorities().is_some() || estimate.chance(row) >= LIKELY;
    let is_spurned = |row| estimate.stand_outs().iter().any(|&(own, by)| own == row && by < 0.0);
    let best = best.rows().iter().copied().filter(is_likely).filter(|&row| !is_spurned(row));
    Ok(liked.chain(estimate.rows()).chain(best).collect())
}

fn likeliest(
    order: impl Iterator<Item = usize>,
    learned: &Problem<'_>,
    count: usize,
) -> Result<Vec<usize>, Error> {
    let mut rows: Vec<usize> = order.take(count).collect();
    if rows.len() < count {
        let ranking = learned.at_least(count)?;
        let mut others: Vec<_> = ranking.levels().iter().zip(ranking.rows()).collect();
        others.sort_unstable();
        let taken: FixedBitSet = rows.iter().copied().collect();
        rows.extend(others.into_iter().map(|(_, &row)| row).filter(|&row| !taken[row]));
    }
    rows.truncate(count);
    Ok(rows)
}
