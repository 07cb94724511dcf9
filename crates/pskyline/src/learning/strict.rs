//! The maximal and the likely method, for someone who ranks strictly.

use std::time::Duration;

use pskyline_algebra::{Expression, Preference};
use pskyline_elicit::{Confidence, Interview, Learned, Mark, Options, Outcome, Response, Step};

use crate::{Budget, Error, Problem};

/// A learned preference and the best rows under it.
#[derive(Clone, Debug, PartialEq)]
pub struct ShortList {
    preference: Preference,
    rows: Vec<usize>,
    learned: Learned,
}

impl ShortList {
    /// The preference. Its text can be parsed again.
    pub fn preference(&self) -> &Preference {
        &self.preference
    }

    /// The best rows, in ascending order.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// See [`Learned::dropped`].
    pub fn dropped(&self) -> &[Mark] {
        self.learned.dropped()
    }

    /// See [`Learned::is_cut_short`].
    pub fn is_cut_short(&self) -> bool {
        self.learned.is_cut_short()
    }

    /// See [`Learned::trace`].
    pub fn trace(&self) -> &[Step] {
        self.learned.trace()
    }

    /// See [`Learned::confidence`].
    pub fn confidence(&self) -> Option<&Confidence> {
        self.learned.confidence()
    }

    /// For each two columns, the probability that the first outranks the second. Empty if there
    /// is no [confidence](ShortList::confidence).
    pub fn edge_chances(&self) -> Vec<(&str, &str, f64)> {
        let (preference, attributes) =
            (&self.preference, self.preference.expression().attributes());
        let pairs = attributes
            .iter()
            .flat_map(|more| (attributes - more).iter().map(move |less| (more, less)));
        let chance = |(more, less)| {
            Some((
                preference.name(more),
                preference.name(less),
                self.confidence()?.outranks(more, less),
            ))
        };
        pairs.filter_map(chance).collect()
    }
}

impl<'a> Problem<'a> {
    /// Learns which attributes outrank which from `marks`. Only the criteria of the problem's
    /// preference count here, and not how they are combined.
    ///
    /// ```
    /// # use pskyline::*;
    /// # let cars = "make,price,year\nford,30k,2007\nbmw,45k,2008\nkia,20k,2007\nford,40k,2008\nbmw,50k,2006";
    /// # let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
    /// let problem = Problem::new(&table, &parse_attributes("low(price), high(year)")?, &Scope::new())?;
    /// let short_list = problem.learn(&[Mark::Like(3), Mark::Dislike(2)], &Options::new())?.found().unwrap();
    /// assert_eq!(short_list.preference().to_string(), "high(year) & low(price)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a marked row is past the end or out of scope, a row is both liked and disliked, or there
    /// are dislikes and no like. Marks that no preference fits give [`Outcome::Impossible`].
    pub fn learn(&self, marks: &[Mark], options: &Options) -> Result<Outcome<ShortList>, Error> {
        self.check_marks(marks.iter().copied())?;
        let outcome = pskyline_elicit::learn(&self.dataset, marks, options)?;
        Ok(outcome.and_then(|learned| Outcome::Found(self.short_list(learned))))
    }

    /// Starts or resumes a dialogue, as [`Interview::new`] does.
    ///
    /// # Errors
    ///
    /// As for [`Problem::learn`].
    pub fn interview(
        &self,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
    ) -> Result<Outcome<Interview<'a>>, Error> {
        self.interview_within(marks, responses, seed, Budget::DEFAULT_LIMIT)
    }

    /// Like [`Problem::interview`], with a time `limit` for the start and for each change.
    ///
    /// # Errors
    ///
    /// As for [`Problem::learn`].
    pub fn interview_within(
        &self,
        marks: &[Mark],
        responses: &[Response],
        seed: u64,
        limit: Duration,
    ) -> Result<Outcome<Interview<'a>>, Error> {
        self.check_marks(
            marks.iter().copied().chain(responses.iter().filter_map(|each| each.mark())),
        )?;
        Ok(Interview::within(&self.dataset, marks, responses, seed, limit)?)
    }

    /// What an interview on this problem has learned so far. One on a table of another shape says
    /// nothing of this one, and gives the Pareto front; [`Problem::try_estimate`] refuses it.
    pub fn estimate(&self, interview: &Interview<'_>) -> ShortList {
        self.try_estimate(interview).unwrap_or_else(|_| {
            let options = Options::new().tries(1).budget(Budget::unlimited());
            let unmarked = pskyline_elicit::learn(&self.dataset, &[], &options);
            self.short_list(unmarked.ok().and_then(Outcome::found).expect("no marks always fit"))
        })
    }

    /// Like [`Problem::estimate`].
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if the interview is about other numbers of rows or attributes.
    pub fn try_estimate(&self, interview: &Interview<'_>) -> Result<ShortList, Error> {
        let learned = interview.estimate();
        if (learned.expression().attributes(), learned.best().len())
            != (self.dataset.attributes(), self.dataset.row_count())
        {
            return Err(Error::Argument("this interview is about another problem".into()));
        }
        Ok(self.short_list(learned.clone()))
    }

    /// `short_list` with exactly `rows` rows, which are [`Problem::top`] under its preference.
    ///
    /// # Errors
    ///
    /// If `short_list` was learned on another problem.
    pub fn resized(&self, short_list: ShortList, rows: usize) -> Result<ShortList, Error> {
        let top = self.query(short_list.preference.expression()).top(rows).run(&self.dataset)?;
        Ok(ShortList { rows: top.rows().to_vec(), ..short_list })
    }

    /// The number of rows on the Pareto front of the attributes.
    pub fn skyline_size(&self) -> usize {
        self.dataset.skyline().ones().filter(|&row| self.in_scope(row)).count()
    }

    pub(super) fn short_list(&self, learned: Learned) -> ShortList {
        let learned = self.rows.iter().fold(learned, Learned::restricted_to);
        let rows = learned.best().ones().collect();
        ShortList { preference: self.named(learned.expression()), rows, learned }
    }

    pub(crate) fn named(&self, expression: &Expression) -> Preference {
        Preference::new(self.preference.criteria().to_vec(), expression.clone())
            .expect("it was learned on this problem's attributes")
    }

    pub(crate) fn check_marks(&self, marks: impl Iterator<Item = Mark>) -> Result<(), Error> {
        self.check_ungrouped()?;
        marks.flat_map(Mark::rows).try_for_each(|row| self.check_row(row))
    }

    pub(super) fn check_ungrouped(&self) -> Result<(), Error> {
        match self.groups.is_empty() {
            true => Ok(()),
            false => Err(Error::Argument("a preference cannot be learned within groups".into())),
        }
    }
}
