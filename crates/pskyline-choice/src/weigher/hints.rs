//! The limits that the posterior suspects and the marks bear out.

use std::collections::HashSet;

use pskyline_algebra::Attribute;

use super::Weighers;
use super::consideration::{Rule, Slot};
use super::person::Weigher;
use crate::hint::{Hint, Need};
use crate::math::quantile;
use crate::sampler::Particles;
use crate::space::Side;

impl Weighers {
    /// The likeliest first, for someone who is of this kind by the `chance`.
    pub(crate) fn hints(&self, particles: &Particles<Weigher>, chance: f64) -> Vec<Hint> {
        let hint = |(index, &Slot { at, side, .. }): (usize, &Slot)| {
            let rule = |(person, weight): (&Weigher, f64)| {
                let mut limits = person.utility.consideration.limits.iter();
                Some((limits.find(|own| own.slot == index)?.rule, chance * weight))
            };
            let rules: Vec<(Rule, f64)> = particles.iter().filter_map(rule).collect();
            let (need, chance) = match side {
                Some(side) => self.cutoff_hint(at, side, &rules)?,
                None => self.words_hint(at, &rules)?,
            };
            Some(Hint { attribute: Attribute::new(at).ok()?, need, chance: chance.min(1.0) })
        };
        let mut hints = Vec::from_iter(self.table.layout.slots.iter().enumerate().filter_map(hint));
        hints.sort_by(|a, b| b.chance.total_cmp(&a.chance));
        hints
    }

    /// The mode of the middle half of the cutoffs, which is mostly a round number.
    fn cutoff_hint(&self, at: usize, side: Side, rules: &[(Rule, f64)]) -> Option<(Need, f64)> {
        let values = &self.space().axes[at].values;
        let breaks = |row: usize, cutoff: f64| match side {
            Side::AtLeast => values[row] < cutoff,
            Side::AtMost => values[row] > cutoff,
        };
        let cutoffs = rules.iter().filter_map(|&(rule, weight)| Some((rule.value()?, weight)));
        let cutoffs = cutoffs.filter(|own| !self.marks.taken().any(|row| breaks(row, own.0)));
        let mut cutoffs: Vec<(f64, f64)> = cutoffs.collect();
        let chance = cutoffs.iter().map(|own| own.1).sum();
        let middle = quantile(cutoffs.clone(), 0.25)?..=quantile(cutoffs.clone(), 0.75)?;
        cutoffs.retain(|own| middle.contains(&own.0));
        cutoffs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mass = |same: &[(f64, f64)]| (same[0].0, same.iter().map(|own| own.1).sum::<f64>());
        let masses = cutoffs.chunk_by(|a, b| a.0 == b.0).map(mass);
        let (cutoff, _) = masses.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let need = if side == Side::AtLeast { Need::AtLeast(cutoff) } else { Need::AtMost(cutoff) };
        self.is_borne_out(chance, |row| breaks(row, cutoff)).then_some((need, chance))
    }

    fn words_hint(&self, at: usize, rules: &[(Rule, f64)]) -> Option<(Need, f64)> {
        let axis = &self.space().axes[at];
        let (mut texts, mut surest) = (Vec::new(), 0.0_f64);
        for (word, text) in axis.words.as_ref()?.texts().enumerate() {
            let has_word = |row: usize| axis.values[row] == word as f64;
            let chance = rules.iter().filter(|own| own.0.fails(word)).map(|own| own.1).sum();
            if !self.marks.taken().any(has_word) && self.is_borne_out(chance, has_word) {
                texts.push(text.to_owned());
                surest = surest.max(chance);
            }
        }
        (!texts.is_empty()).then_some((Need::Not(texts), surest))
    }

    /// Rows that a stated limit rules out were passed over for that. One who has refused every row has
    /// not shown which column is to blame.
    fn is_borne_out(&self, chance: f64, breaks: impl Fn(usize) -> bool) -> bool {
        let (least_chance, fewest_rows) = self.space().prior.dialogue.hint;
        let rows = self.marks.passed_over().filter(|row| !self.marks.ruled_out.contains(row));
        chance >= least_chance
            && self.marks.taken().next().is_some()
            && rows.filter(|&row| breaks(row)).collect::<HashSet<_>>().len() >= fewest_rows
    }
}
