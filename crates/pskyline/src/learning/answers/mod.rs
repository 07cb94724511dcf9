//! What a person has said, and the file that keeps it.

pub(crate) mod contents;
mod disk;
mod file;
mod merge;
mod seen;

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use pskyline_algebra::TermNode;
use pskyline_elicit::{Answer, Mark, Question, Response};

pub use self::file::AnswerFile;
pub use self::seen::SeenRow;
use super::marks::renumbered;
use crate::noisy::Digest;
use crate::{Error, Problem, Source};

const NAMES: [(Answer, &str); 8] = [
    (Answer::First, "first"),
    (Answer::Second, "second"),
    (Answer::Third, "third"),
    (Answer::Fourth, "fourth"),
    (Answer::Fifth, "fifth"),
    (Answer::NoneOfThese, "none"),
    (Answer::Neither, "neither"),
    (Answer::Skip, "skip"),
];

/// The answer that saved files call `first` to `fifth`, `none`, `neither` or `skip`.
///
/// # Errors
///
/// [`Error::Argument`] for any other word.
pub fn answer_named(word: &str) -> Result<Answer, Error> {
    NAMES.iter().find(|each| each.1 == word).map(|each| each.0).ok_or_else(|| {
        Error::Argument(format!(
            "an answer is 'first' to 'fifth', 'none', 'neither' or 'skip', not {word:?}"
        ))
    })
}

/// The `answer` to a question about `rows`.
///
/// # Errors
///
/// [`Error::Argument`] unless they are two to five, and the answer is about those.
pub fn response_to(rows: &[usize], answer: Answer) -> Result<Response, Error> {
    let count = rows.len();
    let question = Question::among(rows).ok_or_else(|| no_question_of(count))?;
    if answer.place().is_some_and(|place| place >= count) {
        let word = name_of_answer(answer);
        return Err(Error::Argument(format!("there is no {word} row among {count}")));
    }
    Ok(Response::new(question, answer))
}

/// The response that says what `mark` does, unless that is a like or a dislike.
pub fn as_response(mark: Mark) -> Option<Response> {
    let answer = match mark {
        Mark::Prefer(..) | Mark::Choose(_) => Answer::First,
        Mark::TradeOff(..) | Mark::TossUp(_) => Answer::Neither,
        Mark::Reject(_) => Answer::NoneOfThese,
        _ => return None,
    };
    response_to(&Vec::from_iter(mark.rows()), answer).ok()
}

/// The inverse of [`answer_named`].
pub fn name_of_answer(answer: Answer) -> &'static str {
    NAMES.iter().find(|each| each.0 == answer).map_or("skip", |each| each.1)
}

/// A person's marks, and their responses to questions.
///
/// Those that come from an [`AnswerFile`] or [another table](Answers::moved) keep the cells of
/// their rows as the person saw them. A row that the table no longer holds has a number past the
/// table's end, and the robust method learns from its cells.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answers {
    marks: Vec<Mark>,
    responses: Vec<Response>,
    seen: BTreeMap<usize, SeenRow>,
    note: Option<String>,
}

impl Answers {
    /// The likes, dislikes and other marks that answer no question.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// Oldest first.
    pub fn responses(&self) -> &[Response] {
        &self.responses
    }

    /// The marks, and then what the responses say.
    pub fn all_marks(&self) -> impl Iterator<Item = Mark> {
        self.marks.iter().copied().chain(self.responses.iter().filter_map(|each| each.mark()))
    }

    /// These marks and responses in place of its own, with the cells that it knows.
    #[must_use]
    pub fn revised(&self, marks: Vec<Mark>, responses: Vec<Response>) -> Self {
        Self { marks, responses, seen: self.seen.clone(), note: self.note.clone() }
    }

    /// A cell as the person saw it, if that was kept.
    pub fn cell(&self, row: usize, column: &str) -> Option<&str> {
        self.seen.get(&row)?.cell(column)
    }

    /// If its rows were not all where they had been, a note that says so.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// The same answers, given about the table `from`, with their rows as the table `to` has them.
    ///
    /// # Errors
    ///
    /// If a row is past the end of `from`, or the cells of either cannot be read.
    pub fn moved(&self, from: &dyn Source, to: &dyn Source) -> Result<Self, Error> {
        self.seen_in(from)?.placed_in(to)
    }

    /// The same for the rows as a person sees them under each problem, which for repeats are their
    /// summaries. Where there is no problem, they are the rows of the source.
    #[doc(hidden)]
    pub fn carried(
        &self,
        from: Result<&Problem<'_>, &dyn Source>,
        to: Result<&Problem<'_>, &dyn Source>,
    ) -> Result<Self, Error> {
        let seen = from.map_or_else(|source| self.seen_in(source), |own| self.seen_under(own))?;
        match to {
            Ok(problem) => Ok(seen.placed_in(&Digest::of(problem)?)?.of_alternatives(problem)),
            Err(source) => seen.placed_in(source),
        }
    }

    /// The rows whose cells were kept.
    #[doc(hidden)]
    pub fn seen(&self) -> &BTreeMap<usize, SeenRow> {
        &self.seen
    }

    #[doc(hidden)]
    #[must_use]
    pub fn having_seen(self, seen: BTreeMap<usize, SeenRow>) -> Self {
        Self { seen, ..self }
    }

