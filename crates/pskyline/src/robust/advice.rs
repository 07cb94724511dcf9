use pskyline_algebra::{AttributeSet, Preference};
use pskyline_choice::Estimate;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Dialogue, words};
use crate::{Error, Problem, Scope, importance_edges, marks_as_json};

/// What the robust method has found: one preference, a short list, and what that means in words.
///
/// It serialises to the object that `pskyline learn --method robust --format json` prints, in
/// which rows count from 1.
#[derive(Clone, Debug)]
pub struct Advice {
    preference: Preference,
    rows: Vec<usize>,
    estimate: Estimate,
    words: String,
    names: Vec<String>,
    skyline_size: usize,
}

impl Problem<'_> {
    /// Puts what `dialogue` has learned in this problem's names and units. With `top` the list
    /// has exactly so many rows: the likeliest, then the next best under the preference.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if the dialogue is about a table of another shape.
    pub fn advise(&self, dialogue: &Dialogue, top: Option<usize>) -> Result<Advice, Error> {
        let (estimate, attributes) = (dialogue.estimate(), self.dataset.attributes());
        if (dialogue.row_count, estimate.roles().len())
            != (self.dataset.row_count(), attributes.len())
        {
            return Err(Error::Argument("this dialogue is about another problem".into()));
        }
        let scope = self.rows.iter().cloned().fold(Scope::new().uncounted(), Scope::within);
        let bind = |preference: &Preference| Problem::new(self.source, preference, &scope);
        let (learned, words) = match estimate.priorities() {
            Some(priorities) => {
                let (whole, origins, tie_breakers) = self.ranked(priorities, estimate.roles())?;
                let idle = bind(&whole)?.idle(whole.expression(), 1, None);
                let words = words::of_ranker(self, estimate, &whole, &origins, idle | tie_breakers);
                (bind(&without(&whole, idle & tie_breakers)?)?, words)
            }
            None => (bind(&self.weighed(estimate.roles())?)?, words::of_weigher(self, dialogue)),
        };

        let mut rows = match top {
            Some(count) => likeliest(estimate, &learned, count)?,
            None => {
                let trusted =
                    dialogue.marks().iter().filter(|mark| !estimate.doubted().contains(mark));
                let liked = trusted.filter_map(|mark| mark.liked());
                liked.chain(estimate.rows()).chain(learned.best()?.rows().iter().copied()).collect()
            }
        };
        rows.sort_unstable();
        rows.dedup();

        let mut skyline_size = self.skyline_size();
        if !dialogue.open.is_empty() {
            let mattering = attributes
                .iter()
                .zip(estimate.roles())
                .filter(|(_, role)| role.direction().is_some());
            let criteria = mattering.map(|(attribute, role)| {
                self.directed(attribute, role)?.within(None).map_err(Error::from)
            });
            let mut criteria: Vec<_> = criteria.collect::<Result<_, _>>()?;
            let mut seen = std::collections::HashSet::new();
            criteria.retain(|criterion| seen.insert(criterion.to_string()));
            skyline_size = bind(&Preference::skyline(criteria)?)?.skyline_size();
        }
        let names = attributes.iter().map(|each| self.preference.name(each).to_owned()).collect();
        let (preference, estimate) = (learned.preference, estimate.clone());
        Ok(Advice { preference, rows, estimate, words, names, skyline_size })
    }
}

fn without(preference: &Preference, dropped: AttributeSet) -> Result<Preference, Error> {
    let kept = preference.expression().without(dropped).unwrap_or(preference.expression().clone());
    Ok(kept.display_with(&|each| &preference.criteria()[each.index()]).parse()?)
}

fn likeliest(
    estimate: &Estimate,
    learned: &Problem<'_>,
    count: usize,
) -> Result<Vec<usize>, Error> {
    let mut chances: Vec<_> = estimate.chances().collect();
    chances.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut rows: Vec<usize> = chances.into_iter().map(|(row, _)| row).collect();
    if rows.len() < count {
        let ranking = learned.at_least(count)?;
        let mut others: Vec<_> = ranking.levels().iter().zip(ranking.rows()).collect();
        others.sort_unstable();
        rows.extend(
            others.into_iter().map(|(_, &row)| row).filter(|&row| estimate.chance(row) == 0.0),
        );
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
    /// and rows that cover what is still uncertain.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The chance that the list holds at least one of the person's best rows.
    pub fn covers(&self) -> f64 {
        self.estimate.covers(&self.rows)
    }

    /// Each row's chance, the doubted marks, the next question and more.
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    /// What matters to the person, in lines of words and the columns' own units.
    pub fn words(&self) -> &str {
        &self.words
    }

    /// The length of the Pareto front, with open attributes as they were learned.
    pub fn skyline_size(&self) -> usize {
        self.skyline_size
    }

    /// For each two attributes, the chance that the person ranks and the first outranks the second.
    pub fn edge_chances(&self) -> Vec<(&str, &str, f64)> {
        let all = AttributeSet::first_n(self.names.len()).unwrap_or_default();
        let pairs = all.iter().flat_map(|more| (all - more).iter().map(move |less| (more, less)));
        let name = |attribute: pskyline_algebra::Attribute| self.names[attribute.index()].as_str();
        pairs
            .map(|(more, less)| (name(more), name(less), self.estimate.outranks(more, less)))
            .collect()
    }
}

impl Serialize for Advice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let estimate = &self.estimate;
        let edges = self.edge_chances().into_iter();
        let edges = edges.map(
            |(more, less, chance)| json!({ "more": more, "less": less, "probability": chance }),
        );
        let chances = estimate
            .chances()
            .map(|(row, chance)| json!({ "row": row + 1, "probability": chance }));
        let mut doubted = json!({ "better": [], "tradeoff": [] });
        for (key, rows) in marks_as_json(estimate.doubted()).as_object().into_iter().flatten() {
            doubted[key] = rows.clone();
        }
        let question =
            estimate.question().map(|each| <[usize; 2]>::from(each.rows()).map(|row| row + 1));
        json!({
            "status": "found",
            "expression": self.preference.to_string(),
            "edges": importance_edges(&self.preference),
            "rows": self.rows.iter().map(|row| row + 1).collect::<Value>(),
            "skyline_size": self.skyline_size,
            "dropped": marks_as_json(&[]),
            "confidence": {
                "edges": edges.collect::<Value>(),
                "rows": chances.collect::<Value>(),
                "expected_f": estimate.expected_f(&self.rows),
                "covers": self.covers(),
                "ranks": estimate.ranks(),
            },
            "doubted": doubted,
            "next_question": question,
            "settled": estimate.is_settled(),
        })
        .serialize(serializer)
    }
}
