//! What one attribute adds to a weighted sum, as the text of a term.

use std::collections::BTreeMap;

use pskyline_algebra::{AttributeOrder, Term};
use pskyline_choice::{Direction, Limit, Role, Taper, Word};
use pskyline_table::Kind;

use crate::bind::{Bound, unsupported};
use crate::{Error, Problem};

/// How a gain runs from 0 to 1 as its attribute goes from one of the `ends` to the other. See
/// [`Role`].
#[derive(Default)]
pub(super) struct Curve {
    pub(super) is_low: bool,
    pub(super) ends: [f64; 2],
    pub(super) ratios_from: Option<f64>,
    pub(super) taper: Taper,
    /// On the worse side, and on the other.
    pub(super) limits: [Option<Limit>; 2],
    pub(super) ideal: Option<f64>,
    pub(super) blank: f64,
}

impl From<&Role> for Curve {
    fn from(role: &Role) -> Self {
        Self {
            is_low: role.direction() == Some(Direction::Low),
            ends: role.ends(),
            ratios_from: role.ratios_from(),
            taper: role.taper(),
            limits: [role.limit(), role.cap()],
            ideal: role.ideal(),
            blank: role.blank(),
        }
    }
}

impl Curve {
    /// The same for values that are written as `written` says.
    fn renumbered(self, written: impl Fn(f64) -> f64) -> Self {
        let mut limits = self.limits;
        limits.iter_mut().flatten().for_each(|limit| limit.value = written(limit.value));
        Self {
            ends: self.ends.map(&written),
            ratios_from: self.ratios_from.map(|_| 0.0),
            ideal: self.ideal.map(&written),
            limits,
            ..self
        }
    }

    /// The gain of `value` before any taper or limit. `range` holds all that it can be.
    fn place(&self, value: &str, range: [f64; 2]) -> String {
        let [least, most] = self.ends;
        let short = |span: f64| super::quantity::rounded(span, 4);
        let (span, gap): (f64, Box<dyn Fn(f64, bool) -> String>) = match self.ratios_from {
            None => (
                short(most - least),
                Box::new(|other, is_above| match is_above {
                    true if other == 0.0 => value.to_owned(),
                    true if other < 0.0 => format!("({value} + {:e})", -other),
                    true => format!("({value} - {other:e})"),
                    false => format!("({other:e} - {value})"),
                }),
            ),
            Some(origin) => {
                let floor = self.ends[0];
                let value = if range[0] < floor {
                    format!("max({value}, {floor:e})")
                } else {
                    value.to_owned()
                };
                let value =
                    if origin == 0.0 { value } else { format!("({value} + {:e})", -origin) };
                let gap = move |other: f64, is_above| match is_above {
                    true => format!("log({value} / {:e})", other - origin),
                    false => format!("log({:e} / {value})", other - origin),
                };
                (short(libm::log((most - origin) / (least - origin))), Box::new(gap))
            }
        };
        let place = match self.ideal {
            Some(ideal) => return format!("(1 - abs({}) / {span:e})", gap(ideal, true)),
            None if self.is_low => format!("{} / {span:e}", gap(most, false)),
            None => format!("{} / {span:e}", gap(least, true)),
        };
        let has_absurdly_good = if self.is_low { range[0] < least } else { range[1] > most };
        if has_absurdly_good { format!("min({place}, 2)") } else { place }
    }
}

