use std::collections::HashSet;

use pskyline_algebra::{Attribute, AttributeSet, Criterion, Preference};
use pskyline_choice::{Estimate, Role};
use pskyline_winnow::FixedBitSet;

use super::features::Features;
use super::sum::by_weight;
use super::verdicts::Verdicts;
use super::{Dialogue, WeightedSum, words};
use crate::{Account, Error, Mark, Problem};

/// What the robust method has found: one preference, a short list, and what that means in words.
///
/// It serialises to the object that `pskyline learn --method robust --format json` prints, in
/// which rows count from 1.
#[derive(Clone, Debug)]
pub struct Advice {
    preference: Preference,
    rows: Vec<usize>,
    estimate: Estimate,
    /// These allow for noise in the values, which the estimate's own do not.
    pub(in crate::learning) chances: Vec<(usize, f64)>,
    pub(in crate::learning) expected_f: f64,
    covers: f64,
    pub(in crate::learning) sum: Option<WeightedSum>,
    pub(in crate::learning) account: Account,
    words: String,
    names: Vec<String>,
    /// Each attribute in its direction, unless it does not matter.
    pub(in crate::learning) directed: Vec<Option<Criterion>>,
    pub(in crate::learning) skyline: Preference,
    /// If no attribute is open it is the problem's own, which a finding counts only on demand.
    pub(in crate::learning) skyline_size: Option<usize>,
    pub(in crate::learning) row_count: usize,
}

impl Problem<'_> {
    /// Puts what `dialogue` has learned in this problem's names and units. With `top` the list
    /// has exactly so many rows: the likeliest, then the next best under the preference.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if the dialogue is about other attributes, rows or values.
    pub fn advise(&self, dialogue: &Dialogue, top: Option<usize>) -> Result<Advice, Error> {
        if dialogue.digest != Features::of(self).digest() {
            return Err(Error::Argument("this dialogue is about another problem".into()));
        }
        let mut advice =
            self.advice(dialogue.open, dialogue.estimate().clone(), dialogue.marks(), top)?;
        advice.skyline_size.get_or_insert_with(|| self.skyline_size());
        Ok(advice)
    }

    pub(in crate::learning) fn advice(
        &self,
        open: AttributeSet,
        estimate: Estimate,
        marks: &[Mark],
        top: Option<usize>,
    ) -> Result<Advice, Error> {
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
        let (skyline, skyline_size) = if open.is_empty() {
            (self.as_skyline(), None)
        } else {
            let mut seen = HashSet::new();
            let distinct = directed.iter().flatten().filter(|each| seen.insert(each.to_string()));
            let skyline = Preference::skyline(distinct.cloned().collect())?;
            let size = bind(&skyline)?.skyline_size();
            (skyline, Some(size))
        };
        Ok(Advice {
            preference: learned.preference,
            rows,
            chances,
            expected_f,
            covers,
            sum,
            words: account.to_string(),
            account,
            names: attributes.iter().map(|each| self.preference.name(each).to_owned()).collect(),
            directed,
            skyline,
            skyline_size,
            row_count: self.dataset.row_count(),
            estimate,
        })
    }

    fn mattering(&self, attribute: Attribute, role: &Role) -> Result<Option<Criterion>, Error> {
        let matters =
            role.direction().is_some() || role.ideal().is_some() || !role.words().is_empty();
        matters.then(|| Ok(self.directed(attribute, role)?.within(None)?)).transpose()
    }
}

/// The liked rows, the estimate's list, and the best rows under the preference as it is written.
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
    let is_spurned = |row| estimate.stand_outs().iter().any(|&(own, by)| own == row && by < 0.0);
    let best = best.rows().iter().copied().filter(|&row| !is_spurned(row));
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

impl Advice {
    /// The one preference that explains the marks best. A weighted sum is a single term.
    pub fn preference(&self) -> &Preference {
        &self.preference
    }

    /// The short list, in ascending order. Beyond the preference's best rows it holds liked rows,
    /// and rows that cover what is still uncertain. A best row that the person keeps passing over
    /// is [left off](Estimate::stand_outs).
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The chance that the list holds at least one of the person's best rows.
    pub fn covers(&self) -> f64 {
        self.covers
    }

    /// Each row's chance, the doubted marks, the next question and more. It takes noisy values for true.
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    /// What matters to the person, in lines of words and the columns' own units.
    pub fn words(&self) -> &str {
        &self.words
    }

    /// The length of the Pareto front, with open attributes as they were learned.
    pub fn skyline_size(&self) -> usize {
        self.skyline_size.expect("`advise` has counted it")
    }

    /// For each two attributes, the chance that the person ranks and the first outranks the second.
    pub fn edge_chances(&self) -> Vec<(&str, &str, f64)> {
        let all = AttributeSet::first_n(self.names.len()).unwrap_or_default();
        let pairs = all.iter().flat_map(|more| (all - more).iter().map(move |less| (more, less)));
        let name = |attribute: Attribute| self.names[attribute.index()].as_str();
        pairs
            .map(|(more, less)| (name(more), name(less), self.estimate.outranks(more, less)))
            .collect()
    }
}
