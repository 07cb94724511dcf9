use pskyline_algebra::{AttributeSet, Preference};
use pskyline_choice::Estimate;
use pskyline_winnow::FixedBitSet;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Dialogue, words};
use crate::report::renumbered;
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
        // With the directions known, a row that is off the front is nobody's best.
        let front: Option<FixedBitSet> =
            dialogue.open.is_empty().then(|| estimate.candidates().iter().copied().collect());
        let (learned, words) = match estimate.priorities() {
            Some(priorities) => {
                let (whole, origins, tie_breakers) = self.ranked(priorities, estimate.roles())?;
                let learned = bind(&whole)?;
                let hidden = learned.idle(whole.expression(), 1, front.as_ref()) | tie_breakers;
                (learned, words::of_ranker(self, estimate, &whole, &origins, hidden))
            }
            None => (
                bind(&self.weighed(estimate.roles(), estimate.balance())?)?,
                words::of_weigher(self, dialogue),
            ),
        };

        let mut rows = match top {
            Some(count) => likeliest(estimate, &learned, count)?,
            None => {
                let trusted =
                    dialogue.marks().iter().filter(|mark| !estimate.doubted().contains(mark));
                let liked = trusted.filter_map(|mark| mark.liked());
                let query = learned.query(learned.preference.expression());
                let best = front.as_ref().map_or(query, |rows| query.within(rows));
                let best = best.run(&learned.dataset)?;
                let is_spurned =
                    |row| estimate.stand_outs().iter().any(|&(own, by)| own == row && by < 0.0);
                let best = best.rows().iter().copied().filter(|&row| !is_spurned(row));
                liked.chain(estimate.rows()).chain(best).collect()
            }
        };
        rows.sort_unstable();
        rows.dedup();

        let skyline_size = match dialogue.open.is_empty() {
            true => self.skyline_size(),
            false => bind(&self.directed_skyline(estimate)?)?.skyline_size(),
        };
        let names = attributes.iter().map(|each| self.preference.name(each).to_owned()).collect();
        let (preference, estimate) = (learned.preference, estimate.clone());
        Ok(Advice { preference, rows, estimate, words, names, skyline_size })
    }

    /// The attributes that matter, as equally important and in the directions that were learned.
    pub(crate) fn directed_skyline(&self, estimate: &Estimate) -> Result<Preference, Error> {
        let each = self.dataset.attributes().iter().zip(estimate.roles());
        let mattering = each.filter(|(_, role)| {
            role.direction().is_some() || role.ideal().is_some() || !role.words().is_empty()
        });
        let criteria =
            mattering.map(|(attribute, role)| Ok(self.directed(attribute, role)?.within(None)?));
        let mut criteria: Vec<_> = criteria.collect::<Result<_, Error>>()?;
        let mut seen = std::collections::HashSet::new();
        criteria.retain(|criterion| seen.insert(criterion.to_string()));
        Ok(Preference::skyline(criteria)?)
    }
}

fn likeliest(
    estimate: &Estimate,
    learned: &Problem<'_>,
    count: usize,
) -> Result<Vec<usize>, Error> {
    let mut rows: Vec<usize> = estimate.likeliest().take(count).collect();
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

    /// The words for a page, which draws the priorities and weights itself: a line for each remark.
    pub(crate) fn remarks(&self) -> String {
        let heading = self
            .words
            .lines()
            .next()
            .and_then(|line| line.split_once("(you")?.1.strip_suffix("):"));
        let others = self
            .words
            .split("\n\n")
            .skip(1)
            .map(|section| section.replacen("\n  ", " ", 1).replace("\n  ", "; "));
        heading
            .map(|kind| format!("You{kind}."))
            .into_iter()
            .chain(others)
            .collect::<Vec<_>>()
            .join("\n")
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

    /// `in_file` gives the place of each of the problem's rows.
    pub(crate) fn to_json(&self, in_file: impl Fn(usize) -> usize) -> Value {
        let (estimate, number) = (&self.estimate, |row: usize| in_file(row) + 1);
        let edges = self.edge_chances().into_iter();
        let edges = edges.map(
            |(more, less, chance)| json!({ "more": more, "less": less, "probability": chance }),
        );
        let chances = estimate
            .chances()
            .map(|(row, chance)| json!({ "row": number(row), "probability": chance }));
        let mut doubted = json!({ "better": [], "tradeoff": [] });
        let slips: Vec<_> =
            estimate.doubted().iter().map(|&mark| renumbered(mark, &in_file)).collect();
        for (key, rows) in marks_as_json(&slips).as_object().into_iter().flatten() {
            doubted[key] = rows.clone();
        }
        let question = estimate.question().map(|each| <[usize; 2]>::from(each.rows()).map(number));
        json!({
            "status": "found",
            "expression": self.preference.to_string(),
            "edges": importance_edges(&self.preference),
            "rows": self.rows.iter().copied().map(number).collect::<Value>(),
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
    }
}

impl Serialize for Advice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json(|row| row).serialize(serializer)
    }
}
