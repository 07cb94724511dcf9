use pskyline_algebra::{AttributeSet, Preference};
use pskyline_choice::{Estimate, Learner};
use pskyline_elicit::{Answer, Mark, Response};
use serde::{Serialize, Serializer};

use crate::learning::finding::Found;
use crate::learning::robust::{Features, estimate};
use crate::query::problem::check_row;
use crate::{Answers, Budget, Error, FixedBitSet, Problem};

#[deprecated(note = "use `Request`")]
#[derive(Debug)]
pub struct Dialogue {
    learner: Learner,
    open: AttributeSet,
    digest: u64,
    scope: (usize, Option<FixedBitSet>),
    said: Answers,
    estimate: Estimate,
}

#[deprecated(note = "use `Finding`")]
#[derive(Clone, Debug)]
pub struct Advice {
    found: Found,
    attributes: Preference,
    words: String,
    skyline_size: usize,
    json: serde_json::Value,
}

#[doc(hidden)]
#[deprecated(note = "use `Request`")]
impl Problem<'_> {
    pub fn dialogue(
        &self,
        open: AttributeSet,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
        budget: &Budget,
    ) -> Result<Dialogue, Error> {
        let said = Answers::default().revised(marks.into(), responses.into());
        self.check_marks(said.all_marks())?;
        let features = Features::of(self);
        let mut learner = Learner::new(&features.each(open)?, seed)?;
        let estimate = estimate(&mut learner, &said, budget)?;
        let scope = (self.dataset.row_count(), self.rows.clone());
        Ok(Dialogue { learner, open, digest: features.digest(), scope, said, estimate })
    }

    pub fn advise(&self, dialogue: &Dialogue, top: Option<usize>) -> Result<Advice, Error> {
        if dialogue.digest != Features::of(self).digest() {
            return Err(Error::Argument("this dialogue is about another problem".into()));
        }
        let found = self.advice(dialogue.open, dialogue.estimate.clone(), dialogue.marks(), top)?;
        let (words, skyline_size) = (found.account(self).to_string(), found.skyline_size(self));
        let json = found.to_json(self, skyline_size, |row| row);
        Ok(Advice { found, attributes: self.preference.clone(), words, skyline_size, json })
    }
}

impl Dialogue {
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    pub fn marks(&self) -> &[Mark] {
        self.said.marks()
    }

    pub fn responses(&self) -> &[Response] {
        self.said.responses()
    }

    pub fn answer(&mut self, answer: Answer, budget: &Budget) -> Result<(), Error> {
        let none_left = || Error::Argument("no question is left to answer".into());
        let response = Response::new(self.estimate.question().ok_or_else(none_left)?, answer);
        self.revise(self.marks().into(), [self.responses(), &[response]].concat(), budget)
    }

    pub fn revise(
        &mut self,
        marks: Vec<Mark>,
        responses: Vec<Response>,
        budget: &Budget,
    ) -> Result<(), Error> {
        let (said, (count, rows)) = (self.said.revised(marks, responses), &self.scope);
        said.all_marks()
            .flat_map(Mark::rows)
            .try_for_each(|row| check_row(row, *count, rows.as_ref()))?;
        (self.estimate, self.said) = (estimate(&mut self.learner, &said, budget)?, said);
        Ok(())
    }
}

impl Advice {
    pub fn preference(&self) -> &Preference {
        &self.found.preference
    }

    pub fn rows(&self) -> &[usize] {
        &self.found.rows
    }

    pub fn covers(&self) -> f64 {
        self.found.belief().expect("advice is the robust method's").covers
    }

    pub fn estimate(&self) -> &Estimate {
        &self.found.belief().expect("advice is the robust method's").estimate
    }

    pub fn words(&self) -> &str {
        &self.words
    }

    pub fn skyline_size(&self) -> usize {
        self.skyline_size
    }

    pub fn edge_chances(&self) -> Vec<(&str, &str, f64)> {
        self.found.edge_chances(&self.attributes)
    }
}

impl Serialize for Advice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json.serialize(serializer)
    }
}
