//! From all that a person has said to an estimate, without doing the same work twice.

use std::sync::{Arc, Mutex, PoisonError};

use pskyline_algebra::{AttributeSet, Criterion};
use pskyline_choice::{ChoiceError, Estimate, Learner};
use pskyline_elicit::Mark;
use pskyline_winnow::FixedBitSet;

use super::features::Features;
use super::recalled::Recalled;
use crate::bind::{Bound, Reader, Uses};
use crate::query::notes::Notes;
use crate::{Answers, Budget, Error, Problem};

/// The robust method's work on the last [`Request`](crate::Request) that had this memory. It
/// borrows nothing, and its clones share that work. It saves time, and never changes a result.
#[derive(Clone, Debug, Default)]
pub struct Memory(Arc<Mutex<Option<(Subject, Learner)>>>);

/// All that a learner is made from.
#[derive(Debug, PartialEq)]
struct Subject {
    digest: u64,
    open: AttributeSet,
    withdrawn: Vec<usize>,
    /// Those of them that are outside a limit.
    ruled_out: Vec<usize>,
    others: Vec<Vec<Mark>>,
    seed: u64,
}

impl Memory {
    /// The estimate, the answers that counted, and notes on those. Marked rows that are not in scope
    /// are *withdrawn*: they are learned from, and never listed.
    pub(in crate::learning) fn weigh(
        &self,
        problem: &Problem<'_>,
        (answers, others): (&Answers, &[Answers]),
        seed: u64,
        choices: usize,
        budget: &Budget,
    ) -> Result<(Estimate, Answers, Vec<String>), Error> {
        let (everyone, mut others) = answers.beside(others, problem.dataset.row_count());
        let marked = answers.all_marks().chain(others.concat()).flat_map(Mark::rows);
        let withdrawn: FixedBitSet = marked.filter(|&row| !problem.in_scope(row)).collect();
        let mut withdrawn: Vec<usize> = withdrawn.ones().collect();
        let recalled = Recalled::new(problem, &everyone, &withdrawn);
        let (mut features, mut notes) = (Features::of(problem), Vec::new());
        let (attributes, mut rows);
        if !withdrawn.is_empty() {
            rows = FixedBitSet::with_capacity(crate::Source::row_count(&recalled));
            rows.extend(problem.rows().chain(withdrawn.iter().copied()));
            let criteria = as_given(problem)?;
            let mut reader = Reader::new(&recalled, &Uses::of(&criteria), Some(&rows))?;
            let summaries = problem.noise.iter().flat_map(|noise| &noise.summaries);
            reader
                .known
                .extend(summaries.map(|(term, own)| (term.clone(), recalled.summary(term, own))));
            attributes = Bound::each(&reader, &criteria, &mut Notes::default())?;
            features = Features { attributes: &attributes, rows: Some(&rows) };
            notes.extend(recalled.unread(&attributes, &withdrawn));
            withdrawn.retain(|&row| attributes.iter().any(|each| each.values.float(row).is_some()));
        }
        let counts = |row| problem.in_scope(row) || withdrawn.binary_search(&row).is_ok();
        others.iter_mut().for_each(|marks| marks.retain(|mark| mark.rows().all(counts)));
        let counted = answers.about(counts);
        let is_outside = |row| row < problem.dataset.row_count() && !problem.in_scope(row);
        if counted.all_marks().flat_map(Mark::rows).any(is_outside) {
            notes.push("what you said about rows outside your limits still counts".into());
        }
        if counted.all_marks().count() < answers.all_marks().count() {
            notes.push(
                "what you said about summary rows, or rows with no value in these columns, is set \
                 aside"
                    .into(),
            );
        }

        let mut ruled_out = withdrawn.clone();
        ruled_out.retain(|&row| problem.has_limits && is_outside(row));
        let (digest, open) = (features.digest(), problem.open());
        let subject = Subject { digest, open, withdrawn, ruled_out, others, seed };
        // The lock is not held during the work, whose threads may pick up another request's.
        let kept = self.slot().take().filter(|(own, _)| *own == subject);
        let learner = match kept {
            Some((_, learner)) => learner,
            None => {
                Learner::with_withdrawn(&features.each(subject.open)?, seed, &subject.withdrawn)?
                    .ruling_out(&subject.ruled_out)
                    .with_others(&subject.others, budget)?
            }
        };
        let mut learner = learner.choices(choices);
        let estimate = estimate(&mut learner, &counted, budget);
        *self.slot() = Some((subject, learner));
        Ok((estimate?, counted, notes))
    }

    fn slot(&self) -> std::sync::MutexGuard<'_, Option<(Subject, Learner)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) fn estimate(
    learner: &mut Learner,
    said: &Answers,
    budget: &Budget,
) -> Result<Estimate, Error> {
    let skipped = said.responses().iter().filter(|each| each.mark().is_none());
    let skipped: Vec<_> = skipped.map(|each| each.question()).collect();
    Ok(learner.estimate(&Vec::from_iter(said.all_marks()), &skipped, budget)?)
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

/// The criteria with columns of words as bare names again.
fn as_given(problem: &Problem<'_>) -> Result<Vec<Criterion>, Error> {
    let criterion = |bound: &Bound<'_>| match bound.words {
        Some(_) => Ok(Criterion::bare(bound.criterion.term().clone())?),
        None => Ok(bound.criterion.clone()),
    };
    problem.attributes.iter().map(criterion).collect()
}
