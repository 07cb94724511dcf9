use std::time::Duration;

use pskyline_constraints::Budget;
use pskyline_winnow::Dataset;

use crate::likely::{Front, Posterior};
use crate::options::task_seed;
use crate::{ElicitError, Evidence, Learned, Mark, Options, Outcome, Question, Response, question};

/// Once the list's expected F-measure is this high, more questions would change little.
const SURE_ENOUGH: f64 = 0.95;

/// A dialogue that learns a preference from comparisons of two rows. It does no I/O.
///
/// Its state depends only on the dataset, the marks, the seed and the responses, so it can be
/// saved as a list of responses. A change that ends in anything but [`Outcome::Found`] leaves it
/// as it was. Each change has [`Budget::DEFAULT_LIMIT`], or the limit of [`Interview::within`].
///
/// ```
/// use pskyline_elicit::{Answer, Interview, Response};
/// use pskyline_winnow::{Column, Dataset};
///
/// let (prices, years) = ([20, 40], [2007, 2008]);
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// let mut interview = Interview::new(&cars, &[], &[], 0)?.found().unwrap();
/// while let Some(question) = interview.question() {
///     let (first, second) = question.rows();
///     let cheaper = if prices[first] < prices[second] { Answer::First } else { Answer::Second };
///     interview.respond(Response::new(question, cheaper))?.found().unwrap();
/// }
/// assert_eq!(interview.estimate().expression().to_string(), "A1 & A2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Interview<'a> {
    setting: Setting<'a>,
    state: State,
}

struct Setting<'a> {
    dataset: Dataset<'a>,
    front: Front,
    marks: Vec<Mark>,
    seed: u64,
    limit: Duration,
}

struct State {
    responses: Vec<Response>,
    estimate: Learned,
    question: Option<Question>,
}

impl<'a> Interview<'a> {
    /// Starts from likes, dislikes or other `marks`, and from the `responses` of an earlier
    /// sitting. Both may be empty.
    ///
    /// # Errors
    ///
    /// As for [`learn`](crate::learn).
    pub fn new(
        dataset: &Dataset<'a>,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
    ) -> Result<Outcome<Self>, ElicitError> {
        Self::within(dataset, marks, responses, seed, Budget::DEFAULT_LIMIT)
    }

    /// Like [`Interview::new`], with a time `limit` for the start and for each change.
    ///
    /// # Errors
    ///
    /// As for [`Interview::new`].
    pub fn within(
        dataset: &Dataset<'a>,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
        limit: Duration,
    ) -> Result<Outcome<Self>, ElicitError> {
        Self::start(dataset, marks, responses, seed, limit, Budget::from_now(limit))
    }

    /// Like [`Interview::new`], with a `budget` for the start, which can thus be cancelled.
    ///
    /// # Errors
    ///
    /// As for [`Interview::new`].
    pub fn with_budget(
        dataset: &Dataset<'a>,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
        budget: Budget,
    ) -> Result<Outcome<Self>, ElicitError> {
        Self::start(dataset, marks, responses, seed, Budget::DEFAULT_LIMIT, budget)
    }

    fn start(
        dataset: &Dataset<'a>,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
        limit: Duration,
        budget: Budget,
    ) -> Result<Outcome<Self>, ElicitError> {
        let evidence = Evidence::within(dataset, marks, &budget)?;
        let Some(front) = evidence.and_then(|evidence| Front::new(dataset, &evidence, &budget))
        else {
            return Ok(Outcome::Unknown);
        };
        let setting =
            Setting { dataset: dataset.clone(), front, marks: marks.to_vec(), seed, limit };
        Ok(setting
            .state(responses.to_vec(), budget)?
            .and_then(|state| Outcome::Found(Self { setting, state })))
    }

    /// The most informative question, unless none is left.
    pub fn question(&self) -> Option<Question> {
        self.state.question
    }

    /// Whether more questions would change the list little.
    pub fn is_settled(&self) -> bool {
        let sure =
            self.estimate().confidence().is_some_and(|each| each.expected_f() >= SURE_ENOUGH);
        sure || self.question().is_none()
    }

    /// The most likely preference so far.
    pub fn estimate(&self) -> &Learned {
        &self.state.estimate
    }

    /// The responses that count, oldest first.
    pub fn responses(&self) -> &[Response] {
        &self.state.responses
    }

    /// Adds a response. If it contradicts earlier ones, the conflict holds their marks and its own.
    ///
    /// # Errors
    ///
    /// If the question names a row past the end.
    pub fn respond(&mut self, response: Response) -> Result<Outcome<()>, ElicitError> {
        self.revise([self.responses(), &[response]].concat())
    }

    /// Replaces all the responses: to undo the last, or to take any of them back.
    ///
    /// # Errors
    ///
    /// If a question names a row past the end.
    pub fn revise(&mut self, responses: Vec<Response>) -> Result<Outcome<()>, ElicitError> {
        Ok(self.setting.state(responses, Budget::from_now(self.setting.limit))?.and_then(|state| {
            self.state = state;
            Outcome::Found(())
        }))
    }
}

impl Setting<'_> {
    fn state(
        &self,
        responses: Vec<Response>,
        budget: Budget,
    ) -> Result<Outcome<State>, ElicitError> {
        let said = responses.iter().filter_map(|response| response.mark());
        let marks: Vec<Mark> = self.marks.iter().copied().chain(said).collect();
        let compare = |response: &Response| {
            let (first, second) = response.question().rows();
            self.dataset.compare(first, second)
        };
        let asked = responses.iter().map(compare).collect::<Result<Vec<_>, _>>()?;

        let seed = task_seed(self.seed, marks.len());
        let Some(mut evidence) = Evidence::within(&self.dataset, &marks, &budget)? else {
            return Ok(Outcome::Unknown);
        };
        let options = Options::new().seed(seed).budget(budget.clone());
        Ok(evidence.settle(&options, |_| ()).and_then(|fitting| {
            let posterior = Posterior::sample(&self.front, &evidence, &fitting, seed, &budget);
            Outcome::from(posterior.map(|posterior| State {
                responses,
                estimate: posterior.summary(&self.front, Vec::new()),
                question: question::choose(&self.front, &posterior, &asked, seed),
            }))
        }))
    }
}

impl std::fmt::Debug for Interview<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Interview")
            .field("responses", &self.state.responses)
            .finish_non_exhaustive()
    }
}