    /// With each repeat standing for its alternative.
    pub(super) fn of_alternatives(self, problem: &Problem<'_>) -> Self {
        match problem.repeats() {
            Some(_) => self.renumbered(|row| problem.alternative(row)),
            None => self,
        }
    }

    /// The same with each row mapped.
    #[doc(hidden)]
    #[must_use]
    pub fn renumbered(&self, map: impl Fn(usize) -> usize) -> Self {
        let response =
            |each: &Response| Response::new(each.question().renumbered(&map), each.answer());
        Self {
            marks: self.marks.iter().map(|&mark| renumbered(mark, &map)).collect(),
            responses: self.responses.iter().map(response).collect(),
            seen: self.seen.iter().map(|(&row, seen)| (map(row), seen.clone())).collect(),
            note: self.note.clone(),
        }
    }

    /// The marks of each of `others`, and answers that know the cells of its own rows and of theirs.
    /// Their rows that a table of `row_count` rows no longer holds get numbers after its own.
    pub(super) fn beside(&self, others: &[Self], row_count: usize) -> (Self, Vec<Vec<Mark>>) {
        let (mut all, mut marks) = (self.clone(), Vec::new());
        for other in others {
            let taken = all
                .seen
                .last_key_value()
                .map_or(0, |(last, _)| (last + 1).saturating_sub(row_count));
            let mut other = other.renumbered(|row| if row < row_count { row } else { row + taken });
            all.seen.append(&mut other.seen.split_off(&row_count));
            marks.push(other.all_marks().collect());
        }
        (all, marks)
    }

    /// Only what is about rows that `are_kept`.
    pub(super) fn about(&self, are_kept: impl Fn(usize) -> bool) -> Self {
        let (mut marks, mut responses) = (self.marks.clone(), self.responses.clone());
        marks.retain(|mark| mark.rows().all(&are_kept));
        responses.retain(|each| asked(each).into_iter().all(&are_kept));
        self.revised(marks, responses)
    }

    /// Only what the strict methods can learn from.
    pub(super) fn strict(&self) -> Self {
        let (mut marks, mut responses) = (self.marks.clone(), self.responses.clone());
        marks.retain(|mark| mark.is_strict());
        responses.retain(|each| is_of_a_pair(&asked(each), each.answer()));
        self.revised(marks, responses)
    }

    pub(super) fn check_rows(&self, row_count: usize) -> Result<(), Error> {
        self.responses
            .iter()
            .try_for_each(|own| response_to(&asked(own), own.answer()).map(drop))?;
        let is_unknown = |row: &usize| *row >= row_count && !self.seen.contains_key(row);
        self.rows()
            .into_iter()
            .find(is_unknown)
            .map_or(Ok(()), |row| Err(Error::NoSuchRow { row, row_count }))
    }

    pub(crate) fn rows(&self) -> BTreeSet<usize> {
        let marked = self.marks.iter().flat_map(|mark| mark.rows());
        marked.chain(self.responses.iter().flat_map(asked)).collect()
    }

    /// With the cells of just its own rows. Those that it had are kept as they were seen.
    fn seen_in(&self, source: &dyn Source) -> Result<Self, Error> {
        self.check_rows(source.row_count())?;
        let known = |row| (row, self.seen.get(&row).cloned().unwrap_or_default());
        let mut seen: BTreeMap<_, _> = self.rows().into_iter().map(known).collect();
        seen::fill(&mut seen, source)?;
        Ok(Self { seen, ..self.clone() })
    }

    /// The same for the rows as `problem` shows them, with the numbers that it finds within texts.
    fn seen_under(&self, problem: &Problem<'_>) -> Result<Self, Error> {
        let (source, mut answers) = (problem.source, self.seen_in(&Digest::of(problem)?)?);
        let mut terms = Vec::from_iter(problem.preference.criteria().iter().map(|own| own.term()));
        while let Some(term) = terms.pop() {
            terms.extend(term.operands());
            if let TermNode::NumberIn(name, place) = term.node() {
                let column = pskyline_table::find_column(source.column_names(), name)?;
                let all = LazyCell::new(|| seen::with_amounts(source.numbers_in(column, *place)));
                for (_, own) in answers.seen.range_mut(..source.row_count()) {
                    own.measure((&term.to_string(), name), || all.as_ref());
                }
            }
        }
        Ok(answers)
    }

    /// All its rows must have their cells.
    fn placed_in(&self, source: &dyn Source) -> Result<Self, Error> {
        let places = seen::places(&self.seen, source)?;
        let placed = self.renumbered(|row| places[&row]);
        Ok(Self { note: seen::note(&placed.seen, source.row_count()), ..placed })
    }
}

pub(super) fn no_question_of(rows: usize) -> Error {
    Error::Argument(format!("a question has two to five rows, not {rows}"))
}

/// Whether it is an answer that the strict methods know, and the files of versions 1 to 3.
fn is_of_a_pair<T>(rows: &[T], answer: Answer) -> bool {
    rows.len() == 2 && answer != Answer::NoneOfThese
}

fn asked(response: &Response) -> Vec<usize> {
    response.question().choices().to_vec()
}
