use std::sync::Arc;

use pskyline_algebra::{Attribute, Criterion, Preference};
use pskyline_choice::Estimate;
use pskyline_elicit::{Learned, Mark, Question, Step};

use super::robust::{Features, Hint};
use crate::{Account, Answers, Approach, Error, Problem, WeightedSum};

/// What a [`Request`](crate::Request) has found, by any method: one preference, a short list, and how sure that is.
///
/// It serialises to the object that `pskyline learn --format json` prints, in which rows count
/// from 1.
#[derive(Clone, Debug)]
pub struct Finding<'a> {
    pub(super) problem: Arc<Problem<'a>>,
    pub(super) method: Approach,
    pub(super) counted: Answers,
    pub(super) found: Found,
    pub(super) question: Option<Question>,
    pub(super) is_settled: bool,
    pub(super) notes: Vec<String>,
}

/// What a method makes of the marks that count.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) preference: Preference,
    pub(crate) rows: Vec<usize>,
    /// Each row's chance in ascending order, and the expected F-measure.
    pub(super) chances: Option<(Vec<(usize, f64)>, f64)>,
    pub(super) grounds: Grounds,
}

#[derive(Clone, Debug)]
pub(super) enum Grounds {
    Strict(Box<Learned>),
    Robust(Box<Belief>),
}

/// What only the robust method finds.
#[derive(Clone, Debug)]
pub(crate) struct Belief {
    pub(crate) estimate: Estimate,
    pub(crate) covers: f64,
    pub(super) sum: Option<WeightedSum>,
    pub(super) account: Account,
    pub(super) hints: Vec<Hint>,
    /// Each attribute in its direction, unless it does not matter.
    pub(super) directed: Vec<Option<Criterion>>,
    /// If any attribute is open, all as they were learned, and the length of their Pareto front.
    pub(super) skyline: Option<(Preference, usize)>,
}

impl<'a> Finding<'a> {
    /// The short list, in ascending order: the best rows under the preference. The robust method
    /// adds liked rows and rows that cover what is uncertain, and for someone who weighs, leaves off a
    /// row that is very unlikely to be their favourite.
    pub fn rows(&self) -> &[usize] {
        &self.found.rows
    }

    /// The one preference that explains the marks best. Its text can be parsed again.
    pub fn preference(&self) -> &Preference {
        &self.found.preference
    }

    /// The parts of the preference, if it is a weighted sum.
    pub fn sum(&self) -> Option<&WeightedSum> {
        self.found.belief()?.sum.as_ref()
    }

    /// What matters to the person, in words. For the strict methods this takes a few queries.
    pub fn account(&self) -> Account {
        self.found.account(&self.problem)
    }

    /// An attribute in the direction that was given or learned, unless it does not matter.
    pub fn directed(&self, attribute: Attribute) -> Option<&Criterion> {
        match self.found.belief() {
            Some(belief) => belief.directed.get(attribute.index())?.as_ref(),
            None => self.problem().preference.criteria().get(attribute.index()),
        }
    }

    /// The attributes as equally important, with open ones as they were learned. Its best rows are
    /// the Pareto front.
    pub fn skyline(&self) -> Preference {
        let given = || Preference::skyline(self.problem.preference.criteria().to_vec());
        let learned = self.found.skyline().map(|(skyline, _)| skyline.clone());
        learned.unwrap_or_else(|| given().expect("they formed a preference"))
    }

    /// The length of the Pareto front. This may take a query.
    pub fn skyline_size(&self) -> usize {
        self.found.skyline_size(&self.problem)
    }

    /// The chance that `row` is among the person's best. The maximal method gives no chances.
    pub fn chance(&self, row: usize) -> Option<f64> {
        let (chances, _) = self.found.chances.as_ref()?;
        Some(chances.binary_search_by_key(&row, |own| own.0).map_or(0.0, |at| chances[at].1))
    }

    /// Each row that has some [chance](Finding::chance), in ascending order.
    pub fn chances(&self) -> Option<Vec<(usize, f64)>> {
        Some(self.found.chances.as_ref()?.0.clone())
    }

    /// For each two attributes, the chance that the first outranks the second, if there are chances.
    pub fn edge_chances(&self) -> Vec<(&str, &str, f64)> {
        self.found.edge_chances(&self.problem.preference)
    }

