use pskyline_algebra::{Attribute, Criterion, Preference};
use pskyline_choice::Estimate;
use pskyline_elicit::{Mark, Question, Step};

use crate::{Account, Advice, Answers, Approach, Problem, Request, ShortList, WeightedSum};

/// What a [`Request`] has found, by any method: one preference, a short list, and how sure that is.
///
/// It serialises to the object that `pskyline learn --format json` prints, in which rows count
/// from 1.
#[derive(Clone, Debug)]
pub struct Finding<'a> {
    pub(super) request: Request<'a>,
    pub(super) counted: Answers,
    pub(super) found: Found,
    pub(super) question: Option<Question>,
    pub(super) is_settled: bool,
    pub(super) notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Found {
    Strict(Box<ShortList>),
    Robust(Box<Advice>),
}

impl<'a> Finding<'a> {
    /// The short list, in ascending order: the best rows under the preference. The robust method
    /// adds liked rows and rows that cover what is uncertain, and leaves off a row that the person
    /// keeps passing over.
    pub fn rows(&self) -> &[usize] {
        match &self.found {
            Found::Strict(short_list) => short_list.rows(),
            Found::Robust(advice) => advice.rows(),
        }
    }

    /// The one preference that explains the marks best. Its text can be parsed again.
    pub fn preference(&self) -> &Preference {
        match &self.found {
            Found::Strict(short_list) => short_list.preference(),
            Found::Robust(advice) => advice.preference(),
        }
    }

    /// The parts of the preference, if it is a weighted sum.
    pub fn sum(&self) -> Option<&WeightedSum> {
        self.advice()?.sum.as_ref()
    }

    /// What matters to the person, in words. For the strict methods this takes a few queries.
    pub fn account(&self) -> Account {
        match &self.found {
            Found::Strict(short_list) => Account::of_strict(self.problem(), short_list),
            Found::Robust(advice) => advice.account.clone(),
        }
    }

    /// An attribute in the direction that was given or learned, unless it does not matter.
    pub fn directed(&self, attribute: Attribute) -> Option<&Criterion> {
        match self.advice() {
            Some(advice) => advice.directed.get(attribute.index())?.as_ref(),
            None => self.problem().preference.criteria().get(attribute.index()),
        }
    }

    /// The attributes as equally important, with open ones as they were learned. Its best rows are
    /// the Pareto front.
    pub fn skyline(&self) -> Preference {
        let problem = self.problem();
        match self.advice() {
            Some(advice) => advice.skyline.clone(),
            None => problem.as_skyline(),
        }
    }

    /// The length of the Pareto front. This may take a query.
    pub fn skyline_size(&self) -> usize {
        let known = self.advice().and_then(|advice| advice.skyline_size);
        known.unwrap_or_else(|| self.problem().skyline_size())
    }

    /// The chance that `row` is among the person's best. The maximal method gives no chances.
    pub fn chance(&self, row: usize) -> Option<f64> {
        match &self.found {
            Found::Strict(short_list) => Some(short_list.confidence()?.of_row(row)),
            Found::Robust(advice) => {
                let found = advice.chances.binary_search_by_key(&row, |own| own.0);
                Some(found.map_or(0.0, |at| advice.chances[at].1))
            }
        }
    }

    /// Each row that has some [chance](Finding::chance), in ascending order.
    pub fn chances(&self) -> Option<Vec<(usize, f64)>> {
        match &self.found {
            Found::Strict(short_list) => Some(short_list.confidence()?.rows().collect()),
            Found::Robust(advice) => Some(advice.chances.clone()),
        }
    }

    /// For each two attributes, the chance that the first outranks the second, if there are chances.
    pub fn edge_chances(&self) -> Vec<(&str, &str, f64)> {
        match &self.found {
            Found::Strict(short_list) => short_list.edge_chances(),
            Found::Robust(advice) => advice.edge_chances(),
        }
    }

    /// The expected F-measure of the list against the person's best rows, if there are chances.
    pub fn expected_f(&self) -> Option<f64> {
        match &self.found {
            Found::Strict(short_list) => Some(short_list.confidence()?.expected_f()),
            Found::Robust(advice) => Some(advice.expected_f),
        }
    }

    /// For the robust method, the chance that the list holds one of the person's best rows.
    pub fn covers(&self) -> Option<f64> {
        self.advice().map(Advice::covers)
    }

    /// All else that the robust method believes.
    pub fn estimate(&self) -> Option<&Estimate> {
        self.advice().map(Advice::estimate)
    }

    /// The marks that the robust method takes for slips.
    pub fn doubted(&self) -> &[Mark] {
        self.estimate().map_or(&[], Estimate::doubted)
    }

    /// The marks that a [lenient](Request::lenient) request went on without.
    pub fn dropped(&self) -> &[Mark] {
        self.short_list().map_or(&[], ShortList::dropped)
    }

    /// The rules that the maximal method applied to likes alone.
    pub fn trace(&self) -> &[Step] {
        self.short_list().map_or(&[], ShortList::trace)
    }

    /// Whether time ran out before all tries were made.
    pub fn is_cut_short(&self) -> bool {
        self.short_list().is_some_and(ShortList::is_cut_short)
    }

    /// The two rows most worth comparing next. The robust method asks, and so does the likely one
    /// in a [dialogue](Request::dialogue).
    pub fn question(&self) -> Option<Question> {
        self.question
    }

    /// Whether asking on would change little, or the method does not ask.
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
        self.request.approach
    }

    /// The rows and the attributes that it is about.
    pub fn problem(&self) -> &Problem<'a> {
        self.request.problem()
    }

    pub(super) fn advice(&self) -> Option<&Advice> {
        if let Found::Robust(advice) = &self.found { Some(advice) } else { None }
    }

    fn short_list(&self) -> Option<&ShortList> {
        if let Found::Strict(short_list) = &self.found { Some(short_list) } else { None }
    }
}

impl Problem<'_> {
    pub(super) fn as_skyline(&self) -> Preference {
        Preference::skyline(self.preference.criteria().to_vec()).expect("they formed a preference")
    }
}
