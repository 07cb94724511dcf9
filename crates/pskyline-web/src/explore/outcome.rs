//! The list that the page shows: what was learned, unless an arrangement or groups take its place.

use std::collections::HashMap;

use pskyline::algebra::Criterion;
use pskyline::elicit::Question;
use pskyline::{
    Approach, Budget, Chances, Depth, Error, Finding, FixedBitSet, Mark, Person, Preference,
    Problem, Request, WeightedSum,
};
use pskyline_app::{Explanation, stand_outs_in_words};
use serde::Serialize;
use serde_json::Value;

use super::choice::{Choice, Hand};
use super::summed::Summed;
use super::{hand, others};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Basis {
    Nothing,
    Marks,
    Hand,
}

pub(super) struct Outcome {
    pub(super) basis: Basis,
    /// On the basis of nothing, the wishes as equally important.
    pub(super) preference: Preference,
    pub(super) sum: Option<WeightedSum>,
    pub(super) list: FixedBitSet,
    /// The wishes that matter as equally important, and their best rows. `None` while some
    /// direction is unknown.
    pub(super) skyline: Option<Preference>,
    pub(super) front: Option<FixedBitSet>,
    /// Each wish in the direction that it was given or learned, or else in some direction.
    pub(super) directed: Vec<Criterion>,
    pub(super) chances: Option<HashMap<usize, f64>>,
    pub(super) covers: Option<f64>,
    pub(super) heading: String,
    pub(super) remarks: Vec<String>,
    pub(super) heard: Heard,
    pub(super) notes: Vec<String>,
}

/// What the method makes of the marks, whatever is arranged by hand.
#[derive(Clone, Default)]
pub(super) struct Heard {
    pub(super) question: Option<Question>,
    pub(super) is_settled: bool,
    /// The marks that were learned from, and those of them that look like slips.
    pub(super) counted: Vec<Mark>,
    pub(super) doubted: Vec<Mark>,
    /// The list that suits the others too, as the page draws it.
    pub(super) together: Value,
    pub(super) notes: Vec<String>,
}

pub(super) struct Inquiry<'a> {
    /// On the wishes, without groups.
    pub(super) case: Explanation<'a>,
    pub(super) request: &'a Request<'a>,
    pub(super) choice: &'a Choice,
    pub(super) pictures: Option<usize>,
    pub(super) summed: &'a Summed,
    pub(super) others: &'a [Person],
    pub(super) budget: &'a Budget,
}

impl Outcome {
    pub(super) fn chance(&self, row: usize) -> Option<f64> {
        Some(self.chances.as_ref()?.get(&row).copied().unwrap_or(0.0))
    }
}

impl<'a> Inquiry<'a> {
    /// `heard` saves learning again, if only an arrangement has changed.
    pub(super) fn run(&self, heard: Option<&Heard>) -> Result<Outcome, Error> {
        let Self { case: Explanation { problem, .. }, choice, request, .. } = *self;
        let (wishes, are_directed) = (problem.preference(), choice.attributes()?.open().is_empty());
        let mut outcome = Outcome {
            basis: Basis::Nothing,
            preference: wishes.clone(),
            sum: None,
            list: FixedBitSet::new(),
            skyline: (are_directed || problem.row_count() == 0).then(|| wishes.clone()),
            front: None,
            directed: wishes.criteria().to_vec(),
            chances: None,
            covers: None,
            heading: "Nothing is known yet, so all columns count alike.".into(),
            remarks: Vec::new(),
            heard: Heard::default(),
            notes: problem.notes().to_vec(),
        };
        outcome.notes.extend(request.said().note().map(String::from));
        if let Some(heard) = heard.filter(|_| choice.hand.is_some()) {
            outcome.heard = heard.clone();
        } else if problem.row_count() > 0 {
            let finding = request.learn()?;
            outcome.heard = Heard {
                question: finding.question().filter(|_| choice.wishes.len() > 1 || !are_directed),
                is_settled: finding.is_settled(),
                counted: finding.counted().all_marks().collect(),
                doubted: finding.doubted().to_vec(),
                together: others::joint_list(
                    &finding,
                    self.others,
                    (self.case.names, self.pictures),
                    &choice.scope()?,
                    self.budget,
                )?,
                notes: finding.notes().to_vec(),
            };
            if !outcome.heard.counted.is_empty() && choice.hand.is_none() {
                self.learned(finding, &mut outcome)?;
            }
        }
        outcome.notes.extend_from_slice(&outcome.heard.notes);
        outcome.front = outcome.skyline.as_ref().map(|skyline| self.best(skyline)).transpose()?;
        match &choice.hand {
            Some(hand) => self.by_hand(hand, &mut outcome)?,
            None if outcome.basis == Basis::Nothing => {
                outcome.list = outcome.front.clone().unwrap_or_default();
            }
            None if !choice.by.is_empty() => {
                (outcome.list, outcome.chances, outcome.covers) =
                    (self.best(&outcome.preference)?, None, None);
                let note = "one preference is learned for all groups, so like rows that you would take from any";
                outcome.notes.push(note.into());
            }
            None => {}
        }
        if outcome.chances.is_none() && !outcome.list.is_clear() {
            self.allow_for_noise(&mut outcome)?;
        }
        Ok(outcome)
    }

