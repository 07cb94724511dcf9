//! What one attribute adds to a weighted sum, as the text of a term.

use std::collections::BTreeMap;

use pskyline_algebra::{AttributeOrder, Term};
use pskyline_choice::{Direction, Limit, Role, Taper};
use pskyline_table::Kind;

use crate::bind::{Bound, unsupported};
use crate::{Error, Problem};

/// How a gain runs from 0 to 1 as its attribute goes over the `range`. See [`Role`].
#[derive(Default)]
pub(super) struct Curve {
    pub(super) is_low: bool,
    pub(super) range: [f64; 2],
    pub(super) taper: Taper,
    pub(super) limit: Option<Limit>,
    pub(super) ideal: Option<f64>,
}

impl From<&Role> for Curve {
    fn from(role: &Role) -> Self {
        Self {
            is_low: role.direction() == Some(Direction::Low),
            range: role.range(),
            taper: role.taper(),
            limit: role.limit(),
            ideal: role.ideal(),
        }
    }
}

impl Problem<'_> {
    pub(super) fn gain(&self, bound: &Bound<'_>, curve: Curve) -> Result<String, Error> {
        let Curve { is_low, mut range, taper, limit, ideal } = curve;
        let Bound { criterion, values, kind, .. } = bound;
        let term = format!("({:#})", criterion.term());
        let position = |listed: &[String]| {
            let words = listed.iter().map(|value| format!(", {}", Term::column(value)));
            format!("position({}{})", criterion.term(), words.collect::<String>())
        };
        let (mut needs_clamping, mut categories) = (false, BTreeMap::new());
        let value = match criterion.order() {
            AttributeOrder::Listed(listed) => position(listed),
            _ if *kind == Kind::Category => {
                categories = self.categories(bound)?;
                range = [1.0, categories.len() as f64];
                position(&categories.values().cloned().collect::<Vec<_>>())
            }
            AttributeOrder::Low | AttributeOrder::High => term,
            order => {
                // A distance may differ from the learner's in its last digit.
                needs_clamping = taper == Taper::Root;
                match order {
                    AttributeOrder::Around(target) => format!("abs({term} - {target})"),
                    AttributeOrder::Between(ends) => {
                        format!("max({} - {term}, {term} - {}, 0)", ends.low(), ends.high())
                    }
                    _ => return Err(unsupported(criterion)),
                }
            }
        };
        let ([least, most], span) = (range, super::words::rounded(range[1] - range[0], 4));
        let as_written = |own: f64| match categories.len() {
            0 => own,
            _ => categories.range(..=own as i64).count() as f64,
        };
        let mut place = match ideal.map(as_written) {
            Some(ideal) => format!("(1 - abs({value} - ({ideal:e})) / {span:e})"),
            _ if is_low => format!("({most:e} - {value}) / {span:e}"),
            _ if least == 0.0 => format!("{value} / {span:e}"),
            _ if least < 0.0 => format!("({value} + {:e}) / {span:e}", -least),
            _ => format!("({value} - {least:e}) / {span:e}"),
        };
        let cells = || self.rows().map(|row| values.float(row));
        if needs_clamping || cells().flatten().any(f64::is_infinite) {
            place = format!("min(max({place}, 0), 1)");
        }
        let gain = match taper {
            Taper::Straight => place,
            Taper::Mild => format!("log(1 + 3 * {place}) / log(4)"),
            Taper::Root => format!("sqrt({place})"),
            Taper::Strong => format!("log(1 + 20 * {place}) / log(21)"),
            other => return Err(unsupported(&format!("{other:?}"))),
        };
        let has_missing = cells().any(|cell| cell.is_none());
        let gain = if has_missing { format!("coalesce({gain}, 0)") } else { gain };
        let Some(limit) = limit else { return Ok(gain) };
        // A condition on a bare column would take its number in that column's notation.
        let (sign, worst) = (if is_low { "<=" } else { ">=" }, as_written(limit.value));
        let lead: Term = format!("{value} - ({worst:e})").parse()?;
        let (rest, share) = (1.0 - limit.share, limit.share);
        Ok(format!("({rest:.3} * {gain} + {share:.3} * true({lead:#} {sign} 0))"))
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
