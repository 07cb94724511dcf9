use std::sync::Arc;

use pskyline_elicit::{Answer, Interview, Mark, Method, Options, Outcome, Question, Response};

use crate::{
    Answers, Approach, Attributes, Budget, Error, Finding, Memory, Problem, Scope, Source,
};

/// A table, what to learn about, what a person has said, and how to learn from that.
///
/// ```
/// use pskyline::{Mark, ReadOptions, Request, Table};
///
/// let cars = "price,year\n30k,2007\n45k,2008\n20k,2007\n40k,2008\n50k,2006\n";
/// let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
/// let request = Request::new(&table, "low(price), high(year)")?;
/// let finding = request.marks([Mark::Prefer(3, 2)]).learn()?;
/// assert!(finding.chance(3) > finding.chance(2));
/// # Ok::<(), pskyline::Error>(())
/// ```
///
/// A dialogue is the same request with one response after another. A request and its clones
/// remember their work, so each costs a single step.
///
/// ```
/// # use pskyline::{ReadOptions, Request, Table};
/// use pskyline::elicit::{Answer, Response};
///
/// # let cars = "price,year\n30k,2007\n45k,2008\n20k,2007\n40k,2008\n50k,2006\n";
/// # let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
/// let mut request = Request::new(&table, "low(price), year")?;
/// while let Some(question) = request.learn()?.question() {
///     // This buyer takes the cheaper car.
///     let (a, b) = question.rows();
///     let answer = if table.cell(a, 0) < table.cell(b, 0) { Answer::First } else { Answer::Second };
///     request = request.responses([Response::new(question, answer)]);
/// }
/// assert_eq!(request.learn()?.rows(), [2]);
/// # Ok::<(), pskyline::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Request<'a> {
    problem: Arc<Problem<'a>>,
    answers: Answers,
    pub(super) others: Arc<[Answers]>,
    pub(super) approach: Approach,
    options: Options,
    seed: u64,
    top: Option<usize>,
    choices: usize,
    budget: Option<Budget>,
    is_dialogue: bool,
    memory: Memory,
}

impl<'a> Request<'a> {
    /// On all rows of `source`, about [`Attributes`] such as `low(price), high(year), brand`.
    ///
    /// # Errors
    ///
    /// If the text is no such list, or as for [`Problem::new`].
    pub fn new(source: &'a dyn Source, attributes: &str) -> Result<Self, Error> {
        let attributes: Attributes = attributes.parse()?;
        Ok(Self::on(Problem::new(source, attributes.preference(), &Scope::new())?))
    }

    /// On the rows and attributes of `problem`, which may have a scope or be an excerpt's. Make it
    /// from [`Attributes::preference`] if some are bare names.
    pub fn on(problem: Problem<'a>) -> Self {
        Self {
            problem: problem.into(),
            answers: Answers::default(),
            others: Arc::default(),
            approach: Approach::default(),
            options: Options::new(),
            seed: 0,
            top: None,
            choices: 2,
            budget: None,
            is_dialogue: false,
            memory: Memory::default(),
        }
    }

    /// Adds likes, dislikes or comparisons.
    pub fn marks(self, marks: impl IntoIterator<Item = Mark>) -> Self {
        let marks = self.answers.marks().iter().copied().chain(marks).collect();
        let answers = self.answers.revised(marks, self.answers.responses().to_vec());
        self.answers(answers)
    }

    /// Adds answers to questions.
    pub fn responses(self, responses: impl IntoIterator<Item = Response>) -> Self {
        let responses = self.answers.responses().iter().copied().chain(responses).collect();
        let answers = self.answers.revised(self.answers.marks().to_vec(), responses);
        self.answers(answers)
    }

    /// Replaces all marks and responses. Any repeat stands for its alternative.
    pub fn answers(self, answers: Answers) -> Self {
        Self { answers: answers.of_alternatives(&self.problem), ..self }
    }

    /// Sets the method, which is otherwise the robust one.
    pub fn method(self, approach: Approach) -> Self {
        Self { approach, ..self }
    }

    /// Says that the marks are those of a dialogue, which may have begun under another scope. The
    /// likely method then asks a question too, and the strict methods set aside the marks of rows
    /// that are not in scope, where they would refuse them. What is found from the rest is the same.
    pub fn dialogue(self, is_dialogue: bool) -> Self {
        Self { is_dialogue, ..self }
    }

    /// Asks for exactly so many rows.
    pub fn top(self, rows: impl Into<Option<usize>>) -> Self {
        Self { top: rows.into(), ..self }
    }

    /// Has the robust method ask about so many rows at a time, from two to five. It is otherwise two.
    pub fn choices(self, rows: usize) -> Self {
        Self { choices: rows, ..self }
    }

    /// Sets the seed of all random choices, which is otherwise 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// See [`Options::tries`].
    pub fn tries(self, tries: usize) -> Self {
        Self { options: self.options.tries(tries), ..self }
    }

    /// See [`Options::lenient`].
    pub fn lenient(self, lenient: bool) -> Self {
        Self { options: self.options.lenient(lenient), ..self }
    }

    /// Says when to give up. Without it each call of [`Request::learn`] has the default budget.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// Shares its work with the other requests that have this memory.
    pub fn memory(self, memory: Memory) -> Self {
        Self { memory, ..self }
    }