    /// Adds what may be truly best to a list that is an expression's best rows.
    fn allow_for_noise(&self, outcome: &mut Outcome) -> Result<(), Error> {
        let problem = self.case.problem;
        if !problem.dataset().attributes().iter().any(|each| problem.is_noisy(each)) {
            return Ok(());
        }
        let bound = self.bind(&outcome.preference)?;
        let Some(chances) = bound.chances(Depth::Best)? else { return Ok(()) };
        outcome.list = chances.beside(&bound.best()?, Chances::WORTH_LISTING).into_iter().collect();
        outcome.notes.extend(self.case.measure_next(&chances));
        outcome.chances = Some(chances.rows().iter().copied().collect());
        Ok(())
    }

    fn learned(&self, mut finding: Finding<'a>, outcome: &mut Outcome) -> Result<(), Error> {
        // The likely method's dialogue draws other samples than the command that is exported.
        if finding.method() == Approach::Likely {
            finding =
                self.request.clone().answers(finding.counted().clone()).dialogue(false).learn()?;
        }
        let attributes = self.case.problem.dataset().attributes();
        for (attribute, criterion) in attributes.iter().zip(&mut outcome.directed) {
            finding.directed(attribute).into_iter().for_each(|own| criterion.clone_from(own));
        }
        (outcome.basis, outcome.preference) = (Basis::Marks, finding.preference().clone());
        (outcome.sum, outcome.skyline) = (finding.sum().cloned(), Some(finding.skyline()));
        (outcome.list, outcome.covers) =
            (finding.rows().iter().copied().collect(), finding.covers());
        outcome.chances = finding.chances().map(HashMap::from_iter);
        let account = finding.account();
        let premise =
            account.premise().unwrap_or("you rank the columns strictly, and made no mistake");
        outcome.heading = format!("This assumes that {premise}.");
        outcome.remarks =
            account.remarks().chain(stand_outs_in_words(self.case.names, &finding)).collect();
        Ok(())
    }

    fn by_hand(&self, hand: &Hand, outcome: &mut Outcome) -> Result<(), Error> {
        let (preference, sum) = hand::preference(self.case.problem, hand)?;
        let arranged = self.bind(&preference)?;
        let ranking = arranged.best()?;
        (outcome.basis, outcome.heading) = (Basis::Hand, "As you arranged it.".into());
        outcome.remarks.extend(arranged.idle_note(&ranking));
        outcome.list = ranking.rows().iter().copied().collect();
        (outcome.preference, outcome.sum) = (arranged.preference().clone(), sum);
        Ok(())
    }

    fn best(&self, preference: &Preference) -> Result<FixedBitSet, Error> {
        let is_bound = self.choice.by.is_empty() && preference == self.case.problem.preference();
        let ranking =
            if is_bound { self.case.problem.best() } else { self.bind(preference)?.best() };
        Ok(ranking?.rows().iter().copied().collect())
    }

    /// On the same rows, in groups.
    fn bind(&self, preference: &Preference) -> Result<Problem<'a>, Error> {
        Problem::new(
            self.case.names.table,
            preference,
            &self.case.problem.scope().by(&self.choice.by),
        )
    }
}