impl Problem<'_> {
    pub(super) fn gain(&self, bound: &Bound<'_>, mut curve: Curve) -> Result<String, Error> {
        let Bound { criterion, kind, .. } = bound;
        let term = format!("({:#})", criterion.term());
        let position = |listed: &[String]| {
            let words = listed.iter().map(|value| format!(", {}", Term::column(value)));
            format!("position({}{})", criterion.term(), words.collect::<String>())
        };
        let (mut range, mut has_blanks) = ([f64::NAN; 2], false);
        for (_, value) in bound.floats_in(self.rows.as_ref()) {
            match value {
                Some(value) => range = [range[0].min(value), range[1].max(value)],
                None => has_blanks = true,
            }
        }
        let mut value = match criterion.order() {
            AttributeOrder::Listed(listed) => position(listed),
            _ if *kind == Kind::Category => {
                let categories = self.categories(bound)?;
                curve = curve.renumbered(|own| categories.range(..=own as i64).count() as f64);
                range = curve.ends;
                position(&categories.into_values().collect::<Vec<_>>())
            }
            AttributeOrder::Low | AttributeOrder::High => term,
            order => {
                // A distance may be absurd, or differ from the learner's in its last digit.
                range = [curve.ends[0], f64::MAX];
                match order {
                    AttributeOrder::Around(target) => format!("abs({term} - {target})"),
                    AttributeOrder::Between(ends) => {
                        format!("max({} - {term}, {term} - {}, 0)", ends.low(), ends.high())
                    }
                    _ => return Err(unsupported(criterion)),
                }
            }
        };
        if range.iter().any(|end| end.is_infinite()) {
            let ([least, most], far) = (curve.ends, 100.0 * (curve.ends[1] - curve.ends[0]));
            value = format!("min(max({value}, {:e}), {:e})", least - far, most + far);
        }
        let place = curve.place(&value, range);
        let has_absurdly_bad =
            if curve.is_low { range[1] > curve.ends[1] } else { range[0] < curve.ends[0] };
        let gain = match curve.taper {
            Taper::Straight => place,
            Taper::Root if has_absurdly_bad => format!("(sqrt(max({place}, 0)) + min({place}, 0))"),
            Taper::Root => format!("sqrt({place})"),
            other => return Err(unsupported(&format!("{other:?}"))),
        };
        let gain = match has_blanks {
            true => format!("coalesce({gain}, {:.3})", curve.blank),
            false => gain,
        };
        let signs = if curve.is_low { ["<=", ">="] } else { [">=", "<="] };
        let (mut rest, mut steps) = (1.0, String::new());
        for (limit, sign) in curve.limits.into_iter().zip(signs) {
            let Some(Limit { value: cutoff, share, .. }) = limit else { continue };
            // A condition on a bare column would take its number in that column's notation.
            let lead: Term = format!("{value} - ({cutoff:e})").parse()?;
            steps += &format!(" + {share:.3} * true({lead:#} {sign} 0)");
            rest -= share;
        }
        Ok(if steps.is_empty() { gain } else { format!("({:.3} * {gain}{steps})", rest.max(0.0)) })
    }

    /// The labels of an ordered column, by their values.
    fn categories(&self, bound: &Bound<'_>) -> Result<BTreeMap<i64, String>, Error> {
        let column =
            pskyline_table::find_column(self.source.column_names(), bound.criterion.column())?;
        let labels = self.source.labels(column)?;
        let numbered =
            |row: usize| Some((bound.values.float(row)? as i64, labels[row].as_deref()?));
        let sorted: BTreeMap<_, _> = (0..labels.len()).filter_map(numbered).collect();
        Ok(sorted.into_iter().map(|(value, label)| (value, label.to_owned())).collect())
    }
}

/// The worths of a column's `words`, as a sum. The worst ones, and a blank, add nothing.
pub(super) fn worths(column: &Term, words: &[Word], weight: f64) -> String {
    let spelled = |words: &[Word]| -> Vec<String> {
        words
            .iter()
            .flat_map(|word| &word.text)
            .map(|text| Term::column(text).to_string())
            .collect()
    };
    let summand = |alike: &[Word]| {
        let worth = weight * alike[0].gain;
        let test = match spelled(alike).as_slice() {
            own if own.len() < alike.len() => {
                let others: Vec<_> =
                    spelled(words).into_iter().filter(|word| !own.contains(word)).collect();
                format!("not in ({})", others.join(", "))
            }
            [only] => format!("= {only}"),
            several => format!("in ({})", several.join(", ")),
        };
        format!("{worth:.3} * true({column} {test})")
    };
    let alike = words.chunk_by(|a, b| a.gain == b.gain).filter(|alike| alike[0].gain > 0.0);
    format!("({})", alike.map(summand).collect::<Vec<_>>().join(" + "))
}
