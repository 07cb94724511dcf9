//! Noisy values, and chances of being truly best, in words.

use pskyline::StandardErrors;
use pskyline::algebra::Attribute;

use super::{Explanation, chance, list, rounded};
use crate::{List, Why};

/// A row with less of a chance is drawn as doubtful.
pub const SURE: f64 = 0.9;
/// A smaller lead in chance may come from the draws.
const CLEARLY_LIKELIER: f64 = 0.05;

impl Explanation<'_> {
    /// `0.8712 ± 0.0043`, to the error's second digit. An exact value is as usual.
    pub fn with_error(&self, errors: &StandardErrors, attribute: Attribute, row: usize) -> String {
        let error = errors.of(attribute, row);
        match self.problem.value(attribute, row).filter(|value| value.is_finite() && error > 0.0) {
            Some(value) if !value.is_normal() => format!("0 ± {}", rounded(error, 2)),
            Some(value) => {
                let [own, of_error] = [value.abs(), error].map(|size| libm::log10(size).floor());
                let digits = (own - of_error + 2.0).clamp(2.0, 15.0) as usize;
                format!("{} ± {}", rounded(value, digits), rounded(error, 2))
            }
            None => self.values_in(&[row], attribute).concat(),
        }
    }

    /// Where the likeliest best is none of the best by the measured values, as with 99 passes of 100 beside
    /// 2 of 2.
    pub fn likelier(&self, found: &List) -> Option<String> {
        let &(row, most) = found.chances.as_ref()?.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let measured = found.rows.iter().zip(found.are_best()).filter(|own| own.1);
        let own = measured.filter_map(|own| found.chance(*own.0)).reduce(f64::max)?;
        (most >= own + CLEARLY_LIKELIER).then(|| {
            let (name, most, own) = (self.names.title(row), chance(most), chance(own));
            format!("{name} is likelier to be truly best than what leads as measured: {most} against {own}.")
        })
    }

    pub fn measure_next(&self, found: &List) -> Option<String> {
        let names = list(found.measure_next.iter().map(|&row| self.names.row(row)));
        let more =
            if self.problem.repeats().is_some() { "More repeats" } else { "A closer measurement" };
        (!names.is_empty()).then(|| format!("{more} of {names} would settle the most."))
    }

    /// `None` for exact values.
    pub fn by_true_values(&self, why: &Why) -> Option<String> {
        let duel = why.duel.as_ref().map(|duel| duel.rows().1).zip(why.odds);
        let duel = duel.map(|(rival, [wins, loses])| {
            let (rival, wins, loses) = (self.names.row(rival), chance(wins), chance(loses));
            format!("\nThe chance that it truly beats {rival} is {wins}; that it loses, {loses}.")
        });
        Some(format!(
            "That is by the measured values. By the true ones, its chance of being among the best is {}.{}",
            chance(why.chance?),
            duel.unwrap_or_default()
        ))
    }
}