    /// The rows and the attributes.
    pub fn problem(&self) -> &Problem<'a> {
        &self.problem
    }

    /// The problem, to outlive the request.
    #[doc(hidden)]
    pub fn shared_problem(&self) -> Arc<Problem<'a>> {
        self.problem.clone()
    }

    /// What [`Request::top`] was given.
    #[doc(hidden)]
    pub fn rows_asked_for(&self) -> Option<usize> {
        self.top
    }

    /// All marks and responses.
    pub fn said(&self) -> &Answers {
        &self.answers
    }

    /// Learns what matters to the person, and finds their short list.
    ///
    /// The robust method also learns from marks of rows that are out of scope, or that the table
    /// [no longer holds](Answers).
    ///
    /// # Errors
    ///
    /// If a marked row is past the end, the problem has groups, or time runs out. For the strict
    /// methods also [`Error::Conflict`], [`Error::NoDirection`], and if a marked row is out of scope,
    /// a row is both liked and disliked, or there are dislikes and no like.
    /// [`Error::remedies`] says what may help.
    pub fn learn(&self) -> Result<Finding<'a>, Error> {
        self.problem.check_ungrouped()?;
        self.answers.check_rows(self.problem.dataset.row_count())?;
        self.others.iter().try_for_each(|own| own.check_rows(self.problem.dataset.row_count()))?;
        let budget = self.budget.clone().unwrap_or_default();
        match self.approach {
            Approach::Robust => self.robustly(&budget),
            _ if !self.others.is_empty() => Err(Error::Argument(
                "only the robust method can start from other people's answers".into(),
            )),
            Approach::Likely => self.strictly(Method::Likely, budget),
            Approach::Maximal => self.strictly(Method::Maximal, budget),
        }
    }

    fn robustly(&self, budget: &Budget) -> Result<Finding<'a>, Error> {
        if !(2..=Question::MOST_CHOICES).contains(&self.choices) {
            return Err(super::answers::no_question_of(self.choices));
        }
        let everyone = (&self.answers, &*self.others);
        let (estimate, counted, notes) =
            self.memory.weigh(&self.problem, everyone, self.seed, self.choices, budget)?;
        let (question, is_settled) = (estimate.question(), estimate.is_settled());
        let found =
            self.problem.advice(self.problem.open(), estimate, counted.marks(), self.top)?;
        let (problem, method) = (self.shared_problem(), self.approach);
        Ok(Finding { problem, method, found, counted, question, is_settled, notes })
    }

    fn strictly(&self, method: Method, budget: Budget) -> Result<Finding<'a>, Error> {
        let problem = &*self.problem;
        if let Some(open) = problem.attributes.iter().find(|each| each.is_open()) {
            return Err(Error::NoDirection(open.criterion.term().to_string()));
        }
        if !self.is_dialogue {
            problem.check_marks(self.answers.all_marks())?;
        }
        let strict = if self.is_dialogue { self.answers.strict() } else { self.answers.clone() };
        let counted = in_use(problem, &strict);
        let marks = Vec::from_iter(counted.all_marks());
        let options = self.options.clone().method(method).seed(self.seed).budget(budget.clone());
        let learned = found(pskyline_elicit::learn(&problem.dataset, &marks, &options)?)?;
        let (question, is_settled) = match self.is_dialogue && method == Method::Likely {
            true => self.ask(&counted, learned.dropped(), budget)?,
            false => (None, true),
        };

        let set_aside = strict.all_marks().count() - counted.all_marks().count();
        let notes = [
            self.answers.all_marks().any(|mark| !mark.is_strict()).then_some(
                "your choices among more than two rows, and each \"none of these\", are set aside, \
                 since only the robust method can learn from them",
            ),
            (set_aside > 0).then_some(
                "what you said about rows that are not in use is set aside, since only the robust \
                 method can learn from it",
            ),
            problem.dataset.attributes().iter().any(|each| problem.is_noisy(each)).then_some(
                "this method takes the measured values for true; the robust one allows for their noise",
            ),
            learned.is_cut_short().then_some(
                "the time limit cut the search short; this is the shortest list of the tries so far",
            ),
        ];
        let notes = notes.into_iter().flatten().map(String::from).collect();
        let found = problem.short_list(learned, self.top)?;
        let (problem, method) = (self.shared_problem(), self.approach);
        Ok(Finding { problem, method, found, counted, question, is_settled, notes })
    }

    /// The likely method's next question, and whether it is settled. A response that was `dropped`
    /// counts as a skip, so that it is not asked again.
    fn ask(
        &self,
        said: &Answers,
        dropped: &[Mark],
        budget: Budget,
    ) -> Result<(Option<Question>, bool), Error> {
        let marks =
            Vec::from_iter(said.marks().iter().copied().filter(|own| !dropped.contains(own)));
        let responses = Vec::from_iter(said.responses().iter().map(|&own| match own.mark() {
            Some(mark) if dropped.contains(&mark) => Response::new(own.question(), Answer::Skip),
            _ => own,
        }));
        let dataset = &self.problem.dataset;
        let asking =
            found(Interview::with_budget(dataset, &marks, &responses, self.seed, budget)?)?;
        Ok((asking.question(), asking.is_settled()))
    }
}

/// A dislike says that a liked row beats it, so the dislikes are set aside with the last like.
fn in_use(problem: &Problem<'_>, answers: &Answers) -> Answers {
    let kept = answers.about(|row| problem.in_scope(row));
    let has_like = |own: &Answers| own.marks().iter().any(|mark| mark.liked().is_some());
    let are_stranded = has_like(answers) && !has_like(&kept);
    let marks = kept.marks().iter().filter(|mark| !are_stranded || mark.disliked().is_none());
    kept.revised(marks.copied().collect(), kept.responses().to_vec())
}

fn found<T>(outcome: Outcome<T>) -> Result<T, Error> {
    match outcome {
        Outcome::Found(found) => Ok(found),
        Outcome::Impossible(conflict) => Err(Error::Conflict(conflict)),
        Outcome::Unknown => Err(Error::OutOfTime),
    }
}
