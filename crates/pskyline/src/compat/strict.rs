use std::time::Duration;

use pskyline_algebra::{AttributeSet, Preference};
use pskyline_elicit::{Confidence, Interview, Learned, Mark, Options, Outcome, Response, Step};

use crate::learning::finding::edge_chances;
use crate::{Answers, Budget, Error, Problem};

#[deprecated(note = "use `Finding`")]
#[derive(Clone, Debug, PartialEq)]
pub struct ShortList {
    preference: Preference,
    rows: Vec<usize>,
    learned: Learned,
}

impl ShortList {
    fn new(problem: &Problem<'_>, learned: Learned) -> Self {
        let learned = problem.restricted(learned);
        let rows = learned.best().ones().collect();
        Self { preference: problem.named(learned.expression()), rows, learned }
    }

    pub fn preference(&self) -> &Preference {
        &self.preference
    }

    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    pub fn dropped(&self) -> &[Mark] {
        self.learned.dropped()
    }

    pub fn is_cut_short(&self) -> bool {
        self.learned.is_cut_short()
    }

    pub fn trace(&self) -> &[Step] {
        self.learned.trace()
    }

    pub fn confidence(&self) -> Option<&Confidence> {
        self.learned.confidence()
    }

    pub fn edge_chances(&self) -> Vec<(&str, &str, f64)> {
        edge_chances(&self.preference, |more, less| Some(self.confidence()?.outranks(more, less)))
    }
}

#[doc(hidden)]
#[deprecated(note = "use a `Request` with `Approach::Maximal` or `Approach::Likely`")]
impl<'a> Problem<'a> {
    pub fn learn(&self, marks: &[Mark], options: &Options) -> Result<Outcome<ShortList>, Error> {
        self.check_marks(marks.iter().copied())?;
        let outcome = pskyline_elicit::learn(&self.dataset, marks, options)?;
        Ok(outcome.and_then(|learned| Outcome::Found(ShortList::new(self, learned))))
    }

    pub fn interview(
        &self,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
    ) -> Result<Outcome<Interview<'a>>, Error> {
        self.interview_within(marks, responses, seed, Budget::DEFAULT_LIMIT)
    }

    pub fn interview_within(
        &self,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
        limit: Duration,
    ) -> Result<Outcome<Interview<'a>>, Error> {
        self.check_marks(Answers::default().revised(marks.into(), responses.into()).all_marks())?;
        Ok(Interview::within(&self.dataset, marks, responses, seed, limit)?)
    }

    /// An interview on a table of another shape gives the Pareto front.
    pub fn estimate(&self, interview: &Interview<'_>) -> ShortList {
        self.try_estimate(interview).unwrap_or_else(|_| {
            let options = Options::new().tries(1).budget(Budget::unlimited());
            let unmarked = pskyline_elicit::learn(&self.dataset, &[], &options);
            ShortList::new(
                self,
                unmarked.ok().and_then(Outcome::found).expect("no marks always fit"),
            )
        })
    }

    pub fn try_estimate(&self, interview: &Interview<'_>) -> Result<ShortList, Error> {
        let learned = interview.estimate();
        if (learned.expression().attributes(), learned.best().len())
            != (self.dataset.attributes(), self.dataset.row_count())
        {
            return Err(Error::Argument("this interview is about another problem".into()));
        }
        Ok(ShortList::new(self, learned.clone()))
    }

    pub fn resized(&self, short_list: ShortList, rows: usize) -> Result<ShortList, Error> {
        Ok(ShortList { rows: self.top_under(short_list.learned.expression(), rows)?, ..short_list })
    }
}

impl Problem<'_> {
    #[doc(hidden)]
    #[deprecated(note = "use `Finding::account`")]
    pub fn idle_attributes(&self, short_list: &ShortList) -> AttributeSet {
        self.idle(short_list.preference.expression(), 1, Some(&self.front()))
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Problem::pareto_front` or `Finding::skyline_size`")]
    pub fn skyline_size(&self) -> usize {
        self.front().count_ones(..)
    }
}
