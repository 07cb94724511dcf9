use std::collections::HashSet;

use pskyline_algebra::AttributeSet;
use pskyline_choice::{ChoiceError, Estimate, Learner, telling_rows};
use pskyline_constraints::Budget;
use pskyline_elicit::{Answer, Mark, Response};
use pskyline_table::Kind;
use pskyline_winnow::FixedBitSet;

use super::features::Features;
use crate::bind::Bound;
use crate::learning::answers::all_marks;
use crate::{Error, Problem};

/// Learning by the robust method, from marks and from one answer after another. It does no I/O
/// and borrows nothing. A [`Request`](crate::Request) does the same for every method.
///
/// Its state depends only on the problem, the seed, the marks and the responses, so it can be
/// saved as those. A change that fails leaves it as it was.
///
/// ```
/// use pskyline::elicit::Answer;
/// use pskyline::{Attributes, Budget, Problem, ReadOptions, Scope, Table};
///
/// let cars = "price,year\n30k,2007\n45k,2008\n20k,2007\n40k,2008\n50k,2006\n";
/// let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
/// let attributes: Attributes = "low(price), year".parse()?;
/// let problem = Problem::new(&table, attributes.preference(), &Scope::new())?;
/// let budget = Budget::default();
/// let mut dialogue = problem.dialogue(attributes.open(), &[], &[], 0, &budget)?;
/// while let Some(question) = dialogue.estimate().question() {
///     // This buyer takes the cheaper car.
///     let (a, b) = question.rows();
///     let is_first = table.cell(a, 0) < table.cell(b, 0);
///     dialogue.answer(if is_first { Answer::First } else { Answer::Second }, &budget)?;
/// }
/// assert_eq!(problem.advise(&dialogue, None)?.rows(), [2]);
/// # Ok::<(), pskyline::Error>(())
/// ```
#[derive(Debug)]
pub struct Dialogue {
    learner: Learner,
    pub(super) open: AttributeSet,
    pub(super) digest: u64,
    row_count: usize,
    rows: Option<FixedBitSet>,
    marks: Vec<Mark>,
    responses: Vec<Response>,
    estimate: Estimate,
}

impl Problem<'_> {
    /// Starts or resumes the robust method on this problem's attributes, of which `open` ones may
    /// matter in either direction or not at all.
    ///
    /// # Errors
    ///
    /// If a row is not in scope, the problem has groups or no rows, or the budget runs out
    /// ([`Error::OutOfTime`]). Marks that contradict each other are no error.
    pub fn dialogue(
        &self,
        open: AttributeSet,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
        budget: &Budget,
    ) -> Result<Dialogue, Error> {
        self.check_marks(all_marks(marks, responses))?;
        let features = Features::of(self);
        let mut learner = Learner::new(&features.each(open)?, seed)?;
        let estimate = estimate(&mut learner, marks, responses, budget)?;
        let (marks, responses) = (marks.to_vec(), responses.to_vec());
        let (row_count, rows) = (self.dataset.row_count(), self.rows.clone());
        Ok(Dialogue {
            learner,
            open,
            digest: features.digest(),
            row_count,
            rows,
            marks,
            responses,
            estimate,
        })
    }

    /// Rows among which the robust method gives the advice that it would among all, if no
    /// attribute is open and the marked rows and the best ones are there too.
    pub(crate) fn telling_rows(&self) -> Result<Vec<usize>, Error> {
        let mut rows = telling_rows(&Features::of(self).each(AttributeSet::EMPTY)?)?;
        // A weighted sum is written to suit the categories, and any missing or infinite value.
        for Bound { values, kind, .. } in &self.attributes {
            let mut seen = HashSet::new();
            rows.extend((0..values.len()).filter(|&row| {
                let value = values.float(row);
                (*kind == Kind::Category || value.is_none_or(f64::is_infinite))
                    && seen.insert((value.map(f64::to_bits), self.in_scope(row)))
            }));
        }
        Ok(rows)
    }
}

impl Dialogue {
    /// What has been learned so far, and the next question.
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    /// The marks that it started from.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// The responses that count, oldest first.
    pub fn responses(&self) -> &[Response] {
        &self.responses
    }

    /// Answers the present question.
    ///
    /// # Errors
    ///
    /// If there is none, or the budget runs out.
    pub fn answer(&mut self, answer: Answer, budget: &Budget) -> Result<(), Error> {
        let question = self.estimate.question();
        let question =
            question.ok_or_else(|| Error::Argument("no question is left to answer".into()))?;
        let responses = [self.responses(), &[Response::new(question, answer)]].concat();
        self.revise(self.marks.clone(), responses, budget)
    }

    /// Replaces the marks and the responses: to undo the last, or to take any of them back.
    ///
    /// # Errors
    ///
    /// If a row is not in scope, or the budget runs out.
    pub fn revise(
        &mut self,
        marks: Vec<Mark>,
        responses: Vec<Response>,
        budget: &Budget,
    ) -> Result<(), Error> {
        for row in all_marks(&marks, &responses).flat_map(Mark::rows) {
            crate::query::problem::check_row(row, self.row_count, self.rows.as_ref())?;
        }
        self.estimate = estimate(&mut self.learner, &marks, &responses, budget)?;
        (self.marks, self.responses) = (marks, responses);
        Ok(())
    }
}

pub(super) fn estimate(
    learner: &mut Learner,
    marks: &[Mark],
    responses: &[Response],
    budget: &Budget,
) -> Result<Estimate, ChoiceError> {
    let skipped = responses.iter().filter(|each| each.mark().is_none()).map(|each| each.question());
    let marks: Vec<_> = all_marks(marks, responses).collect();
    learner.estimate(&marks, &skipped.collect::<Vec<_>>(), budget)
}

impl From<ChoiceError> for Error {
    fn from(error: ChoiceError) -> Self {
        match error {
            ChoiceError::OutOfTime => Self::OutOfTime,
            ChoiceError::Dataset(error) => error.into(),
            other => Self::Argument(other.to_string()),
        }
    }
}