    /// The expected F-measure of the list against the person's best rows, if there are chances.
    pub fn expected_f(&self) -> Option<f64> {
        Some(self.found.chances.as_ref()?.1)
    }

    /// For the robust method, the chance that the list holds one of the person's best rows.
    pub fn covers(&self) -> Option<f64> {
        Some(self.found.belief()?.covers)
    }

    /// All else that the robust method believes.
    pub fn estimate(&self) -> Option<&Estimate> {
        Some(&self.found.belief()?.estimate)
    }

    /// The marks that the robust method takes for slips.
    pub fn doubted(&self) -> &[Mark] {
        self.estimate().map_or(&[], Estimate::doubted)
    }

    /// The limits that the person seems to have, the likeliest first.
    #[doc(hidden)]
    pub fn hints(&self) -> &[Hint] {
        self.found.belief().map_or(&[], |belief| &belief.hints)
    }

    /// For each of `rows`, the chance that it is clearly better than all on the list. `wider` has the
    /// same attributes, and those rows in scope.
    #[doc(hidden)]
    pub fn outdone_by(&self, wider: &Problem<'_>, rows: &[usize]) -> Result<Vec<f64>, Error> {
        let Some(estimate) = self.estimate() else { return Ok(vec![0.0; rows.len()]) };
        Ok(estimate.outdoes(&Features::of(wider).each(wider.open())?, rows, self.rows())?)
    }

    /// The marks that a [lenient](crate::Request::lenient) request went on without.
    pub fn dropped(&self) -> &[Mark] {
        self.found.learned().map_or(&[], Learned::dropped)
    }

    /// The rules that the maximal method applied to likes alone.
    pub fn trace(&self) -> &[Step] {
        self.found.learned().map_or(&[], Learned::trace)
    }

    /// Whether time ran out before all tries were made.
    pub fn is_cut_short(&self) -> bool {
        self.found.learned().is_some_and(Learned::is_cut_short)
    }

    /// The rows most worth comparing next. The robust method asks, and so does the likely one
    /// in a [dialogue](crate::Request::dialogue).
    pub fn question(&self) -> Option<Question> {
        self.question
    }

    /// Whether the dialogue should end, or the method does not ask. See [`Estimate::stop`].
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// The request's marks and responses, without those that were set aside.
    pub fn counted(&self) -> &Answers {
        &self.counted
    }

    /// What a person should know of how their marks were used. See also [`Problem::notes`].
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The method that found it.
    pub fn method(&self) -> Approach {
        self.method
    }

    /// The rows and the attributes that it is about.
    pub fn problem(&self) -> &Problem<'a> {
        &self.problem
    }
}

impl Found {
    pub(crate) fn belief(&self) -> Option<&Belief> {
        if let Grounds::Robust(belief) = &self.grounds { Some(belief) } else { None }
    }

    pub(super) fn learned(&self) -> Option<&Learned> {
        if let Grounds::Strict(learned) = &self.grounds { Some(learned) } else { None }
    }

    pub(crate) fn account(&self, problem: &Problem<'_>) -> Account {
        match &self.grounds {
            Grounds::Strict(learned) => Account::of_strict(problem, learned),
            Grounds::Robust(belief) => belief.account.clone(),
        }
    }

    fn skyline(&self) -> Option<&(Preference, usize)> {
        self.belief()?.skyline.as_ref()
    }

    pub(crate) fn skyline_size(&self, problem: &Problem<'_>) -> usize {
        self.skyline().map_or_else(|| problem.front().count_ones(..), |&(_, size)| size)
    }

    pub(crate) fn edge_chances<'p>(&self, given: &'p Preference) -> Vec<(&'p str, &'p str, f64)> {
        edge_chances(given, |more, less| match &self.grounds {
            Grounds::Strict(learned) => Some(learned.confidence()?.outranks(more, less)),
            Grounds::Robust(belief) => Some(belief.estimate.outranks(more, less)),
        })
    }
}

/// Each two attributes of `given` by name, with the chance that the first `outranks` the second.
pub(crate) fn edge_chances(
    given: &Preference,
    outranks: impl Fn(Attribute, Attribute) -> Option<f64>,
) -> Vec<(&str, &str, f64)> {
    let all = given.expression().attributes();
    let pairs = all.iter().flat_map(|more| (all - more).iter().map(move |less| (more, less)));
    let named = |(more, less)| Some((given.name(more), given.name(less), outranks(more, less)?));
    pairs.filter_map(named).collect()
}
